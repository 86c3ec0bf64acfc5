"""A gene's figure from twelve large indexed BAM files, against files that hold only that gene.

The small files are the real ones of ABI1. Each large one has the same reads, among simulated ones
that lie all over the genome, so that its index is as large as a real sample's.
"""

from __future__ import annotations

import gzip
import re
import struct
import tempfile
from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path

import numpy as np

import bubbles
from benchmarks.measure import BUBBLES, compare, in_process, print_header, print_row, run
from benchmarks.shapes import Inputs, MissingError, real

_READS = 5_000_000
_EVENT = "ENSG00000136754.12;E75"
# No simulated read starts in this stretch around the gene.
_CHROMOSOME, _KEPT_CLEAR = "chr10", (25_000_000, 29_000_000)
_TARGET = 2
_END_OF_FILE_BYTES = 28
# A BAM record with a name of one letter, three CIGAR operations, and no bases.
_RECORD = np.dtype(
    [
        *((name, "<i4") for name in ("size", "chromosome", "position")),
        ("name_length", "u1"),
        ("quality", "u1"),
        *((name, "<u2") for name in ("bin", "operations", "flag")),
        *((name, "<i4") for name in ("bases", "mate_chromosome", "mate_position", "insert")),
        ("name", "S2"),
        ("cigar", "<u4", 3),
    ]
)


def _packed(data: bytes) -> bytes:
    """As BGZF blocks, with the empty block that ends a file."""
    import pysam

    with tempfile.TemporaryDirectory() as folder:
        with pysam.BGZFile(path := f"{folder}/blocks", "wb", None) as file:
            file.write(data)
        return Path(path).read_bytes()


@cache
def _other_reads(lengths: tuple[int, ...], own: int) -> tuple[bytes, bytes]:
    """The packed reads before the gene, and those after it. ``own`` is its chromosome's place."""
    starts = np.cumsum([0, *lengths])
    places = np.sort(np.random.default_rng(0).integers(0, starts[-1], _READS + _READS // 100))
    low, high = starts[own] + np.array(_KEPT_CLEAR)
    places = places[(places < low) | (places > high)]
    reads = np.zeros(len(places), _RECORD)
    reads["chromosome"] = np.searchsorted(starts, places, "right") - 1
    reads["position"] = places - starts[reads["chromosome"]]
    fixed = {"size": _RECORD.itemsize - 4, "name_length": 2, "name": b"r", "quality": 255}
    fixed |= {"operations": 3, "mate_chromosome": -1, "mate_position": -1}
    for name, value in fixed.items():
        reads[name] = value
    reads["cigar"] = 50 << 4, 500 << 4 | 3, 50 << 4  # 50M500N50M
    before, after = np.split(reads, [np.searchsorted(places, low)])
    return _packed(before.tobytes())[:-_END_OF_FILE_BYTES], _packed(after.tobytes())


def _enlarged(small: Path, folder: Path) -> Path:
    import pysam

    with pysam.AlignmentFile(str(small)) as file:
        names, lengths = file.references, tuple(file.lengths)
    data = gzip.decompress(small.read_bytes())
    header = 12 + struct.unpack_from("<i", data, 4)[0] + sum(len(name) + 9 for name in names)
    head, own = (_packed(part)[:-_END_OF_FILE_BYTES] for part in (data[:header], data[header:]))
    before, after = _other_reads(lengths, names.index(_CHROMOSOME))
    (path := folder / small.name).write_bytes(head + before + own + after)
    pysam.index(str(path))
    return path


def report(inputs: Inputs, runs: int, only: str) -> None:
    print_header(
        "A gene's figure from 12 BAM files",
        "5 million reads each",
        "Only that gene",
        "Time ratio",
        "Target",
    )
    works = [
        work for work in ("`bubbles plot`", "`draw_event`, after imports") if re.search(only, work)
    ]
    try:
        groups, genes = real("alignments/abi1/groups.tsv"), real("annotations/gencode_ABI1.gtf.gz")
    except MissingError as error:
        print_row(["", "", "", "", f"not measured: {error}"])
        return
    small = sorted(groups.parent.glob("*.bam"))
    large = [_enlarged(path, inputs.folder) for path in small if works]
    figures = inputs.folder / "large.svg", inputs.folder / "small.svg"

    def draw(files: Sequence[Path], figure: Path) -> None:
        bubbles.draw_event(genes, groups, *files, event=_EVENT).save(figure)

    for work in works:
        ours, theirs = (
            partial(run, [*BUBBLES, "plot", genes, groups, *files, "--event", _EVENT, "-o", figure])
            if "plot" in work
            else in_process(partial(draw, files, figure))
            for files, figure in zip((large, small), figures, strict=True)
        )
        found = compare(
            ours, theirs, runs, lambda: (figures[0].read_text(), figures[1].read_text())
        )
        verdict = f"≤ {_TARGET}: {'met' if found.ratio <= _TARGET else '**missed**'}"
        print_row([work, found.ours, found.theirs, f"{found.ratio:.2f}", verdict])
