"""Points on a triangular piece, by back-substitution with every root enclosed in a ball."""

from collections.abc import Callable, Iterable, Iterator

import sympy
from flint import acb, acb_poly, arb, ctx, fmpq_mpoly
from sympy.core.function import AppliedUndef

from ybe.algebra.balls import NOT_ANALYTIC, Point, excludes_zero
from ybe.algebra.budget import TooLarge
from ybe.algebra.pieces import Piece, coefficients
from ybe.algebra.tower import Tower, variables

_POINTS = 128
_NEWTON_STARTS = (0.5, 1.5, 0.6 + 0.7j, -1.3 + 0.4j, 2.1 - 1.9j)

Inverse = tuple[sympy.Expr, Callable[[acb, Point], acb]]


class NoPoint(TooLarge):
    """No point could be found on some piece of the domain, though it may have one."""


def inverse(generator: sympy.Expr, others: Iterable[sympy.Expr]) -> Inverse | None:
    """An unknown that can give the generator any value and leave the others alone, and how."""
    found: Inverse | None = None
    if generator.is_Symbol or isinstance(generator, AppliedUndef):
        found = generator, lambda value, point: value
    elif isinstance(generator, sympy.exp):
        rate, unknown = generator.args[0].as_independent(sympy.Symbol, as_Add=False)
        if unknown.is_Symbol or isinstance(unknown, AppliedUndef):
            found = unknown, lambda value, point: _logarithm(value) / point.ball(rate)
    return None if not found or any(other.has(found[0]) for other in others) else found


def _logarithm(value: acb) -> acb:
    return (-value).log() + acb.pi() * 1j if value.real < 0 else value.log()


def points_on(tower: Tower, piece: Piece, start: Point, fixed: set[sympy.Expr]) -> list[Point]:
    """Those that keep the free values of `start`, the `fixed` symbols among them."""
    points, settled = [start], set(fixed)
    for variable, poly in reversed(piece.chain):
        others = {tower.generators[index] for index in variables(poly) - {variable}}
        if found := inverse(tower.generators[variable], others | settled):
            unknown, invert = found
            points = [
                point.assigned(unknown, invert(root, point))
                for point in points
                for root in _roots([tower.ball(c, point) for c in coefficients(poly, variable)])
            ]
        else:
            points = [_transcendental(tower, poly, point, settled) for point in points]
        settled |= {tower.generators[variable], *others}
        if len(points) > _POINTS:
            raise NoPoint(f"The constraints are past the limit of {_POINTS} roots.")
    return [p for p in points if all(excludes_zero(tower.ball(n, p)) for n in piece.nonzero)]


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
    if len(terms) > _POINTS + 1:
        raise NoPoint(f"The constraints are past the limit of {_POINTS} roots.")
    try:
        return acb_poly(terms).roots(tol=arb(2) ** (-ctx.prec * 3 // 4), maxprec=4 * ctx.prec)
    except ValueError as error:
        raise NoPoint("The roots of a constraint could not be separated.") from error


def _transcendental(
    tower: Tower, poly: fmpq_mpoly, point: Point, settled: set[sympy.Expr]
) -> Point:
    """One zero in a symbol that the constraints solved so far do not hold."""
    expr = tower.expression(poly)
    for symbol in sorted(expr.free_symbols, key=str):
        slope = expr.diff(symbol)
        if not slope.has(sympy.Derivative, *NOT_ANALYTIC) and not any(
            other.has(symbol) for other in settled
        ):
            for root in _newton(expr, slope, symbol, point):
                return point.assigned(symbol, root)
    raise NoPoint("The constraints could not be solved for any parameter.")


def _newton(f: sympy.Expr, slope: sympy.Expr, symbol: sympy.Symbol, point: Point) -> Iterator[acb]:
    """If x - f(x)/f'(X) lies inside a ball X around x, then it holds a zero of f."""
    radius = arb(2) ** (-ctx.prec * 2 // 3)
    for start in _NEWTON_STARTS:
        x = acb(start)
        for _ in range(60):
            at = point.moved({symbol: x})
            step = at.ball(f) / at.ball(slope)
            if not abs(step) > radius / 1000 or abs(x) > 1000:
                break
            x = (x - step).mid()
        around = x + acb(arb(0, radius), arb(0, radius))
        image = x - point.moved({symbol: x}).ball(f) / point.moved({symbol: around}).ball(slope)
        if around.contains_interior(image):
            yield image
