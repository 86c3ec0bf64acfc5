import io
import random
from xml.etree import ElementTree

import pytest
from PIL import Image

from bubbles.biology.inclusion import Samples
from bubbles.biology.splicing.events import find_events
from bubbles.biology.splicing.parts import decompositions
from bubbles.drawing.marks import Line, Text
from bubbles.drawing.splicing.axis import Axis
from bubbles.drawing.splicing.figure import WIDTH
from bubbles.drawing.splicing.gene_figures import event_figure, parts_figure
from bubbles.drawing.splicing.sequence_figure import sequence_figure
from tests.biology.simulation import bases, fasta, gene_of, random_genes
from tests.biology.studies import FILES, GENES, READS, source, study_of


def texts(figure):
    return [element.text for element in ElementTree.fromstring(figure.to_svg()) if element.text]


def assert_within_its_frame(figure):
    for mark in figure.marks:
        for x, y in mark.points if isinstance(mark, Line) else [(mark.x, mark.y)]:
            assert 0 <= x <= WIDTH and 0 <= y <= figure.height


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


def test_any_event_fits_its_figure():
    for gene in random_genes(20, seed=3):
        events = find_events(gene)
        for event in events[:4]:
            assert_within_its_frame(event_figure(event, {}, Samples()))
            assert_within_its_frame(parts_figure(event, decompositions(event, events)[0], ""))


def test_real_events_fit_their_figures(data):
    tables = sorted((data / "junctions").glob("*.SJ.out.tab"))
    study = study_of(data / "annotations/gencodeM10_9genes.gtf.gz", *tables, new_junctions=5)
    for event in list(study.events())[::12]:
        assert_within_its_frame(event_figure(event, study.reads(event.gene), study.samples))


@pytest.mark.parametrize("size", [0, 2, 30, 5000])
def test_an_alignment_shows_or_counts_every_column(size):
    rng = random.Random(size)
    before, after = bases(rng, 50), bases(rng, 50)
    forms = [before + (bases(rng, size) or "A") + after, before + ("" if size else "C") + after]
    study = study_of(source(fasta(enumerate(forms))), min_count=1)
    [event] = study.events()
    figure = sequence_figure(event, study.samples, study.k)
    said = [mark.text for mark in figure.marks if isinstance(mark, Text)]
    skipped = sum(int(text.strip("… ").replace(",", "")) for text in said if text.startswith("…"))
    assert skipped + sum(text in "ACGT–" for text in said) / 2 == len(event.sequences[0])
    assert_within_its_frame(figure)


def test_coverage_is_given_for_each_sample():
    study = study_of(*READS)
    assert {"brain", "liver"} <= set(
        texts(sequence_figure(next(study.events()), study.samples, 41))
    )
