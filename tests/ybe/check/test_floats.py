from dataclasses import replace

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.ybe.check.matrices import at, case, dense, grid, hecke, printed, six_vertex, with_entry
from ybe.check import solves, verify
from ybe.matrix import Precision, RMatrix


def scaled(matrix, factor):
    return replace(matrix, entries=matrix.entries * factor)


@settings(max_examples=15)
@given(
    st.sampled_from(["H11", "H12", "H15", "H13", "perk-schultz-constant-21"]),
    st.sampled_from(["7/5", "3/11 + I/3", "-13/7"]),
    st.integers(4, 16),
    st.integers(-30, 30),
)
def test_a_printed_solution_passes_at_any_scale_and_a_wrong_digit_fails(name, q, digits, power):
    exact = dense(at(case(name), q=q, p="5/7", k="2/3"))
    expected = verify(exact)
    exact = scaled(exact, sympy.pi * sympy.Integer(10) ** power)
    verdict = verify(printed(exact, digits))
    assert (verdict.forms, verdict.certainty) == (expected.forms, "numeric")
    assert verdict.rank == expected.rank
    assert verdict.relative_residual < 10.0 ** (3 - min(digits, 14))
    wrong = exact.entries.as_mutable()
    wrong[1, 2] += max(abs(x.evalf()) for x in wrong) * sympy.Integer(10) ** (3 - min(digits, 13))
    wrong = printed(replace(exact, entries=wrong.as_immutable()), digits)
    assert verify(wrong, explain=False).verdict == "not_solution"


@pytest.mark.parametrize(
    "matrix",
    [
        hecke("2.0", "1.4"),
        hecke("2.0", "1.49"),
        hecke("1.0", "0.001"),
        hecke("12.0", "12.0"),
        hecke("10.5", "10.5"),
        six_vertex("u + 1.0", "u", "0.5"),
        grid("1.001;0;0;0", "0;1.0;0;0", "0;0;1.0;0", "0;0.5;0;1.0"),
        grid("1.000000001;0;0;0", "0;1.5;1.0;0", "0;1.0;0;0", "0;0;0;2.0"),
    ],
)
def test_short_decimals_excuse_nothing(matrix):
    assert verify(matrix, explain=False).verdict == "not_solution"


def test_decimals_that_solve_exactly_are_a_proof():
    verdict = verify(hecke("2.0", "1.5"))
    assert (verdict.forms, verdict.certainty) == (("braid-constant",), "proved")
    assert "exact fractions" in verdict.message


def test_the_typed_precision_decides():
    matrix = hecke("1.5", "0.833")
    verdict = verify(replace(matrix, precision=Precision(3, 3)))
    assert (verdict.verdict, verdict.certainty) == ("solution", "numeric")
    assert f"{verdict.relative_residual:.1e}" in verdict.message
    assert not solves(matrix, "braid-constant")
    verdict = verify(replace(matrix, precision=Precision(7, 6)))
    assert (verdict.verdict, verdict.certainty) == ("not_solution", "numeric")
    assert verdict.counterexample


def test_floats_beside_symbols():
    assert verify(six_vertex("1.04534*sinh(u) + 0.30452*cosh(u)", "sinh(u)", "0.30452")).forms
    assert not verify(six_vertex("1.04564*sinh(u) + 0.30452*cosh(u)", "sinh(u)", "0.30452")).forms


def test_a_float_of_ordinary_size_is_no_noise_beside_a_huge_one():
    rows = [["1.0e20", "0", "0", "0"], ["0", "1", "0", "0"], ["0", "0", "1", "0"]]
    assert not verify(RMatrix.from_rows([*rows, ["0", "1.234567", "0", "1"]])).forms


def test_the_noise_of_doubles_counts_as_zero():
    matrix = with_entry(case("singular-constant-c"), (0, 1), "6.123234e-17")
    verdict = verify(matrix)
    assert verdict.forms == ("standard-constant", "braid-constant", "graded-constant")
    assert verdict.rank == 3
    assert "noise" in verdict.message
