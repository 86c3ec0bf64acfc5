"""Tables of the names that one chromosome has: UCSC's ``chromAlias`` and NCBI's assembly report."""

from __future__ import annotations

from bubbles.formats.source import Source

_REPORT = "# Sequence-Name"
# The columns of an assembly report that name the sequence: its own, GenBank's, RefSeq's and UCSC's.
_REPORT_NAMES = (0, 4, 6, 9)


def is_alias_table(source: Source) -> bool:
    """Any other table is known for one only by the chromosomes that it names."""
    name = source.plain_name.lower()
    is_named = "chromalias" in name or "assembly_report" in name
    return is_named or source.head.startswith(("# ucsc\t", "# Assembly name:", _REPORT))


def read_aliases(source: Source) -> list[list[str]]:
    """For each row, the names that mean one chromosome."""
    is_report = _REPORT in source.head
    rows = []
    for _, text in source.lines():
        if text.strip() and not text.startswith("#"):
            cells = [cell.strip() for cell in text.split("\t" if "\t" in text else None)]
            if len(cells) == 1:
                cells = text.strip().split(",")
            if is_report:
                cells = [cell for place, cell in enumerate(cells) if place in _REPORT_NAMES]
            rows.append([cell for cell in cells if cell not in ("", "na")])
    # UCSC's older tables end each row with the source of the alias, which names no chromosome.
    sources = {"refseq", "genbank", "ensembl", "assembly", "ncbi", "ucsc"}
    return [[name for name in row if not set(name.split(",")) <= sources] for row in rows]
