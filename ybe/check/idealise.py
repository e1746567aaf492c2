"""An exact family of solutions that floats may have been rounded from."""

from dataclasses import replace
from itertools import count

import sympy

from ybe.algebra import Point
from ybe.algebra.balls import decimal
from ybe.algebra.floats import Rounding
from ybe.check.conditions import conditions
from ybe.check.equation import Equation, Triple
from ybe.matrix import RMatrix

_MOST = 10  # distinct floats; a dense matrix has too many for elimination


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
    taken = {symbol.name for symbol in matrix.entries.free_symbols}
    fresh = (sympy.Symbol(f"c{k}") for k in count(1) if f"c{k}" not in taken)
    symbols: dict[sympy.Rational, sympy.Symbol] = {}
    images: dict[sympy.Expr, sympy.Expr] = {}
    values: dict[sympy.Expr, sympy.Expr] = {}
    for number in sorted(matrix.entries.atoms(sympy.Float)):
        size = abs(decimal(number))
        if size <= rounding.noise or not rounding.radius(number):
            images[number] = decimal(number) if size > rounding.noise else sympy.S.Zero
            continue
        if size not in symbols:
            symbols[size] = next(fresh)
            values[symbols[size]] = abs(number)
        images[number] = sympy.sign(decimal(number)) * symbols[size]
    if len(symbols) > _MOST:
        return None
    family = RMatrix(matrix.entries.xreplace(images), matrix.spectral, matrix.constraints)
    triple = Triple(family, "additive" if matrix.spectral else "constant")
    point = Point(values=dict(values), radius=rounding.radius)
    for alternative in conditions(Equation(triple, "standard")).alternatives:
        with point.precision():
            balls = [point.ball(expr) for expr in alternative]
        if all(ball.is_finite() and ball.contains(0) for ball in balls):
            return replace(family, constraints=(*family.constraints, *alternative))
    return None
