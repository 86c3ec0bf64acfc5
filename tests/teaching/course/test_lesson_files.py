"""Reading a lecturer's file, and writing a course from it."""

import json
import re
from pathlib import Path

import pytest

from bubbles.core.errors import InputError, LimitError
from bubbles.formats.source import Source
from bubbles.teaching.course.page import payload
from bubbles.teaching.course.prose import paragraphs_of
from bubbles.teaching.course.reader import built_in_files, built_in_lessons, read_lesson
from bubbles.teaching.exercises import KINDS
from bubbles.ui import server

LESSON = Path(__file__).with_name("lesson.toml")
CASES = LESSON.with_name("cases")
TEXT = LESSON.read_text(encoding="utf-8")


def read(text):
    return read_lesson(
        Source.from_bytes(text.encode() if isinstance(text, str) else text, "my.toml")
    )


def lessons_in(page):
    return json.loads(re.search(r"\.default\((.*)\);</script>", page.read_text("utf-8"))[1])


def test_a_lesson_holds_its_graphs_pictures_and_runs():
    lesson = read(TEXT)
    assert [stop.slug for stop in lesson.stops][:2] == ["a-bubble", "the-search"]
    assert lesson.graphs["diamond"].graph.arc_count == 5
    assert lesson.terms[0].forms == ("rung", "rungs")
    still, run = lesson.stops[:2]
    assert [piece.text for piece in still.text[0].pieces if piece.lights] == [
        "one leg",
        "s → b → t",
    ]
    assert [paragraph.is_item for paragraph in still.text] == [False, True, True]
    assert still.text[2].text == "The set {a, b} is in braces, 2 * 3 has a star, and b̅ is a twin."
    assert (run.run.step, run.run.ask) == (6, lesson.graphs["diamond"].graph.vertex("a"))


@pytest.mark.parametrize("page", ["teaching/tutorial.md", "reference/lesson-files.md"])
def test_the_examples_of_the_manual_make_a_lesson(page):
    manual = (Path(__file__).parents[3] / "docs" / page).read_text("utf-8")
    lesson = read("\n".join(re.findall(r"^```toml\n(.*?)^```", manual, re.MULTILINE | re.DOTALL)))
    assert [bool(stop.run) for stop in lesson.stops] == [False, True, False]


# Each row replaces a piece of the file. The mistake is on the line that ends with "<<".
MISTAKES = [
    ("version = 1", "version = 2 #<<", "version 2"),
    ("version = 1", 'version = "1" #<<', "whole number"),
    ('title = "Mine"', 'title = "Mine #<<', "not valid TOML"),
    ('title = "Mine"', 'titel = "Mine" #<<', "Did you mean title?"),
    ('paper = "birmele-2012"', 'paper = "birmele" #<<', "birmele-2012"),
    ('title = "Mine"', 'title\xa0= "Mine" #<<', "no-break space"),
    ('title = "Mine"', "title = “Mine” #<<", "straight quotes"),
    ('title = "Mine"', 'title = "\\alpha" #<<', "with a backslash between"),
    ('[[stop]]\ntitle = "The search"', "[stop] #<<", "double brackets"),
    ("[graphs]", '[graphs]\npairs = [["s", "a"]] #<<', 'as in ["s a", "a t"]'),
    ("b t\n", "b t\nlonely # <<\n", "one name"),
    ("b t\n", "b t\nt u v # <<\n", "'v' was left out. Give each arc a line"),
    ("t = [2, 0]", "t = [2, 0]\nu = [3, 0] #<<", "'u'"),
    ("t = [2, 0]", "t = [nan, 0] #<<", "a column and a row"),
    ("t = [2, 0]", "t = [0, 0] #<<", "place of another"),
    ("[graphs.triangle.places]\ns = [0, 0]", "[graphs.triangle.places] #<<", "'s' has no place"),
    ("{s → b → t}", "\n{s → t} <<", "no arc from 's' to 't'"),
    ("{s → b → t}", "\n{it|z} <<", "has no 'z'"),
    ("{s → b → t}", "\nthe set {1, 2} <<", "for plain braces"),
    ("{s → b → t}", "\n{it|@2 s} <<", "no picture"),
    ("{s → b → t}", "\n{it|⟨s t} <<", "names nothing"),
    ("{s → b → t}", "\nan { open brace <<", "no partner"),
    ("{s → b → t}", "\n**never closed <<", "no partner"),
    ('bubble = "s a t, s b t"', 'bubble = "s a b t, s b t" #<<', "both pass through 'b'"),
    ('bubble = "s a t, s b t"', 'bubble = "s t, s b t" #<<', "no arc from 's' to 't'"),
    ('bubble = "s a t, s b t"', 'bubble = "s a t" #<<', "two legs"),
    ('bubble = "s a t, s b t"', 'superbubble = "a t" #<<', "⟨a, t⟩ is no superbubble"),
    ('bubble = "s a t, s b t"', 'mark = { glitter = "a" } #<<', "'glitter' has no meaning"),
    ('bubble = "s a t, s b t"', 'mark.fault = "a"\nmark.chord = "t s" #<<', "no arc"),
    ('bubble = "s a t, s b t"', 'root = "s" #<<', "needs a tree"),
    ('[stop.picture]\ngraph = "diamond"', '[stop.picture]\ngraph = "dimond" #<<', "diamond?"),
    ('[[stop]]\ntitle = "The search"', "[[stop]] #<<", "title is missing"),
    ("step = 6", "step = 6000 #<<", "between 0 and"),
    ("step = 6", 'at = "never said" #<<', "no step of this run says"),
    ("step = 6", 'variant = "sung" #<<', "twin-first"),
    ("step = 6", 'method = "bfs" #<<', "'method' has no meaning"),
    ('source = "s"', 'source = "q" #<<', "'q'"),
    ('ask = "a"', 'ask = "a, b" #<<', "one vertex"),
    ('ask = "a"', "[stop.picture] #<<", "both run and picture"),
    ('["Two", 2]', '["Two", 2, 3], #<<\n["Three", 3]', "as many cells"),
    ('bars = ["Count"]', 'bars = ["Name"] #<<', "numbers"),
    ('"sum", count = 1 }', '"sums" } #<<', "Did you mean sum?"),
    ("step = 6", 'panels = ["stak"] #<<', "Did you mean stack?"),
    ("step = 6", 'lines = "3-99" #<<', "of the 15 in this pseudo-code"),
    ('paper = "birmele-2012"', 'language = "<b>" #<<', "no language tag"),
    ('bubble = "s a t, s b t"', 'intervals = "t s" #<<', "the left one first"),
    ('"sum", count = 1 }', '"sum", source = "s" } #<<', "'source' has no meaning"),
    ('"sum", count = 1 }', '"sum", graph = "triangle" } #<<', "No two bubbles"),
    ('"sum", count = 1 }', '"repair", graph = "diamond" } #<<', "superbubble already"),
    ('"sum", count = 1 }', '"tree", graph = "diamond", source = "a" } #<<', "does not reach"),
    ("k = 3", "k = 30 #<<", "between 2 and 6"),
]


@pytest.mark.parametrize(("old", "new", "said"), MISTAKES, ids=[row[1][:30] for row in MISTAKES])
def test_a_mistake_gets_its_line(old, new, said):
    assert old in TEXT
    text = TEXT.replace(old, new, 1)
    with pytest.raises(InputError) as raised:
        read(text)
    (line,) = [number for number, words in enumerate(text.split("\n"), 1) if "<<" in words]
    assert (raised.value.file, raised.value.line) == ("my.toml", line)
    assert said in str(raised.value) and " --" not in str(raised.value)


def test_a_star_within_a_formula_stays():
    text = "O(n*m) and (n + 1)*(m + 1) are *not* 2*3."
    (paragraph,) = paragraphs_of(text, [])
    assert paragraph.text == text.replace("*not*", "not")
    assert [piece.text for piece in paragraph.pieces if piece.italic] == ["not"]


def test_a_split_needs_a_sum_that_is_defined():
    top = 'version = 1\ntitle = "T"\ngraphs.g = ["x a", "x b", "y a", "y b", "a t", "b t"]\n'
    stop = '[[stop]]\ntitle = "S"\ntext = "T"\npicture.graph = "g"\n'
    with pytest.raises(InputError, match=r"line 8: .*sum"):
        read(top + stop + 'picture.split = ["x a t, x b t", "y a t, y b t"]')


def test_a_text_that_is_never_closed_is_blamed_where_it_begins():
    with pytest.raises(InputError) as raised:
        read(f"{TEXT}\n[[stop]]\ntext = '''\nOn and on\n")
    assert raised.value.line == TEXT.count("\n") + 3


@pytest.mark.parametrize("text", ["", "s a\na t\n", "x = " + "[" * 5000, "version = " + "9" * 5000])
def test_other_files_are_refused(text):
    with pytest.raises(InputError, match=r"my\.toml"):
        read(text)


def test_a_stray_byte_gets_its_line_and_a_remedy_that_exists():
    with pytest.raises(InputError, match=r"line 2: .* Save it as UTF-8, or .* --encoding\.$"):
        read(b"# \xc3\xa9\ntitle = '\xff'\n")


def test_a_lesson_is_not_taken_for_a_graph(cli):
    assert "a lesson file, not a graph" in cli("check", LESSON).err


def test_the_app_starts_with_a_lesson_or_names_its_mistake(cli, monkeypatch, tmp_path):
    monkeypatch.setattr(server, "serve", lambda *_, **__: None)
    monkeypatch.setattr(server, "LESSONS", [])
    assert cli("app", LESSON).status == 0
    assert [lesson.title for lesson in server.LESSONS] == ["Mine"]
    (tmp_path / "bad.toml").write_text("version = 1\ntitle = 2\n")
    assert "bad.toml, line 2" in cli("app", tmp_path / "bad.toml").err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_from_windows_reads_the_same(encoding):
    assert payload([read(TEXT.replace("\n", "\r\n").encode(encoding))]) == payload([read(TEXT)])


@pytest.mark.parametrize("limit", ["LESSON_BYTES", "LESSON_STEPS"])
def test_limits(monkeypatch, limit):
    monkeypatch.setenv(f"BUBBLES_MAX_{limit}", "50")
    with pytest.raises(InputError if "STEPS" in limit else LimitError, match=limit):
        read(TEXT)


def test_text_cannot_end_the_script_that_holds_it(cli, tmp_path):
    attack = "</script><img src=x onerror=alert(1)>"
    (tmp_path / "my.toml").write_text(TEXT.replace("Mine", attack).replace("Here", attack), "utf-8")
    assert cli("course", tmp_path / "my.toml", "-o", tmp_path).status == 0
    assert "<img" not in (tmp_path / "index.html").read_text("utf-8")
    (lesson,) = lessons_in(tmp_path / "index.html")
    assert (
        lesson["title"] == attack and attack in lesson["stops"][0]["text"][0]["pieces"][0]["text"]
    )


@pytest.mark.slow
def test_the_command_writes_the_built_in_lessons_and_their_files(cli, tmp_path):
    folder = tmp_path / "new" / "course"
    assert cli("course", "-o", folder, "--sources")[:2] == (0, "")
    built_in = lessons_in(folder / "index.html")
    assert [lesson["title"] for lesson in built_in][:2] == ["Why bubbles", "Enumeration"]
    sheets = [path.read_text("utf-8") for path in folder.glob("sheets/*.html")]
    assert len(sheets) == len(KINDS) and all("Answers" in sheet for sheet in sheets)
    copies = [folder / file.name for file in built_in_files()]
    assert cli("course", *copies, "-o", folder).status == 0
    assert lessons_in(folder / "index.html") == built_in
    copies[0].write_text("# edited")
    assert "differs" in cli("course", "-o", folder, "--sources").err
    assert copies[0].read_text() == "# edited"


def test_no_title_gets_into_the_name_of_a_file(cli, tmp_path):
    (tmp_path / "my.toml").write_text(TEXT.replace("Mine", "Übung"), "utf-8")
    cli("course", tmp_path / "my.toml", "-o", tmp_path)
    (sheet,) = tmp_path.glob("sheets/*")
    assert re.fullmatch(r"lesson-1-stop-\d.html", sheet.name)


def test_the_command_gives_two_lessons_of_one_title_their_own_addresses(cli, tmp_path):
    cli("course", LESSON, LESSON, "-o", tmp_path)
    assert [lesson["slug"] for lesson in lessons_in(tmp_path / "index.html")] == ["mine", "mine-2"]


def test_the_command_writes_nothing_after_a_mistake_and_spares_its_input(cli, tmp_path):
    (tmp_path / "bad.toml").write_text(TEXT.replace("step = 6", "step = -1"), "utf-8")
    failed = cli("course", LESSON, tmp_path / "bad.toml", "-o", tmp_path / "out")
    assert failed.status == 1 and re.search(r"bad\.toml, line \d+: step", failed.err)
    assert not (tmp_path / "out").exists()
    (tmp_path / "index.html").write_text(TEXT, "utf-8")
    assert cli("course", tmp_path / "index.html", "-o", tmp_path).status == 1
    assert "is a file" in cli("course", "-o", tmp_path / "index.html").err
    assert (tmp_path / "index.html").read_text("utf-8") == TEXT


@pytest.mark.parametrize(
    ("name", "warnings"),
    [
        ("braces", ["line 8: '{s, a, b, t}' lights those vertices", "line 8: '{s, a, t}'"]),
        ("numbered-list", ["line 8: '# Heading'", "line 13: '[the paper]", "line 13: '$O(n+m)$'"]),
        ("lesson_cp1251", ["line 2: The text is not UTF-8"]),
        ("own-exercise", []),
        ("at-twin", []),
    ],
)
def test_what_may_not_come_out_as_meant_gets_a_warning(cli, tmp_path, name, warnings):
    status, _, err = cli("course", CASES / f"{name}.toml", "-o", tmp_path)
    assert status == 0 and err.count("Warning:") == len(warnings)
    assert all(warning in err for warning in warnings)


def test_the_built_in_lessons_get_no_warning():
    assert not any(lesson.warnings for lesson in built_in_lessons())


def test_an_encoding_and_a_language_can_be_named(cli, tmp_path):
    (tmp_path / "my.toml").write_bytes(
        b'language = "ru"\n' + (CASES / "lesson_cp1251.toml").read_bytes()
    )
    assert (
        "Warning"
        not in cli("course", tmp_path / "my.toml", "--encoding", "cp1251", "-o", tmp_path).err
    )
    title = (CASES / "lesson_cp1251.toml").read_text("cp1251").split('"')[1]
    for page in "index.html", "notes.html":
        text = (tmp_path / page).read_text("utf-8")
        assert '<html lang="ru">' in text and f"<title>{title}</title>" in text


def test_a_numbered_list_and_a_number_that_only_begins_a_line():
    text = "Do this:\n1. one\nand more\n2) two\n\nIt meets condition\n2. So it stays.\n\n7. late"
    assert [(each.number, each.text) for each in paragraphs_of(text, [])] == [
        (None, "Do this:"),
        (1, "one and more"),
        (2, "two"),
        (None, "It meets condition 2. So it stays."),
        (7, "late"),
    ]


def test_a_twin_can_be_named_in_the_words_of_a_step():
    (stop,) = read((CASES / "at-twin.toml").read_bytes()).stops
    assert stop.run.show.traces[0].steps[stop.run.step].sentence.startswith("b̅ is twinned")
