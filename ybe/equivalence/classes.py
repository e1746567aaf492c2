"""A matrix among many families, and the maximal ones of a list."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sympy

from ybe.equivalence.membership import lies_in
from ybe.equivalence.witness import Witness
from ybe.matrix import RMatrix


@dataclass(frozen=True)
class Match:
    """`witness` puts the matrix in the class; if `equal`, the class also lies in the matrix."""

    label: str
    equal: bool
    witness: Witness

    def to_json(self) -> dict[str, Any]:
        return {"label": self.label, "equal": self.equal, "transformation": self.witness.to_json()}


def identify(a: RMatrix, candidates: Mapping[str, RMatrix]) -> list[Match]:
    """The candidates that hold `a`: equal ones first, then in the order given."""
    matches = [
        Match(label, lies_in(family, a) is not None, witness)
        for label, family in candidates.items()
        if (witness := lies_in(a, family))
    ]
    return sorted(matches, key=lambda match: not match.equal)


Home = tuple[int, Witness | None]


def maximal(families: Sequence[RMatrix]) -> list[Home]:
    """For each family, a kept one that holds it, with a witness; (itself, None) if it is kept.

    Equal families can differ in their special members, so every witness is direct, and a family
    that lies in another stays if it alone holds a third. Of equal families, one that also holds
    another kept family is preferred; then one with more arbitrary functions, fewer constraints,
    shorter entries, an earlier place.
    """
    order = sorted(range(len(families)), key=lambda i: _merit(families[i]))
    homes: dict[int, Home] = {}

    def holds(holder: int, i: int) -> bool:
        return lies_in(families[i], families[holder]) is not None

    def kept() -> list[int]:
        return [i for i, (holder, _) in homes.items() if holder == i]

    def home(i: int, among: Sequence[int]) -> Home | None:
        found = ((j, lies_in(families[i], families[j])) for j in among)
        return (i, None) if i in among else next((pair for pair in found if pair[1]), None)

    def keep_only(among: Sequence[int]) -> None:
        """Move everything into these families, if that can be done."""
        moves = {}
        for i in (i for i, (holder, _) in homes.items() if holder not in among):
            if not (move := home(i, among)):
                return
            moves[i] = move
        homes.update(moves)

    for i in order:
        homes[i] = home(i, kept()) or (i, None)
    for i in reversed(kept()):
        keep_only([j for j in kept() if j != i])
    for i in order:
        holder, holders = homes[i][0], kept()
        if holder != i and len(holders) > 1 and holds(i, holder):
            rest = [j for j in holders if not holds(i, j)]
            if len(rest) < len(holders) - 1:
                keep_only([i, *rest])
    return [homes[i] for i in range(len(families))]


def _merit(family: RMatrix) -> tuple[int, ...]:
    """Likely holders come first, so that most families are placed by the first test."""
    terms = sum(1 for entry in family.entries.flat() for _ in sympy.preorder_traversal(entry))
    return -len(family.functions), not family.spectral, len(family.constraints), terms
