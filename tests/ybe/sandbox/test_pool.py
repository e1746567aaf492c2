import os
from concurrent.futures import ThreadPoolExecutor, as_completed

import pytest

from tests.ybe.sandbox import jobs
from ybe import sandbox


@pytest.fixture(autouse=True)
def default_pool_afterwards():
    yield
    sandbox.configure()


def test_callers_past_the_queue_are_refused_and_the_rest_served(tmp_path):
    sandbox.configure(processes=1, queue=2, wait=120)
    gate = tmp_path / "gate"
    with ThreadPoolExecutor(4) as threads:
        calls = [threads.submit(sandbox.run, jobs.wait_for, gate, seconds=120) for _ in range(4)]
        refused = next(as_completed(calls))
        gate.touch()
    assert isinstance(refused.exception(), sandbox.Busy)
    assert len({call.result() for call in calls if call is not refused}) == 1


def test_a_reservation_outlasts_a_caller_in_the_queue():
    sandbox.configure(processes=1, queue=1, wait=0.05)
    with sandbox.reserve(), ThreadPoolExecutor(1) as threads:
        other = threads.submit(sandbox.run, abs, -1, seconds=60)
        assert isinstance(other.exception(), sandbox.Busy)
        assert sandbox.run(abs, -2, seconds=60) == 2


def test_a_child_outlives_the_thread_that_first_called_it():
    sandbox.configure(processes=1)
    with ThreadPoolExecutor(1) as threads:
        pid = threads.submit(sandbox.run, os.getpid, seconds=60).result()
    assert sandbox.run(os.getpid, seconds=60) == pid
