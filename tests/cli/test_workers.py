"""Local cores and a real Dask cluster on loopback give the same output, in the same order."""

import json
import socket
import subprocess
import sys
from itertools import permutations

import pytest

pytestmark = pytest.mark.slow


@pytest.fixture
def graph(tmp_path):
    """Many small blocks, and one whose sources each need several batches."""
    arcs = [*permutations(range(8), 2)]
    arcs += [arc for block in range(40) for arc in permutations([f"{block}{v}" for v in "abcd"], 2)]
    (path := tmp_path / "graph.txt").write_text("".join(f"{u} {v}\n" for u, v in arcs))
    return path


COMMANDS = [
    ["enumerate"],
    ["enumerate", "--count"],
    ["enumerate", "--max-arcs", "3", "--format", "jsonl"],
    ["generator", "--method", "sp"],
    ["generator", "--method", "sp", "--method", "sfs", "--stats"],
]


@pytest.mark.parametrize("command", COMMANDS, ids=" ".join)
def test_local_workers(cli, graph, command):
    alone = cli(*command, graph)
    assert alone.status == 0
    assert cli(*command, graph, "--workers", 2) == alone


@pytest.fixture
def cluster(tmp_path):
    pytest.importorskip("distributed")
    dask, address_file = [sys.executable, "-m", "dask"], tmp_path / "scheduler.json"
    common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    common += ["--scheduler-file", address_file]
    worker = [*dask, "worker", *common, "--no-nanny", "--nthreads=1", "--local-directory", tmp_path]
    commands = [[*dask, "scheduler", *common, "--port", "0"], worker, worker]
    processes = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for command in commands]
    try:
        from distributed import Client

        with Client(scheduler_file=str(address_file), timeout=120) as client:
            client.wait_for_workers(2, timeout=120)
        yield json.loads(address_file.read_text())["address"], processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_that_loses_a_worker(cli, graph, cluster):
    address, workers = cluster
    for command in COMMANDS[1:]:
        assert cli(*command, graph, "--scheduler", address) == cli(*command, graph)
    command = [sys.executable, "-m", "bubbles", "enumerate", graph, "--scheduler", address]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as run:
        # The run waits on its full pipe, so the worker dies with tasks and results outstanding.
        beginning = run.stdout.read(100_000)
        workers[0].kill()
        assert run.poll() is None
        output = beginning + run.stdout.read()
    assert (run.returncode, output.decode()) == (0, cli("enumerate", graph).out)


def test_a_missing_scheduler_is_named(cli, graph, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("bubbles.core.parallel._CONNECT_SECONDS", 1)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        outcome = cli("enumerate", graph, "--scheduler", f"tcp://127.0.0.1:{ours.getsockname()[1]}")
    assert outcome.status == 1 and "No Dask scheduler answers" in outcome.err
