"""An exact family of solutions that floats may have been rounded from."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

import sympy

from ybe.algebra import Point
from ybe.algebra.balls import decimal
from ybe.algebra.floats import Rounding
from ybe.check.conditions import conditions
from ybe.check.equation import Equation, Triple
from ybe.matrix import RMatrix

_MOST = 10  # distinct floats
_DENSITY = 5 / 8  # of a triangular 4×4 matrix; elimination does not finish in a dense basis
_WORK = 3_000_000


def idealised(matrix: RMatrix) -> RMatrix | None:
    """For floats in standard form: a symbol for each, under conditions that make a solution.

    The family is proved to solve the equation. That the floats belong to it is only numeric:
    each condition holds somewhere within their rounding.
    """
    rounding = Rounding.of(matrix)
    if (
        not rounding
        or len(matrix.spectral) > 1
        or any(c.has(sympy.Float) for c in matrix.constraints)
    ):
        return None
    entries, values = _with_symbols(matrix.entries, rounding)
    if len(values) > _MOST or len(entries.values()) > _DENSITY * matrix.size**2:
        return None
    family = RMatrix(entries, matrix.spectral, matrix.constraints)
    triple = Triple(family, "additive" if matrix.spectral else "constant")
    point = Point(values=dict(values), radius=rounding.radius)
    for alternative in conditions(Equation(triple, "standard"), _WORK).alternatives:
        with point.precision():
            balls = [point.ball(expr) for expr in alternative]
        if all(ball.is_finite() and ball.contains(0) for ball in balls):
            return replace(family, constraints=(*family.constraints, *alternative))
    return None


def _with_symbols(
    entries: sympy.ImmutableMatrix, rounding: Rounding
) -> tuple[sympy.ImmutableMatrix, dict[sympy.Expr, sympy.Expr]]:
    """One symbol for each rounded number, real or complex, up to its sign; and their values."""
    floats = entries.atoms(sympy.Float)
    known = {x: decimal(x) for x in floats if not rounding.radius(x)}
    known |= {x: sympy.S.Zero for x in floats if abs(decimal(x)) <= rounding.noise}
    entries = entries.xreplace(known)
    taken = {symbol.name for symbol in entries.free_symbols}
    fresh = (sympy.Symbol(f"c{k}") for k in count(1) if f"c{k}" not in taken)
    images: dict[sympy.Expr, sympy.Expr] = {}
    values: dict[sympy.Expr, sympy.Expr] = {}
    for number in (number for entry in entries.values() for number in _numbers(entry)):
        if number not in images:
            symbol = next(fresh)
            images |= {number: symbol, -number: -symbol}
            values[symbol] = number
    return entries.xreplace(images), values


def _numbers(expr: sympy.Expr) -> Iterator[sympy.Expr]:
    """The largest parts that are numbers and hold a float."""
    if not expr.is_number:
        yield from (number for part in expr.args for number in _numbers(part))
    elif expr.has(sympy.Float):
        yield expr
