import time
from types import SimpleNamespace

import pytest
from django.core.cache import cache

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def hosted(settings, monkeypatch):
    settings.YBE_LOCAL = False
    settings.YBE_RATES = {"browse": 3, "compute": 1, "preview": 1, "login": 1}
    now = time.time()
    monkeypatch.setattr("ybeweb.middleware.time", SimpleNamespace(time=lambda: now))
    cache.clear()


def statuses(client, path, requests):
    return [client.get(path, **extra).status_code for extra in requests]


def test_past_the_rate_comes_429_with_a_time_to_wait(client):
    assert statuses(client, "/api/v1/matrices/", [{}] * 3) == [200] * 3
    response = client.get("/api/v1/matrices/")
    assert response.status_code == 429
    assert 1 <= int(response["Retry-After"]) <= 60


def test_checking_is_counted_apart_from_browsing(client):
    assert statuses(client, "/check/", [{}] * 2) == [200, 429]
    assert client.get("/atlas/").status_code == 200


def test_typing_does_not_use_up_checks(client):
    previews = [client.post("/check/reading/text/", {"text": "P"}) for _ in range(2)]
    assert [response.status_code for response in previews] == [200, 429]
    assert client.get("/check/").status_code == 200


def test_logins_are_counted_on_both_login_pages(client):
    assert client.post("/account/login/").status_code == 200
    assert client.post("/admin/login/").status_code == 429


@pytest.mark.parametrize(
    "proxies, forwarded, expected",
    [
        (0, ["192.0.2.1", "192.0.2.2"], [200, 429]),
        (1, ["192.0.2.1", "192.0.2.2"], [200, 200]),
        (1, ["192.0.2.8, 192.0.2.1", "192.0.2.9, 192.0.2.1"], [200, 429]),
        (1, ["2001:db8::1", "2001:db8::2", "2001:db8:1::1"], [200, 429, 200]),
    ],
)
def test_only_declared_proxies_name_the_visitor(client, settings, proxies, forwarded, expected):
    settings.YBE_PROXIES = proxies
    requests = [{"HTTP_X_FORWARDED_FOR": chain} for chain in forwarded]
    assert statuses(client, "/check/", requests) == expected


def use_redis(settings, url):
    backend = "django.core.cache.backends.redis.RedisCache"
    settings.CACHES = {"default": {"BACKEND": backend, "LOCATION": url}}


def test_redis_counts_and_the_site_outlives_it(client, settings, redis_server):
    use_redis(settings, redis_server.url)
    assert statuses(client, "/check/", [{}] * 2) == [200, 429]
    redis_server.stop()
    assert client.get("/check/").status_code == 200


def test_a_local_site_has_no_rate(client, settings):
    settings.YBE_LOCAL = True
    assert statuses(client, "/check/", [{}] * 3) == [200] * 3
