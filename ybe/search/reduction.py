"""Keep only the maximal families, without losing a special member of those that are dropped.

A witness that B lies in A is a formula in B's unknowns, and fails where it divides by zero.
The members of B there are placed in their turn, and kept if no family holds them.
"""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import sympy
from sympy.core.function import AppliedUndef

from ybe.algebra import is_zero, rank
from ybe.equivalence import Witness, lies_in, maximal
from ybe.matrix import RMatrix, u
from ybe.search.family import Family

_DEEPEST = 8


@dataclass(frozen=True)
class Kept:
    """`leaf` is the index of the family that it came from; `leaves` are all that it holds."""

    family: Family
    leaf: int
    leaves: tuple[int, ...]


def reduce_families(families: Sequence[Family]) -> list[Kept]:
    """The maximal inequivalent families, highest rank first, whatever the order of the leaves."""
    pool = sorted(((family, i) for i, family in enumerate(families)), key=lambda p: _order(p[0]))
    while True:
        matrices = list(dict.fromkeys(_bare(family.matrix) for family, _ in pool))
        places = dict(zip(matrices, maximal(matrices), strict=True))
        holders = [matrices[i] for i, witness in places.values() if witness is None]
        seen = {(family.matrix, family.assumed) for family, _ in pool}
        lost = [
            (member, leaf)
            for family, leaf in pool
            if (witness := places[_bare(family.matrix)][1])
            for member in _left_out(family, witness, holders)
            if (member.matrix, member.assumed) not in seen
        ]
        if not lost:
            break
        pool += lost
    kept = []
    for holder in holders:
        held = [(f, leaf) for f, leaf in pool if matrices[places[_bare(f.matrix)][0]] == holder]
        family, leaf = next((f, leaf) for f, leaf in held if _bare(f.matrix) == holder)
        witnesses = filter(None, (places[_bare(f.matrix)][1] for f, _ in held))
        broken = {c for witness in witnesses for c in witness.violates(family.matrix)}
        nonzero = tuple(c for c in family.matrix.nonzero if c not in broken)
        family = replace(family, matrix=replace(family.matrix, nonzero=nonzero))
        kept.append(Kept(family, leaf, tuple(sorted({leaf for _, leaf in held}))))
    return sorted(kept, key=lambda item: (-item.family.rank, _order(item.family)))


def _bare(matrix: RMatrix) -> RMatrix:
    return replace(matrix, nonzero=())


def _order(family: Family) -> tuple[bool, int, int, str]:
    """Of equal families, the one with the plainest relation to the seed comes first."""
    text = json.dumps(family.to_json())
    return family.as_limit, len(family.parameters), len(text), text


def _left_out(
    family: Family, witness: Witness, holders: list[RMatrix], depth: int = 0
) -> Iterator[Family]:
    """The special members that the witness misses and that are not shown to lie in a holder."""
    for factor in _singularities(family.matrix, witness):
        if any(is_zero([factor - c]) or is_zero([factor + c]) for c in family.assumed):
            continue
        for member in _members(family, factor):
            found = (lies_in(_bare(member.matrix), holder) for holder in holders)
            if depth < _DEEPEST and (other := next(filter(None, found), None)):
                yield from _left_out(member, other, holders, depth + 1)
            else:
                yield member
        # Those members are placed, so the next factors need not meet them again.
        family = replace(family, assumed=(*family.assumed, factor))


def _singularities(matrix: RMatrix, witness: Witness) -> list[sympy.Expr]:
    """The factors of what the witness needs to be non-zero."""
    values = [*witness.K, *(value for _, value in witness.substitution)]
    exprs = [sympy.denom(sympy.together(value)) for value in values if not value.is_Atom]
    exprs += [matrix.entries.det(method="berkowitz")] if witness.maps.inverse else []
    for value in (witness.K.det(method="berkowitz"), witness.scale):
        exprs += sympy.fraction(sympy.together(value))
    return sorted({factor for expr in exprs for factor in _factors(expr)}, key=str)


def _factors(expr: sympy.Expr) -> Iterator[sympy.Expr]:
    if not expr.free_symbols:
        return
    for power in sympy.Mul.make_args(sympy.factor(expr)):
        if isinstance(power, sympy.exp) or not (base := power.as_base_exp()[0]).free_symbols:
            continue
        if base.is_Mul:
            yield from _factors(base)
        elif base.has(u) and not base.atoms(AppliedUndef):
            # A known function vanishes only if its first Taylor coefficient does.
            slopes = (base.diff(u, k).subs(u, 0) for k in range(sympy.count_ops(base) + 2))
            yield from _factors(next((s for s in slopes if not is_zero([s])), sympy.S.One))
        else:
            yield base


def _members(family: Family, factor: sympy.Expr) -> Iterator[Family]:
    """Families that cover the members on which the factor vanishes."""
    matrix = family.matrix
    unknowns = [f for f in matrix.functions if factor.has(f)] or [
        p for p in matrix.parameters if factor.has(p)
    ]
    slopes = {x: slope for x in unknowns if not (slope := factor.diff(x)).has(x)}
    if not slopes:
        if unknowns and factor not in matrix.constraints:
            constrained = replace(matrix, constraints=(*matrix.constraints, factor))
            yield replace(family, matrix=constrained, rank=rank(constrained))
        return
    unknown = min(slopes, key=lambda x: sympy.count_ops(slopes[x]))
    rest = factor.xreplace({unknown: sympy.S.Zero})
    if member := _at(family, unknown, -rest / slopes[unknown]):
        yield replace(member, assumed=(*member.assumed, *_factors(slopes[unknown])))
    for doubt in _factors(slopes[unknown]):
        if doubt not in family.assumed:
            yield from _members(family, doubt)


def _at(family: Family, unknown: sympy.Expr, value: sympy.Expr) -> Family | None:
    """The members with this value; nothing if the branch had none."""

    def image(expr: sympy.Expr) -> sympy.Expr:
        return sympy.factor(expr.xreplace({unknown: value})) if expr.has(unknown) else expr

    entries = family.matrix.entries.applyfunc(image)
    assumed = list(map(image, family.assumed))
    constraints = tuple(c for c in map(image, family.matrix.constraints) if not is_zero([c]))
    starts = dict(family.initial)
    mismatch = (unknown - value).subs(u, 0).xreplace(starts) if unknown.has(u) else sympy.S.Zero
    mismatch = sympy.numer(sympy.factor(mismatch))
    conditions = [*map(image, family.conditions), mismatch]
    if (
        entries.has(sympy.zoo, sympy.nan)
        or is_zero(entries)
        or any(is_zero([expr]) for expr in assumed)
        or any(not constraint.free_symbols for constraint in constraints)
        or (mismatch.is_number and mismatch.is_finite and not is_zero([mismatch]))
    ):
        return None
    denominators = {f for entry in entries for f in _factors(sympy.denom(entry))}
    required = {f for expr in family.matrix.nonzero for f in _factors(image(expr))}
    nonzero = tuple(sorted(denominators | required, key=str))
    matrix = RMatrix(entries, (u,) if entries.has(u) else (), constraints, nonzero)
    parameters = [(key, image(old)) for key, old in family.parameters]
    return replace(
        family,
        matrix=matrix,
        rank=rank(matrix),
        basis=family.basis.applyfunc(image),
        parameters=(*parameters, *([(unknown, value)] if unknown.is_Symbol else [])),
        initial=tuple((f, image(old)) for f, old in family.initial if f.func != unknown.func),
        conditions=tuple(c for c in conditions if c.free_symbols),
        assumed=tuple(factor for expr in assumed for factor in _factors(expr)),
    )
