"""Every guess is stated, and each of its choices can be taken."""

import pickle

import pytest
import sympy

from tests.ybe.notation.corpus import assert_entry, in_corner, reading, table
from ybe.expressions import loads
from ybe.matrix import Precision, u, v

TEX = r"\begin{pmatrix} a&0&0&0 \\ 0&b&c&0 \\ 0&c&b&0 \\ 0&0&0&d \end{pmatrix}"

# notation => entry => option => what is guessed => another choice => what it gives
OVERRIDES = r"""
latex => i => imaginary_unit => I => no => i
latex => h + i + j => imaginary_unit => h + i + j => yes => h + I + j
latex => e^{a} => euler => exp(a) => no => e**a
latex => e => euler => e => yes => E
latex => I => capital_i => I => symbol => I_
latex => \sn(a, k) => elliptic => sn(a, k**2) => parameter => sn(a, k)
latex => \sn(a, m) => elliptic => sn(a, m) => modulus => sn(a, m**2)
latex => \kappa \sn a => modulus => kappa*sn(a, kappa**2) => k => kappa*sn(a, k**2)
latex => r(a) => functions => r(a) => none => a*r
latex => q(1-a) => functions => q*(1 - a) => q => q(1 - a)
latex => a/2b => slash => a/(2*b) => first => a*b/2
latex => \sin ab => argument => sin(a*b) => short => b*sin(a)
latex => \sin a/2 => argument => sin(a/2) => short => sin(a)/2
plain => 1 - pq => letters => 1 - p*q => name => 1 - pq
plain => cp => letters => cp => product => c*p
plain => p*q + pq => letters => p*q + pq => product => 2*p*q
"""


def guess_about(option, found):
    return next(guess for guess in found.guesses if guess.option == option)


@pytest.mark.parametrize(
    ("notation", "entry", "option", "guessed", "choice", "chosen"), table(OVERRIDES)
)
def test_a_guess_is_stated_and_can_be_overridden(notation, entry, option, guessed, choice, chosen):
    guess = guess_about(option, reading(in_corner(entry, notation)))
    assert choice in [offered.value for offered in guess.choices]
    assert_entry(entry, notation, guessed)
    assert_entry(entry, notation, guessed, **{option: guess.value})
    assert_entry(entry, notation, chosen, **{option: choice})


# head => entries => the spectral parameters, then the alternatives
SPECTRAL = r"""
R => p, q, k, s => none
R => \eta, \gamma, a, 1 => none
R => u, \lambda, x, q => u
R => u, v, 1, 1 => u,v u
R => \lambda, \eta, 1, 1 => lambda none
R => \lambda + i\mu, \lambda, 1, 1 => lambda none lambda,mu mu
R => \lambda - \mu, 1, 1, 1 => lambda,mu lambda mu none
R => z/w, q, 1, 1 => z,w z w none
R => u_1 - u_2, 1, 1, 1 => u1,u2 u1 u2 none
R => \theta, 1, 1, 1 => theta none
R => t, 1 - t, 1, 1 => none t
R => x, y, z, 1 => none x,y z x y
R => f(s), 1, 1, 1 => none s
R(z) => z, u, 1, 1 => z none
R(u, \eta) => u, \eta, 1, 1 => u
R(\eta, u) => u, \eta, 1, 1 => u
R(u, \lambda) => u, \lambda, 1, 1 => u u,lambda
R(u, v) => u, 1, 1, 1 => u,v
R(\lambda, \mu) => \lambda, \mu, 1, 1 => lambda,mu lambda none
R(z_1/z_2) => z_1, z_2, 1, 1 => z1,z2 z1 none
R(p, q) => p, q, 1, 1 => none p p,q
R(u) => q, 1, 1, 1 => none
"""


@pytest.mark.parametrize(("head", "entries", "expected"), table(SPECTRAL))
def test_the_spectral_parameter_and_its_alternatives(head, entries, expected):
    found = reading(rf"{head} = \mathrm{{diag}}({entries})")
    values = [guess_about("spectral", each).value for each in (found, *found.alternatives)]
    assert values == expected.split()


def test_renaming_captures_no_other_symbol():
    found = reading("R(z) = diag(z, u, u0, v), u^2 = 2").matrix
    assert list(found.entries.diagonal()) == [u, *sympy.symbols("u1 u0"), v]
    assert found.constraints == (loads("u1**2 - 2"),)


def test_the_spectral_parameters_can_be_exchanged():
    found = reading("diag(u, v, 1, 1)", spectral="v,u").matrix
    assert (found.entries[0, 0], found.entries[1, 1], found.spectral) == (v, u, (u, v))


def test_the_dimension_is_the_least_that_fits_and_can_be_set():
    assert reading("u I + P").matrix.size == 4
    assert reading("u I_9 + P").matrix.size == 9
    assert reading("R = u I + P, n = 4").matrix.size == 16
    assert reading("u I + P", dimension=5).matrix.size == 25


def test_of_several_matrices_one_is_taken_and_named():
    text = "R = diag(1, 2, 3, 4)\nB = P R"
    assert guess_about("matrix", reading(text)).value == "R"
    assert reading(text, matrix="B").matrix.entries[1, 2] == 3


# side conditions => constraints => nonzero
CONDITIONS = r"""
a^2 + b^2 = c^2 => a**2 + b**2 - c**2 => -
ad = bc, \quad a, b \neq 0 => a*d - b*c => a; b
a = \pm 1 => a**2 - 1 => -
a \in \{1, -1\}, \; b \in \mathbb{C}^*, \; c \in \mathbb{C} => (a - 1)*(a + 1) => b
a = 1 \pm b => s_pm**2 - 1 => -
a = \sin t, \; b = \cos t, \; a^2 + b^2 = 1 => - => -
0 < a < 1 => - => -
"""


@pytest.mark.parametrize(("conditions", "constraints", "nonzero"), table(CONDITIONS))
def test_side_conditions(conditions, constraints, nonzero):
    found = reading(rf"R = {TEX}, \qquad {conditions}").matrix
    expected = [tuple(loads(x) for x in t.split("; ") if x != "-") for t in (constraints, nonzero)]
    assert [found.constraints, found.nonzero] == expected


@pytest.mark.parametrize(
    ("entries", "precision"),
    [
        ("0.7071, 1., 0.0123456, 12.5", Precision(6, 7)),
        ("1.50e-3, 0.500, 1, 1", Precision(3, 5)),
        ("0.70710678*u, 1, 1, 1", Precision(8, 8)),
        ("1.0, 2., 0.0, -1.000", None),
        ("0.5*u, sinh(0.3), 1, 1", None),
    ],
)
def test_floats_keep_their_typed_precision(entries, precision):
    found = reading(f"diag({entries})").matrix
    assert found.precision == precision
    assert found.entries.has(sympy.Float) == (precision is not None)


def test_decimals_can_be_taken_as_exact():
    found = reading("diag(1.000000001, 1, 1, 1)", decimals="exact").matrix
    assert found.entries[0] == 1 + sympy.Rational(1, 10**9)


def test_an_unused_definition_is_reported():
    sentences = [guess.sentence for guess in reading(f"R = {TEX}, a_1 = 2").guesses]
    assert "The matrix does not depend on the definition of “a1”." in sentences


def test_a_reading_pickles():
    found = reading(r"R(z) = \mathrm{diag}(f(z), \sn z, 0.123456, 1)")
    assert pickle.loads(pickle.dumps(found)) == found
