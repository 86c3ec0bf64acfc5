"""The pictures and the runs of a lesson, as they stand in the notes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from bubbles.drawing.html_pages import text_html
from bubbles.drawing.palette import colour
from bubbles.drawing.scene import Scene
from bubbles.drawing.svg import xml_text
from bubbles.teaching.course.lesson import CuedRun, StillPicture
from bubbles.teaching.course.pictures.ladder import ladder, ladder_scene
from bubbles.teaching.player.printing import captioned, code_html, figure_html, picture_html
from bubbles.teaching.player.scenes import scene_at, stage_scenes
from bubbles.textbook.steps import Key, Panel
from bubbles.textbook.trace import Trace

#: Paper cannot step on, so it tells this many of the steps that follow.
_STEPS_TOLD = 7
_LAST_ROWS = 6
_PLOT_WIDTH = 600
_PLOT_HEIGHT = 110
#: Pictures that together are wider than this, in pixels, get a row each.
_ROW_WIDTH = 1100


def pictures_html(pictures: Sequence[StillPicture]) -> str:
    scenes = [picture.scene for picture in pictures if picture.scene]
    return _gallery(map(_picture, pictures), scenes) if pictures else ""


def _gallery(figures: Iterable[str], scenes: Sequence[Scene]) -> str:
    widths = [right - left for left, _, right, _ in map(Scene.bounds, scenes)]
    layout = "stacked" if len(widths) * max(widths, default=0) > _ROW_WIDTH else "figures"
    return f'<div class="{layout}">{"".join(figures)}</div>'


def _picture(picture: StillPicture) -> str:
    views = picture.views
    html = _letters(views["letters"]) if "letters" in views else ""
    if picture.scene:
        html += picture_html(picture.scene)
    if "order" in views:
        html += _order(views["order"]["names"], views["order"]["intervals"])
    if "table" in views:
        html += _table([views["table"]["headings"], *views["table"]["rows"]])
    if "ladder" in views:
        html += _ladder(**views["ladder"])
    return captioned(html, picture.caption)


def _letters(view: Mapping[str, Any]) -> str:
    """Two sequences in line, and perhaps under each the staircase of its k-mers."""
    k = view["k"]
    rows = view["rows"]

    def line(row: Mapping[str, Any], first: int, end: int) -> str:
        cells = [" "] * (row["columns"][end - 1] + 1)
        for at in range(first, end):
            letter = xml_text(row["letters"][at])
            differs = at in range(*row["differing"])
            cells[row["columns"][at]] = f"<mark>{letter}</mark>" if differs else letter
        return "".join(cells)

    wholes = [line(row, 0, len(row["letters"])) for row in rows]
    if not view["listsKmers"]:
        blocks = [wholes]
    else:
        blocks = [
            [whole, "", *(line(row, at, at + k) for at in range(len(row["kmers"])))]
            for whole, row in zip(wholes, rows, strict=True)
        ]
    texts = ("\n".join(lines) for lines in blocks)
    return f'<div class="letters">{"".join(f"<pre>{text}</pre>" for text in texts)}</div>'


def _order(names: Sequence[str], intervals: Sequence[Mapping[str, Any]]) -> str:
    bars = "".join(
        f'<b style="grid-column:{2 * each["first"] + 2}/{2 * each["last"] + 2}">'
        f"{text_html(each['name'])}</b>"
        for each in intervals
    )
    cells = "".join(f"<span>{text_html(name)}</span>" for name in names)
    return f'<div class="order" style="--count:{len(names)}">{cells}{bars}</div>'


def _ladder(frames: Sequence[Mapping[str, Any]], rungs: int) -> str:
    rows: list[list[object]] = [
        ["Rungs", *range(1, len(frames) + 1)],
        ["Bubbles", *(frame["bubbles"] for frame in frames)],
        ["Smallest generator", *(frame["generator"] for frame in frames)],
    ]
    return picture_html(ladder_scene(ladder(rungs))) + _table(rows)


def _table(rows: Sequence[Sequence[object]]) -> str:
    """The first row and the first column are headings."""

    def cell(value: object, is_heading: bool) -> str:
        text = f"{value:,}" if isinstance(value, int | float) else text_html(str(value))
        return f"<th>{text}</th>" if is_heading and text else f"<td>{text}</td>"

    lines = (
        "".join(cell(value, row == 0 or column == 0) for column, value in enumerate(values))
        for row, values in enumerate(rows)
    )
    return f"<table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"


def run_html(run: CuedRun) -> list[str]:
    """The run at its opening step, and then its state and what follows. Each stays on one page."""
    traces = run.show.traces
    lead = traces[-1]
    captions = ["The true algorithm", f"Broken: {lead.story.title}"] if run.variant else [""]
    scenes = [_scene(trace, run) for trace in traces]
    pictures = _gallery(map(figure_html, scenes, captions), scenes)
    panels = [
        panel
        for panel in lead.story.panels
        if (run.panels is None or panel.name in run.panels) and (panel.compared or not run.variant)
    ]
    state = lead.state_at(run.step)
    plots = "".join(_plot(panel, traces, run.step) for panel in panels if panel.kind == "plot")
    lists = "".join(_panel(panel, state) for panel in panels)
    first = min(run.step, len(lead.steps) - 1)
    count = 1 if run.variant or plots else 1 + _STEPS_TOLD
    told = "".join(f"<li>{text_html(step.sentence)}</li>" for step in lead.steps[first:][:count])
    remarks = "".join(
        f"<p>{text_html(text)}</p>" for text in (run.show.cost, *run.show.notices) if text
    )
    broken = " of the broken run" if run.variant else ""
    words = (
        f'<p><b>The picture shows step {first:,}{broken}.</b></p><ol start="{first}">{told}</ol>'
    )
    code = code_html(lead.story.code, run.lines)
    return [
        f'<div lang="en">{pictures}</div>',
        f'<div lang="en">{plots}<div class="beside run"><div>{code}{lists}</div>'
        f"<div>{words}{remarks}</div></div></div>",
    ]


def _scene(trace: Trace, run: CuedRun) -> Scene:
    """The picture of the opening step, with only its own styles in the legend."""
    scenes = stage_scenes(trace.story, run.show.positions)
    scene = scene_at(trace.story, scenes, trace.state_at(run.step))
    used = {name for vertex in scene.vertices for name in vertex.style.split()}
    used |= {name for arc in scene.arcs for name in arc.style.split()}
    return replace(scene, legend=tuple(e for e in scene.legend_entries() if e.style in used))


def _panel(panel: Panel, state: Mapping[Key, Any]) -> str:
    """Rows as a line of text, and a diagram with headings as a table. Others are left out."""
    keys: list[Any] = [key for key in state if key[0] == panel.name]
    values = [state[key] for key in sorted(keys)]
    if panel.kind in ("chips", "table"):
        rows = [f"{row.text}: {row.detail}" if row.detail else row.text for row in values]
        if panel.kind == "table" and len(rows) > _LAST_ROWS:
            rows = ["…", *rows[-_LAST_ROWS:]]
        text = ("; " if panel.kind == "table" else ", ").join(rows) or panel.empty
        return f"<p><b>{text_html(panel.title)}:</b> {text_html(text)}</p>"
    grid: dict[int, dict[int, str]] = {}
    for mark in values if panel.headings else ():
        if mark.text:
            grid.setdefault(mark.row, {})[mark.column] = mark.text
    if not grid:
        return ""
    columns = sorted({column for cells in grid.values() for column in cells})
    return _table(
        [[panel.headings[row], *(grid[row].get(at, "") for at in columns)] for row in sorted(grid)]
    )


def _plot(panel: Panel, traces: Sequence[Trace], step: int) -> str:
    """The panel's number up to the opening step, under its bound. A broken run's is dashed."""
    bound, meaning = panel.bound or (0, "")
    series = [_values(panel, trace)[: step + 1] for trace in traces]
    peaks = [max(values) for values in series]
    top = 1.1 * max(1, bound, *peaks)

    def line(points: Iterable[tuple[float, float]], tone: str, dash: str) -> str:
        places = " ".join(
            f"{_PLOT_WIDTH * x:.0f},{_PLOT_HEIGHT * (1 - y / top):.0f}" for x, y in points
        )
        return f'<polyline points="{places}" stroke="{colour(tone)}" stroke-dasharray="{dash}"/>'

    lines = line([(0, 0), (1, 0)], "line", "none") + line([(0, bound), (1, bound)], "muted", "1 4")
    for values, tone, dash in zip(series, ("blue", "vermilion"), ("none", "5 3"), strict=False):
        lines += line(((at / max(1, step), value) for at, value in enumerate(values)), tone, dash)
    highest = f"{peaks[0]:,}"
    if len(peaks) > 1:
        highest += f" in the true run (solid) and {peaks[1]:,} in the broken one (dashed)"
    caption = f"{panel.title}, step by step: at most {highest}. Dotted, at {bound:,}: {meaning}."
    plot = (
        f'<svg role="img" aria-label="{xml_text(panel.title)}" fill="none" stroke-width="1.5" '
        f'viewBox="0 0 {_PLOT_WIDTH} {_PLOT_HEIGHT + 2}">{lines}</svg>'
    )
    return captioned(plot, caption)


def _values(panel: Panel, trace: Trace) -> list[int]:
    values = []
    value = 0
    for step in trace.steps:
        for (layer, _), _, after in step.changes:
            if layer == panel.name:
                value = after or 0
        values.append(value)
    return values
