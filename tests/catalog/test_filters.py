"""The list page and the API filter and sort alike."""

import pytest

pytestmark = pytest.mark.usefixtures("atlas")


def labels(client, query):
    reply = client.get(f"/api/v1/matrices/?{query}").json()
    found = [entry["label"] for entry in reply["results"]]
    page = client.get(f"/atlas/?{query}").context
    assert page["page"].paginator.count == reply["count"]
    assert [entry.label for entry in page["entries"]] == found[:24]
    return found


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("kind=seed&rank=3", "H04 H05 H15 H16"),
        ("kind=class&spectral=false", "full-const-1 full-const-2 rank3-const-1"),
        ("kind=class&functions=3", "full-5 full-10"),
        ("kind=seed&constants=0", "H01 H02 H04 H05"),
        ("kind=class&pattern=six-vertex", "full-8 full-9 full-10 rank3-2"),
        ("kind=seed&pattern=diagonal", "H31"),
        ("kind=seed&rank=4&pattern=triangular", "H01 H13 H21 H22 H23 H31"),
        ("seed=H02", "full-2 B3-11"),
        ("lies_in=rank3-2", "H05 B1-2"),
        ("q=JORDANIAN", "full-6 H13"),
        ("q=h2 five", "H21 H22"),
        ("q=%25", ""),
        ("regular=true", ""),
        ("size=9", ""),
    ],
)
def test_filters_on_the_paper(client, query, expected):
    assert labels(client, f"source=paper&{query}") == expected.split()


def test_size_and_regularity(client):
    assert "Uq-sl3" in labels(client, "size=9")
    assert "P" in labels(client, "regular=true")


def test_sorting(client):
    assert labels(client, "q=B1-&sort=-label")[:3] == ["B1-10", "B1-9", "B1-8"]
    assert labels(client, "source=paper&kind=class&sort=rank")[:2] == ["rank3-1", "rank3-2"]


@pytest.mark.parametrize(
    "query", ["rank=four", "rank=1e99", "size=-1", "regular=maybe", "sort=note", "q=%00", "kind=x"]
)
def test_a_bad_filter_is_named_not_ignored(client, query):
    reply = client.get(f"/api/v1/matrices/?{query}")
    assert (reply.status_code, list(reply.json())) == (400, [query.split("=")[0]])
    for path in ("/atlas/", "/map/"):
        page = client.get(f"{path}?{query}")
        assert page.status_code == 400 and 'role="alert"' in page.text


def test_paging_keeps_the_filters_and_loses_nothing(client):
    pages = [client.get(f"/atlas/?source=paper&sort=rank&page={n}") for n in range(1, 5)]
    assert "?source=paper&amp;sort=rank&amp;page=2" in pages[0].text
    assert len({entry.label for page in pages for entry in page.context["entries"]}) == 90
