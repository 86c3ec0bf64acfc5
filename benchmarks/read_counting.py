"""Events from whole BAM files, against pysam's ``find_introns``, which only counts junctions.

The files hold simulated pairs of reads from the transcripts of chromosome 22. A sample of 80
million reads has about two million there.
"""

from __future__ import annotations

import re
import struct
import sys
import zlib
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measure import BUBBLES, compare, print_header, print_row, run
from benchmarks.shapes import Inputs, MissingError, real
from bubbles.core.arrays import Array, offsets_of
from bubbles.formats.annotations import read_annotation
from bubbles.formats.annotations.genes import Gene
from bubbles.formats.source import Source

_READS = 2_000_000
_SAMPLES = ("A1", "A2", "A3", "B1", "B2", "B3")
_READ_BASES = 100
_FRAGMENT_BASES = (150, 350)
_CHROMOSOME = b"22"
_CHROMOSOME_BASES = 50_818_468
# A read with more blocks than this is left out.
_MOST_BLOCKS = 4
_MOST_OPERATIONS = 2 * _MOST_BLOCKS - 1
_READS_A_PIECE = 100_000
_BLOCK_BYTES = 0xFF00
# The flags of a dUTP pair's left and right read, for a gene on + and on −.
_FLAGS = np.array([[163, 83], [99, 147]])
_TAGS = b"NHC\1HIC\1ASC\xc6nMC\0"
_FIND_INTRONS = """
import sys, pysam
for path in sys.argv[1:]:
    with pysam.AlignmentFile(path) as file:
        file.find_introns(file.fetch(until_eof=True))
"""


class _Transcriptome:
    """All transcripts that are long enough for a fragment, laid end to end."""

    def __init__(self, genes: Sequence[Gene]) -> None:
        rng = np.random.default_rng(0)
        kept = []
        levels: list[float] = []
        for gene in genes:
            own = [t for t in gene.transcripts if _length(t.exons) > _FRAGMENT_BASES[1]]
            kept += [(transcript.exons, gene.strand == "-") for transcript in own]
            if own:
                levels += list(rng.lognormal(0, 1.5) * len(own) * rng.dirichlet([0.5] * len(own)))
        #: These have an entry for each transcript.
        self.levels = np.array(levels)
        self.is_minus = np.array([is_minus for _, is_minus in kept], int)
        self.lengths = np.array([_length(exons) for exons, _ in kept])
        self.offsets = offsets_of(self.lengths)
        #: These have an entry for each exon.
        self.firsts, self.lasts = np.array([exon for exons, _ in kept for exon in exons]).T
        self.exon_offsets = offsets_of(self.lasts - self.firsts + 1)

    def alignments(self, starts: Array) -> tuple[Array, Array]:
        """Where the reads with these starts lie, and their CIGARs, as reads × operations."""
        exons = self.exon_offsets.searchsorted(starts, "right") - 1
        positions = self.firsts[exons] + starts - self.exon_offsets[exons]
        cigars = np.zeros((len(starts), _MOST_OPERATIONS), np.int64)
        left = np.full(len(starts), _READ_BASES)
        at = positions
        for block in range(_MOST_BLOCKS):
            matched = np.minimum(left, self.lasts[exons] - at + 1)
            cigars[:, 2 * block] = matched << 4
            left = left - matched
            following = np.minimum(exons + 1, len(self.firsts) - 1)
            at = self.firsts[following]
            if block + 1 < _MOST_BLOCKS:
                cigars[:, 2 * block + 1] = np.where(left, (at - self.lasts[exons] - 1) << 4 | 3, 0)
            exons = following
        cigars[left > 0] = 0
        return positions, cigars


def _length(exons: Sequence[tuple[int, int]]) -> int:
    return sum(last - first + 1 for first, last in exons)


def _record_type(bases: int) -> np.dtype[np.void]:
    """A BAM record with room for the most operations."""
    return np.dtype(
        [
            *((name, "<i4") for name in ("size", "chromosome", "position")),
            ("name_length", "u1"),
            ("quality", "u1"),
            *((name, "<u2") for name in ("bin", "operations", "flag")),
            *((name, "<i4") for name in ("bases", "mate_chromosome", "mate_position", "insert")),
            ("instrument", "S24"),
            ("number", "u1", 9),
            ("name_end", "u1"),
            ("cigar", "<u4", _MOST_OPERATIONS),
            ("sequence", "u1", bases // 2),
            ("qualities", "u1", bases),
            ("tags", f"V{len(_TAGS)}"),
        ]
    )


def _records(transcriptome: _Transcriptome, seed: int, bases: int) -> Iterator[bytes]:
    """The records of one sample in order, in pieces. With 0 ``bases`` they have no sequence."""
    rng = np.random.default_rng(seed)
    fragments = _READS // 2
    weights = transcriptome.levels * rng.lognormal(0, 0.2, len(transcriptome.levels))
    transcripts = rng.choice(len(weights), fragments, p=weights / weights.sum())
    sizes = rng.integers(*_FRAGMENT_BASES, fragments)
    lefts = transcriptome.offsets[transcripts]
    lefts = lefts + rng.integers(transcriptome.lengths[transcripts] - sizes)
    positions, cigars = transcriptome.alignments(np.append(lefts, lefts + sizes - _READ_BASES))
    flags = _FLAGS[transcriptome.is_minus[transcripts]].T.ravel()
    order = np.argsort(positions, kind="stable")
    order = order[cigars[order, 0] > 0]
    # Overlapping reads share their bases, as real ones do, and so pack as well.
    pairs_of_bases = np.array([16 * a + b for a in (1, 2, 4, 8) for b in (1, 2, 4, 8)], np.uint8)
    genome = rng.choice(pairs_of_bases, 1 << 20)
    quality_levels = np.array([2, 11, 25, 25, *[37] * 28], np.uint8)
    record_type = _record_type(bases)
    cigar_at = record_type.fields["cigar"][1] if record_type.fields else 0
    for reads in np.array_split(order, len(order) // _READS_A_PIECE + 1):
        records = np.zeros(len(reads), record_type)
        is_unused = cigars[reads] == 0
        records["size"] = record_type.itemsize - 4 - 4 * is_unused.sum(axis=1)
        records["position"] = positions[reads] - 1
        records["name_length"] = 34
        records["quality"] = 255
        records["operations"] = (~is_unused).sum(axis=1)
        records["flag"] = flags[reads]
        records["bases"] = bases
        records["mate_position"] = positions[(reads + fragments) % (2 * fragments)] - 1
        records["instrument"] = b"A00123:45:HXXXXDSXY:1:1:"
        records["number"] = (reads % fragments)[:, None] // 10 ** np.arange(9) % 10 + ord("0")
        records["cigar"] = cigars[reads]
        places = positions[reads, None] // 2 + np.arange(bases // 2)
        records["sequence"] = genome.take(places, mode="wrap")
        records["qualities"] = quality_levels[
            rng.integers(32, size=(len(reads), bases), dtype="u1")
        ]
        records["tags"] = np.void(_TAGS)
        is_kept = np.ones((len(reads), record_type.itemsize), bool)
        is_kept[:, cigar_at : cigar_at + 4 * _MOST_OPERATIONS] = ~is_unused.repeat(4, axis=1)
        yield records.view(np.uint8)[is_kept.ravel()].tobytes()


def _block(data: bytes) -> bytes:
    packed = zlib.compress(data, 1 if data else 6, wbits=-15)
    header = bytes.fromhex("1f8b08040000000000ff060042430200") + struct.pack("<H", len(packed) + 25)
    return header + packed + struct.pack("<2I", zlib.crc32(data), len(data))


def _written(path: Path, records: Iterator[bytes], is_indexed: bool = True) -> Path:
    import pysam

    text = b"@HD\tVN:1.6\tSO:coordinate\n"
    header = b"BAM\1" + struct.pack("<I", len(text)) + text
    header += struct.pack("<2I3sI", 1, 3, _CHROMOSOME, _CHROMOSOME_BASES)
    with path.open("wb") as file:
        file.write(_block(header))
        for piece in records:
            for start in range(0, len(piece), _BLOCK_BYTES):
                file.write(_block(piece[start : start + _BLOCK_BYTES]))
        file.write(_block(b""))
    if is_indexed:
        pysam.index(str(path))
    return path


def report(inputs: Inputs, runs: int, only: str) -> None:
    print_header("Events of chromosome 22", "Ours", "`find_introns`", "Time ratio", "Target")
    try:
        annotation = real("annotations/ensembl99_chr22.gtf.gz")
    except MissingError as error:
        print_row(["", "", "", "", f"not measured: {error}"])
        return
    transcriptome = _Transcriptome(read_annotation(Source.from_path(annotation)).genes)

    def bam(name: str, seed: int, bases: int, is_indexed: bool) -> Path:
        path = inputs.folder / f"{name}.bam"
        if path.exists():
            return path
        return _written(path, _records(transcriptome, seed, bases), is_indexed)

    def measure(work: str, files: list[Path], options: list[object], target: int) -> None:
        ours = partial(run, [*BUBBLES, "events", annotation, *files, *options])
        theirs = partial(run, [sys.executable, "-c", _FIND_INTRONS, *files])
        found = compare(ours, theirs, runs)
        verdict = f"≤ {target}: {'met' if found.ratio <= target else '**missed**'}"
        print_row([work, found.ours, found.theirs, f"{found.ratio:.2f}", verdict])

    for work, name, bases, is_indexed in [
        ("Skipped exons of one file", "A1", _READ_BASES, True),
        ("Skipped exons, without an index", "unindexed", _READ_BASES, False),
        ("Skipped exons, without sequences and qualities", "bare", 0, True),
    ]:
        if re.search(only, work):
            measure(work, [bam(name, 0, bases, is_indexed)], ["--type", "SE"], target=3)
    work = "`--by-gene` with six files"
    if re.search(only, work):
        groups = inputs.folder / "groups.tsv"
        groups.write_text("".join(f"{sample}\t{sample[0]}\n" for sample in _SAMPLES))
        files = [bam(sample, seed, _READ_BASES, True) for seed, sample in enumerate(_SAMPLES)]
        measure(work, files, [groups, "--contrast", "A,B", "--by-gene"], target=5)
