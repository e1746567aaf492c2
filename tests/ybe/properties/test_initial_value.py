import pytest
import sympy

from tests.cases import PAPER, PASTES
from ybe.algebra import is_zero
from ybe.expressions import loads
from ybe.matrix import RMatrix, permutation, u
from ybe.properties import initial_value, is_regular, properties

XXZ = RMatrix.from_rows(PASTES["xxz-mathematica"]["rows"])


@pytest.mark.parametrize(
    "scalar",
    [
        "1",
        "1/u",
        "u**3",
        "1/sinh(u)**2",
        "coth(u)",
        "u/(exp(u) - 1)",
        "sqrt(u)",
        "gamma(u)",
        "f(u)",
    ],
)
def test_a_scalar_factor_is_removed(scalar):
    matrix = RMatrix(XXZ.entries * loads(scalar), (u,))
    start = initial_value(matrix).entries
    assert start[0] != 0 and is_zero(start - start[0] * permutation(2))
    assert is_regular(matrix)


def test_a_pole_in_some_entries_only():
    matrix = RMatrix(sympy.eye(4).as_immutable() + permutation(2) / u, (u,))
    assert initial_value(matrix).entries == permutation(2)
    rows = {row.key: row for row in properties(matrix).rows}
    assert "pole of order 1" in rows["initial-value"].text


def test_values_of_arbitrary_functions_become_constants():
    start = initial_value(RMatrix.from_rows(PAPER["full-5"]["rows"]))
    assert (start.spectral, start.functions, len(start.parameters)) == ((), (), 3)


def test_an_essential_singularity_has_no_value_and_no_verdict():
    matrix = RMatrix(sympy.diag(1, sympy.exp(1 / u), 1, 1).as_immutable(), (u,))
    assert initial_value(matrix) is None
    assert not is_regular(matrix)
    assert {row.key: row.value for row in properties(matrix).rows}["regular"] is None
