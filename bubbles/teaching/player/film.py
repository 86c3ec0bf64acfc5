"""Steps as pictures with their sentences beneath: SVG, PNG, and a run as an animated GIF."""

from __future__ import annotations

import io
import math
import re
from collections.abc import Iterator
from typing import Any

from PIL import Image

from bubbles.core.errors import OptionError
from bubbles.core.version import SOFTWARE
from bubbles.core.work import PYTHON_STEP, progress, spend
from bubbles.drawing import png, svg
from bubbles.drawing.layout import text_width
from bubbles.drawing.marks import Artwork, Line, Mark, Text, sheet_of
from bubbles.drawing.palette import Theme, colour
from bubbles.teaching.player.scenes import scene_at, stage_scenes
from bubbles.teaching.player.show import Show
from bubbles.textbook.steps import STAGE, Key

MOST_FRAMES = 300
_MOST_GIF_PIXELS = 600_000
_GIF_SCALE = 1.25
_LEAST_WIDTH = 560
_MARGIN = 22
_GIF_COLOURS = 96
_TYPE_SIZE = 16
_LINE_HEIGHT = 23
_MILLISECONDS_A_LETTER = 22
_LEAST_MILLISECONDS = 900
# A word, or a short bubble in brackets.
_UNBROKEN = re.compile(r"\([^()]{1,30}\)\S*|\S+")


def step_svg(show: Show, step: int, theme: Theme = "light") -> str:
    return svg.sheet_svg(next(_sheets(show, _only(show, step), theme)))


def step_png(show: Show, step: int, theme: Theme = "light") -> bytes:
    return png.image_png(png.to_image(next(_sheets(show, _only(show, step), theme))))


def frames_from(show: Show, first: int, last: int | None = None) -> range:
    """The steps of a GIF. With no last step given, there are at most ``MOST_FRAMES``."""
    if last is None:
        return range(show.check_step(first), show.length)[:MOST_FRAMES]
    steps = range(show.check_step(first), show.check_step(last) + 1)
    if not 0 < len(steps) <= MOST_FRAMES:
        raise OptionError(
            f"A GIF holds 1 to {MOST_FRAMES} steps, and not those from {first} to {last}."
        )
    return steps


def to_gif(show: Show, steps: range, theme: Theme = "light") -> bytes:
    """Each frame stays for as long as its sentence takes to read."""
    frames: list[Image.Image] = []
    for sheet in _sheets(show, steps, theme):
        progress("frames", len(frames), len(steps))
        spend(PYTHON_STEP * 100 * len(sheet.marks))
        scale = min(_GIF_SCALE, math.sqrt(_MOST_GIF_PIXELS / (sheet.width * sheet.height)))
        frames.append(png.to_image(sheet, scale).quantize(_GIF_COLOURS, dither=Image.Dither.NONE))
    durations = [
        max(_LEAST_MILLISECONDS, _MILLISECONDS_A_LETTER * len(_sentence(show, step)))
        for step in steps
    ]
    stream = io.BytesIO()
    frames[0].save(
        stream,
        "GIF",
        save_all=True,
        append_images=frames[1:],
        duration=durations,
        loop=0,
        comment=SOFTWARE,
    )
    return stream.getvalue()


def _only(show: Show, step: int) -> range:
    return range(show.check_step(step), step + 1)


def _sentence(show: Show, step: int) -> str:
    steps = show.traces[-1].steps
    return steps[min(step, len(steps) - 1)].sentence


def _sheets(show: Show, steps: range, theme: Theme) -> Iterator[Artwork]:
    """One sheet a step, all of one size. Of two runs, they show the broken one."""
    trace = show.traces[-1]
    scenes = stage_scenes(trace.story, show.positions)
    state: dict[Key, Any] = trace.state_at(steps[0])
    pictures = []
    for index in steps:
        # The broken run may be the shorter, and then stays at its last step.
        changes = trace.steps[index].changes if index < len(trace.steps) else ()
        for key, _, value in changes:
            state[key] = value
            if value is None:
                del state[key]
        pictures.append((state[STAGE], scene_at(trace.story, scenes, state)))
    sizes = {stage: sheet_of(scene, theme) for stage, scene in dict(pictures).items()}
    width = max(_LEAST_WIDTH, *(sheet.width for sheet in sizes.values()))
    height = max(sheet.height for sheet in sizes.values())
    captions = [_wrapped(_sentence(show, index), width - 2 * _MARGIN) for index in steps]
    band = _LINE_HEIGHT * max(map(len, captions)) + _MARGIN
    for (stage, scene), caption, index in zip(pictures, captions, steps, strict=True):
        sheet = sheet_of(scene, theme)
        left = sizes[stage].left - (width - sizes[stage].width) / 2
        top = sizes[stage].top - (height - sizes[stage].height) / 2
        done = (index - steps[0] + 1) / len(steps) if len(steps) > 1 else 0
        marks = _caption(caption, (left, top + height, width, band), done, theme)
        yield Artwork([*sheet.marks, *marks], left, top, width, height + band, sheet.paper)


def _caption(
    lines: list[str], box: tuple[float, float, float, float], done: float, theme: Theme
) -> list[Mark]:
    """A band with a sentence, under a line that shows how far the film has come."""
    left, top, width, height = box
    corners = [(left, top), (left + width, top), (left + width, top + height), (left, top + height)]
    marks: list[Mark] = [Line(corners, colour("panel", theme), 0, fill=colour("panel", theme))]
    if done:
        marks.append(Line([(left, top), (left + width * done, top)], colour("blue", theme), 2))
    for number, line in enumerate(lines):
        y = top + (height - _LINE_HEIGHT * (len(lines) - 1)) / 2 + _LINE_HEIGHT * number
        marks.append(Text(line, left + width / 2, y, _TYPE_SIZE, colour("ink", theme)))
    return marks


def _wrapped(sentence: str, width: float) -> list[str]:
    first, *words = _UNBROKEN.findall(sentence)
    lines = [first]
    for word in words:
        longer = f"{lines[-1]} {word}"
        if text_width(longer, _TYPE_SIZE) <= width:
            lines[-1] = longer
        else:
            lines.append(word)
    return lines
