import gzip
from functools import reduce
from itertools import pairwise

import pytest

from bubbles.algorithms.enumeration.listing import enumerate_bubbles
from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.formats.annotations.splice_graph import graph_of
from bubbles.splicing.enclosing import Enclosures
from bubbles.splicing.genes.decomposition import decompositions
from bubbles.splicing.genes.events import find_events
from bubbles.splicing.genes.exports import ioe_rows
from bubbles.splicing.genes.genome import flanked
from bubbles.splicing.genes.suppa import find_patterns
from bubbles.splicing.genes.wording import titles_of
from tests.splicing.simulation import gene_of, random_genes
from tests.splicing.studies import study_of

A, B, C, D, E = ((start, start + 29) for start in range(100, 600, 100))
ANNOTATIONS = [
    "ensembl91_chr9_1M.gtf",
    "ensembl99_chr22.gff3",
    "ensembl99_chr22.gtf",
    "gencode33basic_chr22.gtf",
    "gencodeM10_9genes.gtf",
    "gencode_ABI1.gtf",
    "gencode_isotools.gff3",
    "refseq_chr21part.gff3",
    "stringtie_B16_head.gtf",
]


def mirrored(exons):
    return [(1000 - end, 1000 - start) for start, end in exons]


@pytest.mark.parametrize("strand", "+-")
@pytest.mark.parametrize(
    ("one", "other", "kind", "code", "label"),
    [
        ([A, B, C], [A, C], "SE", "0,1-2^", "exon 2 skipped"),
        ([A, B, C, D], [A, D], "complex", "0,1-2^3-4^", "exons 2 and 3 skipped"),
        ([A, B, D], [A, C, D], "MX", "1-2^,3-4^", "mutually exclusive exons 2 and 3"),
        ([A, B, C, E], [A, D, E], "complex", "1-2^3-4^,5-6^", "exons 2 and 3 in place of exon 4"),
        ([A, B], [(100, 229)], "RI", "0,1^2-", "intron 1 retained"),
        ([A, B, C], [(100, 329)], "complex", "0,1^2-3^4-", "introns 1 and 2 retained"),
        ([A, B], [(100, 135), B], "A5", "1^,2^", "alternative donor of exon 1"),
        ([A, B], [A, (204, 229)], "A3", "1-,2-", "alternative acceptor of exon 2"),
        ([A, C], [B, C], "AF", "1[2^,3[4^", "alternative first exons 1 and 2"),
        ([A, B], [A, C], "AL", "1-2],3-4]", "alternative last exons 2 and 3"),
        ([A, B], [(110, 129), B], "complex", "1[,2[", "alternative start within exon 1"),
        ([A, B, C], [A, (200, 220)], "complex", "1],2^3-4]", "alternative end within exon 2"),
        (
            [A, B],
            [(90, 240)],
            "complex",
            "1[6],2[3^4-5]",
            "intron 1 retained; transcripts with no site in common",
        ),
        (
            [A, B, C],
            [A, (310, 329)],
            "complex",
            "1-2^3-,4-",
            "exon 2 skipped; alternative acceptor of exon 3",
        ),
    ],
)
def test_each_kind_has_its_code_and_label_on_both_strands(one, other, kind, code, label, strand):
    turn = list if strand == "+" else mirrored
    [event] = find_events(gene_of(turn(one), turn(other), strand=strand))
    assert (event.type, event.code, event.label) == (kind, code, label)
    assert [name.split(";")[1][:2] for name in event.suppa_ids] == [kind] * (kind != "complex")


def test_retention_between_differing_outer_ends_is_found_though_suppa_cannot_name_it():
    events = list(find_events(gene_of([A, B], [(90, 240)], [(90, 129), (200, 250)])))
    assert sum("intron 1 retained" in event.label for event in events) == 2
    events = list(find_events(gene_of([A, B, C, D], [A, (200, 340), D])))
    assert [(event.label, event.suppa_ids) for event in events] == [
        ("intron 2 retained; alternative donor of exon 3", ("g;A5:chr1:340-400:329-400:+",))
    ]


def test_events_are_the_bubbles_whose_legs_transcripts_follow():
    kinds = set()
    for gene in random_genes(200):
        graph, events = graph_of([gene]), list(find_events(gene))
        walks = [set(pairwise(path.tolist())) for path in graph.paths.values()]
        expected = {
            bubble
            for bubble in enumerate_bubbles(graph)
            if all(any(walk >= set(pairwise(leg)) for walk in walks) for leg in bubble.legs)
        }
        assert len(events) == len(expected) and {event.bubble for event in events} == expected
        held = {name for event in events for name in event.suppa_ids}
        assert held == {pattern.id for pattern in find_patterns(gene)}
        kinds |= {event.type for event in events}
    assert len(kinds) == 8


def test_the_first_form_is_suppas_alternative_form():
    for gene in random_genes(200, seed=1):
        patterns = {pattern.id: pattern for pattern in find_patterns(gene)}
        for event in find_events(gene):
            for name in event.suppa_ids if event.type != "complex" else ():
                alternative = {gene.transcripts[place] for place in patterns[name].alternative}
                assert alternative & set(event.forms[0].transcripts)


@pytest.mark.parametrize("name", ANNOTATIONS)
def test_suppas_ids_and_transcripts_exactly(data, name):
    def comparable(rows):
        return sorted((*row[:3], *(sorted(cell.split(",")) for cell in row[3:])) for row in rows)

    study = study_of(data / "annotations" / f"{name}.gz")
    with gzip.open(data / "annotations" / f"{name}.suppa.ioe.gz", "rt") as answers:
        expected = [line.rstrip("\n").split("\t") for line in answers][1:]
    assert comparable(ioe_rows(study.genes)) == comparable(expected)
    assert not study.notes


@pytest.mark.parametrize(
    ("exon", "coding", "effect", "words"),
    [
        (B, (110, 320), "kept", "30 bases, a multiple of 3"),
        ((200, 230), (110, 320), "shifted", "31 bases, not a multiple of 3"),
        ((200, 230), (305, 320), "noncoding", "outside the coding sequence"),
        (B, (110, 210), "kept", "holds a stop codon"),
        (B, None, "kept", "only if it codes"),
    ],
)
def test_the_reading_frame(exon, coding, effect, words):
    [event] = find_events(gene_of([A, exon, C], [A, C], coding=coding))
    assert event.frame.effect == effect and words in event.frame.sentence


def test_leaves_are_named_only_where_transcripts_follow_both_legs():
    events = list(find_events(gene_of([A, B, C, D], [A, C, D], [A, D])))
    [double] = [event for event in events if event.type == "complex"]
    best = decompositions(double)[0]
    assert sorted(leaf.name for leaf in best.leaves) == ["exon 2 skipped", "exon 3 skipped"]

    alone = list(find_events(gene_of([A, B, C, D], [A, D])))
    assert [len(way.nodes) for way in decompositions(alone[0])] == [1] * 4

    events = list(
        find_events(gene_of([A, B, C, D], [A, D], [(90, 129), (200, 229), (400, 429)], [C, D]))
    )
    names = {leaf.name for event in events for way in decompositions(event) for leaf in way.leaves}
    assert "not annotated" in names


def test_every_event_is_the_sum_of_its_leaves_and_lies_in_its_smallest_superbubble():
    for gene in random_genes(25, seed=2):
        graph, events = graph_of([gene]), list(find_events(gene))
        found = find_superbubbles(graph)
        superbubbles = [set(found.vertices(row).tolist()) for row in range(len(found))]
        for event in events:
            for way in decompositions(event):
                leaves = (leaf.bubble.arcs for leaf in way.leaves)
                assert reduce(frozenset.symmetric_difference, leaves) == event.bubble.arcs
            around = [each for each in superbubbles if each >= set(event.bubble.vertices)]
            assert set(Enclosures(graph).around(event.bubble)) == min(around, key=len)


def test_a_gene_with_millions_of_events_gives_its_first_at_once():
    gene = gene_of(*([(start, 2200), (3000, 3000 + start)] for start in range(1, 2101)))
    assert next(find_events(gene)).label == "alternative start within exon 1"


def test_titles_add_only_the_details_that_tell_events_apart():
    gene = gene_of([A, B, C, E], [A, B, E], [A, C, E], [A, E], [A, (204, 229), E])
    titles = titles_of(list(find_events(gene)))
    assert len(set(titles)) == len(titles)
    assert {
        "exons 2 and 3 skipped",
        "exon 2 skipped between exons 1 and 3",
        "exon 2 skipped between exons 1 and 4 (26 bases)",
        "mutually exclusive exons 2 and 3 (26 or 30 bases)",
    } <= set(titles)


def test_events_of_one_type_keep_their_ids():
    for gene in random_genes(30, seed=4):
        simple = [event for event in find_events(gene) if event.type in ("SE", "AF")]
        assert list(find_events(gene, ("SE", "AF"))) == simple


@pytest.mark.parametrize("strand", "+-")
@pytest.mark.parametrize(("coding", "codon"), [((210, 320), "start"), ((110, 210), "stop")])
def test_start_and_stop_codons_follow_the_strand(coding, codon, strand):
    turn = list if strand == "+" else mirrored
    gene = gene_of(turn([A, B, C]), turn([A, C]), strand=strand, coding=turn([coding])[0])
    [event] = find_events(gene)
    assert event.frame.sentence.endswith(f"It holds a {codon} codon.")


@pytest.mark.parametrize("strand", "+-")
@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ([A, B, C], [A, C], [[(120, 129), B, (300, 309)], [(120, 129), (300, 309)]]),
        ([A, C], [B, C], [[A, (300, 309)], [B, (300, 309)]]),
        ([A, B], [A, C], [[(120, 129), B], [(120, 129), C]]),
    ],
)
def test_forms_are_flanked_wherever_they_share_an_exon(one, other, expected, strand):
    turn = list if strand == "+" else mirrored
    gene = gene_of(turn(one), turn(other), strand=strand)
    [event] = find_events(gene)
    assert sorted(flanked(gene, event.forms, flank=10)) == sorted(map(turn, expected))
