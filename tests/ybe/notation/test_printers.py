"""SymPy's printers as independent writers of each notation."""

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from tests.ybe.notation.corpus import assert_equal, reading
from ybe.matrix import u

ATOMS = [u, *sympy.symbols("q eta c1 k z"), *sympy.sympify("1, 2, -3, 1/2, -2/3, I, pi, sqrt(2)")]
FUNCTIONS = [sympy.exp, sympy.sin, sympy.cosh, sympy.tanh, sympy.sqrt, sympy.log]
POWERS = [2, 3, -1, -2, sympy.Rational(3, 2), u, -u]
PRINTERS = {
    "latex": sympy.latex,
    "latex with slashes": lambda matrix: sympy.latex(
        matrix, fold_short_frac=True, mul_symbol="dot"
    ),
    "str": str,
    "mathematica": sympy.mathematica_code,
    "octave": sympy.octave_code,
    "julia": sympy.julia_code,
    "maple": lambda matrix: f"R := {sympy.maple_code(matrix)};",
    "pretty": lambda matrix: sympy.pretty(matrix, use_unicode=True, wrap_line=False),
}


@st.composite
def formulas(draw, depth=3):
    if not depth or draw(st.integers(0, 4)) == 0:
        return draw(st.sampled_from(ATOMS))
    a, b = draw(formulas(depth - 1)), draw(formulas(depth - 1))
    inner = a + sympy.Symbol(f"p{depth}")  # never zero
    shapes = [
        lambda: a + b,
        lambda: a - b,
        lambda: a * b,
        lambda: b / inner,
        lambda: draw(st.sampled_from(FUNCTIONS))(inner),
        lambda: (draw(st.sampled_from(ATOMS)) + u) ** draw(st.sampled_from(POWERS)),
    ]
    return shapes[draw(st.integers(0, len(shapes) - 1))]()


def assert_prints_and_reads(printer, entries):
    matrix = sympy.Matrix([entries, [0, 1, 0, 0], [0, 0, u, 0], entries[::-1]])
    found = reading(PRINTERS[printer](matrix), spectral="none").matrix.entries
    assert_equal(found, matrix.as_immutable())


@pytest.mark.parametrize("printer", PRINTERS)
@given(st.lists(formulas(), min_size=4, max_size=4))
def test_a_printed_matrix_reads_back(printer, entries):
    assert_prints_and_reads(printer, entries)
