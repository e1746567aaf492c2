"""A bounded load on a loopback site: 20 clients browse and verify while two searches run.

Two of the clients send oversized input. DATABASE_URL and CELERY_BROKER_URL are passed on.
"""

import random
import statistics
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle
from typing import Any, NamedTuple

from tests.cases import PAPER, PASTES
from tests.site import Site

SECONDS = 60
PAUSE = 0.5  # the mean time between a client's requests
BROWSERS, VERIFIERS, OVERSIZED = 12, 6, 2
SEEDS = ("H31", "H23", "H13", "H14")

Request = tuple[str, dict[str, Any] | None]


class Reply(NamedTuple):
    kind: str
    status: int
    seconds: float


def browse(rng: random.Random) -> Request:
    label = rng.choice([label for label, case in PAPER.items() if case["solves"]])
    return rng.choice(["/atlas/", "/atlas/?rank=3", f"/atlas/{label}/", f"/atlas/{label}/"]), None


def verify(rng: random.Random) -> Request:
    texts = [case["latex"] for case in PAPER.values()] + [case["text"] for case in PASTES.values()]
    return "/api/v1/verify/", {"text": rng.choice(texts)}


def oversized(rng: random.Random) -> Request:
    entry = rng.choice(["9^9^9^9", "(" * 20_000, "(a+b+c+u)^100000", "1+" * 2**19, "1+" * 2**22])
    return "/api/v1/verify/", {"text": f"diag({entry}, 1, 1, 1)"}


def client(site: Site, action: Callable[[random.Random], Request], seed: int) -> list[Reply]:
    rng, replies = random.Random(seed), []
    for _ in _ticks(lambda: rng.uniform(0, 2 * PAUSE)):
        request, start = action(rng), time.perf_counter()
        replies.append(
            Reply(action.__name__, site.request(*request)[0], time.perf_counter() - start)
        )
    return replies


def searcher(site: Site) -> list[str]:
    """Keeps one search running, and returns how each ended or why it was refused."""
    endings = []
    for seed, _ in zip(cycle(SEEDS), _ticks(lambda: 0), strict=False):
        status, search = site.request("/api/v1/searches/", {"seed": seed})
        endings.append(site.finished(search["id"])["status"] if status == 201 else str(status))
        time.sleep(0 if status == 201 else PAUSE)
    return endings


def _ticks(pause: Callable[[], float]) -> Iterator[None]:
    end = time.monotonic() + SECONDS
    while time.monotonic() < end:
        time.sleep(pause())
        yield


def main() -> None:
    actions = [browse] * BROWSERS + [verify] * VERIFIERS + [oversized] * OVERSIZED
    with tempfile.TemporaryDirectory() as folder, Site(folder, workers=2) as site:
        idle = _idle_median(site)
        with ThreadPoolExecutor(len(actions) + 2) as pool:
            searches = [pool.submit(searcher, site) for _ in range(2)]
            clients = [pool.submit(client, site, action, n) for n, action in enumerate(actions)]
        by_kind = defaultdict(list)
        for reply in (reply for future in clients for reply in future.result()):
            by_kind[reply.kind].append(reply)
    print(f"atlas pages on the idle site: median {idle * 1000:.0f} ms")
    for kind, replies in by_kind.items():
        cuts = statistics.quantiles([reply.seconds for reply in replies], n=20)
        ratio = f" ({cuts[9] / idle:.1f}× idle)" if kind == "browse" else ""
        statuses = dict(sorted(Counter(reply.status for reply in replies).items()))
        times = f"median {cuts[9] * 1000:.0f} ms{ratio}, 95% {cuts[18] * 1000:.0f} ms"
        print(f"{kind}: {times}, {statuses}")
    print(f"searches: {dict(Counter(status for future in searches for status in future.result()))}")
    faults = [r for rs in by_kind.values() for r in rs if r.status >= 500 and r.status != 503]
    sys.exit(bool(faults))


def _idle_median(site: Site) -> float:
    rng, times = random.Random(0), []
    site.finished(site.request("/api/v1/searches/", {"seed": "H01"})[1]["id"])
    for _ in range(40):
        start = time.perf_counter()
        site.request(*browse(rng))
        times.append(time.perf_counter() - start)
    return statistics.median(times)


if __name__ == "__main__":
    main()
