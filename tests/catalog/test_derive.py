"""Deriving proves each file, computes the classes, and does only what is new."""

import pytest

from ybe.errors import InputError


def test_classes_are_computed_not_believed(shelf, corner):
    shelf.copy("full-1", "H01", "B3-11")
    shelf.write("same", corner("r7(u)", lower=True)).write("inside", corner("exp(c*u)"))
    standing = {label: line["standing"] for label, line in shelf.derive().items()}
    assert standing == {
        "full-1": {"kind": "class", "is_class": True, "merged_into": None},
        "inside": {"kind": "class", "is_class": True, "merged_into": None},
        "same": {"kind": "member", "is_class": False, "merged_into": "full-1"},
        "H01": {"kind": "seed", "is_class": False, "merged_into": None},
        "B3-11": {"kind": "class", "is_class": True, "merged_into": None},
    }


def test_only_what_changed_is_computed_and_the_result_is_the_same(shelf):
    shelf.copy("H01", "B3-2").derive()
    steps = []
    shelf.copy("full-1").derive(progress=steps.append)
    assert steps[0] == "Proving full-1"
    assert all("full-1" in step or step.startswith("Comparing") for step in steps)
    incremental = shelf.derived.read_bytes()

    steps.clear()
    shelf.derive(progress=steps.append)
    assert steps == []
    shelf.derive(again=["facts", "relations"])
    assert shelf.derived.read_bytes() == incremental


def test_a_non_solution_is_refused_and_the_old_file_kept(shelf, corner):
    shelf.copy("H01").derive()
    before, rows = shelf.derived.read_bytes(), corner("1")
    rows[1][1] = "2"
    with pytest.raises(InputError, match="found/wrong.toml: .* not proved"):
        shelf.write("wrong", rows).derive()
    assert shelf.derived.read_bytes() == before


def test_a_label_cannot_vanish_unnoticed(shelf):
    shelf.copy("H01", "H02").derive()
    (shelf.path / "paper/H02.toml").unlink()
    with pytest.raises(InputError, match="permanent.*H02"):
        shelf.derive()
    assert list(shelf.derive(drop=True)) == ["H01"]


@pytest.mark.parametrize(
    ("label", "options", "message"),
    [
        ("local-0123456789", {}, "site's own finds"),
        ("h01", {}, "Two data files"),
        ("a b", {}, "A label is"),
        ("x", {"kind": "family"}, "`kind` is one of"),
        ("x", {"kind": "seed"}, "A seed is a constant matrix"),
        ("x", {"provenance": 'source = "nobody2020"'}, "no source 'nobody2020'"),
        ("x", {"provenance": 'sorce = "garkun2024"'}, "Unknown field `sorce`"),
        ("x", {"provenance": "fixed = { s = 0 }"}, "are strings"),
        ("x", {"provenance": "="}, "found/x.toml"),
    ],
)
def test_a_faulty_file_is_named(shelf, corner, label, options, message):
    with pytest.raises(InputError, match=message):
        shelf.copy("H01").write(label, corner("u"), **options).derive()
