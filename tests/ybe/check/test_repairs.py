from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.ybe.check.matrices import at, case, dense, graded_yang, hecke, holds_plainly, with_entry
from ybe.algebra import is_zero
from ybe.check import verify
from ybe.expressions import dumps
from ybe.matrix import RMatrix

XXZ = case("xxz-mathematica")


def repairs(matrix, kind):
    found = [repair for repair in verify(matrix).repairs if repair.kind == kind]
    assert found
    return found


def restores(matrix, original, kind):
    return any(
        is_zero(repair.matrix.entries - original.entries) for repair in repairs(matrix, kind)
    )


@pytest.mark.parametrize(
    ("name", "kind", "form", "words"),
    [
        ("wrong-basis-order-latex", "basis", "braid-constant", "basis order 00, 11, 01, 10"),
        ("shifted-xxx-numpy", "shift", "braid-additive", "u → u + I"),
        ("wrong-sin-for-sinh-matlab", "entry", "standard-additive", "sinh(y) instead of sin(y)"),
    ],
)
def test_the_slips_among_the_pastes(name, kind, form, words):
    verdict = verify(case(name))
    repair = verdict.repairs[0]
    assert (repair.kind, repair.form, repair.certainty) == (kind, form, "proved")
    assert words in repair.sentence
    assert repair.sentence in verdict.message
    assert holds_plainly(repair.matrix, form)


@pytest.mark.parametrize("order", [[0, 4, 8, 1, 3, 2, 6, 5, 7], [0, 1, 3, 2, 4, 6, 5, 7, 8]])
def test_nine_states_ordered_by_sector(order):
    original = case("zamolodchikov-fateev")
    matrix = replace(original, entries=original.entries.extract(order, order))
    (repair,) = repairs(matrix, "basis")
    assert holds_plainly(repair.matrix, repair.form)


@pytest.mark.parametrize(
    ("name", "shifted"),
    [
        ("xxz-mathematica", "u - eta/2"),
        ("xxz-q-form-blanks", "q*u"),
        ("stochastic-six-vertex-maple", "u/q**2"),
        ("baxter-mathematica-jacobisn", "u - eta"),
        ("su3-operator", "u - I/2"),
        ("regular-subscripts", "u + 1"),
    ],
)
def test_a_shift_is_undone(name, shifted):
    (repair,) = repairs(at(case(name), u=shifted), "shift")
    assert holds_plainly(repair.matrix, repair.form)


@pytest.mark.parametrize(
    ("original", "place", "wrong"),
    [
        (XXZ, (0, 0), "sinh(u + 2*eta)"),
        (XXZ, (1, 2), "0"),
        (XXZ, (0, 1), "1"),
        (dense(XXZ), (1, 2), "u"),
        (case("zamolodchikov-fateev"), (4, 4), "sinh(u)*sinh(u + eta)"),
        (case("sp4-matlab"), (3, 12), "2*u + 4"),
        (case("free-fermion-two-parameter"), (1, 2), "u**2 - 1"),
        (dense(at(case("H11"), q="2")), (2, 1), "17"),
    ],
)
def test_one_wrong_entry_is_put_right(original, place, wrong):
    assert restores(with_entry(original, place, wrong), original, "entry")


@settings(max_examples=12)
@given(st.sampled_from(["H11", "H13", "full-2", "xxz-q-form-blanks"]), st.integers(0, 15))
def test_whatever_is_suggested_is_a_solution(name, index):
    place = divmod(index, 4)
    verdict = verify(with_entry(case(name), place, f"{dumps(case(name).entries[place])} + 3"))
    assert verdict.forms or verdict.repairs
    for repair in verdict.repairs:
        assert repair.form in verify(repair.matrix).forms


def test_a_graded_slip_is_mended_in_its_own_grading():
    original = graded_yang((0, 1, 0))
    matrix = with_entry(original, (0, 0), "u + 2")
    assert restores(matrix, original, "entry")
    assert verify(matrix).residual.grading == (0, 1, 0)


def test_the_simplest_correction_comes_first():
    verdict = verify(hecke("2", "3/2 + 1/10**9"))
    assert verdict.repairs[0].matrix == hecke("2", "3/2")
    assert not verdict.hints


def test_one_wrong_float_is_fitted():
    original = case("dense-floats-mathematica")
    (repair,) = repairs(with_entry(original, (1, 2), "0.892718"), "entry")
    assert abs(repair.matrix.entries[1, 2] - original.entries[1, 2]) < 1e-4
    assert repair.certainty == "numeric"


def test_a_snapshot_gets_a_hint_and_other_failures_none():
    snapshot = case("xxz-snapshot-numpy-repr")
    assert "snapshot" in verify(snapshot).message
    assert verify(RMatrix(at(case("zamolodchikov-fateev"), u="1/3", eta="1/2").entries)).hints
    assert not verify(with_entry(snapshot, (0, 1), "0.31415927")).hints
