import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from ybe.algebra.ranks import Rank, generic_rank
from ybe.expressions import loads
from ybe.matrix import RMatrix

entries = st.sampled_from([loads(text) for text in ["0", "1", "-2", "q", "u", "1/q", "u+q"]])


@settings(max_examples=25)
@given(st.integers(1, 4), st.lists(entries, min_size=32, max_size=32))
def test_rank_agrees_with_sympy(inner, values):
    left = sympy.Matrix(4, inner, values[: 4 * inner])
    matrix = sympy.ImmutableMatrix(left * sympy.Matrix(inner, 4, values[16 : 16 + 4 * inner]))
    assert generic_rank(RMatrix(matrix)) == Rank(matrix.to_DM().to_field().rank(), True)


def block(a, b, c, d, *constraints):
    rows = [[a, b, "0", "0"], [c, d, "0", "0"], ["0", "0", "1", "0"], ["0", "0", "0", "1"]]
    return RMatrix.from_rows(rows, constraints)


@pytest.mark.parametrize(
    ("matrix", "expected"),
    [
        (block("sin(u)", "1 - cos(u)", "1 + cos(u)", "sin(u)"), Rank(3, True)),
        (block("sin(u)", "1 - cos(u)", "1 + cos(u)", "sin(u) + 1/10**90"), Rank(4, True)),
        (block("a", "b", "-b", "a", "a**2 + b**2"), Rank(3, True)),
        (block("a", "b", "-b", "a", "a*(a**2 + b**2)"), Rank(4, True)),
        (block("gamma(u + 1)", "u", "gamma(u)", "1"), Rank(3, False)),
        (block("0.333333", "1.0", "1.0", "3.0"), Rank(3, False)),
        (block("0.333433", "1.0", "1.0", "3.0"), Rank(4, False)),
        (block("1234560.0", "0", "0", "0.123456"), Rank(4, False)),
    ],
)
def test_rank_sees_identities_constraints_and_rounding(matrix, expected):
    assert generic_rank(matrix) == expected
