"""GFA in, GFA out: headers, tags, W lines and unknown lines survive."""

import gzip
import math

import pytest

from bubbles import formats
from bubbles.api.graphs import read_graph, write_graph
from bubbles.core import tags
from bubbles.diagnosis.repairs import Repair, apply_repair
from bubbles.formats import workspace
from bubbles.formats.workspace.view import View
from tests.formats.helpers import RICH_GFA, read, tabbed


def lines(graph):
    return sorted(formats.to_bytes(graph, "gfa").decode().splitlines())


def without(graph, name):
    return apply_repair(graph, Repair("", [graph.vertex(name)])).graph


def test_every_line_survives(kernel_mode):
    graph, report = read(RICH_GFA)
    assert lines(graph) == sorted(RICH_GFA.splitlines())
    assert formats.losses(graph, "gfa", report) == []


def test_every_line_survives_a_workspace_and_networkx(tmp_path):
    assert lines(read(workspace.to_bytes(read(RICH_GFA).graph, View())).graph) == lines(
        read(RICH_GFA).graph
    )
    (tmp_path / "in.gfa").write_text(RICH_GFA)
    write_graph(read_graph(tmp_path / "in.gfa"), tmp_path / "out.gfa")
    assert sorted((tmp_path / "out.gfa").read_text().splitlines()) == sorted(RICH_GFA.splitlines())


def test_a_repair_takes_only_the_lines_of_what_it_removes():
    graph = without(read(RICH_GFA).graph, "c+")
    kept = [line for line in RICH_GFA.splitlines() if "\tc\t" not in line]
    kept = [line for line in kept if "s2" not in line and "jumps" not in line]
    assert lines(graph) == sorted([*kept, "P\tjumps_1\tb+,d+\t*"])
    assert "1 C or J line" in formats.losses(graph, "gfa")[0]


def test_tags_and_walks_can_be_looked_up():
    graph = read(RICH_GFA).graph
    assert tags.tag_names(graph) == ["CL", "LN", "SN", "SO", "SR", "xx"]
    assert list(tags.tag_texts(graph, "SN")) == ["chr1"] * 4 + [""] * 4
    assert tags.tag_numbers(graph, "SO")[:4].tolist() == [0, 0, 6, 6]
    assert all(map(math.isnan, [*tags.tag_numbers(graph, "SN"), *tags.tag_numbers(graph, "zz")]))
    assert [tags.tag_type(graph, name) for name in ("SO", "CL", "none")] == ["i", "Z", None]
    assert tags.segment_tags(graph, graph.vertex("c-")) == {"LN": "1", "xx": "i,1,2"}
    assert tags.link_tags(graph, graph.arc(graph.vertex("b-"), graph.vertex("a-"))) == {"RC": "8"}
    assert tags.header_tags(graph) == {"VN": "1.2", "RS": "ref"}
    assert tags.walk_of(graph, "s2#1#ctg:100-113") == ("s2", "1", "ctg", 100, 113)
    assert tags.walk_of(graph, "p") is None


def test_a_value_keeps_its_colons(kernel_mode):
    text = tabbed("""
        H UR:Z:file:graphs:v2
        S a ACGT SN:Z:chr6:100-111 js:J:{"a":{"b":1}}
        S b G SN:Z:HLA-A*01:01:
        L a + b + 0M ID:Z::a:b
    """)
    graph = read(text).graph
    a, b = graph.vertex("a+"), graph.vertex("b+")
    assert tags.segment_tags(graph, a) == {"SN": "chr6:100-111", "js": '{"a":{"b":1}}'}
    assert [tags.tag_texts(graph, "SN")[v] for v in (a, b)] == ["chr6:100-111", "HLA-A*01:01:"]
    assert tags.link_tags(graph, graph.arc(a, b)) == {"ID": ":a:b"}
    assert tags.header_tags(graph) == {"UR": "file:graphs:v2"}
    assert set(text.splitlines()) <= set(lines(graph))


def test_stray_tabs_and_missing_fields_are_mended():
    graph = read("S\ta\tAC\tLN:i:2\t\nS b C\nL\ta\t+\tb\t+\t1:1\t\tRC:i:1\nP\tp\ta+,b+\n").graph
    assert lines(graph) == sorted(
        tabbed("S a AC LN:i:2\nS b C\nL a + b + 1M RC:i:1\nP p a+,b+ *").splitlines()
    )


def test_other_formats_name_what_they_lose():
    said = " ".join(formats.losses(read(RICH_GFA).graph, "json"))
    assert all(part in said for part in ("'SN'", "'RC'", "'RS'", "8 lines", "W lines"))


def test_gfa2_becomes_gfa1_with_its_losses_named():
    graph = read(
        tabbed("""
            H VN:Z:2.0 xx:i:1
            S a 9 * RC:i:4
            S b 4 ACGT
            E e1 a+ b+ 7 9$ 0 2 2M ab:Z:c
            E * a+ b+ 5 9$ 0 4$ 4M
            G * a+ b- 10 *
            U set a b
        """)
    ).graph
    assert lines(graph) == sorted(
        tabbed(
            "H VN:Z:1.0\nH xx:i:1\nS a * LN:i:9 RC:i:4\nS b ACGT\nL a + b + 2M ab:Z:c ID:Z:e1"
        ).splitlines()
    )
    (said,) = formats.losses(graph, "gfa")
    assert all(part in said for part in ("1 gap", "1 set", "1 edge"))


@pytest.mark.slow
def test_real_files_survive_with_all_lines(data, cli, tmp_path):
    files = [*data.glob("*/*.gfa"), *data.glob("*/*.gfa.gz")]
    assert len(files) >= 9
    for file in files:
        status, _, messages = cli("convert", file, tmp_path / "out.gfa")
        assert (status, "Note" in messages) == (0, False), file
        text = gzip.decompress(file.read_bytes()) if file.suffix == ".gz" else file.read_bytes()
        assert sorted((tmp_path / "out.gfa").read_bytes().splitlines()) == sorted(text.splitlines())
