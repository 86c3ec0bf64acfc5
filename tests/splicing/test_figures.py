import io
import random
from collections import Counter
from itertools import combinations, islice
from xml.etree import ElementTree

import pytest
from PIL import Image

from bubbles.drawing.figure import LEAST_WIDTH, NARROW_BELOW, WIDTH, width_of
from bubbles.drawing.marks import Line, Text
from bubbles.splicing.figure.choices import PANELS, WINDOWS, FigureChoices
from bubbles.splicing.figure.crossings import mean_text
from bubbles.splicing.figure.genes import event_figure, gene_figure, parts_figure
from bubbles.splicing.figure.sequences import sequence_figure
from bubbles.splicing.genes.decomposition import decompositions
from bubbles.splicing.genes.events import find_events
from bubbles.splicing.genes.places import places_of
from bubbles.splicing.genes.report import EventReport, ReadReport, report_on
from bubbles.splicing.genes.wording import Wording
from tests.splicing.sample_alignments import sam_line
from tests.splicing.simulation import bases, fasta, random_genes
from tests.splicing.studies import FILES, GENES, READS, source, study_of

EXONS = (1001, 1174), (2001, 2087), (9001, 9100)
WIDTHS = LEAST_WIDTH, NARROW_BELOW, WIDTH


def texts(figure):
    return [element.text for element in ElementTree.fromstring(figure.to_svg()) if element.text]


def extent(text):
    """Left, top, right and bottom. A digit or a capital is under 0.8 of the font's size."""
    width = width_of(text.text, text.size)
    left = text.x - width / 2 * text.centred
    return left, text.y - 0.4 * text.size, left + width, text.y + 0.4 * text.size


def assert_legible(figure):
    """All of it lies in its frame, and no two texts overlap."""
    boxes = sorted((*extent(mark), mark.text) for mark in figure.marks if isinstance(mark, Text))
    points = [point for mark in figure.marks if isinstance(mark, Line) for point in mark.points]
    for x, y in [*points, *(box[:2] for box in boxes), *(box[2:4] for box in boxes)]:
        assert 0 <= x <= figure.width and 0 <= y <= figure.height, figure.description
    for one, other in combinations(boxes, 2):
        assert one[2] <= other[0] or one[3] <= other[1] or other[3] <= one[1], (one, other)


def figure_of(study, event=None, width=None, **choices):
    event = event or next(study.events())
    return event_figure(event, report_on(study, event), FigureChoices(**choices), width)


def gtf(*transcripts, strand="+"):
    lines = (
        f'chr1|x|exon|{start}|{end}|.|{strand}|.|gene_id "G"; transcript_id "t{place}";\n'
        for place, exons in enumerate(transcripts)
        for start, end in exons
    )
    return source("".join(lines), "genes.gtf")


def counts(samples, reads):
    rows = [["chr1", *intron, *row] for intron, row in reads.items()]
    lines = [["chrom", "intron_first", "intron_last", *samples], *rows]
    return source("".join("|".join(map(str, line)) + "\n" for line in lines), "counts.tsv")


def sam(name, *reads):
    """Each read is given by its stretches."""
    lines = (sam_line(f"r{at}", "chr1", read, ".") for at, read in enumerate(reads))
    return source("".join(f"{line}\n" for line in lines), f"{name}.sam")


def strokes(figure, key):
    return [region.points for region in figure.regions if region.key == key]


def test_the_figure_states_counts_psi_and_frame_and_prints_at_300_dpi():
    figure = figure_of(study_of(FILES / "gene.gtf", FILES / "one.SJ.out.tab"))
    assert {"Café: exon 2 skipped", "28", "32", "10", "75% (49–90)"} <= set(texts(figure))
    assert "PSI: % “exon 2 included” (95% interval)" in texts(figure)
    assert "the reading frame is kept" in " ".join(texts(figure))
    image = Image.open(io.BytesIO(figure.to_png()))
    assert round(image.info["dpi"][0]) == 300 and image.width > 2000


def test_each_form_keeps_its_colour_in_every_panel():
    figure = figure_of(study_of(*GENES))
    tones = {tuple(mark.points): mark.colour for mark in figure.marks if isinstance(mark, Line)}
    for key, tone, places in ("intron 1488-1800", "blue", 5), ("intron 921-1800", "orange", 4):
        assert [tones[tuple(points)] for points in strokes(figure, key)] == [tone] * places


@pytest.mark.parametrize("strand", "+-")
@pytest.mark.parametrize("window", WINDOWS)
def test_exons_share_one_scale_and_run_from_the_five_prime_end(strand, window):
    figure = figure_of(study_of(gtf(EXONS, EXONS[::2], strand=strand)), window=window)
    ends = [strokes(figure, f"exon {start}-{end}")[0] for start, end in EXONS]
    scales = [
        (b[0] - a[0]) / (end - start + 1) for (a, b), (start, end) in zip(ends, EXONS, strict=True)
    ]
    assert scales == pytest.approx([scales[0]] * 3) and scales[0] > 1
    assert (ends[0] < ends[2]) == (strand == "+")
    assert {"1,001–1,174 (174)", "2,001–2,087 (87)"} <= set(texts(figure))


def test_a_long_retained_intron_elsewhere_does_not_squeeze_the_exons():
    study = study_of(gtf(EXONS, EXONS[::2], [(1001, 1174), (2001, 9100)]))
    [event] = study.events(types=["SE"])
    report = report_on(study, event, ["t0"])
    figure = event_figure(event, report)
    (left, _), (right, _) = strokes(figure, "exon 2001-2087")[0]
    assert right - left > 87
    assert "2 of 3 transcripts, with exons numbered as in t0" in texts(figure)


@pytest.mark.parametrize("strand", "+-")
def test_coverage_and_counts_are_means_per_sample_on_the_stated_scale(strand):
    included = [(1161, 1174), EXONS[1], (9001, 9010)]
    skipped = [(1101, 1174), (9001, 9010)]
    files = sam("a1", *[included] * 10), sam("a2", *[included] * 30), sam("b1", *[skipped] * 40)
    groups = source("a1|a\na2|a\nb1|b\n", "groups.tsv")
    study = study_of(gtf(EXONS, EXONS[::2], strand=strand), *files, groups)
    figure = figure_of(study, coverage_height=25.4)
    assert Counter(texts(figure))["20"] == 2 and Counter(texts(figure))["40"] == 3
    areas = [m for m in figure.marks if isinstance(m, Line) and m.fill == "blue" and m.opacity < 1]
    heights = [max(y for _, y in a.points) - min(y for _, y in a.points) for a in areas]
    assert heights == pytest.approx([96 * 20 / 40, 0], abs=0.1)
    (left, _), (right, _) = strokes(figure, "exon 2001-2087")[0]
    assert (areas[0].points[0][0], areas[0].points[-1][0]) == pytest.approx((left, right))
    own = Counter(texts(figure_of(study, scale="own")))
    assert (own["20"], own["40"]) == (3, 2)


def test_a_retained_intron_shows_the_reads_across_each_of_its_ends():
    reads = [[(1161, 1190)]] * 7 + [[(1990, 2020)]] * 9 + [[(1161, 1174), (2001, 2020)]] * 24
    figure = figure_of(study_of(gtf(EXONS[:2], [(1001, 2087)]), sam("a", *reads)))
    assert {"7", "9", "24"} <= set(texts(figure))
    assert any(text.startswith("25% (") for text in texts(figure))
    assert_legible(figure)


def test_an_arc_that_leaves_the_window_is_drawn_to_its_edge_with_its_count():
    far = (20_001, 20_100)
    reads = {(1175, 2000): [30], (2088, 9000): [31], (1175, 9000): [12], (2088, 20_000): [77]}
    study = study_of(gtf([*EXONS, far], [*EXONS[::2], far], [*EXONS[:2], far]), counts("a", reads))
    figure = figure_of(study, window="event")
    [arc, *_] = strokes(figure, "intron 2088-20000")
    edge = strokes(figure, "intron 9101-20000")[0][-1][0]
    assert arc[-1][0] == pytest.approx(edge) and "77" in texts(figure)
    assert "77" not in texts(sparse := figure_of(study, window="event", min_reads=78))
    assert "Not drawn: 1 weaker junction outside the event." in texts(sparse)


@pytest.mark.slow
def test_every_count_has_room_among_two_hundred_exons():
    exons = [(start, start + 99) for start in range(1000, 200_000, 1000)]
    introns = [(end + 1, end + 900) for _, end in exons[:-1]] + [(1100, exons[-1][0] - 1)]
    table = counts("a", dict.fromkeys(introns, (12_345,)))
    figure = figure_of(study_of(gtf(exons, [exons[0], exons[-1]]), table))
    assert_legible(figure)
    assert texts(figure).count("12,345") == len(introns)


def test_rows_and_panels_are_those_chosen():
    study = study_of(*GENES)

    def rows(**choices):
        return [
            text for text in texts(figure_of(study, **choices)) if text[:5] in ("brain", "liver")
        ]

    assert rows() == ["brain", "liver"]
    assert rows(rows=("liver_2", "brain")) == ["liver_2", "brain"]
    assert rows(rows=("liver",), each_sample=True) == ["liver_1", "liver_2", "liver_3"]
    whole = figure_of(study)
    for panel in PANELS.keys() - {"coverage"}:
        figure = figure_of(study, panels=tuple(PANELS.keys() - {panel}))
        assert set(texts(whole)) - set(texts(figure))
        assert_legible(figure)
    assert_legible(figure_of(study, panels=()))


def test_many_samples_are_cut_only_if_none_are_chosen():
    names = [f"s{number}" for number in range(30)]
    study = study_of(gtf(EXONS, EXONS[::2]), counts(names, {(1175, 9000): [5] * 30}))
    assert "These are 24 of 30 rows. Choose any." in texts(figure_of(study))
    assert set(names) <= set(texts(figure_of(study, each_sample=True)))


def test_names_stay_text():
    name = "<script>alert(1)</script>&amp;"
    genes = source((FILES / "gene.gtf").read_text(encoding="utf-8").replace("Café", name))
    assert f"{name}: exon 2 skipped" in texts(figure_of(study_of(genes)))


@pytest.mark.parametrize("width", WIDTHS)
def test_any_event_fits_its_figure(width):
    for gene in random_genes(10, seed=width):
        wording = Wording(gene, [gene.transcripts[-1].id])
        assert_legible(gene_figure(gene, wording, ReadReport(), width=width))
        for event in islice(find_events(gene), 4):
            assert_legible(event_figure(event, EventReport(wording), width=width))
            assert_legible(parts_figure(event, wording, decompositions(event)[0], "", width))


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.slow
def test_real_events_fit_their_figures(data, width):
    tables = sorted((data / "junctions").glob("*.SJ.out.tab"))
    study = study_of(data / "annotations/gencodeM10_9genes.gtf.gz", *tables, new_junctions=5)
    for event in list(study.events())[::25]:
        assert_legible(figure_of(study, event, width))


@pytest.mark.slow
def test_every_junction_of_abi1s_forms_shows_its_count_clear_of_the_others(data):
    folder = data / "alignments/abi1"
    files = *sorted(folder.glob("*.bam")), folder / "groups.tsv"
    study = study_of(data / "annotations/gencode_ABI1.gtf.gz", *files)
    for place, width in zip(places_of(list(study.events())), WIDTHS * 9, strict=False):
        for event in place.events[:3]:
            reads, figure = study.reads(event.gene), figure_of(study, event, width)
            assert_legible(figure)
            means = Counter(
                mean_text(sum(reads[intron][at] for at in places) / 4 if intron in reads else 0)
                for _, places in study.samples.groups
                for form in event.forms
                for intron in form.introns
            )
            assert means <= Counter(texts(figure)), event.id


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.parametrize("size", [0, 2, 30, 5000])
def test_an_alignment_shows_or_counts_every_column(size, width):
    rng = random.Random(size)
    before, after = bases(rng, 50), bases(rng, 50)
    forms = [before + (bases(rng, size) or "A") + after, before + ("" if size else "C") + after]
    study = study_of(source(fasta(enumerate(forms))), min_count=1)
    [event] = study.events()
    figure = sequence_figure(event, study.samples, study.k, width=width)
    said = [mark.text for mark in figure.marks if isinstance(mark, Text)]
    skipped = sum(int(text.strip("… ").replace(",", "")) for text in said if text.startswith("…"))
    assert skipped + sum(text in "ACGT–" for text in said) / 2 == len(event.sequences[0])
    assert_legible(figure)


def test_coverage_is_given_for_each_sample():
    study = study_of(*READS)
    assert {"brain", "liver"} <= set(
        texts(sequence_figure(next(study.events()), study.samples, 41))
    )
