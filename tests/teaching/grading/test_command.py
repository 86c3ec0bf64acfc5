"""``bubbles grade`` with real processes."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from bubbles import formats
from bubbles.core.graph import Graph
from bubbles.teaching.grading.graphs import trials
from bubbles.teaching.grading.program import Program, ProgramRun, edge_list
from bubbles.teaching.grading.tasks import TASKS
from tests.teaching.grading import solution

SOLUTION = Path(__file__).with_name("solution.py")


@pytest.fixture
def grade(cli):
    def run(algorithm, fault, *options):
        program = sys.executable, "-S", SOLUTION, algorithm, *filter(None, [fault])
        return cli("grade", "--algorithm", algorithm, *options, "--", *program)

    return run


def arcs_in(text, tmp_path):
    (tmp_path / "failure.txt").write_text(text, encoding="utf-8")
    graph = formats.read(tmp_path / "failure.txt").graph
    return {tuple(graph.names_of(arc)) for arc in graph.arcs()}, set(graph.names)


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", TASKS)
def test_a_right_program_passes(grade, algorithm, tmp_path):
    status, out, err = grade(algorithm, "", "--graphs", 6, "--player", tmp_path / "player.html")
    assert (status, out) == (0, "") and err.startswith("Passed: the program is right on all")
    assert not list(tmp_path.iterdir())


def test_a_failure_is_an_edge_list_with_its_reason_and_a_player(grade, tmp_path):
    status, out, _ = grade("superbubbles", "weak", "--player", tmp_path / "player.html")
    assert status == 1 and "# Extra: s t\n#   Why: ⟨s, t⟩ is only a weak superbubble." in out
    assert arcs_in(out, tmp_path)[0] == {("s", "t"), ("t", "s")}
    assert "is only a weak superbubble" in (tmp_path / "player.html").read_text(encoding="utf-8")


def test_a_crash_is_reported_with_its_own_words_kept_in_comments(grade, tmp_path):
    status, out, err = grade("enumerate", "crash")
    assert status == 1 and "crashed, with exit status 1" in out and "crashes" in err
    assert "RecursionError: round and round" in out and "\x1b" not in out
    assert arcs_in(out, tmp_path) == ({("s", "a"), ("a", "s")}, {"s", "a"})


@pytest.mark.parametrize(
    ("fault", "failure", "said"),
    [
        ("hang", "hang", "hangs: it was stopped after 0.5 s"),
        ("flood", "flood", "prints far too much"),
        ("abort", "crash", "with signal 9"),
    ],
)
def test_a_program_that_does_not_end_well(grade, fault, failure, said):
    seconds = 0.5 if fault == "hang" else 30
    status, out, _ = grade("superbubbles", fault, "--timeout", seconds, "--format", "jsonl")
    record = json.loads(out)
    assert (status, record["passed"], record["failure"]) == (1, False, failure)
    assert said in record["explanation"][0] and record["arcs"] == [["s", "t"]]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no process groups")
def test_what_a_hanging_program_has_started_is_ended_too(cli, tmp_path):
    script = f"sleep 60 & echo $! > {tmp_path}/child; wait"
    assert cli("grade", "--algorithm", "superbubbles", "--timeout", 1, "sh", "-c", script)[0] == 1
    child = int((tmp_path / "child").read_text())
    for process in [psutil.Process(child)] if psutil.pid_exists(child) else []:
        _, alive = psutil.wait_procs([process], timeout=1)
        assert all(each.status() == psutil.STATUS_ZOMBIE for each in alive)


def test_a_program_may_say_much_on_standard_error_but_nothing_more_on_standard_output():
    script = "import sys; print('step ' * 10**6, file=sys.stderr); print('Reading graph\\ns t')"
    arcs = (("s", "t"),)
    outcome = Program([sys.executable, "-S", "-c", script], 30).run(arcs)
    (fault,) = TASKS["superbubbles"].faults(Graph.from_arcs(arcs), outcome.lines)
    assert fault.line == "Reading graph" and "other text to standard error" in fault.reason


@pytest.mark.parametrize(
    ("program", "remedy"), [("python solution.py", "word by word"), (SOLUTION, "its interpreter")]
)
def test_a_program_that_cannot_start_is_a_bad_option(cli, program, remedy):
    status, out, err = cli("grade", "--algorithm", "enumerate", "--", program)
    assert (status, out) == (2, "") and "cannot be started" in err and remedy in err


def test_the_report_never_replaces_the_program(cli, tmp_path):
    script = tmp_path / "mine.py"
    script.write_text("print()")
    status, _, _ = cli("grade", "--algorithm", "enumerate", "-o", script, sys.executable, script)
    assert status and script.read_text() == "print()"


def test_no_line_of_a_graph_is_read_back_as_a_header(tmp_path):
    graphs = [arcs for task in TASKS.values() for _, arcs in trials(task.traps, 11, 0, 30)]
    for arc in {arc for arcs in graphs for arc in arcs}:
        assert arcs_in(f"# Missing: s t\n{edge_list((arc, ('a', 'b')))}", tmp_path)[0] >= {arc}


def test_a_program_may_read_the_graph_from_standard_input():
    assert Program(["sh", "-c", "cat"], 30).run((("s", "t"),)).lines == ("s t",)


def test_a_program_that_tries_all_paths_is_too_slow_and_gets_the_rest_of_the_credit(
    grade, monkeypatch
):
    def run(program, arcs):
        if len(arcs) > 100:
            return real_run(program._replace(seconds=0.2), arcs)
        return ProgramRun(tuple(solution.bubbles(arcs)))

    real_run = Program.run
    monkeypatch.setattr(Program, "run", run)
    status, out, err = grade("enumerate", "", "--delay", "--score", "--format", "jsonl")
    record = json.loads(out)
    assert (status, record["failure"]) == (1, "slow") and "blocked" in record["explanation"][0]
    assert record["parts"][-1] == {"name": "delay", "passed": 0, "graphs": 2}
    assert record["score"] == 1 - 2 / record["graphs"] and "Score: 97%" in err


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signals")
def test_a_terminated_grade_leaves_no_program_running(tmp_path):
    os.mkfifo(tmp_path / "started")
    program = "sh", "-c", f"echo $$ > {tmp_path}/started; exec sleep 60"
    command = sys.executable, "-m", "bubbles", "grade", "--algorithm", "enumerate", "--", *program
    with subprocess.Popen(command) as grader:
        child = int((tmp_path / "started").read_text())
        grader.terminate()
    assert grader.returncode == -signal.SIGTERM and not psutil.pid_exists(child)
