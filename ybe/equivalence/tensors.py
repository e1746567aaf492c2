"""Operators on V ⊗ V as flat lists of entries, row by row, over any commutative ring."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product
from math import isqrt
from operator import mul
from typing import Any

from ybe.algebra import Budget
from ybe.equivalence.polynomials import Poly, common_factor, primitive

Flat = Sequence[Any]


@dataclass(frozen=True)
class Maps:
    """Which of the three discrete symmetries are applied. They commute."""

    inverse: bool = False
    transpose: bool = False
    exchange: bool = False

    def rearrange(self, entries: Flat) -> list[Any]:
        """Apply the two that only move entries."""
        size = isqrt(len(entries))
        order = swapped(size) if self.exchange else range(size)
        if self.transpose:
            return [entries[j * size + i] for i in order for j in order]
        return [entries[i * size + j] for i in order for j in order]


ALL_MAPS = tuple(Maps(*flags) for flags in product((False, True), repeat=3))


def swapped(size: int) -> list[int]:
    """Where P sends each basis vector."""
    n = isqrt(size)
    return [i % n * n + i // n for i in range(size)]


def rows(entries: Flat) -> list[list[Any]]:
    size = isqrt(len(entries))
    return [list(entries[start : start + size]) for start in range(0, len(entries), size)]


def braided(entries: Flat) -> list[Any]:
    """PR."""
    table = rows(entries)
    return [entry for i in swapped(len(table)) for entry in table[i]]


def trace(entries: Flat) -> Any:
    return total(entries[:: isqrt(len(entries)) + 1])


def trace_of_product(left: Flat, right: Flat) -> Any:
    return total(list(map(mul, left, Maps(transpose=True).rearrange(right))))


def partial_trace(entries: Flat, space: int) -> list[Any]:
    """The trace over the first or the second space, an operator on the other."""
    size = isqrt(len(entries))
    n = isqrt(size)
    summed, kept = (n, 1) if space == 1 else (1, n)
    return [
        total([entries[(k * summed + i * kept) * size + k * summed + j * kept] for k in range(n)])
        for i in range(n)
        for j in range(n)
    ]


def total(terms: Flat) -> Any:
    return sum(terms[1:], terms[0])


def squared(k: Flat) -> list[Any]:
    """K ⊗ K."""
    table = rows(k)
    return [a * b for upper in table for lower in table for a in upper for b in lower]


def multiply(left: Flat, right: Flat, times: Callable[[Any, Any], Any] = mul) -> list[Any]:
    """The product of two matrices of exact entries."""
    size, zero = isqrt(len(left)), 0 * left[0] * right[0]
    filled = [[(j, b) for j, b in enumerate(row) if b] for row in rows(right)]
    result = [zero] * len(left)
    for place, a in enumerate(left):
        if a:
            i, k = divmod(place, size)
            for j, b in filled[k]:
                result[i * size + j] = result[i * size + j] + times(a, b)
    return result


def determinant(table: Sequence[Flat]) -> Any:
    """By expansion along the first row, for a matrix as small as K."""
    if len(table) == 1:
        return table[0][0]
    terms = (
        (-1) ** j * entry * determinant([[*row[:j], *row[j + 1 :]] for row in table[1:]])
        for j, entry in enumerate(table[0])
        if entry
    )
    return sum(terms, 0 * table[0][0])


def echelon(
    table: Sequence[Flat], width: int, reduce: Callable[[Poly], Poly], budget: Budget
) -> dict[int, list[Poly]]:
    """Gauss-Jordan elimination on the first columns: the row that holds each pivot.

    Rows are left unreduced by the relations among generators, which would hide common factors.
    """
    waiting = [list(row) for row in table]
    done: dict[int, list[Poly]] = {}
    for column in range(width):
        usable = [row for row in waiting if reduce(row[column])]
        if not usable:
            continue
        top = min(usable, key=lambda row: len(row[column]))
        waiting.remove(top)
        for row in (*waiting, *done.values()):
            if row[column]:
                a, b = primitive([top[column], row[column]])
                pairs = zip(row, top, strict=True)
                row[:] = [
                    budget.times(a, x) - budget.times(b, y) if x or y else x for x, y in pairs
                ]
                if any(row) and reduce(common := common_factor(row)):
                    row[:] = [entry / common for entry in row]
        done[column] = top
    return done


def inverse(entries: Flat, reduce: Callable[[Poly], Poly], budget: Budget) -> list[Poly] | None:
    """A polynomial multiple of the inverse, if there is one."""
    table = rows(entries)
    size, one = len(table), entries[0] ** 0
    wide = [[*row, *(one * (i == j) for j in range(size))] for i, row in enumerate(table)]
    pivots = echelon(wide, size, reduce, budget)
    if len(pivots) < size:
        return None
    common = one
    for i, row in pivots.items():
        common = budget.times(common, row[i] / row[i].gcd(common))
    scaled = [budget.times(x, common / row[i]) for i, row in pivots.items() for x in row[size:]]
    return primitive([reduce(entry) for entry in primitive(scaled)])
