"""The 14 seeds on one core, and two of them beside SymPy's Gröbner basis.

Run as `python -m benchmarks.search`. Times are processor seconds. A search includes keeping the
maximal families; "classify" ties these to the 16 classes of the paper. The baseline is
`sympy.groebner` on F(R, R, S) = F(S, R, R) = 0 alone, with the same entry of R held fixed.
"""

import resource
import statistics
import sys
import time

import sympy

from catalog.records import read_group
from catalog.seeds import paper_names, seed
from ybe.equivalence import identify
from ybe.matrix import RMatrix, permutation
from ybe.search import run

BASELINES = ("H01", "H02")


def groebner_seconds(start: RMatrix) -> float:
    unknowns = sympy.symbols("x1:16")
    r, s, one = sympy.Matrix(4, 4, [start.entries[0], *unknowns]), start.entries, sympy.eye(2)
    swap = sympy.kronecker_product(one, permutation(2))
    relations = set()
    for a, b, c in ((r, r, s), (s, r, r)):
        a12, c23 = sympy.kronecker_product(a, one), sympy.kronecker_product(one, c)
        b13 = swap * sympy.kronecker_product(b, one) * swap
        relations |= set((a12 * b13 * c23 - c23 * b13 * a12).expand())
    started = time.process_time()
    sympy.groebner(sorted(relations - {0}, key=str), *unknowns, order="grevlex")
    return time.process_time() - started


def peak_megabytes() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 2**20


def main() -> None:
    classes = {r.label: r.rmatrix for r in read_group("paper") if r.kind == "class"}
    run(seed("H05"))  # Loads what SymPy imports on first use.
    searches, totals, recovered = {}, [], set()
    print(f"{'seed':<6}{'status':<10}{'vertices':>9}{'families':>9}{'search':>8}{'classify':>9}")
    for name in paper_names():
        result = run(seed(name))
        started = time.process_time()
        for family in result.families:
            recovered |= {match.label for match in identify(family.matrix, classes) if match.equal}
        classify = time.process_time() - started
        searches[name] = result.seconds
        totals.append(result.seconds + classify)
        print(
            f"{name:<6}{result.status:<10}{result.vertices:>9}{len(result.families):>9}"
            f"{result.seconds:>8.2f}{classify:>9.2f}"
        )
    print(
        f"sweep {sum(totals):.1f} s, median {statistics.median(totals):.2f} s, "
        f"peak {peak_megabytes():.0f} MB, {len(recovered)} of {len(classes)} classes"
    )
    for name in BASELINES:
        baseline = groebner_seconds(seed(name))
        print(
            f"{name}: sympy.groebner {baseline:.1f} s, {baseline / searches[name]:.0f}× the search"
        )


if __name__ == "__main__":
    main()
