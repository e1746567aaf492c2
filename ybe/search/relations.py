"""The relations that follow from F(A, B, C) = A₁₂B₁₃C₂₃ − C₂₃B₁₃A₁₂.

A matrix is the list of its entries, row after row.
"""

from collections.abc import Sequence
from itertools import product
from math import isqrt

from ybe.search.ring import Poly

Matrix = list[Poly]
Sparse = dict[int, dict[int, Poly]]
Entries = dict[tuple[int, int], Poly]


def yang_baxter(*triples: tuple[Matrix, Matrix, Matrix]) -> Entries:
    """The non-zero entries of the sum of F(A, B, C) over the triples."""
    total: Entries = {}
    for first, second, third in triples:
        a, b, c = _embed(first, 0, 1), _embed(second, 0, 2), _embed(third, 1, 2)
        for sign, side in ((1, _times(_times(a, b), c)), (-1, _times(_times(c, b), a))):
            for i, row in side.items():
                for j, entry in row.items():
                    total[i, j] = total.get((i, j), 0) + (entry if sign > 0 else -entry)
    return {place: total[place] for place in sorted(total) if total[place]}


def algebraic(matrix: Matrix, seed: Matrix) -> list[Poly]:
    """The equation at v = 0 and at u = 0."""
    return [
        *yang_baxter((matrix, matrix, seed)).values(),
        *yang_baxter((seed, matrix, matrix)).values(),
    ]


def differential(matrix: Matrix, derivative: Matrix, seed: Matrix, tangent: Matrix) -> list[Poly]:
    """Its derivative by v at v = 0, and by u at u = 0."""
    return [
        *yang_baxter((matrix, derivative, seed), (matrix, matrix, tangent)).values(),
        *yang_baxter((seed, derivative, matrix), (tangent, matrix, matrix)).values(),
    ]


def side(matrix: Sequence[Poly]) -> int:
    return isqrt(len(matrix))


def multiply(a: Matrix, b: Matrix) -> Matrix:
    n = side(a)
    result = [a[0] * 0] * len(a)
    for i, row in _times(_sparse(a), _sparse(b)).items():
        for j, entry in row.items():
            result[i * n + j] = entry
    return result


def kronecker(a: Matrix, b: Matrix) -> Matrix:
    n = side(a)
    return [a[i * n + k] * b[j * n + m] for i, j, k, m in product(range(n), repeat=4)]


def _sparse(matrix: Matrix) -> Sparse:
    rows: Sparse = {}
    for index, entry in enumerate(matrix):
        if entry:
            i, j = divmod(index, side(matrix))
            rows.setdefault(i, {})[j] = entry
    return rows


def _embed(matrix: Matrix, first: int, second: int) -> Sparse:
    n = isqrt(side(matrix))
    weights = (n * n, n, 1)
    place = [i * weights[first] + j * weights[second] for i, j in product(range(n), repeat=2)]
    return {
        place[i] + offset: {place[j] + offset: entry for j, entry in row.items()}
        for offset in (k * weights[3 - first - second] for k in range(n))
        for i, row in _sparse(matrix).items()
    }


def _times(a: Sparse, b: Sparse) -> Sparse:
    result: Sparse = {}
    for i, row in a.items():
        target = result[i] = {}
        for k, left in row.items():
            for j, right in b.get(k, {}).items():
                target[j] = target[j] + left * right if j in target else left * right
    return result
