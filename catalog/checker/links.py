"""Links that reproduce a result. They carry the whole input, so the site stores nothing.

A field is written out (`text=`), or deflated and in URL-safe Base64 (`text.z=`) when it is long.
Published links must go on working: add a new suffix rather than change these.
"""

import base64
import zlib
from collections.abc import Mapping
from urllib.parse import quote, urlencode

from django.urls import reverse

from ybe.errors import InputError, LimitError
from ybe.notation import limits

PACKED = ".z"
_PLAIN = 600  # characters in the address
_BYTES = 4 * limits.LENGTH


def link(page: str, fields: Mapping[str, str]) -> str:
    query = dict(_field(name, value) for name, value in fields.items() if value)
    return f"{reverse(page)}?{urlencode(query, quote_via=quote)}"


def _field(name: str, value: str) -> tuple[str, str]:
    if len(quote(value)) <= _PLAIN:
        return name, value
    packed = base64.urlsafe_b64encode(zlib.compress(value.encode(), 9))
    return name + PACKED, packed.decode().rstrip("=")


def unpack(packed: str) -> str:
    inflater = zlib.decompressobj()
    try:
        data = inflater.decompress(base64.urlsafe_b64decode(packed + "=="), _BYTES)
        if inflater.eof:
            return data.decode()
    except (zlib.error, ValueError):
        data = b""
    if len(data) == _BYTES:
        raise LimitError(f"The link is over the length limit of {limits.LENGTH:,} characters.")
    raise InputError("The link is incomplete or damaged. Check that all of it was copied.")
