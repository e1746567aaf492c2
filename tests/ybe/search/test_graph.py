import json
import os
import pickle
import subprocess
import sys

import pytest

from catalog.seeds import seed
from tests.ybe.search.searches import searched
from ybe.errors import InputError
from ybe.search import Family, Limits, Vertex, run, step


def test_the_graph_passes_through_the_papers_stages_and_states():
    graph = searched("H12").graph
    assert {node.vertex.stage for node in graph.values()} == {1, 2, 3, 4}
    states = {node.step.state for node in graph.values()}
    assert states == {"branched", "stopped", "temp_stopped", "finalised"}
    for node in graph.values():
        children = [graph[child.vertex.key].vertex for child in node.step.children]
        assert bool(children) == (node.step.state in ("branched", "temp_stopped"))
        assert bool(node.step.family) == (node.step.state == "finalised")
        assert node.step.state != "temp_stopped" or all(child.stage == 4 for child in children)


def test_a_stored_vertex_takes_the_same_step():
    for key, node in searched("H14").graph.items():
        vertex = Vertex.from_json(json.loads(json.dumps(node.vertex.to_json())))
        assert vertex.key == key
        assert step(vertex, Limits()) == pickle.loads(pickle.dumps(node.step))


def test_a_vertex_of_a_later_release_is_refused():
    node = next(iter(searched("H01").graph.values()))
    with pytest.raises(InputError, match="later release"):
        Vertex.from_json(node.vertex.to_json() | {"format": 2})


def test_a_stored_family_reads_back():
    for family in searched("H14").families:
        assert Family.from_json(json.loads(json.dumps(family.to_json()))) == family
        assert family._repr_markdown_().startswith("$$R(u) = ")


def test_vertices_are_described_in_the_symbols_of_the_seed():
    descriptions = [node.vertex.describe() for node in searched("H12").graph.values()]
    assert descriptions[0]["assumptions"] == [r"q \ne 0"]
    assert any("k = 0" in description["assumptions"] for description in descriptions)
    assert any("x'_" in text for description in descriptions for text in description["equations"])
    labels = [c.label for node in searched("H12").graph.values() for c in node.step.children]
    for text in (*labels, *map(str, descriptions)):
        assert "*" not in text and "p1" not in text and text.count("{") == text.count("}")


def test_progress_is_reported():
    calls = []
    result = run(seed("H02"), progress=lambda done, known: calls.append((done, known)))
    assert len(calls) == result.vertices and calls[-1] == (result.vertices, result.vertices)


def test_the_result_does_not_depend_on_the_process():
    code = (
        "from catalog.seeds import seed; from ybe.search import run; result = run(seed('H22'));"
        "print(list(result.graph), result.to_json()['families'])"
    )
    environment = os.environ | {"PYTHONHASHSEED": "7"}
    output = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    result = searched("H22")
    assert output.strip() == f"{list(result.graph)} {result.to_json()['families']}"
