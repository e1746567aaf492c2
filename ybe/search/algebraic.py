"""The linear and product steps: solve the simplest relation, and split where that needs cases."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ybe.search import exponentials
from ybe.search.differential import integrate_short
from ybe.search.groebner import row_reduced
from ybe.search.moves import Case, Move, either, listed, shown, vanishing
from ybe.search.ring import KINDS, Factor, position
from ybe.search.system import Equation, System

# Ranks of choices, best first. Those up to PLAIN_PRODUCT are taken without a row reduction.
PLAIN_LINEAR, PLAIN_PRODUCT, OTHER, ON_TANGENT = range(4)
_SHORT = 8


@dataclass(frozen=True, order=True)
class Choice:
    """An equation to solve for `unknown`, or to split into its factors if there is none."""

    rank: int
    cost: tuple[int, ...]
    equation: Equation
    unknown: str = ""
    doubts: Equation = field(default=(), compare=False)


def solve(system: System, tangent: bool = True) -> Move | None:
    """The best linear or product step, if there is one.

    Without `tangent`, no case is made on a relation that holds a component of H.
    """
    choice = _choose(system, tangent)
    if choice is None:
        return None
    size = max(factor.size for factor in choice.equation)
    if choice.rank > PLAIN_PRODUCT and (move := integrate_short(system, min(size, _SHORT))):
        return move
    _check_length(system, choice)
    if not choice.unknown:
        product = "".join(f"({shown(factor.poly)})" for factor in choice.equation)
        reason = rf"One factor of \({product} = 0\) vanishes."
        return Move("product", reason, vanishing(system, choice.equation))
    system.equations.add(choice.equation)
    if choice.doubts:
        relation = shown(choice.equation[0].poly)
        reason = rf"The coefficient of \({choice.unknown}\) in \({relation} = 0\) may vanish."
        return either(system, choice.doubts, reason)
    solved = [_eliminate(system, choice)]
    while choice := _next_plain(system):
        system.ring.budget.tick()
        _check_length(system, choice)
        solved.append(_eliminate(system, choice))
    reason = "Each relation was solved for an unknown whose coefficient cannot vanish."
    solved.sort(key=lambda formula: formula[0] == "h")
    return Move("linear", reason, [Case(system, listed(solved))])


def _check_length(system: System, choice: Choice) -> None:
    size = max(factor.size for factor in choice.equation)
    system.ring.budget.allow("n_term", size, "The simplest relation to solve has {} terms")


def _eliminate(system: System, choice: Choice) -> str:
    ring, (factor,) = system.ring, choice.equation
    rest, coefficient = ring.coefficients(factor.poly, choice.unknown)
    value = ring.ratio(-rest, coefficient)
    if not factor.is_constant:
        system.impose(*system.origin(factor))
    system.equations.discard(choice.equation)
    system.assume(coefficient)
    system.substitute(choice.unknown, value)
    if factor.is_constant:
        exponentials.rebase(system)
    return f"{choice.unknown} = {shown(value)}"


def _next_plain(system: System) -> Choice | None:
    if choice := _first_plain(system):
        return choice
    system.settle()
    return _first_plain(system)


def _first_plain(system: System) -> Choice | None:
    for factor in system.singles:
        if factor.is_constant or _degree(factor) == 1:
            plain = [c for c in _pivots(system, factor) if c.rank == PLAIN_LINEAR]
            if plain:
                return min(plain)
    return None


def _choose(system: System, tangent: bool) -> Choice | None:
    if choice := _first_plain(system):
        return choice
    products = (_product(e) for e in system.equations if len(e) > 1)
    if choice := min((c for c in products if c.rank == PLAIN_PRODUCT), default=None):
        return choice
    equations = system.equations | row_reduced(system)
    choices = (c for c in _choices(system, equations) if tangent or c.rank != ON_TANGENT)
    return min(choices, default=None)


def _choices(system: System, equations: Iterable[Equation]) -> Iterator[Choice]:
    singles = set(system.singles)
    for equation in equations:
        if len(equation) == 1:
            yield from _pivots(system, equation[0])
        elif singles.isdisjoint(equation):
            yield _product(equation)


def _product(equation: Equation) -> Choice:
    size = sum(factor.size for factor in equation)
    cost = (max(factor.size for factor in equation) + len(equation) - 2, size)
    if any("h" in factor.kinds for factor in equation):
        return Choice(ON_TANGENT, (all(f.is_constant for f in equation), *cost), equation)
    plain = all(factor.is_constant or _degree(factor) == 1 for factor in equation)
    return Choice(PLAIN_PRODUCT if plain else OTHER, (0, *cost), equation)


def _pivots(system: System, factor: Factor) -> Iterator[Choice]:
    """A relation between functions is solved for a function, never for a constant."""
    if "d" in factor.kinds or not (factor.is_constant or "x" in factor.kinds):
        return
    for name, degree in factor.variables.items():
        if degree != 1 or not (factor.is_constant or name[0] == "x"):
            continue
        coefficient = factor.poly.derivative(name)
        parts = system.ring.factors(coefficient)
        doubts = system.doubts(coefficient)
        known_zero = any((doubt,) in system.equations for doubt in doubts)
        if doubts and (known_zero or not system.reduce(coefficient)):
            continue
        varying = [part for part in parts if not part.kinds.isdisjoint("xt")]
        order = (KINDS.index(name[0]), len(coefficient), len(parts), -position(name)[2])
        if not doubts and not varying and (factor.is_constant or _degree(factor) == 1):
            yield Choice(PLAIN_LINEAR, (0, factor.size, *order), (factor,), name)
            continue
        singular = any(not system.is_unit(part) for part in varying)
        curved = any(name in f.variables and _is_curved(f) for f in system.singles)
        weight = factor.size * (1 + bool(varying) + singular + len(doubts) + 2 * curved)
        rank = ON_TANGENT if "h" in factor.kinds and (doubts or varying) else OTHER
        cost = (rank == ON_TANGENT and factor.is_constant, weight, *order)
        yield Choice(rank, cost, (factor,), name, doubts)


def _is_curved(factor: Factor) -> bool:
    """Whether it ties functions and is linear in none: substituting would raise its degree."""
    degrees = [degree for name, degree in factor.variables.items() if name[0] in "dx"]
    return bool(degrees) and min(degrees) > 1


def _degree(factor: Factor) -> int:
    """The degree in the unknown functions, or 2 if it is more."""
    names = [name for name in factor.variables if name[0] in "dx"]
    if any(factor.variables[name] > 1 for name in names):
        return 2
    slopes = (factor.poly.derivative(name) for name in names[:-1])
    mixed = any(name[0] in "dx" for slope in slopes for name in factor.ring.variables(slope))
    return 2 if mixed else min(len(names), 1)
