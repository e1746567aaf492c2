from urllib.parse import urlsplit

import pytest

from ybeweb import modes


@pytest.fixture(autouse=True)
def hosted_settings(settings):
    settings.YBE_LOCAL = False  # through the fixture, which undoes what `configure` sets


@pytest.mark.parametrize(
    "address, local",
    [("127.0.0.1", True), ("::1", True), ("0.0.0.0", False), ("::", False), ("192.0.2.1", False)],
)
def test_only_loopback_has_no_login(settings, address, local):
    modes.configure(address, address)
    assert settings.YBE_LOCAL is local


def test_a_name_is_judged_by_the_address_that_it_gave(settings):
    modes.configure("localhost", "192.0.2.1")
    assert not settings.YBE_LOCAL


@pytest.mark.parametrize(
    "name, value", [("YBE_URL", urlsplit("https://ybe.example.org")), ("YBE_PROXIES", 1)]
)
def test_behind_a_proxy_loopback_keeps_the_login(settings, name, value):
    setattr(settings, name, value)
    modes.configure("127.0.0.1", "127.0.0.1")
    assert not settings.YBE_LOCAL
