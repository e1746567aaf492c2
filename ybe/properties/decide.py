"""Whether expressions vanish on a family: yes by a proof, no by a point, and else undecided."""

from collections.abc import Iterable

import sympy
from flint import arb

from ybe.algebra import Domain, Point, TooLarge, exact, excludes_zero, is_zero
from ybe.algebra.floats import Rounding
from ybe.matrix import RMatrix

_GUARD_DIGITS = 1.5  # what a few sums and products of rounded numbers lose
_DOUBLE_DIGITS = 13


class Judge:
    """Decides identities among the parameters of a matrix; with floats, at their precision."""

    def __init__(self, matrix: RMatrix) -> None:
        rounding = Rounding.of(matrix)
        self.matrix = matrix = matrix if rounding else exact(matrix)
        self.digits = min(rounding.precision.digits, _DOUBLE_DIGITS) if rounding else None
        domain = Domain(matrix.constraints, matrix.nonzero, matrix.spectral)
        self.points = list(domain.points(Point()))
        if not self.points:
            raise TooLarge("No point was found that meets the constraints.")

    def vanish(self, exprs: Iterable[sympy.Expr], degree: int = 1) -> bool:
        """Whether all vanish identically. `degree` in the entries scales the tolerance of floats.

        Raises `TooLarge` when there is neither a proof nor a counterexample.
        """
        exprs = [expr for expr in dict.fromkeys(exprs) if expr != 0]
        for point in self.points:
            with point.precision():
                tolerance = self._tolerance(point, degree)
                balls = map(point.ball, exprs)
                if any(excludes_zero(ball) and ball.abs_lower() > tolerance for ball in balls):
                    return False
        if self.digits or is_zero(exprs, self.matrix.constraints, self.matrix.nonzero):
            return True
        raise TooLarge("An identity could be neither proved nor disproved.")

    def multiple(
        self, entries: sympy.Matrix, of: sympy.Matrix, degree: int = 1
    ) -> sympy.Expr | None:
        """The c ≠ 0 with `entries` = c·`of`, where `of` has a 1 in its first place."""
        if self.vanish(entries - entries[0] * of, degree) and not self.vanish([entries[0]], degree):
            return entries[0]
        return None

    def _tolerance(self, point: Point, degree: int) -> arb:
        if not self.digits:
            return arb(0)
        largest = max(abs(point.ball(entry)).mid() for entry in set(self.matrix.entries))
        return largest**degree * 10 ** (_GUARD_DIGITS - self.digits)
