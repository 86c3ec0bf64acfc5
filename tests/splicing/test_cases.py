"""Small inputs that each show one fault met on real data, with the right result."""

import json

import pytest

from bubbles.api.events import find_events
from bubbles.splicing.genes.events import find_events as events_of
from tests.splicing.simulation import gene_of
from tests.splicing.studies import CASES, source, study_of


@pytest.fixture
def run(cli, monkeypatch):
    """The events of a command line, and its messages."""
    monkeypatch.chdir(CASES)

    def run(line):
        outcome = cli("events", *line.split(), "--format", "jsonl")
        return [json.loads(text) for text in outcome.out.splitlines()], outcome.err

    return run


def levels(event, of="samples"):
    return {name: own["psi"] for name, own in event[of].items()}


def test_a_form_that_no_read_follows_has_no_support(run):
    events, _ = run("shared.gtf shared.tsv")
    found = {(*e["first_transcripts"], *e["second_transcripts"]): levels(e)["a"] for e in events}
    assert [found["only2", "only3"], found["only2", "none"], found["only3", "none"]] == [None, 0, 0]
    assert found["both", "none"] == pytest.approx(200 / 220, abs=1e-3)


def test_one_deep_replicate_does_not_speak_for_its_group(run):
    [event], _ = run("se.gtf deep.tsv deep_groups.tsv --contrast b,a")
    assert levels(event, "groups") == {"a": 0.3, "b": 0.1}
    assert event["contrast_delta"] == 0.2 and event["p_value"] > 0.3


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("se.gtf regtools.junc", {"regtools": 0.8}),
        ("se.gtf old_leafcutter.junc", {"old_leafcutter": 0.8}),
        ("se.gtf lc_perind_numers.counts", {"a": 0.8, "b": 0.2}),
        ("se.gtf tiny.sam", {"tiny": 0.75}),
        ("se.gtf quant.sf", {"quant": 0.8}),
        ("se.gtf star_header.tsv", {"star_header": 0.8}),
        ("gene.gff3 counts_r_default.tsv", {"b1": 0.9}),
        ("gene.gff3 floats.SJ.out.tab", {"floats": 1}),
        ("two_exons.gtf cryptic.tsv --new-junctions 5", {"ctl": 0, "kd": 0.8}),
    ],
)
def test_each_kind_of_counts(run, line, expected):
    [event], said = run(line)
    assert levels(event) == expected and "Warning" not in said


@pytest.mark.parametrize(
    ("line", "count", "words"),
    [
        ("antisense.gtf antisense.tsv --new-junctions 5", 0, "one transcript"),
        ("regtools.junc", 0, "Give the annotation too"),
        ("tiny.sam", 0, "Give the annotation too"),
        ("gene.gff3 counts.tsv groups_blank_last.tsv", 1, "b1 has no group"),
        ("gene.gff3 counts.tsv groups_first_typo.tsv", 1, "b1 has no group"),
        ("se.gtf se.tsv groups_batch.tsv", 1, "by 'batch', the last column. Use --group-by"),
        ("se.gtf se.tsv groups_batch.tsv --group-by age", 0, "Group by 'treatment' or 'batch'"),
        ("se.gtf se.tsv --contrast a,c", 0, "no group 'c'"),
        ("se.gtf se.tsv --contrast a,a", 0, "share a sample"),
        ("se.gtf flipped.tsv", 1, "on the other strand"),
        ("se.gtf s1_R1.fastq", 0, "these are reads"),
        ("s1_R1.fastq s1_R2.fastq", 1, "were read as one sample, s1"),
        ("one_form.gtf patient.tsv", 0, "has 50 reads. --new-junctions 10 adds it"),
        ("ucsc.gtf", 0, "--join-overlapping"),
        ("ncbi.gtf a_SJ.out.tab", 1, "chr1 as NC_000001.11, by the introns that they share"),
        ("abut.gtf", 0, "the same exons"),
        ("quoted.gtf", 0, "g has one transcript"),
    ],
)
def test_what_is_said(run, line, count, words):
    events, said = run(line)
    assert len(events) == count and words in said


@pytest.mark.parametrize(
    ("line", "field", "words"),
    [
        ("poison.gtf", "frame_note", "holds a stop codon"),
        ("lnc.gtf", "frame_note", "No form is known to code"),
        ("se.gtf flipped.tsv", "psi_note", "match on the other strand"),
        ("double_ri.gtf --kind retention", "label", "introns 2 and 3 retained"),
        ("ri_loose_ends.gtf --kind retention", "label", "intron 1 retained"),
        ("multi_skip.gtf --kind skipping", "label", "exons 2, 3 and 4 skipped"),
        ("ucsc.gtf --join-overlapping --gene NM_2", "label", "exon 2 skipped"),
        ("flybase.gtf --gene abc", "gene_name", "abc"),
        ("dq.gtf", "first_transcripts", "inc"),
        ("two_cds.gff3", "label", "exon 2 skipped"),
        ("nbsp.gtf", "gene_name", "ABC"),
        ("se.gtf --number-by skip", "transcript_label", "exon 1a skipped"),
    ],
)
def test_what_the_table_says(run, line, field, words):
    [event], _ = run(line)
    assert words in event[field]


def test_a_kind_leaves_out_the_events_that_lack_it(run):
    assert run("multi_skip.gtf --kind retention")[0] == []
    assert [event["type"] for event in run("shared.gtf --kind exclusive")[0]] == ["MX"]


def test_two_exons_that_are_skipped_in_turn_are_found_as_skipping():
    one = [(1, 9), (20, 29), (40, 49), (80, 89)]
    other = [(1, 9), (42, 51), (60, 69), (80, 89)]
    [event] = events_of(gene_of(one, other))
    assert {"skipping", "donor", "acceptor"} <= set(event.kinds)


def test_rs_header_is_one_cell_short(run):
    [event], said = run("gene.gff3 counts.tsv groups_r_coldata.tsv")
    assert event["delta_psi"] == 0.8 and "Warning" not in said
    [event], _ = run("gene.gff3 counts.tsv groups_r_coldata.tsv --group-by batch")
    assert levels(event, "groups") == {"A": 0.5, "B": 0.5}


def test_without_replicates_there_is_a_difference_but_no_p_value(run):
    [event], said = run("se.gtf se.tsv groups_batch.tsv --group-by treatment --contrast ctrl,kd")
    assert [event[key] for key in ("contrast_delta", "p_value", "q_value")] == [-0.6, None, None]
    assert "no replicates" in said


def test_a_deep_junction_that_fits_nowhere_is_named(cli, tmp_path):
    (tmp_path / "j.tsv").write_text("chrom\tstart\tend\ta\nchr1\t201\t2000\t80\n")
    said = cli("events", CASES / "two_exons.gtf", tmp_path / "j.tsv", "--new-junctions", 5).err
    assert "chr1:201-2000 in G has 80 reads, but could not be placed" in said


@pytest.mark.parametrize(
    "aliases",
    [
        "chr1|NC_000001.11\n",
        "# ucsc|assembly|refseq\nchr1|1|NC_000001.11\n",
        "# Sequence-Name|Role\n1|assembled-molecule|1|Chromosome|CM1.2|=|NC_000001.11|P|9|chr1\n",
    ],
)
def test_a_table_of_aliases_matches_chromosomes(aliases):
    counts = source("chrom|start|end|a\nchr1|201|500|7\n", "counts")
    [event] = study_of(CASES / "ncbi.gtf", counts, source(aliases)).events()
    assert event.inclusion.support == 7


@pytest.mark.parametrize(
    ("tags", "name"),
    [("Name=WBGene1;locus=unc-13", "UNC-13"), ("Name=YAL1;gene=TFC3", "TFC3"), ("Alias=a,b", "b")],
)
def test_a_gene_is_found_by_the_names_of_other_databases(tags, name):
    text = (CASES / "gene.gff3").read_text().replace("Name=G", tags)
    assert [gene.id for gene in study_of(source(text), genes=(name,)).genes] == ["g1"]


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("se.gtf", '"skip";', '"skip"; tag "basic"; tag "MANE_Select";'),
        ("se.gtf", '"skip";', '"skip"; tag "Ensembl_canonical";'),
        ("gene.gff3", "ID=t2;", "ID=t2;tag=basic,MANE Select;"),
    ],
)
def test_exons_are_numbered_by_the_tagged_transcript(file, old, new):
    study = study_of(source((CASES / file).read_text().replace(old, new)))
    assert study.fields(next(study.events()))["transcript_label"] == "exon 1a skipped"


def test_files_are_listed_with_their_samples_which_can_be_renamed_and_added_up():
    study = study_of(*(CASES / name for name in ("se.gtf", "se.tsv", "tiny.sam")))
    assert [use[1:] for use in study.files] == [
        ("annotations", "annotation", ()),
        ("junctions", "junction counts", ("a", "b")),
        ("alignments", "SAM", ("tiny",)),
    ]
    [event] = study.adjusted(study.options, {}, {"a": "x", "tiny": "x"}).events()
    assert {name: own[3:] for name, own in event.inclusion.samples.items()} == {
        "x": (83, 21),
        "b": (20, 80),
    }


def test_new_columns_come_after_the_released_ones():
    files = CASES / "gene.gff3", CASES / "counts.tsv"
    groups = {"b1": "x", "b2": "x", "l1": "y", "l2": "y"}
    frame = find_events(*files, groups=groups, contrast=("x", "y"), kind="skipping")
    columns = list(frame.columns)
    last = columns[columns.index("second:l2") :]
    assert last[1:3] == ["legs", "kinds"] and last[9:12] == ["q_value", "change", "test_note"]
    assert frame["contrast_delta"][0] == -0.8 and frame["q_value"][0] < 0.01
