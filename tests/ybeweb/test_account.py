import re

import pytest
from django.test import Client

pytestmark = pytest.mark.django_db


@pytest.fixture
def member(client, django_user_model, settings):
    settings.YBE_LOCAL = False
    django_user_model.objects.create_user("member", password="three braids cross")
    client.post("/account/login/", {"username": "member", "password": "three braids cross"})
    return client


def launch(token):
    headers = {"Authorization": f"Token {token}"}
    return Client().post("/api/v1/searches/", {"seed": "H02"}, "application/json", headers=headers)


def test_a_token_is_shown_once_and_launches_until_revoked(member):
    token = re.search(r"Token (\w{40})", member.post("/account/").text)[1]
    assert token not in member.get("/account/").text
    assert launch(token).json()["status"] == "queued"
    member.post("/account/", {"revoke": ""})
    assert launch(token).status_code == 401


def test_the_account_page_needs_a_login(client):
    assert client.get("/account/").url.startswith("/account/login/")


def test_a_member_changes_their_password(member):
    new = "a longer braid word"
    form = {"old_password": "three braids cross", "new_password1": new, "new_password2": new}
    assert "is changed" in member.post("/account/password/", form, follow=True).text
    assert Client().login(username="member", password=new)
