"""One gene of an annotation of over a million lines, by name and through a tabix index."""

from __future__ import annotations

import gzip
import re
import shutil
from pathlib import Path

from benchmarks.measure import BUBBLES, Comparison, compare, print_header, print_row, run
from benchmarks.shapes import Inputs, MissingError, real

GENE, REGION = "CHEK2", "22:28687743-28742422"
_COPIES = 17


def large_annotation(folder: Path, dialect: str = "gtf") -> Path:
    """Ensembl's chromosome 22 in the middle of 16 renamed copies: 1.06 million lines, gzipped."""
    path = folder / f"large.{dialect}.gz"
    if not path.exists():
        text = _chromosome_22(dialect)
        with gzip.open(path, "wb", compresslevel=6) as file:
            for number in range(_COPIES):
                file.write(text if number == _COPIES // 2 else _renamed(text, number))
    return path


def _chromosome_22(dialect: str) -> bytes:
    return gzip.decompress(real(f"annotations/ensembl99_chr22.{dialect}.gz").read_bytes())


def _renamed(text: bytes, number: int) -> bytes:
    text = re.sub(rb"(?m)^22\t", b"copy%d\t" % number, text).replace(GENE.encode(), b"OTHER")
    for kind in b"G", b"T", b"E", b"P":
        text = text.replace(b"ENS%b00" % kind, b"ENS%b%02d" % (kind, number + 1))
    for tag in b'_name "', b"Name=":
        text = text.replace(tag, b"%b%c" % (tag, ord("a") + number))
    return text


def _alone(folder: Path) -> Path:
    """The gene in a file of its own."""
    lines = _chromosome_22("gtf").splitlines(keepends=True)
    path = folder / "alone.gtf"
    path.write_bytes(b"".join(line for line in lines if b'gene_name "%b"' % GENE.encode() in line))
    return path


def _by_name(folder: Path, dialect: str, runs: int) -> Comparison:
    if not shutil.which("zcat"):
        raise MissingError("zcat is not installed")
    path, ours, whole = large_annotation(folder, dialect), folder / "ours", folder / "whole"
    (small := folder / f"small.{dialect}").write_bytes(_chromosome_22(dialect))
    run([*BUBBLES, "events", small, "--type", "SE"], whole)

    def skipped(file: Path) -> list[str]:
        return [
            row for row in file.read_text().splitlines() if re.search(f"\t{GENE}\t.*\tSE\t", row)
        ]

    return compare(
        lambda: run([*BUBBLES, "events", path, "--gene", GENE], ours),
        lambda: run(["sh", "-c", 'zcat "$0" | grep "$1"', path, GENE], folder / "lines"),
        runs,
        lambda: (skipped(ours), skipped(whole) or None),
    )


def _by_region(folder: Path, runs: int) -> Comparison:
    import pysam

    with gzip.open(large_annotation(folder)) as file:
        lines = [line for line in file if not line.startswith(b"#")]
    lines.sort(key=lambda line: ((cells := line.split(b"\t", 4))[0], int(cells[3])))
    (folder / "sorted.gtf").write_bytes(b"".join(lines))
    path = pysam.tabix_index(str(folder / "sorted.gtf"), preset="gff", force=True)
    alone, ours, theirs = _alone(folder), folder / "ours", folder / "theirs"

    def events(file: Path) -> list[list[str]]:
        rows = [line.split("\t")[:10] for line in file.read_text().splitlines()]
        return [row for row in rows if row[2] == GENE]

    return compare(
        lambda: run([*BUBBLES, "events", path, "--find", REGION], ours),
        lambda: run([*BUBBLES, "events", alone], theirs),
        runs,
        lambda: (events(ours), events(theirs) or None),
    )


def report(inputs: Inputs, runs: int, only: str) -> None:
    folder = inputs.folder
    rows = [
        ("By name, GTF", "`zcat` and `grep`", 0.75, lambda: _by_name(folder, "gtf", runs)),
        ("By name, GFF3", "`zcat` and `grep`", 0.75, lambda: _by_name(folder, "gff3", runs)),
        ("By region, with tabix", "The gene alone", 2, lambda: _by_region(folder, runs)),
    ]
    print_header("One gene of a million lines", "Peer", "Ours", "Peer's", "Time ratio", "Target")
    for work, peer, target, measure in rows:
        if not re.search(only, work):
            continue
        try:
            found = measure()
        except MissingError as error:
            print_row([work, peer, "", "", "", f"not measured: {error}"])
            continue
        verdict = f"≤ {target:g}: {'met' if found.ratio <= target else '**missed**'}"
        print_row([work, peer, found.ours, found.theirs, f"{found.ratio:.2f}", verdict])
