"""The classical limit R ∝ 1 + ħ r + O(ħ²).

At order ħ² the Yang-Baxter equation for R is the classical one for r.
"""

from collections.abc import Iterator
from itertools import combinations, product
from typing import NamedTuple

import sympy

from ybe.matrix import RMatrix
from ybe.properties.decide import Judge
from ybe.properties.series import expand

HBAR = sympy.Dummy("hbar")
_MOVED = 3  # constants that may go to 0 or 1 together
_PATHS = 600
_SMALL = sympy.Rational(1, 10**12)

Path = dict[sympy.Symbol, sympy.Expr]


class ClassicalLimit(NamedTuple):
    path: Path  # what replaces each symbol, in terms of HBAR
    r: sympy.ImmutableMatrix


def classical_limit(judge: Judge) -> ClassicalLimit | None:
    """The first path along which r is not a scalar. None is no proof that there is none."""
    entries = judge.matrix.entries
    identity = sympy.eye(entries.rows)
    for _, path in zip(range(_PATHS), _paths(judge.matrix), strict=False):
        if not _nears_identity(judge, path):
            continue
        series = expand(entries.xreplace(path), HBAR, judge)
        if not series or (scale := judge.multiple(series.first, identity)) is None:
            continue
        if not judge.vanish(series.second - series.second[0] * identity):
            return ClassicalLimit(path, series.second / scale)
    return None


def _paths(matrix: RMatrix) -> Iterator[Path]:
    """One constant to 0 or 1; the spectral parameter to infinity; several constants at once."""
    bound = sympy.Tuple(*matrix.constraints).free_symbols
    free = [symbol for symbol in matrix.parameters if symbol not in bound]
    for symbol, value in product(free, (0, 1)):
        yield {symbol: value + HBAR}
    if matrix.spectral:
        yield {symbol: symbol / HBAR for symbol in matrix.spectral}
    for count in range(2, _MOVED + 1):
        for symbols, values in product(combinations(free, count), product((0, 1), repeat=count)):
            yield {s: value + HBAR * s for s, value in zip(symbols, values, strict=True)}


def _nears_identity(judge: Judge, path: Path) -> bool:
    """A quick numerical sieve, which spares most paths the expansion."""
    entries, start = judge.matrix.entries, judge.points[0]
    with start.precision():
        point = start.moved({s: start.ball(e.xreplace({HBAR: _SMALL})) for s, e in path.items()})
        scale = point.ball(entries[0])
        expected = dict.fromkeys(((i, i) for i in range(entries.rows)), sympy.S.Zero)
        return all(
            abs(point.ball(entry) / scale - int(i == j)) < 1e-6
            for (i, j), entry in (expected | entries.todok()).items()
        )
