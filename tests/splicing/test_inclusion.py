import random

import pytest
from scipy.stats import binomtest

from bubbles.splicing.genes.unannotated import with_new_junctions
from bubbles.splicing.statistics.inclusion import Samples, Support, estimate, measure
from tests.splicing.simulation import SAMPLE, gene_of, sample_files
from tests.splicing.studies import FILES, GENES, source, study_of

GENE, STAR = FILES / "gene.gtf", FILES / "one.SJ.out.tab"
A, B, C = (1000, 1099), (3000, 3099), (5000, 5099)


def counts(*rows, chromosome="chr1"):
    lines = "".join(f"{chromosome}|{first}|{last}|{reads}\n" for first, last, reads in rows)
    return source(f"chrom|start|end|s\n{lines}")


@pytest.mark.parametrize(("first", "second"), [(30, 10), (0, 7), (7, 0), (1, 1)])
def test_one_samples_interval_is_wilsons(first, second):
    expected = binomtest(first, first + second).proportion_ci(method="wilson")
    assert estimate([Support(first, second)])[1:3] == pytest.approx(tuple(expected), abs=1e-6)


@pytest.mark.parametrize("replicates", [1, 3])
def test_doubt_about_a_form_widens_the_interval_on_its_own_side(replicates):
    samples = Samples(tuple("abc"[:replicates]), (("all", tuple(range(replicates))),))
    sure = measure(samples, [Support(50, 50)] * replicates)
    doubted = measure(samples, [Support(50, 50, below=0.15, above=0.02)] * replicates)
    pairs = (sure.samples["a"], doubted.samples["a"]), (sure.groups["all"], doubted.groups["all"])
    for narrow, wide in pairs:
        assert (wide.low, wide.high) == pytest.approx((narrow.low - 0.15, narrow.high + 0.02))


def test_a_groups_interval_holds_the_truth_even_when_replicates_scatter():
    rng, held = random.Random(0), 0
    for _ in range(300):
        levels = [rng.betavariate(6, 14) for _ in range(8)]
        first = [sum(rng.random() < level for _ in range(200)) for level in levels]
        group = estimate([Support(reads, 200 - reads) for reads in first])
        held += group.low <= 0.3 <= group.high
    assert held >= 0.92 * 300


def test_psi_averages_the_junctions_of_each_form_and_names_a_renamed_chromosome():
    study = study_of(GENE, STAR)
    [event] = study.events()
    assert event.inclusion.samples["one"].psi == 30 / 40
    assert study.notes == ["The junctions name chromosomes differently. Read 1 as chr1."]


def test_no_coverage_is_unknown_and_no_inclusion_is_zero():
    [event] = study_of(GENE, counts((201, 400, 0))).events()
    assert event.inclusion.cells()["psi:s"] == "unknown"
    assert event.inclusion.fields()["samples"]["s"]["psi"] is None
    [event] = study_of(GENE, counts((201, 800, 9))).events()
    assert event.inclusion.cells()["psi:s"] == 0


def test_a_retained_intron_has_no_junction_and_so_no_psi():
    [retention] = [event for event in study_of(*GENES).events() if event.type == "RI"]
    assert {estimate.psi for estimate in retention.inclusion.samples.values()} == {None}


def test_reads_on_the_other_strand_do_not_count():
    rows = "chr1|201|800|1|1|1|50|0|9\nchr1|201|400|0|0|0|4|0|9\nchr1|491|800|2|0|0|6|0|9\n"
    [event] = study_of(GENE, source(rows, "s.SJ.out.tab")).events()
    assert event.inclusion.samples["s"][3:] == (5, 0)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (counts((201, 400, 5), chromosome="scaffold9"), "on scaffold9 were left out"),
        (counts((200, 400, 5), (490, 800, 5)), "count from 0, as BED does"),
        (counts((200, 401, 5)), "last and first bases of exons"),
        (counts((7, 77, 5)), "one genome assembly"),
    ],
)
def test_counts_that_miss_the_annotation_say_why(table, words):
    assert words in " ".join(study_of(GENE, table).notes)


def test_a_refseq_accession_is_reconciled_through_its_region_line():
    region = "NC_1.9|x|region|1|999|.|+|.|ID=r;chromosome=1\n"
    text = region + (FILES / "gene.gff3").read_text().replace("chr1", "NC_1.9")
    [event] = study_of(source(text), counts((201, 800, 9))).events()
    assert event.inclusion.support == 9


@pytest.mark.parametrize(
    ("introns", "exons"),
    [
        ([(1100, 4999)], [(A, C)]),
        ([(1080, 2999)], [((1000, 1079), B, C)]),
        ([(1100, 2990)], [(A, (2991, 3099), C)]),
        ([(3030, 3060)], [(A, (3000, 3029), (3061, 3099), C)]),
        ([(1100, 1999), (2090, 2999)], [(A, (2000, 2089), B, C)]),
        ([(1100, 1699), (2400, 2999)], [(A, (1700, 2399), B, C)]),
        ([(1102, 2999)], [((1000, 1101), B, C)]),
        ([(1100, 1999)], []),
        ([(1100, 2999)], []),
    ],
)
def test_a_new_junction_changes_its_host_no_more_than_it_must(introns, exons):
    added = with_new_junctions(gene_of([A, B, C]), introns).transcripts[1:]
    assert [each.exons for each in added] == exons and all(each.is_new for each in added)


def test_new_junctions_add_marked_events_and_leave_the_others_as_they_were():
    before, after = (
        {event.id: (event.label, event.is_new) for event in study_of(*GENES, **options).events()}
        for options in ({}, {"new_junctions": 5})
    )
    assert before == {name: said for name, said in after.items() if not said[1]}
    assert ("exon 4 skipped", True) in after.values()


def test_the_samples_planted_levels_are_recovered():
    event = next(study_of(*GENES).events())
    assert event.label == "exon 3 skipped" and event.inclusion.differs
    # Among transcripts with exon 4. A little more of one junction comes from SIM1-new.
    for group, planted in {"brain": 0.72 / 0.84, "liver": 0.16 / 0.76}.items():
        assert event.inclusion.groups[group].psi == pytest.approx(planted, abs=0.04)


def test_the_shipped_sample_is_the_simulation():
    assert {path.name: path.read_text() for path in SAMPLE.iterdir()} == sample_files()


def test_real_star_tables(data):
    tables = sorted((data / "junctions").glob("*.SJ.out.tab"))
    study = study_of(data / "annotations/gencodeM10_9genes.gtf.gz", *tables, genes=("Snap25",))
    [event] = [event for event in study.events() if event.type == "MX"]
    rows = [line.split() for line in tables[0].read_text().splitlines()]
    reads = {(int(row[1]), int(row[2])): int(row[6]) for row in rows if row[0] == "chr2"}
    first, second = (sum(reads.get(intron, 0) for intron in form.introns) for form in event.forms)
    assert second and event.inclusion.samples["tasic_SRR2140356"].psi == first / (first + second)
