"""The atlas's pages at 10,000 entries, beside the same pages on the bundled atlas alone.

Times are median CPU times of whole requests through Django's test client, on SQLite.
"""

import os
import statistics
import tempfile
import time
from copy import copy
from itertools import cycle

ENTRIES = 10_000
REPEATS = 15
PATHS = (
    "/",
    "/atlas/",
    "/atlas/?page=400&sort=-rank",
    "/atlas/?rank=4&spectral=true&pattern=triangular&q=family&sort=name",
    "/atlas/?seed=H31",
    "/atlas/full-2/",
    "/atlas/full-10/",
    "/atlas/Uq-sl3/",
    "/map/",
    "/api/v1/matrices/",
    "/api/v1/matrices/full-10/",
)


def enlarge(total: int) -> None:
    """Fill the atlas up with copies of its entries, their keys and relations included."""
    from catalog.models import LOCAL_POSITION, Entry, Key, Relation

    originals = list(Entry.objects.prefetch_related("keys", "relations"))
    pairs = []
    for number, original in zip(range(total - len(originals)), cycle(originals)):
        entry = copy(original)
        entry.pk, entry.position = None, LOCAL_POSITION
        entry.label = entry.sort_label = f"local-{number:010}"
        pairs.append((original, entry))
    Entry.objects.bulk_create(entry for _, entry in pairs)
    for model, name in ((Key, "keys"), (Relation, "relations")):
        rows = []
        for original, entry in pairs:
            for row in map(copy, getattr(original, name).all()):
                row.pk, row.entry = None, entry
                rows.append(row)
        model.objects.bulk_create(rows)


def measure(path: str) -> tuple[float, int]:
    """Milliseconds and queries for one request."""
    from django.db import connection
    from django.test import Client
    from django.test.utils import CaptureQueriesContext

    client = Client(headers={"host": "localhost"})
    with CaptureQueriesContext(connection) as captured:
        assert client.get(path, secure=True).status_code == 200, path
    queries, seconds = len(captured), []
    for _ in range(REPEATS):
        start = time.process_time()
        client.get(path, secure=True)
        seconds.append(time.process_time() - start)
    return 1000 * statistics.median(seconds), queries


def main() -> None:
    import django

    with tempfile.TemporaryDirectory() as folder:
        for name in ("DATABASE_URL", "CELERY_BROKER_URL"):
            os.environ.pop(name, None)
        os.environ.update(
            DJANGO_SETTINGS_MODULE="ybeweb.settings", YBE_DATA_DIR=folder, YBE_RATE_BROWSE="100000"
        )
        django.setup()
        from catalog.setup import prepare

        start = time.process_time()
        prepare()
        print(f"Migrating and loading a new database: {time.process_time() - start:.2f} s")
        small = [measure(path) for path in PATHS]
        enlarge(ENTRIES)
        print(f"{'bundled':>10} {ENTRIES:>10,} {'ratio':>6} {'queries':>8}  path")
        for path, (before, few) in zip(PATHS, small, strict=True):
            after, many = measure(path)
            print(
                f"{before:7.0f} ms {after:7.0f} ms {after / before:6.1f} {few:4} {many:3}  {path}"
            )


if __name__ == "__main__":
    main()
