"""Exon numbers of a named transcript, and events grouped by place."""

import re

import pytest

from bubbles.formats.annotations.genes import Gene, Transcript
from bubbles.splicing.genes.events import find_events
from bubbles.splicing.genes.numbering import numbering_transcript
from bubbles.splicing.genes.places import forms_seen, places_of
from bubbles.splicing.genes.search import gene_with_reads
from bubbles.splicing.genes.wording import Wording
from tests.splicing.sample_alignments import sam_line, write_bam
from tests.splicing.simulation import gene_of, random_genes
from tests.splicing.studies import GENES, source, study_of
from tests.splicing.test_figures import counts, gtf

A, B, C, D = ((start, start + 99) for start in (1001, 2001, 3001, 4001))


def test_the_choice_comes_before_mane_then_canonical_then_the_longest_coding_transcript():
    ranked = [
        Transcript("ENST00001.2", "chosen", (A,)),
        Transcript("mane", "mane", (A,), standing=2),
        Transcript("canonical", "canonical", (A, B), standing=1),
        Transcript("long coding", "long coding", (A, B), (1001, 2050)),
        Transcript("short coding", "short coding", (A, B, C), (1050, 2050)),
        Transcript("long", "long", (A, B, C, D)),
    ]
    for best in range(len(ranked)):
        gene = Gene("g", "g", "1", "+", tuple(reversed(ranked[best:])))
        assert numbering_transcript(gene, ["another gene's", "ENST00001"]) == ranked[best]


def test_the_named_transcripts_exons_have_their_own_numbers_and_others_a_letter():
    for gene in random_genes(60):
        for transcript in gene.transcripts:
            numbers = Wording(gene, [transcript.id]).numbers
            own = transcript.exons[:: gene.direction]
            assert [numbers.of(exon) for exon in own] == [str(n + 1) for n in range(len(own))]
            for exon in {exon for each in gene.transcripts for exon in each.exons}:
                if not any(a <= exon[1] and exon[0] <= b for a, b in own):
                    before = sum(gene.direction * (exon[0] - start) > 0 for start, _ in own)
                    assert re.fullmatch(f"{before}[a-z]", numbers.of(exon))


def test_an_intron_inside_an_exon_of_the_named_transcript_is_not_given_a_number():
    gene = gene_of([A, B, C], [(A[0], B[1]), C])
    [event] = find_events(gene)
    assert Wording(gene, ["t0"]).label(event) == event.label == "intron 1 retained"
    assert Wording(gene, ["t1"]).label(event) == "intron within exon 1 retained"
    assert Wording(gene, ["t1"]).form_names(event)[1] == "intron within exon 1 spliced out"


def test_each_event_is_in_exactly_one_place():
    for gene in random_genes(100):
        events = list(find_events(gene))
        grouped = [event.number for place in places_of(events) for event in place.events]
        assert sorted(grouped) == [event.number for event in events]


def leads(reads, *more, **options):
    forms = [A, B, C, D], [A, B, D], [A, C, D], [A, D]
    samples = [f"s{number}" for number in range(len(next(iter(reads.values()))))]
    table = counts(samples, {(a[1] + 1, b[0] - 1): row for (a, b), row in reads.items()})
    places = places_of(list(study_of(gtf(*forms), table, *more, **options).events()))
    return [place.lead.label for place in places if forms_seen(place.lead) == 2]


def test_the_simplest_event_that_the_reads_support_leads():
    every = dict.fromkeys([(A, B), (B, C), (C, D), (A, C), (B, D), (A, D)], (50,))
    assert sorted(leads(every)) == ["exon 2 skipped", "exon 3 skipped"]
    exclusive = dict.fromkeys([(A, B), (B, D), (A, C), (C, D)], (50,))
    assert leads(exclusive) == ["mutually exclusive exons 2 and 3"]
    deep = dict.fromkeys(exclusive, (5000,)) | {(A, D): (3,)}
    assert "mutually exclusive exons 2 and 3" in leads(deep)
    both = dict.fromkeys([(A, B), (B, C), (C, D), (A, D)], (50,))
    assert leads(both) == ["exons 2 and 3 skipped"]


def test_the_event_that_differs_between_groups_comes_first():
    for contrast in None, ("liver", "brain"):
        study = study_of(*GENES, contrast=contrast)
        assert places_of(list(study.events()))[0].lead.id == "SIM1;E1"


def test_an_event_without_reads_comes_after_any_with_some():
    far = [(start, start + 99) for start in (5001, 6001)]
    genes = gtf([A, B, C, D, *far], [A, C, D, far[1]])
    first, second = places_of(list(study_of(genes, counts("a", {(4101, 6000): [1]})).events()))
    assert (first.lead.label, second.lead.label) == ("exon 5 skipped", "exon 2 skipped")


@pytest.mark.parametrize("contrast", [None, ("Endothelial", "Mesenchymal")])
def test_abi1s_78_events_lie_in_a_dozen_places_led_by_its_regulated_exon(data, contrast):
    files = (
        "annotations/gencode_ABI1.gtf.gz",
        "junctions/abi1_counts.tsv",
        "alignments/abi1/groups.tsv",
    )
    places = places_of(list(study_of(*(data / f for f in files), contrast=contrast).events()))
    lead = places[0].lead
    assert len(places) <= 14 and lead.id == "ENSG00000136754.12;E75"
    assert (lead.label, Wording(lead.gene).label(lead)) == ("exon 12 skipped", "exon 10 skipped")
    assert Wording(lead.gene, ["ABI1-002"]).label(lead) == "exon 8a skipped"


def test_a_gene_with_reads_is_found_without_reading_those_before_it(monkeypatch, tmp_path):
    pytest.importorskip("pysam")
    lines = (
        f'chr1|x|exon|{9000 * n + a}|{9000 * n + b}|.|+|.|gene_id "G{n}"; transcript_id {n}.{t}\n'
        for n in range(50)
        for t, exons in enumerate([[A, B, C], [A, C]])
        for a, b in exons
    )
    read = sam_line("r", "chr1", [(9000 * 40 + a, 9000 * 40 + b) for a, b in (A, C)])
    write_bam(tmp_path / "a.bam", "@SQ\tSN:chr1\tLN:900000\n", [read])
    study = study_of(source("".join(lines), "genes.gtf"), tmp_path / "a.bam")
    asked, reads = [], study.reads
    monkeypatch.setattr(study, "reads", lambda gene: asked.append(gene.id) or reads(gene))
    assert gene_with_reads(study, study.genes).id == "G40" and asked == ["G40"]
    assert gene_with_reads(study, study.genes[:40]) is None
