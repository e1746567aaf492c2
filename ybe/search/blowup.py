"""Divide out the common zero of functions that all vanish at u = 0."""

from itertools import count

from ybe.search.moves import Case, Move, listed
from ybe.search.system import System


def blow_up(system: System, names: list[str]) -> Move:
    """Unless they are all zero, one of them is the first to vanish to the lowest order.

    The others are that one times analytic functions, whose values at 0 give new relations.
    """
    unused = (k for k in count(1) if all(f"{kind}{k}" not in system.ring.gens for kind in "xhc"))
    indices = dict(zip(names, unused, strict=False))
    system = system.with_names(f"{kind}{k}" for kind in "dxhc" for k in indices.values())
    cases = [_chart(system.copy(), indices, lowest) for lowest in names]
    system.equations |= {system.ring.factors(system.ring.gens[name]) for name in names}
    cases.append(Case(system, listed(f"{name} = 0" for name in names)))
    return Move("blow-up", f"{listed(names)} all vanish at \\(u = 0\\).", cases)


def _chart(system: System, indices: dict[str, int], lowest: str) -> Case:
    """The quotients are tied by equations, which the next linear step solves."""
    ring, gens, earlier = system.ring, system.ring.gens, True
    system.assume(gens[lowest])
    formulas = []
    for name, k in indices.items():
        if name == lowest:
            earlier = False
            continue
        system.start[f"x{k}"] = ring.ratio(ring.zero if earlier else gens[f"c{k}"])
        system.start[f"d{k}"] = ring.ratio(gens[f"h{k}"])
        system.equations.add(ring.factors(gens[name] - gens[lowest] * gens[f"x{k}"]))
        formulas.append(f"{name} = {lowest} x{k}")
    return Case(system, listed(formulas))
