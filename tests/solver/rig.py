"""A real site with two workers, and the means to disturb it."""

import time
from contextlib import suppress

import psutil

from tests.services import wait_for
from tests.site import Site, alive
from tests.solver.results import families, shape

URL = "/api/v1/searches/"
# So long that a frozen step is never ended for its time.
ORDER = {"seed": "H12", "limits": {"t_gb": 1000}}


def signal_all(processes, action):
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            getattr(process, action)()
    return processes


class Rig(Site):
    redis = None

    def worker_processes(self):
        found = []
        for child in self.server.children():
            with suppress(psutil.NoSuchProcess):
                found += [child] if "worker" in child.cmdline() else []
        return found

    def step_processes(self):
        found = []
        for worker in self.worker_processes():
            with suppress(psutil.NoSuchProcess):
                found += alive(worker.children())
        return found

    def fresh_step_processes(self):
        """Have the workers replaced, and give their children once these wait for a first step."""
        old = signal_all(self.worker_processes(), "terminate")
        wait_for(lambda: not alive(old))

        def settled():
            before = [process.cpu_times() for process in self.step_processes()]
            time.sleep(0.5)
            now = self.step_processes()
            asleep = [p.cpu_times() for p in now if p.status() == psutil.STATUS_SLEEPING]
            return len(before) == len(now) == self.workers and asleep == before and now

        return wait_for(settled, errors=psutil.NoSuchProcess)

    def launch(self, order=ORDER):
        status, search = self.request(URL, order)
        assert status == 201, search
        return search["id"]

    def search(self, search_id):
        return self.request(f"{URL}{search_id}/")[1]

    def freeze_midway(self):
        """Launch a search, and let its steps run only in short bursts until it has branched.

        So a fault comes in mid-search however fast the machine is.
        """
        frozen = signal_all(self.step_processes(), "suspend")
        search_id = self.launch()

        def has_branched():
            signal_all(frozen, "resume")
            time.sleep(0.03)
            frozen[:] = signal_all(self.step_processes(), "suspend")
            return self.search(search_id)["vertices"] > 4

        wait_for(has_branched, seconds=300)
        time.sleep(1)  # for a worker that was between two claims to take the next
        assert self.search(search_id)["status"] == "running"
        return search_id, frozen

    def outcome(self, search_id):
        search = self.finished(search_id, seconds=300)
        return {
            "status": search["status"],
            "families": families(search),
            "graph": shape(self.request(f"{URL}{search_id}/graph/")[1]["vertices"]),
            "entries": self.request("/api/v1/matrices/")[1]["count"],
        }

    def logged(self, words):
        return self.log.read_text().count(words)
