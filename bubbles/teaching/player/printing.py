"""A run without the player: its pictures in words, and on paper its pictures and table of steps."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from typing import Any

from bubbles.core.errors import OptionError
from bubbles.drawing.html_pages import printable_page, text_html
from bubbles.drawing.palette import STYLES
from bubbles.drawing.scene import Scene
from bubbles.drawing.svg import to_svg, xml_text
from bubbles.teaching.player.film import MOST_FRAMES
from bubbles.teaching.player.scenes import scene_at, stage_scenes
from bubbles.teaching.player.show import Show
from bubbles.textbook.steps import NOTE, STAGE, VERTEX, CodeLine, Key, Panel, PanelRow, Step
from bubbles.textbook.story import Story
from bubbles.textbook.trace import Trace


def described(scene: Scene) -> str:
    """Its arcs, then all that has each marked style, then its notes.

    >>> from bubbles.drawing.scene import Arc, Vertex
    >>> described(Scene((Vertex(0, "s", "source"), Vertex(1, "t", note="last")), (Arc(0, 1),)))
    'A graph with the arcs s → t. Source: s. Notes: t (last).'
    """
    names = {vertex.id: vertex.label for vertex in scene.vertices}
    arcs = [(f"{names[arc.tail]} → {names[arc.head]}", arc.style.split()) for arc in scene.arcs]
    vertices = [(vertex.label, vertex.style.split()) for vertex in scene.vertices]
    if arcs:
        sentences = [f"A graph with the arcs {', '.join(name for name, _ in arcs)}."]
    else:
        sentences = [f"A graph with no arcs, and the vertices {', '.join(names.values())}."]
    # A picture may leave its legend out, but not its marks.
    meanings = {name: style.meaning for name, style in STYLES.items() if style.meaning}
    meanings |= {entry.style: entry.text for entry in scene.legend_entries()}
    for style, meaning in meanings.items():
        if marked := [name for name, styles in (*vertices, *arcs) if style in styles]:
            sentences.append(f"{meaning[0].upper()}{meaning[1:]}: {', '.join(marked)}.")
    if notes := [f"{vertex.label} ({vertex.note})" for vertex in scene.vertices if vertex.note]:
        sentences.append(f"Notes: {', '.join(notes)}.")
    return " ".join(sentences)


def picture_html(scene: Scene) -> str:
    """A scene, with its text for a screen reader."""
    return f'<div role="img" aria-label="{xml_text(described(scene))}">{to_svg(scene)}</div>'


def figure_html(scene: Scene, caption: str = "") -> str:
    return captioned(picture_html(scene), caption)


def captioned(html: str, caption: str) -> str:
    heading = f"<figcaption>{text_html(caption)}</figcaption>" if caption else ""
    return f"<figure>{heading}{html}</figure>"


def code_html(code: Sequence[CodeLine], numbers: Container[int] | None = None) -> str:
    """Numbered pseudo-code, whole or only the lines with these numbers, from 1."""
    items = []
    for number, line in enumerate(code, 1):
        if numbers is None or number in numbers:
            text = text_html(line.text)
            items.append(f'<li value="{number}">{f"<u>{text}</u>" if line.altered else text}</li>')
    return f'<ol class="code">{"".join(items)}</ol>' if items else ""


_EXAMPLE_ROWS = 2


def table_html(show: Show, first: int = 0, last: int | None = None) -> str:
    """With no last step it is as long as a film. Of two runs, it shows the broken one."""
    trace = show.traces[-1]
    story = trace.story
    steps = _chosen(show, first, last)
    panels = [panel for panel in story.panels if panel.kind in ("chips", "table")]
    lines = {line.name: str(number) for number, line in enumerate(story.code, 1) if line.name}
    rows = [
        (str(index), lines.get(trace.steps[index].line, ""), *cells)
        for index, cells in zip(steps, _cells(trace, steps, panels), strict=True)
    ]
    headings = "Step", "Line", "Vertices that change", *(panel.title for panel in panels)
    changing = [row for row in rows if any(row[2:])]
    blank = [*changing[:_EXAMPLE_ROWS], *(row[:2] for row in changing[_EXAMPLE_ROWS:])]
    told = [(*row, trace.steps[index].sentence) for index, row in zip(steps, rows, strict=True)]
    notices = list(show.notices)
    if len(steps) < len(trace.steps):
        notices.append(f"These are steps {steps[0]} to {steps[-1]} of {len(trace.steps) - 1}.")
    return printable_page(
        {
            story.title: _setting(show, steps[0], notices) + _table(headings, blank, "blank"),
            f"{story.title}: the answers": _table((*headings, "What happens"), told, "told"),
        }
    )


def _chosen(show: Show, first: int, last: int | None) -> range:
    every = range(len(show.traces[-1].steps))
    end = first + MOST_FRAMES if last is None else show.check_step(last) + 1
    if steps := every[show.check_step(first) : end]:
        return steps
    raise OptionError(f"This run has no step from {first} to {end - 1}. Choose an earlier first.")


def _setting(show: Show, first: int, notices: Sequence[str]) -> str:
    """The task, with the picture at the first step beside the numbered pseudo-code."""
    trace = show.traces[-1]
    scene = scene_at(trace.story, stage_scenes(trace.story, show.positions), trace.state_at(first))
    task = (
        "Follow the pseudo-code, and write down what each step changes. Steps that change nothing "
        "are left out."
    )
    paragraphs = trace.steps[first].sentence, task, *notices, _arc_order(trace.story)
    return (
        "".join(f"<p>{text_html(text)}</p>" for text in paragraphs)
        + f'<div class="beside">{figure_html(scene)}{code_html(trace.story.code)}</div>'
    )


def _arc_order(story: Story) -> str:
    """A picture does not show in which order a search takes the arcs."""
    vertices = range(story.graph.vertex_count)
    arcs = ", ".join(story.path(arc, "→") for arc in story.graph.arcs())
    names = " ".join(story.names[vertex] for vertex in vertices)
    return f"The vertices are in the order {names}, and the arcs in the order {arcs}."


def _cells(trace: Trace, steps: range, panels: Sequence[Panel]) -> Iterator[list[str]]:
    """For each step, what it changes of the vertices and of each panel."""
    state = trace.state_at(steps[0] - 1) if steps[0] else {}
    for step in trace.steps[steps.start : steps.stop]:
        state |= {key: after for key, _, after in step.changes}
        yield [
            _vertex_changes(trace.story, step, state),
            *(_panel_changes(panel, step, state) for panel in panels),
        ]


def _vertex_changes(story: Story, step: Step, state: Mapping[Key, Any]) -> str:
    stage = story.stages[state[STAGE]]
    labels = {meaning.style: meaning.label or meaning.style for meaning in story.meanings}
    words: dict[int, list[str]] = {}
    for (layer, vertex), _, after in step.changes:
        if not isinstance(vertex, int):
            continue
        if layer == VERTEX:
            styles = (after or stage.vertices.get(vertex, "")).split()
            words.setdefault(vertex, []).extend(labels[s] for s in styles if s in labels)
        elif layer == NOTE and after:
            words.setdefault(vertex, []).append(after)
    return "; ".join(f"{story.names[v]}: {', '.join(said)}" for v, said in words.items() if said)


def _panel_changes(panel: Panel, step: Step, state: Mapping[Key, Any]) -> str:
    """A row of chips is written whole, and of a table only the rows that change."""
    changes = [(old, new) for (layer, _), old, new in step.changes if layer == panel.name]
    if not changes:
        return ""
    if panel.kind == "table":
        if rows := [new for _, new in changes if new]:
            return _joined(rows, "; ")
        return f"{changes[0][0].text}: empty" if len(changes) == 1 else "empty"
    keys: list[Any] = [key for key, row in state.items() if key[0] == panel.name and row]
    return _joined((state[key] for key in sorted(keys)), ", ") or "empty"


def _joined(rows: Iterable[PanelRow], between: str) -> str:
    return between.join(f"{row.text}: {row.detail}" if row.detail else row.text for row in rows)


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]], style: str) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        blanks = [""] * (len(headings) - len(cells))
        inner = "".join(f"<{tag}>{text_html(cell)}</{tag}>" for cell in [*cells, *blanks])
        return f"<tr>{inner}</tr>\n"

    body = "".join(line("td", row) for row in rows)
    return f'<table class="{style}"><thead>{line("th", headings)}</thead>{body}</table>'
