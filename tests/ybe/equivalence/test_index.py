from random import Random

from tests.cases import PAPER
from tests.ybe.equivalence.examples import CLASSES, MATRICES, diagonal, disguise, matrix, member
from ybe.equivalence import index_keys, lookup_keys


def test_every_class_that_holds_a_matrix_is_a_candidate():
    for name, case in PAPER.items():
        keys = lookup_keys(MATRICES[name])
        assert all(keys & index_keys(CLASSES[label]) for label in case["lies_in"]), name


def test_keys_do_not_depend_on_the_disguise():
    random = Random(0)
    for family in CLASSES.values():
        a = member(family, random)
        assert lookup_keys(disguise(a, random)) == lookup_keys(a)


def test_unrelated_entries_are_not_candidates():
    others = [index_keys(diagonal(f"1 {n} {n + 1} {n * n}")) for n in range(2, 60)]
    keys = lookup_keys(diagonal("1 7 8 49"))
    assert [i + 2 for i, stored in enumerate(others) if keys & stored] == [7]


def test_a_nilpotent_matrix_looks_only_at_families_whose_traces_can_vanish():
    keys = lookup_keys(matrix("0 0 0 1; 0 0 0 0; 0 0 0 0; 0 0 0 0"))
    assert not keys & index_keys(diagonal("1 7 8 49"))
    assert keys & index_keys(matrix("q 0 0 1; 0 q 0 0; 0 0 q 0; 0 0 0 q"))


def test_keys_are_few_and_short():
    keys = lookup_keys(diagonal("1 1 1 1"))
    assert len(keys) < 500 and max(map(len, keys)) <= 64
    assert all(len(index_keys(family)) <= 8 for family in MATRICES.values())
