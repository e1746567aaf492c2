"""How `serve` relaxes the hosted settings for the address that it listens on.

No environment variable turns the login off: only this code does, after it has seen the address
that the socket is really bound to.
"""

import socket
from ipaddress import ip_address

from django.conf import settings
from django.http import HttpRequest


def configure(host: str, bound_to: str) -> None:
    """Call before the WSGI application is built."""
    if settings.YBE_URL:
        return
    address = ip_address(bound_to)
    settings.YBE_LOCAL = address.is_loopback and not settings.YBE_PROXIES
    # `serve` itself speaks plain HTTP, and no proxy has been declared that would add TLS.
    settings.SECURE_SSL_REDIRECT = False
    settings.SESSION_COOKIE_SECURE = settings.CSRF_COOKIE_SECURE = False
    names = [url_host(host), url_host(bound_to)]
    if address.is_unspecified:
        names.append(socket.gethostname())
    settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, *names]


def url_host(host: str) -> str:
    return f"[{host}]" if ":" in host else host


def context(request: HttpRequest) -> dict[str, bool]:
    return {"hosted": not settings.YBE_LOCAL}
