"""Simulated genes and reads with known answers. Run this module to write the shipped sample."""

import random
from collections import Counter
from itertools import pairwise
from pathlib import Path

from bubbles.core.texts import reverse_complement
from bubbles.formats.annotations.genes import Gene, Transcript

SAMPLE = Path(__file__).parents[2] / "sample_graphs" / "splicing"

_SIM1 = {
    "1": (201, 380),
    "2": (801, 920),
    "3": (1401, 1487),
    "4": (1801, 1896),
    "5": (2501, 2641),
    "5s": (2501, 2621),
    "6": (2901, 2972),
    "7": (3201, 3275),
    "8": (3701, 3940),
}
_SIM2 = {
    "1": (6601, 6750),
    "2": (6201, 6310),
    "3": (5601, 5720),
    "4": (5301, 5400),
    "3+4": (5301, 5720),
    "5": (4501, 4760),
}
# Exons, and the share of each transcript in brain and in liver. The last of SIM1 is not annotated.
TRANSCRIPTS = {
    "SIM1-201": (_SIM1, "1 2 3 4 5 6 8", 0.58, 0.10),
    "SIM1-202": (_SIM1, "1 2 4 5 7 8", 0.12, 0.60),
    "SIM1-203": (_SIM1, "1 2 5 6 8", 0.12, 0.22),
    "SIM1-204": (_SIM1, "1 2 3 4 5s 6 8", 0.14, 0.06),
    "SIM1-new": (_SIM1, "1 2 3 5 6 8", 0.04, 0.02),
    "SIM2-201": (_SIM2, "1 3 4 5", 0.5, 0.45),
    "SIM2-202": (_SIM2, "2 3 4 5", 0.3, 0.35),
    "SIM2-203": (_SIM2, "1 3+4 5", 0.2, 0.2),
}
_CODING = {"SIM1": (291, 3790), "SIM2": (4661, 5690)}
GROUPS = ("brain", "liver")


def bases(rng, count):
    return "".join(rng.choices("ACGT", k=count))


def gene_of(*transcripts, strand="+", coding=None):
    """``gene_of([(1, 9), (20, 29)], …)``, with the transcripts t0, t1 and so on."""
    made = (
        Transcript(f"t{place}", f"t{place}", tuple(sorted(exons)), coding)
        for place, exons in enumerate(transcripts)
    )
    return Gene("g", "G", "chr1", strand, tuple(made))


def random_genes(count, seed=0):
    """Transcripts that draw on a few shared positions, so that every kind of event occurs."""
    for index in range(count):
        rng = random.Random(f"{seed}:{index}")
        edges = sorted(rng.sample(range(10, 400, 3), rng.choice([6, 8, 10])))
        transcripts = []
        for _ in range(rng.randint(2, 5)):
            exons = []
            for start, end in zip(edges[::2], edges[1::2], strict=True):
                exon = start + (rng.random() < 0.15), end - (rng.random() < 0.15)
                if exons and rng.random() < 0.12:
                    exons[-1] = exons[-1][0], exon[1]
                elif rng.random() < 0.75:
                    exons.append(exon)
            transcripts.append(exons or [(edges[0], edges[1])])
        yield gene_of(*transcripts, strand=rng.choice("+-"))


def reads_of(rng, shares, count, length=100, errors=0.0):
    """Reads from both strands of molecules that occur in these shares."""
    molecules = list(shares)
    weights = [shares[molecule] * (len(molecule) - length + 1) for molecule in molecules]
    for molecule in rng.choices(molecules, weights, k=count):
        start = rng.randrange(len(molecule) - length + 1)
        read = "".join(
            rng.choice("ACGT") if rng.random() < errors else base
            for base in molecule[start : start + length]
        )
        yield read if rng.random() < 0.5 else reverse_complement(read)


def fasta(records):
    return "".join(f">{name}\n{sequence}\n" for name, sequence in records)


def exons_of(name):
    positions, names, *_ = TRANSCRIPTS[name]
    return sorted(positions[exon] for exon in names.split())


def _introns(name):
    return [(left[1] + 1, right[0] - 1) for left, right in pairwise(exons_of(name))]


def _annotation():
    yield "# Two simulated genes."
    for name in TRANSCRIPTS:
        gene, exons = name[:4], exons_of(name)
        if not name.endswith("new"):
            low, high = _CODING[gene]
            coding = [(max(a, low), min(b, high)) for a, b in exons if a <= high and b >= low]
            strand = "+" if gene == "SIM1" else "-"
            tags = f'gene_id "{gene}"; transcript_id "{name}"; gene_name "{gene}";'
            rows = [("exon", *exon, ".") for exon in exons]
            done = 0
            for start, end in coding[:: 1 if strand == "+" else -1]:
                rows.append(("CDS", start, end, -done % 3))
                done += end - start + 1
            for kind, start, end, phase in rows:
                yield f"chrS\tsimulated\t{kind}\t{start}\t{end}\t.\t{strand}\t{phase}\t{tags}"


def _junctions(rng):
    counts = {}
    for place, group in enumerate(GROUPS):
        for replicate in (1, 2, 3):
            depth, reads = rng.randint(90, 150), Counter()
            for name, (_, _, *shares) in TRANSCRIPTS.items():
                share = shares[place] * rng.uniform(0.85, 1.15)
                for intron in _introns(name):
                    reads[intron] += sum(rng.random() < share / 4 for _ in range(4 * depth))
            counts[f"{group}_{replicate}"] = reads
    yield "\t".join(["chrom", "intron_first", "intron_last", *counts])
    for intron in sorted(counts["brain_1"]):
        yield "\t".join(map(str, ["chrS", *intron, *(reads[intron] for reads in counts.values())]))


def genome_of(rng):
    genome = list(bases(rng, 7000))
    for name in TRANSCRIPTS:
        for first, last in _introns(name):
            ends = ("GT", "AG") if name.startswith("SIM1") else ("CT", "AC")
            genome[first - 1 : first + 1], genome[last - 2 : last] = ends
    return "".join(genome)


def _reads(rng, genome, place):
    """Of SIM1, whose second allele has a SNP in exon 3 and lacks two bases of exon 8."""
    other = list(genome)
    other[1443] = "ACGT"[("ACGT".index(genome[1443]) + 1) % 4]
    other[3800] = other[3801] = ""
    shares = {
        "".join("".join(allele[start - 1 : end]) for start, end in exons_of(name)): row[2 + place]
        for name, row in TRANSCRIPTS.items()
        for allele in (genome, other)
        if name[:4] == "SIM1" and not name.endswith("new")
    }
    return fasta(enumerate(reads_of(rng, shares, 400, errors=0.001), 1))


def sample_files():
    rng = random.Random(5)
    genome = genome_of(rng)
    groups = [f"{group}_{replicate}\t{group}" for group in GROUPS for replicate in (1, 2, 3)]
    tables = {
        "genes.gtf": _annotation(),
        "junction_counts.tsv": _junctions(rng),
        "groups.tsv": ["sample\tgroup", *groups],
        "genome.fa": [">chrS simulated", *(genome[at : at + 100] for at in range(0, 7000, 100))],
    }
    files = {name: "".join(f"{line}\n" for line in lines) for name, lines in tables.items()}
    return files | {f"{group}.fa": _reads(rng, genome, place) for place, group in enumerate(GROUPS)}


if __name__ == "__main__":
    for file, text in sample_files().items():
        (SAMPLE / file).write_text(text)
