"""Sequences in FASTA or FASTQ, or pasted one to a line."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from bubbles.formats.report import shown
from bubbles.formats.source import Source

_NOT_A_BASE = re.compile(r"[^ACGTUMRWSYKVHDBNXacgtumrwsykvhdbnx.-]")
_BARE = re.compile(r"\s*(?:[ACGTUNacgtun]+\s+)*[ACGTUNacgtun]+\s*")


def is_bare(source: Source) -> bool:
    """Whether the text is nothing but sequences, one to a line."""
    head = source.head.strip()
    return "\t" not in head and " " not in head and bool(_BARE.fullmatch(head))


def sequences(source: Source) -> Iterator[tuple[str, str]]:
    """Each record's name, up to its first space, and its bases.

    >>> list(sequences(Source.from_bytes(b">a first\\nACG\\nT\\n>b\\nGG\\n", "pasted")))
    [('a', 'ACGT'), ('b', 'GG')]
    """
    return _fastq(source) if source.head.lstrip().startswith("@") else _fasta(source)


def _fasta(source: Source) -> Iterator[tuple[str, str]]:
    """dnaio takes any character for a base, and so could not name the line that holds none."""
    name: str | None = None
    pieces: list[str] = []
    for number, text in source.lines():
        line = text.strip()
        if line.startswith(">"):
            if name is not None:
                yield name, "".join(pieces)
            name = _first_word(line[1:])
            pieces = []
        elif line and not line.startswith((";", "#")):
            bases = _checked(source, line, number)
            if name is None:
                yield f"sequence {number}", bases
            else:
                pieces.append(bases)
    if name is not None:
        yield name, "".join(pieces)


def _fastq(source: Source) -> Iterator[tuple[str, str]]:
    import dnaio

    records = 0
    try:
        for records, record in enumerate(dnaio.FastqReader(source.stream()), 1):  # type: ignore[arg-type]
            yield _first_word(record.name), _checked(source, record.sequence, 4 * records - 2)
    except dnaio.FileFormatError:
        yield from _loose_fastq(source, 4 * records)


def _loose_fastq(source: Source, lines_read: int) -> Iterator[tuple[str, str]]:
    """Go on where dnaio stops: at blanks, empty lines, wrapped reads, or a real fault."""
    name: str | None = None
    bases = ""
    number = 0
    width = 0  # Of the first line of a read's bases.
    # How many the read has so far. None until its + line.
    qualities: int | None = None

    def fault(cause: str) -> Exception:
        remedy = "A read has four lines: @name, bases, + and as many qualities as bases."
        return source.error(f"this is not valid FASTQ ({cause})", remedy, number)

    for number, text in islice(source.lines(), lines_read, None):
        if not (line := text.strip()):
            continue
        if name is None:
            if not line.startswith("@"):
                raise fault(f"{shown(line)} stands where a read should start")
            name = _first_word(line[1:])
            bases = ""
            qualities = None
        elif qualities is not None:
            qualities += len(line)
            # Qualities are wrapped as the bases are, so a shorter line is their last.
            if qualities != len(bases) and (qualities > len(bases) or len(line) < width):
                raise fault(f"{len(bases):,} bases have {qualities:,} qualities")
        elif line.startswith("+"):
            qualities = 0
        else:
            _checked(source, line, number)
            if not bases:
                width = len(line)
            bases += line
        if qualities == len(bases):
            yield name, _checked(source, bases, number)
            name = None
    if name is not None:
        raise fault("the file ends within a read, so it may be cut off")


def _first_word(header: str) -> str:
    return header.strip().partition(" ")[0].partition("\t")[0]


def _checked(source: Source, line: str, number: int) -> str:
    """The bases of a line. Spaces and the dashes of an alignment are none."""
    if _NOT_A_BASE.search(line):
        line = "".join(line.split())
        if stray := _NOT_A_BASE.search(line):
            remedy = "Give DNA or RNA, in IUPAC letters."
            raise source.error(f"{shown(stray[0])} is not a base", remedy, number)
    return line.replace("-", "")
