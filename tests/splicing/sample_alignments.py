"""Aligned reads of the simulated genes. Run this module to write the shipped BAM files."""

import random
from itertools import pairwise

from tests.splicing.simulation import GROUPS, SAMPLE, TRANSCRIPTS, exons_of, genome_of

FOLDER = SAMPLE.with_name("alignments")
SAMPLES = [f"{group}_{replicate}" for group in GROUPS for replicate in (1, 2, 3)]
HEADER = "@HD\tVN:1.6\tSO:coordinate\n@SQ\tSN:chrS\tLN:7000\n@CO\tSimulated reads.\n"
_READ_LENGTH = 75


def sam_line(name, chromosome, blocks, strand="+", flag=0, bases="*"):
    """A read that covers these stretches, and skips what lies between them."""
    cigar = "".join(
        f"{end - start + 1}M{after - end - 1}N" for (start, end), (after, _) in pairwise(blocks)
    )
    cigar += f"{blocks[-1][1] - blocks[-1][0] + 1}M"
    tags = ["NH:i:1", *[f"XS:A:{strand}"] * (len(blocks) > 1)]
    fields = name, flag, chromosome, blocks[0][0], 255, cigar, "*", 0, 0, bases, "*", *tags
    return "\t".join(map(str, fields))


def blocks_of(exons, offset, length):
    """The stretches of the genome under a read that starts so far into a transcript."""
    blocks = []
    for start, end in exons:
        first, last = start + max(offset, 0), min(end, start + offset + length - 1)
        if first <= last:
            blocks.append((first, last))
        offset -= end - start + 1
    return blocks


def sam_lines(sample):
    """Each transcript has its tissue's share, give or take 15%, and reads start anywhere on it."""
    rng, genome = random.Random(sample), genome_of(random.Random(5))
    tissue, depth = GROUPS.index(sample[:-2]), rng.randint(90, 150)
    reads = []
    for name, (_, _, *shares) in TRANSCRIPTS.items():
        exons, strand = exons_of(name), "+" if name.startswith("SIM1") else "-"
        starts = sum(end - start + 1 for start, end in exons) - _READ_LENGTH + 1
        count = round(shares[tissue] * rng.uniform(0.85, 1.15) * depth * starts / _READ_LENGTH)
        for _ in range(count):
            reads.append((blocks_of(exons, rng.randrange(starts), _READ_LENGTH), strand))
    for number, (blocks, strand) in enumerate(sorted(reads), 1):
        bases = "".join(genome[start - 1 : end] for start, end in blocks)
        yield sam_line(f"r{number}", "chrS", blocks, strand, rng.choice([0, 16]), bases)


def write_bam(path, header, lines):
    """With its index. The lines must be in order of position."""
    import pysam

    parsed = pysam.AlignmentHeader.from_text(header)
    with pysam.AlignmentFile(str(path), "wb", header=parsed) as file:
        for line in lines:
            file.write(pysam.AlignedSegment.fromstring(line, parsed))
    pysam.index(str(path))


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for sample in SAMPLES:
        write_bam(FOLDER / f"{sample}.bam", HEADER, sam_lines(sample))
