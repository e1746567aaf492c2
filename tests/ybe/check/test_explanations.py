import logging
from random import Random

import pytest
import sympy

from tests.ybe.check.matrices import (
    case,
    given_that,
    graded_yang,
    grid,
    hecke,
    plain_residual,
    six_vertex,
    with_entry,
)
from ybe.check import residual, verify
from ybe.expressions import dumps, loads
from ybe.matrix import RMatrix


def conditions(matrix):
    return [sorted(map(dumps, alternative)) for alternative in verify(matrix).conditions]


def test_the_conditions_of_h2x():
    assert conditions(case("H2x")) == [["k - 1"], ["k + p*q"], ["p*q - 1"]]
    assert verify(case("H2x")).conditions_complete


def test_a_notebook_shows_all_conditions_and_repairs():
    verdict = verify(six_vertex("u + a", "u", "b"))
    shown = " ".join(verdict._repr_markdown_().split())
    assert "a - b = 0" in shown
    assert len(verdict.repairs) > 1
    assert all(repair.sentence in shown for repair in verdict.repairs)


def test_conditions_on_a_spectral_matrix():
    assert conditions(six_vertex("u + a", "u", "b")) == [["b"], ["a - b"]]
    hyperbolic = conditions(six_vertex("sinh(u + a)", "sinh(u)", "sinh(b)"))
    assert sorted(hyperbolic) == [["cosh((a + b)/2)"], ["sinh((a - b)/2)"], ["sinh(b)"]]
    assert ["sin(b)"] in conditions(six_vertex("sin(u + a)", "sin(u)", "sin(b)"))


def test_a_gate_gets_the_conditions_of_both_equations():
    verdict = verify(six_vertex("1", "cos(t)", "I*sin(t)"))
    assert "standard constant equation if sin(t) = 0" in verdict.message
    assert "braid constant equation if cos(t) = 0" in verdict.message


@pytest.mark.parametrize(("one", "other"), [("exp(a*u)", "exp(b*u)"), ("a**u", "b**u")])
def test_conditions_on_rates(one, other):
    matrix = grid(f"1;0;0;{one}", f"0;-1;{other};0", f"0;{other};1;0", f"-{other};0;0;1")
    assert conditions(matrix) == [["a - b"]]
    assert not verify(matrix).conditions_complete


def test_conditions_come_on_top_of_constraints():
    assert conditions(given_that(hecke("z", "z - z**2"), "z**6 - 1")) == [
        ["z - 1"],
        ["z**2 + z + 1"],
    ]


def test_every_alternative_makes_a_solution_in_plain_sympy():
    matrix = grid("a;0;0;0", "0;b;c;0", "0;f;e;0", "0;0;0;d")
    verdict = verify(matrix)
    equations = [x.expand() for x in plain_residual(matrix, "standard-constant")]
    assert verdict.conditions_complete
    assert len(verdict.conditions) > 5
    for alternative in verdict.conditions:
        basis = sympy.groebner(alternative, *matrix.parameters, order="grevlex")
        assert all(basis.contains(x) or basis.contains(x**2) for x in equations)


@pytest.mark.parametrize(
    ("matrix", "form", "parities"),
    [
        (case("H2x"), "standard-constant", None),
        (case("H2x"), "graded-constant", (0, 1)),
        (hecke("q", "x"), "braid-constant", None),
        (case("shifted-xxx-numpy"), "braid-additive", None),
        (case("wrong-sin-for-sinh-matlab"), "standard-multiplicative", None),
        (with_entry(graded_yang((0, 1)), (3, 3), "u"), "graded-additive", (0, 1)),
    ],
)
def test_the_residual_is_the_left_side_minus_the_right(matrix, form, parities):
    found, expected = residual(matrix, form), plain_residual(matrix, form, parities)
    point = {symbol: sympy.Rational(k + 2, 7) for k, symbol in enumerate(expected.free_symbols)}
    values = expected.subs(point).evalf(30)
    places = [(i, j) for i in range(8) for j in range(8) if abs(values[i, j]) > 1e-20]
    assert list(found.nonzero) == places
    assert [(entry.row, entry.column) for entry in found.entries] == places
    for entry in found.entries:
        value = loads(dumps(entry.value)).subs(point).evalf(30)
        assert abs(value - values[entry.row, entry.column]) < 1e-20


def test_the_residual_is_factored():
    (entry,) = verify(case("H2x")).residual.entries
    assert dumps(entry.value) == "-(k - 1)*(k + p*q)*(p*q - 1)"
    assert residual(case("H12"), "standard-constant") is None


@pytest.mark.parametrize(
    "matrix",
    [
        case("H2x"),
        case("shifted-xxx-numpy"),
        case("xxz-snapshot-numpy-repr"),
        six_vertex("a(u)", "b(u)", "c(u)"),
        six_vertex("sqrt(u + 1)", "log(u + 2)", "q**u"),
        given_that(hecke("a + I*b", "2*b"), "a**2 + b**2 - 1"),
        with_entry(case("free-fermion-two-parameter"), (0, 0), "u*v"),
    ],
)
def test_the_counterexample_can_be_checked_by_hand(matrix):
    example = verify(matrix).counterexample
    point = list(reversed(example.point))  # the functions before their arguments
    value = plain_residual(matrix, example.form, point=point)[example.row, example.column]
    assert abs(value.expand() / example.value - 1) < 1e-4
    assert all(abs(constraint.subs(point)) < 1e-12 for constraint in matrix.constraints)


def test_a_rational_counterexample_is_exact():
    assert verify(case("H2x")).to_json()["counterexample"] == {
        "form": "standard-constant",
        "point": {"k": "2", "p": "3", "q": "4"},
        "row": 6,
        "column": 3,
        "value": "-154",
    }


def test_the_nearest_form_is_explained():
    assert verify(hecke("q", "x")).residual.form == "braid-constant"
    near = with_entry(graded_yang((0, 1)), (0, 0), "u + 1 + 1/10**9")
    assert verify(near).residual.form == "graded-additive"
    near = with_entry(case("xxz-q-form-blanks"), (1, 2), "p")
    assert verify(near).residual.form == "standard-multiplicative"


def test_a_dense_failure_of_the_largest_size_is_explained_in_part(caplog):
    random = Random(0)
    rows = [[f"{random.randint(1, 99)}*u + q" for _ in range(25)] for _ in range(25)]
    with caplog.at_level(logging.ERROR):
        verdict = verify(RMatrix.from_rows(rows))
    assert (verdict.verdict, verdict.certainty) == ("not_solution", "proved")
    assert len(verdict.residual.nonzero) > 15_000 > len(verdict.residual.entries) > 0
    assert not caplog.records
