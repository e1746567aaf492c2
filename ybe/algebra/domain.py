"""The values that parameters range over: points among them, and proofs that hold on all."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property

import sympy
from flint import acb, acb_poly, arb, ctx, fmpq_mpoly
from sympy.core.function import AppliedUndef

from ybe.algebra.balls import Point, excludes_zero
from ybe.algebra.budget import Budget, TooLarge
from ybe.algebra.field import Field
from ybe.algebra.pieces import Piece, coefficients, decompose
from ybe.algebra.tower import Fraction, variables

_POINTS = 64


class NoPoint(TooLarge):
    """No point could be found on some piece of the domain, though it may have one."""


class Domain:
    """Where `constraints` vanish and `nonzero` do not, for all values of the `spectral` symbols.

    `solved` holds the constraints that simply define a symbol. They are substituted, which
    also reaches into exponents, and `equations` are the rest.
    """

    def __init__(
        self,
        constraints: Iterable[sympy.Expr] = (),
        nonzero: Iterable[sympy.Expr] = (),
        spectral: Iterable[sympy.Symbol] = (),
    ) -> None:
        self.spectral = frozenset(spectral)
        self.solved: dict[sympy.Expr, sympy.Expr] = {}
        self.equations = [constraint for constraint in constraints if constraint != 0]
        while definition := next(filter(None, map(self._definition, self.equations)), None):
            source, symbol, value = definition
            self.solved = {s: e.xreplace({symbol: value}) for s, e in self.solved.items()}
            self.solved[symbol] = value
            self.equations = [e.xreplace({symbol: value}) for e in self.equations if e != source]
            self.equations = [equation for equation in self.equations if equation != 0]
        self.nonzero = [expr.xreplace(self.solved) for expr in nonzero]
        self.bound = frozenset().union(*(equation.free_symbols for equation in self.equations))

    def _definition(self, equation: sympy.Expr) -> tuple[sympy.Expr, ...] | None:
        """From a x + b = 0, where a or b is a non-zero number so that no zero is lost."""
        if equation.free_symbols & self.spectral:
            return None
        for symbol in sorted(equation.free_symbols, key=str):
            b, term = equation.as_independent(symbol, as_Add=True)
            a, rest = term.as_independent(symbol, as_Add=False)
            if rest == symbol and (_is_nonzero_number(a) or _is_nonzero_number(b)):
                return equation, symbol, -b / a
        return None

    def field(self, exprs: Iterable[sympy.Expr], budget: Budget | None = None) -> "Restricted":
        return Restricted(self, list(exprs), budget)

    @cached_property
    def _own(self) -> tuple[Field, list[Piece]]:
        field = Field([*self.equations, *self.nonzero], bound=self.bound)
        return field, self.pieces(field, with_relations=False)

    def pieces(self, field: Field, with_relations: bool = True) -> list[Piece]:
        equations = [field[equation].numerator for equation in self.equations]
        nonzero = [field.reduce(p) for p in field.divisors]
        nonzero += [field[expr].numerator for expr in self.nonzero]
        used = set().union(*map(variables, equations))
        costs = {
            index: _cost(generator, [field.generators[other] for other in used - {index}])
            for index, generator in field.generators.items()
            if generator.free_symbols - self.spectral or generator.has(AppliedUndef)
        }
        nonzero += [field.ring.gen(i) for i in costs if isinstance(field.generators[i], sympy.exp)]
        if with_relations:
            equations += [r for r in field.relations if min(variables(r)) in used & costs.keys()]
        nonzero = [poly for poly in nonzero if variables(poly) <= used]
        return list(decompose(field, equations, nonzero, costs)) if all(nonzero) else []

    def points(self, start: Point) -> Iterator[Point]:
        """Points of the domain that keep the free values of `start`: one for each root."""
        found = [start]
        with start.precision():
            if self.equations:
                field, pieces = self._own
                found = [point for piece in pieces for point in _solve(field, piece, start)]
            found = [p for p in found if all(excludes_zero(p.ball(e)) for e in self.nonzero)]
            if self.solved:
                found = [p.moved({s: p.ball(e) for s, e in self.solved.items()}) for p in found]
        return iter(found)


class Restricted:
    """Expressions on a domain: their `field`, and whether a polynomial in it vanishes there."""

    def __init__(self, domain: Domain, exprs: list[sympy.Expr], budget: Budget | None) -> None:
        self.domain = domain
        self._images = {expr: expr.xreplace(domain.solved) for expr in dict.fromkeys(exprs)}
        conditions = [*domain.equations, *domain.nonzero] if domain.equations else []
        self.field = Field([*self._images.values(), *conditions], budget, domain.bound)
        self._pieces = domain.pieces(self.field) if domain.equations else [Piece()]

    def fraction(self, expr: sympy.Expr) -> Fraction:
        return self.field[self._images[expr]]

    def numerator(self, expr: sympy.Expr) -> fmpq_mpoly:
        return self.fraction(expr).numerator

    def numerators(self, exprs: Iterable[sympy.Expr]) -> list[fmpq_mpoly]:
        return self.field.numerators(self._images[expr] for expr in exprs)

    def annuls(self, poly: fmpq_mpoly) -> bool:
        return all(piece.annuls(poly, self.field) for piece in self._pieces)

    def is_defined(self) -> bool:
        """Whether the domain has a point where no denominator vanishes: else a proof is void."""
        plain = all(generator.is_Symbol for generator in self.field.generators.values())
        if not self.domain.equations and (plain or not self.field.divisors):
            return True
        starts = (Point(), Point(seed=1, bits=4096))
        return any(self.field.is_defined_at(p) for s in starts for p in self.domain.points(s))


def _is_nonzero_number(expr: sympy.Expr) -> bool:
    point = Point()
    with point.precision():
        return expr.is_number and excludes_zero(point.ball(expr))


def _inverse(generator: sympy.Expr) -> tuple[sympy.Expr, Callable[[acb, Point], acb]] | None:
    """The unknown that gives the generator a value, and how to get it from that value."""
    if generator.is_Symbol or isinstance(generator, AppliedUndef):
        return generator, lambda value, point: value
    if isinstance(generator, sympy.exp):
        rate, unknown = generator.args[0].as_independent(sympy.Symbol, as_Add=False)
        if unknown.is_Symbol or isinstance(unknown, AppliedUndef):
            return unknown, lambda value, point: _logarithm(value) / point.ball(rate)
    return None


def _logarithm(value: acb) -> acb:
    return (-value).log() + acb.pi() * 1j if value.real < 0 else value.log()


def _cost(generator: sympy.Expr, others: Sequence[sympy.Expr]) -> int:
    """0 or 1 if the generator can be given a value that leaves the others as they are."""
    inverse = _inverse(generator)
    if inverse is None or any(other.has(inverse[0]) for other in others):
        return 2
    return int(inverse[0] != generator)


def _solve(field: Field, piece: Piece, start: Point) -> list[Point]:
    """Back-substitution, with every root enclosed in a ball."""
    points = [start]
    used = set().union(*(variables(poly) for _, poly in piece.chain))
    for variable, poly in reversed(piece.chain):
        generator = field.generators[variable]
        inverse = _inverse(generator)
        if not inverse or _cost(generator, [field.generators[i] for i in used - {variable}]) > 1:
            raise NoPoint("The constraints could not be solved for any parameter.")
        unknown, invert = inverse
        points = [
            point.assigned(unknown, invert(root, point))
            for point in points
            for root in _roots([field.ball(c, point) for c in coefficients(poly, variable)])
        ]
        if len(points) > _POINTS:
            raise NoPoint(f"The constraints are past the limit of {_POINTS} roots.")
    return [p for p in points if all(excludes_zero(field.ball(n, p)) for n in piece.nonzero)]


def _roots(terms: list[acb]) -> list[acb]:
    if not excludes_zero(terms[-1]):
        return []
    if len(terms) == 2:
        return [-terms[0] / terms[1]]
    if len(terms) == 3:
        c, b, a = terms
        square = b * b - 4 * a * c
        root = 1j * (-square).sqrt() if square.real < 0 else square.sqrt()
        return [(-b + root) / (2 * a), (-b - root) / (2 * a)]
    try:
        return acb_poly(terms).roots(tol=arb(2) ** (-ctx.prec * 3 // 4), maxprec=4 * ctx.prec)
    except ValueError as error:
        raise NoPoint("The roots of a constraint could not be separated.") from error
