"""A phase that stalls or dies costs only its own part of the reply."""

import pickle

import pytest

from catalog import classes
from catalog.checker import phases, reports
from catalog.checker.sealed import Sealed, seal
from tests.catalog.checker.texts import WRONG_ENTRY, YANG, crash, stall

pytestmark = pytest.mark.usefixtures("atlas")


@pytest.fixture
def stalled(monkeypatch):
    def patch(function, phase):
        monkeypatch.setattr(phases, function, stall)
        monkeypatch.setitem(reports.SECONDS, phase, 0.1)

    return patch


def test_a_slow_verdict_is_undecided_and_keeps_the_reading(stalled, client):
    stalled("decide", "verdict")
    response = client.post("/api/v1/verify/", {"text": YANG}, "application/json")
    data = response.json()
    assert (response.status_code, data["verdict"], data["certainty"]) == (200, "undecided", None)
    assert "time limit of 0.1 s" in data["message"]
    assert data["entries"][0][0] == "u + 1"


def test_a_slow_explanation_leaves_the_verdict(stalled, client):
    stalled("explain", "explanation")
    response = client.get("/check/", {"text": WRONG_ENTRY})
    assert response.context["result"]["verdict"] == "not_solution"
    assert "The explanation was cut short" in response.text


def test_properties_that_crash_leave_the_class(monkeypatch, caplog):
    monkeypatch.setattr(phases, "describe", crash)
    data = reports.verify(YANG, {}).data
    assert (data["verdict"], list(data["cut_short"])) == ("solution", ["properties"])
    assert data["matches"][0]["label"] == "yang"
    assert "crashed" in caplog.text


def test_a_slow_match_is_not_called_no_match(monkeypatch, client):
    monkeypatch.setattr(classes, "lookup_keys", stall)
    monkeypatch.setattr(classes, "MATCH_SECONDS", 0.1)
    response = client.get("/check/", {"text": YANG})
    assert response.context["result"]["properties"]
    assert "atlas was cut short" in response.text
    assert "No match found" not in response.text


def test_a_slow_comparison_is_undecided(stalled):
    stalled("compare", "comparison")
    data = reports.compare({"a": YANG, "b": YANG}, {"a": {}, "b": {}}).data
    assert (data["relation"], data["witnesses"]) == ("undecided", {})


@pytest.mark.usefixtures("full_sandbox")
def test_a_full_sandbox_answers_busy_and_keeps_the_text(client):
    body = {"text": YANG, "a": YANG, "b": YANG}
    for path in ("/api/v1/verify/", "/api/v1/preview/", "/api/v1/compare/", "/check/reading/a/"):
        response = client.post(path, body)
        assert (response.status_code, response["Retry-After"]) == (503, "5")
        assert "busy" in response.json()["detail"]
    for path in ("/check/", "/compare/"):
        response = client.post(path, body)
        assert response.status_code == 503
        assert f"{YANG}</textarea>" in response.text


def test_a_sealed_value_opens_only_on_its_second_crossing():
    in_the_caller = pickle.loads(pickle.dumps(seal({1, 2})))
    assert isinstance(in_the_caller, Sealed)
    assert pickle.loads(pickle.dumps(in_the_caller)) == {1, 2}
