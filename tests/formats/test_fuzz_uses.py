"""Much of a file is kept as text and parsed only when it is used, so the uses are fuzzed too.

So are links, saved options, and the options of commands.
"""

import base64
import io
import json
import re
import sys
import zlib
from contextlib import suppress
from pathlib import Path

import click
import pytest

from bubbles import formats
from bubbles.algorithms.segments import Segments
from bubbles.algorithms.walks import parse_walk
from bubbles.cli import group
from bubbles.core.errors import BubblesError
from bubbles.diagnosis.checks.repairing import RepairOptions, repair_kind
from bubbles.formats import workspace
from bubbles.formats.sequence_graphs import fasta
from bubbles.formats.workspace.view import View
from bubbles.map.colours import colour_choices, colouring
from bubbles.map.find.lookup import search
from bubbles.map.reference import positions_on
from bubbles.splicing.figure import saved
from bubbles.ui.links import open_link, token_of
from bubbles.ui.state import Session
from bubbles.ui.widgets.map.settings import MapSettings, SavedView
from bubbles.ui.widgets.sites.reference import current_genes
from bubbles.variant_sites.extraction import PartChoice, extract_part
from bubbles.variant_sites.files import PLACED_FORMATS, SITE_FORMATS
from bubbles.variant_sites.files.writing import write_sites
from bubbles.variant_sites.finder import find_sites
from bubbles.variant_sites.reference import choose_reference
from bubbles.variant_sites.selection import select_sites
from tests.formats.helpers import RICH_GFA, read
from tests.formats.mutations import RUNS, damaged_texts, mutants, survives
from tests.splicing.studies import CASES, READS

MAP = Path(__file__).parents[1] / "map"
GFAS = {
    "walks": RICH_GFA.replace("*\tLN:i:1", "T").replace("1=", "0M"),
    "paths": (MAP / "small.gfa").read_text().replace("one", "x#1#c:5-29").replace("two", "y[7]"),
    "rgfa": (MAP / "rgfa.gfa").read_text(),
}


def use(graph):
    """All that reads a graph's tags, kept lines or names of paths."""
    segments = Segments(graph)
    for choice in colour_choices(segments):
        colouring(segments, choice)
    search(graph, "read")
    if graph.vertex_count:
        part = extract_part(graph, PartChoice(None, None, (graph.names[0],), 1, None))
        for each in graph, part:
            try:
                assert read(formats.to_bytes(each, "gfa"), format="gfa").graph.vertex_count
            except BubblesError as error:
                raise AssertionError("What was written cannot be read") from error
    if (reference := choose_reference(graph)) is not None:
        positions_on(segments, reference)
    sites = find_sites(graph, reference)
    for name in SITE_FORMATS:
        with suppress(BubblesError):
            write_sites(sites, select_sites(sites), io.BytesIO(), name)
    for name in PLACED_FORMATS:
        with suppress(BubblesError):
            write_sites(sites, select_sites(sites), io.BytesIO(), name, on_genome=True)
    for write in fasta.write_segments, fasta.write_paths:
        with suppress(BubblesError):
            write(graph, io.BytesIO())


@pytest.mark.slow
@pytest.mark.parametrize("name", GFAS)
def test_what_a_gfa_file_keeps(name):
    use(read(GFAS[name]).graph)
    for data in mutants(name, GFAS[name].encode()):
        survives(data, lambda given: use(read(given, format="gfa", salvage=True).graph))


@pytest.mark.slow
@pytest.mark.parametrize("name", GFAS)
def test_what_popping_and_merging_write(name):
    def repair(data):
        graph = read(data, format="gfa", salvage=True).graph
        for kind in ["pop", "merge"] if "coverage" in graph.vertex_data else ["merge"]:
            graph = repair_kind(graph, kind, RepairOptions(pops_haplotypes=True))[0].repaired.graph
        written = formats.to_bytes(graph, "gfa")
        try:
            assert read(written, format="gfa").graph.vertex_count == graph.vertex_count
        except BubblesError as error:
            raise AssertionError("What was written cannot be read") from error

    # A segment that was merged before brings its own list of parts.
    original = re.sub(r"(?m)^S\t.*", r"\g<0>\tmg:Z:x+,y-", GFAS[name], count=1).encode()
    repair(original)
    for data in mutants(name, original, RUNS // 2):
        survives(data, repair)


def test_a_typed_walk():
    graph = read(GFAS["paths"]).graph

    def spelled(data, circular=False):
        walk = parse_walk(graph, data.decode(errors="surrogateescape"))
        return fasta.walk_fasta(graph, walk, circular=circular)

    for text in b"s+,b-,t+", b">s<b>t":
        assert spelled(text).endswith("\nACGTACGTACACCATGCATTA\n")
        for run, data in enumerate(mutants("walk", text)):
            survives(data, spelled, run % 4 == 0)


@pytest.mark.slow
def test_links_and_workspaces_with_tags_attachments_and_a_view_of_the_map():
    session = Session(read(GFAS["walks"]).graph, "g.gfa")
    session.attachments = {"colours": "Name,Colour\na,red\n", "genes": "chr1\t2\t9\tG\t0\t+\n"}
    session.options["reference"] = "ref"
    MapSettings(session).keep_view(SavedView(3.5, 2, 11))
    MapSettings(session).hide_below(2.5)

    def follow(text):
        opened = Session(session.graph, "other")
        open_link(opened, "1." + base64.urlsafe_b64encode(zlib.compress(text)).decode())
        settings, graph = MapSettings(opened), opened.graph
        assert settings.least_coverage >= 0 and (settings.view is None or settings.view.width > 0)
        genes = current_genes(opened)
        assert read(workspace.to_bytes(graph, opened.view())).report.view == opened.view()
        use(graph)
        return genes

    text = zlib.decompress(base64.urlsafe_b64decode(token_of(session)[2:] + "=="))
    assert [gene.name for gene in follow(text)] == ["G"]
    given = json.dumps({"given": session.graph.fingerprint, "name": "g.gfa"}).encode()
    damaged = damaged_texts("link", json.loads(text))
    for data in *mutants("link", text), *mutants("given", given), *damaged:
        survives(data, follow)


@pytest.mark.slow
def test_saved_choices_of_a_figure(cli, tmp_path):
    options = {saved.EVENT: "G;E1", saved.STRANDEDNESS: "reverse"}
    values = {
        saved.NAMES: {"a": "first"},
        saved.GROUPS: {"first": "x", "b": "y"},
        saved.CONTRAST: ["x", "y"],
        saved.NUMBER_BY: ["inc"],
        saved.choice_option("rows"): ["first", "y"],
        saved.choice_option("panels"): ["title", "junctions", "psi"],
    }
    for name, value in values.items():
        saved.store(options, name, value)
    graph, file = read("s t").graph, tmp_path / "saved.json"

    def plot(data):
        file.write_bytes(workspace.to_bytes(graph, View(options=json.loads(data))))
        study = CASES / "se.gtf", CASES / "se.tsv"
        return cli("plot", *study, "--choices", file, "--format", "svg", "-o", "-")

    assert "first" in plot(json.dumps(options)).out
    for data in damaged_texts("choices", options, RUNS // 2):
        survives(data, plot)


STUDY = CASES / "se.gtf", CASES / "se.tsv", CASES / "groups_batch.tsv"
SMALL = MAP / "small.gfa"
#: For each command, arguments that work, and the options that are then tried.
COMMANDS = [
    (["sites", SMALL], "reference region min-length largest min-change"),
    (["extract", SMALL, "--site", "s", "t"], "site"),
    (["extract", SMALL, "--walk", "s+,a+"], "walk"),
    (["enumerate", SMALL], "max-bases"),
    (["enumerate", SMALL, "--ends"], "source limit"),
    (["check", SMALL], "drop keep"),
    (["check", SMALL, "--repair", "pop"], "max-pop"),
    (
        ["map", SMALL, "--format", "svg", "--colour", MAP / "colours.csv"],
        "colour-column label-column",
    ),
    (["events", *STUDY, "--group-by", "treatment", "--contrast", "ctrl,kd"], "paired-by"),
    (["events", STUDY[0], CASES / "tiny.sam"], "min-mapq encoding"),
    (["plot", *STUDY, "--gene", "G", "-o", "out.svg"], "gene"),
    (["plot", *STUDY, "--region", "chr1:1-900", "-o", "out.svg"], "region"),
    (["extract", SMALL, "--around", "a"], "around steps"),
    (["extract", SMALL, "--region", "one:3-12"], "region steps reference"),
    (["map", SMALL, "--format", "svg"], "colour seed path min-coverage reference genes"),
    (["check", SMALL, "--repair", "tip", "-o", "out.gfa"], "max-tip"),
    (
        ["check", SMALL, "--repair", "low-coverage", "--min-coverage", "3", "-o", "out.gfa"],
        "min-coverage",
    ),
    (["events", *STUDY], "group-by contrast number-by find samples delimiter sheet"),
    (["events", READS[0], "-k", "21"], "transcripts"),
    (
        ["plot", *STUDY, "--event", "G", "-o", "out.svg"],
        "event choices row min-reads transcript-rows width coverage-height",
    ),
    (["exercises", "--kind", "sum"], "kind seed count"),
    (["course", MAP.parent / "teaching/course/lesson.toml", "-o", "out"], "title encoding"),
]
ODD_NUMBERS = ["-1", "0", "nan", "inf", "1e308", str(2**31), str(2**63), "9" * 400]
# The last but one is what Python makes of an argument that is not UTF-8.
ODD_TEXTS = ["", " ", "(", '",\n', "²", "one:٣", "chr1:0-" + "9" * 20, "one:" + "9" * 20]
ODD_TEXTS += ["one:9-3", "caf\udce9", "x" * 5000]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "option"),
    [(command, f"--{name}") for command, names in COMMANDS for name in names.split()],
    ids=lambda value: value[0] if isinstance(value, list) else value,
)
def test_options(cli, tmp_path, monkeypatch, command, option):
    """Each value gives a result or a message, and never a traceback or a warning of numpy."""
    monkeypatch.chdir(tmp_path)
    sys.stderr.reconfigure(errors="backslashreplace")  # As it is outside a test.
    assert cli(*command).status == 0
    [own] = (each for each in group.get_command(None, command[0]).params if option in each.opts)
    for value in ODD_TEXTS if own.type is click.STRING else ODD_NUMBERS:
        outcome = cli(*command, option, *[value] * own.nargs)
        assert (outcome.status == 0) != ("Error: " in outcome.err), value
        assert "encountered in" not in outcome.err, value
