"""Junction BED, and the results of rMATS, SUPPA and the tools that quantify transcripts."""

import csv
import gzip
import json
from collections import Counter

import pytest

from bubbles.api.events import find_events
from bubbles.core.errors import InputError
from bubbles.formats.source import Source
from bubbles.splicing.genes.other_tools import NO_GENE
from bubbles.splicing.inputs.junctions import junction_format, read_junctions
from tests.splicing.studies import CASES, FILES, source, study_of

GENE, RMATS = CASES / "se.gtf", CASES / "SE.MATS.JC.txt"


def test_regtools_anchors_lie_around_the_introns_of_its_bam(data):
    pysam = pytest.importorskip("pysam")
    table = read_junctions(Source.from_path(data / "alignments/hcc1395/regtools.bed"))
    with pysam.AlignmentFile(data / "alignments/hcc1395/reads.bam") as file:
        introns = file.find_introns(file.fetch())
    assert len(table.reads) > 20
    assert all(introns[each.first - 1, each.last] == reads for each, [reads] in table.reads.items())


def test_transcripts_of_two_exons_are_not_taken_for_junctions():
    line = "chr1|100|590|tx{}|0|+|100|590|0|2|100,90|0,400\n"
    assert junction_format(source(line.format(1) + line.format(2), "genes.bed")) is None
    assert junction_format(Source.from_path(FILES / "gene.bed")) is None
    unnamed = source((CASES / "regtools.junc").read_text().replace("JUNC", "x"), "s.bed")
    assert next(study_of(GENE, unnamed).events()).inclusion.samples["s"].psi == 0.8


@pytest.mark.parametrize(
    "text",
    [
        "chrom s\nchr1:200:301:clu_1_NA 80/180\n"
        "chr1:390:501:clu_1 80/180\nchr1:200:501:clu_1_+ 20/180\n",
        "s\nchr1:201-300|80\nchr1:391-500|80\nchr1:201-500|20\n",
        "chrom|start|end|name|score|strand|splice_site\n"
        "chr1|200|301|J|80|+|GT-AG\nchr1|390|501|J|80|+|GT-AG\nchr1|200|501|J|20|+|GT-AG\n",
        'track name=junctions description="TopHat junctions"\n'
        + (CASES / "regtools.junc").read_text(),
        "Name|Length|EffectiveLength|TPM|NumReads\ntranscript:inc|1|1|8|1\nskip|1|1|2|1\n",
        "target_id|length|eff_length|est_counts|tpm\ninc|9|9|9|8\nskip|9|9|9|2\n",
        "s\ninc|8.0\nskip|2\nother|1e3\n",
    ],
)
def test_other_tables_of_one_sample(text):
    [event] = study_of(GENE, source(text, "s.txt")).events()
    assert event.inclusion.samples["s"].psi == pytest.approx(0.8)


def test_salmons_samples_are_named_after_their_folders_and_a_missing_form_is_unknown():
    text = (CASES / "quant.sf").read_text()
    files = source(text, "run/a/quant.sf"), source(text.replace("skip", "x"), "run/b/quant.sf")
    [event] = study_of(GENE, *files).events()
    assert {name: own.psi for name, own in event.inclusion.samples.items()} == {
        "a": pytest.approx(0.8),
        "b": None,
    }
    assert "no transcript of the second form" in event.inclusion.note


def test_a_tools_figures_stand_beside_ours(cli):
    dpsi = source("a-b_dPSI|a-b_p-val\nG;SE:chr1:200-301:390-501:+|-0.6|0.01\n", "x.dpsi")
    [event] = study_of(GENE, dpsi).events()
    assert [(each.row.delta, each.row.p) for each in event.reported] == [(-0.6, 0.01)]
    lines = cli("events", GENE, CASES / "se.tsv", RMATS, CASES / "events.psi").out.splitlines()
    [row] = csv.DictReader(lines, delimiter="\t")
    assert (row["psi:a"], row["tool"]) == ("0.8", "rMATS; SUPPA")
    assert (row["tool_psi"], row["tool_q_value"]) == ("0.8,0.773,0.2,0.22; 0.8,0.2", "1e-08; NA")


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("chr1", "chr2", NO_GENE),
        ("\t+\t", "\t-\t", "lies on the other strand"),
        ("\t300\t", "\t310\t", "No transcript of G has the intron 201-310."),
    ],
)
def test_a_row_without_an_event_is_counted_and_listed(cli, tmp_path, old, new, reason):
    (table := tmp_path / "SE.txt").write_text(RMATS.read_text().replace(old, new))
    said = cli("events", GENE, table).err
    assert "0 matched an event and 1 did not" in said and reason in said
    cli("events", GENE, table, "--unmatched", tmp_path / "rest.tsv")
    assert reason in (tmp_path / "rest.tsv").read_text()
    assert cli("events", GENE, table, "--unmatched", table).status == 1
    with pytest.warns(UserWarning, match="did not"):
        assert reason in find_events(GENE, table).attrs["unmatched"][0]["reason"]


def test_a_bad_figure_gets_its_line():
    with pytest.raises(InputError, match="line 2: the level '80' is no number from 0 to 1"):
        study_of(GENE, source(RMATS.read_text().replace("0.8,", "80,")))


def test_text_from_the_files_stays_text(cli, tmp_path):
    name = '<b>"a",b</b>'
    (tmp_path / "x.psi").write_text(f"{name}\tb\nG;SE:chr1:200-301:390-501:+\t1\t0\n{name}\t1\t0\n")
    rest = tmp_path / "rest.tsv"
    out = cli("events", GENE, tmp_path / "x.psi", "--format", "jsonl", "--unmatched", rest).out
    assert json.loads(out)["reported"][0]["psi"] == {name: 1, "b": 0}
    assert next(csv.DictReader(rest.read_text().splitlines(), delimiter="\t"))["id"] == name


def test_each_of_suppas_events_leads_to_one_that_holds_it(data):
    annotation = data / "annotations/gencodeM10_9genes.gtf.gz"
    with gzip.open(data / "annotations/gencodeM10_9genes.gtf.suppa.ioe.gz", "rt") as file:
        rows = {row["event_id"]: row for row in csv.DictReader(file, delimiter="\t")}
    study = study_of(annotation, source("s\n" + "".join(f"{name}|0.5\n" for name in rows)))
    found = [(event, each) for event in study.events() for each in event.reported]
    assert sorted(each.row.id for _, each in found) == sorted(rows)
    for event, (row, form) in found:
        alternative = set(rows[row.id]["alternative_transcripts"].split(","))
        assert row.id in event.suppa_ids
        assert alternative & {each.id for each in event.forms[form].transcripts}


@pytest.mark.slow
def test_each_real_rmats_row_is_matched_or_has_its_reason(data):
    folder = data / "results/rmats"
    study = study_of(folder / "Ensembl85_examples.gtf.gz", *sorted(folder.glob("*.MATS.*")))
    matched, unmatched = study.matches()
    ids = {gene.id for gene in study.genes}
    with_gene = Counter(
        path.name
        for path in folder.glob("*.MATS.*")
        for line in gzip.decompress(path.read_bytes()).decode().splitlines()
        if line.split("\t")[1].strip('"').partition(".")[0] in ids
    )
    explained = [row for row, reason in unmatched if reason != NO_GENE]
    rows = [row for row in (*(row for row, _, _ in matched), *explained) if row.gene[:15] in ids]
    assert Counter(row.file.rpartition("/")[2] for row in rows) == with_gene
    kinds = {
        "SE": "skipping",
        "RI": "retention",
        "MXE": "exclusive",
        "A5SS": "donor",
        "A3SS": "acceptor",
    }
    pairs = [(event, each.row) for event in study.events() for each in event.reported]
    assert len(pairs) == len(matched) > 10
    assert all(kinds[row.type] in event.kinds for event, row in pairs)


def test_suppas_table_of_transcripts_is_not_taken_for_groups():
    with pytest.raises(InputError, match=r"iso\.psi: no row starts with an event's ID"):
        study_of(GENE, CASES / "se.tsv", source("a\tb\nG;inc\t0.8\t0.2\n", "iso.psi"))
