"""Every colour that carries meaning has the contrast that WCAG 2.1 AA asks, in both themes."""

import pytest

from bubbles.drawing import palette
from bubbles.teaching.course.reader import built_in_lessons
from bubbles.teaching.exercises.exercise import STYLES as ANSWER_STYLES
from bubbles.teaching.player.scenes import STYLES as PLAYER_STYLES

FOR_TEXT, FOR_LINES = 4.5, 3


def contrast(one, other):
    def luminance(colour):
        shares = [byte / 255 for byte in bytes.fromhex(colour[1:])]
        linear = [s / 12.92 if s <= 0.04045 else ((s + 0.055) / 1.055) ** 2.4 for s in shares]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]

    darker, lighter = sorted(map(luminance, (one, other)))
    return (lighter + 0.05) / (darker + 0.05)


def styles_in_use():
    """Each as its layers: those of the player and the exercises, and all in any still picture."""
    for table in PLAYER_STYLES, {**PLAYER_STYLES, **ANSWER_STYLES}:
        for name, style in (palette.STYLES | table).items():
            yield name, [style]
    stops = (stop for lesson in built_in_lessons() for stop in lesson.stops)
    for scene in (picture.scene for stop in stops for picture in stop.pictures if picture.scene):
        table = palette.STYLES | dict(scene.styles)
        for names in {item.style for item in (*scene.vertices, *scene.arcs)}:
            yield names, [table[name] for name in names.split()]


def test_the_measure_agrees_with_known_figures():
    assert contrast("#000000", "#FFFFFF") == pytest.approx(21)
    assert contrast("#E69F00", "#FFFFFF") == pytest.approx(2.25, abs=0.01)


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_every_line_and_every_name(theme):
    colours = palette.COLOURS[theme]
    for name, layers in styles_in_use():
        look = palette.look(palette.PLAIN, theme)
        for style in layers:
            look |= palette.look(style, theme)
        if look["opacity"]:
            line, fill, ink, note = (
                palette.mix(colours["paper"], colour, look["opacity"])
                for colour in (look["colour"], look["fill"], colours["ink"], colours["muted"])
            )
            assert contrast(line, colours["paper"]) >= FOR_LINES, name
            assert min(contrast(ink, fill), contrast(note, colours["paper"])) >= FOR_TEXT, name


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_the_words_and_marks_around_the_picture(theme):
    colours = palette.line_colours(theme)
    for ground in "paper", "panel":
        for text in "ink", "muted", "blue":
            assert contrast(colours[text], colours[ground]) >= FOR_TEXT
    for mark in "line", "blue", "orange", "green", "purple", "vermilion", "sky":
        assert contrast(colours[mark], colours["paper"]) >= FOR_LINES
