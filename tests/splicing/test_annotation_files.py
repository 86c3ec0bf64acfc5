import gzip

import pytest

from bubbles import formats
from bubbles.core.errors import InputError, OptionError
from bubbles.formats.annotations import read_annotation
from bubbles.formats.source import Source
from tests.splicing.studies import FILES, GENES, source

LONG, SHORT = ((100, 200), (401, 490), (801, 900)), ((100, 200), (801, 900))


def shape(text):
    genes = read_annotation(source(text)).genes
    return {gene.id: {each.id: each.exons for each in gene.transcripts} for gene in genes}


def line(kind, start, end, attributes, strand="+", chromosome="1"):
    return f"{chromosome}|x|{kind}|{start}|{end}|.|{strand}|.|{attributes}\n"


@pytest.mark.parametrize("name", ["gene.gtf", "gene.gff3", "gene.bed"])
@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.encode(),
        lambda text: gzip.compress(text.encode()),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.replace("\n", "\t\t\n\t\t\t\n").encode("cp1252"),
    ],
)
def test_each_dialect_gives_the_same_gene_whatever_the_file_is_called(name, saved):
    data = saved((FILES / name).read_text(encoding="utf-8"))
    [gene] = read_annotation(Source.from_bytes(data, "upload")).genes
    assert (gene.chromosome, gene.strand) == ("chr1", "-")
    assert gene.name == ("T1" if name == "gene.bed" else "Café")
    found = [(each.id, each.exons, each.coding) for each in gene.transcripts]
    assert found == [("T1", LONG, (149, 850)), ("T2", SHORT, None)]


def test_gtf_as_refseq_and_stringtie_write_it():
    text = (
        line("gene", 1, 90, 'gene_id "A"; transcript_id ""; gene "Alpha";')
        + line("exon", 1, 9, 'ref_gene_id "no"; gene_id "A"; transcript_id "a; b"; # remark')
        + line("exon", 20, 29, "transcript_id bare; gene_id A")
        + line("exon", 50, 59, 'gene_id "P"; transcript_id "";')
    )
    assert shape(text) == {"A": {"a; b": ((1, 9),), "bare": ((20, 29),)}, "P": {"P": ((50, 59),)}}
    assert read_annotation(source(text)).genes[0].name == "Alpha"


def test_words_in_a_description_are_no_attributes():
    about = 'description "a gene family, see transcript_id "; note "x";'
    text = line("exon", 1, 9, f'gene_id "A"; {about} gene "Alpha"; transcript_id "a";')
    assert shape(text) == {"A": {"a": ((1, 9),)}}
    assert read_annotation(source(text)).genes[0].name == "Alpha"


def test_an_id_that_starts_as_the_last_one_did():
    text = "".join(line("exon", n, n, f"gene_id A; transcript_id T{n}") for n in (1, 10, 100))
    assert list(shape(text)["A"]) == ["T1", "T10", "T100"]


def test_positions_as_pandas_and_r_write_them():
    tags = 'gene_id "A"; transcript_id "a";'
    assert shape(line("exon", "99.0", "1.2e+07", tags)) == {"A": {"a": ((99, 12_000_000),)}}
    with pytest.raises(InputError, match="not a whole number"):
        shape(line("exon", 1, "1.23E+07", tags))


def test_an_annotation_saved_with_commas_is_no_edge_list():
    with pytest.raises(InputError, match="separated by tabs"):
        formats.read_bytes(b"1,x,exon,1,9,.,+,.,Parent=a\n", "genes.gff3")


def test_gtf_as_augustus_writes_it():
    tags = 'transcript_id "g1.t1"; gene_id "g1";'
    text = line("gene", 1, 49, "g1") + "1|x|intron|21|39|.|+|.\n"
    text += line("5'-UTR", 1, 9, tags) + line("CDS", 10, 20, tags) + line("CDS", 40, 49, tags)
    assert shape(text) == {"g1": {"g1.t1": ((1, 20), (40, 49))}}
    assert formats.detect(source(text)).name == "gtf"


@pytest.mark.parametrize("name", ["gene.gtf", "gene.gff3", "gene.bed"])
def test_tabs_that_copying_turned_into_spaces(name):
    text = (FILES / name).read_text(encoding="utf-8")
    pasted = Source.from_bytes(text.replace("\t", "    ").encode(), "pasted")
    assert shape(text) == shape(text.replace("\t", "    "))
    assert name.endswith(formats.detect(pasted).name)


def test_bed_with_runs_of_tabs_and_dots_for_no_coding_part():
    [gene] = read_annotation(source("1||0|9|a|0|+|.|.|0|1|9|0\n", "a.bed")).genes
    assert (gene.transcripts[0].exons, gene.transcripts[0].coding) == (((1, 9),), None)


def test_gff3_exons_with_no_parent():
    named = line("interior_exon", 1, 9, "gene_id=A; transcript_id=a")
    assert shape(named + line("exon", 21, 29, "ID=e; Parent=a")) == {"A": {"a": ((1, 9), (21, 29))}}
    with pytest.raises(InputError, match="line 1: no exon has a Parent"):
        shape(line("exon", 1, 9, "ID=e;Old_Parent=a"))


def test_gtf_that_a_spreadsheet_has_quoted():
    assert shape(line("exon", 1, 9, '"gene_id ""A""; transcript_id ""a"";"')) == {
        "A": {"a": ((1, 9),)}
    }


def test_exon_lines_are_optional():
    parts = [("5UTR", 1, 9), ("CDS", 10, 20), ("CDS", 40, 46), ("stop_codon", 47, 49)]
    text = "".join(line(*part, 'gene_id "A"; transcript_id "a";') for part in parts)
    assert shape(text) == {"A": {"a": ((1, 20), (40, 49))}}


def test_one_id_on_two_chromosomes_is_two_genes():
    tags = 'gene_id "A"; transcript_id "a";'
    text = line("exon", 1, 9, tags, chromosome="X") + line("exon", 21, 29, tags, chromosome="Y")
    assert [gene.chromosome for gene in read_annotation(source(text)).genes] == ["X", "Y"]


def test_gff3_parents_of_every_kind():
    text = (
        line("gene", 1, 99, "ID=same")
        + line("mRNA", 1, 99, "ID=same;Parent=same")
        + line("exon", 1, 9, "Parent=same")
        + line("CDS", 2, 7, "Parent=g")
        + line("operon", 1, 500, "ID=op")
        + line("gene", 200, 300, "ID=g;Parent=op")
        + line("primary_transcript", 200, 300, "ID=pre%2C1;Parent=g")
        + line("miRNA", 210, 230, "ID=mature;Parent=pre%2C1")
        + line("SO:0000147", 200, 300, "Parent=pre%2C1")
        + line("exon", 210, 230, "Parent=mature")
        + line("pseudogene", 400, 500, "ID=p")
        + line("exon", 400, 500, "Parent=p")
        + "##FASTA\n>1\nACGT\n"
    )
    assert shape(text) == {
        "same": {"same": ((1, 9),)},
        "g": {"pre,1": ((200, 300),), "mature": ((210, 230),)},
        "p": {"p": ((400, 500),)},
    }


def test_what_is_mended_is_said():
    file = source(
        line("exon", 1, 9, "Parent=lost") + line("exon", 5, 19, "Parent=lost"), "genes.gff3"
    )
    assert read_annotation(file).genes[0].transcripts[0].exons == ((1, 19),)
    assert "line 1: No line has the ID 'lost'" in file.notes.warnings()[0]
    assert "overlap each other" in list(file.notes)[1].message


def test_bed_transcripts_form_genes_by_shared_bases_on_one_strand():
    text = (
        "1 0 100 a 0 + 0 0 0 2 10,10 0,90\n"
        "1 40 50 in_the_intron 0 + 0 0 0 1 10 0\n"
        "1 95 200 a 0 + 0 0 0 1 105 0\n"
        "1 0 10 reverse 0 - 0 0 0 1 10 0\n"
    )
    assert {gene: list(own) for gene, own in shape(text).items()} == {
        "a": ["a", "a_2"],
        "in_the_intron": ["in_the_intron"],
        "reverse": ["reverse"],
    }


@pytest.mark.parametrize(
    ("name", "bad", "cause"),
    [
        ("gene.gtf", "chr1|sim|exon|1|9\n", "5 of 9 columns"),
        ("gene.gtf", line("exon", "1e3", 9, "gene_id A"), "'1e3' is not a whole number"),
        ("gene.gtf", line("exon", 9, 1, "gene_id A"), "runs from 9 to 1"),
        ("gene.gtf", line("exon", 0, 1, "gene_id A"), "count from 1"),
        ("gene.gtf", line("exon", 1, 9, "gene_id A", "forward"), "not a strand"),
        ("gene.gtf", line("exon", 1, 9, 'gene_id "A"; transcript_id "cut'), "no transcript_id"),
        ("gene.bed", "chr1|0|9|name|0|+\n", "6 of 12 columns"),
        ("gene.bed", "chr1|0|9|n|0|+|0|0|0|2|9|0\n", "block count is 2"),
        ("gene.bed", "chr1|10|19|n|0|+|0|0|0|1|9|10\n", "do not run from 10 to 19"),
        ("gene.bed", "chr1|0|9|n|0|+|0|0|0|2|5,5|0,4\n", "overlap"),
    ],
)
def test_a_bad_line_gets_its_number_and_cause(name, bad, cause):
    good = (FILES / name).read_text(encoding="utf-8")
    with pytest.raises(InputError, match=cause) as caught:
        read_annotation(source(good + bad, name))
    assert (caught.value.file, caught.value.line) == (name, good.count("\n") + 1)


def test_parents_in_a_circle_are_refused():
    text = "".join(line("mRNA", 1, 9, f"ID={a};Parent={b}") for a, b in ["ab", "bc", "cb"])
    with pytest.raises(InputError, match="its own ancestor"):
        shape(text + line("exon", 1, 9, "Parent=a"))


def test_a_gene_is_found_by_name_id_version_or_transcript():
    text = (
        line("gene", 1, 9, "ID=gene:ENSG00001.12;Name=Abc")
        + line("mRNA", 1, 9, "ID=transcript:T9;Parent=gene:ENSG00001.12")
        + line("exon", 1, 9, "Parent=transcript:T9")
    )
    annotation = read_annotation(source(text))
    for name in "Abc", "ABC", "ensg00001", "ENSG00001.12", "T9":
        assert annotation.named(name) == list(annotation.genes)
    with pytest.raises(OptionError, match="Did you mean Abc"):
        annotation.named("Abcd")


def test_an_annotation_reads_as_its_splice_graphs():
    graph = formats.read(FILES / "gene.gtf").graph
    assert graph.names_of(graph.paths["T2"]) == ["root", "900[", "801^", "200-", "100]", "leaf"]
    arc = graph.arc(graph.vertex("801^"), graph.vertex("490-"))
    assert (graph.arc_data["kind"][arc], graph.arc_data["transcripts"][arc]) == ("intron", "T1")
    both = formats.read(GENES[0]).graph
    one = formats.read(GENES[0], formats.ReadOptions(gene="sim2")).graph
    assert [f"SIM2:{name}" for name in one.names] == list(both.names)[-one.vertex_count :]


@pytest.mark.parametrize(("start", "genes"), [(9, ["a"]), (10, ["a", "b"])])
def test_one_shared_base_makes_one_gene_and_touching_does_not(start, genes):
    text = f"1 0 10 a 0 + 0 0 0 1 10 0\n1 {start} {start + 10} b 0 + 0 0 0 1 10 0\n"
    assert list(shape(text)) == genes
