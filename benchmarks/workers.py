"""The sweep of the paper's 14 seeds on a real site, with one worker and then with two.

The time runs from the first launch to the last search's end, classification included. Each
worker has started beforehand. The machine needs two idle cores.
"""

import argparse
import tempfile
import time
from datetime import datetime

from catalog.seeds import paper_names
from tests.services import wait_for
from tests.site import Site

URL = "/api/v1/searches/"


def sweep(workers: int, seeds: list[str]) -> tuple[float, float, int]:
    """Seconds by the clock, seconds of work, and the number of complete searches."""
    with tempfile.TemporaryDirectory() as folder, Site(folder, workers=workers) as site:
        wait_for(lambda: site.request("/health/")[1]["workers"] == workers)
        site.finished(site.request(URL, {"seed": "H02"})[1]["id"])
        ids = [site.request(URL, {"seed": seed})[1]["id"] for seed in seeds]
        while any(site.request(f"{URL}?status={s}")[1]["count"] for s in ("queued", "running")):
            time.sleep(1)  # seldom, as the web server shares the cores
        searches = [site.finished(search_id) for search_id in ids]
    start = datetime.fromisoformat(searches[0]["created"])
    end = max(datetime.fromisoformat(search["finished"]) for search in searches)
    work = sum(search["seconds"] for search in searches)
    return (end - start).total_seconds(), work, sum(s["status"] == "complete" for s in searches)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seeds", nargs="*", default=paper_names())
    seeds = parser.parse_args().seeds
    print("workers  seconds     work  complete  speed-up")
    baseline = None
    for workers in (1, 2):
        seconds, work, complete = sweep(workers, seeds)
        baseline = baseline or seconds
        done = f"{complete}/{len(seeds)}"
        print(f"{workers:7}  {seconds:7.1f}  {work:7.1f}  {done:>8}  {baseline / seconds:7.2f}×")


if __name__ == "__main__":
    main()
