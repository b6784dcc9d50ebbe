"""Real processes, killed midway. Every server here is started by the test, on loopback."""

import json
import multiprocessing
import subprocess
import sys
import time
from contextlib import contextmanager

import psutil
import pytest
from distributed import LocalCluster

from setcover_verify import InputError, LimitError
from setcover_verify.runtime import progress
from setcover_verify.search import largest_gap
from setcover_verify.search.running import workers

LOOPBACK = "127.0.0.1"


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def units_in(journal):
    lines = journal.read_text().split("\n")[1:-1] if journal.exists() else []
    return [json.loads(line)["unit"] for line in lines]


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@contextmanager
def running(*arguments):
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-m", *map(str, arguments)], **quiet) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture
def cluster():
    with LocalCluster(
        n_workers=0,
        host=LOOPBACK,
        protocol="tcp://",
        dashboard_address=f"{LOOPBACK}:0",
        scheduler_kwargs={"dashboard": False},
    ) as started:
        yield started


def dask_worker(cluster, name, folder):
    return running(
        *("distributed.cli.dask_worker", cluster.scheduler_address, "--name", name),
        *("--host", LOOPBACK, "--no-nanny", "--nthreads", 1, "--local-directory", folder),
        *("--no-dashboard", "--dashboard-address", f"{LOOPBACK}:0"),
    )


def test_a_killed_local_run_resumes_to_the_same_answer(tmp_path, undisturbed):
    journal = tmp_path / "journal.jsonl"
    options = ("--items", 9, "--bin-packing", "--workers", 2, "--journal", journal)
    with running("setcover_verify", "search", *options) as run:
        parent = psutil.Process(run.pid)
        wait_until(lambda: len(units_in(journal)) >= 12 and len(parent.children()) >= 2)
        children = parent.children()
    wait_until(lambda: all(map(is_gone, children)))
    before = units_in(journal)
    assert largest_gap(9, bin_packing=True, journal=journal, workers=2) == undisturbed
    after = units_in(journal)
    assert after[: len(before)] == before
    assert len(before) < len(after) == len(set(after))


def test_dask_with_a_worker_killed_midway_gives_the_same_answer(tmp_path, cluster, undisturbed):
    journal = tmp_path / "journal.jsonl"
    with dask_worker(cluster, "victim", tmp_path) as victim, dask_worker(cluster, "b", tmp_path):
        wait_until(lambda: len(cluster.scheduler.workers) == 2)
        state = next(w for w in cluster.scheduler.workers.values() if w.name == "victim")
        done_at_kill = []

        def kill_it_while_it_works(*_):
            if not done_at_kill and len(units_in(journal)) >= 6 and state.processing:
                victim.kill()
                done_at_kill.append(len(units_in(journal)))

        with progress.listening(kill_it_while_it_works):
            address = cluster.scheduler_address
            result = largest_gap(9, bin_packing=True, scheduler=address, journal=journal)
    units = units_in(journal)
    assert result == undisturbed
    assert done_at_kill[0] < len(units) == len(set(units))


def test_a_proof_is_the_same_on_dask(tmp_path, cluster):
    cluster.scale(1)
    proofs = set()
    for where in {}, {"scheduler": cluster.scheduler_address}:
        assert largest_gap(7, 2, proof=tmp_path / "proof.json", **where).proved
        proofs.add((tmp_path / "proof.json").read_text())
    assert len(proofs) == 1


def test_a_proof_is_the_same_with_a_pool_of_processes(tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "_SECONDS_BEFORE_POOL", 0)
    others, children = set(multiprocessing.active_children()), set()
    with progress.listening(lambda *_: children.update(multiprocessing.active_children())):
        for count in 1, 2:
            assert largest_gap(7, 2, proof=tmp_path / f"{count}.json", workers=count).proved
    assert children - others
    assert (tmp_path / "1.json").read_text() == (tmp_path / "2.json").read_text()


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ("__import__('absent_package')", "lacks this setcover-verify"),
        ("{'setcover-verify': 'build 0'}", "has setcover-verify build 0, not build"),
        (f"{workers._ASK_VERSIONS} | {{'Dask': '1.0'}}", "has Dask 1.0, not"),
    ],
)
def test_an_unlike_worker_is_named(cluster, monkeypatch, answer, message):
    monkeypatch.setattr(workers, "_ASK_VERSIONS", answer)
    cluster.scale(1)
    wait_until(lambda: cluster.scheduler.workers)
    with pytest.raises(InputError, match=f"worker tcp://{LOOPBACK}.* {message}"):
        largest_gap(5, scheduler=cluster.scheduler_address)


def test_a_scheduler_without_workers_runs_into_the_time_limit(cluster):
    result = largest_gap(5, scheduler=cluster.scheduler_address, time_limit=0.3)
    assert (result.complete, result.nodes) == (False, 0)


def test_a_lost_scheduler_is_reported(cluster, monkeypatch):
    monkeypatch.setattr(workers, "_SECONDS_TO_CONNECT", 2)
    address = cluster.scheduler_address
    with (
        progress.listening(lambda *_: cluster.close()),
        pytest.raises(LimitError, match="Dask cluster"),
    ):
        largest_gap(5, scheduler=address)


@pytest.mark.parametrize("address", ["", "nonsense://", f"tcp://{LOOPBACK}:port"])
def test_an_unusable_address(address):
    with pytest.raises(InputError, match="scheduler"):
        largest_gap(3, scheduler=address)


def test_dask_is_optional(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"dask\[distributed\]"):
        largest_gap(3, scheduler="unused")


def test_a_dead_local_worker_is_reported(monkeypatch):
    monkeypatch.setattr(workers, "_SECONDS_BEFORE_POOL", 0)
    others = set(multiprocessing.active_children())

    def kill_the_pool(*_):
        for child in set(multiprocessing.active_children()) - others:
            child.kill()

    with progress.listening(kill_the_pool), pytest.raises(LimitError, match="worker process died"):
        largest_gap(9, workers=2)
