"""Which searches the release bundles."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import sympy

from catalog import seeds
from ybe.expressions import dumps, loads
from ybe.matrix import RMatrix
from ybe.search import Result, ansatz, fix_parameters, run

# Every other seed is searched with no ansatz.
ANSATZES = {"P": ("six-vertex", "eight-vertex"), "Uq-sl3": ("charge-conserving",)}

Values = dict[sympy.Symbol, sympy.Expr]


@dataclass(frozen=True)
class Job:
    seed: str
    fixed: dict[str, str] = field(default_factory=dict)
    ansatz: str | None = None

    def __str__(self) -> str:
        """As arguments of `manage.py search`."""
        fixed = [f"--fix {name}={value}" for name, value in self.fixed.items()]
        return " ".join([self.seed, *fixed, *([f"--ansatz {self.ansatz}"] if self.ansatz else [])])

    @property
    def matrix(self) -> RMatrix:
        values = {name: loads(value) for name, value in self.fixed.items()}
        return fix_parameters(seeds.seed(self.seed), values)

    def run(self) -> Result:
        matrix = self.matrix
        return run(matrix, ansatz=ansatz(self.ansatz, matrix.dimension) if self.ansatz else None)


def jobs() -> Iterator[Job]:
    for name in seeds.names():
        yield from (Job(name, ansatz=pattern) for pattern in ANSATZES.get(name, [None]))
    for name in seeds.paper_names():
        yield from (Job(name, fixed) for fixed in singular_values(seeds.seed(name)))


def singular_values(seed: RMatrix) -> list[dict[str, str]]:
    """Values to fix, so that the searches cover every non-zero matrix that `nonzero` excludes.

    A search with fixed values keeps what is left of `nonzero`, so each of those factors is set
    to zero in its turn.
    """
    found: dict[sympy.ImmutableMatrix, Values] = {}
    queue: list[Values] = [{}]
    for values in queue:
        for condition in fix_parameters(seed, {x.name: y for x, y in values.items()}).nonzero:
            for unknown, root in _roots(condition):
                more = {x: y.subs(unknown, root) for x, y in values.items()} | {unknown: root}
                entries = seed.entries.subs(more).expand()
                if entries not in found and not entries.is_zero_matrix:
                    found[entries] = more
                    queue.append(more)
    return [
        {x.name: dumps(values[x]) for x in sorted(values, key=str)} for values in found.values()
    ]


def _roots(condition: sympy.Expr) -> Iterator[tuple[sympy.Symbol, sympy.Expr]]:
    for factor, _ in sympy.factor_list(condition)[1]:
        # With a number as its leading coefficient, the roots miss no point of the hypersurface.
        unknown = min((x for x in factor.free_symbols if factor.as_poly(x).LC().is_number), key=str)
        yield from ((unknown, root) for root in sympy.roots(factor, unknown, strict=True))
