import pytest
import sympy

from catalog.seeds import paper_names, seed
from tests.cases import PAPER
from tests.ybe.search.searches import (
    CLASSES,
    holds,
    meets_the_seed,
    searched,
    solves_in_plain_sympy,
    wrapped,
)
from ybe.equivalence import lies_in
from ybe.matrix import RMatrix, u
from ybe.search import run

APPENDIX = [name for name in PAPER if name.startswith("B")]


@pytest.mark.parametrize("name", paper_names())
def test_every_seed_is_complete_with_true_families(name):
    result = searched(name)
    assert (result.status, result.open_vertices) == ("complete", 0)
    assert result.families
    for family in result.families:
        assert family.matrix.constraints == ()
        assert solves_in_plain_sympy(family)
        assert meets_the_seed(family, seed(name))
        assert any(lies_in(family.matrix, known) for known in CLASSES.values())


@pytest.mark.parametrize("label", CLASSES)
def test_every_class_is_recovered(label):
    known = CLASSES[label]
    found = [family.matrix for name in paper_names() for family in searched(name).families]
    assert any(lies_in(known, family) and lies_in(family, known) for family in found)


@pytest.mark.parametrize(("name", "label"), [("H01", "full-1"), ("H02", "full-2")])
def test_families_are_written_as_the_paper_prints_them(name, label):
    (family,) = searched(name).families
    assert family.matrix == CLASSES[label]


@pytest.mark.parametrize(
    ("name", "labels"),
    [
        ("H12", {"full-const-2", "full-3", "full-4", "full-8", "full-10"}),
        ("H13", {"full-6", "full-5", "full-10"}),
        ("H31", {"full-1", "full-3", "full-5", "full-7", "full-10"}),
    ],
)
def test_special_parameter_values_give_their_own_classes(name, labels):
    found = [family.matrix for family in searched(name).families]
    assert {k for k, known in CLASSES.items() for m in found if lies_in(m, known)} == labels


@pytest.mark.parametrize("name", APPENDIX)
def test_a_member_of_every_appendix_matrix_is_found_from_its_value_at_zero(name):
    family = RMatrix.from_rows(PAPER[name]["rows"])
    values = {symbol: sympy.prime(k + 1) for k, symbol in enumerate(family.parameters)}
    values |= {f: k + 2 + u ** (k + 1) for k, f in enumerate(family.functions)}
    member = family.entries.subs(values)
    result = run(wrapped(member.subs(u, 0)))
    assert result.status == "complete"
    assert holds(result, wrapped(member))
