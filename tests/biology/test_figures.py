import io
import random
from collections import Counter
from itertools import combinations, islice
from xml.etree import ElementTree

import pytest
from PIL import Image

from bubbles.biology.inclusion import Samples
from bubbles.biology.splicing.counts import inclusion_of
from bubbles.biology.splicing.events import find_events
from bubbles.biology.splicing.parts import decompositions
from bubbles.drawing.marks import Line, Text
from bubbles.drawing.splicing.axis import Axis
from bubbles.drawing.splicing.figure import LEAST_WIDTH, WIDTH, width_of
from bubbles.drawing.splicing.gene_figures import event_figure, gene_figure, parts_figure
from bubbles.drawing.splicing.sequence_figure import sequence_figure
from tests.biology.simulation import bases, fasta, gene_of, random_genes
from tests.biology.studies import FILES, GENES, READS, source, study_of

WIDTHS = LEAST_WIDTH, 620, WIDTH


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


def first_figure(study):
    event = next(study.events())
    return event_figure(event, study.reads(event.gene), study.samples)


def test_the_figure_states_counts_psi_and_frame_and_prints_at_300_dpi():
    figure = first_figure(study_of(FILES / "gene.gtf", FILES / "one.SJ.out.tab"))
    assert {"Café: exon 2 skipped", "28", "32", "10", "75% (60–86)"} <= set(texts(figure))
    assert "the reading frame is kept" in " ".join(texts(figure))
    image = Image.open(io.BytesIO(figure.to_png()))
    assert round(image.info["dpi"][0]) == 300 and image.width > 2000


def test_each_form_keeps_its_colour_in_every_panel():
    figure = first_figure(study_of(*GENES))
    strokes = {tuple(mark.points): mark.colour for mark in figure.marks if isinstance(mark, Line)}
    for key, tone, places in ("intron 1488-1800", "blue", 5), ("intron 921-1800", "orange", 4):
        found = [strokes[tuple(region.points)] for region in figure.regions if region.key == key]
        assert found == [tone] * places


def test_introns_shrink_and_the_minus_strand_runs_from_its_five_prime_end():
    exons = [(1, 100), (90_001, 90_100)]
    plus, minus = (Axis(gene_of(exons, strand=s), (1, 90_100), 0, 300) for s in "+-")
    assert plus.ends(exons[0])[0] == minus.ends(exons[1])[0] == 0
    assert plus.ends(exons[0])[1] > 90


def test_names_stay_text():
    name = "<script>alert(1)</script>&amp;"
    gtf = source((FILES / "gene.gtf").read_text(encoding="utf-8").replace("Café", name))
    assert f"{name}: exon 2 skipped" in texts(first_figure(study_of(gtf)))


@pytest.mark.parametrize("width", WIDTHS)
def test_any_event_fits_its_figure(width):
    for gene in random_genes(10, seed=width):
        assert_legible(gene_figure(gene, "", width))
        for event in islice(find_events(gene), 4):
            assert_legible(event_figure(event, {}, Samples(), width))
            assert_legible(parts_figure(event, decompositions(event)[0], "", width))


@pytest.mark.parametrize("width", WIDTHS)
def test_real_events_fit_their_figures(data, width):
    tables = sorted((data / "junctions").glob("*.SJ.out.tab"))
    study = study_of(data / "annotations/gencodeM10_9genes.gtf.gz", *tables, new_junctions=5)
    for event in list(study.events())[::25]:
        assert_legible(event_figure(event, study.reads(event.gene), study.samples, width))


@pytest.mark.parametrize("width", WIDTHS)
def test_every_junction_of_abi1s_forms_shows_its_count_clear_of_the_others(data, width):
    files = "annotations/gencode_ABI1.gtf.gz", "junctions/abi1_counts.tsv"
    study = study_of(*(data / name for name in (*files, "sequences/abi1/samples.tsv")))
    events = [event for event in study.events() if event.inclusion.delta is not None]
    assert len(events) > 10
    for event in events:
        reads = study.reads(event.gene)
        figure = event_figure(event, reads, study.samples, width)
        assert_legible(figure)
        counts = Counter(
            f"{sum(reads[intron][at] for at in places) if intron in reads else 0:,}"
            for _, places in study.samples.groups
            for form in event.forms
            for intron in form.introns
        )
        assert counts <= Counter(texts(figure)), event.id


def test_counts_that_find_no_room_are_owned_up_to():
    exons = [(start, start + 99) for start in range(1000, 200_000, 1000)]
    gene = gene_of(exons, [exons[0], exons[-1]])
    reads = {intron: [12_345] for each in gene.transcripts for intron in each.introns}
    [event] = find_events(gene)
    samples = Samples(("one",))
    event = event._replace(inclusion=inclusion_of(event.forms, reads, samples))
    figure = event_figure(event, reads, samples)
    assert_legible(figure)
    lost = len(reads) - texts(figure).count("12,345")
    assert f"There is no room for the counts of {lost} junctions." in texts(figure)


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.parametrize("size", [0, 2, 30, 5000])
def test_an_alignment_shows_or_counts_every_column(size, width):
    rng = random.Random(size)
    before, after = bases(rng, 50), bases(rng, 50)
    forms = [before + (bases(rng, size) or "A") + after, before + ("" if size else "C") + after]
    study = study_of(source(fasta(enumerate(forms))), min_count=1)
    [event] = study.events()
    figure = sequence_figure(event, study.samples, study.k, width)
    said = [mark.text for mark in figure.marks if isinstance(mark, Text)]
    skipped = sum(int(text.strip("… ").replace(",", "")) for text in said if text.startswith("…"))
    assert skipped + sum(text in "ACGT–" for text in said) / 2 == len(event.sequences[0])
    assert_legible(figure)


def test_coverage_is_given_for_each_sample():
    study = study_of(*READS)
    assert {"brain", "liver"} <= set(
        texts(sequence_figure(next(study.events()), study.samples, 41))
    )
