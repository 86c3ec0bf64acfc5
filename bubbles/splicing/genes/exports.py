"""An annotation's events as the lines of BED, FASTA and SUPPA's ``.ioe``."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from urllib.parse import quote

from bubbles.core.parallel import HERE, Workers
from bubbles.core.work import progress
from bubbles.formats.annotations.genes import Gene, Span
from bubbles.splicing.genes.events import Event
from bubbles.splicing.genes.forms import length_of
from bubbles.splicing.genes.genome import flanked
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.genes.suppa import class_of, find_patterns
from bubbles.splicing.tasks import in_batches

IOE_COLUMNS = ("seqname", "gene_id", "event_id", "alternative_transcripts", "total_transcripts")
# The blue and the orange that the two forms have in every figure.
_COLOURS = ("0,114,178", "230,159,0")
_GENES_A_TASK = 200
_LONGEST_BED_NAME = 255


def bed_lines(events: Iterable[Event]) -> Iterator[str]:
    """BED12, with a line for each form. Its thick part is what lies between source and target."""
    for event in events:
        for side, exons in enumerate(flanked(event.gene, event.forms)):
            yield _bed_line(event, side, sorted(exons))


def _bed_line(event: Event, side: int, blocks: list[Span]) -> str:
    start = blocks[0][0] - 1  # BED counts from 0.
    thick_start = thick_end = start
    if inner := sorted(event.forms[side].exons):
        thick_start = inner[0][0] - 1
        thick_end = inner[-1][1]
    cells = [
        _word(event.gene.chromosome),
        start,
        blocks[-1][1],
        _form_name(event, side)[:_LONGEST_BED_NAME],
        0,  # The score.
        event.gene.strand,
        thick_start,
        thick_end,
        _COLOURS[side],
        len(blocks),
        ",".join(str(length_of(block)) for block in blocks),
        ",".join(str(first - 1 - start) for first, _ in blocks),
    ]
    return "\t".join(map(str, cells))


def fasta_lines(study: AnnotationStudy, events: Iterable[Event]) -> Iterator[str]:
    for event in events:
        for side, bases in enumerate(study.sequences(event)):
            yield f">{_form_name(event, side)}\n{bases}"


def ioe_lines(rows: Iterable[Sequence[str]]) -> Iterator[str]:
    return map("\t".join, chain([IOE_COLUMNS], rows))


def ioe_rows(genes: Sequence[Gene], workers: Workers = HERE) -> Iterator[tuple[str, ...]]:
    """One row for each of SUPPA's patterns, under ``IOE_COLUMNS``."""
    batches = in_batches(genes, lambda gene: 1, _GENES_A_TASK)
    for done, rows in enumerate(workers.map(_ioe_rows, None, batches), 1):
        progress("genes", min(done * _GENES_A_TASK, len(genes)), len(genes))
        yield from rows


def ioe_type(cells: Sequence[str]) -> str:
    _, gene_id, pattern_id, *_ = cells
    return class_of(pattern_id, gene_id)


def ioe_of_events(events: Iterable[Event]) -> Iterator[tuple[str, ...]]:
    """The rows of the patterns that these events hold."""
    held: set[str] = set()
    genes: dict[int, Gene] = {}
    for event in events:
        held.update(map(_word, event.suppa_ids))
        genes[id(event.gene)] = event.gene
    id_column = IOE_COLUMNS.index("event_id")
    return (cells for cells in ioe_rows(list(genes.values())) if cells[id_column] in held)


def _ioe_rows(_: None, genes: list[Gene]) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = []
    for gene in genes:
        # No table of expression knows a transcript that was made up for a new junction.
        known = tuple(transcript for transcript in gene.transcripts if not transcript.is_new)
        names = [_word(transcript.id) for transcript in known]
        for pattern in find_patterns(gene._replace(transcripts=known)):
            alternative = sorted(pattern.alternative)
            forms = alternative, alternative + sorted(pattern.other)
            listed = (",".join(names[place] for place in places) for places in forms)
            rows.append((_word(gene.chromosome), _word(gene.id), _word(pattern.id), *listed))
    return rows


def _form_name(event: Event, side: int) -> str:
    form = re.sub(r"\W+", "_", event.form_names[side])
    return f"{_word(event.id)}|{event.type}|{('first', 'second')[side]}|{form}"


def _word(text: str) -> str:
    """These formats have no quoting, so what would split a field is written as in GFF3: ``%2C``."""
    return re.sub(r"[\s,]", lambda found: quote(found[0]), text)
