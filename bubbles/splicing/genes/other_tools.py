"""The rows of other tools' tables, each led to the event that it describes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from bubbles.core.words import listed
from bubbles.core.work import PYTHON_STEP, progress, spend
from bubbles.formats.annotations.genes import Gene, GeneKey, Span
from bubbles.splicing.chromosomes import ChromosomeNames
from bubbles.splicing.genes.counts import is_opposite
from bubbles.splicing.genes.forms import Form, holds
from bubbles.splicing.genes.overlaps import GenesByPlace
from bubbles.splicing.inputs.tool_results import FormOutline, ToolRow

REPORTED_COLUMNS = (
    "tool",
    "tool_id",
    "tool_form",
    "tool_psi",
    "tool_delta",
    "tool_p_value",
    "tool_q_value",
)
NO_GENE = "The annotation has no gene at this place."
#: The forms of each of a gene's events, with the event's number.
NumberedForms = Iterable[tuple[int, tuple[Form, Form]]]


class Reported(NamedTuple):
    row: ToolRow
    #: Which of the event's forms the tool's PSI is the share of: 0 for the first, or 1.
    form: int

    def fields(self) -> dict[str, Any]:
        row = self.row
        return {
            "tool": row.tool,
            "file": row.file,
            "line": row.line,
            "id": row.id,
            "form": ("first", "second")[self.form],
            "psi": row.psi,
            "delta": row.delta,
            "delta_meaning": row.delta_meaning or None,
            "p_value": row.p,
            "q_value": row.q,
        }


class _Candidate(NamedTuple):
    """An event that a row fits. The least is the best."""

    missed_edges: int
    sites: int
    number: int
    form: int


class Matches(NamedTuple):
    #: Each row with its gene and its event's ID, or else with the reason why it has none.
    matched: list[tuple[ToolRow, Gene, str]]
    unmatched: list[tuple[ToolRow, str]]


class ToolResults:
    """A row belongs to the genes at its place, whatever it calls them."""

    def __init__(
        self, rows: Sequence[ToolRow], names: ChromosomeNames, genes: GenesByPlace
    ) -> None:
        self.rows = rows
        introns: dict[str, list[Span]] = {}
        for row in rows:
            introns.setdefault(row.chromosome, []).extend(_introns(row))
        known = names.match(introns, introns.__getitem__)
        #: For each row, the genes at its place. One that it names comes first.
        self._genes: list[list[Gene]] = []
        self._rows: dict[GeneKey, list[ToolRow]] = {}
        for row in rows:
            spend(20 * PYTHON_STEP)
            here = []
            if row.forms and row.chromosome in known:
                here = genes.overlapping(known[row.chromosome], (min(row.edges), max(row.edges)))
            self._genes.append(sorted(here, key=lambda gene: not _is_named(gene, row)))
            for gene in here:
                if not is_opposite(row.strand, gene):
                    self._rows.setdefault(gene.key, []).append(row)

    def of(self, gene: Gene) -> list[ToolRow]:
        return self._rows.get(gene.key, [])

    def matches(
        self, genes: Sequence[Gene], joined: Callable[[Gene], tuple[Gene, NumberedForms]]
    ) -> Matches:
        """For the rows that lie in no other genes than these.

        ``joined`` gives a gene with any new junctions, and its events.
        """
        # The number of the event that a row describes in a gene, by the row's identity.
        numbers: dict[tuple[int, GeneKey], int] = {}
        whole: dict[GeneKey, Gene] = {}
        for done, gene in enumerate(genes):
            progress("matching rows", done, len(genes))
            whole[gene.key] = gene
            if rows := self.of(gene):
                whole[gene.key], events = joined(gene)
                for number, own in assigned(rows, events).items():
                    numbers |= {(id(each.row), gene.key): number for each in own}
        matches = Matches([], [])
        for row, here in zip(self.rows, self._genes, strict=True):
            chosen = [gene for gene in here if gene.key in whole]
            homes = [gene for gene in chosen if (id(row), gene.key) in numbers]
            if homes:
                number = numbers[id(row), homes[0].key]
                matches.matched.append((row, homes[0], f"{homes[0].id};E{number}"))
            elif chosen or not here:
                reason = _why_unmatched(row, [whole[gene.key] for gene in chosen])
                matches.unmatched.append((row, reason))
        return matches


def assigned(rows: Sequence[ToolRow], events: NumberedForms) -> dict[int, list[Reported]]:
    """The rows of each event, by its number.

    Several events can hold a row's two forms. It goes to the one that has the most of its exons'
    edges, and among those to the simplest.
    """
    by_intron: dict[Span, list[int]] = {}
    for place, row in enumerate(rows):
        by_intron.setdefault(row.forms[1].introns[0], []).append(place)
    candidates: dict[int, list[_Candidate]] = {}
    for number, forms in events:
        for side, (form, other) in enumerate([forms, forms[::-1]]):
            places = [place for intron in other.introns for place in by_intron.get(intron, ())]
            for place in places:
                row = rows[place]
                if _fits(row.forms[0], form) and _fits(row.forms[1], other):
                    sites = [site.position for site in (*form.sites, *other.sites)]
                    missed = len(set(row.edges).difference(sites))
                    candidate = _Candidate(missed, len(sites), number, side)
                    candidates.setdefault(place, []).append(candidate)
    found: dict[int, list[Reported]] = {}
    for place in sorted(candidates):
        best = min(candidates[place])
        found.setdefault(best.number, []).append(Reported(rows[place], best.form))
    return found


def reported_cells(reported: Sequence[Reported]) -> dict[str, str]:
    """Under ``REPORTED_COLUMNS``. A semicolon parts the rows, and a comma the samples."""

    def text(value: float | None) -> str:
        return "NA" if value is None else f"{value:g}"

    rows = [
        [
            row.tool,
            row.id,
            ("first", "second")[form],
            ",".join(map(text, row.psi.values())) or "NA",
            *map(text, (row.delta, row.p, row.q)),
        ]
        for row, form in reported
    ]
    return {name: "; ".join(row[at] for row in rows) for at, name in enumerate(REPORTED_COLUMNS)}


def _fits(outline: FormOutline, form: Form) -> bool:
    return all(intron in form.introns for intron in outline.introns) and all(
        any(holds(exon, stretch) for exon in form.exons) for stretch in outline.exonic
    )


def _introns(row: ToolRow) -> list[Span]:
    return list(dict.fromkeys(intron for form in row.forms for intron in form.introns))


def _is_named(gene: Gene, row: ToolRow) -> bool:
    return row.gene.partition(".")[0] in (gene.id.partition(".")[0], gene.name)


def _why_unmatched(row: ToolRow, here: list[Gene]) -> str:
    if not row.forms:
        return "Its ID is not that of one of SUPPA's seven classes of event."
    if not here:
        return NO_GENE
    genes = [gene for gene in here if not is_opposite(row.strand, gene)]
    if not genes:
        return f"The gene at this place, {here[0].name}, lies on the other strand."
    gene = genes[0]
    annotated = {intron for transcript in gene.transcripts for intron in transcript.introns}
    lacking = [f"{first}-{last}" for first, last in _introns(row) if (first, last) not in annotated]
    if lacking:
        noun = "introns" if len(lacking) > 1 else "intron"
        return f"No transcript of {gene.name} has the {noun} {listed(lacking)}."
    for outline, name in zip(row.forms, ("inclusion", "other"), strict=True):
        whole = (Form((), (), list(each.exons), each.introns, 0) for each in gene.transcripts)
        if not any(_fits(outline, form) for form in whole):
            if row.type == "RI":
                return f"No transcript of {gene.name} retains the intron."
            return f"{gene.name} has its junctions, but no transcript has the whole {name} form."
    return f"No two transcripts of {gene.name} part into these two forms."
