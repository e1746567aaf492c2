"""How a matrix is prepared for printing and plotting."""

import sympy

from catalog.facts.display import display
from catalog.facts.plot import plot
from tests.cases import PAPER
from ybe.matrix import RMatrix


def test_a_small_matrix_is_printed_whole(corner):
    shown = display(RMatrix.from_rows(corner("u")))
    assert shown["weights"] == []
    assert r"1 & \cdot & \cdot & u \\" in shown["matrix"]


def test_a_wide_matrix_names_each_long_weight_once():
    shown = display(RMatrix.from_rows(PAPER["full-const-1"]["rows"]))
    assert [weight.split(" = ")[0] for weight in shown["weights"]] == ["w_{1}", "w_{2}", "w_{3}"]
    assert shown["matrix"].count("w_{1}") == 4


def test_weights_are_not_named_after_a_constant(corner):
    long = str(sympy.expand((sympy.Symbol("w") + sympy.Symbol("u")) ** 9))
    assert display(RMatrix.from_rows(corner(long)))["weights"][0].startswith("a_{1} = ")


def test_a_function_is_plotted_as_a_line_with_two_sliders(corner):
    plotted = plot(RMatrix.from_rows(corner("r1(u)")))
    assert [slider["latex"] for slider in plotted["sliders"]] == ["r_{1}(0)", "r_{1}'(0)"]
    assert [weight["places"] for weight in plotted["weights"]] == [
        [[1, 1], [4, 4]],
        [[1, 4]],
        [[2, 2], [3, 3]],
    ]


def test_a_constrained_constant_gets_no_slider(corner):
    plotted = plot(RMatrix.from_rows(corner("a*u + b"), constraints=["a*b - 1"]))
    assert [slider["latex"] for slider in plotted["sliders"]] == ["b"]
    assert plotted["chosen"] == [r"a = \frac{1}{b}"]


def test_what_cannot_be_plotted_says_why(corner):
    assert plot(RMatrix.from_rows(corner("erf(u)"))) == {"reason": "The plot cannot evaluate erf."}
    assert plot(RMatrix.from_rows(corner("1"))) is None
