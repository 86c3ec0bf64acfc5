import csv
import io
import json
import math

import pytest

from bubbles.api.events import draw_event, find_events, splice_graph, suppa_events
from bubbles.core.errors import LimitError, OptionError
from bubbles.core.parallel import Workers
from bubbles.core.texts import reverse_complement
from bubbles.formats.annotations import read_annotation
from bubbles.formats.source import Source
from bubbles.splicing.inputs.opening import open_study
from bubbles.splicing.inputs.roles import Inputs
from bubbles.splicing.options import EventOptions
from tests.cli.test_workers import cluster  # noqa: F401
from tests.splicing.studies import FILES, GENES, READS, source, study_of

GTF = GENES[0]


@pytest.fixture
def events(cli):
    def run(*args):
        outcome = cli("events", *args, "--format", "jsonl")
        assert outcome.status == 0, outcome.err
        return [json.loads(line) for line in outcome.out.splitlines()]

    return run


def test_json_lines_of_an_annotation(events):
    [event] = events(FILES / "gene.gff3")
    assert {name: event[name] for name in ("gene", "type", "label", "code", "suppa_ids")} == {
        "gene": "G1",
        "type": "SE",
        "label": "exon 2 skipped",
        "code": "0,1-2^",
        "suppa_ids": ["G1;SE:chr1:200-401:490-801:-"],
    }
    assert event["legs"] == [["801^", "490-", "401^", "200-"], ["801^", "200-"]]


@pytest.mark.parametrize("suffix", ["json", "dot", "graphml"])
def test_a_converted_graph_gives_the_same_events(suffix, cli, events, tmp_path):
    original, converted = tmp_path / "x.gfa", tmp_path / f"x.{suffix}"
    segments = "S 1 ACGTA\nS 2 CGTAAGGTT\nS 3 CGTACGGTT\nS 4 GGTTC\n"
    links = "".join(f"L {tail} + {head} + 4M\n" for tail, head in ["12", "13", "24", "34"])
    original.write_text((segments + links).replace(" ", "\t"))
    cli("convert", original, converted)
    [event] = events(converted)
    assert [event] == events(original)


def test_json_lines_of_reads(events):
    [event] = events(FILES / "two.fq", "-k", 5, "--min-count", 1)
    assert (event["type"], event["label"]) == ("0a", "SNP C/G")
    assert event["sequences"] == ["TTGACCAAGGC", "TTGACGAAGGC"]


def test_files_in_any_order_or_by_option_give_one_table(cli):
    named = "--junctions", GENES[1], "--groups", GENES[2], "--genome", GENES[3]
    table = cli("events", *reversed(GENES)).out
    assert table == cli("events", GTF, *named).out
    rows = list(csv.DictReader(io.StringIO(table), delimiter="\t"))
    assert float(rows[0]["group_psi:brain"]) - float(rows[0]["group_psi:liver"]) > 0.6
    assert rows[-1]["psi:brain_1"] == "unknown"


@pytest.mark.parametrize(
    ("options", "ids"),
    [
        (["--gene", "sim2"], ["SIM2;E1", "SIM2;E2"]),
        (["--type", "MX", "--type", "RI"], ["SIM1;E6", "SIM2;E2"]),
        (["--min-support", "650"], ["SIM1;E6", "SIM2;E1"]),
        (["--find", "S:3,000-3,100"], ["SIM1;E5", "SIM1;E6"]),
        (["--find", "SIM1;E3"], ["SIM1;E3"]),
        (["--find", "SE:chrS:920-1401:1487-1801:+"], ["SIM1;E1"]),
    ],
)
def test_filters_and_searches(events, options, ids):
    assert [event["id"] for event in events(*GENES, *options)] == ids


def test_fasta_bed_and_a_search_by_sequence_agree_with_the_genome(cli, events):
    genome = "".join(GENES[3].read_text().splitlines()[1:])
    lines = cli("events", *GENES, "--format", "fasta").out.split()
    records = {name[1:]: bases for name, bases in zip(lines[::2], lines[1::2], strict=True)}
    bed = read_annotation(
        source(cli("events", GTF, "--format", "bed").out.replace("|", "/")), "bed"
    )
    spelled = {}
    for gene in bed.genes:
        for form in gene.transcripts:
            bases = "".join(genome[start - 1 : end] for start, end in form.exons)
            spelled[form.id.replace("/", "|")] = (
                reverse_complement(bases) if gene.strand == "-" else bases
            )
    assert records == spelled and len(records) == 16
    joint = records["SIM1;E1|SE|second|exon_3_skipped"]
    assert joint == genome[890:920] + genome[1800:1830]
    found = events(*GENES, "--find", reverse_complement(joint[20:40]))
    assert [event["id"] for event in found] == ["SIM1;E1", "SIM1;E3"]


def test_sequence_exports_and_a_search_through_a_merged_snp(cli, events):
    lines = cli("events", *READS, "--type", "3", "--format", "fasta").out.split()
    assert [line.partition("Type")[2] for line in lines[::2]] == [
        "_3|upper_path_length_84",
        "_3|lower_path_length_82",
    ]
    name, start, end, *_ = cli("events", *READS, "--type", "3", "--format", "bed").out.split("\t")
    assert f">{name}" == lines[0] and lines[1][: int(start)] + lines[1][int(end) :] == lines[3]
    [snp] = events(*READS, "--type", "0a")
    assert len(events(*READS, "--find", reverse_complement(snp["sequences"][1][30:55]))) == 3


def test_ioe_holds_no_made_up_transcript(cli):
    plain = cli("events", FILES / "gene.gtf", "--format", "ioe").out
    assert plain.splitlines() == [
        "seqname\tgene_id\tevent_id\talternative_transcripts\ttotal_transcripts",
        "chr1\tG1\tG1;SE:chr1:200-401:490-801:-\tT1\tT1,T2",
    ]
    more = FILES / "one.SJ.out.tab", "--new-junctions", 1, "--min-support", 1
    assert cli("events", FILES / "gene.gtf", *more, "--format", "ioe").out == plain


@pytest.mark.parametrize(
    ("text", "options", "reason"),
    [
        (
            "1\t0\t9\ta\t0\t+\t0\t0\t0\t1\t9\t0\n1\t20\t29\tb\t0\t+\t0\t0\t0\t1\t9\t0\n",
            [],
            "Every gene has one transcript",
        ),
        ("1\t0\t9\ta\t0\t+\t0\t0\t0\t1\t9\t0\n" * 2, [], "only transcripts with the same exons"),
        ((FILES / "gene.bed").read_text(), ["--type", "MX"], "none that is of type MX"),
        ((FILES / "two.fq").read_text(), [], "the longest has 14 letters. Lower k"),
        ((FILES / "two.fq").read_text(), ["-k", "5"], "set the minimum count to 1"),
    ],
)
def test_an_empty_result_gives_its_reason(cli, tmp_path, text, options, reason):
    (tmp_path / "in").write_text(text)
    outcome = cli("events", tmp_path / "in", *options, "--count")
    assert (outcome.status, outcome.out) == (0, "0\n") and reason in outcome.err


@pytest.mark.parametrize(
    ("args", "message"),
    [
        ([GENES[1]], "Give the annotation too"),
        ([GTF, FILES / "gene.bed"], "Give one annotation or one graph"),
        ([GENES[2]], "holds no genes and no sequences"),
        ([GTF, "--format", "fasta"], "Give the genome"),
        ([GTF, READS[0], "--format", "fasta"], "as a genome, this has 1, 2"),
        ([GTF, "--gene", "SIM3"], "Did you mean"),
        ([GTF, "--min-support", "3"], "Support needs junction counts"),
        ([GTF, GENES[1], GENES[1]], "also in an earlier file"),
        ([*READS, "--format", "ioe"], "Give an annotation"),
        ([*READS, "-k", "1"], "Choose one from 3 to 255"),
        ([*READS, "--min-relative-coverage", "5"], "from 0 to below 1"),
    ],
)
def test_a_refusal_names_its_remedy_and_leaves_no_file(cli, tmp_path, args, message):
    outcome = cli("events", *args, "-o", tmp_path / "out")
    assert outcome.status == 1 and message in outcome.err and not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "args",
    [
        ["annotations/gencode_isotools.gff3.gz"],
        ["annotations/gencode33basic_chr22.gtf.gz", "--format", "ioe"],
        ["kissplice/cdna_gencode28_k41/graph.edges.gz", "--method", "sfs"],
    ],
)
@pytest.mark.slow
def test_workers_give_the_same_output_in_the_same_order(cli, data, args):
    alone = cli("events", data / args[0], *args[1:]).out
    assert alone.count("\n") > 500
    assert cli("events", data / args[0], *args[1:], "--workers", 2).out == alone


@pytest.mark.slow
def test_a_cluster_gives_the_same_output(cli, cluster):  # noqa: F811
    for files in GENES, READS:
        assert cli("events", *files, "--scheduler", cluster[0]) == cli("events", *files)


@pytest.mark.parametrize("files", [[*GENES, "--workers", 2], READS])
def test_too_many_events_in_one_place_are_refused(cli, monkeypatch, files):
    monkeypatch.setenv("BUBBLES_MAX_RESULTS", "2")
    assert "raise BUBBLES_MAX_RESULTS" in cli("events", *files).err


def test_only_events_that_are_held_count_against_the_limit(cli, monkeypatch):
    monkeypatch.setenv("BUBBLES_MAX_RESULTS", "2")
    assert cli("events", GTF, "--gene", "SIM1", "--count").out == "6\n"
    assert list(find_events(GTF, gene="SIM1", type="SE")["id"]) == ["SIM1;E1", "SIM1;E3"]
    with pytest.raises(LimitError, match="the number of events"):
        find_events(GTF)


def test_the_api_takes_workers_and_the_commands_filters():
    assert find_events(GTF, workers=Workers(2)).equals(find_events(GTF, workers=1))
    assert list(find_events(*GENES, find="SIM1", min_support=600)["type"]) == ["SE", "MX"]
    with pytest.raises(OptionError, match="inside the workers"):
        find_events(GTF, workers=Workers(2), scheduler="ADDRESS")
    with pytest.raises(TypeError, match="'gen'"):
        find_events(GTF, gen="SIM1")


def test_options_that_a_graph_cannot_honour_are_named(cli, tmp_path):
    (tmp_path / "g.nodes").write_text("0\tACGTA\n1\tCGTAC\n")
    (tmp_path / "g.edges").write_text("0\t1\tFF\n1\t0\tRR\n")
    said = cli("events", *sorted(tmp_path.iterdir()), "--min-count", 5).err
    assert "applies only to reads" in said and "filter was not applied" in said


def test_of_kissplices_two_edge_files_the_filtered_one_is_read(cli, tmp_path):
    (tmp_path / "g_C0.05.edges").write_text("0\t1\tFF\n1\t0\tRR\n")
    assert "in its .nodes file" in cli("events", tmp_path / "g_C0.05.edges").err
    (tmp_path / "g.nodes").write_text("0\tACGTA\n1\tCGTAC\n")
    (tmp_path / "g.edges").write_text("0\t1\tFF\n1\t0\tRR\n")
    outcome = cli("events", *sorted(tmp_path.iterdir()))
    assert outcome.status == 0 and "g.edges is this graph before its filter" in outcome.err
    assert cli("events", tmp_path / "g.edges", tmp_path / "g.edges").status == 1


def test_the_comparison_counts_what_each_method_lists(cli, events, data):
    graph = data / "kissplice/cdna_chr9_k41/graph.edges.gz", "--min-relative-coverage", 0
    graph += "--max-branching", 1
    rows = {row["method"]: row for row in events(*graph, "--compare")}
    union = events(*graph, "--method", "bfs", "--method", "dfs")
    bounded = [event["sequences"] for event in events(*graph)]
    assert rows["BFS + DFS"]["events"] == len(union)
    assert rows["BFS + DFS"]["shared"] == sum(event["sequences"] in bounded for event in union)
    assert rows["BFS + DFS"]["highly_branching"] == len(union) - rows["BFS + DFS"]["shared"] > 0


def test_the_api_gives_frames_graphs_and_figures(tmp_path):
    frame = find_events(*GENES[:2], groups={"brain_1": "x", "liver_1": "y"}).set_index("id")
    assert frame.loc["SIM1;E1", "group_psi:x"] == frame.loc["SIM1;E1", "psi:brain_1"] > 0.8
    assert math.isnan(frame.loc["SIM2;E2", "psi:brain_1"])
    assert list(find_events(*READS, method=["dfs", "bfs"])["type"]).count("0a") == 1
    assert list(suppa_events(GTF, "SIM2")["alternative_transcripts"]) == ["SIM2-203", "SIM2-202"]
    graph = splice_graph(*GENES[:2], gene="SIM1", new_junctions=5)
    assert [(u, v) for u, v, new in graph.edges(data="new") if new] == [("1487^", "2501-")]
    draw_event(*GENES, event="SIM1;E1").save(tmp_path / "exon.svg")
    assert "SIM1: exon 3 skipped" in (tmp_path / "exon.svg").read_text()
    with pytest.warns(UserWarning, match="Lower k"):
        assert find_events(FILES / "two.fq").empty
    with pytest.raises(OptionError, match="no sample 'typo'"):
        find_events(*GENES[:2], groups={"typo": "x"})


def test_an_annotation_that_was_read_alone_is_not_read_again():
    overlapping = 'c|x|exon|{}|90|.|+|.|gene_id "g"; transcript_id "t";\n'
    text = GTF.read_text() + overlapping.format(1) + overlapping.format(5)
    alone = study_of(source(text))
    inputs = Inputs.of([source(text), Source.from_path(GENES[1])])
    study = open_study(inputs, EventOptions(), alone)
    assert study.annotation is alone.annotation and len(study.samples.names) == 6
    assert study.notes == alone.notes != []
