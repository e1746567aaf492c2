"""The real site, as its own processes on a free loopback port."""

import json
import os
import subprocess
import sys
import urllib.error
import urllib.request
from contextlib import suppress
from pathlib import Path

import psutil

from tests.services import free_port, wait_for

ROOT = Path(__file__).parent.parent
MANAGE = (sys.executable, str(ROOT / "manage.py"))
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class Site:
    """`with Site(folder) as site:` runs `serve`; `env` may add DATABASE_URL and the like."""

    def __init__(self, folder, env=None, workers=1, command=MANAGE):
        self.folder, self.workers, self.command = Path(folder), workers, command
        self.folder.mkdir(parents=True, exist_ok=True)
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.log = self.folder / "site.log"
        self.env = os.environ | {"YBE_DATA_DIR": str(self.folder / "data")} | (env or {})
        self.started = []

    def __enter__(self):
        try:
            return self.start()
        except BaseException:
            self.stop()
            raise

    def __exit__(self, *error):
        self.stop()

    def spawn(self, *args):
        """Start a command, such as "worker", that ends with the site."""
        with self.log.open("a") as log:
            process = psutil.Popen(
                [*self.command, *args], env=self.env, cwd=self.folder, stdout=log, stderr=log
            )
        self.started.append(process)
        return process

    def run(self, *args, **options):
        """Run a command to its end."""
        options = {"capture_output": True, "text": True, "timeout": 600} | options
        return subprocess.run([*self.command, *args], env=self.env, cwd=self.folder, **options)

    def start(self):
        self.server = self.spawn("serve", "--port", str(self.port), "--workers", str(self.workers))
        wait_for(self._answers, errors=OSError)
        return self

    def _answers(self):
        assert self.server.poll() is None, self.log.read_text()
        return self.request("/health/")[0] in (200, 503)  # the one route never sent to HTTPS

    def processes(self):
        """Every live process of this site, children of children too."""
        found = []
        for process in self.started:
            with suppress(psutil.NoSuchProcess):
                if process.poll() is None:
                    found += [process, *process.children(recursive=True)]
        return found

    def stop(self):
        processes = self.processes()
        for process in self.started:
            with suppress(psutil.NoSuchProcess):
                process.terminate()
        with suppress(TimeoutError):
            wait_for(lambda: not alive(processes), seconds=15)
        for process in alive(processes):
            with suppress(psutil.NoSuchProcess):
                process.kill()

    def request(self, path, data=None, headers=None):
        """(status, body): a POST if there is data; the body parsed if it is JSON."""
        body = None if data is None else json.dumps(data).encode()
        headers = {"Content-Type": "application/json"} | (headers or {})
        try:
            reply = _DIRECT.open(
                urllib.request.Request(self.url + path, body, headers), timeout=120
            )
        except urllib.error.HTTPError as error:
            reply = error
        with reply:
            text = reply.read().decode()
            is_json = reply.headers.get_content_type() == "application/json"
            return reply.status, json.loads(text) if is_json else text

    def finished(self, search_id, seconds=600):
        """The search, once it is no longer queued or running."""

        def poll():
            search = self.request(f"/api/v1/searches/{search_id}/")[1]
            return search["status"] not in ("queued", "running") and search

        return wait_for(poll, seconds)


def alive(processes):
    """Those that still run; a zombie does not."""
    running = []
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            if process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                running.append(process)
    return running
