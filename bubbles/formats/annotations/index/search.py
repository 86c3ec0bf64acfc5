"""A few named genes, found by searching an annotation's text.

The search starts from the names. Each line that holds one gives IDs, which are searched for in
turn, wherever they count: in all of a GTF file, and on their own chromosome in GFF3. So the lines
found are all that the full parser would tie to those names.

The searches use numpy, which leaves the interpreter free for the thread that unpacks the file.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple
from urllib.parse import unquote

import numpy as np

from bubbles.core import limits, work
from bubbles.core.arrays import Array
from bubbles.core.errors import BubblesError
from bubbles.formats import unpacking
from bubbles.formats.annotations import gff3, gtf
from bubbles.formats.annotations.genes import Annotation
from bubbles.formats.annotations.index.lines import ATTRIBUTES, CHROMOSOME, KIND, IrregularError
from bubbles.formats.annotations.index.text import made_in_background
from bubbles.formats.source import CHUNK_BYTES, Source

_PARSERS = {"gtf": gtf, "gff3": gff3}
# Other characters may be escaped, or spelled in another encoding.
_PLAIN = re.compile(r"[A-Za-z0-9_.:()|/+-]+")
# Past these, a name is as common as "exon", and listing all genes is sooner done.
_MOST_WORDS = 3000
_MOST_LINES = 200_000
_BEFORE_A_VALUE = b'" =,\xa0'
# Words that share so many first bytes are searched for together.
_SHARED_START = 4
_COLUMNS = 9
_BYTES_COMPARED = 8192
_FIRST_CELL = re.compile(rb"^([\w.|-]{1,40})\t", re.MULTILINE)
# A longer start of a line that is left open at the end of a block ends the search.
_LONGEST_OPEN_LINE = 1 << 20


class Chunk(NamedTuple):
    """The whole lines that lie in ``text`` from ``begin`` up to ``end``."""

    text: bytes
    begin: int
    end: int

    def chromosome(self) -> str | None:
        """That of all lines but remarks, if they spell one and the same plainly."""
        if not (first := _FIRST_CELL.search(self.text, self.begin, self.end)):
            return None
        codes = self._codes()
        starts = np.concatenate([[0], np.flatnonzero(codes[:-1] == ord("\n")) + 1])
        starts = starts[codes[starts] != ord("#")]
        if len(self._having(first[0], starts)) < len(starts):
            return None
        return first[1].decode()

    def lines_with(self, words: list[bytes]) -> Iterator[tuple[int, bytes]]:
        """Each line that has one of the words as a whole value, and where it starts."""
        text = self.text
        for start, pattern in _patterns(tuple(words)):
            if self._may_hold(start):
                for hit in pattern.finditer(text, self.begin, self.end):
                    if text[hit.start() - 1] in _BEFORE_A_VALUE:
                        first = text.rfind(b"\n", 0, hit.start()) + 1
                        yield first, text[first : text.index(b"\n", hit.end()) + 1]

    def _may_hold(self, word: bytes) -> bool:
        """Comparing two bytes at a time is several times as fast as a pattern or ``find``."""
        if len(word) < 3:
            return True
        codes = self._codes()
        pairs = codes[: len(codes) // 2 * 2].view("<u2")
        # Wherever the word stands, one of its last two pairs of bytes starts at an even place.
        for at in len(word) - 2, len(word) - 3:
            pair = int.from_bytes(word[at : at + 2], "little")
            places = 2 * np.flatnonzero(pairs == pair) - at
            if len(self._having(word, places)):
                return True
        return False

    def _having(self, word: bytes, places: Array) -> Array:
        """Those of the places at which the word starts."""
        codes = self._codes()
        places = places[(places >= 0) & (places <= len(codes) - len(word))]
        for offset, code in enumerate(word):
            if len(places):
                places = places[codes[offset:][places] == code]
        return places

    def _codes(self) -> Array:
        return np.frombuffer(self.text, np.uint8, self.end - self.begin, self.begin)


def chunks_of(blocks: Iterable[bytes]) -> Iterator[Chunk]:
    """The line across two blocks comes by itself, so that no block is copied."""
    rest = b""
    for block in blocks:
        begin = block.find(b"\n") + 1
        end = block.rfind(b"\n") + 1
        if b"\r" in block or len(rest) > _LONGEST_OPEN_LINE:
            raise IrregularError
        if end:
            yield Chunk(rest + block[:begin], 0, len(rest) + begin)
            yield Chunk(block, begin, end)
        rest = block[end:] if end else rest + block


@lru_cache(maxsize=8)
def _patterns(words: tuple[bytes, ...]) -> list[tuple[bytes, re.Pattern[bytes]]]:
    """One pattern for each set of words that start alike, with the start that they share."""
    patterns = []
    for _, group in groupby(sorted(words), lambda word: word[:_SHARED_START]):
        alike = list(group)
        start = alike[0]
        while not alike[-1].startswith(start):
            start = start[:-1]
        rests = b"|".join(re.escape(word[len(start) :]) for word in alike)
        patterns.append((start, re.compile(re.escape(start) + rb'(?:%b)(?=[\s\\";,])' % rests)))
    return patterns


def search_genes(source: Source, dialect: str, names: Sequence[str]) -> Annotation | None:
    """The genes that have one of these as their exact name or ID.

    None if a name is no gene's, or if it takes more than a search to be sure.
    """
    is_plain = source.compression not in ("zip", "workbook") and _is_plain_text(source)
    if dialect not in _PARSERS or not is_plain:
        return None
    if limits.LINE_BYTES.value < _LONGEST_OPEN_LINE + CHUNK_BYTES:
        return None  # The search does not measure lines, and could miss one that is too long.
    try:
        excerpt = Source.from_bytes(_LineSearch(dialect, names).lines_in(source), source.name)
        genes = _PARSERS[dialect].parse(excerpt).genes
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
        start = next(
            unpacking.blocks(stream, source.compression, _BYTES_COMPARED, source.name, False), b""
        )
    return b"\n" in start and source.head.encode().startswith(start.rpartition(b"\n")[0])


class _LineSearch:
    def __init__(self, dialect: str, names: Sequence[str]) -> None:
        self._dialect = dialect
        #: The names, and after them the IDs in the order in which they were found.
        self._words = list(dict.fromkeys(_encoded(names)))
        self._name_count = len(self._words)
        #: By their chunks and their places there.
        self._lines: dict[tuple[int, int], bytes] = {}
        self._chromosomes_of_lines: set[str] = set()
        #: For each chunk so far, how many of the words it was searched for.
        self._searched: list[int] = []
        #: For each chunk, the only chromosome whose IDs count in it, or None if any may.
        self._scopes: list[str | None] = []

    def lines_in(self, source: Source) -> bytes:
        """Go through the file, and again as far as it has chunks that later words must see."""
        self._go_through(source, last=None)
        while due := [number for number in range(len(self._scopes)) if self._words_due(number)]:
            self._go_through(source, due[-1])
        return b"".join(self._lines[place] for place in sorted(self._lines))

    def _go_through(self, source: Source, last: int | None) -> None:
        with closing(made_in_background(_blocks(source))) as blocks:
            for number, chunk in enumerate(chunks_of(blocks)):
                if last is None:
                    self._searched.append(0)
                    self._scopes.append(chunk.chromosome() if self._dialect == "gff3" else None)
                while words := self._words_due(number):
                    self._searched[number] += len(words)
                    self._take({(number, at): line for at, line in chunk.lines_with(words)})
                if number == last:
                    return
        if last is not None:
            raise IrregularError  # The file has become shorter.

    def _words_due(self, number: int) -> list[bytes]:
        scope = self._scopes[number]
        ids_count = scope is None or scope in self._chromosomes_of_lines
        end = len(self._words) if ids_count else self._name_count
        return self._words[self._searched[number] : end]

    def _take(self, lines: dict[tuple[int, int], bytes]) -> None:
        ties: set[str] = set()
        for place, line in lines.items():
            if place in self._lines or line.startswith(b"#"):
                continue
            cells = line.decode().split("\t", ATTRIBUTES)
            if len(cells) < _COLUMNS:
                raise IrregularError
            if cells[CHROMOSOME].startswith('"') or cells[ATTRIBUTES].startswith('"'):
                raise IrregularError
            own = _PARSERS[self._dialect].ties_in(cells[KIND], cells[ATTRIBUTES])
            if not own:
                raise IrregularError
            ties.update(own)
            self._lines[place] = line
            self._chromosomes_of_lines.add(unquote(cells[CHROMOSOME].strip()))
        self._words += set(_encoded(ties)).difference(self._words)
        if len(self._words) > _MOST_WORDS or len(self._lines) > _MOST_LINES:
            raise IrregularError


def _blocks(source: Source) -> Iterator[bytes]:
    """Numbering and checking lines, as the source does, would take as long as the search."""
    with source.open() as stream:
        for block in unpacking.blocks(stream, source.compression, CHUNK_BYTES, source.name, True):
            work.spend(len(block))
            work.progress("searching", stream.tell() if stream.seekable() else 0, source.size)
            yield block
    yield b"\n"


def _encoded(words: Iterable[str]) -> list[bytes]:
    words = list(words)
    if not all(map(_PLAIN.fullmatch, words)):
        raise IrregularError
    return [word.encode() for word in words]
