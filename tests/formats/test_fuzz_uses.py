"""Much of a file is kept as text and parsed only when it is used, so the uses are fuzzed too.

So are links, saved options, and the options of commands.
"""

import base64
import io
import json
import random
import sys
import zlib
from contextlib import suppress
from pathlib import Path

import click
import pytest

from bubbles import formats
from bubbles.algorithms.segments import Segments
from bubbles.cli import group
from bubbles.core.errors import BubblesError
from bubbles.formats import workspace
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
from bubbles.variant_sites.files import SITE_FORMATS
from bubbles.variant_sites.files.writing import write_sites
from bubbles.variant_sites.finder import find_sites
from bubbles.variant_sites.reference import choose_reference
from bubbles.variant_sites.selection import select_sites
from tests.formats.helpers import RICH_GFA, read
from tests.formats.mutations import RUNS, SEED, mutants, survives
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


def damaged_texts(label, document, runs=RUNS):
    """JSON data with damage to one of its texts. Damaged bytes seldom get past the parser."""
    rng = random.Random(f"{SEED}:{label}")
    for run in range(runs):
        places = list(_texts_in(copy := json.loads(json.dumps(document))))
        owner, key = rng.choices(places, [len(owner[key]) ** 2 for owner, key in places])[0]
        [data] = mutants(f"{label}{run}", owner[key].encode(), 1)
        owner[key] = data.decode(errors="replace")
        yield json.dumps(copy).encode()


def _texts_in(part):
    for key in part if isinstance(part, dict) else range(len(part)):
        if isinstance(part[key], str):
            yield part, key
        elif isinstance(part[key], dict | list):
            yield from _texts_in(part[key])


@pytest.mark.slow
@pytest.mark.parametrize("name", GFAS)
def test_what_a_gfa_file_keeps(name):
    use(read(GFAS[name]).graph)
    for data in mutants(name, GFAS[name].encode()):
        survives(data, lambda given: use(read(given, format="gfa", salvage=True).graph))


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
    (["sites", SMALL], "reference region min-length largest"),
    (["extract", SMALL, "--site", "s", "t"], "site"),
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
    (["course", MAP.parent / "teaching/course/lesson.toml", "-o", "out"], "title"),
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
