import pytest

from catalog.checker.serializers import ComparisonSerializer, PreviewSerializer, VerdictSerializer
from tests.cases import PAPER, PASTES
from tests.catalog.checker.texts import GREEK, SYNTAX_ERROR, WRONG_ENTRY, YANG
from ybe.equivalence import Witness
from ybe.matrix import RMatrix

pytestmark = pytest.mark.usefixtures("atlas")

REPLIES = {
    "verify": VerdictSerializer,
    "preview": PreviewSerializer,
    "compare": ComparisonSerializer,
}


@pytest.fixture
def post(client):
    def send(route, body):
        response = client.post(f"/api/v1/{route}/", body, "application/json")
        documented = REPLIES[route](data=response.json())
        assert documented.is_valid(), documented.errors
        assert set(response.json()) == set(documented.fields)
        return response.status_code, response.json()

    return send


def test_a_match_carries_a_witness_that_checks(post, client):
    status, data = post("verify", {"text": PASTES["bell-baxterized"]["text"]})
    assert (status, data["forms"]) == (200, ["braid-multiplicative"])
    match = data["matches"][0]
    family = RMatrix.from_json(client.get(f"/api/v1/matrices/{match['label']}/").json())
    assert Witness.from_json(match["transformation"]).check(
        RMatrix.from_json(data["standard"]), family
    )


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("[[1.7320508,0,0,0],[0,1,0,0],[0,1.1547005,1,0],[0,0,0,1.7320508]]", "full-9"),
        (PASTES["kauffman-bracket-numpy-print"]["text"], "full-9"),
        (
            "a = 1.7320508*u - 0.57735027/u; b = u - 1/u; c = 1.1547005\n"
            "R = [[a,0,0,0],[0,b,c,0],[0,c,b,0],[0,0,0,a]]",
            "xxz",
        ),
    ],
)
def test_rounded_floats_get_a_numeric_match_and_no_proved_one(post, client, text, label):
    _, data = post("verify", {"text": text})
    assert (data["certainty"], data["matches"]) == ("numeric", [])
    assert label in [match["label"] for match in data["numeric_matches"]]
    assert "This match is numeric" in client.get("/check/", {"text": text}).text


def test_conditions(post):
    status, data = post("verify", {"text": PAPER["H2x"]["latex"]})
    assert (status, data["verdict"]) == (200, "not_solution")
    assert sorted(data["conditions"]) == [["k + p*q"], ["k - 1"], ["p*q - 1"]]


def test_a_guess_can_be_overridden(post):
    assert post("verify", {"text": GREEK})[1]["verdict"] == "solution"
    _, data = post("verify", {"text": GREEK, "options": {"spectral": "none"}})
    assert (data["verdict"], data["spectral"]) == ("not_solution", [])


def test_a_syntax_error_has_its_place(post):
    status, data = post("verify", {"text": SYNTAX_ERROR})
    assert (status, data["verdict"], data["line"]) == (400, "error", 2)


@pytest.mark.parametrize(
    "body",
    [
        {},
        [],
        "{not json",
        "[" * 100_000,
        {"text": None},
        {"text": ["1"]},
        {"text": ""},
        {"text": "a\0b"},
        '{"text": "\\ud800"}',
        {"text": "9^9^9^9"},
        {"text": "(" * 20_000},
        {"text": "1 " * 200_000},
        {"text": YANG.replace("u + 1", "1/(u - u)")},
        {"text": YANG, "options": []},
        {"text": YANG, "options": {"colour": "red"}},
        {"text": YANG, "options": {"dimension": {"a": None}}},
    ],
    ids=lambda body: repr(body)[-40:],
)
def test_bad_requests_get_the_usual_reply(post, body):
    status, data = post("verify", body)
    assert (status, data["verdict"]) == (400, "error")
    assert data["message"]
    assert post("preview", body)[0] == post("compare", body)[0] == 400


def test_preview(post):
    status, data = post("preview", {"text": GREEK})
    assert status == 200
    assert r"\eta" in data["latex"]
    assert "spectral" in {guess["option"] for guess in data["guesses"]}


@pytest.mark.parametrize(
    ("a", "b", "relation"),
    [
        (YANG, GREEK, "equivalent"),
        (PAPER["H31"]["latex"], PAPER["full-10"]["latex"], "a_in_b"),
        (PAPER["full-10"]["latex"], PAPER["H31"]["latex"], "b_in_a"),
        (YANG, PASTES["su3-operator"]["text"], "inequivalent"),
        (WRONG_ENTRY, WRONG_ENTRY, "equivalent"),
    ],
    ids=range(5),
)
def test_compare(post, a, b, relation):
    status, data = post("compare", {"a": a, "b": b})
    assert (status, data["relation"]) == (200, relation)
    assert bool(data["witnesses"]) == (relation != "inequivalent")


def test_compare_names_the_unreadable_side(post):
    status, data = post("compare", {"a": YANG, "b": SYNTAX_ERROR})
    assert (status, data["relation"], data["b"]["line"]) == (400, "error", 2)
    assert data["message"].startswith("B: ")
