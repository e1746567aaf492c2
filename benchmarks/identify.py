"""Identification against the bundled atlas, in CPU seconds, beside trying every class.

The queries are the paper's 89 matrices, each class in disguise, a disguised member of each, and
very special matrices that lie in many classes. A query starts with all caches empty, and its
time includes the look-up keys, reading the candidates from JSON, and checking the witnesses.
"""

import argparse
import time
from collections import defaultdict
from collections.abc import Iterable, Mapping
from random import Random
from statistics import median
from typing import Any

import sympy
from sympy.core.cache import clear_cache

from catalog.records import read_all
from tests.ybe.equivalence.examples import (
    MATRICES,
    diagonal,
    disguise,
    from_entries,
    matrix,
    member,
)
from ybe.algebra.exponents import summands
from ybe.equivalence import identify, index_keys, lookup_keys
from ybe.equivalence.caching import forget
from ybe.expressions import loads
from ybe.matrix import RMatrix, permutation

Stored = Mapping[str, Mapping[str, Any]]
Index = Mapping[str, list[str]]


def queries(atlas: Stored) -> list[RMatrix]:
    random = Random(0)
    found = [*MATRICES.values(), *map(diagonal, ("1 1 1 1", "1 0 0 0", "0 1 0 0"))]
    found += [from_entries(permutation(2)), matrix("0 0 0 1; 0 0 0 0; 0 0 0 0; 0 0 0 0")]
    for family in map(RMatrix.from_json, atlas.values()):
        if not family.constraints:
            found.append(disguise(family, random))
            special = member(family, random)
            if not special.entries.has(sympy.zoo, sympy.nan):
                found.append(disguise(special, random))
    return found


def padding(count: int) -> Stored:
    """Constant solutions with no parameters, pairwise inequivalent."""
    return {f"pad-{n}": diagonal(f"1 {n} {n + 1} {n * n}").to_json() for n in range(2, count + 2)}


def build_index(atlas: Stored) -> Index:
    index = defaultdict(list)
    for label, data in atlas.items():
        for key in index_keys(RMatrix.from_json(data)):
            index[key].append(label)
    return index


def run(a: RMatrix, atlas: Stored, index: Index | None) -> tuple[float, int, list[str]]:
    """The time, the number of candidates, and the labels that match."""
    clear_cache()
    loads.cache_clear()
    summands.cache_clear()
    forget()
    start = time.process_time()
    labels: Iterable[str] = atlas
    if index is not None:
        labels = {label for key in lookup_keys(a) for label in index.get(key, ())}
    matches = identify(a, {label: RMatrix.from_json(atlas[label]) for label in sorted(labels)})
    return time.process_time() - start, len(list(labels)), [match.label for match in matches]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--padding", type=int, default=1000, help="entries added to the atlas")
    parser.add_argument("--every", type=int, default=1, help="take every n-th query")
    options = parser.parse_args()
    atlas = {record.label: record.matrix for record in read_all() if record.kind == "class"}
    padded = {**atlas, **padding(options.padding)}
    asked = queries(atlas)[:: options.every]
    settings: dict[str, tuple[Stored, Index | None]] = {
        "no index": (atlas, None),
        "index": (atlas, build_index(atlas)),
        "index, padded": (padded, build_index(padded)),
    }
    print(f"{len(asked)} queries")
    print(f"{'':16}{'classes':>8}{'candidates':>12}{'median s':>10}{'worst s':>9}{'speed-up':>10}")
    baseline, expected = 0.0, None
    for name, (stored, index) in settings.items():
        seconds, counts, labels = zip(*(run(a, stored, index) for a in asked), strict=True)
        answers = [[label for label in found if label in atlas] for found in labels]
        baseline, expected = baseline or median(seconds), expected or answers
        if answers != expected:
            raise SystemExit("The index lost a match.")
        print(
            f"{name:16}{len(stored):8}{median(counts):12.0f}{median(seconds):10.3f}"
            f"{max(seconds):9.2f}{baseline / median(seconds):10.1f}"
        )


if __name__ == "__main__":
    main()
