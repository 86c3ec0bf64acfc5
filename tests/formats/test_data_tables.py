"""The one reader of tables of data, and the colours and genes that it reads for a graph."""

import math

import pytest

from bubbles.core.errors import InputError
from bubbles.formats.colour_table import read_colour_table
from bubbles.formats.source import Source
from bubbles.formats.tables.data_table import Table, table_text
from bubbles.variant_sites.gene_spans import read_gene_spans
from tests.formats.helpers import read, workbook

GRAPH = read("1 2\n2 3\n1 3\n").graph


def source(content, name="t.txt"):
    return Source.from_bytes(content.encode() if isinstance(content, str) else content, name)


def depths(content):
    """The column Depth by the column Name, and the warnings."""
    table = Table(source(content))
    header = table.header(lambda row: "Depth" in row)
    name, depth = map(header.headings.index, ["Name", "Depth"])
    found = {row[name]: table.number(row[depth], line) for line, row in table.records(header)}
    return found, " ".join(table.source.notes.warnings())


@pytest.mark.parametrize(
    "content",
    [
        "Name\tDepth\na b\t1.5\nc\t2000\n",
        "Depths, run 1\n\nName;Depth\na b;1,5\nc;2000\n;\n",
        'Name Depth\n"1" "a b" 1.5\n"2" "c" 2e+03\n',
        ',Name,Depth\n0,a b,1.5\n1,c,"2,000.0"\n',
        "sep=;\nName;Depth\n'a b';1,5\n“c”;2.000,0\n",
        "# made by hand\n#Name\tDepth\na b\t1.5\n# c follows\nc\t2000\n",
        "| Name | Depth |\n|---|--:|\n| a b | 1.5 |\n| c | 2000 |\n",
        ",,Name,Depth,\n,,a b,1.5,\n,,Name,Depth,\n,,c,2000,\n",
        "Name\tDepth\t\n1\ta b\t1.5\t\n2\tc\t2000\t\n",
        "Name\tDepth\r\na b\t1.5\r\nc\t2000".encode("utf-16"),
        workbook(only=[["Depths"], ["Name", "Depth", "Note"], ["a b", 1.5], ["c", 2000, "x"]]),
    ],
    ids=range(11),
)
def test_one_table_as_it_is_written(content):
    assert depths(content) == ({"a b": 1.5, "c": 2000}, "")


@pytest.mark.parametrize(
    ("other", "value", "warning"),
    [("2,5", 1.234, ""), ("2.5", 1234, "read as 1234"), ("2", 1.234, "If its comma groups")],
)
def test_other_numbers_say_what_a_comma_means(other, value, warning):
    found, said = depths(f"Name\tDepth\na\t1,234\nb\t{other}\n")
    assert found["a"] == value and warning in said and bool(said) == bool(warning)


@pytest.mark.parametrize("gap", ["", "NA", "#N/A", "n/a", "-"])
def test_a_gap_is_unknown_even_at_the_start_of_a_row(gap):
    found, _ = depths(f"Depth,Name\n{gap},a\n2,b\n")
    assert math.isnan(found["a"]) and found["b"] == 2


def test_a_row_that_does_not_fit_gets_its_line():
    with pytest.raises(InputError, match="line 3: the row has 3 cells, and the header 2"):
        depths("Name,Depth\na,1\nb,2,5\nc,3\n")
    assert "line 1: 'a 1' was taken for a title" in depths("a,1\nName,Depth\nb,2\n")[1]


def colours(content):
    table = read_colour_table(source(content), GRAPH)
    cells = table.columns[table.heading]
    return {GRAPH.names[vertex]: cell for vertex, cell in cells.items()}, table


@pytest.mark.parametrize(
    "content",
    [
        "Name;Depth\n3;10,5\n1;1300,25\n2;NA\n",
        '"","Name","Depth"\n"1",3,10.5\n"2",1,1300.25\n"3",2,NA\n',
        "Depth,Segment\n10.5,3.0\n1300.25,1.0\n,2.0\n",
        "3\t10.5\n1\t1300.25\n2\t\n",
    ],
)
def test_a_column_of_numbers_is_a_scale(content):
    cells, table = colours(content)
    assert cells == {"3": "10.5", "1": "1300.25", "2": ""}
    assert not table.has_colours and not table.warning


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("Name,Depth\n1,2\n2,#DIV/0!\n3,4\n", "line 3: '#DIV/0!' is no number"),
        ("Name,Depth\n1,\n2,\n", "'Depth' is empty"),
        (",utg,Colour\n1,3,red\n2,1,blue\n", "first column was read as row numbers"),
        ("Name,Colour\n1,Мозг\n".encode("cp1251"), "give --encoding"),
    ],
)
def test_a_doubt_about_colours_is_said(content, warning):
    assert warning in colours(content)[1].warning


@pytest.mark.parametrize(
    "content",
    [
        "chr1\t1004.0\t1020.0\tGene A\t0.0\t-\n",
        'My genes\nchrom,start,end,name,score,strand\n"chr1",1004,1020,"Gene A",0,"-"\n',
        'track name="genes"\nchr1;1004;1020;Gene A;0;-;;\n',
    ],
)
def test_genes_in_bed_as_it_is_written(content):
    [gene] = read_gene_spans(source(content, "genes.bed"))
    assert (gene.name, tuple(gene.region), gene.strand) == ("Gene A", ("chr1", 1005, 1020), "-")


@pytest.mark.parametrize(
    "content",
    [
        '"Name Depth"\n"a 10.5"\n"b 2"\n',
        '"Name,Depth",,\n"""a"",10.5",,\n"b,2",,\n',
        'Run 1\n"Name\tDepth"\n"a\t10.5"\n"b\t2"\n',
    ],
)
def test_whole_lines_in_quotes(content):
    table = Table(source(content))
    header = table.header(lambda row: "Depth" in row)
    assert [row.cells for row in table.records(header)] == [["a", "10.5"], ["b", "2"]]


@pytest.mark.parametrize("total", ["Total\t1004\t1020", "Grand Total\t\t1020\t1", "SUM:\t9\t3"])
def test_a_total_is_no_gene(total):
    given = source(f"sum\t1004\t1020\tG\t0\t-\n{total}\n", "genes.bed")
    assert [gene.name for gene in read_gene_spans(given)] == ["G"]
    [warning] = given.notes.warnings()
    assert "line 2: The row" in warning and "summary, and left out" in warning


def test_the_text_of_a_workbook_is_the_same_table():
    """The app keeps a table of colours as text, in links and workspaces."""
    text = table_text(source(workbook(Sheet=[["Name", "Depth"], ["a b", 10.5]]), "t.xlsx"))
    assert [row.cells for row in Table(source(text)).rows()] == [["Name", "Depth"], ["a b", "10.5"]]
