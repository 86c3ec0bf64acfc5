"""Sheets and tables of steps print with their answers apart."""

import re
from html import unescape

import pytest

from bubbles.core.graph import Graph
from bubbles.drawing.html_pages import text_html
from bubbles.teaching.exercises import KINDS, make
from bubbles.teaching.player.printing import table_html
from bubbles.teaching.player.show import prepare
from bubbles.textbook.catalogue import ALGORITHMS, Options
from tests.textbook.runs import SAMPLES, sample_graphs


def articles(page):
    return re.findall(r"<article>(.*?)</article>", page, re.DOTALL)


def rows(article):
    def plain(cell):
        barred = re.sub(r'<span class="twin">(.)</span>', "\\1\u0305", cell)
        return unescape(barred)

    found = re.findall(r"<tr>(.*?)</tr>", article)
    return [[plain(cell) for cell in re.findall(r"<t[dh]>(.*?)</t[dh]>", row)] for row in found]


def test_a_sheet_has_its_tasks_and_then_its_answers(cli):
    status, page, _ = cli("exercises", "--seed", 4)
    tasks, answers = articles(page)
    assert status == 0 and "<script" not in page
    for kind in KINDS:
        problem = make(kind, 4).problem
        assert text_html(problem.task) in tasks
        for sentence in map(text_html, problem.solution):
            assert sentence in answers and sentence not in tasks


def test_the_answers_can_go_to_a_file_of_their_own(cli, tmp_path):
    sheet, key = tmp_path / "sheet.html", tmp_path / "key.html"
    assert cli("exercises", "--kind", "sum", "--count", 3, "-o", sheet, "--answers", key)[0] == 0
    (tasks,), (answers,) = (articles(path.read_text("utf-8")) for path in (sheet, key))
    assert tasks.count("Complete the sum") == answers.count("The arcs are") == 3
    assert "The arcs are" not in tasks
    assert cli("exercises", "-o", sheet, "--answers", sheet)[0] == 2
    assert "must end in .html" in cli("exercises", "-o", tmp_path / "sheet.pdf")[2]


def test_a_table_holds_the_variables_of_the_search():
    show = prepare(sample_graphs()["twin_first"], "enumerate", Options(0))
    (headings, *blank), (_, *told) = map(rows, articles(table_html(show)))
    assert headings[:4] == ["Step", "Line", "Vertices that change", "Stack"]
    assert [row[-1] for row in told] == [step.sentence for step in show.traces[0].steps]
    pop = next(row for row in told if row[-1].startswith("c̅ leaves the stack but"))
    assert pop[1:4] == ["10", "c̅: blocked", "s, a, b, c"]
    assert [row[0] for row in blank] == [row[0] for row in told if any(row[2:-1])]
    assert blank[0] == told[int(blank[0][0])][:-1]
    assert not any(cell for row in blank[2:] for cell in row[2:])


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_run_makes_a_table_in_which_names_stay_text(algorithm):
    name = "<script>&"
    graph = Graph.from_arcs([("s", name), ("s", "t"), (name, "t"), ("t", "s")])
    show = prepare(graph, algorithm, Options(0))
    page = table_html(show)
    assert "<script" not in page and "&lt;script&gt;&amp;" in page
    assert len(rows(articles(page)[1])) == 1 + show.length
    assert len(rows(articles(page)[0])) >= 3


def test_a_table_takes_the_steps_that_are_asked_for(cli, tmp_path):
    command = "animate", SAMPLES / "complete.txt", "--table"
    status, page, err = cli(*command, "--step", 10, "--last-step", 19)
    assert (status, err) == (0, "") and "These are steps 10 to 19" in page
    assert [row[0] for row in rows(articles(page)[1])[1:]] == list(map(str, range(10, 20)))
    assert "The table is cut after 300 steps" in cli(*command)[2]
    assert "no step from 9 to 3" in cli(*command, "--step", 9, "--last-step", 3)[2]
    assert cli(*command, "-o", tmp_path / "table.png")[0] == 2
