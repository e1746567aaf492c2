import json
import pickle
from dataclasses import replace

import pytest
import sympy

from tests.ybe.equivalence.examples import CLASSES, MATRICES, diagonal, from_entries
from ybe.equivalence import Maps, Witness, compare, lies_in
from ybe.matrix import u

A, FAMILY = MATRICES["B3-14"], CLASSES["full-10"]
IDENTITY = sympy.ImmutableMatrix.eye(2)
q = sympy.Symbol("q")


def test_a_witness_survives_json_and_pickling():
    witness = lies_in(A, FAMILY)
    assert Witness.from_json(json.loads(json.dumps(witness.to_json()))).check(A, FAMILY)
    assert pickle.loads(pickle.dumps(witness)) == witness


def test_a_tampered_witness_fails():
    witness = lies_in(A, FAMILY)
    for change in (
        {"scale": 2 * witness.scale},
        {"K": IDENTITY},
        {"maps": replace(witness.maps, inverse=not witness.maps.inverse)},
        {"substitution": witness.substitution[1:]},
    ):
        assert not replace(witness, **change).check(A, FAMILY)


@pytest.mark.parametrize(
    "a, family, witness",
    [
        ("1 2 3 4", "1 5 6 7", Witness(sympy.ImmutableMatrix([[1, 0], [0, 0]]))),
        ("1 2 3 4", "1 2 3 4", Witness(sympy.ImmutableMatrix([[1, 0], [0, u]]))),
        ("0 0 0 0", "1 2 3 4", Witness(IDENTITY, scale=sympy.S.Zero)),
        ("1 u 3 4", "1 q 3 4", Witness(IDENTITY, substitution=((q, u),))),
        ("1 u+1 3 4", "1 u 3 4", Witness(IDENTITY, substitution=((u, u + 1),))),
        ("1 5 3 4", "1 sqrt(q) 3 q",
         Witness(IDENTITY, substitution=((q, sympy.S(4)), (sympy.sqrt(q), sympy.S(5))))),
    ],
)  # fmt: skip
def test_an_identity_that_is_not_in_the_group_fails(a, family, witness):
    assert not witness.check(diagonal(a), diagonal(family))


def test_the_inverse_is_used_where_it_is_needed():
    family = diagonal("1 q q+1 q+3")
    witness = lies_in(from_entries(family.entries.inv()), family)
    assert witness.maps.inverse
    assert witness.latex().startswith(r"\begin{gathered}A^{-1} = F")


def test_typesetting_shows_all_that_is_not_trivial():
    witness = Witness(2 * IDENTITY, Maps(True, True, True), u, ((q, sympy.I),))
    text = witness.latex("X", "Y")
    assert r"\left(P\,X^{\mathsf T}P\right)^{-1} = \mathrm{scale} \cdot (K \otimes K)\,Y\," in text
    assert all(line in text for line in ("K = ", "scale} = u", r"q \mapsto "))


def test_a_comparison_names_its_reason_and_typesets_itself():
    comparison = compare(CLASSES["full-1"], CLASSES["full-3"])
    assert "tr PR = 0" in comparison.reason and "tr R = 0" in comparison.reason
    assert comparison.to_json()["witnesses"] == {}
    inside = compare(FAMILY, MATRICES["H31"])
    assert inside.relation == "b_in_a" and "constant up to scale" in inside.reason
    assert inside.to_json()["witnesses"]["b_in_a"]["latex"] in inside._repr_markdown_()


def test_matrices_of_different_sizes_are_inequivalent():
    assert compare(diagonal("1 " * 9), diagonal("1 " * 4)).relation == "inequivalent"
