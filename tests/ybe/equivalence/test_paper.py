from itertools import combinations, permutations

import pytest

from tests.cases import PAPER
from tests.ybe.equivalence.examples import CLASSES, MATRICES
from tests.ybe.equivalence.oracle import holds
from ybe.equivalence import compare, identify, lies_in, maximal


@pytest.mark.parametrize("name", PAPER)
def test_each_matrix_lies_in_exactly_its_classes(name):
    matches = identify(MATRICES[name], CLASSES)
    assert {match.label for match in matches} == set(PAPER[name]["lies_in"])
    assert all(holds(m.witness, MATRICES[name], CLASSES[m.label]) for m in matches)


def test_the_sixteen_classes_are_proved_pairwise_inequivalent():
    relations = [compare(a, b).relation for a, b in combinations(CLASSES.values(), 2)]
    assert relations == ["inequivalent"] * 120


def test_all_printed_solutions_reduce_to_the_sixteen_classes():
    solutions = [MATRICES[name] for name, case in PAPER.items() if case["solves"]]
    homes = maximal(solutions)
    kept = [solutions[i] for i, (home, witness) in enumerate(homes) if home == i]
    matches = [identify(family, CLASSES) for family in kept]
    assert all(matches)
    assert sorted(found[0].label for found in matches if found[0].equal) == sorted(CLASSES)
    assert all(lies_in(a, b) is None for a, b in permutations(kept, 2))
    for solution, (home, witness) in zip(solutions, homes, strict=True):
        assert homes[home] == (home, None)
        assert solution is solutions[home] or witness.check(solution, solutions[home])


def test_an_equal_class_comes_first():
    candidates = {"wider": CLASSES["full-10"], "same": MATRICES["H31"]}
    matches = identify(MATRICES["H31"], candidates)
    assert [(m.label, m.equal) for m in matches] == [("same", True), ("wider", False)]
    assert set(matches[0].to_json()) == {"label", "equal", "transformation"}
