"""Pairs give the same answers wherever they run."""

import importlib
import json
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

import mfbp
from mfbp.analysis import batching
from mfbp.analysis.executors import dask_cluster
from tests.conftest import ROOT

NETWORK = mfbp.random_network(20, 0.3, seed=2)
SMALL = mfbp.random_network(8, 0.5)


@pytest.fixture(scope="module")
def expected():
    return mfbp.pairs(NETWORK, "50%")


@pytest.fixture
def cluster():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
        yield cluster


def test_any_executor(expected):
    with ThreadPoolExecutor(2) as threads:
        assert mfbp.pairs(NETWORK, "50%", executor=threads) == expected


def test_local_processes_join_in_when_they_pay(expected, monkeypatch):
    started = []
    start = batching.local_processes
    monkeypatch.setattr(batching, "WORTH_PROCESSES_SECONDS", 0)
    monkeypatch.setattr(batching, "BATCH_SECONDS", 0.02)
    monkeypatch.setattr(batching, "worker_count", lambda: 2)
    monkeypatch.setattr(batching, "local_processes", lambda: started.append(1) or start())
    assert mfbp.pairs(NETWORK, "50%") == expected
    assert started


def test_a_dask_worker_killed_midway_changes_nothing(expected, cluster):
    killed = []

    class KillOnFirstResult:
        def __init__(self, executor):
            self._executor = executor

        def submit(self, *call):
            future = self._executor.submit(*call)
            future.add_done_callback(self._kill)
            return future

        def _kill(self, _):
            if not killed:
                killed.append(psutil.Process(cluster.workers[0].pid))
                killed[0].kill()

    with dask_cluster(cluster.scheduler_address) as executor:
        assert mfbp.pairs(NETWORK, "50%", executor=KillOnFirstResult(executor)) == expected
    killed[0].wait(10)


def test_the_scheduler_flag(expected, cluster, cli, tmp_path):
    mfbp.write(NETWORK, tmp_path / "n.json")
    _, out, _ = cli(
        "pairs",
        tmp_path / "n.json",
        "--phi",
        "50%",
        "--scheduler",
        cluster.scheduler_address,
        "--json",
    )
    assert json.loads(out)["pairs"] == json.loads(mfbp.to_json(expected))["pairs"]
    assert cluster.scheduler.n_tasks > 0


@pytest.mark.filterwarnings("error::pytest.PytestUnhandledThreadExceptionWarning")
def test_stopping_ends_the_local_processes(monkeypatch):
    stop, before = threading.Event(), set(psutil.Process().children())
    monkeypatch.setattr(batching, "WORTH_PROCESSES_SECONDS", 0)
    monkeypatch.setattr(batching, "BATCH_SECONDS", 0)
    monkeypatch.setattr(batching, "worker_count", lambda: 2)
    monkeypatch.setattr(batching.Run, "tell", lambda _, news: news().done == 3 and stop.set())
    assert 3 <= len(mfbp.pairs(NETWORK, "50%", stop=stop).pairs) < 100
    left = set(psutil.Process().children()) - before
    assert all("resource_tracker" in " ".join(child.cmdline()) for child in left)


def test_an_executor_that_breaks_down_loses_nothing():
    class Failing(ThreadPoolExecutor):
        def submit(self, *call):
            calls.append(call)
            return super().submit(*call if len(calls) < 3 else (importlib.import_module, "absent"))

    calls = []
    with Failing(1) as executor:
        result = mfbp.pairs(SMALL, "50%", executor=executor)
    assert result == mfbp.pairs(SMALL, "50%")
    assert "broke down (ModuleNotFoundError" in result.notes[0]


def test_a_scheduler_that_stops_loses_nothing(expected, cluster):
    def close_once(news):
        if news.done > 1 and cluster.status.name == "running":
            cluster.close()

    with dask_cluster(cluster.scheduler_address) as executor:
        result = mfbp.pairs(NETWORK, "50%", executor=executor, progress=close_once)
    assert result == expected
    assert "broke down" in result.notes[0]


@pytest.mark.skipif(os.name != "posix", reason="sends a terminal's signal to a process group")
def test_ctrl_c_in_a_terminal_gives_the_pairs_so_far(tmp_path):
    mfbp.write(mfbp.random_network(200, 0.1), tmp_path / "n.json")
    script = (
        "import sys; from mfbp.analysis import batching; from mfbp.cli.main import main; "
        "batching.worker_count = lambda: 2; sys.exit(main())"
    )
    command = [sys.executable, "-c", script, "pairs", tmp_path / "n.json", "--phi", "50%", "--json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with psutil.Popen(command, cwd=ROOT, start_new_session=True, **pipes) as process:
        while not any("LokyProcess" in " ".join(one.cmdline()) for one in process.children()):
            assert process.poll() is None
            time.sleep(0.05)
        os.killpg(process.pid, signal.SIGINT)
        out, err = process.communicate()
    answer = json.loads(out)
    assert (process.returncode, err, answer["status"]) == (0, b"", "time_limit")
    assert 0 < len(answer["pairs"]) < answer["total"]
