"""An event and its two forms in plain words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from bubbles.formats.annotations.genes import Span
from bubbles.formats.annotations.splice_graph import ACCEPTOR, DONOR, LEAF, ROOT, Site
from bubbles.splicing.genes.forms import Form, between, holds, length_of, overlap
from bubbles.splicing.genes.numbering import ExonNumbers

# A longer series of numbers is given by its first and last.
_SPELLED_OUT = 3
_SPLICE_SITES = (ACCEPTOR, "acceptor"), (DONOR, "donor")


def label_of(forms: tuple[Form, Form], numbers: ExonNumbers) -> str:
    """All that differs between the forms: the start, whole exons, introns, edges, and the end."""
    source, *_, target = forms[0].sites
    exons = [list(form.exons) for form in forms]
    if source == ROOT and target == LEAF:
        return "; ".join([*_retentions(exons, numbers), "transcripts with no site in common"])
    opening = [_trim_end(exons, numbers, "first", "start")] if source == ROOT else []
    closing = []
    if target == LEAF:
        exons = [each[::-1] for each in exons]
        closing = [_trim_end(exons, numbers, "last", "end")]
        exons = [each[::-1] for each in exons]
    overlapping = [(one, other) for one in exons[0] for other in exons[1] if overlap(one, other)]
    inner = list(_whole_exons(exons, overlapping, numbers))
    if overlapping:
        inner += _retentions(exons, numbers)
        inner += _moved_edges(forms, exons, overlapping, numbers)
    return "; ".join(dict.fromkeys([*opening, *inner, *closing])) or "overlapping introns"


def names_of(kind: str, forms: tuple[Form, Form], numbers: ExonNumbers) -> tuple[str, str]:
    """A few words for each form, which tell it from the other."""
    first, second = ([numbers.of(exon) for exon in form.exons] for form in forms)
    if len(forms[1].sites) == 2 and not second:
        return f"{numbered('exon', first)} included", f"{numbered('exon', first)} skipped"
    if len(forms[0].sites) == 2:
        introns = _introns(list(pairwise(forms[1].exons)), numbers)
        return f"{introns} retained", f"{introns} spliced out"
    if kind in ("A5", "A3") and overlap(forms[0].exons[0], forms[1].exons[0]):
        return f"longer exon {second[0]}", f"shorter exon {second[0]}"
    if first != second:
        verb = {"AF": "starts with", "AL": "ends with"}.get(kind, "with")
        return f"{verb} {numbered('exon', first)}", f"{verb} {numbered('exon', second)}"
    if forms[0].length == forms[1].length:
        return "first form", "second form"
    if forms[0].length > forms[1].length:
        return "longer form", "shorter form"
    return "shorter form", "longer form"


def numbered(noun: str, numbers: Sequence[str]) -> str:
    """
    >>> numbered("exon", "4"), numbered("exon", "457"), numbered("exon", "4567")
    ('exon 4', 'exons 4, 5 and 7', 'exons 4 to 7')
    """
    return _numbered(noun, tuple(dict.fromkeys(numbers)))


@lru_cache(maxsize=4096)
def _numbered(noun: str, numbers: tuple[str, ...]) -> str:
    if len(numbers) == 1:
        return f"{noun} {numbers[0]}"
    pieces: list[str] = []
    for series in _consecutive(numbers):
        if len(series) > _SPELLED_OUT:
            pieces.append(f"{series[0]} to {series[-1]}")
        else:
            pieces += series
    *others, last = pieces
    if not others:
        return f"{noun}s {last}"
    return f"{noun}s {', '.join(others)} and {last}"


def _consecutive(numbers: Sequence[str]) -> list[list[str]]:
    """The numbers, cut wherever one does not follow on from the one before."""
    series: list[list[str]] = []
    for number in numbers:
        if series and number.isdigit() and series[-1][-1] == str(int(number) - 1):
            series[-1].append(number)
        else:
            series.append([number])
    return series


def _trim_end(exons: list[list[Span]], numbers: ExonNumbers, which: str, end: str) -> str:
    """Describe the forms' outermost exons, and take from ``exons`` those that this explains."""
    one, other = (own[0] for own in exons)
    if overlap(one, other):
        return f"alternative {end} within exon {numbers.of(min(one, other, key=length_of))}"
    inwards = numbers.direction if which == "first" else -numbers.direction
    outer, inner = sorted(exons, key=lambda each: inwards * each[0][0])
    if shared := [place for place, exon in enumerate(outer) if overlap(exon, inner[0])]:
        del outer[: shared[0]]
        return f"alternative {end} within exon {numbers.of(outer[0])}"
    # The exons before the later form's outermost one are explained by where that form begins.
    outermost = inner.pop(0)
    limit = inwards * outermost[0]
    outer[:] = [exon for exon in outer if inwards * exon[0] > limit]
    return f"alternative {which} {numbered('exon', numbers.in_order([one, other]))}"


def _whole_exons(
    exons: list[list[Span]], overlapping: list[tuple[Span, Span]], numbers: ExonNumbers
) -> Iterator[str]:
    """Exons of one form that share no base with the other."""
    shared = {exon for pair in overlapping for exon in pair}
    one, other = ([exon for exon in own if exon not in shared] for own in exons)
    if len(one) == len(other) == 1:
        yield f"mutually exclusive {numbered('exon', numbers.in_order(one + other))}"
    elif one and other:
        yield " in place of ".join(numbered("exon", numbers.in_order(own)) for own in (one, other))
    elif one or other:
        yield f"{numbered('exon', numbers.in_order(one + other))} skipped"


def _retentions(exons: list[list[Span]], numbers: ExonNumbers) -> Iterator[str]:
    for spliced, retaining in (exons, exons[::-1]):
        retained = [pair for pair in pairwise(spliced) if _is_held(between(*pair), retaining)]
        if retained:
            yield f"{_introns(retained, numbers)} retained"


def _is_held(span: Span, exons: list[Span]) -> bool:
    return any(holds(exon, span) for exon in exons)


def _introns(pairs: list[tuple[Span, Span]], numbers: ExonNumbers) -> str:
    """The introns between these pairs of exons. Each has the number of the exon before it."""
    inside = [numbers.of(pair[0]) for pair in pairs if numbers.lies_within_exon(*pair)]
    outside = [numbers.of(pair[0]) for pair in pairs if not numbers.lies_within_exon(*pair)]
    pieces = [numbered("intron", outside)] if outside else []
    if inside:
        noun = "introns" if len(inside) > 1 else "intron"
        pieces.append(f"{noun} within {numbered('exon', inside)}")
    return " and ".join(pieces)


def _moved_edges(
    forms: tuple[Form, Form],
    exons: list[list[Span]],
    overlapping: list[tuple[Span, Span]],
    numbers: ExonNumbers,
) -> Iterator[str]:
    """Splice sites that differ between two overlapping exons, other than at a retained intron."""
    both = exons[0] + exons[1]
    for one, other in overlapping:
        sides = zip(_edges(forms[0], one), _edges(forms[1], other), _SPLICE_SITES, strict=True)
        for mine, theirs, (kind, word) in sides:
            if mine == theirs or not mine.kind == theirs.kind == kind:
                continue
            low, high = sorted([mine.position, theirs.position])
            # A third exon between the two sites means that an intron is retained there.
            if sum(overlap(exon, (low, high)) > 0 for exon in both) == 2:
                yield f"alternative {word} of exon {numbers.of(min(one, other, key=length_of))}"


def _edges(form: Form, exon: Span) -> tuple[Site, ...]:
    """The two sites of one of its exons. Exons and introns take turns along a form."""
    first = 2 * form.exons.index(exon)
    if not form.sites[0].opens_exon:
        first += 1
    return form.sites[first : first + 2]
