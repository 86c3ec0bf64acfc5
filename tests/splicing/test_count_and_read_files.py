import pytest

from bubbles.core.errors import InputError
from bubbles.formats.reads import sequences
from bubbles.formats.source import Source
from bubbles.splicing.inputs.groups import read_groups
from bubbles.splicing.inputs.junctions import Junction, read_junctions
from tests.splicing.studies import FILES, source


def test_stars_table_gives_unique_reads_and_strands():
    table = read_junctions(Source.from_path(FILES / "one.SJ.out.tab"))
    assert table.samples == ("one",)
    assert table.reads[Junction("1", 201, 400, "-")] == [28]
    assert read_junctions(source("", "runs/liver/SJ.out.tab")) == (("liver",), {}, {})


def test_a_faulty_first_row_of_stars_table_is_not_taken_for_a_title():
    rows = (FILES / "one.SJ.out.tab").read_text()
    assert len(read_junctions(source(f"Junctions of run one\n{rows}")).reads) == 4
    with pytest.raises(InputError, match=r"line 1: .*'n/a' is not a whole number"):
        read_junctions(source(rows.replace("201", "n/a", 1)))


@pytest.mark.parametrize(
    "text",
    [
        "chrom|intron_first|intron_last|a|b\nchr1|10|20|3|0\n",
        '"Chr";"Start";"End";"a";"b"\r\n"chr1";10;20;3;0\r\n;;;;\r\n',
        "Junction counts\n\n,a,end,start,gene,b,chromosome\n0,3.0,20,10,X,0,chr1\n",
        "#chrom start end a b\nchr1  10 20 3 0\n",
        "chr,start,end,a,remark,b\nchr1,10.0,20.0,3,checked,0\n",
        "junction,a,b\nchr1:10-20,3,NA\n",
    ],
)
def test_a_count_table_as_people_save_it(text):
    table = read_junctions(source(text))
    assert (table.samples, table.reads) == (("a", "b"), {Junction("chr1", 10, 20, "."): [3, 0]})


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("1|10|20|1.234", "'1.234' is not a whole number"),
        ("1|10|20|-3", "not a whole number"),
        ("1|20|10|3", "runs from 20 to 10"),
        ("|10|20|3", "no chromosome"),
        ("1|10|20", "3 cells, and the header 4"),
        ("1|1|5|8", "stands twice"),
    ],
)
def test_a_bad_count_gets_its_line(row, cause):
    with pytest.raises(InputError, match=f"line 3: .*{cause}"):
        read_junctions(source(f"chrom|start|end|a\n1|1|5|7\n{row}\n"))


@pytest.mark.parametrize(
    "text",
    [
        "s1|x\ns10|y\n",
        "Samples\nx;s1\ny;s10\n",
        "Samples of May\ns1 x\ns10 y\n",
        "# my samples\nmouse diet\ns1 x\ns10 y\n",
        "Group,Sample,Age\nx,s1,3\ny,s10,4\n",
        "L1|bams/s1.sorted.bam|x\nL2|bams/s10.sorted.bam|y\n",
    ],
)
def test_groups_by_name_or_by_file(text):
    assert read_groups(source(text), ["s1", "s10"]).groups == {"s1": "x", "s10": "y"}


def test_groups_that_name_no_sample_are_refused_and_strangers_noted():
    with pytest.raises(InputError, match="The samples: s1"):
        read_groups(source("a|x\n"), ["s1"])
    file = source("s1|x\ns7|y\ns2|X\n")
    read_groups(file, ["s1", "s2"])
    assert "'x' and 'X' were read as two groups" in file.notes.warnings()[0]
    assert "line 2: No sample is named" in file.notes.warnings()[1]


def test_sequences_in_each_form():
    expected = ["CATTGACCAAGGCT", "CATTGACGAAGGCT"]
    fastq = (FILES / "two.fq").read_text()
    for text in (
        fastq,
        fastq + "\n\n",
        fastq.replace("\n", " \n"),
        "\n" + fastq.replace("\n", "\n\n"),
        "@a\nCATTGACCAAGGCT\n+\nIIIIIIIIIIIIII\n@b\nCATTGACG\nAAGGCT\n+c\n@IIIIIII\n+IIIII\n",
        ">a\nCATTGAC CAA-\nGGCT\n\n>b\nCATTGACGAAGGCT",
        "\n".join(expected),
    ):
        assert [bases for _, bases in sequences(source(text))] == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (">p\nACGT\nMKLEQ\n", "line 3: 'L' is not a base"),
        ("@a\nACGT\n+\nIIII\n@b\nACGT\n+\nIII\n", "line 8: this is not valid FASTQ"),
        ("@a\nACGT\n+\nII\n@b\nAC\n+\nII\n", "line 4: .*4 bases have 2 qualities"),
        ("@a\nACGT\n+\nIIII\nb\nAC\n+\nII\n", "line 5: .*where a read should start"),
        ("@a\nACGT\n+\nIIII\n@b\nAC\n", "not valid FASTQ"),
        ("@a\nACGT\n+\nIIII\n@b\nAC?T\n+\nIIII\n", "line 6: '\\?' is not a base"),
    ],
)
def test_bad_sequences_get_their_line(text, message):
    with pytest.raises(InputError, match=message):
        list(sequences(source(text)))


def test_a_table_may_leave_out_the_rest_of_a_files_name():
    groups = read_groups(source("s1|x\ns2|y\n"), ["s1.sorted", "s2.sorted"]).groups
    assert groups == {"s1.sorted": "x", "s2.sorted": "y"}
