"""Staff curate, but cannot leave an unproved matrix in the atlas or lose a label."""

import pytest

from catalog.models import Entry

ADMIN = "/admin/catalog/entry/"


@pytest.fixture
def small(db, shelf):
    shelf.copy("full-1").load()
    return Entry.objects.get()


def add(client, text):
    return client.post(f"{ADMIN}add/", {"text": text, "name": "Mine", "origin": "A notebook"})


def test_a_pasted_solution_is_proved_and_classified(small, admin_client):
    braid_form = "[[1, 0, 0, u], [0, 0, -1, 0], [0, -1, 0, 0], [0, 0, 0, 1]]"
    assert add(admin_client, braid_form).status_code == 302
    entry = Entry.objects.get(name="Mine")
    assert (entry.kind, entry.relations.get().target) == ("member", small)

    action = {"action": "reclassify", "_selected_action": [small.pk, entry.pk]}
    page = admin_client.post(ADMIN, action, follow=True).text
    assert f"{entry} is proved and classified" in page and "classified with its release" in page
    assert entry.relations.get().target == small


@pytest.mark.parametrize("text", ["[[1,0,0,u],[0,2,0,0],[0,0,3,0],[0,0,0,4]]", "[[1, 2"])
def test_anything_else_is_refused_and_the_text_kept(small, admin_client, text):
    reply = add(admin_client, text)
    assert reply.context["form"].errors["text"] and text in reply.text
    assert Entry.objects.count() == 1


def test_only_words_can_be_edited(small, admin_client, client):
    edit = {"comment": "<b>Odd</b>", "unlisted": "on", "label": "x", "matrix_json": "{}"}
    assert admin_client.post(f"{ADMIN}{small.pk}/change/", edit).status_code == 302
    assert Entry.objects.get(label="full-1").matrix_json == small.matrix_json
    assert "&lt;b&gt;Odd" in client.get("/atlas/full-1/").text
    assert client.get("/api/v1/matrices/").json()["count"] == 0


def test_nothing_can_be_deleted(small, admin_client):
    assert admin_client.post(f"{ADMIN}{small.pk}/delete/", {"post": "yes"}).status_code == 403
    admin_client.post(ADMIN, {"action": "delete_selected", "_selected_action": small.pk, "post": 1})
    assert Entry.objects.count() == 1


def test_staff_without_the_permission_cannot_add(small, client, django_user_model):
    client.force_login(django_user_model.objects.create_user("reader", is_staff=True))
    assert add(client, "[[1,0,0,0],[0,1,0,0],[0,0,1,0],[0,0,0,1]]").status_code == 403
