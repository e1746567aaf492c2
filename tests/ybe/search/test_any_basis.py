import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from catalog.seeds import seed
from tests.ybe.search.searches import (
    CLASSES,
    conjugated,
    holds,
    matrix,
    meets_the_seed,
    searched,
    solves_in_plain_sympy,
    wrapped,
)
from ybe.algebra import is_zero
from ybe.check import solves
from ybe.matrix import RMatrix, u
from ybe.search import run

# Small values, so that the special ones come up often.
numbers = st.sampled_from([1, -1, 2, 0, -3, sympy.Rational(1, 2)]).map(sympy.sympify)
bases = st.lists(st.sampled_from([1, 2, -1, 3, -2]), min_size=4, max_size=4)
DENSE = sympy.Matrix([[2, 1], [3, -1]])


@pytest.mark.parametrize("label", CLASSES)
@settings(max_examples=5)
@given(data=st.data(), entries=bases)
def test_a_random_member_in_a_random_basis_is_found(label, data, entries):
    family, change = CLASSES[label], sympy.Matrix(2, 2, entries)
    values = {symbol: data.draw(numbers) for symbol in family.parameters}
    values |= {f: data.draw(numbers) + data.draw(numbers) * u + u**2 for f in family.functions}
    member = family.entries.xreplace(values)
    assume(change.det() != 0 and not member.has(sympy.zoo, sympy.nan))
    assume(member.subs(u, 0).rank() >= 3)
    member = conjugated(member, change)
    start = wrapped(member.subs(u, 0))
    result = run(start)
    assert result.status == "complete"
    assert holds(result, wrapped(member))
    assert all(meets_the_seed(found, start) for found in result.families)


@pytest.mark.parametrize("name", ["H12", "H14", "H16"])
def test_a_seed_with_parameters_gives_the_same_families_in_a_dense_basis(name):
    named = seed(name)
    dense = RMatrix(sympy.ImmutableMatrix(conjugated(named.entries, DENSE)), nonzero=named.nonzero)
    result = run(dense)
    assert result.status == "complete"
    assert all(holds(result, family.matrix) for family in searched(name).families)
    assert all(holds(searched(name), family.matrix) for family in result.families)
    assert all(meets_the_seed(family, dense) for family in result.families)


def test_the_basis_may_depend_on_a_parameter():
    change = sympy.Matrix([[1, sympy.Symbol("t")], [1, 2]])
    result = run(wrapped(conjugated(seed("H02").entries, change).applyfunc(sympy.cancel)))
    assert result.status == "complete"
    assert holds(result, CLASSES["full-2"])


@pytest.mark.parametrize(
    "text",
    [
        "1,0,0,0; 0,I,1-sqrt(2)*I,0; 0,0,sqrt(2),0; 0,0,0,1",
        "1,0,0,0; 0,exp(I*pi/3),1-exp(2*I*pi/3),0; 0,0,exp(I*pi/3),0; 0,0,0,1",
        "1,0,0,0; 0,2**(1/3),1-2**(2/3),0; 0,0,2**(1/3),0; 0,0,0,1",
        "1,0,0,0; 0,pi,1-pi,0; 0,0,1,0; 0,0,0,1",
    ],
)
def test_algebraic_and_other_numbers_are_carried(text):
    start = wrapped(conjugated(matrix(text).entries, DENSE))
    member = sympy.Matrix(matrix(text).entries)
    member[1, 2] *= sympy.exp(u)
    result = run(start)
    (family,) = result.families
    assert result.status == "complete"
    assert (family.parameters, family.conditions, family.matrix.constraints) == ((), (), ())
    assert holds(result, wrapped(member))


def test_a_basis_that_needs_a_square_root():
    """This is conjugate to diag(1, -1, -1, 1) only over Q(√2)."""
    start = matrix("0,0,0,2; 0,0,1,0; 0,1,0,0; 1/2,0,0,0")
    result = run(start)
    assert result.status == "complete"
    assert holds(result, CLASSES["full-10"]) and holds(result, CLASSES["full-1"])
    assert all(meets_the_seed(family, start) for family in result.families)


def test_functions_of_a_parameter_keep_their_names():
    start = matrix("exp(eta),0,0,0; 0,1,2*sinh(eta),0; 0,0,1,0; 0,0,0,exp(eta)")
    result = run(start)
    assert result.status == "complete"
    assert any(family.matrix.entries.has(sympy.Symbol("eta")) for family in result.families)
    assert all(map(solves_in_plain_sympy, result.families))


@pytest.mark.parametrize(
    ("constraint", "points"),
    [
        ("q**2 + 1", [("3", "I"), ("3", "-I")]),
        ("q**3 - 2", [("3", "2**(1/3)")]),
        ("p**2 + q**2 - 1", [("3/5", "4/5"), ("-5/13", "12/13")]),
    ],
)
def test_constraints_on_the_parameters_are_honoured(constraint, points):
    text = "1,0,0,0; 0,P,(1-P*Q)*F,0; 0,0,Q,0; 0,0,0,1"

    def at(p, q, f, **conditions):
        return matrix(text.replace("P", p).replace("Q", q).replace("F", f), **conditions)

    result = run(at("p", "q", "1", constraints=[constraint], nonzero=["p", "q"]))
    assert result.status == "complete"
    assert all(holds(result, at(p, q, "exp(u)")) for p, q in points)
    assert not holds(result, at("2", "3", "exp(u)"))
    assert all(solves(family.matrix, "standard-additive") for family in result.families)


def test_names_of_the_seed_are_not_reused():
    result = run(matrix("1,0,0,0; 0,c1,1-c1*v,0; 0,0,v,0; 0,0,0,1", nonzero=["c1*v", "c1*v-1"]))
    (family,) = result.families
    assert [symbol.name for symbol in family.matrix.parameters] == ["c1", "c2", "v"]


def test_a_family_can_be_had_in_the_basis_of_the_seed():
    start = conjugated(seed("H02").entries, DENSE)
    (family,) = run(wrapped(start)).families
    value = family.in_seed_basis().entries.subs(u, 0)
    assert "K = " in family.relation
    assert is_zero(value * start[0, 0] - start * value[0, 0])
