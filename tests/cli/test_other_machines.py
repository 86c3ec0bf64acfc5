"""Windows, narrow consoles and spawned workers, by simulation."""

import io
import subprocess
import sys
from concurrent import futures

import pytest

from bubbles.cli import COMMANDS, console, main
from bubbles.core import parallel
from bubbles.core.errors import WorkerError
from bubbles.core.parallel import Workers


def in_cp1252(monkeypatch, *args):
    """The exit status, and all that the command wrote as text."""
    streams = {name: io.TextIOWrapper(io.BytesIO(), "cp1252") for name in ("stdout", "stderr")}
    for name, stream in streams.items():
        monkeypatch.setattr(sys, name, stream)
    status = main(args)
    return status, "".join(
        stream.detach().getvalue().decode("cp1252") for stream in streams.values()
    )


@pytest.mark.parametrize("command", [(), *zip(COMMANDS)], ids=" ".join)
def test_help_in_cp1252(command, monkeypatch):
    status, text = in_cp1252(monkeypatch, *command, "--help")
    assert status == 0 and "Usage:" in text and "\\u" not in text


def test_a_message_in_cp1252_spells_out_what_it_lacks(monkeypatch):
    graph = "sample_graphs/snp_in_exon.txt"
    status, text = in_cp1252(monkeypatch, "enumerate", graph, "--source", "é→B₁日")
    assert status == 1 and "é->B1\\u65e5" in text


def test_wildcards_are_expanded_on_windows_alone(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "b[1].bam", "a.bam", "a.gtf":
        (tmp_path / name).touch()
    args = ["events", "a.gtf", "*.bam", "b[1].ba?", "--gene", "AB*"]
    assert console.expand_wildcards(args) == args
    monkeypatch.setattr(sys, "platform", "win32")
    files = ["a.gtf", "a.bam", "b[1].bam", "b[1].bam"]
    assert console.expand_wildcards(args) == ["events", *files, "--gene", "AB*"]


def test_the_command_expands_its_own_arguments(monkeypatch, capsysbinary, cli):
    expected = cli("superbubbles", "sample_graphs/snp_in_exon.txt").out
    monkeypatch.setattr(sys, "argv", ["bubbles", "superbubbles", "sample_graphs/snp_in_ex*.txt"])
    monkeypatch.setattr(sys, "platform", "win32")
    assert main() == 0
    assert capsysbinary.readouterr().out.decode() == expected


@pytest.mark.parametrize(("platform", "size"), [("win32", 61), ("linux", 100)])
def test_windows_gets_at_most_61_workers(platform, size, monkeypatch):
    asked = []

    def pool(count, **options):
        asked.append(count)
        return futures.ThreadPoolExecutor(1)

    monkeypatch.setattr(futures, "ProcessPoolExecutor", pool)
    monkeypatch.setattr(parallel, "_check_main_guard", lambda: None)
    monkeypatch.setattr(sys, "platform", platform)
    assert list(Workers(100).map(pow, 2, [])) == []
    assert asked == [size]


SCRIPT = """
import multiprocessing, operator
from bubbles import Workers
multiprocessing.set_start_method("spawn", force=True)
if {guard}:
    print(list(Workers(2).map(operator.getitem, "ab" * 10**6, [0, 1])))
"""


def test_a_script_without_a_main_guard_is_told_so(tmp_path):
    def run(guard):
        (script := tmp_path / "script.py").write_text(SCRIPT.format(guard=guard))
        return subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=120)

    assert run('__name__ == "__main__"').stdout == "['a', 'b']\n"
    errors = run("True").stderr
    assert errors.count("Traceback") == 1 and "memory" not in errors
    assert 'if __name__ == "__main__":' in errors.splitlines()[-1]


@pytest.mark.parametrize("lacking", ["the scheduler", "the worker tcp"])
def test_a_cluster_that_lacks_the_package_gets_one_line(lacking, monkeypatch):
    distributed = pytest.importorskip("distributed")
    options = {"processes": False, "n_workers": 1, "dashboard_address": None}
    with distributed.LocalCluster(host="127.0.0.1", protocol="tcp", **options) as cluster:
        # The cluster shares this process's packages, so it is asked for one that nobody has.
        method = "run_on_scheduler" if lacking == "the scheduler" else "run"
        ask = getattr(distributed.Client, method)
        monkeypatch.setattr(distributed.Client, method, lambda c, f, _: ask(c, f, "no_bubbles"))
        with pytest.raises(WorkerError, match=f"^Bubble Explorer is not installed on {lacking}.*$"):
            list(Workers(scheduler=cluster.scheduler_address).map(pow, 2, [3]))
