"""A rational basis of V in which a 4×4 matrix is sparse, and so its equations are short."""

from collections.abc import Sequence
from itertools import combinations
from random import Random

from flint import fmpq_poly

from ybe.equivalence.forms import Form, conjugated, forms, special_directions
from ybe.equivalence.polynomials import Poly
from ybe.equivalence.tensors import multiply, squared

Vector = tuple[int, int]
_AXES = [(1, 0), (0, 1)]


def sparse_basis(entries: Sequence[Poly]) -> tuple[int, ...]:
    """The integer K for which (K ⊗ K)⁻¹ R (K ⊗ K) has the fewest non-zero forms' coefficients.

    Only speed depends on it, so the generators take random values, whatever their relations.
    """
    random = Random(0)
    size = entries[0].context().nvars()
    points = [[random.randrange(100, 10_000) for _ in range(size)] for _ in range(2)]
    first, second = (forms([entry(*point) for entry in entries]) for point in points)
    vectors = sorted(_roots(first) & _roots(second) - set(_AXES))
    bases = [(x[0], y[0], x[1], y[1]) for x, y in combinations(_AXES + vectors, 2)]
    if len(bases) == 1:
        return bases[0]
    return min(bases, key=lambda k: sum(map(bool, conjugated(first, k))))


def _roots(parts: list[Form]) -> set[Vector]:
    polys = (fmpq_poly(form) for form in special_directions(parts))
    return {(int(x.q), int(x.p)) for poly in polys if poly for x, _ in poly.roots()}


def in_basis(entries: Sequence[Poly], k: Sequence[int]) -> list[Poly]:
    """A multiple of (K ⊗ K)⁻¹ R (K ⊗ K)."""
    return multiply(squared(adjugate(k)), multiply(entries, squared(k)))


def adjugate(k: Sequence[int]) -> tuple[int, ...]:
    return k[3], -k[1], -k[2], k[0]
