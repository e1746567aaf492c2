"""A bound on polynomial work that counts terms, not seconds, so that results are reproducible."""

from math import prod

from flint import fmpq_mpoly, fmpz_mpoly

from ybe.errors import LimitError

WORK = 200_000_000
TERMS = 3_000_000
DEGREE = 20_000
_CALL = 50  # what one call from Python costs, in products of terms


class TooLarge(LimitError):
    """The exact calculation would outgrow its budget. This says nothing about its result."""


def weight(poly: fmpq_mpoly | fmpz_mpoly) -> int:
    """The cost of one term, which grows with the number of variables."""
    return 1 + poly.context().nvars() // 16


class Budget:
    def __init__(self, work: int = WORK) -> None:
        self.left = work

    def spend(self, work: int) -> None:
        self.left -= work + _CALL
        if self.left < 0:
            raise TooLarge("The exact expansion is past the limit on its work.")

    def times(self, a: fmpq_mpoly, b: fmpq_mpoly) -> fmpq_mpoly:
        work = len(a) * len(b)
        if work * weight(a) > TERMS:
            box = prod(int(i + j + 1) for i, j in zip(a.degrees(), b.degrees(), strict=True))
            if box * weight(a) > TERMS and min(len(a), len(b)) > 1:
                raise TooLarge(f"The exact expansion is past the limit of {TERMS:,} terms.")
        if work > 10_000:  # long coefficients cost more, and the middle one is typical
            work *= 1 + sum(p.coefficient(len(p) // 2).height_bits() for p in (a, b)) // 256
        self.spend(work * weight(a))
        return a * b

    def power(self, base: fmpq_mpoly, exponent: int) -> fmpq_mpoly:
        if exponent * max(base.total_degree(), 1) > DEGREE:
            raise TooLarge(f"The exact expansion is past the limit of degree {DEGREE:,}.")
        if len(base) <= 1 or exponent <= 1:
            return base**exponent
        half = self.power(base, exponent // 2)
        square = self.times(half, half)
        return self.times(square, base) if exponent % 2 else square

    def factors(self, poly: fmpq_mpoly) -> list[tuple[fmpq_mpoly, int]]:
        """The irreducible factors over the rationals, with their multiplicities."""
        self.spend(len(poly) * (200 + int(poly.total_degree()) ** 2) * weight(poly))
        return [(factor, int(power)) for factor, power in poly.factor()[1]]
