"""The classics are recognised as people write them."""

from itertools import product

import pytest

from catalog.checker import reports
from tests.cases import PASTES

pytestmark = pytest.mark.usefixtures("atlas")


def vertex(a, b, c, d="0", last=None):
    return f"[[{a}, 0, 0, {d}], [0, {b}, {c}, 0], [0, {c}, {b}, 0], [{d}, 0, 0, {last or a}]]"


def braid(a, b, c):
    return vertex(a, c, b)


def pasted(name):
    return PASTES[name]["text"]


IZERGIN_KOREPIN = """c = sinh(u - 5*h) + sinh(h); b = sinh(u - 3*h) + sinh(3*h)
d = sinh(u - h) + sinh(h); a = sinh(u - 3*h) - sinh(5*h) + sinh(3*h) + sinh(h)
e1 = -2*exp(-u/2)*sinh(2*h)*cosh(u/2 - 3*h); e2 = -2*exp(u/2)*sinh(2*h)*cosh(u/2 - 3*h)
f1 = -2*exp(2*h - u)*sinh(h)*sinh(2*h) - exp(-h)*sinh(4*h)
f2 = 2*exp(u - 2*h)*sinh(h)*sinh(2*h) - exp(h)*sinh(4*h)
g1 = 2*exp(2*h - u/2)*sinh(u/2)*sinh(2*h); g2 = -2*exp(u/2 - 2*h)*sinh(u/2)*sinh(2*h)
R = [c 0 0 0 0 0 0 0 0; 0 b 0 e1 0 0 0 0 0; 0 0 d 0 g1 0 f1 0 0; 0 e2 0 b 0 0 0 0 0;
     0 0 g2 0 a 0 g1 0 0; 0 0 0 0 0 b 0 e1 0; 0 0 f2 0 g2 0 d 0 0; 0 0 0 0 0 e2 0 b 0;
     0 0 0 0 0 0 0 0 c]"""


def hecke(*diagonal):
    """Ř(z) = z T − T⁻¹/z on three states, where T has this diagonal."""
    rows = [["0"] * 9 for _ in range(9)]
    for i, j in product(range(3), repeat=2):
        if i == j:
            rows[4 * i][4 * i] = f"z*({diagonal[i]}) - 1/(z*({diagonal[i]}))"
        else:
            rows[3 * i + j][3 * j + i] = "z - 1/z"
            rows[3 * i + j][3 * i + j] = "(q - 1/q)*z" if i < j else "(q - 1/q)/z"
    return str(rows).replace("'", "")


EQUIVALENT = {
    "xxz": {
        "sinh": pasted("xxz-mathematica"),
        "sin": vertex("sin(u + gamma)", "sin(u)", "sin(gamma)"),
        "baxter's-signs": vertex("sin(mu - u)", "sin(u)", "sin(mu)"),
        "imaginary-eta": vertex("sinh(u + I*g)", "sinh(u)", "sinh(I*g)"),
        "two-eta": vertex("sinh(u + 2*eta)", "sinh(u)", "sinh(2*eta)"),
        "normalised": vertex("1", "sinh(u)/sinh(u + eta)", "sinh(eta)/sinh(u + eta)"),
        "z": pasted("xxz-q-form-blanks"),
        "z-squared": vertex("q**2*z**2 - 1", "q*(z**2 - 1)", "z*(q**2 - 1)"),
        "root-of-z": vertex("q**2*z - 1", "q*(z - 1)", "sqrt(z)*(q**2 - 1)"),
        "q-numbers": vertex("q**(u + 1) - q**(-u - 1)", "q**u - q**(-u)", "q - 1/q"),
        "difference": vertex("sinh(u - v + eta)", "sinh(u - v)", "sinh(eta)"),
        "braid": braid("sinh(u + eta)", "sinh(u)", "sinh(eta)"),
        "braid-sin": braid("sin(u + gamma)", "sin(u)", "sin(gamma)"),
        "braid-z": braid("q*z - 1/(q*z)", "z - 1/z", "q - 1/q"),
    },
    "yang": {
        "operator": pasted("yang-operator"),
        "faddeev": vertex("u + I", "u", "I"),
        "pole": vertex("1 - hbar/u", "1", "-hbar/u"),
        "braid": braid("1", "u/(u + eta)", "eta/(u + eta)"),
    },
    "free-fermion": {
        "sin": pasted("free-fermion-trig-matlab"),
        "graded": vertex("sinh(u + eta)", "sinh(u)", "sinh(eta)", last="sinh(u - eta)"),
    },
    "eight-vertex": {
        "mathematica": pasted("baxter-mathematica-jacobisn"),
        "two-eta": vertex("sn(u + 2*h)", "sn(u)", "sn(2*h)", "k*sn(2*h)*sn(u)*sn(u + 2*h)"),
        "baxter's-signs": vertex("sn(h - u)", "sn(u)", "sn(h)", "-k*sn(h)*sn(u)*sn(h - u)"),
        "pauli": pasted("xyz-pauli-sum"),
    },
    "free-fermion-elliptic": {"latex": pasted("free-fermion-elliptic-latex")},
    "bell": {"braid": pasted("bell-baxterized")},
    "regular-1": {"latex": pasted("regular-with-constraint")},
    "regular-2": {"mathematica": pasted("regular-subscripts")},
    "regular-3": {"latex": pasted("regular-prefactor")},
    "su3": {"sum": pasted("su3-operator")},
    "perk-schultz-2-1": {
        "julia": pasted("perk-schultz-julia"),
        "hecke": hecke("q", "q", "-1/q"),
        "odd-first": hecke("-1/q", "q", "q"),
    },
    "perk-schultz-3": {"hecke": hecke("q", "q", "q")},
    "izergin-korepin": {"half-angles": IZERGIN_KOREPIN},
    "zamolodchikov-fateev": {
        "sinh": pasted("zamolodchikov-fateev"),
        "sin": pasted("zamolodchikov-fateev").replace("sinh", "sin"),
    },
}
SPECIAL = {
    "xxz": {
        "xx-point": vertex("cos(u)", "sin(u)", "1"),
        "rational-q": vertex("2*z - 1/(2*z)", "z - 1/z", "3/2"),
        "root-of-unity": vertex("sin(u + pi/3)", "sin(u)", "sin(pi/3)"),
    },
    "xxz-twisted": {
        "stochastic": pasted("stochastic-six-vertex-maple"),
        "temperley-lieb": pasted("temperley-lieb-operator"),
    },
}


def cases(table):
    return [
        pytest.param(label, text, id=f"{label}-{way}")
        for label, ways in table.items()
        for way, text in ways.items()
    ]


def matches(text):
    return [(match["label"], match["equal"]) for match in reports.verify(text, {}).data["matches"]]


@pytest.mark.parametrize(("label", "text"), cases(EQUIVALENT))
def test_its_class_comes_first(label, text):
    assert matches(text)[:1] == [(label, True)]


@pytest.mark.parametrize(("label", "text"), cases(SPECIAL))
def test_a_special_case_lies_in_its_family(label, text):
    assert (label, False) in matches(text)
