"""Genes for simulations: those of a real annotation, or made-up ones that are built alike."""

import gzip
import random
import re
from typing import NamedTuple

from bubbles.formats.annotations import read_annotation
from bubbles.formats.annotations.genes import Gene, Transcript
from bubbles.formats.source import Source

GENE_SPACING = 100_000


class Catalogue(NamedTuple):
    genes: list[Gene]
    #: The IDs of the transcripts that are whole and well supported, which Ensembl tags "basic".
    basic: set[str]


def real_genes(path):
    """The protein-coding genes of a gzipped Ensembl GTF that have 2 to 20 transcripts."""
    with gzip.open(path, "rt") as file:
        lines = [line for line in file if "\ttranscript\t" in line]

    def values(key, mark):
        return {re.search(f'{key} "(.*?)"', line)[1] for line in lines if mark in line}

    coding = values("gene_id", 'gene_biotype "protein_coding"')
    genes = read_annotation(Source.from_path(path)).genes
    genes = [gene for gene in genes if gene.id in coding and 2 <= len(gene.transcripts) <= 20]
    return Catalogue(genes, values("transcript_id", 'tag "basic"'))


def made_up_genes(count, seed=0):
    """Each has a whole transcript, variants of it, and fragments of those."""
    rng = random.Random(seed)
    catalogue = Catalogue([], set())
    for number in range(count):
        name = f"G{number}"
        main = _main_exons(rng, 1000 + GENE_SPACING * number)
        is_whole = {tuple(main): True}
        for _ in range(rng.randint(1, 7)):
            exons = main
            for _ in range(rng.choice([1, 1, 2])):
                exons = rng.choice(_CHANGES)(rng, exons)
            if rng.random() < 0.35:
                first = rng.randrange(len(exons) - 2)
                is_whole.setdefault(tuple(_trimmed(rng, exons[first : first + 5])), False)
            else:
                is_whole.setdefault(tuple(exons), True)
        transcripts = [
            Transcript(f"{name}.{place}", f"{name}.{place}", exons)
            for place, exons in enumerate(is_whole)
        ]
        catalogue.genes.append(Gene(name, name, "1", rng.choice("+-"), tuple(transcripts)))
        catalogue.basic.update(each.id for each in transcripts if is_whole[each.exons])
    return catalogue


def _main_exons(rng, start):
    exons = []
    count = rng.randint(6, 18)
    for place in range(count):
        length = rng.randint(200, 900) if place in (0, count - 1) else rng.randint(70, 220)
        exons.append((start, start + length - 1))
        start += length + rng.randint(900, 3000)
    return exons


def _skipped(rng, exons):
    place = rng.randrange(1, len(exons) - 1)
    return exons[:place] + exons[place + 1 :]


def _moved_edge(rng, exons):
    place = rng.randrange(1, len(exons) - 1)
    start, end = exons[place]
    shift = rng.randint(3, 30)
    moved = rng.choice([(start + shift, end), (start, end - shift)])
    return [*exons[:place], moved, *exons[place + 1 :]]


def _retained(rng, exons):
    place = rng.randrange(1, len(exons) - 2)
    return [*exons[:place], (exons[place][0], exons[place + 1][1]), *exons[place + 2 :]]


def _other_end(rng, exons):
    """The outermost exon on one side gives way to one in the intron beside it."""
    if rng.random() < 0.5:
        return [(exons[1][0] - 400, exons[1][0] - 200), *exons[1:]]
    return [*exons[:-1], (exons[-2][1] + 200, exons[-2][1] + 400)]


def _trimmed(rng, exons):
    """A fragment starts and ends inside exons."""
    first = (exons[0][0] + rng.randint(1, 8), exons[0][1])
    last = (exons[-1][0], exons[-1][1] - rng.randint(1, 8))
    return [first, *exons[1:-1], last]


_CHANGES = (_skipped, _skipped, _moved_edge, _moved_edge, _retained, _other_end)
