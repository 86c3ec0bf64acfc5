"""Samples that do not fit the annotation, PSI that the reads put in doubt, and new retentions."""

import json
import random

import pytest

import bubbles
from bubbles.core.errors import OptionError
from bubbles.formats.source import Source
from bubbles.splicing.genes import sample_checks
from bubbles.splicing.genes.remarks import hints
from bubbles.splicing.inputs.sample_names import mate_pairs
from tests.splicing.alignments import HEADER, sam_line, written
from tests.splicing.studies import BAMS, CASES, GENES, source, study_of

EXONS = (101, 200), (501, 600), (901, 1000)
SKIPPING = EXONS, EXONS[::2]
RETENTION = EXONS[:2], [(101, 600)]
# A read across the first intron, the second, and both.
FIRST, SECOND, PAST = (161, "40M300N40M"), (561, "40M300N40M"), (161, "40M700N40M")
EDGES = (161, "80M"), (461, "80M")
WHOLE_INTRON = 161, "380M"


def gtf(transcripts, gene="G", strand="+"):
    return "".join(
        f'chr1\tx\texon\t{start}\t{end}\t.\t{strand}\t.\tgene_id "{gene}"; '
        f'transcript_id "{gene}.{number}";\n'
        for number, exons in enumerate(transcripts)
        for start, end in exons
    )


def reads(count, alignment, *tags, flag=0, quality=60):
    line = sam_line("r", flag, *alignment, *tags).replace("\t60\t", f"\t{quality}\t")
    return [line] * count


@pytest.fixture
def run(cli, tmp_path, monkeypatch):
    """The events and the messages, for a gene's transcripts and each sample's lines."""
    monkeypatch.chdir(tmp_path)

    def run(transcripts, *options, **samples):
        text = transcripts if isinstance(transcripts, str) else gtf(transcripts)
        (tmp_path / "g.gtf").write_text(text)
        for name, lines in samples.items():
            (tmp_path / f"{name}.sam").write_text(HEADER + "\n".join([*lines, ""]))
        files = [f"{name}.sam" for name in samples]
        outcome = cli("events", "g.gtf", *files, *options, "--format", "jsonl")
        return [json.loads(line) for line in outcome.out.splitlines()], outcome.err

    return run


def level(event, sample="s"):
    return [event["samples"][sample][field] for field in ("psi", "psi_low", "psi_high")]


def test_reads_of_another_assembly_are_named_beside_a_good_sample(run):
    good = reads(50, FIRST) + reads(50, WHOLE_INTRON)
    moved = reads(50, (168, "40M300N40M")) + reads(50, WHOLE_INTRON)
    [event], said = run(RETENTION, good=good, s=moved)
    assert "Warning: In s, the reads do not fit the annotation: 0 of 50" in said
    assert event["psi_note"] == "In s, the reads do not fit the annotation."
    assert level(event) == [1, 0, 1] and level(event, "good")[1] > 0.2 and "In good" not in said


@pytest.mark.parametrize("strand", "+-")
@pytest.mark.parametrize("given", ["forward", "reverse"])
@pytest.mark.parametrize("truth", ["forward", "reverse", "unstranded"])
@pytest.mark.parametrize("is_tagged", [True, False])
def test_the_strandedness_is_checked_against_the_reads(run, strand, given, truth, is_tagged):
    along, against = ([0, 0x91], [0x10, 0x81])[:: 1 if strand == "+" else -1]
    flags = {"forward": along, "reverse": against, "unstranded": [along[0], against[1]]}[truth]
    tags = [f"XS:A:{strand}"] if is_tagged else []
    lines = []
    for flag in flags:
        lines += reads(20, FIRST, *tags, flag=flag) + reads(20, WHOLE_INTRON, flag=flag)
    [event], said = run(gtf(RETENTION, strand=strand), "--strandedness", given, s=lines)
    if given == truth:
        assert "Warning" not in said and not event["psi_note"] and level(event)[0] == 0.5
    else:
        assert f"Give --strandedness {truth}." in said and "other strand" in event["psi_note"]


def test_tags_of_the_wrong_strand_are_named(run):
    _, said = run(SKIPPING, s=reads(30, PAST, "XS:A:-"))
    assert "In s, the tags XS or ts put most junctions on the other strand" in said


def test_a_table_on_the_wrong_strand_is_named_beside_a_good_one():
    study = study_of(CASES / "se.gtf", CASES / "good_SJ.out.tab", CASES / "flip_SJ.out.tab")
    [warning], [event] = study.notes, study.events()
    assert warning.startswith("In flip, the junctions match the annotated introns on the other")
    assert event.inclusion.note.startswith("In flip, reads are taken for those of the other strand")
    assert event.inclusion.samples["good"].psi == 0.8


@pytest.mark.parametrize(
    ("options", "star", "minimap2", "noted"),
    [
        ([], 1, 0.03, ["In star, 97 of 103 junction reads", "In minimap2, 97 of 103 junction"]),
        (["--multimappers"], 0.03, 0.03, ["In minimap2, 97 of 103 junction reads here have a"]),
        (["--min-mapq", "1"], 1, 1, ["In star and minimap2, 194 of 206 junction reads here were"]),
        (["--multimappers", "--min-mapq", "3"], 0.03, 1, ["In minimap2, 97 of 103"]),
        (["--multimappers", "--min-mapq", "4"], 1, 1, ["In star and minimap2"]),
    ],
)
def test_options_choose_among_ambiguous_reads(run, options, star, minimap2, noted):
    sure = reads(3, FIRST) + reads(3, SECOND)
    [event], said = run(
        SKIPPING,
        *options,
        star=sure + reads(97, PAST, "NH:i:2", quality=3) + reads(97, PAST, "NH:i:2", flag=0x100),
        minimap2=sure + reads(97, PAST, quality=0),
    )
    assert [level(event, "star")[0], level(event, "minimap2")[0]] == [star, minimap2]
    assert all(words in event["psi_note"] for words in noted)
    assert level(event, "minimap2")[1] <= 0.03 and level(event, "minimap2")[2] == 1
    assert ("97 of 103 primary alignments were dropped" in said) == (star + minimap2 > 1)


@pytest.mark.parametrize("name", ["s.bam", "s.cram"])
def test_the_api_has_those_options_for_binary_files(tmp_path, name):
    pytest.importorskip("pysam")
    (tmp_path / "g.gtf").write_text(gtf(SKIPPING))
    lines = (
        reads(6, FIRST) + reads(6, SECOND) + reads(2, PAST, "NH:i:2") + reads(4, PAST, quality=9)
    )
    files = tmp_path / "g.gtf", written(tmp_path / name, lines)
    assert bubbles.find_events(*files)["psi:s"][0] == 0.6
    assert bubbles.find_events(*files, multimappers=True)["psi:s"][0] == 0.5
    assert bubbles.find_events(*files, multimappers=True, min_mapq=10)["psi:s"][0] == 0.75
    with pytest.raises(OptionError, match="min_mapq is -1"):
        bubbles.find_events(*files, min_mapq=-1)


def test_a_few_dropped_reads_get_no_note(run):
    lines = reads(200, FIRST) + reads(200, SECOND) + reads(50, PAST) + reads(12, PAST, "NH:i:2")
    [event], said = run(SKIPPING, s=lines)
    assert not event["psi_note"] and "Warning" not in said


def test_a_retained_intron_must_be_covered(run):
    hollow = reads(50, FIRST) + reads(50, EDGES[0]) + reads(50, EDGES[1])
    [event], _ = run(RETENTION, s=hollow, full=reads(50, FIRST) + reads(50, WHOLE_INTRON))
    assert event["psi_note"].startswith("In s, reads enter the retained intron, but most of it")
    assert level(event)[:2] == [0.5, 0] and level(event, "full")[1] > 0.2


def test_junctions_that_are_a_few_bases_off_leave_psi_unknown(run):
    exact = reads(80, (101, "100M300N100M300N100M")) + reads(20, PAST)
    off = reads(80, (101, "98M300N102M300N100M")) + reads(20, PAST)
    [event], _ = run(SKIPPING, exact=exact, s=off)
    assert level(event, "exact")[0] == 0.8 and level(event)[0] is None
    assert event["psi_note"].startswith("In s, 80 reads miss a junction of this event by a few")


def test_one_empty_junction_widens_the_interval_unless_the_others_are_shared(run):
    exons = [(start, start + 99) for start in range(101, 1900, 400)]
    lines = [line for start in (161, 561, 961) for line in reads(90, (start, "40M300N40M"))]
    lines += reads(30, (161, "40M1500N40M"))
    [event], _ = run([exons, exons[::4]], s=lines)
    assert "one junction with few or no reads" in event["psi_note"]
    assert level(event)[0] == 0 and level(event)[2] > 0.75
    events, _ = run([exons, exons[::4], exons[:4]], s=lines)
    [event] = [each for each in events if each["label"] == event["label"]]
    assert level(event)[2] < 0.3 and "few or no reads" not in event["psi_note"]


def test_a_cryptic_exon_is_hinted_at_beside_annotated_events(run):
    control = reads(50, FIRST) + reads(50, SECOND) + reads(10, PAST)
    patient = control + reads(40, (161, "40M100N40M")) + reads(40, (311, "40M150N40M"))
    events, said = run(SKIPPING, control=control, s=patient)
    assert len(events) == 1 and "Warning" not in said
    assert "junction chr1:201-300 in G has 40 reads. --new-junctions 10 adds it." in said
    assert "unannotated" not in run(SKIPPING, "--new-junctions", "10", s=patient)[1]
    assert "unannotated" not in run(SKIPPING, s=control + reads(3, (161, "40M100N40M")))[1]
    run(SKIPPING, s=patient)
    assert "chr1:201-300" in bubbles.find_events("g.gtf", "s.sam").attrs["hints"][0]


def test_single_cells_are_counted_in_bulk_with_a_warning(run, tmp_path):
    lines = reads(4, PAST, "CB:Z:AAAA-1", "UB:Z:ACGT")
    [event], said = run(SKIPPING, s=lines)
    assert event["support"] == 4 and "single cells" in said and "samtools view -D CB" in said
    pytest.importorskip("pysam")
    assert "single cells" in study_of("g.gtf", written(tmp_path / "s.bam", lines)).notes[0]


def test_a_large_indexed_file_is_checked_on_a_sample(tmp_path, monkeypatch):
    pytest.importorskip("pysam")
    monkeypatch.setattr(sample_checks, "_SMALL_FILE_BYTES", 0)
    monkeypatch.setattr(sample_checks, "_READS_SAMPLED", 60)
    genes = "".join(
        gtf([[(at, at + 49), (at + 150, at + 199)]], f"G{at}") for at in range(1, 1500, 300)
    )
    for shift in 0, 9:
        alignments = [(at + 30 + shift, "20M100N20M") for at in range(1, 1500, 300)]
        path = written(tmp_path / "s.bam", [line for own in alignments for line in reads(30, own)])
        [check] = study_of(source(genes, "g.gtf"), path).evidence.checks
        assert check.totals.primary == 60 and not check.is_whole
        assert (check.fitting, check.is_misfit) == ((0, True) if shift else (60, False))


def test_the_reads_of_a_gene_within_the_named_one_are_no_misfit(run, monkeypatch):
    monkeypatch.setattr("bubbles.formats.annotations._LARGE_FROM_BYTES", 0)
    genes = gtf(SKIPPING) + gtf([[(251, 300), (401, 450)]], "H")
    _, said = run(genes, "--gene", "G", s=reads(50, (281, "20M100N20M")))
    assert "Warning" not in said


def test_the_shipped_samples_get_no_warning():
    assert study_of(*BAMS).notes == study_of(*GENES).notes == []


@pytest.mark.slow
@pytest.mark.parametrize("strandedness", ["unstranded", "reverse"])
def test_the_abi1_samples_get_no_warning(data, strandedness):
    files = sorted((data / "alignments/abi1").glob("*.bam"))
    study = study_of(data / "annotations/gencode_ABI1.gtf.gz", *files, strandedness=strandedness)
    assert study.notes == list(hints(study)) == [] and len(study.evidence.checks) == 12
    assert all(check.fitting > 0.95 * check.spliced > 0 for check in study.evidence.checks)


def test_a_new_retention_is_hinted_at_and_then_listed(run):
    control = reads(50, FIRST) + reads(50, SECOND)
    patient = reads(10, FIRST) + reads(50, SECOND) + reads(40, WHOLE_INTRON)
    events, said = run([EXONS], control=control, s=patient)
    assert not events and "chr1:201-500 in G. --new-retentions adds it." in said
    [event], said = run([EXONS], "--new-retentions", control=control, s=patient)
    assert (event["type"], event["label"], event["new"]) == ("RI", "intron 1 retained", True)
    assert [level(event)[0], level(event, "control")[0]] == [0.8, 0] and "adds it" not in said
    figure = bubbles.draw_event("g.gtf", "s.sam", event=event["id"], new_retentions=True)
    assert "intron 1 retained" in figure.to_svg()
    with pytest.raises(OptionError, match="Give alignments"):
        study_of(CASES / "se.gtf", CASES / "se.tsv", new_retentions=True)


def test_a_retention_that_an_exon_explains_is_not_new(run):
    lines = reads(10, FIRST) + reads(40, WHOLE_INTRON)
    for genes in gtf(RETENTION), gtf([EXONS]) + gtf([[(150, 550)]], "H", "-"):
        events, _ = run(genes, "--new-retentions", s=lines)
        assert not any(event["new"] for event in events)


def test_an_intron_that_is_seldom_spliced_is_not_retained_for_that(run):
    lines = reads(300, FIRST) + reads(300, SECOND) + reads(2, PAST) + reads(12, (161, "780M"))
    events, _ = run(SKIPPING, "--new-retentions", s=lines)
    assert [event["type"] for event in events] == ["SE"]


@pytest.mark.parametrize("seed", range(6))
def test_planted_retentions_are_found_and_no_others(seed):
    """One molecule in a hundred is unspliced, and an unannotated donor lies in another intron."""
    rng = random.Random(seed)
    exons = [(start, start + 99) for start in range(101, 1900, 400)]
    retained, entered = rng.sample(range(4), 2)
    share = rng.uniform(0.25, 0.8)
    lines = []
    for _ in range(1500):
        bases = []
        is_unspliced = rng.random() < 0.01
        for number, (start, end) in enumerate(exons):
            if number < 4 and (is_unspliced or (number == retained and rng.random() < share)):
                end += 300
            elif number == entered and rng.random() < 0.5:
                end += 150
            bases += range(start, end + 1)
        start = rng.randrange(1900)  # Longer molecules give more reads.
        if len(own := bases[start : start + 80]) == 80:
            gap = own[-1] - own[0] - 79
            before = sum(base - own[0] == place for place, base in enumerate(own))
            lines += reads(1, (own[0], f"{before}M{gap}N{80 - before}M" if gap else "80M"))
    file = Source.from_bytes((HEADER + "\n".join(lines)).encode(), "s.sam")
    [event] = study_of(source(gtf([exons]), "g.gtf"), file, new_retentions=True).events()
    assert event.label == f"intron {retained + 1} retained"
    assert event.inclusion.samples["s"].low < share < event.inclusion.samples["s"].high


@pytest.mark.parametrize(
    ("names", "samples"),
    [
        ("t_R1_val_1 t_R2_val_2", "t t"),
        ("t_1_val_1 t_2_val_2", "t t"),
        ("t_R1.trimmed t_R2.trimmed", "t t"),
        ("t_1P t_2P", "t t"),
        ("t_S1_L001_R1_001_val_1 t_S1_L001_R2_001_val_2", "t_S1_L001 t_S1_L001"),
        ("t_1_R1 t_1_R2 t_2_R1 t_2_R2", "t_1 t_1 t_2 t_2"),
        ("t_R1_a t_R2_a t_R1_b t_R2_b", "t_a t_a t_b t_b"),
        ("t_1_R1 t_2_R1", ""),
        ("t_1.trimmed t_2.trimmed t_3.trimmed", ""),
    ],
)
def test_files_of_mates_are_one_sample(names, samples):
    names = names.split()
    files = [source("@r1\nACGT\n+\nIIII\n") for _ in names]
    assert list(mate_pairs(names, files).values()) == samples.split()
    others = [source(f"@{name}\nACGT\n+\nIIII\n") for name in names]
    assert mate_pairs(names, others) == {}
