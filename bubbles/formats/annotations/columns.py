"""The lines of GTF and GFF3 as checked columns, and the checks that other tables share."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from typing import TypeAlias

from bubbles.formats.annotations.genes import Span
from bubbles.formats.report import shown
from bubbles.formats.source import Source

EXON, CODING, UNTRANSLATED = "exon", "coding", "untranslated"
_EXON_KINDS = (
    "exon pseudogenic_exon noncoding_exon coding_exon interior_exon interior_coding_exon "
    "five_prime_coding_exon three_prime_coding_exon five_prime_noncoding_exon "
    "three_prime_noncoding_exon exon_of_single_exon_gene so:0000147 so:0000507"
)
_CODING_KINDS = "cds start_codon stop_codon so:0000316"
_UNTRANSLATED_KINDS = (
    "utr 5utr 3utr 5'-utr 3'-utr five_prime_utr three_prime_utr so:0000203 so:0000204 so:0000205"
)
#: The parts that make up a transcript, by their names in GTF and in the Sequence Ontology.
PARTS = {
    **dict.fromkeys(_EXON_KINDS.split(), EXON),
    **dict.fromkeys(_CODING_KINDS.split(), CODING),
    **dict.fromkeys(_UNTRANSLATED_KINDS.split(), UNTRANSLATED),
}
_STRANDS = {"+": "+", "-": "-", ".": ".", "?": "."}
_MOST_DIGITS = 15
# As pandas and R may write a whole number. Excel's 1.23E+05 has lost digits, and is refused.
_RESPELLED = re.compile(r"[0-9]{1,15}\.0|[1-9](?:\.[0-9]{1,9})?e\+(?:0[0-9]|1[0-4])")
_SPANS_REMEMBERED = 10_000

#: The line's number, and its chromosome, kind in lower case, span, strand and attributes.
Feature: TypeAlias = tuple[int, str, str, Span, str, str]


def features(source: Source) -> Iterator[Feature]:
    """The lines of a nine-column file, up to any sequences at its end."""
    # A gene's transcripts repeat its exons, which are then checked once and held once.
    spans: dict[tuple[str, str], Span] = {}
    for number, line in source.lines():
        fields = line.split("\t", 8)
        if len(fields) < 9 or not line[0].isalnum():
            if line.startswith(("##FASTA", ">")):
                return
            if is_remark(line):
                continue
            fields = _nine_columns(source, line, number)
        chromosome, _, kind, first, last, _, strand, _, attributes = fields
        kind = kind.strip().lower()
        span = spans.get((first, last))
        if span is None:
            if len(spans) > _SPANS_REMEMBERED:
                spans.clear()
            span = spans[first, last] = (
                whole_number(source, first, "start", number),
                whole_number(source, last, "end", number),
            )
        if not 1 <= span[0] <= span[1] and kind in PARTS:
            remedy = "Positions count from 1, and start is at most end on both strands."
            raise source.error(f"the {kind} runs from {span[0]} to {span[1]}", remedy, number)
        attributes = attributes.strip()
        if attributes[:1] == '"':  # As a spreadsheet or R saves a cell that holds quotes.
            attributes = attributes[1:].removesuffix('"').replace('""', '"').replace('\\"', '"')
        strand = _STRANDS.get(strand) or checked_strand(source, strand, number)
        yield number, sys.intern(chromosome.strip()), kind, span, strand, attributes


def _nine_columns(source: Source, line: str, number: int) -> list[str]:
    # Copying from a web page or a terminal turns tabs into spaces.
    fields = line.split("\t" if "\t" in line else None, 8)
    if line.startswith('"'):  # A spreadsheet may quote every cell.
        fields[:8] = [field.strip('"') for field in fields[:8]]
    if len(fields) == 8 and fields[2].strip().lower() not in PARTS:
        return [*fields, ""]  # Attributes are optional where they tie nothing together.
    if len(fields) < 9:
        remedy = "A line needs nine, separated by tabs. Is the file cut off?"
        raise source.error(f"the line has {len(fields)} of 9 columns", remedy, number)
    return fields


def is_remark(line: str) -> bool:
    return not line or line.isspace() or line.startswith(("#", '"#', "track ", "browser "))


def whole_number(source: Source, text: str, what: str, line: int) -> int:
    digits = text.strip()
    if digits.isascii() and digits.isdigit() and len(digits) <= _MOST_DIGITS:
        return int(digits)
    if _RESPELLED.fullmatch(digits) and float(digits).is_integer():
        return int(float(digits))
    remedy = "Write it with digits only, and check the order of the columns."
    raise source.error(f"the {what} {shown(text)} is not a whole number", remedy, line)


def checked_strand(source: Source, text: str, line: int) -> str:
    if text.strip() not in _STRANDS:
        raise source.error(f"{shown(text)} is not a strand", "Write +, - or a dot.", line)
    return _STRANDS[text.strip()]
