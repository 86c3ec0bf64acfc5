"""The ``<bubble-player>`` element: its data, its styles, and the offline page that holds one.

In the data, keys, values and sentences repeat, so each stands once in a table, and steps hold only
numbers. A change is a key and its new value: the browser works out the old one as it loads.
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace
from itertools import accumulate, groupby
from pathlib import Path
from typing import Any

from bubbles.drawing import palette
from bubbles.drawing.html_pages import offline_page
from bubbles.drawing.javascript import script_json
from bubbles.teaching.player.printing import described
from bubbles.teaching.player.scenes import STYLES, arc_key, stage_scenes
from bubbles.teaching.player.show import Show
from bubbles.textbook.glossary import common_terms, papers
from bubbles.textbook.steps import ARC, FOCUS, LIT_ARC, Key
from bubbles.textbook.story import Story
from bubbles.textbook.trace import Trace

FOLDER = Path(__file__).with_name("static")
#: The number of the line, or of the event, of a step that has none.
_NONE = -1


def to_html(show: Show, step: int = 0) -> str:
    """One file that plays the show with no network, opening at ``step``."""
    data = f'{{"show":{payload(show)},"step":{show.check_step(step)}}}'
    return offline_page(show.title, FOLDER / "page.js", data, "bubble-player { height: 100dvh }")


def stylesheet() -> str:
    """The player's CSS, for its JavaScript to import."""
    names = "layout", "presenting", "controls", "parts", "glossary"
    sheets = (FOLDER / f"{name}.css" for name in names)
    return "\n".join([*(sheet.read_text("utf-8") for sheet in sheets), *_colour_rules()])


def looks() -> dict[palette.Theme, dict[str, palette.Look]]:
    """The looks that the player adds to the palette, for its JavaScript to import."""
    return palette.looks(STYLES)


def glossary() -> dict[str, object]:
    """The terms and the papers' results, for the player's JavaScript to import."""
    return {"terms": common_terms(), "papers": papers()}


def _colour_rules() -> list[str]:
    """The palette as CSS, so that the panels have the graph's colours."""
    rules = []
    for theme, looks in palette.looks(palette.STYLES | STYLES).items():
        colours = "".join(
            f"--{name}:{value};" for name, value in palette.line_colours(theme).items()
        )
        rules.append(f':host([theme="{theme}"]) {{{colours}}}')
        rules += [
            f':host([theme="{theme}"]) [data-look~="{name}"] '
            f"{{--colour:{look['colour']};--fill:{look['fill']}}}"
            for name, look in looks.items()
            if "colour" in look
        ]
    return rules


def payload(show: Show) -> str:
    """What ``<bubble-player>`` loads. It is safe inside a ``<script>`` element."""
    return script_json(
        {
            "runs": [_story(trace.story, show) | _steps(trace) for trace in show.traces],
            "notices": show.notices,
            "parting": show.parting,
            "cost": show.cost,
            "paper": show.paper,
            "isCut": any(trace.is_cut for trace in show.traces),
        }
    )


def _story(story: Story, show: Show) -> dict[str, Any]:
    stages = [
        {
            "title": stage.title,
            "scene": scene.to_json() | {"looks": None},
            "vertices": stage.vertices,
            "arcs": {arc_key(ends): style for ends, style in stage.arcs.items()},
            "names": stage.labels,
            "description": described(replace(scene, legend=())),
        }
        for stage, scene in zip(story.stages, stage_scenes(story, show.positions), strict=True)
    ]
    return {
        "title": story.title,
        "code": [line._asdict() for line in story.code],
        "panels": [panel._asdict() for panel in story.panels],
        "events": [event._asdict() for event in story.events],
        "meanings": {meaning.style: meaning.sentence for meaning in story.meanings},
        "probe": story.probe and story.probe._asdict(),
        "stages": stages,
    }


def _steps(trace: Trace) -> dict[str, Any]:
    steps = trace.steps
    # Sorted, each layer's keys lie together, and a panel's rows lie in their order.
    keys: list[Any] = sorted({key for step in steps for key, _, _ in step.changes})
    slots: dict[Key, int] = {key: slot for slot, key in enumerate(keys)}
    values: dict[Hashable, int] = {None: 0}
    changes: list[int] = []
    for step in steps:
        for key, _, value in step.changes:
            if key[0] == FOCUS:
                value = slots.get((str(key[1]), value))
            changes += slots[key], values.setdefault(value, len(values))
    distinct = dict.fromkeys(step.sentence for step in steps)
    sentences = {text: number for number, text in enumerate(distinct)}
    lines = {line.name: number for number, line in enumerate(trace.story.code) if line.name}
    events = {event.name: number for number, event in enumerate(trace.story.events)}
    return {
        "layers": _layers(keys, trace.story),
        "values": list(values),
        "sentences": list(sentences),
        "sentence": [sentences[step.sentence] for step in steps],
        "line": [lines.get(step.line, _NONE) for step in steps],
        "event": [events.get(step.event, _NONE) for step in steps],
        "depth": [step.depth for step in steps],
        "starts": list(accumulate((len(step.changes) for step in steps), initial=0)),
        "changes": changes,
        "questions": {
            index: {"prompt": steps[index].question, "answer": answer, "given": steps[index].given}
            for index, answer in trace.answers().items()
        },
    }


def _layers(keys: list[Key], story: Story) -> list[tuple[str, list[Any]]]:
    """Each layer with the items of its keys. The browser needs only the number of a panel's."""
    panels = {panel.name for panel in story.panels}
    layers = []
    for layer, group in groupby(keys, key=lambda key: key[0]):
        items: list[Any] = [item for _, item in group]
        if layer in panels:
            items = [0] * len(items)
        elif layer in (ARC, LIT_ARC):
            items = [arc_key(ends) for ends in items]
        layers.append((layer, items))
    return layers
