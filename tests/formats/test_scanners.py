"""The kernels for large files must give what the general readers give."""

import random

import numpy as np
import pytest

from bubbles.core.errors import BubblesError
from bubbles.formats import numbering, source
from bubbles.formats.sequence_graphs.gfa import reader
from bubbles.formats.tables import edge_scanner, edges
from tests.formats.helpers import arcs, read, tabbed
from tests.formats.mutations import RUNS, mutants

_ROWS = [("v1", "v2"), ("v1", "v007"), ("7", "é"), ("v2", "v1"), ("v1", "v2"), ("x#1", "v99999999")]


def table(row, top=""):
    return top + "".join(row.format(*pair) + "\n" for pair in _ROWS)


FILES = {
    "blanks": table("{} \t{}", "# comment\n\n6\n"),
    "tabs": table("{}\t{}", "# vertex: z\n# version 2\n"),
    "commas": table('0,"{1}", {0} ,', "Title\nid,to,from\n"),
    "semicolons": table("{};{};x", "source;target;note\n;;\n"),
    "dictionaries": table("{} {} {{}}"),
    "weights": table("{} {} 1.5"),
    "walks": tabbed("S 1 AC DP:f:2\nS 2 G KC:i:4\nJ 1 + 2 + 5\nL 1 + 2 - 1M1I\nW a 1 c 0 3 >1<2>1"),
    "arrows": "# note\n# vertex: z\na -> b\nb->c:1\nc:1 -> d-\nd- -> a\n",
    "untidy": table("{},{}\t", "# vertex count: 6\n// “a”\n") + "  # b\n;\n \t\nx,y # c, d\n",
    "untidy tabs": table("{}\t{}", "  # vertexes\n") + ",,\n// b\nx\ty\t# c\n",
    "untidy arrows": "My graph\nfrom -> to\n a -> b \n# --- é\tb\n% c\nb -> c # d\n;\nc -> a\n",
    "doubled": "# doubled: yes\na+ b-\nb+ a-\n",
    "gfa": tabbed(
        "H VN:Z:1.0\nL b - 1 + 0M\nS 1 ACGT\nS 2 *\nS b A LN:i:1\nL 1 + 2 - *\nP p 1+,2- *\n# x"
    ),
}
LEAN_ONLY = {"dictionaries"}


def outcome(data, **options):
    try:
        graph, report = read(data, **options)
    except BubblesError as error:
        return str(error)
    lines = [None if a is None else a.tolist() for a in (report.vertex_lines, report.arc_lines)]
    said = report.notes.warnings() if options.get("lean") else list(report.notes)
    return graph.fingerprint, graph.input_order.tolist(), lines, said


@pytest.mark.parametrize("name", FILES)
def test_usual_files_need_no_general_reader(name, monkeypatch):
    expected = arcs(read(FILES[name]))
    monkeypatch.setenv("BUBBLES_KERNELS", "compiled")
    monkeypatch.delattr(edge_scanner._Scanner, "_add_any_chunk")
    monkeypatch.delattr(edges, "RowReader")
    monkeypatch.delattr(reader.Reader, "read")
    assert arcs(read(FILES[name], lean=name in LEAN_ONLY)) == expected


@pytest.mark.parametrize("name", FILES)
@pytest.mark.slow
def test_damaged_files_read_alike(name, monkeypatch):
    for run, data in enumerate(
        [FILES[name].encode(), *mutants(name, FILES[name].encode(), 2 * RUNS)]
    ):
        monkeypatch.setattr(source, "CHUNK_BYTES", 16 if run % 3 else 1 << 20)
        outcomes = []
        for mode in "plain", "compiled":
            monkeypatch.setenv("BUBBLES_KERNELS", mode)
            undirected = {0: "both", 1: "forward"}.get(run % 7)
            outcomes.append(outcome(data, lean=run % 2, undirected=undirected, salvage=run % 5 < 2))
        assert outcomes[0] == outcomes[1], data


@pytest.mark.parametrize("lean", [False, True])
@pytest.mark.parametrize(
    ("name", "fault"),
    [
        *(
            ("gfa", tabbed(line))
            for line in (
                "L 1 + 9 + 0M",
                "S 1 GG",
                "S 4 AC LN:i:9",
                "S 4 A?C",
                "L 1 + 1 + OM",
                "L 1 + 2",
                "P q 1+,9+ *",
                "P p 1+;2+ *",
                "words",
            )
        ),
        ("gfa", "S 4 AC\nS\tmy name\tA \n"),
        ("gfa", "L\t1\t+\t"),
        ("tabs", "lone\n"),
        ("tabs", "  # vertex: indented\n"),
        ("arrows", "x -> y -- z"),
        ("tabs", "x\ty\textra\n"),
        ("semicolons", "source;target;note\n"),
        ("dictionaries", "x y {'weight': 2}\n"),
        ("arrows", "é -> x -> y 3\n"),
    ],
)
def test_a_fault_does_not_send_the_whole_file_to_the_general_reader(name, fault, lean, monkeypatch):
    text = FILES[name] + "".join(FILES[name].splitlines(True)[-1:]) * 200 + fault
    expected = outcome(text, lean=lean, salvage=True)
    monkeypatch.setenv("BUBBLES_KERNELS", "compiled")
    monkeypatch.setattr(source, "CHUNK_BYTES", 256)
    monkeypatch.delattr(edges, "RowReader")
    monkeypatch.delattr(reader.Reader, "read")
    assert outcome(text, lean=lean, salvage=True) == expected


def test_numbering_agrees_with_a_dictionary(kernel_mode):
    rng = random.Random(0)
    forms = ["n{}", "n0{}", "{}", "n{}x", "m{}", "n{}000000000"]
    table, numbers = numbering.Numbering(500), {}
    for _ in range(12):
        names = ["n1", *(rng.choice(forms).format(rng.randrange(900)) for _ in range(400))]
        ends = np.cumsum([len(name) for name in names], dtype=np.int32)
        starts = ends - np.array([len(name) for name in names], np.int32)
        given = table.number(np.frombuffer("".join(names).encode(), np.uint8), starts, ends)
        assert given.tolist() == [numbers.setdefault(name, len(numbers)) for name in names]
    assert list(table.finish()) == list(numbers)
