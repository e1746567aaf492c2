"""Whether a matrix lies in a family."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

import sympy

from ybe.algebra import Budget, DivisionByZero, TooLarge, exact
from ybe.equivalence.invariants import obstructions, profile, sample
from ybe.equivalence.matching import Matching
from ybe.equivalence.model import CACHED, generic, model
from ybe.equivalence.polynomials import Poly
from ybe.equivalence.recovery import Recovery
from ybe.equivalence.tensors import ALL_MAPS, Maps
from ybe.equivalence.witness import Witness
from ybe.matrix import RMatrix

_WORK = 30_000_000
_CHECK = 1_000_000
_POINTS = 12


def lies_in(a: RMatrix, family: RMatrix) -> Witness | None:
    """A checked witness that the generic member of `a` is equivalent to a member of `family`.

    None means that none was found. The family's `constraints` bound its members, and its
    `nonzero` do not: a formula solves the equation wherever it gives a matrix.
    """
    if a.size != family.size:
        return None
    return _lies_in(prepared(a), prepared(family))


@lru_cache(maxsize=CACHED)
def prepared(matrix: RMatrix) -> RMatrix:
    """With exact entries; one object for equal matrices, which makes later look-ups cheap."""
    return exact(matrix)


@lru_cache(maxsize=8 * CACHED)
def _lies_in(a: RMatrix, family: RMatrix) -> Witness | None:
    if a.entries == family.entries and set(family.constraints) <= set(a.constraints):
        return Witness(sympy.ImmutableMatrix.eye(a.dimension))
    if len(a.spectral) > 1 or len(family.spectral) > 1:
        return None
    try:
        if not sample(a).rank or not any(model(family).entries):
            return None
        return next(_witnesses(a, family), None)
    except (TooLarge, DivisionByZero):
        return None


def images(a: RMatrix) -> tuple[Maps, ...]:
    return tuple(maps for maps in ALL_MAPS if sample(a).is_invertible or not maps.inverse)


def _witnesses(a: RMatrix, family: RMatrix) -> Iterator[Witness]:
    tried: list[list[Poly]] = []
    budget = Budget(_WORK)
    for maps in images(a):
        if next(obstructions(sample(a), maps, profile(family)), None):
            continue
        numbers = model(family).numbers
        source = model(generic(a), numbers) if numbers else model(generic(a))
        entries = source.inverse if maps.inverse else source.entries
        if entries is None or (entries := maps.rearrange(entries)) in tried:
            continue
        # Reversing the entries reverses the basis, which is a K.
        twins = [symmetry.rearrange(entries) for symmetry in model(family).symmetries]
        tried += [*twins, *(twin[::-1] for twin in twins)]
        matching = Matching(source, model(family), budget)
        moved = [matching.from_a(source.reduce(entry)) for entry in entries]
        for k, point in islice(matching.solutions(moved), _POINTS):
            for candidate in Recovery(matching, point).witnesses(k, maps):
                budget.spend(_CHECK)
                if witness := candidate.rescaled(a, family):
                    yield witness
