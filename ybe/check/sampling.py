"""Sampling at high precision, for an equation that has no proof."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from flint import arb

from ybe.algebra import Point, TooLarge, excludes_zero
from ybe.check.equation import Equation, Sample, Triple

_LEAST_BITS = 1024
_MOST_BITS = 1 << 16


class Agreement(NamedTuple):
    points: int
    digits: int


def sample_closely(equation: Equation, points: Sequence[Point]) -> Sample | Agreement:
    """A sample that disproves the equation, or else how well it holds. Raises TooLarge.

    A sample counts if its residual is zero to half the working precision.
    """
    agreeing, limit = [], "There is no proof, and sampling lost too much precision to tell."
    for point in points if equation.triple.unknowns else points[:1]:
        needed = _LEAST_BITS + 4 * _span(equation.triple, point)
        bits = int(needed) if needed <= _MOST_BITS else _LEAST_BITS
        for sample in equation.triple.samples(replace(point, bits=bits, calls=[], known={})):
            residual = equation.probe(sample)
            if any(map(excludes_zero, residual)):
                return sample
            tolerance = arb(2) ** (-bits // 2)
            for factor in sample.factors:
                tolerance *= max(ball.abs_lower() for ball in factor.values())
            if needed > _MOST_BITS:
                limit = f"Sampling is past the limit of {_MOST_BITS:,} bits of precision."
            elif all(entry.abs_upper() <= tolerance for entry in residual):
                agreeing.append(bits)
    if not agreeing:
        raise TooLarge(limit)
    return Agreement(len(agreeing), min(agreeing) * 3 // 20)


def _span(triple: Triple, start: Point) -> float:
    """How small a term the numbers in the matrix could make at a point, in bits."""
    point, span = next(triple.domain.points(start), start), 0.0
    with point.precision():
        for entry in (*triple.entries.values(), *triple.matrix.constraints):
            point.ball(entry)
        for expr, ball in point.known.items():
            if expr.is_Rational:
                span = max(span, expr.p.bit_length(), expr.q.bit_length())
            elif excludes_zero(ball):
                span = max(span, 1.5 * abs(float(abs(ball).mid().log())))
            if expr.is_Function and expr.args:  # tanh(x) differs from 1 by exp(-2x)
                span = max(span, 3 * float(abs(point.ball(expr.args[0])).mid()))
    return span
