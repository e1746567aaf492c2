"""One case of a system of polynomial identities in u, and the moves that keep its solutions."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Self

from ybe.algebra import Budget
from ybe.equivalence.extension import Extension
from ybe.equivalence.polynomials import Poly, Ratio, degree, primitive, split, substitute, support

TAYLOR_ORDER = 8  # more for a polynomial of high degree; checking the witness covers the rest
_SHORT = 12


@dataclass(frozen=True)
class Variables:
    """What each variable of the ring stands for. Any other is a known constant.

    `unknowns` gives the values to try for each unknown that stays free; the earlier ones are
    solved for first. `functions` are the unknowns that may depend on u. `given` are known
    functions of u whose monomials are linearly independent. `scaled` are known functions of c·u,
    with c unknown, so that they can be compared with the given ones only by Taylor series.
    `origin` holds the value at u = 0 of those that have a series. `units` never vanish.
    """

    unknowns: Mapping[int, Sequence[int]]
    functions: frozenset[int] = frozenset()
    given: frozenset[int] = frozenset()
    scaled: frozenset[int] = frozenset()
    origin: Mapping[int, int] = field(default_factory=dict)
    units: frozenset[int] = frozenset()


class Kind(Enum):
    CONSTANT = auto()
    FUNCTIONAL = auto()  # holds an unknown function
    SERIES = auto()  # holds a scaled function, and no unknown one


@dataclass(frozen=True)
class Equation:
    poly: Poly
    kind: Kind
    degrees: Mapping[int, int]  # in each unknown that it may be solved for
    holds: frozenset[int]
    order: int = 0  # how many of its Taylor coefficients have been required
    irreducible: bool = False


class Contradiction(Exception):
    """The case has no solution."""


@dataclass(frozen=True)
class Case:
    """`slopes` are the derivatives of the variables in `origin`, then their common denominator.

    `postponed` are equations, each the only one that held its variable, to be solved last.
    """

    variables: Variables
    budget: Budget
    field: Extension
    slopes: tuple[Poly, ...]
    equations: tuple[Equation, ...] = ()
    nonzero: tuple[Poly, ...] = ()
    postponed: tuple[tuple[int, Poly], ...] = ()
    solved: tuple[tuple[int, Ratio], ...] = ()
    focus: int = -1  # the unknown that pseudo-division is eliminating

    @property
    def one(self) -> Poly:
        return self.slopes[-1].context().constant(1)

    def require(self, polys: Iterable[Poly]) -> Self:
        equations = list(self.equations)
        for poly in polys:
            self._add(equations, poly, 0)
        return replace(self, equations=tuple(equations))

    def without(self, *dropped: Equation) -> Self:
        kept = (e for e in self.equations if not any(e is other for other in dropped))
        return replace(self, equations=tuple(kept))

    def assume_nonzero(self, poly: Poly) -> Self:
        if not poly:
            raise Contradiction
        return replace(self, nonzero=(*self.nonzero, poly)) if self._is_open(poly) else self

    def doubtful_part(self, poly: Poly) -> Poly | None:
        """The factor of a non-zero polynomial that may yet vanish, if there is one."""
        if not self._is_open(poly):
            return None
        for known in self.nonzero:
            while not (common := poly.gcd(known)).is_constant():
                poly /= common
        return poly if self._is_open(poly) else None

    def assign(self, variable: int, value: Ratio) -> Self:
        """Eliminate an unknown. The denominator of its value must be known not to vanish."""

        def put(polys: Sequence[Poly]) -> list[Poly]:
            if not any(poly.derivative(variable) for poly in polys):
                return list(polys)
            return [self.field.reduce(p) for p in substitute(polys, variable, value, self.budget)]

        nonzero = [put([poly])[0] for poly in self.nonzero]
        if not all(nonzero):
            raise Contradiction
        equations = [e for e in self.equations if variable not in e.holds]
        for equation in sorted(self.equations, key=lambda e: len(e.poly)):
            if variable in equation.holds:
                self._add(equations, put([equation.poly])[0], equation.order)
        return replace(
            self,
            slopes=tuple(primitive(put(self.slopes))),
            equations=tuple(equations),
            nonzero=tuple(poly for poly in nonzero if not poly.is_constant()),
            postponed=tuple((x, put([poly])[0]) for x, poly in self.postponed),
            solved=(*self.solved, (variable, value)),
        )

    def expand(self, equations: Sequence[Equation]) -> Self:
        """Require the next Taylor coefficient of each identity that does not already vanish."""
        terms = [(e, *self.leading_term(e.poly, e.order)) for e in equations]
        kept = (replace(e, order=order + 1) for e, order, value in terms if value)
        case = self.without(*equations)
        case = replace(case, equations=(*case.equations, *kept))
        return case.require(value for _, _, value in terms)

    def leading_term(self, poly: Poly, start: int = 0) -> tuple[int, Poly]:
        """The order and value of the first derivative at u = 0 that is not zero, if it is low."""
        vanishing = [x for x, value in self.variables.origin.items() if not value]
        highest = max((degree(poly, x) for x in vanishing), default=0)
        last = min(max(highest + 2, TAYLOR_ORDER), 5 * TAYLOR_ORDER)
        for order in range(last + 1):
            if order >= start and (value := poly.subs(self.variables.origin)):
                return order, value
            for x in vanishing:
                poly %= self.one.context().gen(x) ** (last + 1 - order)
            poly = self._derivative(poly)
        return last, 0 * poly

    def _derivative(self, poly: Poly) -> Poly:
        total = 0 * poly
        for variable, slope in zip(self.variables.origin, self.slopes[:-1], strict=True):
            total += self.budget.times(poly.derivative(variable), slope)
        return self.field.reduce(total)

    def _is_open(self, poly: Poly) -> bool:
        unknowns, scaled = self.variables.unknowns, self.variables.scaled
        return not poly.is_constant() and any(x in unknowns or x in scaled for x in support(poly))

    def _stripped(self, poly: Poly, kept: frozenset[int]) -> Poly:
        """Without the known and unit factors that clearing denominators leaves behind.

        Factors in the `kept` variables stay: dividing by a function would shift a series.
        """
        variables = self.variables
        if not (monomial := poly.term_content()).is_constant():
            others = support(monomial).keys() - (variables.units - kept)
            poly /= monomial.subs(dict.fromkeys(others, 1))
        if len(poly) > _SHORT:
            # A known factor divides the coefficient of any monomial in the other variables.
            known = poly
            for x in support(poly).keys() & {*variables.unknowns, *variables.scaled, *kept}:
                known //= poly.context().gen(x) ** degree(known, x)
            if len(known) > 1:
                poly /= poly.gcd(known)
        return poly

    def _add(self, equations: list[Equation], poly: Poly, order: int) -> None:
        for equation in self._equations(poly, order):
            if not any(equation.poly == other.poly for other in equations):
                equations.append(equation)

    def _equations(self, poly: Poly, order: int) -> Iterator[Equation]:
        """The equations that say that a polynomial vanishes for all u."""
        if not poly:
            return
        self.budget.spend(1000 + 10 * len(poly))
        variables = self.variables
        poly = self._stripped(poly, self.variables.given if order else frozenset())
        degrees = support(poly)
        holds = frozenset(degrees)
        if holds & variables.functions:
            kind, independent = Kind.FUNCTIONAL, frozenset[int]()
            degrees = {x: d for x, d in degrees.items() if x in variables.functions}
        elif holds & variables.scaled:
            kind, independent = Kind.SERIES, holds & variables.given - set(variables.origin)
        else:
            kind, independent = Kind.CONSTANT, holds & variables.given
        if independent:
            for part in split(poly, sorted(independent)):
                yield from self._equations(part, order)
            return
        degrees = {x: d for x, d in degrees.items() if x in variables.unknowns}
        if not degrees and kind is Kind.CONSTANT:
            raise Contradiction
        yield Equation(poly / poly.leading_coefficient(), kind, degrees, holds, order)
