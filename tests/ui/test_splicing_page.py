"""The Splicing page without a browser: uploads, corrections, and what its lists and figure say."""

import json
import stat
from xml.etree import ElementTree

import pytest
from streamlit.testing.v1 import AppTest

from bubbles.ui import jobs, server
from bubbles.ui.pages.splicing import files
from bubbles.ui.pages.splicing.files import Files, VisitorFolder
from bubbles.ui.pages.splicing.state import SplicingState
from bubbles.ui.server import HOME, visitors
from bubbles.ui.state import visit_key
from tests.splicing.alignments import HEADER, random_lines, sam_line, written
from tests.splicing.sample_alignments import FOLDER
from tests.splicing.studies import FILES, GENES
from tests.splicing.test_doubts import EXONS, FIRST, WHOLE_INTRON, gtf, reads

pytestmark = pytest.mark.slow

CASES = FILES.with_name("cases")
BROKEN = "broken.tsv", b"chrom\tintron_first\tintron_last\ta\nchr1\t201\t300\tmany\n"


class Page:
    def __init__(self):
        self.app = AppTest.from_file(str(HOME / "app.py"), default_timeout=120).run()
        self.app.switch_page("pages/Splicing.py")

    def start_afresh(self):
        """As a new visitor would find it. A new app for each test would take most of the time."""
        self.options = self.app.session_state["session"].options = {}
        self.app.session_state[visit_key(SplicingState)] = SplicingState()
        return self.run()

    def run(self, **options):
        self.options |= {f"splicing.{name}": value for name, value in options.items()}
        assert not self.app.run().exception
        return self

    def upload(self, *files):
        """Each is a path, the name of a case, or a name with its content."""
        paths = (CASES / file if isinstance(file, str) else file for file in files)
        pairs = (p if isinstance(p, tuple) else (p.name, p.read_bytes()) for p in paths)
        self.app.file_uploader[0].set_value([(*pair, "text/plain") for pair in pairs])
        return self.run()

    def set(self, label, value):
        boxes = *self.app.selectbox, *self.app.text_input, *self.app.multiselect
        next(box for box in boxes if box.label.replace("\\", "") == label).set_value(value)
        return self.run()

    def _data(self, key):
        [mounted] = (each for each in self.app.get("bidi_component") if each.proto.id.endswith(key))
        return json.loads(mounted.proto.json)

    @property
    def figure(self):
        svg = ElementTree.fromstring(self._data("-splicing-figure")["svg"])
        return [element.text for element in svg if element.text]

    def table(self, key="events"):
        return self._data(f"-{key}")["rows"]

    @property
    def errors(self):
        return [error.value.replace("\\", "").replace("\u2060", "") for error in self.app.error]

    @property
    def files(self):
        return list(self.app.session_state[visit_key(SplicingState)].own.contents)


@pytest.fixture(scope="module")
def shared_page():
    return Page()


@pytest.fixture
def page(shared_page, monkeypatch):
    monkeypatch.setattr(jobs, "_PATIENCE_SECONDS", 120)
    return shared_page.start_afresh()


def test_all_eight_samples_have_a_row(page):
    assert {f"tissue{n}" for n in range(1, 9)} <= set(page.upload("se.gtf", "eight.tsv").figure)


def test_junctions_on_the_other_strand_are_called_so_in_the_list_and_the_figure(page):
    said = " ".join(page.upload("se.gtf", "flipped.tsv").figure)
    assert "PSI is unknown. The junctions match on the other strand" in said
    assert "No read" not in said and "other strand" in page.table()[0][0]


@pytest.mark.parametrize(
    ("files", "in_list", "in_figure"),
    [
        (["poison.gtf"], "", "It holds a stop codon"),
        (["double_ri.gtf", "se.tsv"], "not countable", "has no junction of its own"),
    ],
)
def test_the_figure_has_each_caveat_and_the_list_those_on_its_numbers(
    page, files, in_list, in_figure
):
    assert in_figure in " ".join(page.upload(*files).figure)
    assert page.table()[0][0].partition(" · ")[2] == in_list


@pytest.mark.parametrize("bad", [BROKEN, ("notes.txt", b"to do"), ("cut.gz", b"\x1f\x8b\x08\0\0")])
def test_a_file_that_fails_is_left_out_and_then_dropped(page, bad):
    page.upload("se.gtf", bad)
    assert page.errors[0].startswith(bad[0]) and "G: exon 2 skipped" in page.figure
    page.upload("se.tsv")
    assert not page.errors and page.files == ["se.gtf", "se.tsv"]
    assert any(text.startswith("PSI: %") for text in page.figure)


@pytest.mark.parametrize("is_indexed", [True, False])
def test_a_bam_that_is_damaged_in_the_middle_is_left_out_too(page, tmp_path, is_indexed):
    pytest.importorskip("pysam")
    data = bytearray(written(tmp_path / "s.bam", random_lines(1, 6000)).read_bytes())
    data[len(data) // 2 : len(data) // 2 + 50] = bytes(50)
    index = [tmp_path / "s.bam.bai"] * is_indexed
    page.upload("se.gtf", "tiny.sam", ("s.bam", bytes(data)), *index)
    [error] = page.errors
    assert error.startswith("s.bam: the BAM data is damaged") and error.endswith("is left out.")
    assert any(text.startswith("75% (") for text in page.figure)
    assert not page.upload("se.tsv").errors and "s.bam" not in page.files


def test_a_file_that_fails_by_itself_does_not_block_the_next(page):
    assert page.upload(("notes.txt", b"to do")).errors
    assert not page.upload("se.gtf").errors and page.files == ["se.gtf"]


def test_a_new_annotation_that_fails_gives_way_to_the_old_files(page):
    page.upload("se.gtf", "se.tsv").upload(("bad.gtf", GENES[0].read_bytes() + b"chr1\tx\texon\n"))
    assert "bad.gtf, line" in page.errors[0] and "G: exon 2 skipped" in page.figure
    assert page.upload("tiny.sam").files == ["se.gtf", "se.tsv", "tiny.sam"]


def test_counts_wait_for_their_annotation(page):
    assert "Give the annotation too" in page.upload("regtools.junc").errors[0]
    assert any(text.startswith("80% (") for text in page.upload("se.gtf").figure)


def test_a_samples_name_and_group_and_a_files_role_can_be_corrected(page):
    page.upload("se.gtf", "eight.tsv").run(view="Inputs")
    for number, group in zip("1278", ["<b>low", "<b>low", "high", "high"], strict=True):
        page.set(f"Group of tissue{number}", group)
    page.set("Sample of tissue8", "last").set("Sample of tissue4", "tissue3").run(view="Events")
    said = page.set("Contrast", ("<b>low", "high")).figure
    assert {"<b>low", "high", "tissue3"} <= set(said) and "tissue4" not in said
    assert any("included”, high less <b>low: +60 points, p" in text for text in said)
    rows = {row[0]: row[1:3] for row in page.run(panel="Samples").table("inclusion")}
    assert rows["last (high)"] == ["80", "20"] and rows["tissue3"] == ["70", "130"]
    page.run(view="Inputs").set("Role of eight.tsv", "alignments")
    assert "eight.tsv, line 1" in page.errors[0]
    assert not page.set("Role of eight.tsv", "junctions").errors


def test_the_groups_can_come_from_another_column(page):
    page.upload("se.gtf", "se.tsv", "groups_batch.tsv").run(view="Inputs")
    page.set("Group by", "treatment").run(view="Events")
    header, *rows = (
        line.split("\t") for line in (CASES / "groups_batch.tsv").read_text().splitlines()
    )
    assert {row[header.index("treatment")] for row in rows} <= set(page.figure)


def captions(page):
    return " ".join(each.value for each in page.app.caption).replace("\\", "").replace("\u2060", "")


def test_inputs_says_what_was_left_out_and_the_samples_can_be_chosen(page):
    page.upload("se.gtf", "named.tsv").run(view="Inputs")
    assert "the columns 'Index', 'Name' and 'Length' of named.tsv" in captions(page)
    assert "100% of spliced reads fit an intron" in captions(page)
    page.set("Samples", ["Index"])
    assert "the columns 'Name' and 'Length' of named.tsv; the sample b" in captions(page)
    figure = " ".join(page.run(view="Events").figure)
    assert "Index" in figure
    page.upload("tiny.sam").run(view="Inputs")
    assert "the sample" not in captions(page)


def test_a_doubtful_encoding_can_be_corrected(page):
    page.upload("gene.gff3", "counts.tsv", "groups_cp1251.csv").run(view="Inputs")
    assert "give “Encoding” under Inputs" in captions(page)
    page.set("Encoding", "cp1251")
    assert "Дота Воману" in [box.value for box in page.app.text_input]
    assert "Windows-1252" not in captions(page)


def test_the_page_opens_on_a_gene_and_an_event_with_reads(page):
    counts = b"chrom\tintron_first\tintron_last\ta\nchrS\t5721\t6200\t9\n"
    page.upload(GENES[0], ("counts.tsv", counts))
    assert page.figure[0].startswith("SIM2: alternative first exons")


def test_a_tools_first_row_does_not_open_on_an_event_without_reads(page):
    far = b"".join(
        b'chr1\tx\texon\t%d\t%d\t.\t+\t.\tgene_id "H"; transcript_id "%b";\n' % (at, at + 9, name)
        for name, starts in [(b"a", [1001, 1101, 1201]), (b"b", [1001, 1201])]
        for at in starts
    )
    genes = "genes.gtf", (CASES / "se.gtf").read_bytes() + far
    assert page.upload(genes, "SE.MATS.JC.txt").figure[0] == "G: exon 2 skipped"
    counts = "counts.tsv", b"chrom\tintron_first\tintron_last\ta\nchr1\t1011\t1200\t9\n"
    assert page.upload(counts).figure[0] == "H: exon 2 skipped"


def test_another_tools_rows_stand_beside_ours_or_are_listed_with_a_reason(page):
    lines = (CASES / "SE.MATS.JC.txt").read_text().splitlines()
    table = "\n".join([*lines, lines[1].replace("\t390\t", "\t380\t")])
    page.upload("se.gtf", "tiny.sam", ("SE.MATS.JC.txt", table.encode()))
    assert len(page.table("rows")) == 1
    assert any(text.startswith("rMATS, on “exon 2 included”: PSI") for text in page.figure)
    figures = page.run(panel="Tools").table("reported")
    assert ["Ours", "exon 2 included", "PSI, tiny", "0.75"] in figures
    [[_, reason, *_]] = page.run(panel="Unmatched").table("unmatched")
    assert "381-500" in reason


@pytest.mark.parametrize(
    "files",
    [
        ["se.gtf", "quant.sf"],
        ["se.gtf", "events.psi"],
        ["one_form.gtf", "patient.tsv"],
        ["s1_R1.fastq", "s1_R2.fastq"],
    ],
)
def test_every_view_opens(page, files):
    page.upload(*files)
    for panel in (
        "Figure",
        "Gene",
        "Samples",
        "Exons",
        "Decomposition",
        "Details",
        "Tools",
        "Unmatched",
    ):
        assert not page.run(panel=panel).errors
    assert not page.run(view="Inputs").errors


def test_a_gene_without_an_event_and_a_region_without_a_gene_show_their_reads(page):
    folder = CASES / "new_retention"
    page.upload(folder / "genes.gtf", folder / "control.sam", folder / "patient.sam")
    assert {"G", "control", "patient", "50", "10"} <= set(page.figure)
    assert page.run(search="c:1100-2050").figure[0] == "c:1,100–2,050" and "10" in page.figure
    assert "no annotated gene" in page.run(search="c:5000-6000").figure[1]
    assert "no chromosome 'd'" in page.run(search="d:5000-6000").errors[0]


def screen(rises):
    """A gene for each rise in inclusion, from 30%, in three donors whose levels differ."""
    genes, counts = "", "chrom\tintron_first\tintron_last\ta1\ta2\ta3\tb1\tb2\tb3\n"
    for number, rise in enumerate(rises):
        for name, starts in ("i", [101, 301, 501]), ("s", [101, 501]):
            for start in starts:
                attributes = f'gene_id "G{number}"; transcript_id "G{number}{name}";'
                genes += f"chr{number}\tx\texon\t{start}\t{start + 99}\t.\t+\t.\t{attributes}\n"
        included = [250, 300, 350, 251 + 10 * rise, 298 + 10 * rise, 352 + 10 * rise]
        skipped = [1000 - reads for reads in included]
        for row in [201, 300, *included], [401, 500, *included], [201, 500, *skipped]:
            counts += "\t".join(map(str, [f"chr{number}", *row])) + "\n"
    groups = "sample\tcondition\tdonor\n"
    groups += "".join(f"{side}{n}\t{side}\td{n}\n" for side in "ab" for n in "123")
    texts = {"genes.gtf": genes, "counts.tsv": counts, "groups.tsv": groups}
    return [(name, text.encode()) for name, text in texts.items()]


def test_with_a_contrast_and_many_genes_the_page_opens_on_their_ranking(page):
    page.upload(*screen([0, 1, 60, 0, -20, 0]))
    first, second, *rest = page.table("genes")
    assert first[:3] == ["G2", "exon 2 skipped", "inclusion\xa0+60"] and len(rest) == 4
    assert second[:3] == ["G4", "exon 2 skipped", "inclusion\xa0−20"]
    assert page.figure[0] == "G2: exon 2 skipped"
    page.app.button(key="splicing-to-gene").click()
    assert page.run().table()[0][2] == "inclusion\xa0+60"
    # A link from before the ranking names all genes, and means their list by place.
    assert len(page.run(gene="all", event=None).table()) == 6


def test_the_test_and_the_pairs_can_be_chosen(page):
    page.upload(*screen([8]))
    unpaired = float(page.table()[0][3])
    assert float(page.set("Pairs", "donor").table()[0][3]) < 0.05 < unpaired
    moderated = page.figure
    assert page.run(test="single").figure != moderated
    assert (
        "column that “Paired by” under Settings names" in page.set("Pairs", "condition").errors[0]
    )
    assert not page.set("Contrast", ()).errors


def test_options_choose_the_alignments_and_add_a_retained_intron(page):
    lines = reads(10, FIRST) + reads(40, WHOLE_INTRON, "NH:i:2", quality=3)
    sam = HEADER + "\n".join(lines)
    page.upload(("g.gtf", gtf([EXONS]).encode()), ("s.sam", sam.encode()))
    for options, is_found in [
        ({"new_retentions": True}, False),
        ({"multimappers": True}, True),
        ({"min_mapq": 4}, False),
    ]:
        assert ("intron 1 retained" in " ".join(page.run(**options).figure)) == is_found


def test_uploaded_alignments_lie_in_a_private_folder_until_they_are_removed(page):
    pytest.importorskip("pysam")
    bam = (FOLDER / "brain_1.bam").read_bytes()
    page.upload(GENES[0], ("../brain.bam", bam))
    assert "Coverage in reads per base, and reads across junctions" in page.figure
    folder = page.app.session_state[visit_key(SplicingState)].folder.path
    assert stat.S_IMODE(folder.stat().st_mode) == 0o700
    assert [path.read_bytes() for path in folder.iterdir()] == [bam]
    next(button for button in page.app.button if button.label == "Remove all").click()
    assert not page.run().files and not list(folder.iterdir())


def test_the_folder_goes_with_its_visitor(monkeypatch):
    visitor = visitors.Visitor()
    monkeypatch.setattr(visitors, "current", lambda: visitor)
    folder = VisitorFolder()
    with folder.keep(b"reads").open("rb") as held_open:
        monkeypatch.setitem(visitors._BY_SESSION, "gone", visitor)
        visitors.close_abandoned_sessions()
        assert folder.path.exists()
        visitor.last_seen -= visitors.ABSENCE_SECONDS.value + 1
        assert visitors.close_abandoned_sessions()
        assert not folder.path.exists() and held_open.read() == b""


def test_an_uploaded_annotation_joins_the_alignments_that_the_server_was_given(page, monkeypatch):
    given = Files({"tiny.sam": CASES / "tiny.sam"}, given=frozenset(["tiny.sam"]))
    monkeypatch.setattr(server, "SPLICING_FILES", given.contents)
    monkeypatch.setattr(files, "of_server", lambda: given)
    assert "Give the annotation too" in page.run().errors[0]
    assert any(text.startswith("75% (") for text in page.upload("se.gtf").figure)


def test_no_note_or_caveat_names_an_option_of_the_command(page):
    skipping = [sam_line(f"m{n}", 0, 181, "20M300N20M", "NH:i:3") for n in range(99)]
    text = (CASES / "tiny.sam").read_text() + "\n".join(skipping)
    page.upload("se.gtf", ("s.sam", text.encode()))
    said = captions(page) + " ".join(page.figure)
    assert "A switch under Settings counts" in said and "options for alignments" in said
    assert "multimappers" not in said and "mapq" not in said
