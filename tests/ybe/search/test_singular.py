import pytest
import sympy

from catalog.seeds import seed
from tests.cases import PASTES
from tests.ybe.search.searches import holds, matrix, meets_the_seed, solves_in_plain_sympy
from ybe.matrix import RMatrix
from ybe.search import fix_parameters, run

RANK_3 = [("H31", "p"), ("H31", "q"), ("H31", "s"), ("H14", "p"), ("H21", "p"), ("H21", "q")]
LOWER = [("H12", "q"), ("H11", "q"), ("H22", "p"), ("H16", "k"), ("H16", "q")]


def at_zero(name, parameter):
    return run(fix_parameters(seed(name), {parameter: sympy.S.Zero}))


@pytest.mark.parametrize(("name", "parameter"), RANK_3 + LOWER)
def test_singular_values_of_the_seeds_are_complete(name, parameter):
    result = at_zero(name, parameter)
    assert result.status == "complete"
    assert result.families and all(map(solves_in_plain_sympy, result.families))


@pytest.mark.parametrize(
    "member",
    [
        # The general case of a Riccati equation, and its double root.
        "2*exp(u)-3,0,0,0; 0,2*exp(u)-3,0,0; 6*exp(u)-6,2-3*exp(u),0,exp(u)-1; 0,0,0,2*exp(u)-3",
        "1+u,0,0,0; 0,1+u,0,0; u,1-u,0,u; 0,0,0,1+u",
    ],
)
def test_families_that_the_paper_lacks(member):
    assert holds(at_zero("H21", "p"), matrix(member))


@pytest.mark.parametrize("letter", "fhj")
def test_singular_constants_are_complete(letter):
    start = RMatrix.from_rows(PASTES[f"singular-constant-{letter}"]["rows"])
    result = run(start)
    assert result.status == "complete"
    assert holds(result, start)
    assert all(meets_the_seed(family, start) for family in result.families)


def test_the_rank_may_rise_away_from_zero_and_the_slope_may_vanish():
    result = run(matrix("1,0,0,0; 0,0,0,0; 0,0,0,0; 0,0,0,0"))
    assert holds(result, matrix("1,0,0,0; 0,u**2,0,0; 0,0,u**3,0; 0,0,0,u**5"))


def test_functions_that_vanish_together_are_divided_by_their_common_zero():
    result = run(matrix("0,0,0,1; 0,0,0,0; 0,0,0,0; 0,0,0,0"))
    assert result.status == "complete"
    assert any(node.step.method == "blow-up" for node in result.graph.values())
    assert holds(result, matrix("u,0,0,1; 0,u,0,0; 0,0,u,0; 0,0,0,-u"))
    late = "0,u**3,u**3*exp(u),1; 0,0,0,-u**3*exp(u); 0,0,0,u**3*(u-1); 0,0,0,0"
    assert holds(result, matrix(late))
