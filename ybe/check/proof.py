"""The exact residual, as polynomials that all vanish exactly when it does.

The entries of a matrix span a small space, even after a dense change of basis. So the matrices
are multiplied with a placeholder for each basis element, and the large polynomials come in
only at the end, once for each independent form in the placeholders.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

import sympy
from flint import fmpq, fmpq_mpoly

from ybe.algebra import Budget, Field
from ybe.algebra.budget import weight
from ybe.algebra.domain import Restricted
from ybe.algebra.tower import polynomial_ring
from ybe.check.equation import Equation
from ybe.check.forms import Entries
from ybe.check.tensor import residual_on

_CALL = 50_000


def prove(equation: Equation, budget: Budget | None = None) -> bool:
    """True if the residual is proved to vanish. Raises TooLarge."""
    values, residual = exact_residual(equation, budget)
    return all(map(values.annuls, residual)) and values.is_defined()


def exact_residual(
    equation: Equation, budget: Budget | None = None
) -> tuple[Restricted, Iterator[fmpq_mpoly]]:
    """Polynomials that span the entries of the residual, up to one common factor."""
    triple, budget = equation.triple, budget or Budget()
    # Charged first, so that a small budget is not overrun by SymPy's substitution.
    budget.spend(_CALL * len(triple.matrix.entries.atoms(sympy.Function)))
    values = triple.domain.field((e for f in triple.factors for e in f.values()), budget)
    distinct = triple.factors if triple.variables else triple.factors[:1]
    spans = [Span(budget) for _ in distinct]
    coordinates = [
        dict(zip(factor, map(span.coordinates, values.numerators(factor.values())), strict=True))
        for factor, span in zip(distinct, spans, strict=True)
    ]
    basis = [poly for span in spans for poly in span.basis]
    column, *placeholders = polynomial_ring(1 + len(basis)).gens()
    factors: list[Entries[fmpq_mpoly]] = []
    for span, entries in zip(spans, coordinates, strict=True):
        own, placeholders = placeholders[: len(span.basis)], placeholders[len(span.basis) :]
        factors.append(
            {place: sum(c * own[k] for k, c in e.items()) for place, e in entries.items() if e}
        )
    if not triple.variables:
        factors *= 3
    forms = _forms(equation.standard(factors), triple.dimension, column, budget)
    return values, _substitute(forms, basis, values.field)


class Span:
    """A growing space of polynomials over the rationals, with a basis in echelon form."""

    def __init__(self, budget: Budget) -> None:
        self.basis: list[fmpq_mpoly] = []
        self._budget = budget
        self._leaders: dict[tuple[int, ...], int] = {}

    def coordinates(self, poly: fmpq_mpoly) -> dict[int, fmpq]:
        """In the basis, which gains an element if it has to."""
        result = {}
        while not poly.is_zero():
            self._budget.spend((len(poly) + 100) * weight(poly))
            coefficient = poly.leading_coefficient()
            index = self._leaders.setdefault(poly.monomial(0), len(self.basis))
            if index == len(self.basis):
                self.basis.append(poly / coefficient)
            result[index] = coefficient
            poly = poly - coefficient * self.basis[index]
        return result


def _forms(
    factors: Sequence[Entries[fmpq_mpoly]], n: int, column: fmpq_mpoly, budget: Budget
) -> Iterator[fmpq_mpoly]:
    """A basis of the residual's entries. Powers of `column` carry a row in one polynomial."""
    span = Span(budget)
    for row in residual_on([column**k for k in range(n**3)], factors, n, budget.times):
        for entry in _split(row, column):
            known = len(span.basis)
            span.coordinates(entry)
            yield from span.basis[known:]


def _split(poly: fmpq_mpoly, variable: fmpq_mpoly) -> Iterator[fmpq_mpoly]:
    """The non-zero coefficients in the first variable of the ring."""
    degree = poly.monomial(0)[0] if poly else -1
    if degree == 0:
        yield poly
    elif degree > 0:
        for half in divmod(poly, variable ** ((degree + 1) // 2)):
            yield from _split(half, variable)


def _substitute(
    forms: Iterable[fmpq_mpoly], basis: Sequence[fmpq_mpoly], field: Field
) -> Iterator[fmpq_mpoly]:
    """Cubic forms at the basis. Each product of two elements is worked out once."""
    times, zero = field.budget.times, field.ring.constant(0)

    @cache
    def pair(j: int, k: int) -> fmpq_mpoly:
        return field.reduce(times(basis[j], basis[k]))

    for form in forms:
        cofactors: dict[int, fmpq_mpoly] = defaultdict(lambda: zero)
        for powers, coefficient in form.terms():
            i, j, k = (n for n, power in enumerate(powers[1:]) for _ in range(power))
            field.budget.spend(len(pair(i, k)) + 4 * len(powers))
            cofactors[j] = cofactors[j] + coefficient * pair(i, k)
        yield field.reduce(sum((times(basis[j], c) for j, c in cofactors.items()), zero))
