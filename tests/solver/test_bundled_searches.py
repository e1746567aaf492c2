"""What the release bundles from its own searches. tests/catalog proves each of the matrices."""

import json
from functools import cache

import pytest
import sympy

from catalog import records, seeds
from solver.bundling import finds, plan
from solver.coverage import RECORDS
from tests.cases import PAPER, PASTES
from ybe.algebra import rank
from ybe.equivalence import compare, lies_in
from ybe.matrix import RMatrix

JOBS = {str(job): job for job in plan.jobs()}
ENTRIES = {record.label: record for record in records.read_all()}
FOUND = {label: record for label, record in ENTRIES.items() if record.group == "found"}
SEARCHES = {
    str(plan.Job(line["seed"], line["fixed"], line["ansatz"])): line
    for line in map(json.loads, (RECORDS / "searches.jsonl").read_text().splitlines())
}
STALE = "run `manage.py regenerate_atlas`"


@cache
def result(name):
    return JOBS[name].run()


def test_every_planned_search_has_its_record():
    assert list(SEARCHES) == list(JOBS), STALE


def test_only_the_eight_vertex_search_is_partial():
    partial = [name for name, line in SEARCHES.items() if line["status"] != "complete"]
    assert partial == ["P --ansatz eight-vertex"]


@pytest.mark.parametrize("name", seeds.paper_names())
def test_the_planned_searches_cover_every_value_of_a_seed(name):
    seed = seeds.seed(name)
    jobs = [job for job in JOBS.values() if job.seed == name]
    for values in sympy.cartes([-1, 0, 1], repeat=len(seed.parameters)):
        point = dict(zip(seed.parameters, values, strict=True))
        entries = seed.entries.subs(point)
        assert entries.is_zero_matrix or any(
            matrix.entries.subs(point) == entries and all(c.subs(point) for c in matrix.nonzero)
            for matrix in (job.matrix for job in jobs)
        ), point


@pytest.mark.parametrize("name", [name for name in PASTES if name.startswith("singular-constant")])
def test_each_singular_constant_is_a_seed(name):
    entries = RMatrix.from_rows(PASTES[name]["rows"]).entries
    assert any(seeds.seed(seed).entries == entries for seed in seeds.names())


@pytest.mark.slow
@pytest.mark.parametrize("name", JOBS)
def test_a_record_is_what_its_search_gives(name):
    found, line = result(name), SEARCHES[name]
    assert (found.status, len(found.families)) == (line["status"], len(line["families"])), STALE
    for family, recorded in zip(found.families, line["families"], strict=True):
        assert lies_in(family.matrix, ENTRIES[recorded["matches"][0]["label"]].rmatrix), STALE


@pytest.mark.slow
@pytest.mark.parametrize("label", FOUND)
def test_an_entry_is_reproduced_by_its_search(label):
    (origin,), matrix = FOUND[label].provenance, FOUND[label].rmatrix
    found = result(str(plan.Job(origin["seed"], origin.get("fixed", {}), origin.get("ansatz"))))
    assert found.status == origin["status"]
    assert any(lies_in(matrix, family.matrix) for family in found.families)
    assert label.startswith(f"Y{matrix.dimension}.{rank(matrix)}.")


@pytest.mark.parametrize("label", [label for label in FOUND if FOUND[label].kind == "class"])
def test_a_found_class_is_proved_to_differ_from_each_of_the_papers(label):
    for name in (name for name, case in PAPER.items() if case["where"].startswith("Section 3")):
        comparison = compare(FOUND[label].rmatrix, ENTRIES[name].rmatrix)
        assert comparison.relation in ("inequivalent", "b_in_a"), name


def test_a_family_is_written_once_and_labels_go_on_from_the_last(tmp_path):
    def write(job):
        return finds.write_new(list(finds.finds(job, job.run())), tmp_path)

    assert write(plan.Job("H14", {"p": "0"})) == ["Y2.3.1"]
    assert write(plan.Job("H14", {"q": "0"})) == []
    assert write(plan.Job("H05")) == ["Y2.3.2"]
    origin = {"seed": "H14", "fixed": {"p": "0"}, "status": "complete"}
    assert records.read(tmp_path / "found/Y2.3.1.toml").provenance == [origin]
