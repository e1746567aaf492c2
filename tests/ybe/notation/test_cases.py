import pytest
import sympy

from tests.cases import PAPER, PASTES
from tests.ybe.notation.corpus import assert_equal
from ybe.algebra import is_zero
from ybe.matrix import RMatrix, u, v
from ybe.notation import read

RENAMED = {sympy.Symbol("gamma"): sympy.Symbol("g"), sympy.Symbol("lambda"): sympy.Symbol("lam")}


@pytest.mark.parametrize("case", PAPER.values(), ids=PAPER)
def test_the_papers_matrices_read_to_their_rows(case):
    found, expected = read(case["latex"]).matrix, RMatrix.from_rows(case["rows"])
    assert_equal(found.entries, expected.entries)
    assert found.spectral == expected.spectral


@pytest.mark.parametrize("case", PASTES.values(), ids=PASTES)
def test_pastes_read_to_their_rows(case):
    found, expected = read(case["text"]).matrix, RMatrix.from_rows(case["rows"]).entries
    difference = found.entries.xreplace(RENAMED) - expected
    assert is_zero(difference, found.constraints, nonzero=found.parameters)
    assert found.spectral == tuple(symbol for symbol in (u, v) if expected.has(symbol))
