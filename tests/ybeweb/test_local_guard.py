"""A site without a login answers its own pages and scripts, and no other web page."""

import pytest

pytestmark = pytest.mark.django_db

LAUNCH = ("/api/v1/searches/", {"seed": "H02"}, "application/json")


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://elsewhere.example"},
        {"Origin": "http://testserver:9999"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"},
        {"Sec-Fetch-Site": "same-site"},
        {"X-Forwarded-For": "192.0.2.1"},
    ],
)
def test_a_launch_from_elsewhere_is_refused(client, headers):
    assert client.post(*LAUNCH, headers=headers).status_code == 403
    assert client.get("/api/v1/searches/").json()["count"] == 0


@pytest.mark.parametrize(
    "headers", [{}, {"Origin": "http://testserver", "Sec-Fetch-Site": "same-origin"}]
)
def test_a_script_or_our_own_page_may_launch(client, headers):
    assert client.post(*LAUNCH, headers=headers).json()["status"] == "queued"


@pytest.mark.parametrize("destination, status", [("document", 200), ("image", 403)])
def test_another_page_may_link_here_but_not_embed(client, destination, status):
    headers = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": destination}
    assert client.get("/check/", headers=headers).status_code == status


def test_a_foreign_host_name_is_refused(client):
    response = client.get("/api/v1/matrices/", headers={"Host": "rebound.example"})
    assert response.status_code == 400
    assert "name" in response.json()["detail"]


def test_pages_carry_a_policy_without_inline_scripts(client):
    policy = client.get("/").headers["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "script-src" not in policy
