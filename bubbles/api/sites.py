"""The sites of a sequence graph, with their positions, alleles and carriers."""

from __future__ import annotations

import os
from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from bubbles.api.graphs import GraphLike, Nodes
from bubbles.core.arrays import Array
from bubbles.core.errors import OptionError
from bubbles.core.files import refuse_to_replace, written_whole
from bubbles.core.regions import Region
from bubbles.core.words import listed
from bubbles.formats.destination import compressing
from bubbles.variant_sites.carriers import ALLELE_COLUMNS, allele_rows
from bubbles.variant_sites.files import SITE_FORMATS, format_of_name, writing
from bubbles.variant_sites.finder import NO_PIECE, Sites, find_sites
from bubbles.variant_sites.kinds import KINDS
from bubbles.variant_sites.legs import LegSupport
from bubbles.variant_sites.reference import UNKNOWN, choose_reference
from bubbles.variant_sites.selection import reference_and_region, select_sites
from bubbles.variant_sites.snarls.tree import NO_ROW

if TYPE_CHECKING:
    import pandas as pd

    from bubbles.drawing.figure import Figure


def sites(
    graph: GraphLike,
    *,
    reference: str | None = None,
    trivial: bool = False,
    kinds: Sequence[str] = (),
    region: str | None = None,
    min_length: int = 0,
    outermost: bool = False,
    min_change: int = 0,
) -> pd.DataFrame:
    """The parts that two segments cut off from a sequence graph, each before those inside it.

    These snarls include the inversions, repeats and dead ends that are no superbubbles. The columns
    are those of ``bubbles sites``. The time is linear.

    - ``graph``: a sequence graph, or the path of its file.
    - ``reference``: the path or sample that gives positions, or the start of some paths' names. By
      default one is proposed, and "" takes none.
    - ``trivial``: add the sites that are a single link.
    - ``kinds``: keep only these kinds, such as ``"snp"`` or ``"repeat"``.
    - ``region``: keep only the sites that touch these bases, such as ``"chr6:100-900"``.
    - ``min_length``: keep only the sites with an allele of at least so many bases.
    - ``outermost``: keep only the sites that lie inside no other.
    - ``min_change``: keep only the sites whose ``length_change`` is so many bases or more, up or
      down.

    >>> sites("sample_graphs/variants.gfa", min_length=6)[["kind", "first", "last"]]
            kind  first  last
    0  inversion   1027  1032
    1     repeat   1039  1044

    Reference: Paten et al., "Superbubbles, ultrabubbles, and cacti", 2018.
    """
    nodes = Nodes(graph)
    found, place = _found(nodes, reference, trivial, region)
    rows = select_sites(
        found,
        kinds=kinds,
        region=place,
        min_length=min_length,
        outermost=outermost,
        min_change=min_change,
    )
    return _site_table(nodes, found, rows)


def alleles(
    graph: GraphLike,
    start: Hashable | None = None,
    end: Hashable | None = None,
    *,
    reference: str | None = None,
) -> pd.DataFrame:
    """A row for each allele of the site with these ends, or of every site.

    It has the allele's length, sequence, frequency and carriers, and in a repeat its copies. Where
    no path crosses a site, its longest walk and the shortest along each leg stand in.

    - ``graph``: a sequence graph, or the path of its file.
    - ``start``, ``end``: the site's two ends, as a row of :func:`sites` gives them.
    - ``reference``: as for :func:`sites`.

    >>> alleles("sample_graphs/variants.gfa", "1+", "4+")[["sequence", "frequency"]]
      sequence  frequency
    0        C        0.6
    1        T        0.4
    """
    import pandas as pd

    nodes = Nodes(graph)
    found = find_sites(nodes.graph, choose_reference(nodes.graph, reference))
    is_all = start is None and end is None
    rows = np.arange(len(found)) if is_all else np.array([_row(nodes, found, start, end)])
    table = pd.DataFrame(list(allele_rows(found, rows)), columns=ALLELE_COLUMNS)
    return table.astype(
        dict.fromkeys(("first", "last", "length", "copies", "length_change"), "Int64")
    )


def draw_site(
    graph: GraphLike, start: Hashable, end: Hashable, *, reference: str | None = None
) -> Figure:
    """The haplotypes as bands through a site. It shows in a notebook, and has ``save(path)``.

    - ``graph``: a sequence graph, or the path of its file.
    - ``start``, ``end``: the site's two ends, as a row of :func:`sites` gives them.
    - ``reference``: as for :func:`sites`.

    >>> "2 copies, reference" in draw_site("sample_graphs/variants.gfa", "8+", "10+").to_svg()
    True
    """
    from bubbles.variant_sites.carriers import commonest_first
    from bubbles.variant_sites.pictures.tube_map import tube_map

    nodes = Nodes(graph)
    found = find_sites(nodes.graph, choose_reference(nodes.graph, reference))
    row = _row(nodes, found, start, end)
    return tube_map(found, row, commonest_first(found, row)).figure


def write_sites(
    graph: GraphLike,
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    reference: str | None = None,
    trivial: bool = False,
    kinds: Sequence[str] = (),
    region: str | None = None,
    min_length: int = 0,
    outermost: bool = False,
    min_change: int = 0,
    on_genome: bool = False,
) -> list[str]:
    """Write sites as TSV, JSON Lines, BED, VCF or FASTA, and return what had to be left out.

    - ``graph``: a sequence graph, or the path of its file.
    - ``path``: the file to write. Its extension names the format, and any compression.
    - ``format``: ``"tsv"``, ``"jsonl"``, ``"bed"``, ``"vcf"`` or ``"fasta"``, whatever the path.
    - ``reference``, ``trivial``, ``kinds``, ``region``, ``min_length``, ``outermost``,
      ``min_change``: as for :func:`sites`.
    - ``on_genome``: make a VCF or BED fit the genome's FASTA, as ``--on-genome`` does.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "snps.bed")
    ...     left_out = write_sites("sample_graphs/variants.gfa", path, kinds=["snp"])
    ...     path.read_text().split()[:4]
    ['ref#0#chr1', '1008', '1009', '>1>4']
    """
    name = os.fspath(path)
    chosen = format or format_of_name(name)
    if chosen is None:
        known = listed((f".{each}" for each in SITE_FORMATS), "or")
        raise OptionError(f"{name}: its extension names no format of sites. Use {known}.")
    if isinstance(graph, str | os.PathLike):
        refuse_to_replace(os.fspath(graph), name)
    found, place = _found(Nodes(graph), reference, trivial, region)
    rows = select_sites(
        found,
        kinds=kinds,
        region=place,
        min_length=min_length,
        outermost=outermost,
        min_change=min_change,
    )
    with written_whole(name) as plain, compressing(plain, name) as stream:
        return writing.write_sites(found, rows, stream, chosen, on_genome=on_genome)


def _found(
    nodes: Nodes, reference: str | None, trivial: bool, region: str | None
) -> tuple[Sites, Region | None]:
    """All sites, and the region on their reference."""
    chosen, place = reference_and_region(nodes.graph, reference, region)
    return find_sites(nodes.graph, chosen, trivial=trivial), place


def _site_table(nodes: Nodes, found: Sites, rows: Array) -> pd.DataFrame:
    import pandas as pd

    starts = nodes.many(found.start)
    ends = nodes.many(found.end)
    parents = [None if row == NO_ROW else (starts[row], ends[row]) for row in found.parent[rows]]
    chroms = [piece.chrom for piece in found.reference.pieces] if found.reference else []
    has_lengths = found.shortest != UNKNOWN
    has_position = found.piece != NO_PIECE
    legs = LegSupport(found).of(rows)

    def where_known(values: Array, is_known: Array) -> Any:
        return pd.arrays.IntegerArray(values[rows], ~is_known[rows])

    def by_site(leg_values: list[Any] | None) -> list[Any]:
        if leg_values is None:
            return [None] * len(rows)
        return [leg_values[first:past] for first, past in pairwise(legs.bounds.tolist())]

    return pd.DataFrame(
        {
            "start": [starts[row] for row in rows],
            "end": [ends[row] for row in rows],
            "kind": [KINDS[kind] for kind in found.kind[rows]],
            "ultrabubble": found.ultrabubble[rows],
            "parent": parents,
            "depth": found.depth[rows],
            "chain": found.chain[rows],
            "inside": found.inside[rows],
            "shortest": where_known(found.shortest, has_lengths),
            "longest": where_known(found.longest, has_lengths),
            "chrom": [None if piece == NO_PIECE else chroms[piece] for piece in found.piece[rows]],
            "first": where_known(found.first, has_position),
            "last": where_known(found.last, has_position),
            "on_reference": found.on_reference[rows],
            "legs": by_site(nodes.many(legs.vertex)),
            "coverage": by_site(None if legs.coverage is None else legs.coverage.tolist()),
            "crossings": by_site(None if legs.crossings is None else legs.crossings.tolist()),
            "length_change": where_known(found.length_change, has_lengths),
        }
    )


def _row(nodes: Nodes, found: Sites, start: Hashable, end: Hashable) -> int:
    if start is None or end is None:
        raise OptionError("A site is named by both of its ends.")
    row = found.row_of(nodes.number(start), nodes.number(end))
    if row is None:
        raise OptionError(
            f"No site runs from {start} to {end}. Take the ends from a row of sites()."
        )
    return row
