"""The values of a constant solution's parameters, sorted by the rank that it has there."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from ybe.errors import LimitError
from ybe.matrix import RMatrix
from ybe.search.family import Pairs, written
from ybe.search.limits import Budget, Limits, Unfinished
from ybe.search.relations import side
from ybe.search.seed import checked, first_system
from ybe.search.stages import solve
from ybe.search.symbols import Symbols, name_roots
from ybe.search.system import Contradiction, System
from ybe.search.tangent import Pivoting


@dataclass(frozen=True)
class Stratum:
    """Where the seed's parameters have these `values` and meet the conditions of `matrix`, it
    is proportional to that matrix and has exactly this rank.
    """

    matrix: RMatrix
    rank: int
    values: Pairs


def strata(seed: RMatrix) -> list[Stratum]:
    """Disjoint strata, highest rank first, that cover every value at which the seed is defined
    and not zero. Its `nonzero` conditions are set aside, so singular values are included.
    """
    system = first_system(checked(replace(seed, nonzero=())))
    try:
        found = list(_stratify(system, Budget(Limits())))
    except Unfinished as error:
        raise LimitError(f"The seed's strata could not be computed. {error}") from None
    return sorted(found, key=lambda stratum: -stratum.rank)


def _stratify(system: System, budget: Budget) -> Iterator[Stratum]:
    with suppress(Contradiction):
        system = System.load(system.dump())
        system.settle()
        if move := solve(system, budget) or name_roots(system):
            cases = move.cases
        else:
            pivoting, size = Pivoting(system, budget), side(system.matrix)
            rows = [system.matrix[i * size : (i + 1) * size] for i in range(size)]
            echelon = pivoting.echelon([{j: e for j, e in enumerate(row) if e} for row in rows])
            yield _stratum(pivoting.system, len(echelon.pivots))
            cases = pivoting.special_cases(system)
        for case in cases:
            yield from _stratify(case.system, budget)


def _stratum(system: System, rank: int) -> Stratum:
    symbols = Symbols(system)
    matrix = written(system, symbols)
    conditions = (symbols.expanded(factor.poly) for factor in sorted(system.nonzero))
    nonzero = tuple(c for c in conditions if c.free_symbols & matrix.entries.free_symbols)
    return Stratum(replace(matrix, nonzero=nonzero), rank, tuple(symbols.values()))
