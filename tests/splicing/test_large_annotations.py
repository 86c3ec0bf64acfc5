"""Every quick way into an annotation gives what the full read gives, or gives way to it."""

import gzip
import os
import pickle
import random
from importlib import import_module

import pytest

from bubbles.core.errors import BubblesError
from bubbles.formats import source as source_module
from bubbles.formats.annotations import dialect_of, read_annotation
from bubbles.formats.annotations.index import search
from bubbles.formats.annotations.index.listing import list_genes
from bubbles.formats.annotations.index.search import Chunk, search_genes
from bubbles.formats.annotations.index.tabix import read_region
from bubbles.formats.source import Source
from bubbles.splicing.genes.search import find_genes
from bubbles.splicing.inputs.opening import open_study
from bubbles.splicing.inputs.roles import Inputs
from bubbles.splicing.options import EventOptions
from tests.formats.mutations import mutants
from tests.splicing.simulation import random_genes
from tests.splicing.studies import CASES, FILES, source

DIALECTS = ["gtf", "gff3"]


def lines_of(dialect, count=12, seed=0):
    """Genes 3 Mb apart. Some share a name, some have none, and one has only coding parts."""
    for place, gene in enumerate(random_genes(count, seed)):
        shift, own = 3_000_000 * (place // 2), f"gene{place}"
        name = "" if place % 5 == 4 else f"N{place % 7}"

        def line(kind, span, tags, gene=gene, shift=shift, place=place):
            cells = f"chr{place % 2 + 1}", "x", kind, span[0] + shift, span[1] + shift, "."
            return "\t".join(map(str, [*cells, gene.strand, ".", tags])) + "\n"

        is_gtf = dialect == "gtf"
        named = (f' gene_name "{name}";' if is_gtf else f";Name={name}") * bool(name)
        yield line("gene", gene.span, (f'gene_id "{own}";' if is_gtf else f"ID={own}") + named)
        for each in gene.transcripts:
            tags = f'gene_id "{own}"; transcript_id "{own}{each.id}";'
            if not is_gtf:
                yield line("mRNA", gene.span, f"ID={own}{each.id};Parent={own}")
                tags = f"ID=e{place};Parent={own}{each.id}"
            for exon in each.exons:
                yield line("CDS" if place == 3 else "exon", exon, tags)


@pytest.fixture(autouse=True)
def small_is_large(monkeypatch):
    monkeypatch.setattr(import_module("bubbles.formats.annotations"), "_LARGE_FROM_BYTES", 0)
    monkeypatch.setattr(source_module, "CHUNK_BYTES", 1500)
    monkeypatch.setattr(search, "CHUNK_BYTES", 1500)


def whole(genes):
    return [
        (len(gene.transcripts), gene.span, gene._replace(transcripts=tuple(gene.transcripts)))
        for gene in genes
    ]


def quick_ways_agree(file, names):
    """Returns how many of them gave an answer."""
    full, dialect, answers = read_annotation(file), dialect_of(file), 0
    if listed := list_genes(file, dialect):
        assert whole(listed.genes) == whole(full.genes) and listed.aliases == full.aliases
        answers += 1
    for name in names:
        if found := search_genes(file, dialect, [name]):
            assert list(found.genes) == full.named(name)
            answers += 1
    return answers


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize("is_shuffled", [False, True])
def test_a_genes_lines_are_found_wherever_they_stand(dialect, is_shuffled):
    lines = list(lines_of(dialect))
    if is_shuffled:
        random.Random(1).shuffle(lines)
    file = Source.from_bytes(gzip.compress("".join(lines).encode()), "genes.gz")
    assert quick_ways_agree(file, ["N0", "N3", "gene1", "gene11", "gene4"]) == 6
    assert search_genes(file, dialect, ["n0"]) is search_genes(file, dialect, ["N"]) is None


@pytest.mark.slow
@pytest.mark.parametrize("dialect", DIALECTS)
def test_odd_lines_never_change_an_answer(dialect):
    """Lines are dropped, moved to another strand or gene, and given names."""
    swaps = [("\t+\t", "\t-\t"), ("gene1", "gene2"), ("chr1", "chr2"), ("exon", "CDS")]
    swaps += [("t1", "t0"), ("Parent=", "gene_name=N0;Parent="), ('";\n', '"; gene "N0";\n')]
    swaps += [("mRNA", "gene"), ("\tgene\t", "\tregion\t"), ('gene_id "', 'note "a"; gene_id "')]
    answers = 0
    for seed in range(120):
        rng, lines = random.Random(seed), list(lines_of(dialect, 6, seed))
        for at in rng.sample(range(len(lines)), 3):
            lines[at] = lines[at].replace(*rng.choice(swaps)) if rng.random() < 0.8 else ""
        try:
            read_annotation(source("".join(lines)))
        except BubblesError:
            continue
        answers += quick_ways_agree(source("".join(lines)), ["N0", "gene2", "gene4"])
    assert answers > 200


@pytest.mark.parametrize("path", sorted([*CASES.glob("*.g[tf]f*"), *FILES.glob("*.g[tf]f*")]))
def test_the_awkward_files(path):
    file = Source.from_path(path)
    quick_ways_agree(file, [gene.name for gene in read_annotation(file).genes])


@pytest.mark.parametrize("dialect", DIALECTS)
def test_damaged_files_give_genes_or_an_error(dialect):
    for data in mutants(f"index {dialect}", "".join(lines_of(dialect, 2)).encode()):
        try:
            listed = list_genes(Source.from_bytes(data, "x"), dialect)
            assert not listed or all(len(gene.transcripts) for gene in listed.genes)
            found = search_genes(Source.from_bytes(data, "x"), dialect, ["N0"])
            assert not found or found.named("N0")
        except BubblesError as error:
            assert str(error)


@pytest.mark.parametrize(
    ("name", "gene"),
    [
        ("gencode_isotools.gff3.gz", "BARD1"),
        ("refseq_chr21part.gff3.gz", "APP"),
        ("ensembl91_chr9_1M.gtf.gz", "DOCK8"),
        ("stringtie_B16_head.gtf.gz", "STRG.5"),
    ],
)
def test_real_annotations_take_the_quick_ways(data, monkeypatch, name, gene):
    monkeypatch.setattr(source_module, "CHUNK_BYTES", 100_000)
    monkeypatch.setattr(search, "CHUNK_BYTES", 100_000)
    assert quick_ways_agree(Source.from_path(data / "annotations" / name), [gene]) == 2


def test_a_list_of_genes_is_searched_without_parsing_them():
    inputs = Inputs.of([source("".join(lines_of("gtf")))])
    study = open_study(inputs, EventOptions(), on_demand=True)
    for text, found in ("GENE7T1", ["gene7"]), ("chr1:3000100", ["gene2"]), ("gene5;E1", ["gene5"]):
        assert [gene.id for gene in find_genes(study, text).genes] == found
    parsed = [gene.id for gene in study.genes if getattr(gene.transcripts, "_parsed", None)]
    assert parsed == ["gene7"]
    assert (
        pickle.loads(pickle.dumps(study.genes[0]))
        == read_annotation(inputs.annotations[0]).genes[0]
    )


def test_a_gene_by_name_is_matched_to_renamed_junctions_and_keeps_its_warnings(cli, tmp_path):
    outcome = cli("events", CASES / "ncbi.gtf", CASES / "a_SJ.out.tab", "--gene", "G")
    assert outcome == cli("events", CASES / "ncbi.gtf", CASES / "a_SJ.out.tab")
    assert "line 1: Exons of 'A' touch" in cli("events", CASES / "abut.gtf", "--gene", "g1").err


def indexed(folder, lines):
    pysam = pytest.importorskip("pysam")
    path = folder / "genes.txt"
    path.write_text("".join(sorted(lines, key=lambda x: (x.split()[0], int(x.split()[3])))))
    return pysam.tabix_index(str(path), preset="gff", force=True)


@pytest.mark.parametrize("dialect", DIALECTS)
def test_a_region_of_an_indexed_file_has_its_whole_genes(cli, tmp_path, dialect):
    path = indexed(tmp_path, lines_of(dialect))
    [gene] = read_annotation(Source.from_path(path)).named("gene6")
    span = gene.span[0], gene.span[0] + 1
    assert read_region(Source.from_path(path), dialect, "1", span).genes == (gene,)
    with_index = cli("events", path, "--find", "chr1:9000001-9000400")
    os.remove(f"{path}.tbi")
    assert with_index == cli("events", path, "--find", "chr1:9000001-9000400")
    assert "gene6;E1" in with_index.out


def test_an_index_is_not_trusted_without_gene_lines_or_when_it_is_stale(tmp_path):
    lines, span = list(lines_of("gtf")), (1, 400)
    beyond = 'chr1\tx\texon\t90000\t90100\t.\t{}\t.\tgene_id "gene0"; transcript_id "far";\n'
    for text in (
        [x for x in lines if "\tgene\t" not in x],
        [*lines, beyond.format(lines[0].split()[6])],
    ):
        assert read_region(Source.from_path(indexed(tmp_path, text)), "gtf", "chr1", span) is None
    path = indexed(tmp_path, lines)
    assert read_region(Source.from_path(path), "gtf", "chr1", span)
    os.utime(f"{path}.tbi", (0, 0))
    assert read_region(Source.from_path(path), "gtf", "chr1", span) is None


@pytest.mark.parametrize("spelling", ["chr1", "chr1 ", "%63hr1"])
@pytest.mark.parametrize("place", [0, 700, 10**6])
def test_a_stray_exon_is_found_among_the_lines_of_another_chromosome(spelling, place):
    lines = sorted(lines_of("gff3", 40), key=lambda line: line.split()[0], reverse=True)
    lines += [line.replace("chr2", "chr3") for line in lines if line.startswith("chr2")]
    stray = next(line for line in lines if "\texon\t" in line and "Parent=gene0" in line)
    lines.remove(stray)
    lines.insert(place, stray.replace("chr1", spelling))
    file = source("".join(lines))
    assert list(search_genes(file, "gff3", ["N0"]).genes) == read_annotation(file).named("N0")


def test_a_chunk_finds_what_a_plain_search_finds():
    rng = random.Random(0)
    for _ in range(500):
        lines = [b"x=%b;\n" % bytes(rng.choices(b"ab", k=rng.randint(1, 5))) for _ in range(4)]
        word, skipped = bytes(rng.choices(b"ab", k=rng.randint(1, 5))), b"-" * rng.randrange(3)
        text = skipped + b"\n" + b"".join(lines)
        found = Chunk(text, len(skipped) + 1, len(text)).lines_with([word])
        assert [line for _, line in found] == [x for x in lines if x == b"x=%b;\n" % word]


def test_a_search_keeps_a_low_limit_on_lines(cli, tmp_path, monkeypatch):
    (path := tmp_path / "genes.gtf").write_text("".join([*lines_of("gtf"), "#" * 5000 + "\n"]))
    monkeypatch.setenv("BUBBLES_MAX_LINE_BYTES", "4000")
    assert "BUBBLES_MAX_LINE_BYTES" in cli("events", path, "--gene", "N0").err
