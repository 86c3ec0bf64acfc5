"""The events of a de Bruijn graph as the lines of FASTA and BED."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from bubbles.biology.assembly.events import SequenceEvent
from bubbles.biology.assembly.kinds import align


def fasta_lines(events: Iterable[SequenceEvent]) -> Iterator[str]:
    """With KisSplice's headers."""
    for event in events:
        for side, bases in enumerate(event.sequences):
            yield f">{_leg_name(event, side)}\n{bases}"


def bed_lines(events: Iterable[SequenceEvent]) -> Iterator[str]:
    """There is no genome, so this gives where the legs differ, on the longer leg's FASTA record."""
    for event in events:
        aligned, name = align(*event.sequences), re.sub(r"\W+", "_", event.label)
        yield f"{_leg_name(event, 0)}\t{aligned.start}\t{aligned.end}\t{name}\t0\t+"


def _leg_name(event: SequenceEvent, side: int) -> str:
    path = f"{('upper', 'lower')[side]}_path_length_{len(event.sequences[side])}"
    return f"{event.id}|Type_{event.type}|{path}"
