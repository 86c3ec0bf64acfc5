"""Sequences out of a graph, against the genome that the graph was cut from."""

import gzip
import random
import struct
from itertools import pairwise
from pathlib import Path

import pytest

import bubbles
from bubbles.algorithms.walks import parse_walk, walk_length
from bubbles.core.texts import reverse_complement
from tests.formats.helpers import read, tabbed

TWO_LOOPS = Path(__file__).with_name("files") / "two_loops.gfa"


def records(text):
    entries = (entry.split("\n") for entry in text.split(">")[1:])
    return {title: "".join(lines) for title, *lines in entries}


def cut_circle(seed):
    """A circular genome, as GFA with uneven overlaps and either strand, and the walk round it."""
    rng = random.Random(seed)
    genome = "".join(rng.choices("ACGTacgt", k=300))
    cuts = [0, *sorted(rng.sample(range(20, 300, 20), seed % 6)), 300]
    overlaps = [rng.choice([0, 3, 15]) for _ in cuts[1:]]
    steps = [f"s{number}{rng.choice('+-')}" for number in range(len(overlaps))]
    lines = []
    for number, (start, end) in enumerate(pairwise(cuts)):
        tail, head = steps[number], steps[(number + 1) % len(steps)]
        text = (genome * 2)[start : end + overlaps[number]]
        lines.append(f"S {tail[:-1]} {text if tail[-1] == '+' else reverse_complement(text)}")
        lines.append(f"L {tail[:-1]} {tail[-1]} {head[:-1]} {head[-1]} {overlaps[number]}M")
    lines += [f"P first {steps[0]} *", f"P round {','.join(steps)} *"]
    return tabbed("\n".join(lines) + "\n"), steps, genome, overlaps[-1]


@pytest.mark.parametrize("seed", range(12))
def test_a_walk_spells_the_genome_it_was_cut_from(cli, tmp_path, seed):
    text, steps, genome, closing = cut_circle(seed)
    path = tmp_path / "g.gfa"
    path.write_text(text)
    linear = genome + genome[:closing]
    for options, expected in ([], linear), (["--circular"], genome):
        outcome = cli("extract", path, "--walk", ",".join(steps), *options)
        assert list(records(outcome.out).values()) == [expected]
        assert f"{len(expected)} bases" in outcome.err and "differ" not in outcome.err
    assert records(cli("convert", path, "-", "--paths").out)["round"] == linear

    turned = [step[:-1] + {"+": "-", "-": "+"}[step[-1]] for step in reversed(steps)]
    assert bubbles.spell_walk(path, turned) == reverse_complement(linear)
    other_strand = bubbles.spell_walk(path, turned, circular=True)
    assert len(other_strand) == 300 and other_strand in reverse_complement(genome * 2)


def test_a_walk_is_written_in_several_ways_and_may_end_on_its_first_step():
    ways = [
        "l1+,l2+,ir+,ssc+,ir-",
        " l1+, l2+ ir+ → ssc+,ir-,",
        ">l1>l2>ir>ssc<ir",
        ["l1+", "l2+", "ir+", "ssc+", "ir-", "l1+"],
    ]
    (circle,) = {bubbles.spell_walk(TWO_LOOPS, walk, circular=True) for walk in ways}
    repeat = bubbles.spell_walk(TWO_LOOPS, "ir")
    assert repeat in circle and circle.endswith(reverse_complement(repeat))
    assert bubbles.next_steps(TWO_LOOPS, "l2+,ir+") == ["ssc+", "ssc-"]


@pytest.mark.parametrize(
    ("options", "status", "cause"),
    [
        (["--walk", "l2+,ir+,l1+"], 1, "Step 3 of the walk has no link"),
        (["--walk", "l2+,ir+,l1+"], 1, "can go on to ssc+ or ssc-"),
        (["--walk", "l1+,l2"], 1, "Step 2 of the walk, 'l2', has no strand"),
        (["--walk", "l1+,nope+"], 1, "'nope+', is no segment"),
        (["--walk", " , "], 1, "no steps"),
        (["--walk", "l1+,l2+", "--circular"], 1, "no link leads from l2+ back to l1+"),
        (["--walk", "l1+", "--format", "gfa"], 2, "written as FASTA"),
        (["--walk", "l1+", "--steps", "1"], 2, "do not go with --walk"),
        (["--around", "l1", "--circular"], 2, "goes with --walk"),
    ],
)
def test_a_bad_walk_says_why_and_writes_nothing(cli, tmp_path, options, status, cause):
    outcome = cli("extract", TWO_LOOPS, *options, "-o", tmp_path / "w.fasta")
    assert outcome.status == status and cause in outcome.err
    assert not list(tmp_path.iterdir())


def test_overlaps_that_disagree_are_named(cli, tmp_path):
    (tmp_path / "g.gfa").write_text(tabbed("S a AACC\nS b CGTT\nL a + b + 2M\n"))
    outcome = cli("extract", tmp_path / "g.gfa", "--walk", "a+,b+")
    assert outcome.out.split()[-1] == "AACCTT" and "overlap at a+ → b+" in outcome.err


def test_a_length_needs_no_sequence():
    graph = read(
        tabbed("S a * LN:i:9\nS b * LN:i:5\nS c *\nL a + b + 2M\nL b + c + 0M"), "g.gfa"
    ).graph
    assert walk_length(graph, parse_walk(graph, "a+,b+")) == 12
    assert walk_length(graph, parse_walk(graph, "b+,c+")) is None


def test_segments_and_paths_say_what_they_leave_out(cli, tmp_path):
    path = tmp_path / "g.gfa"
    links = "L a + b - 0M\nL a + c + 0M\nP good a+,b- *\nP bad a+,c+ *\n"
    path.write_text(tabbed(f"S a {'ACg' * 40}\nS b TTC\nS c *\n{links}"))
    outcome = cli("convert", path, tmp_path / "s.fa")
    assert records((tmp_path / "s.fa").read_text()) == {"a": "ACg" * 40, "b": "TTC"}
    assert "1 segment with no sequence" in outcome.err
    assert bubbles.write_fasta(path, tmp_path / "p.fa", paths=True) == [
        "Left out, for a segment with no sequence: 'bad'."
    ]
    assert records((tmp_path / "p.fa").read_text()) == {"good": "ACg" * 40 + "GAA"}
    part = cli("extract", path, "--around", "b", "--steps", 0, "--format", "fasta")
    assert part.out == ">b\nTTC\n"
    assert "no sequences" in cli("convert", "sample_graphs/ladder.txt", tmp_path / "x.fasta").err
    assert "no paths" in cli("convert", TWO_LOOPS, tmp_path / "x.fasta", "--paths").err
    assert not (tmp_path / "x.fasta").exists()


def test_gz_is_written_in_blocks_that_an_index_can_follow(cli, tmp_path):
    sequence = "".join(random.Random(0).choices("ACGT", k=200_000))
    (tmp_path / "g.gfa").write_text(f"S\ta\t{sequence}\n")
    assert cli("convert", tmp_path / "g.gfa", tmp_path / "a.fa.gz").status == 0
    packed = (tmp_path / "a.fa.gz").read_bytes()
    blocks = []
    while packed:
        assert packed[12:16] == b"BC\x02\x00"
        size = struct.unpack("<H", packed[16:18])[0] + 1
        blocks.append(gzip.decompress(packed[:size]))
        packed = packed[size:]
    assert len(blocks) == 5 and blocks[-1] == b""
    assert records(b"".join(blocks).decode()) == {"a": sequence}


def test_every_command_compresses_what_it_names_so(cli, tmp_path):
    command = "events", "sample_graphs/splicing/genes.gtf", "--format", "bed"
    assert cli(*command, "-o", tmp_path / "e.bed.gz").status == 0
    assert gzip.decompress((tmp_path / "e.bed.gz").read_bytes()).decode() == cli(*command).out
