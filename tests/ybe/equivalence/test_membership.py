from dataclasses import replace

import pytest
import sympy

from tests.ybe.equivalence.examples import CLASSES, MATRICES, diagonal, from_entries, matrix, vertex
from tests.ybe.equivalence.oracle import holds
from ybe.equivalence import compare, index_keys, lies_in, lookup_keys
from ybe.matrix import Precision, RMatrix, u, v

p, q, k = sympy.symbols("p q k")


def test_a_member_at_a_pole_of_the_printed_entries():
    witness = lies_in(MATRICES["B2-4"], CLASSES["full-const-1"])
    assert witness.check(MATRICES["B2-4"], CLASSES["full-const-1"])
    at_pole = lies_in(diagonal("0 1 1 0"), diagonal("1 1/q 1/q 1"))
    assert at_pole.factor == q and at_pole.substitution == ((q, 0),)


def test_a_basis_that_needs_a_root_of_a_parameter():
    witness = lies_in(MATRICES["B3-13"], CLASSES["full-10"])
    assert witness.K.has(sympy.sqrt(sympy.Symbol("q0")))


def test_a_basis_that_needs_a_root_over_the_gaussian_numbers():
    x = sympy.Matrix([[1, 2 * sympy.I], [-6 * sympy.I, -1]])
    a = from_entries(sympy.eye(4) + u**2 * sympy.kronecker_product(x, x))
    assert holds(lies_in(a, CLASSES["full-10"]), a, CLASSES["full-10"])


def test_a_limit_of_conjugates_is_not_a_conjugate():
    assert lies_in(CLASSES["full-5"], CLASSES["full-10"]) is None


def test_a_limit_of_members_is_not_a_member():
    assert lies_in(vertex("u+1", "u", "1"), vertex("sinh(u+q)", "sinh(u)", "sinh(q)")) is None


def test_the_same_names_on_both_sides_do_not_clash():
    a, family = diagonal("1 q p p+2*q"), diagonal("1 p q q+2*p")
    assert dict(lies_in(a, family).substitution) == {p: q, q: p}


def test_special_values_lie_in_a_family_that_the_generic_member_does_not():
    assert lies_in(MATRICES["H14"], CLASSES["full-10"]) is None
    assert lies_in(matrix("0 0 0 1/p; 0 0 1 0; 0 1 0 0; p 0 0 0"), CLASSES["full-10"])


def test_nonzero_conditions_are_reported_and_not_enforced():
    family = replace(MATRICES["H12"], nonzero=(k, q))
    assert lies_in(MATRICES["B2-7"], family).violates(family) == (k,)


def test_constraints_bound_a_family():
    family = replace(MATRICES["H11"], constraints=(q**2 + 1,))
    assert lies_in(MATRICES["B2-2"], family).check(MATRICES["B2-2"], family)
    assert lies_in(MATRICES["B2-4"], family) is None


@pytest.mark.parametrize(
    "lower, corner, constraint",
    [("2", "q", "q**2+1"), ("1/2", "q", "2*q**2-1"), ("1/2", "q*p**2", "2*p**2*q**2-1"),
     ("k", "p", "k+p*q-1")],
)  # fmt: skip
def test_a_matrix_may_need_its_constraints_to_lie_in_a_family(lower, corner, constraint):
    rows = f"1 0 0 0; 0 q 0 0; 0 {lower} {corner} 0; 0 0 0 1"
    a = matrix(rows, constraint)
    assert lies_in(a, CLASSES["full-9"]).check(a, CLASSES["full-9"])
    assert lookup_keys(a) & index_keys(CLASSES["full-9"])
    assert lies_in(matrix(rows), CLASSES["full-9"]) is None


@pytest.mark.parametrize(
    "a, family",
    [
        ("1 u+1 2 3", "1 r(u)**2 2 3"),
        ("1 5 2 3", "1 q**3 2 3"),
        ("1 1+32*u**10 1 1", "1 1+c*u**10 1 1"),
        ("1 exp(1000*u) exp(u/7) erf(u)", "1 r1(u) r2(u) r3(u)"),
        ("1 2**u 3**u 6**u", "1 exp(p*u) exp(q*u) exp((p+q)*u)"),
        ("1 sqrt(2) exp(u) 5", "1 q exp(c*u/(q+1)) 5"),
        ("1 I sqrt(2) pi", "1 I sqrt(2) p"),
        ("1 -p 2 p**2", "1 sqrt(q) 2 q"),
    ],
)
def test_constants_and_functions_are_solved_for(a, family):
    a, family = diagonal(a), diagonal(family)
    assert holds(lies_in(a, family), a, family)


@pytest.mark.parametrize(
    "a, family",
    [
        ("1 u 2 3", "1 q 2 3"),
        ("1 2*exp(u) 5 3", "1 exp(q*u) 5 3"),
        ("1 u+1 5 3", "1 exp(q*u) 5 3"),
        ("1 u u**2 3", "1 r(u) r(2*u) 3"),
        ("1 -I sqrt(2) 3", "1 I sqrt(2) 3"),
        ("1 1+u+u**20 5 3", "1 1+q*u 5 3"),
    ],
)
def test_near_misses_are_not_matched(a, family):
    assert lies_in(diagonal(a), diagonal(family)) is None


def test_exact_decimals_get_a_witness():
    a = matrix("1 0 0 0.25; 0 0.7 0 0; 0 0.3 1 0; 0 0 0 -0.7")
    assert lies_in(a, CLASSES["full-const-2"]).check(a, CLASSES["full-const-2"])


def test_rounded_numbers_get_neither_a_witness_nor_a_proof():
    a = matrix("1 0 0 0; 0 0.333333 0 0; 0 0.777778 0.666667 0; 0 0 0 1")
    a = replace(a, precision=Precision(6, 6))
    assert compare(a, CLASSES["full-9"]).relation == "no_match"


@pytest.mark.parametrize(
    "a",
    [
        diagonal("0 0 0 0"),
        diagonal("1 1/(sin(u)**2+cos(u)**2-1) 1 1"),
        diagonal("1 exp(1234567*u/1000000) exp(3*u) 1"),
        RMatrix(vertex("u-v+1", "u-v", "1").entries, (u, v)),
        replace(diagonal("1 q 1 1"), constraints=(q, q - 1)),
    ],
)
def test_odd_input_finds_no_match_and_no_error(a):
    family = CLASSES["full-2"]
    assert compare(a, family).relation in {"no_match", "inequivalent"}
    assert lookup_keys(a) and isinstance(index_keys(a), set)
