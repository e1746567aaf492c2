"""The checker beside plain SymPy (`kronecker_product`, then `simplify`), in CPU seconds.

Each timing follows a warm-up on another matrix, and starts with SymPy's cache empty. `solves`
does the baseline's job; `verify` also decides every other form and the rank.
"""

import argparse
import time
from collections.abc import Callable
from statistics import median

import sympy
from sympy.core.cache import clear_cache

from tests.cases import PAPER, PASTES
from ybe import sandbox
from ybe.algebra.exponents import summands
from ybe.check import solves, verify
from ybe.matrix import RMatrix, permutation, u, v

Check = Callable[[RMatrix], bool]

SIX_VERTEX = [
    ["sin(u + eta)", "0", "0", "0"],
    ["0", "sin(u)", "sin(eta)", "0"],
    ["0", "sin(eta)", "sin(u)", "0"],
    ["0", "0", "0", "sin(u + eta)"],
]
SETS = {
    "the paper's 89 matrices": [(case["rows"], case["solves"]) for case in PAPER.values()],
    "trigonometric six-vertex": [(SIX_VERTEX, True)],
    "Zamolodchikov-Fateev, 9×9": [(PASTES["zamolodchikov-fateev"]["rows"], True)],
}


def plain_sympy(matrix: RMatrix) -> bool:
    one, entries = sympy.eye(matrix.dimension), matrix.entries
    p23 = sympy.kronecker_product(one, permutation(matrix.dimension))
    r12 = sympy.kronecker_product(entries, one)
    r13 = p23 * sympy.kronecker_product(entries.subs(u, u + v), one) * p23
    r23 = sympy.kronecker_product(one, entries.subs(u, v))
    return all(entry == 0 for entry in sympy.simplify(r12 * r13 * r23 - r23 * r13 * r12))


def one_form(matrix: RMatrix) -> bool:
    return solves(matrix, "standard-additive")


def all_forms(matrix: RMatrix) -> bool:
    verdict = verify(matrix, explain=False)
    return verdict.certainty == "proved" and any(f.startswith("standard") for f in verdict.forms)


def measure(check: Check, name: str) -> tuple[float, int]:
    """The seconds for a set, and how many of its answers are right."""
    check(RMatrix.from_rows(PAPER["rank3-2"]["rows"]))
    cases = [(RMatrix.from_rows(rows), expected) for rows, expected in SETS[name]]
    clear_cache()
    summands.cache_clear()
    start = time.process_time()
    right = sum(check(matrix) == expected for matrix, expected in cases)
    return time.process_time() - start, right


def baseline(name: str, limit: float) -> tuple[float, int] | None:
    # By its importable name: the child process has another __main__.
    from benchmarks import checker

    try:
        return sandbox.run(
            checker.measure, checker.plain_sympy, name, seconds=limit, megabytes=2048
        )
    except sandbox.TimeLimit:
        return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limit", type=float, default=100, help="seconds for each baseline")
    limit = parser.parse_args().limit
    print(f"{'':28}{'SymPy':>20}{'solves':>22}{'verify':>22}")
    for name, cases in SETS.items():
        plain = baseline(name, limit)
        cells = [f"{plain[0]:.2f} s, {plain[1]}/{len(cases)} right" if plain else "time limit"]
        for check in (one_form, all_forms):
            runs = [measure(check, name) for _ in range(5)]
            if any(right != len(cases) for _, right in runs):
                raise SystemExit(f"A wrong answer on {name}.")
            seconds = median(seconds for seconds, _ in runs)
            cells.append(f"{seconds:.4f} s" + (f", {plain[0] / seconds:.0f}×" if plain else ""))
        print(f"{name:28}{cells[0]:>20}{cells[1]:>22}{cells[2]:>22}", flush=True)


if __name__ == "__main__":
    main()
