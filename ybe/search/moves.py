"""What a step makes of a branch: cases that together hold all of its solutions."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ybe.search.ring import Factor, Poly, Ratio
from ybe.search.system import System

_LONGEST = 160


@dataclass
class Case:
    """`phase` is where the search goes on, if that changes."""

    system: System
    label: str
    phase: str = ""


@dataclass
class Move:
    """Labels and reasons hold polynomials as they print, between \\( and \\)."""

    method: str
    reason: str
    cases: list[Case] = field(default_factory=list)


def shown(value: Poly | Ratio) -> str:
    if isinstance(value, Ratio):
        top = shown(value.top)
        return top if value.bottom.is_one() else rf"\frac{{{top}}}{{{shown(value.bottom)}}}"
    text = str(value)
    return text if len(text) <= _LONGEST else rf"(\text{{{len(value)} terms}})"


def listed(formulas: Iterable[str], most: int = 6) -> str:
    parts = [rf"\({formula}\)" for formula in formulas]
    return ", ".join(parts[:most]) + (f" and {len(parts) - most} more" if len(parts) > most else "")


def vanishing(system: System, factors: Iterable[Factor]) -> list[Case]:
    """Disjoint cases for a product that vanishes: in each, one factor is the first to do so."""
    cases: list[Case] = []
    earlier: list[Factor] = []
    for factor in factors:
        case = system.copy()
        case.nonzero.update(earlier)
        case.equations.add((factor,))
        cases.append(Case(case, listed([f"{shown(factor.poly)} = 0", *_unequal(earlier)])))
        earlier.append(factor)
    return cases


def generic(system: System, factors: Iterable[Factor]) -> Case:
    """The case that `vanishing` leaves out."""
    factors = list(factors)
    case = system.copy()
    case.nonzero.update(factors)
    return Case(case, listed(_unequal(factors)))


def either(system: System, factors: Iterable[Factor], reason: str) -> Move:
    factors = list(factors)
    return Move("case split", reason, [generic(system, factors), *vanishing(system, factors)])


def _unequal(factors: list[Factor]) -> list[str]:
    return [rf"{shown(factor.poly)} \ne 0" for factor in factors]
