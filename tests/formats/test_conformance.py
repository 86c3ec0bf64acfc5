"""Which lines break the GFA specification."""

import pytest

from bubbles.formats import source
from bubbles.formats.report import Kind
from tests.formats.helpers import RICH_GFA, read, tabbed

SOUND = tabbed("H VN:Z:1.1\nS a ACG LN:i:3\nS b T\nL a + b + 0M\nW s 1 c 5 9 >a>b\n")


def faults(text):
    notes = read(text, "g.gfa", validate=True, salvage=True).report.notes
    return [(note.line, note.message) for note in notes.of(Kind.NONCONFORMING)]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("S c A", "Blanks stand"),
        (" S\tc\tA", "starts with a blank"),
        ("S\tc\tA\t", "ends with a tab"),
        ("S\tc\tA\t\tLN:i:1", "Two tabs"),
        ("S\t*c\tA", "name '*c'"),
        ("S\tc+,d\tA", "name 'c+,d'"),
        ("S\té\tA", "ASCII"),
        ("S\tc\tA-C", "must be letters"),
        ("S\tc\tA\tred", "'red' is no tag"),
        ("S\tc\tA\tLN:f:1", "must have the type i"),
        ("S\tc\tA\tdp:i:1.5", "a whole number"),
        ("S\tc\tA\tdp:f:nan", "a number"),
        ("S\tc\tA\txx:i:1\tyy:i:1\txx:i:1", "xx is given twice"),
        ("H\tVN:Z:", "printable"),
        ("L\tb\t+\ta\t+", "lacks its overlap"),
        ("L\tb\t+\ta\t+\t3", "CIGAR"),
        ("C\ta\t+\tb\t+\tx\t1M", "position 'x'"),
        ("J\ta\t+\tb\t?\t*", "strand '?'"),
        ("P\tp\ta+,b+,\t*", "last comma"),
        ("P\tp\ta+,b+\t3M,1M", "needs 1 overlap, not 2"),
        ("P\ta\ta+\t*", "name of a segment"),
        ("W\ts\tone\tc\t0\t3\t>a", "haplotype 'one'"),
        ("W\ts\t1\tc\t8\t9\t>b", "overlaps that of its sequence on line 5"),
    ],
)
def test_a_faulty_line_is_named_once(line, words, monkeypatch):
    monkeypatch.setattr(source, "CHUNK_BYTES", 32)
    [(number, message)] = faults(f"{SOUND}{line}\nS\tz\tA\n")
    assert number == 6 and words in message


def test_sound_files_have_no_faulty_line():
    assert faults(SOUND) == []
    assert (
        faults(RICH_GFA.replace("é", "e").replace("1=", "0=").replace("*\t*\t*", "*\t*\t>a")) == []
    )
    gfa2 = tabbed("S a 4 ACGT\nS b 4 *\nE * a+ b- 2 4$ 2 4$ 2M\nG g b+ a+ 9 *") + "O\tp\ta+ b-\n"
    assert faults(gfa2) == []
    assert [line for line, _ in faults(gfa2.replace("\t9\t*", "\t9").replace("2M", "2X"))] == [3, 4]


def test_only_a_check_looks():
    assert list(read(SOUND + "S\tc\tA\t\n").report.notes) == []
