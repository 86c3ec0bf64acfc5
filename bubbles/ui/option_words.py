"""The library's messages name options of the command line. In the app, they name its controls."""

from __future__ import annotations

import re

from bubbles.formats import registry
from bubbles.formats.tables import cells

#: The controls under "Read it another way", on the Graph page.
_READING_CONTROLS = {
    "--input-format": "Format",
    "--delimiter": "Delimiter",
    "--no-header": "Header “no”",
    "--header": "Header “yes”",
    "--columns": "Tail and Head",
    "--skip-lines": "Skip lines",
    "--sheet": "Sheet",
    "--undirected": "Undirected",
    "--encoding": "Encoding",
    "--parallel-arcs": "Parallel arcs",
    "--no-doubled": "Two strands “no”",
    "--doubled": "Two strands “yes”",
}
_VALUES = "|".join([*registry.READABLE, *cells.NAMES, "both", "forward", "split"])
_READING_OPTION = re.compile(rf"([Gg]ive )?({'|'.join(_READING_CONTROLS)})(?: ({_VALUES})\b)?")

#: On the Splicing page. A phrase stands before any option that it holds.
_SPLICING_CONTROLS = {
    "--multimappers and --min-mapq": "The options for alignments under Settings",
    "--min-mapq and --multimappers": "The options for alignments under Settings",
    "--min-mapq 1 drops": "A least mapping quality of 1, under Settings, drops",
    "--min-mapq": "the least mapping quality of",
    "--multimappers": "A switch under Settings",
    "Give --strandedness": "Under Settings, set the strandedness to",
    "Give --contrast A,B": "Choose a contrast",
    "--paired-by": "“Paired by” under Settings",
    "--group-by": "“Group by” under Inputs",
    "--samples": "“Samples” under Inputs",
    "--encoding": "“Encoding” under Inputs",
    "--sheet": "“Sheet” under Inputs",
    "--input-format": "the file's role under Inputs",
    "--new-junctions": "“Add junctions that the annotation lacks” under Settings",
    "--new-retentions": "“Add retained introns that the annotation lacks” under Settings",
    "--join-overlapping": "A switch under Settings",
}
_SPLICING_OPTION = re.compile(rf"({'|'.join(_SPLICING_CONTROLS)})(?:(?<=--new-junctions) \d+)?")

#: For a lesson, colours or genes, whose uploads have no controls.
_UPLOAD_ADVICE = {
    ", or name its encoding with --encoding": "",
    "give --encoding": "save the file as UTF-8",
    "Give --sheet to choose or confirm it.": "To use another, save it as a file of its own.",
}


def names_reading_option(message: str) -> bool:
    return _READING_OPTION.search(message) is not None


def for_reading(message: str) -> str:
    """A message about a graph's file.

    >>> for_reading("If so, give --delimiter comma.")
    'If so, use Delimiter “comma”.'
    """

    def control(found: re.Match[str]) -> str:
        verb = {"Give ": "Use ", "give ": "use "}.get(found[1], "")
        value = f" “{found[3]}”" if found[3] else ""
        return verb + _READING_CONTROLS[found[2]] + value

    return _READING_OPTION.sub(control, message)


def for_check(message: str) -> str:
    """A finding, which the Check page shows far from the controls for reading.

    >>> for_check("If it is an arc, give --no-header.")
    'If it is an arc, use Header “no”. That is on the Graph page, under “Read it another way”.'
    """
    if names_reading_option(message):
        return f"{for_reading(message)} That is on the Graph page, under “Read it another way”."
    return message.replace("(--weak)", "(“Include weak ones” on the Superbubbles page)")


def for_splicing(message: str) -> str:
    """A note, a caveat or a refusal on the Splicing page.

    >>> for_splicing("Use --group-by to take 'treatment'.")
    "Use “Group by” under Inputs to take 'treatment'."
    """
    worded = _SPLICING_OPTION.sub(lambda found: _SPLICING_CONTROLS[found[1]], message)
    return for_check(worded)


def for_upload(message: str) -> str:
    """A message about a file that is read with no options.

    >>> for_upload("If names look wrong, give --encoding.")
    'If names look wrong, save the file as UTF-8.'
    """
    for advice, in_app in _UPLOAD_ADVICE.items():
        message = message.replace(advice, in_app)
    return message
