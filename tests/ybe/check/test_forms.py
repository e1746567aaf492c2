from dataclasses import replace

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from tests.ybe.check.matrices import at, case, graded_yang, holds_plainly, signs, yang
from ybe.check import solves, standard_form, standardised, verify
from ybe.check.forms import DEPENDENCES, KINDS
from ybe.errors import InputError
from ybe.matrix import RMatrix, permutation, u, v

STANDARD = {
    "constant": case("H12"),
    "additive": case("xxz-mathematica"),
    "multiplicative": case("xxz-q-form-blanks"),
    "two-parameter": replace(at(case("xxz-q-form-blanks"), u="u/v"), spectral=(u, v)),
}
FACTORS = {"standard": sympy.eye(4), "braid": permutation(2), "graded": signs((0, 1))}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("dependence", [name for names in DEPENDENCES for name in names])
def test_each_form_is_told_from_the_others_and_brought_to_standard(kind, dependence):
    matrix, form = STANDARD[dependence], f"{kind}-{dependence}"
    matrix = replace(matrix, entries=sympy.ImmutableMatrix(FACTORS[kind] * matrix.entries))
    assert holds_plainly(matrix, form, (0, 1) if kind == "graded" else None)
    assert verify(matrix).forms == (form,)
    standard = standard_form(matrix, form)
    assert standard.spectral == (() if dependence == "constant" else (u,))
    assert solves(standard, "standard-additive")


@given(st.lists(st.sampled_from([0, 0, 0, 0, 0, 1, 1, -1]), min_size=16, max_size=16))
def test_sparse_matrices_agree_with_plain_multiplication(entries):
    matrix = RMatrix(sympy.ImmutableMatrix(4, 4, entries))
    forms = verify(matrix, explain=False).forms
    for form in ("standard-constant", "braid-constant"):
        assert (form in forms) == holds_plainly(matrix, form)


@pytest.mark.parametrize("parities", [(0, 1), (1, 0), (0, 1, 0), (0, 0, 1, 1), (0, 1, 1, 0, 0)])
def test_the_grading_is_found(parities):
    (outcome,) = (row for row in verify(graded_yang(parities)).table if row.holds)
    assert (outcome.form, outcome.grading) == ("graded-additive", parities)


def test_a_matrix_that_is_not_even_solves_no_graded_form():
    graded = verify(case("singular-constant-f")).table[-1]
    assert (graded.status, graded.note) == ("fails", "The matrix is not even in any grading.")
    assert standard_form(case("singular-constant-f"), "graded-constant") is None


@pytest.mark.parametrize("dimension", [2, 3, 4, 5])
def test_every_size(dimension):
    verdict = verify(yang(dimension=dimension))
    assert (verdict.forms, verdict.rank) == (("standard-additive",), dimension**2)


def test_a_parameter_may_be_named_like_a_spectral_variable():
    assert solves(at(case("xxz-mathematica"), eta="v"), "standard-additive")
    assert not solves(yang("u*(u + v)"), "standard-additive")


def test_two_parameters_reduce_to_one_only_through_a_difference_or_a_quotient():
    assert standard_form(case("free-fermion-two-parameter"), "standard-two-parameter") is None
    difference = at(yang(), u="u - v")
    scaled = RMatrix(difference.entries / v, (u, v))
    assert standard_form(scaled, "standard-two-parameter").entries == yang().entries


def test_standardised_goes_as_far_as_it_can():
    assert standardised(verify(case("H2x"), explain=False)) == case("H2x")
    original = case("free-fermion-two-parameter")
    braid = replace(original, entries=permutation(2) * original.entries)
    assert standardised(verify(braid)) == original
    assert solves(standardised(verify(case("bell-baxterized"))), "standard-additive")


def test_roots_of_a_multiplicative_parameter_become_exponentials():
    matrix = at(case("xxz-q-form-blanks"), u="sqrt(u)")
    assert standard_form(matrix, "standard-multiplicative").entries[1, 1].has(sympy.exp(u / 2))


def test_a_form_for_another_number_of_parameters():
    assert solves(case("H12"), "standard-additive")
    assert not solves(yang(), "standard-constant")
    assert not solves(yang(), "standard-two-parameter")
    with pytest.raises(InputError, match="no form"):
        solves(yang(), "additive")
