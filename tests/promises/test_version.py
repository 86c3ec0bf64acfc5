"""Whatever is saved can be traced to the release that made it."""

import re
from pathlib import Path

import pytest

import bubbles

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT / "sample_graphs"
GRAPH = SAMPLES / "snp_in_exon.txt"
PANGENOME = SAMPLES / "variants.gfa"
NAME = f"Bubble Explorer {bubbles.__version__}".encode()


def a_site():
    site = bubbles.sites(PANGENOME).iloc[0]
    return bubbles.draw_site(PANGENOME, site["start"], site["end"])


@pytest.mark.parametrize(
    ("draw", "endings"),
    [
        (lambda: bubbles.draw(GRAPH), "svg png html"),
        (lambda: bubbles.draw_map(PANGENOME), "svg png html"),
        (a_site, "svg png pdf"),
        (lambda: bubbles.animate(SAMPLES / "triangle.txt"), "svg png gif html"),
    ],
    ids=["graph", "map", "site", "player"],
)
def test_every_picture_names_the_release(draw, endings, tmp_path):
    picture = draw()
    for ending in endings.split():
        picture.save(tmp_path / f"picture.{ending}")
        assert NAME in (tmp_path / f"picture.{ending}").read_bytes(), ending


def test_the_command_and_its_files_name_the_release(cli, tmp_path):
    assert cli("--version").out == f"bubbles, version {bubbles.__version__}\n"
    header = f"##bubblesVersion={bubbles.__version__}"
    assert header in cli("sites", PANGENOME, "--format", "vcf").out.splitlines()
    cli("exercises", "-o", tmp_path / "sheet.html")
    assert NAME in (tmp_path / "sheet.html").read_bytes()


def test_the_citation_and_the_changelog_are_of_this_release():
    citation = (ROOT / "CITATION.cff").read_text("utf-8")
    assert f"version: {bubbles.__version__}" in citation.splitlines()
    changes = (ROOT / "CHANGELOG.md").read_text("utf-8")
    assert re.search(r"^## (\S+)", changes, re.MULTILINE)[1] == bubbles.__version__
