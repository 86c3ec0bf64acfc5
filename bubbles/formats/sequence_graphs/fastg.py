"""FASTG, as assemblers write it: a record for each strand, whose header lists its successors."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator

from bubbles.core.texts import reverse_complement
from bubbles.formats.builder import Parsed, last_line_may_be_cut
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind, shown
from bubbles.formats.sequence_graphs.contents import Measures
from bubbles.formats.sequence_graphs.overlaps import shared_overlap, with_overlap
from bubbles.formats.sequence_graphs.segment_builder import Step, StrandedBuilder
from bubbles.formats.sequence_graphs.segment_faults import length_note
from bubbles.formats.source import Source

_ASSEMBLED = re.compile(
    r"(?:NODE|EDGE)_(\d+)(?:_length_(\d{1,15}))?(?:_cov_(\d+\.?\d*(?:e[-+]?\d\d?)?))?(?:_.*)?"
)
_TOKEN = re.compile(r'"[^"]*"|#.*|[][>;]|[^][>;"#]+|"')
_HEADER_FORM = "It must read like >NODE_1:NODE_2,NODE_3';"


def read(source: Source, options: ReadOptions) -> Parsed:
    builder = StrandedBuilder(source, options)
    seen: set[Step] = set()
    with last_line_may_be_cut(source):
        for line, header, bases in _records(source):
            labels = _labels_in(header)
            if not all(label.strip("'~") for label in labels):
                raise source.error(f"the header {shown(header)} is malformed", _HEADER_FORM, line)
            (tail, length, depth), *others = map(_label, labels)
            name, strand = tail
            # Of a segment's two records, the first defines it.
            if tail in seen or (name, 1 - strand) not in seen:
                forward = reverse_complement(bases) if strand and bases.isascii() else bases
                builder.segment(name, line, forward, Measures(depth=depth))
            seen.add(tail)
            # Velvet counts a length in k-mers, so only too few bases are a fault.
            if len(bases) < length:
                source.notes.add(*length_note(name, len(bases), length, line))
            for label, (head, _, _) in zip(labels[1:], others, strict=True):
                is_turned = label.startswith("~")
                if is_turned:
                    message = "A neighbour with ~ was read as following the record's other strand."
                    source.notes.add_once(Kind.AMBIGUOUS, message, line)
                builder.link((name, strand ^ is_turned), head, line)
    parsed = builder.finish(lists_mirrors=True)
    return parsed._replace(graph=with_overlap(parsed.graph, shared_overlap(parsed.graph)))


def _records(source: Source) -> Iterator[tuple[int, str, str]]:
    """Each record's line, header and bases, without blanks, comments and what is in brackets.

    A header runs to its ``;``, and brackets may hold whole records, so both can span lines.
    """
    start = 0  # The line of the record.
    depth = 0  # Of brackets.
    opened = 0  # The line of the outermost open bracket.
    header: list[str] = []
    bases: list[str] = []
    pieces = bases  # Whichever of the two is being read.
    for line, text in source.lines():
        if pieces is header and not depth and _lacks_only_its_end(header, text):
            pieces = bases
        tokens = [text] if text.isalpha() else _TOKEN.findall(text)
        for token in tokens:
            if token == "[":
                if not depth and pieces is bases:
                    message = "Alternatives in brackets within a sequence are no arcs."
                    source.notes.add(Kind.UNREAD, f"{message} They were left out.", line)
                if not depth:
                    opened = line
                depth += 1
            elif depth:
                if token == "]":
                    depth -= 1
            elif token == ">":
                if start:
                    yield _record(source, start, header, bases, pieces is header)
                start = line
                header = []
                bases = []
                pieces = header
            elif token == ";":
                pieces = bases
            elif token[0] != "#" and not token.isspace():
                if not start:
                    cause = f"{shown(text)} comes before any header"
                    remedy = "Each sequence needs a line that starts with >."
                    raise source.error(cause, remedy, line)
                if token[0] != '"':
                    pieces.append("".join(token.split()))
    if depth:
        raise source.error("a [ is never closed", "Close it. The file may be cut off.", opened)
    if start:
        yield _record(source, start, header, bases, pieces is header)


def _lacks_only_its_end(header: list[str], next_line: str) -> bool:
    """Whether a header is complete but for its ``;``, and the sequence starts."""
    return bool(header) and header[-1][-1] not in ":,=" and next_line.strip().isalpha()


def _record(
    source: Source, line: int, header: list[str], bases: list[str], is_open: bool
) -> tuple[int, str, str]:
    text = "".join(header)
    if is_open:
        raise source.error(f"the header {shown(text)} is malformed", _HEADER_FORM, line)
    return line, text, "".join(bases)


def _labels_in(header: str) -> list[str]:
    """The record's own name, and those of its neighbours."""
    name, *fields = header.split(":")
    listed = fields[0].split(",") if fields and fields[0] and "=" not in fields[0] else []
    # Other fields hold properties, but SPAdes 3.1 parts its neighbours by colons.
    more = [f for f in fields[1:] if "=" not in f and _ASSEMBLED.fullmatch(f.rstrip("'"))]
    return [name, *listed, *more]


def _label(label: str) -> tuple[Step, int, float]:
    """The strand that a name stands for, and the length and the coverage that it may hold."""
    name = label.strip("'~")
    strand = int(label.endswith("'"))
    if parts := _ASSEMBLED.fullmatch(name):
        return (parts[1], strand), int(parts[2] or 0), float(parts[3] or math.nan)
    return (name, strand), 0, math.nan
