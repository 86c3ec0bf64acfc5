"""An exercise of each kind, answered wrongly and then rightly, offline and in the app."""

import re
from itertools import pairwise

import pytest
from playwright.sync_api import expect

from bubbles.teaching.exercises import make
from bubbles.teaching.exercises.page import page_html
from tests import brute_force
from tests.browser.driver import App

pytestmark = pytest.mark.browser


class Student(App):
    def __init__(self, page, problem):
        super().__init__(page, "")
        self.problem, self.status = problem, page.get_by_role("status")

    def settle(self):
        return self

    def canvas(self, key=None):
        return self.page.locator("bubble-canvas.answer")

    def options(self, *, right):
        return [option for option in self.problem.response.options if option.is_right == right]

    def is_told(self, *texts):
        for text in texts:
            expect(self.status).to_contain_text(text)


@pytest.fixture
def sit(new_page, tmp_path):
    def open_file(kind, seed):
        exercises = [make(kind, seed), make(kind, seed + 1)]
        path = tmp_path / "exercises.html"
        path.write_text(page_html(exercises), encoding="utf-8")
        page = new_page(offline=True)
        page.goto(path.as_uri())
        expect(page.get_by_role("heading")).to_have_text(exercises[0].title)
        return Student(page, exercises[0].problem)

    return open_file


def test_finding_every_bubble(sit):
    student = sit("bubbles", 3)
    graph = student.problem.graph
    bubbles = [[graph.names_of(leg) for leg in b.legs] for b in brute_force.bubbles(graph)]
    first_arc = bubbles[0][0][:2]
    student.click(*first_arc)
    assert student.styled("picked") == {">".join(first_arc)}
    student.press("Add this bubble").is_told("That is no bubble.", "Only one of these arcs")
    student.press(" → ".join(first_arc))
    for count, legs in enumerate(bubbles):
        student.press("That is all").is_told(f"Not quite: {len(bubbles) - count}", "For one,")
        for arc in (arc for leg in legs for arc in pairwise(leg)):
            student.press(" → ".join(arc))
        student.press("Add this bubble").is_told("is a bubble.", f"part at {legs[0][0]}")
    student.press("That is all").is_told(f"Right: those are all {len(bubbles)}.")


def test_saying_which_vertices_are_blocked(sit):
    student = sit("blocked", 1)
    assert not student.styled("blocked")
    blocked = student.options(right=True)
    freed = next(o for o in student.options(right=False) if "free again" in o.reason)
    student.click(freed.label).press("Check").is_told("and 1 is wrong", freed.reason)
    assert student.styled("missed") == {option.label for option in blocked}
    for option in (freed, *blocked):
        student.click(option.label)
    student.press("Check").is_told("Right.", blocked[0].reason)


def test_deciding_a_pair(sit):
    student = sit("superbubble", 2)
    student.press("Yes, it is one").is_told("Not quite.", "The arc t → s leads from the exit back")
    assert student.styled("fault") == {"t>s"}
    student.press("No: it is only a weak one").is_told("Right.")
    student.press("Another")
    expect(student.status).to_be_empty()
    expect(student.page.get_by_text("2 of 2 · seed 3")).to_be_visible()
    student.press("Show the answer").is_told("Yes, it is one.")
    student.press("Previous").is_told("Right.")


def test_completing_a_sum(sit):
    student = sit("sum", 3)
    *arcs, undefined = student.options(right=True)
    for option in arcs:
        student.press(option.label)
    student.press("Check").is_told("Not quite: 1 is missing.", "The sum is undefined: ")
    student.press(undefined.label).press("Check").is_told("Right.", "alone, so it is left")


def test_changing_one_arc(sit):
    student = sit("repair", 2)
    student.press("Remove").click("x", "s").is_told("Not quite.", "is still not a superbubble")
    (repair,) = student.options(right=True)
    tail, head = repair.label.split(" → ")
    student.press(repair.group).click(tail).click(head)
    expect(student.status).to_have_text(re.compile("^Right.Then ⟨s, t⟩ is a superbubble"))


def test_an_exercise_is_answered_in_its_picture_in_the_app(app):
    app.open("Lessons#lesson=enumeration&stop=exercise-which-vertices-are-blocked")
    student = Student(app.page, make("blocked", 1).problem)
    student.status = app.page.locator("bubble-exercise").get_by_role("status")
    first, *others = student.options(right=True)
    student.click(first.label).press("Check").is_told("Not quite", others[0].reason)
    for option in others:
        student.click(option.label)
    student.press("Check").is_told("Right.")
