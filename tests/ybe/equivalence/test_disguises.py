from random import Random

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.ybe.equivalence.examples import (
    CLASSES,
    MATRICES,
    conjugate,
    disguise,
    from_entries,
    member,
)
from tests.ybe.equivalence.oracle import holds
from ybe.equivalence import compare, identify, index_keys, lies_in, lookup_keys

seeds = st.integers(0, 2**32)


@pytest.mark.parametrize("name", CLASSES)
@settings(max_examples=4)
@given(seed=seeds)
def test_a_disguised_generic_member_lies_in_its_class_and_no_other(name, seed):
    random = Random(seed)
    a = disguise(member(CLASSES[name], random), random)
    (match,) = identify(a, CLASSES)
    assert match.label == name
    assert match.witness.check(a, CLASSES[name])
    assert holds(match.witness, a, CLASSES[name])
    assert lookup_keys(a) & index_keys(CLASSES[name])


@pytest.mark.parametrize("name", CLASSES)
@settings(max_examples=2)
@given(seed=seeds)
def test_a_disguised_class_equals_the_class(name, seed):
    assert compare(disguise(CLASSES[name], Random(seed)), CLASSES[name]).relation == "equivalent"


@settings(max_examples=40)
@given(name=st.sampled_from(sorted(MATRICES)), seed=seeds)
def test_special_members_are_found_too(name, seed):
    family, random = MATRICES[name], Random(seed)
    special = [sympy.S.Zero, sympy.S.One, sympy.S.NegativeOne, sympy.I]
    rules = {x: random.choice(special) for x in (*family.parameters, *family.functions)}
    entries = family.entries.xreplace(rules)
    rates = sympy.Tuple(*family.entries.atoms(sympy.exp)).xreplace(rules)
    if not any(part.has(sympy.zoo, sympy.nan) for part in (entries, rates)) and any(entries):
        a = disguise(from_entries(entries), random)
        assert lies_in(a, family).check(a, family)
        assert lookup_keys(a) & index_keys(family)


@pytest.mark.parametrize("name", ["full-const-1", "full-2", "full-7", "full-10", "rank3-3"])
@pytest.mark.parametrize(
    "k", ["[[1 + I, 2], [3, -I]]", "[[sqrt(2), 1], [1, 3]]", "[[1, x], [y, 2]]"]
)
def test_the_basis_may_be_algebraic_or_symbolic(name, k):
    a = conjugate(CLASSES[name], sympy.Matrix(sympy.sympify(k)))
    comparison = compare(a, CLASSES[name])
    assert comparison.relation == "equivalent"
    assert holds(comparison.witnesses["a_in_b"], a, CLASSES[name])
