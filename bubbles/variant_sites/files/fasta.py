"""The alleles of sites as FASTA, each from its site's start to its end."""

from __future__ import annotations

from typing import IO

from bubbles.core.arrays import Array
from bubbles.core.words import counted
from bubbles.variant_sites.carriers import Allele, alleles_of
from bubbles.variant_sites.files.names import encoded
from bubbles.variant_sites.finder import Sites


def write_fasta(sites: Sites, rows: Array, stream: IO[bytes]) -> list[str]:
    written = set()
    for allele in alleles_of(sites, rows):
        if allele.sequence is not None:
            written.add(allele.row)
            stream.write(f">{_title(sites, allele)}\n{allele.sequence}\n".encode())
    if left_out := len(rows) - len(written):
        reason = "with a segment that has no sequence, or with no walk from start to end"
        return [f"Left out: {counted(left_out, 'site')} {reason}."]
    return []


def _title(sites: Sites, allele: Allele) -> str:
    names, row = sites.graph.names, allele.row
    name = encoded(f"{names[sites.start[row]]}_{names[sites.end[row]]}_{allele.number}")
    words = [name, f"kind={sites.kind_of(row)}", f"length={allele.length}"]
    if sites.on_reference[row] and (region := sites.region(row)):
        words.append(f"position={encoded(region.chrom)}:{region.first}-{region.last}")
    if allele.is_reference:
        words.append("reference")
    if allele.carriers:
        words.append(f"carriers={','.join(map(encoded, allele.carriers))}")
    return " ".join(words)
