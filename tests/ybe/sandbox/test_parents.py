"""The sandbox under parents that fork or are killed."""

import os
import subprocess
import sys
import time
from pathlib import Path

import billiard
import psutil
import pytest

from ybe import sandbox

pytestmark = pytest.mark.slow

PARENT = """
import sys
from tests.ybe.sandbox import jobs
from ybe import sandbox
sandbox.run(jobs.stay_in_c, sys.argv[1], seconds=600)
"""


def eventually(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the child runs to its time limit")
def test_a_child_in_a_c_call_dies_with_its_parent(tmp_path):
    pid_file = tmp_path / "pid"
    root = Path(__file__).parents[3]
    with subprocess.Popen([sys.executable, "-c", PARENT, pid_file], cwd=root) as parent:
        try:
            eventually(lambda: pid_file.exists() and pid_file.read_text())
            child = psutil.Process(int(pid_file.read_text()))
        finally:
            parent.kill()
    eventually(lambda: gone(child))


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_prefork_worker_gets_children_of_its_own():
    mine = sandbox.run(os.getpid, seconds=60)
    answers = billiard.SimpleQueue()

    def work():
        answers.put(sandbox.run(os.getppid, seconds=60))

    worker = billiard.get_context("fork").Process(target=work, daemon=True)
    worker.start()
    worker.join(120)
    assert worker.exitcode == 0
    assert answers.get() == worker.pid
    assert sandbox.run(os.getpid, seconds=60) == mine
