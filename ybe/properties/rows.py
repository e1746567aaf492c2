"""Properties as rows that a page shows: a sentence, a formula, and the value as plain data."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import sympy
from sympy.physics.matrices import msigma

from ybe.algebra import DivisionByZero, TooLarge
from ybe.expressions import dumps
from ybe.notation import latex
from ybe.notation.printing import delimiters
from ybe.properties.classical import HBAR
from ybe.properties.compute import Matrix, Solution
from ybe.properties.symmetries import SYMMETRIES
from ybe.properties.tidy import tidy

_LONGEST = 8000  # characters of LaTeX
_WIDEST = 150  # characters of LaTeX across a matrix, past which its entries get names
_PAULI_TERMS = 6
_PAULI = {"1": sympy.eye(2), **{rf"\sigma^{x}": msigma(k) for k, x in enumerate("xyz", 1)}}


@dataclass(frozen=True)
class Row:
    key: str
    name: str
    text: str
    latex: str
    value: Any


class _Content(NamedTuple):
    text: str = ""
    latex: str = ""
    value: Any = None


def rows(solution: Solution) -> tuple[Row, ...]:
    """A row for each property that applies; one that is past a limit says so."""
    found = []
    for key, (name, describe) in _PROPERTIES.items():
        try:
            content = describe(solution)
        except (TooLarge, DivisionByZero) as error:
            content = _Content(f"Not decided. {error}")
        if content is None:
            continue
        text, formula, value = content
        if len(formula) > _LONGEST:
            text, formula = f"{text} The formula is too long to print.", ""
        if solution.digits and key != "braid-form":
            text += f" Numeric, from entries of {solution.digits} digits."
        found.append(Row(key, name, text.strip(), formula, value))
    return tuple(found)


def _determinant(s: Solution) -> _Content:
    return _Content("", rf"\det R = {latex(s.determinant)}", dumps(s.determinant))


def _eigenvalues(s: Solution) -> _Content:
    return _spectrum(s.eigenvalues) or _Content("No short closed form was found.")


def _spectrum(values: dict[sympy.Expr, int] | None) -> _Content | None:
    if values is None:
        return None
    items = [latex(x) + (rf"\;\; (\times {k})" if k > 1 else "") for x, k in values.items()]
    plain = [{"value": dumps(x), "multiplicity": k} for x, k in values.items()]
    return _Content("", _listing(items), plain)


def _initial_value(s: Solution) -> _Content | None:
    if not s.matrix.spectral:
        return None
    if not s.series or s.initial_value is None:
        return _Content("No Laurent series was found there, even up to a scalar factor.")
    order, text, relation = s.series.order, "", "="
    if order:
        text = f"After removing a scalar {'zero' if order > 0 else 'pole'} of order {abs(order)}."
    if order or s.series.rescaled:
        relation = r"\propto"
    formula = _matrix(f"{_start(s)} {relation}", s.initial_value)
    return _Content(text, formula, _strings(s.initial_value))


def _regular(s: Solution) -> _Content:
    if s.initial_value is None:
        return _Content(f"Not decided: {_start(s)} was not found.")
    if s.regularity is None:
        return _Content(
            f"No: {_start(s)} is not a multiple of the permutation{_generic(s)}.", "", False
        )
    return _Content("Yes.", rf"{_start(s)} \propto P", True)


def _unitarity(s: Solution) -> _Content:
    there, back = [("", ""), ("(u)", "(-u)"), ("(u,v)", "(v,u)")][len(s.matrix.spectral)]
    left = rf"R_{{12}}{there}\, R_{{21}}{back}"
    if s.unitarity is None:
        return _Content(f"No{_generic(s)}.", rf"{left} \not\propto \mathbf{{1}}", False)
    scalar = "" if s.unitarity == 1 else _factor(s.unitarity)
    return _Content("Yes.", rf"{left} = {scalar}\mathbf{{1}}", dumps(s.unitarity))


def _symmetries(s: Solution) -> _Content:
    if not s.symmetries:
        return _Content(f"None of the usual ones in this basis{_generic(s)}.", "", [])
    names, equations = zip(*(SYMMETRIES[key] for key in s.symmetries), strict=True)
    text = f"In this basis it is invariant under {'; '.join(names)}."
    return _Content(text, _listing(list(equations)), list(s.symmetries))


def _braid_form(s: Solution) -> _Content:
    return _Content("", _matrix(r"\check R = P R =", s.braid_form), _strings(s.braid_form))


def _hamiltonian(s: Solution) -> _Content | None:
    if s.hamiltonian is None:
        return None
    text = "The term on two neighbouring sites: the logarithmic derivative of R there."
    if len(s.matrix.spectral) == 1:
        text = "The term on two neighbouring sites, h = R(0)⁻¹ R′(0)."
    if s.series and (s.series.order or s.series.rescaled):
        text += " The scalar factor of R is removed first."
    formula = _in_pauli_matrices(s.hamiltonian) or _matrix("h =", s.hamiltonian)
    return _Content(text, formula, _strings(s.hamiltonian))


def _classical_limit(s: Solution) -> _Content | None:
    if s.classical_limit is None:
        return None
    path, r = s.classical_limit
    moves = [rf"{latex(symbol)} \to {_in_hbar(image)}" for symbol, image in path.items()]
    limit = _listing([r"R \propto \mathbf{1} + \hbar\, r + O(\hbar^2)", *moves])
    return _Content("", _lines([limit, _matrix("r =", r)]), _strings(r))


_PROPERTIES: dict[str, tuple[str, Callable[[Solution], _Content | None]]] = {
    "determinant": ("Determinant", _determinant),
    "eigenvalues": ("Eigenvalues", _eigenvalues),
    "initial-value": ("Initial value", _initial_value),
    "regular": ("Regular", _regular),
    "unitarity": ("Braiding unitarity", _unitarity),
    "symmetries": ("Symmetries", _symmetries),
    "braid-form": ("Braid form", _braid_form),
    "braid-eigenvalues": ("Its eigenvalues", lambda s: _spectrum(s.braid_eigenvalues)),
    "hamiltonian": ("Hamiltonian", _hamiltonian),
    "classical-r-matrix": ("Classical r-matrix", _classical_limit),
}


def _start(s: Solution) -> str:
    return ["R", "R(0)", "R(u,u)"][len(s.matrix.spectral)]


def _generic(s: Solution) -> str:
    free = {"constants": s.matrix.parameters, "functions": s.matrix.functions}
    kinds = " and ".join(kind for kind, present in free.items() if present)
    return f", for generic {kinds}" if kinds else ""


def _in_hbar(image: sympy.Expr) -> str:
    constant, term = image.as_coeff_Add()
    rate = term.xreplace({HBAR: 1})
    step = r"\hbar" if rate == 1 else latex(rate) + (r"\hbar" if term == rate * HBAR else r"/\hbar")
    return f"{constant} + {step}" if constant else step


def _in_pauli_matrices(h: Matrix) -> str | None:
    """A two-state Hamiltonian as physicists write it, if that takes few terms."""
    if h.rows != 4 or h.has(sympy.Float):
        return None
    groups: dict[sympy.Expr, list[str]] = {}
    for (left, a), (right, b) in product(_PAULI.items(), repeat=2):
        if (coefficient := tidy((h * sympy.kronecker_product(a, b)).trace() / 4)) != 0:
            groups.setdefault(coefficient, []).append(rf"{left} \otimes {right}")
    if not 0 < sum(map(len, groups.values())) <= _PAULI_TERMS:
        return None
    terms = []
    for coefficient, names in groups.items():
        sign = "-" if coefficient.could_extract_minus_sign() else "+"
        size = -coefficient if sign == "-" else coefficient
        operator = names[0] if len(names) == 1 else f"({' + '.join(names)})"
        terms.append(f"{{}} {sign} {'' if size == 1 else _factor(size)}{operator}")
    body = r" \\ &".join(terms).removeprefix("{} +")
    return rf"\begin{{aligned}} h = {{}} & {body} \end{{aligned}}"


def _factor(expr: sympy.Expr) -> str:
    return rf"\left({latex(expr)}\right) " if expr.is_Add else rf"{latex(expr)}\; "


def _strings(matrix: Matrix) -> list[list[str]]:
    return [[dumps(entry) for entry in row] for row in matrix.tolist()]


def _matrix(head: str, matrix: Matrix) -> str:
    """With dots for zeros; if it is wide, with its long entries named and listed below it."""
    cells = {entry: latex(entry) if entry != 0 else r"\cdot" for entry in dict.fromkeys(matrix)}
    width = sum(max(len(cells[entry]) for entry in column) for column in matrix.T.tolist())
    definitions: list[str] = []
    for entry, cell in cells.items():
        if width > _WIDEST and len(cell) > 12:
            cells[entry] = rf"\mathsf{{w}}_{{{len(definitions) + 1}}}"
            definitions.append(f"{cells[entry]} = {cell}")
    body = r" \\ ".join(" & ".join(cells[entry] for entry in row) for row in matrix.tolist())
    opening, closing = delimiters(matrix.cols)
    return _lines([f"{head} {opening} {body} {closing}", *definitions])


def _listing(items: list[str]) -> str:
    return r",\quad ".join(items) if sum(map(len, items)) < 70 else _lines(items)


def _lines(lines: list[str]) -> str:
    if len(lines) == 1:
        return lines[0]
    return r"\begin{aligned} &" + r" \\ &".join(lines) + r" \end{aligned}"
