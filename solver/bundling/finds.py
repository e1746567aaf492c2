"""The families of the bundled searches as data files. A label, once given, is never changed."""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from catalog import records
from solver.bundling.plan import Job
from ybe.equivalence import Match, identify, index_keys, lookup_keys, maximal
from ybe.matrix import RMatrix
from ybe.search import Family, Result

_keys = cache(index_keys)


@dataclass(frozen=True)
class Find:
    family: Family
    provenance: dict[str, Any]

    @property
    def matrix(self) -> RMatrix:
        return self.family.matrix


def finds(job: Job, result: Result) -> Iterator[Find]:
    origin = {"seed": job.seed, "fixed": job.fixed, "ansatz": job.ansatz, "status": result.status}
    for family in result.families:
        yield Find(family, {key: value for key, value in origin.items() if value})


def holders(matrix: RMatrix, entries: Iterable[records.Record]) -> list[Match]:
    """The entries that hold the matrix, equivalent ones first."""
    keys = lookup_keys(matrix)
    matrices = {entry.label: entry.rmatrix for entry in entries}
    return identify(matrix, {label: m for label, m in matrices.items() if keys & _keys(m)})


def write_new(found: list[Find], data: Path) -> list[str]:
    """Add a file for each family that no entry equals, and return the labels.

    It is offered as a class if nothing holds it, and as a member otherwise.
    """
    entries = [record for record in records.read_all(data) if record.kind != "seed"]
    places = maximal([replace(find.matrix, nonzero=()) for find in found])
    # Holders first, so that a special case meets its class among the entries.
    order = sorted(range(len(found)), key=lambda i: (places[i][0] != i, -found[i].family.rank))
    labels = []
    for find in (found[i] for i in order):
        matches = holders(find.matrix, entries)
        if not any(match.equal for match in matches):
            path = _next_path(find, data / "found")
            path.write_text(_toml(find, "member" if matches else "class"), encoding="utf-8")
            entries.append(records.read(path))
            labels.append(path.stem)
    return labels


def _next_path(find: Find, folder: Path) -> Path:
    """Labels are LOCAL DIMENSION.RANK.NUMBER, such as Y2.3.1."""
    prefix = f"Y{find.matrix.dimension}.{find.family.rank}."
    folder.mkdir(exist_ok=True)
    taken = [re.fullmatch(rf"{re.escape(prefix)}(\d+)", path.stem) for path in folder.iterdir()]
    number = max((int(match[1]) for match in taken if match), default=0) + 1
    return folder / f"{prefix}{number}.toml"


def _toml(find: Find, kind: str) -> str:
    matrix = find.matrix.to_json()
    lines = [f'kind = "{kind}"', "entries = ["]
    lines += [f"  {_value(row)}," for row in matrix["entries"]]
    lines += ["]"]
    lines += [f"{key} = {_value(matrix[key])}" for key in ("constraints", "nonzero") if matrix[key]]
    lines += ["", "[[provenance]]"]
    lines += [f"{key} = {_value(value)}" for key, value in find.provenance.items()]
    return "\n".join(lines) + "\n"


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_value(part)}" for key, part in value.items()) + " }"
    return json.dumps(value)
