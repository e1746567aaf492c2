"""Fast routines against SymPy's slow, obvious ones, at a point."""

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from tests.cases import PAPER
from ybe.expressions import loads
from ybe.matrix import RMatrix
from ybe.properties import properties
from ybe.properties.spectrum import determinant
from ybe.properties.tidy import tidy

TERMS = [
    loads(text)
    for text in (
        *("0", "0", "1", "-2", "I", "q", "1/(q - 1)", "sqrt(q)", "exp(u)", "q**u"),
        *("sinh(u)", "cosh(u + q)", "sin(2*u)", "tan(u - q)", "sn(u, q)", "cn(u + 1, q)"),
    )
]
terms = st.sampled_from(TERMS)


def at_a_point(expr):
    unknowns = sorted(expr.atoms(sympy.Symbol, sympy.core.function.AppliedUndef), key=str)
    values = {x: sympy.Rational(3 + 4 * k, 17) for k, x in enumerate(unknowns)}
    return expr.xreplace(values).doit()


def close(a, b):
    a, b = at_a_point(sympy.Tuple(a, b))
    return abs(complex(a) - complex(b)) <= 1e-9 * (1 + abs(complex(b)))


@given(st.lists(terms, min_size=9, max_size=9))
def test_determinant(entries):
    matrix = sympy.ImmutableMatrix(3, 3, entries)
    assert close(determinant(matrix), matrix.det(method="laplace"))


@given(terms, terms, terms, terms)
def test_tidying_keeps_the_value_and_never_lengthens(a, b, c, d):
    expr = sympy.expand((a + b) * (c - d))
    assert close(tidy(expr), expr)
    assert sympy.count_ops(tidy(expr)) <= sympy.count_ops(expr)


@pytest.mark.parametrize("name", PAPER)
def test_the_papers_eigenvalues_have_the_right_power_sums(name):
    matrix = RMatrix.from_rows(PAPER[name]["rows"])
    rows = {row.key: row for row in properties(matrix).rows}
    assert not [row.key for row in rows.values() if "Not decided" in row.text]
    spectrum = [
        loads(x["value"]) for x in rows["eigenvalues"].value for _ in range(x["multiplicity"])
    ]
    power = sympy.eye(4)
    for k in range(1, 5):
        power *= matrix.entries
        assert close(sum(value**k for value in spectrum), power.trace())
    assert close(loads(rows["determinant"].value), sympy.Mul(*spectrum))


def test_equal_factors_of_different_blocks_merge():
    entries = RMatrix.from_rows(PAPER["full-2"]["rows"]).entries
    assert determinant(entries) == -(loads("exp(2*c1*u) + 1") ** 2)
