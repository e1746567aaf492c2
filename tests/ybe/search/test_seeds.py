import pytest
import sympy

from catalog.seeds import seed
from tests.cases import PAPER
from tests.ybe.search.searches import CLASSES, matrix
from ybe.errors import InputError
from ybe.expressions import loads
from ybe.matrix import RMatrix
from ybe.search import SeedError, fix_parameters, root

k, p, q = sympy.symbols("k p q")


def test_a_non_solution_is_refused_with_its_residual():
    with pytest.raises(SeedError, match="residual") as caught:
        root(RMatrix.from_rows(PAPER["H2x"]["rows"]))
    (entry,) = {loads(item["entry"]) for item in caught.value.residual}
    assert sympy.cancel(entry / ((k - 1) * (k + p * q) * (p * q - 1))) in (1, -1)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (CLASSES["full-2"], "constant"),
        (matrix("0,0,0,0; 0,0,0,0; 0,0,0,0; 0,0,0,0"), "zero matrix"),
        (
            matrix("q,0,0,0; 0,1,0,0; 0,0,1,0; 0,0,0,1", constraints=["q"], nonzero=["q"]),
            "onditions|onstraints",
        ),
    ],
)
def test_other_unusable_seeds(given, message):
    with pytest.raises(InputError, match=message):
        root(given)


def test_fixing_a_singular_value_drops_only_the_condition_that_it_breaks():
    fixed = fix_parameters(seed("H14"), {"p": sympy.S.Zero})
    assert fixed.entries[3, 0] == 0 and fixed.nonzero == (q,)


def test_a_value_may_refer_to_another_parameter():
    fixed = fix_parameters(seed("H14"), {"p": 1 / q, "q": sympy.Integer(2)})
    assert (fixed.entries[3, 0], fixed.entries[0, 3]) == (sympy.Rational(1, 2), 2)


def test_a_pole_is_a_matter_of_scale():
    fixed = fix_parameters(matrix("1,0,0,0; 0,1/q,0,0; 0,0,1,0; 0,0,0,1"), {"q": sympy.S.Zero})
    assert fixed.entries == sympy.diag(0, 1, 0, 0)


@pytest.mark.parametrize(
    ("values", "message"), [({"z": 1}, "no parameter z"), ({"p": loads("u")}, "depend on u")]
)
def test_bad_values_are_refused(values, message):
    with pytest.raises(InputError, match=message):
        fix_parameters(seed("H14"), values)
