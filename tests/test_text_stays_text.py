"""No name changes the structure of an output, whatever it holds.

A workspace can give any text to a segment, a path or a tag, and a file's name to a sample.
"""

import csv
import io
import json
import re
import sys
from dataclasses import replace
from html import escape
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from streamlit.testing.v1 import AppTest

import bubbles
from bubbles.core import tags
from bubbles.core.graph import Graph
from bubbles.core.texts import Texts
from bubbles.formats import read_bytes, workspace
from bubbles.formats.workspace.view import View
from bubbles.splicing.figure import saved
from bubbles.ui import jobs
from bubbles.ui.pages.explore.site_list import _sites_file
from bubbles.ui.server import HOME
from bubbles.ui.text import plain as escaped
from bubbles.variant_sites.finder import find_sites
from tests.formats.helpers import read, tabbed
from tests.splicing.studies import CASES

ODD = "\"=1+1\t</script><u>&amp;{{7*7}}',;\nS\tx\tA\r\né 猫\x1b\x85\u2029%"
GFA = tabbed("""
    S s ACGT
    S a G
    S b T
    S t CCA
    L s + a + 0M
    L s + b + 0M
    L a + t + 0M
    L b + t + 0M
    P ref s+,a+,t+ *
    P other s+,b+,t+ *
""")


@pytest.fixture
def odd_file(tmp_path):
    """A SNP whose segments, paths, tags and kept lines all hold the odd text."""
    graph = read(GFA).graph
    graph = replace(
        graph,
        names=Texts.of(ODD + name for name in graph.names),
        paths={ODD + name: steps for name, steps in graph.paths.items()},
        path_data={f"{ODD}ref": f"P\tref\t\t*\tXX:Z:{ODD}"},
        vertex_data={
            **graph.vertex_data,
            tags.TAGS: Texts.of([f"XX:Z:{ODD}"] * 8),
            tags.RECORDS: Texts.of([f"A\ts\t{ODD}", *[""] * 7]),
        },
        arc_data={**graph.arc_data, tags.LINK_FIELDS: Texts.of(["0M\tXX:Z:\rS\tx\tA"] * 8)},
        facts={tags.HEADER: f"# {ODD}"},
    )
    (tmp_path / "odd.json").write_bytes(workspace.to_bytes(graph, View()))
    return tmp_path / "odd.json"


def table(text):
    header, *rows = csv.reader(io.StringIO(text, newline=""), "excel-tab")
    return [dict(zip(header, row, strict=True)) for row in rows]


def json_rows(text):
    return [json.loads(line) for line in text.removesuffix("\n").split("\n")]


def svg_text(text):
    root = ElementTree.fromstring(text)
    harmless = {"rect", "text", "polyline", "polygon", "metadata"}
    assert {each.tag.partition("}")[2] for each in root} <= harmless
    return " ".join(root.itertext())


def elements(page):
    found, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, _: found.append(tag)
    parser.feed(page)
    return found


def test_sites_and_their_alleles(cli, odd_file):
    def sites(*options):
        return cli("sites", odd_file, "--reference", f"{ODD}ref", *options).out

    for [row] in table(sites()), json_rows(sites("--format", "jsonl")):
        assert (row["start"], row["chrom"]) == (f"{ODD}s+", f"{ODD}ref")
    alleles = json_rows(sites("--alleles", "--format", "jsonl"))
    assert alleles[1]["carriers"] == [f"{ODD}other"]
    for row, allele in zip(table(sites("--alleles")), alleles, strict=True):
        for column in "walk", "carriers":
            assert list(csv.reader(io.StringIO(row[column], newline=""))) == [allele[column]]
    assert [len(line.split()) for line in sites("--format", "bed").splitlines()] == [9]
    vcf = [line for line in sites("--format", "vcf").splitlines() if not line.startswith("##")]
    assert [len(line.split()) for line in vcf] == [10, 10]
    assert sites("--format", "fasta").splitlines()[1::2] == ["G", "T"]


def test_sites_on_the_genome(cli, odd_file):
    def lines(name):
        out = cli(
            "sites", odd_file, "--reference", f"{ODD}ref", "--on-genome", "--format", name
        ).out
        return [line for line in out.splitlines() if not line.startswith("##")]

    assert [len(line.split()) for line in lines("vcf")] == [10, 10]
    assert [len(line.split()) for line in lines("bed")] == [9]


def test_the_headers_of_fasta(cli, odd_file, tmp_path):
    def records(*options):
        lines = cli("convert", odd_file, "-", "--format", "fasta", *options).out.splitlines()
        return dict(zip(map(unquote, lines[::2]), lines[1::2], strict=True))

    assert records() == {f">{ODD}s": "ACGT", f">{ODD}a": "G", f">{ODD}b": "T", f">{ODD}t": "CCA"}
    assert records("--paths") == {f">{ODD}ref": "ACGTGCCA", f">{ODD}other": "ACGTTCCA"}
    bubbles.write_fasta(odd_file, tmp_path / "walk.fa", walk=[f"{ODD}s+", f"{ODD}a+"])
    title, bases = (tmp_path / "walk.fa").read_text("utf-8").splitlines()
    assert (len(title.split()), bases) == (3, "ACGTG") and "\x1b" not in title


def test_the_table_of_ends(cli, odd_file):
    ends = "enumerate", odd_file, "--ends"
    [row], [record] = table(cli(*ends).out), json_rows(cli(*ends, "--format", "jsonl").out)
    for each in row, record:
        assert (each["source"], each["target"], each["bubbles"]) == (f"{ODD}s+", f"{ODD}t+", "1")
    assert list(csv.reader(io.StringIO(row["leg1"], newline=""))) == [record["legs"][0]]


def test_a_merged_segment_and_its_tags(cli, odd_file, tmp_path):
    repairs = "--drop", f"{ODD}b", "--repair", "merge"
    assert cli("check", odd_file, *repairs, "--save", tmp_path / "out.gfa").status == 0
    graph = read((tmp_path / "out.gfa").read_bytes()).graph
    assert (graph.vertex_count, graph.arc_count) == (2, 0)
    assert graph.vertex_data["sequence"][0] == "ACGTGCCA"
    assert [part[-2:] for part in tags.tag_texts(graph, "mg")[0].split(",")] == ["s+", "a+", "t+"]


def test_the_labels_of_tgf(tmp_path):
    (tmp_path / "g.tgf").write_text("1 </script><u>\n2 b\n#\n1 2 </svg><u>\n")
    page = bubbles.draw(tmp_path / "g.tgf").to_html()
    assert elements(page) == elements(bubbles.draw(Graph.from_arcs(["st"])).to_html())


@pytest.mark.parametrize("name", ["vcf", "fasta"])
def test_a_sequence_that_is_not_one(cli, tmp_path, name):
    graph = read(GFA).graph
    bases = Texts.of(own.replace("T", "\n>,\t") for own in graph.vertex_data["sequence"])
    graph = replace(graph, vertex_data={**graph.vertex_data, "sequence": bases})
    (tmp_path / "g.json").write_bytes(workspace.to_bytes(graph, View()))
    out = cli("sites", tmp_path / "g.json", "--reference", "ref", "--format", name).out
    lines = [line for line in out.splitlines() if not line.startswith("#")]
    alleles = lines[1::2] if name == "fasta" else lines[0].split("\t")[3:5]
    assert len(lines) == (4 if name == "fasta" else 1) and all(map(str.isalpha, alleles))


@pytest.mark.parametrize("command", [["convert"], ["extract", "--around", f"{ODD}s", "-o"]])
def test_gfa_with_its_kept_lines(cli, odd_file, tmp_path, command):
    assert cli(command[0], odd_file, *command[1:], tmp_path / "out.gfa").status == 0
    graph = read((tmp_path / "out.gfa").read_bytes()).graph
    assert (graph.vertex_count, graph.arc_count, len(graph.paths)) == (8, 8, 2)


@pytest.mark.slow
def test_the_map_with_its_genes_and_labels(cli, odd_file, tmp_path):
    markup = "</script><u>é"
    graph = tmp_path / "g.gfa"
    graph.write_text(GFA)
    (tmp_path / "c.csv").write_text(f"Name,{markup}1\ns,{markup}2\n", "utf-8")
    (tmp_path / "g.bed").write_text(f"ref\t0\t6\t{markup}3\n", "utf-8")
    files = "--colour", tmp_path / "c.csv", "--genes", tmp_path / "g.bed", "--reference", "ref"
    said = svg_text(cli("map", graph, *files, "--format", "svg").out)
    assert all(f"{markup}{number}" in said for number in "123")
    named = odd_file, "--path", f"{ODD}other", "--colour", "XX"
    assert "=1+1" in svg_text(cli("map", *named, "--format", "svg").out)
    assert json_rows(cli("map", odd_file, "--format", "jsonl").out)[0]["name"] == f"{ODD}s"
    assert cli("map", *named, "-o", tmp_path / "m.png").status == 0
    Image.open(tmp_path / "m.png").verify()
    plain = elements(cli("map", graph, "--format", "html").out)
    for options in named, (graph, *files):
        assert elements(cli("map", *options, "--format", "html").out) == plain


@pytest.mark.slow
def test_the_picture_of_a_site(odd_file, tmp_path):
    figure = bubbles.draw_site(odd_file, f"{ODD}s+", f"{ODD}t+")
    for suffix in "svg", "png", "pdf":
        figure.save(tmp_path / f"site.{suffix}")
    assert "=1+1" in svg_text((tmp_path / "site.svg").read_bytes())


@pytest.mark.parametrize("sample", ['"a', "a\tb", "a\nb", "a\x1b]0;b", "<u>é 猫,;"])
def test_events_of_a_sample_that_is_named_by_its_file(cli, tmp_path, sample):
    if sys.platform == "win32":
        pytest.skip("Windows has no such names of files")
    (path := tmp_path / f"{sample}.sam").write_bytes((CASES / "tiny.sam").read_bytes())
    outcome = cli("events", CASES / "se.gtf", path)
    [row] = table(outcome.out)
    assert row[f"psi:{sample}"] == "0.75"
    starts = [line.split()[0] for line in outcome.err.splitlines()]
    assert starts[:3] == ["Read", "Read", "Samples:"] and "\x1b" not in outcome.err


def test_events_with_groups_and_a_contrast(cli, tmp_path):
    (tmp_path / "groups.csv").write_text('sample,group\na,"x\ty"\nb,"""<u>"\n')
    files = CASES / "se.gtf", CASES / "se.tsv", tmp_path / "groups.csv"
    [row] = table(cli("events", *files, "--contrast", 'x\ty,"""<u>"').out)
    assert (row["group_psi:x\ty"], row["contrast_delta"]) == ("0.8", "-0.6")


@pytest.mark.slow
@pytest.mark.parametrize("name", [ODD, "\ud800\0"], ids=["odd", "broken"])
def test_a_figure_with_saved_names(cli, tmp_path, name):
    options = {saved.EVENT: "G"}
    saved.store(options, saved.NAMES, {"a": f"sample{name}"})
    saved.store(options, saved.GROUPS, {"b": f"group{name}"})
    saved.store(options, saved.CONTRAST, [f"sample{name}", f"group{name}"])
    choices = tmp_path / "saved.json"
    choices.write_bytes(workspace.to_bytes(Graph.from_arcs(["st"]), View(options=options)))
    for suffix in "svg", "png", "pdf":
        files = CASES / "se.gtf", CASES / "se.tsv", "--choices", choices
        assert cli("plot", *files, "-o", tmp_path / f"f.{suffix}").status == 0
    assert "group" in svg_text((tmp_path / "f.svg").read_bytes())


@pytest.mark.slow
@pytest.mark.parametrize("place", [("--gene", "G"), ("--region", "chr1:1-900")])
def test_a_figure_of_a_gene_or_a_region(cli, tmp_path, place):
    odd = "</svg><u>&amp\x1b\ufffe"
    genes = re.sub(r'(?<=transcript_id ")', odd, (CASES / "se.gtf").read_text())
    (tmp_path / "g.gtf").write_text(genes.replace('"G";', f'"G"; gene_name "g{odd}";'), "utf-8")
    counts = (CASES / "se.tsv").read_text().replace("\ta\t", "\t<u>\x1b\t")
    (tmp_path / "c.tsv").write_text(counts)
    outcome = cli(
        "plot", tmp_path / "g.gtf", tmp_path / "c.tsv", *place, "--format", "svg", "-o", "-"
    )
    assert "g</svg><u>&amp" in svg_text(outcome.out)


@pytest.mark.slow
def test_every_text_of_a_lesson_in_the_course_and_its_notes(cli, tmp_path):
    def pages(text):
        (tmp_path / "my.toml").write_text(text, "utf-8")
        assert cli("course", tmp_path / "my.toml", "-o", tmp_path).status == 0
        return [path.read_text("utf-8") for path in sorted(tmp_path.rglob("*.html"))]

    text = (Path(__file__).parent / "teaching/course/every_key.toml").read_text("utf-8")
    plain = pages(text)
    text = re.sub(r"\b(?=An? [a-z]|More|rung|words|Intervals)", "</script><u>&amp;", text)
    marked = pages(text.replace('b"', '<u>"').replace('"b t', '"<u> t'))
    assert list(map(elements, marked)) == list(map(elements, plain))
    assert "&lt;u&gt;&amp;amp;A caption" in (tmp_path / "notes.html").read_text("utf-8")


@pytest.mark.slow
def test_the_title_of_a_course(cli, tmp_path):
    (tmp_path / "my.toml").write_text('version = 1\ntitle = "A"\n[[stop]]\ntitle = "B"\ntext = "C"')

    def page(title):
        assert cli("course", tmp_path / "my.toml", "--title", title, "-o", tmp_path).status == 0
        return "".join(
            (tmp_path / name).read_text("utf-8") for name in ("index.html", "notes.html")
        )

    assert elements(page(f"</title>{ODD}\udce9")) == elements(page("Plain"))


@pytest.mark.slow
def test_the_page_of_a_picture(odd_file):
    page, plain = (bubbles.draw(graph).to_html() for graph in (odd_file, Graph.from_arcs(["st"])))
    assert elements(page) == elements(plain) and "{{7*7}}" in page


MARKUP = "*<u>*"


def markdown_in(app):
    """All that Streamlit reads as Markdown or HTML: bodies, labels and tooltips."""
    assert not app.run().exception
    texts = []
    for element in app.main:
        parts = [getattr(element, "proto", None)]
        parts += [getattr(parts[0], name, None) for name in ("popover", "expandable", "tab")]
        texts += (getattr(part, key, "") for part in parts for key in ("body", "label", "help"))
        if element.type == "button_group":
            texts += (option.content for option in element.proto.options)
    return "\n".join(text for text in texts if isinstance(text, str))


@pytest.mark.slow
def test_the_pages_of_sites_the_map_and_splicing(monkeypatch):
    monkeypatch.setenv("BUBBLES_KERNELS", "plain")
    monkeypatch.setattr(jobs, "_PATIENCE_SECONDS", 120)
    app = AppTest.from_file(str(HOME / "app.py"), default_timeout=120).run()
    session = app.session_state["session"]

    def check(page):
        said = markdown_in(app.switch_page(f"pages/{page}.py"))
        assert not re.findall(".{,80}<u>.{,80}", said), page
        assert escaped(MARKUP) in said or escape(MARKUP) in said, page

    text = re.sub(r"\b(?=(ref|other|[sabt])\b)", MARKUP, GFA)
    reading = read(text.replace("ACGT", f"ACGT\tXX:Z:{MARKUP}"), MARKUP)
    session.open(reading.graph, MARKUP, reading)
    session.attachments = {
        "colours": f"Name,{MARKUP}\n{MARKUP}s,{MARKUP}\n",
        "genes": f"{MARKUP}ref\t0\t6\t{MARKUP}\n",
    }
    session.options |= {"explore.colour": "colours", "superbubbles.view": "Sites"}
    session.choose_source(0)
    check("Explore")
    session.choose_superbubble(0, 6)
    check("Explore")
    check("Superbubbles")

    uploads = {
        "g.gtf": re.sub(r'(?<=_id ")', MARKUP, (CASES / "se.gtf").read_text()),
        "c.tsv": (CASES / "se.tsv").read_text().replace("\ta\t", f"\t{MARKUP}\t"),
        "groups.tsv": f"sample\t{MARKUP}\n{MARKUP}\t{MARKUP}1\nb\t{MARKUP}2\n{MARKUP}c\tx\n",
        "x.psi": f"{MARKUP}\tb\n{MARKUP}G;SE:chr1:200-301:390-501:+\t1\t0\n{MARKUP}\t1\t0\n",
    }
    app.switch_page("pages/Splicing.py").run().file_uploader[0].set_value(
        [(MARKUP + name, content.encode(), "text/plain") for name, content in uploads.items()]
    )
    check("Splicing")


def test_the_apps_table_of_sites_holds_no_formula():
    gfa = "".join(f"S\t{name}\tA\n" for name in ("=s", "a", "@t"))
    gfa += "".join(f"L\t{a}\t+\t{b}\t+\t0M\n" for a, b in [("=s", "a"), ("a", "@t"), ("=s", "@t")])
    sites = find_sites(read_bytes(gfa.encode(), "x.gfa").graph)
    cells = _sites_file(sites, np.array([0]), "tsv").decode().splitlines()[1].split("\t")
    assert {"'=s+", "'@t+"} <= set(cells)
