import subprocess
import sys

import pytest
import sympy

import ybe
from tests.cases import PAPER, PASTES
from tests.site import ROOT


def six_vertex(x, eta):
    a, b, c = sympy.sinh(x + eta), sympy.sinh(x), sympy.sinh(eta)
    return sympy.diag(a, sympy.Matrix([[b, c], [c, b]]), a)


def test_importing_loads_no_django():
    code = "import sys, ybe; sys.exit(callable(ybe.search) + 2 * ('django' in sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 1


@pytest.mark.parametrize(
    "names", ["u eta", "lambda gamma", r"\lambda \eta", "x_{1} E", "z e", "u i", "x P", "θ η"]
)
def test_a_sympy_matrix_may_use_any_names(names):
    matrix = six_vertex(*(sympy.Symbol(name, real=True) for name in names.split()))
    verdict = ybe.verify(matrix)
    assert (verdict.forms, verdict.certainty) == (("standard-additive",), "proved")
    assert len(verdict.matrix.parameters) == 1
    assert isinstance(verdict.matrix.entries, sympy.MatrixBase)


def test_a_guess_is_said_and_can_be_overridden():
    matrix = six_vertex(*sympy.symbols("z eta"))
    assert any("spectral parameter is z" in hint for hint in ybe.verify(matrix).hints)
    assert ybe.verify(matrix, spectral="eta").forms == ("braid-additive",)


def test_sympy_floats_are_numeric():
    matrix = sympy.Matrix(ybe.read(PAPER["B2-4"]["latex"]).entries).evalf()
    verdict = ybe.verify(matrix)
    assert (verdict.verdict, verdict.certainty) == ("solution", "numeric")


@pytest.mark.parametrize(
    "entry", [sympy.Symbol("x") + sympy.Symbol("x", real=True), sympy.airyai(sympy.Symbol("u"))]
)
def test_what_would_be_misread_is_refused(entry):
    with pytest.raises(ybe.InputError):
        ybe.read(sympy.diag(1, 1, 1, entry))


def test_other_types_are_refused():
    with pytest.raises(TypeError, match="SymPy matrix"):
        ybe.read(4)


def test_forms_are_standardised_before_comparing():
    texts = (PASTES[name]["text"] for name in ("xxz-mathematica", "xxz-q-form-blanks"))
    assert ybe.compare(*texts).relation == "equivalent"


def test_a_partial_search_resumes_to_the_same_families():
    seed = PAPER["H02"]["latex"]
    partial = ybe.search(seed, n_term=0, n_diff=0, n_lim=0)
    assert partial.status == "partial"
    assert partial.open_branches
    resumed = partial.resume()
    assert (resumed.status, resumed.families) == ("complete", ybe.search(seed).families)


def test_a_seed_with_a_constant_called_x_is_a_seed():
    found = ybe.search("diag(1, x, y, 1)", fixed={sympy.Symbol("y"): sympy.Rational(1, 2)})
    assert found.status == "complete"


def test_results_typeset_themselves():
    seed = PAPER["H02"]["latex"]
    assert r"\begin{pmatrix}" in ybe.read(seed)._repr_latex_()
    for result in (ybe.verify(seed), ybe.compare(seed, seed), ybe.search(seed)):
        assert r"\begin{" in result._repr_markdown_()
