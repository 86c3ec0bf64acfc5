"""What each table is taken for, what is said of it, and how the user overrules that."""

import json

import pytest

from bubbles.api.events import find_events
from bubbles.core.errors import InputError, OptionError
from bubbles.formats.source import Source
from bubbles.splicing.inputs.groups import read_groups
from bubbles.splicing.inputs.record import record_of
from tests.formats.helpers import workbook
from tests.splicing.studies import BAMS, CASES, GENES, READS, source, study_of

GENE = CASES / "se.gtf"
NUMBERED = CASES / "num.tsv"
FOUR = CASES / "four.tsv"


@pytest.fixture
def run(cli, monkeypatch):
    """The one event of a command line, if it has any, and its messages."""
    monkeypatch.chdir(CASES)

    def run(line):
        outcome = cli("events", *line.split(), "--format", "jsonl")
        return json.loads(outcome.out or "null"), outcome.err

    return run


def levels(event, of="samples"):
    return {name: own["psi"] for name, own in event[of].items()}


def psi_of(study):
    [event] = study.events()
    return {name: own.psi for name, own in event.inclusion.samples.items()}


def test_the_command_says_what_it_read(run):
    event, said = run("se.gtf num.tsv num_groups_r.csv --contrast ctrl,kd")
    assert event["contrast_delta"] == -0.6
    assert said.splitlines() == [
        "Read as annotation: se.gtf",
        "Read as junction counts: num.tsv",
        "Read as groups of samples: num_groups_r.csv, by the column 'condition'",
        "Samples by group: ctrl (1, 2), kd (3, 4)",
    ]


def test_plot_says_it_too(cli, tmp_path):
    said = cli("plot", GENE, CASES / "total.tsv", "--event", "G", "-o", tmp_path / "p.svg").err
    assert "Samples: a, b\nLeft out: the column 'total' of" in said


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("se.gtf num.tsv num_groups.csv", {"ctrl": 0.8, "kd": 0.2}),
        ("se.gtf four.tsv groups_first.tsv", {"wt": 0.8, "ko": 0.2}),
    ],
)
def test_a_heading_outranks_the_content(run, line, expected):
    event, said = run(line)
    assert levels(event, "groups") == expected and "Warning" not in said


@pytest.mark.parametrize(
    ("file", "expected", "left_out"),
    [
        ("featurecounts.jcounts", {"a": 0.8}, ""),
        ("junctions_float.bed", {"junctions_float": 0.8}, ""),
        ("score.tsv", {"s1": 0.8}, "'name' and 'score'"),
        ("total.tsv", {"a": 0.8, "b": 0.8}, "'total'"),
        ("star_cols.tsv", {"star_cols": 0.8}, "'motif', 'known', 'multi', 'maxspan' and 'gene'"),
        ("named.tsv", {"b": 0.8}, "'Index', 'Name' and 'Length'"),
        ("nfcore_tpm.tsv", {"ctrl": 0.8, "kd": 0.2}, "'gene_id'"),
    ],
)
def test_only_samples_are_samples(run, file, expected, left_out):
    event, said = run(f"se.gtf {file}")
    assert levels(event) == expected and event["support"] == 100 * len(expected)
    assert "Warning" not in said
    assert f"{left_out} of {file}" in said if left_out else "Left out" not in said


def test_samples_chooses_among_columns_and_files(run):
    event, said = run("se.gtf named.tsv tiny.sam se.tsv --samples Index,a --junctions total.tsv")
    assert event is None and "'b' is also in an earlier file" in said
    event, said = run("se.gtf named.tsv tiny.sam regtools.junc --samples Index,regtools")
    assert levels(event) == {"Index": 0.8, "regtools": 0.8}
    assert "the columns 'Name' and 'Length' of named.tsv; the samples b and tiny" in said
    event, said = run("se.gtf num.tsv num_groups.csv --samples 1,4")
    assert levels(event, "groups") == {"ctrl": 0.8, "kd": 0.2} and "Warning" not in said
    assert (
        "no sample '5' to use. The files hold 1, 2, 3 and 4" in run("se.gtf num.tsv --samples 5")[1]
    )


def test_samples_chooses_among_files_of_reads():
    study = study_of(*READS, samples=("liver",), k=21)
    assert study.samples.names == ("liver",)
    assert record_of(study).lines()[-1] == "Left out: the sample brain"
    with pytest.raises(OptionError, match="no sample 'lung'"):
        study_of(*READS, samples=("lung",))


def test_the_api_has_the_same_record(cli):
    files = GENE, CASES / "total.tsv", CASES / "groups_batch.tsv"
    frame = find_events(*files, group_by="treatment", samples="a")
    record = json.loads(json.dumps(frame.attrs["inputs"]))
    assert [file["role"] for file in record["files"]] == [
        "annotation",
        "junction counts",
        "groups of samples",
    ]
    assert [(each["name"], each["group"]) for each in record["samples"]] == [("a", "ctrl")]
    assert record["grouped_by"] == {str(files[2]): "treatment"}
    assert [each["name"] for each in record["left_out"]] == ["total", "b"]
    said = cli("events", *files, "--group-by", "treatment", "--samples", "a").err
    assert said == record["summary"] + "\n"
    regrouped = find_events(*files, group_by="treatment", groups={"a": "x", "b": "y"})
    assert regrouped.attrs["inputs"]["grouped_by"] == {}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("files", [GENES, BAMS], ids=["counts", "alignments"])
def test_the_shipped_samples_get_no_warning(files):
    if files is BAMS:
        pytest.importorskip("pysam")
    record = find_events(*files, gene="SIM1").attrs["inputs"]
    assert len(record["samples"]) == 6 and not record["left_out"]
    assert all("fit an intron" in each["facts"]["reads"] for each in record["samples"])


def test_a_missing_abundance_is_unknown(run):
    event, said = run("se.gtf tpm_nan.csv")
    assert (
        levels(event) == {"ctrl": None, "kd": 0.201} and "line 2: An abundance is missing" in said
    )
    assert (
        event["psi_note"]
        == "The table lacks a value that is needed here, so PSI is unknown in ctrl."
    )


def test_a_gap_in_one_of_a_forms_transcripts_is_not_passed_over():
    text = GENE.read_text()
    twice = text + "".join(line.replace('"inc"', '"inc2"') for line in text.splitlines(True)[:3])
    table = source("tx|a|b\ninc|4|4\ninc2|4|\nskip|2|2\n")
    assert psi_of(study_of(source(twice, "g.gtf"), table)) == {"a": 0.8, "b": None}


def test_a_missing_count_is_unknown_only_where_it_is_needed():
    rows = (
        "chr1|201|300|80|NA|80\nchr1|391|500|80|80|80\nchr1|201|500|20|20|20\nchr1|700|900|1|1|\n"
    )
    study = study_of(GENE, source(f"chrom|start|end|a|b|c\n{rows}"))
    assert psi_of(study) == {"a": 0.8, "b": None, "c": 0.8}
    assert "line 2: A count of 'b' is missing" in study.notes[0]


def test_an_empty_condition_is_not_passed_over(run):
    event, said = run("gene.gff3 counts.tsv groups_empty_condition.csv")
    assert event is None and "the column 'condition' is empty" in said
    event, _ = run("gene.gff3 counts.tsv groups_empty_condition.csv --group-by batch")
    assert list(event["groups"]) == ["one", "two"]


def test_a_code_page_is_doubted_and_can_be_named(run):
    assert "line 2: The text is not UTF-8" in run("gene.gff3 counts.tsv groups_cp1251.csv")[1]
    event, said = run("gene.gff3 counts.tsv groups_cp1251.csv --encoding cp1251")
    assert list(event["groups"]) == ["Дота Воману", "liver"] and "Warning" not in said


def test_a_sheet_and_a_delimiter_can_be_named(tmp_path):
    groups = [["sample", "group"], [1, "x"], [2, "x"], [3, "y"], [4, "y"]]
    book = tmp_path / "study.xlsx"
    book.write_bytes(workbook(notes=[["made", "today"]], groups=groups))
    (tmp_path / "groups.txt").write_text("".join(f"{a}:{b}\n" for a, b in groups))
    by_sheet = find_events(GENE, NUMBERED, book, sheet="groups")
    by_colon = find_events(GENE, NUMBERED, tmp_path / "groups.txt", delimiter=":")
    assert by_sheet["group_psi:y"][0] == by_colon["group_psi:y"][0] == 0.2


@pytest.mark.parametrize(
    "aliases",
    [
        (CASES / "aliases_quoted.tsv").read_text(),
        "ucsc,refseq,length\nchr1,NC_000001.11,248956422\n",
        "NC_000001.11;chr1;refseq\n1;chr1;ensembl\n",
        "My names\nchr1|NC_000001.11|248956422\nchr2|NC_000002.12|242193529\n",
    ],
)
def test_aliases_as_people_write_them(aliases):
    study = study_of(CASES / "ncbi.gtf", CASES / "one_SJ.out.tab", source(aliases))
    assert study.files[-1].role == "aliases" and psi_of(study) == {"one": 0}


@pytest.mark.parametrize("counts", [FOUR, NUMBERED], ids=["named", "numbered"])
@pytest.mark.parametrize(
    ("text", "nearest"),
    [
        ("chr1|201|300|1|2\nchr1|391|500|3|4\n", "junction counts, but it has no heading"),
        ("chrom|donor|end|a\nchr1|201|300|1\n", "junction counts, but .* junction's first base\\."),
        ("gene|chrom\nG|chr1\nH|chr2\n", "aliases of chromosomes, but its rows are not"),
        ("chr1|1000\nchr2|2000\n", "aliases of chromosomes"),
        (
            "gene|wt|ko\nG|1|2.5\nH|1|3\n",
            "abundances of transcripts, but no row names a transcript",
        ),
        ("mouse|diet\nm1|fat\nm2|lean\n", "groups of samples, but it names no sample"),
    ],
)
def test_a_table_that_fits_no_role_is_refused_with_the_nearest(counts, text, nearest):
    with pytest.raises(
        InputError, match=f"^odd.txt: this table fits no role.*nearest to {nearest}"
    ):
        study_of(GENE, counts, source(text, "odd.txt"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (",sample,condition\n1,A,x\n2,B,y\n", "the column 'sample' names no sample"),
        ("inc|80|20\nskip|20|80\n", "the table of abundances has no header"),
        ("chrom|start|end|gene\nchr1|201|300|G\n", "no sample, since 'gene' cannot be taken"),
    ],
)
def test_a_table_that_lacks_something_says_what(text, cause):
    with pytest.raises(InputError, match=f"^odd.txt.*{cause}"):
        study_of(GENE, NUMBERED, source(text, "odd.txt"))


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (",mouse,condition\n1,2,x\n2,1,y\n", "from 'mouse', though 'column 1' may name them"),
        (",mouse,condition\n1,A,x\n2,B,y\n", "from 'column 1', though 'mouse' may name them"),
        (
            "sample,group,condition\n1,a,x\n2,a,y\n",
            "by 'group'. Use --group-by to take 'condition'",
        ),
        ("sample,condition\n1,wild, type\n2,y\n3,y\n", "line 2: The row has 3 cells"),
        ("sample,condition,\n1,2,x\n2,1,y\n", "the first was read as R's row names"),
    ],
)
def test_a_guess_about_groups_is_said(text, doubt):
    file = source(text)
    read_groups(file, ["1", "2", "3"])
    assert doubt in " ".join(file.notes.warnings())


@pytest.mark.parametrize(
    ("samples", "cells"),
    [(["X1", "X2"], ["1", "2"]), (["01", "02"], ["1.0", "2.0"]), (["a.1", "a.2"], ["a-1", "a-2"])],
)
def test_samples_are_found_as_r_pandas_and_excel_respell_them(samples, cells):
    file = source("sample,group\n{},x\n{},y\n".format(*cells))
    assert read_groups(file, samples).groups == dict(zip(samples, "xy", strict=True))


def test_a_column_that_sums_the_others_is_doubted():
    text = (CASES / "total.tsv").read_text().replace("total", "Gesamt")
    assert "'Gesamt' is the sum of the others" in study_of(GENE, source(text)).notes[0]


def test_the_barcodes_of_cells_are_left_out():
    barcodes = source("barcode|group\nAAAA-1|neuron\nCCCC-1|glia\n", "barcodes.tsv")
    study = study_of(GENE, CASES / "tiny.sam", barcodes)
    assert record_of(study).lines()[-1] == "Left out: the file barcodes.tsv"
    assert "barcodes of single cells" in study.notes[-1]


def test_the_index_of_a_genome_is_no_table():
    index = Source.from_bytes(b"chr1\t1000\t6\t60\t61\n", "genome.fa.fai")
    assert study_of(GENE, FOUR, index).files[-1].role == "indexes"


@pytest.mark.parametrize("name", ["lc_perind_numers.counts", "se.tsv", "a_SJ.out.tab", "quant.sf"])
def test_a_table_whose_whole_lines_are_in_quotes(name):
    quoted = "".join(f'"{line}"\n' for line in (CASES / name).read_text().splitlines())
    assert psi_of(study_of(GENE, source(quoted, name))) == psi_of(study_of(GENE, CASES / name))


@pytest.mark.parametrize("emptied", [["inc"], ["inc", "skip"]])
def test_an_abundance_without_a_name_is_refused_for_that(emptied):
    text = (CASES / "quant.sf").read_text()
    for name in emptied:
        text = text.replace(name, "")
    with pytest.raises(InputError, match="line 2: the row has no transcript's name under 'Name'"):
        study_of(GENE, source(text, "quant.sf"))


@pytest.mark.parametrize("name", ["se.tsv", "a_SJ.out.tab", "regtools.junc"])
def test_a_total_is_no_junction(name):
    text = (CASES / name).read_text() + "Total|792|1300|180|120\n"
    study = study_of(GENE, source(text, name))
    assert psi_of(study) == psi_of(study_of(GENE, CASES / name))
    assert ["The row 'Total' was taken for" in note for note in study.notes] == [True]
