"""Fraction-free elimination on sparse rows of polynomials."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Generic, TypeVar

from ybe.search.ring import Poly, Ring

Column = TypeVar("Column", bound=Hashable)


class Echelon(Generic[Column]):
    """Gauss-Jordan elimination, one pivot at a time.

    `divisor` gives the part of a polynomial that may be divided out. Every row is at all times
    a consequence of the rows given; they follow from the rows here wherever no pivot vanishes.
    """

    def __init__(
        self,
        ring: Ring,
        rows: Iterable[dict[Column, Poly]],
        divisor: Callable[[Poly], Poly] = lambda poly: poly,
    ) -> None:
        self.ring, self.divisor = ring, divisor
        self.pivots: dict[Column, dict[Column, Poly]] = {}
        self.rest = [self._primitive(row) for row in rows if row]

    def sweep(
        self, columns: Iterable[Column], usable: Callable[[Poly], bool] = bool, full: bool = True
    ) -> bool:
        """Pivot in each column that has a usable entry, and say whether any had.

        Unless `full`, the rows that already have a pivot are left as they are.
        """
        before = len(self.pivots)
        for column in columns:
            rows = [row for row in self.rest if column in row]
            rows.sort(key=lambda row: (len(row[column]), row[column].total_degree(), len(row)))
            pivot = next((row for row in rows if usable(row[column])), None)
            if pivot is None:
                continue
            self.ring.budget.tick()
            rest = (self._clear(row, pivot, column) for row in self.rest if row is not pivot)
            self.rest = [row for row in rest if row]
            if full:
                self.pivots = {c: self._clear(r, pivot, column) for c, r in self.pivots.items()}
            self.pivots[column] = pivot
        return len(self.pivots) > before

    def kernel(self, columns: Sequence[Column]) -> dict[Column, dict[Column, Poly]]:
        """For each free column, the solution in which the other free columns vanish."""
        basis = {}
        for free in columns:
            if free in self.pivots:
                continue
            rows = {c: row for c, row in self.pivots.items() if free in row}
            scale = self.ring.one
            for c, row in rows.items():
                scale *= row[c] / scale.gcd(row[c])
            vector = {c: self.ring.reduce(-row[free] * (scale / row[c])) for c, row in rows.items()}
            basis[free] = self._primitive({free: self.ring.reduce(scale), **vector})
        return basis

    def _clear(
        self, row: dict[Column, Poly], pivot: dict[Column, Poly], column: Column
    ) -> dict[Column, Poly]:
        if column not in row:
            return row
        a, b = pivot[column], row[column]
        if a.is_constant():
            b, result = b / a, dict(row)
        else:
            common = a.gcd(b)
            a, b = a / common, b / common
            result = {c: self.ring.reduce(a * entry) for c, entry in row.items()}
        for c, entry in pivot.items():
            if value := self.ring.reduce(result.get(c, self.ring.zero) - b * entry):
                result[c] = value
            else:
                result.pop(c, None)
        return self._primitive(result) if result else result

    def _primitive(self, row: dict[Column, Poly]) -> dict[Column, Poly]:
        if self.ring.modulus is not None:
            scale = self.ring.normaliser(min(row.values(), key=len))
            row = {c: self.ring.reduce(entry * scale) for c, entry in row.items()}
        if any(entry.is_constant() for entry in row.values()):
            return row
        common = self.divisor(self.ring.gcd(row.values()))
        return row if common.is_one() else {c: entry / common for c, entry in row.items()}


def dependencies(ring: Ring, vectors: Sequence[dict[Column, Poly]]) -> dict[int, dict[int, Poly]]:
    """For each vector that depends on those before it, coefficients that sum them to zero."""
    rows: dict[Column, dict[int, Poly]] = {}
    for index, vector in enumerate(vectors):
        for column, entry in vector.items():
            if entry:
                rows.setdefault(column, {})[index] = entry
    echelon = Echelon(ring, rows.values())
    echelon.sweep(range(len(vectors)))
    return echelon.kernel(range(len(vectors)))
