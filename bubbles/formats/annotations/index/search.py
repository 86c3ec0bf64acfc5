"""A few named genes, found by searching an annotation's text.

The search starts from the names. Each line that holds one gives IDs, which are searched for in
turn, in all of the file. So the lines found are all that the full parser would tie to those names.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from functools import lru_cache
from itertools import count, groupby
from typing import NamedTuple

from bubbles.core import work
from bubbles.core.errors import BubblesError
from bubbles.formats import unpacking
from bubbles.formats.annotations import gff3, gtf
from bubbles.formats.annotations.genes import Annotation
from bubbles.formats.annotations.index.ahead import read_ahead
from bubbles.formats.annotations.index.lines import IrregularError
from bubbles.formats.source import CHUNK_BYTES, Source

# Other characters may be escaped, or spelled in another encoding.
_PLAIN = re.compile(r"[A-Za-z0-9_.:()|/+-]+")
# Past these, a name is as common as "exon", and listing all genes is sooner done.
_MOST_WORDS, _MOST_LINES = 3000, 200_000
_LONGEST_LINE = 1 << 20


class _Chunk(NamedTuple):
    text: bytes
    begin: int
    end: int


def search_genes(source: Source, dialect: str, names: Sequence[str]) -> Annotation | None:
    """The genes that have one of these as their exact name or ID.

    None if a name is no gene's, or if it takes more than a search to be sure.
    """
    is_plain = source.compression not in ("zip", "workbook") and _is_plain_text(source)
    if dialect not in ("gtf", "gff3") or not is_plain:
        return None
    module = gtf if dialect == "gtf" else gff3
    try:
        excerpt = Source.from_bytes(b"".join(_lines(source, names, module.ties_in)), source.name)
        genes = module.parse(excerpt).genes
    except (IrregularError, BubblesError, UnicodeError):
        return None  # A fuller read will say what is wrong, and on which line.
    genes = tuple(gene for gene in genes if gene.id in names or gene.name in names)
    found = {name for gene in genes for name in (gene.id, gene.name)}
    # Transcripts that name no gene are grouped by overlap, and named after the first.
    are_ungrouped = any(gene.id == each.id for gene in genes for each in gene.transcripts)
    if are_ungrouped or excerpt.notes.warnings() or not found.issuperset(names):
        return None
    return Annotation(genes, {}, is_whole=False)


def _is_plain_text(source: Source) -> bool:
    """Whether the bytes are the text, with no UTF-16 and no other line ends to convert."""
    with source.open() as stream:
        start = next(unpacking.blocks(stream, source.compression, 8192, source.name, False), b"")
    return b"\n" in start and source.head.encode().startswith(start.rpartition(b"\n")[0])


def _lines(
    source: Source, names: Sequence[str], ties_in: Callable[[str, str], list[str]]
) -> list[bytes]:
    """Go round and round the file, until every word has been looked for in every chunk."""
    # For each word, how many chunks had gone by when it was first looked for.
    since = dict.fromkeys(_encoded(names), 0)
    found: dict[tuple[int, int], bytes] = {}
    passed, size = count(), 0
    while True:
        with closing(read_ahead(_blocks(source))) as blocks:
            for number, chunk in enumerate(_chunks(blocks)):
                now = next(passed)
                words = [word for word, start in since.items() if not size or now < start + size]
                if not words:
                    return [found[place] for place in sorted(found)]
                while words:
                    lines = {(number, at): line for at, line in _holding(chunk, words)}
                    new = [line for place, line in lines.items() if place not in found]
                    found |= lines
                    tied = {tie for line in new for tie in _ties(line, ties_in)}
                    words = [word for word in _encoded(tied) if word not in since]
                    since |= dict.fromkeys(words, now)
                    if len(since) > _MOST_WORDS or len(found) > _MOST_LINES:
                        raise IrregularError
        size = number + 1


def _blocks(source: Source) -> Iterator[bytes]:
    """Numbering and checking lines, as the source does, would take as long as the search."""
    with source.open() as stream:
        for block in unpacking.blocks(stream, source.compression, CHUNK_BYTES, source.name, True):
            work.spend(len(block))
            work.progress("searching", stream.tell() if stream.seekable() else 0, source.size)
            yield block
    yield b"\n"


def _chunks(blocks: Iterable[bytes]) -> Iterator[_Chunk]:
    """Whole lines. The one across two blocks comes by itself, so that no block is copied."""
    rest = b""
    for block in blocks:
        begin, end = block.find(b"\n") + 1, block.rfind(b"\n") + 1
        if b"\r" in block or len(rest) > _LONGEST_LINE:
            raise IrregularError
        if end:
            yield _Chunk(rest + block[:begin], 0, len(rest) + begin)
            yield _Chunk(block, begin, end)
        rest = block[end:] if end else rest + block


def _holding(chunk: _Chunk, words: list[bytes]) -> Iterator[tuple[int, bytes]]:
    """Each line that has one of the words as a whole value, and where it starts."""
    text, begin, end = chunk
    for start, pattern in _patterns(tuple(words)):
        # A plain search passes over a chunk several times as fast as a pattern does.
        if (at := text.find(start, begin, end)) >= 0:
            for hit in pattern.finditer(text, at, end):
                if text[hit.start() - 1] in b'" =,\xa0':
                    first = text.rfind(b"\n", 0, hit.start()) + 1
                    yield first, text[first : text.index(b"\n", hit.end()) + 1]


@lru_cache(maxsize=8)
def _patterns(words: tuple[bytes, ...]) -> list[tuple[bytes, re.Pattern[bytes]]]:
    """One pattern for each set of words that start alike, with the start that they share."""
    patterns = []
    for _, group in groupby(sorted(words), lambda word: word[:4]):
        alike = list(group)
        start = alike[0]
        while not alike[-1].startswith(start):
            start = start[:-1]
        rests = b"|".join(re.escape(word[len(start) :]) for word in alike)
        patterns.append((start, re.compile(re.escape(start) + rb'(?:%b)(?=[\s\\";,])' % rests)))
    return patterns


def _ties(line: bytes, ties_in: Callable[[str, str], list[str]]) -> list[str]:
    cells = line.decode().split("\t", 8)
    if line.startswith(b"#"):
        return []
    if len(cells) < 9 or cells[8].startswith('"') or not (ties := ties_in(cells[2], cells[8])):
        raise IrregularError
    return ties


def _encoded(words: Iterable[str]) -> list[bytes]:
    if not all(map(_PLAIN.fullmatch, words := list(words))):
        raise IrregularError
    return [word.encode() for word in words]
