import pytest

from tests.ybe.check.matrices import case, given_that, grid, hecke, six_vertex, yang
from ybe.check import verify
from ybe.errors import InputError

H2X = case("H2x")
RATES = grid("1;0;0;exp(a*u)", "0;-1;exp(b*u);0", "0;exp(b*u);1;0", "-exp(b*u);0;0;1")


@pytest.mark.parametrize(
    ("matrix", "constraints"),
    [
        (H2X, ["(k - 1)**2*(k + p*q)"]),
        (RATES, ["a - 2*c", "b - c - 1", "c - 1"]),
        (hecke("a + I*b", "2*I*b"), ["a**2 + b**2 - 1"]),
        (hecke("z", "z - z**4"), ["z**5 - 1"]),
        (hecke("a", "a - b"), ["a**2 + b**2 - 3", "a**2 - 2*a*b + b**2 - 1"]),
        (hecke("sqrt(q)", "sqrt(q)*(1 + q)"), ["q**2 + 1"]),
        (hecke("sinh(a)", "sinh(a) - sinh(b)"), ["sinh(a)*sinh(b) - 1"]),
        (hecke("a", "a - exp(a)"), ["a*exp(a) - 1"]),
        (hecke("sn(a, m)", "sn(a, m) - sn(b, m)"), ["sn(a, m)*sn(b, m) - 1"]),
        (six_vertex("c*sinh(u) + s*cosh(u)", "sinh(u)", "s"), ["c**2 - s**2 - 1"]),
        (six_vertex("a(u)", "u", "1"), ["a(u) - u - 1"]),
    ],
)
def test_a_solution_under_constraints_is_proved_and_fails_without_them(matrix, constraints):
    verdict = verify(given_that(matrix, *constraints))
    assert (verdict.verdict, verdict.certainty) == ("solution", "proved")
    assert verify(matrix, explain=False).verdict == "not_solution"


@pytest.mark.parametrize(
    "matrix",
    [
        given_that(H2X, "(k - 1)*(k + 2)"),
        given_that(hecke("z", "z - z**2"), "z**6 - 1"),
        given_that(hecke("a + I*b", "2*I*b + 1/10**60"), "a**2 + b**2 - 1"),
        given_that(hecke("a", "a - exp(a)"), "a*exp(a) - 2"),
    ],
)
def test_one_component_that_fails_is_a_failure(matrix):
    verdict = verify(matrix, explain=False)
    assert (verdict.verdict, verdict.certainty) == ("not_solution", "proved")


def test_an_excluded_component_does_not_count():
    assert verify(given_that(H2X, "(k - 1)*(k + 2)", nonzero=["k + 2"])).certainty == "proved"
    verdict = verify(given_that(hecke("q", "q - 1/q + (p - 1)/p"), "p**2 - p"))
    assert (verdict.verdict, verdict.certainty) == ("solution", "proved")


@pytest.mark.parametrize(
    ("matrix", "words"),
    [
        (yang("u/(sin(u)**2 + cos(u)**2 - 1)"), "row 1, column 1 has a division by zero"),
        (yang("u/(sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2))"), "division by zero"),
        (yang("u/(gamma(a + 1) - a*gamma(a))"), "no finite value"),
        (given_that(yang("u/(a - b)"), "a - b"), "zero wherever the constraints hold"),
        (given_that(yang("u/(a**2 + b**2 - 1)"), "a**2 + b**2 - 1"), "wherever the constraints"),
        (given_that(H2X, "k - 1", "k**2 - 2"), "contradict"),
        (given_that(H2X, "p**2 + q**2 - 1", "p**2 + q**2 - 2"), "contradict"),
        (given_that(H2X, "k - 1", nonzero=["k**2 - 1"]), "contradict"),
        (given_that(H2X, "exp(k)"), "contradict"),
        (given_that(yang("a*u"), "a - u"), "for all values of the spectral parameter"),
        (given_that(yang("f(-u)"), "f(u) - u"), "another argument"),
    ],
)
def test_a_matrix_without_a_value_is_refused(matrix, words):
    with pytest.raises(InputError, match=words):
        verify(matrix)


def test_a_tiny_denominator_is_not_zero():
    assert verify(yang("u/(cos(1/10**60) - 1)")).certainty == "proved"
