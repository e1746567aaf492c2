"""Accounts, ownership, quotas and caps on a hosted site."""

import pytest
from django.contrib.auth.models import User
from django.test import Client
from rest_framework.authtoken.models import Token
from rest_framework.test import APIClient

from solver.models import Search

URL = "/api/v1/searches/"
H02 = {"seed": "H02"}


@pytest.fixture(autouse=True)
def hosted(settings, atlas):
    settings.YBE_LOCAL = False


def account(name, **fields):
    client = APIClient()
    client.user = User.objects.create_user(name, **fields)
    client.credentials(HTTP_AUTHORIZATION=f"Token {Token.objects.create(user=client.user).key}")
    return client


def test_anyone_reads_but_launching_needs_an_account(client):
    assert APIClient().post(URL, H02).status_code == 401
    assert client.post("/searches/new/", H02).status_code == 401
    assert "Log in to launch" in client.get("/searches/new/").text
    assert not Search.objects.exists()

    search = account("ada").post(URL, H02).json()
    assert Search.objects.get().owner.username == "ada"
    assert client.get(f"{URL}{search['id']}/").status_code == 200
    assert "Cancel" not in client.get(search["url"]).text


def test_a_session_needs_its_csrf_token():
    client = Client(enforce_csrf_checks=True)
    client.force_login(User.objects.create_user("ada"))
    assert client.post(URL, H02, content_type="application/json").status_code == 403
    assert client.post("/searches/new/", H02).status_code == 403


def test_only_the_owner_or_staff_cancel_and_continue(client):
    owner, other, staff = account("ada"), account("bob"), account("eve", is_staff=True)
    search_id = owner.post(URL, H02).json()["id"]
    client.force_login(other.user)
    for allowed in (owner, staff):
        for action, status in (("cancel", "cancelled"), ("continue", "queued")):
            url = f"{URL}{search_id}/{action}/"
            assert APIClient().post(url).status_code == 401
            assert other.post(url).status_code == 403
            assert client.post(f"/searches/{search_id}/{action}/").status_code == 403
            assert allowed.post(url).json()["status"] == status


def test_quotas_count_continuations_too_and_spare_staff(settings):
    settings.YBE_MAX_ACTIVE_SEARCHES, settings.YBE_MAX_DAILY_SEARCHES = 1, 2
    ada = account("ada")
    url = f"{URL}{ada.post(URL, H02).json()['id']}/"
    refused = ada.post(URL, H02)
    assert refused.status_code == 429 and "at a time" in refused.json()["detail"]

    for action in ("cancel/", "continue/", "cancel/"):
        assert ada.post(url + action).status_code == 200
    for refused in (ada.post(URL, H02), ada.post(url + "continue/")):
        assert refused.status_code == 429 and "24 hours" in refused.json()["detail"]
    assert Search.objects.get().status == "cancelled"

    staff = account("eve", is_staff=True)
    assert [staff.post(URL, H02).status_code for _ in range(3)] == [201] * 3


def test_limits_are_capped(settings):
    settings.YBE_MAX_LIMITS = {"t_gb": 3}
    ada, wide = account("ada"), {"limits": {"t_gb": 4}}
    assert "at most 3" in ada.post(URL, H02 | wide).json()["detail"]
    search = ada.post(URL, H02).json()
    assert search["limits"]["t_gb"] == 3
    ada.post(f"{URL}{search['id']}/cancel/")
    assert ada.post(f"{URL}{search['id']}/continue/", wide).status_code == 400
    assert account("eve", is_staff=True).post(URL, H02 | wide).status_code == 201


def test_a_run_past_its_time_is_left_partial_and_can_be_continued(settings, one_step, finish):
    settings.YBE_MAX_SEARCH_SECONDS = 0
    ada = account("ada")
    search = Search.objects.get(pk=ada.post(URL, H02).json()["id"])
    one_step(search)
    result = finish(search)
    assert result["status"] == "partial" and "one run" in result["open_branches"][0]["reason"]

    settings.YBE_MAX_SEARCH_SECONDS = 600
    ada.post(f"{URL}{search.pk}/continue/")
    assert finish(search)["status"] == "complete"


def test_staff_cancel_and_delete_in_the_admin(admin_client, launch):
    search = launch("H02")
    url = "/admin/solver/search/"
    assert "H02" in admin_client.get(f"{url}{search.pk}/change/").text
    admin_client.post(url, {"action": "cancel", "_selected_action": [search.pk]})
    assert Search.objects.get().status == "cancelled"
    admin_client.post(f"{url}{search.pk}/delete/", {"post": "yes"})
    assert not Search.objects.exists()
