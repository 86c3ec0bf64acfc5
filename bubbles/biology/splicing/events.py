"""Events: the bubbles of a splice graph each of whose legs some transcript follows.

The definition and the code are those of Sammeth (2009), "Complete alternative splicing events are
bubbles in splicing graphs".
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from bubbles.biology.frame import Frame
from bubbles.biology.inclusion import NOT_MEASURED, Inclusion
from bubbles.biology.splicing.forms import Form
from bubbles.biology.splicing.frame import frame_of
from bubbles.biology.splicing.labels import label_of, names_of
from bubbles.biology.splicing.numbering import ExonNumbers
from bubbles.biology.splicing.suppa import Pattern, find_patterns
from bubbles.core.bubble import Bubble
from bubbles.core.limits import RESULTS
from bubbles.core.work import PYTHON_STEP, spend
from bubbles.formats.annotations.genes import Gene, Span
from bubbles.formats.annotations.splice_graph import SpliceGraph

COMPLEX = "complex"
TYPE_OF_CODE = {
    "0,1-2^": "SE",
    "1^,2^": "A5",
    "1-,2-": "A3",
    "1-2^,3-4^": "MX",
    "0,1^2-": "RI",
    "1[2^,3[4^": "AF",
    "1-2],3-4]": "AL",
}


class Event(NamedTuple):
    id: str
    gene: Gene
    type: str
    code: str
    label: str
    #: PSI is the share of the first: SUPPA's alternative form, or else the longer one.
    forms: tuple[Form, Form]
    form_names: tuple[str, str]
    #: The legs of the forms, as vertices of the gene's splice graph.
    bubble: Bubble[int]
    suppa_ids: tuple[str, ...]
    frame: Frame
    inclusion: Inclusion = NOT_MEASURED

    @property
    def span(self) -> Span:
        positions = [site.position for form in self.forms for site in form.sites if site.position]
        return min(positions), max(positions)

    @property
    def is_new(self) -> bool:
        return any(form.is_new for form in self.forms)


def find_events(gene: Gene) -> list[Event]:
    """All events from 5′ to 3′, those that need a new junction last.

    >>> from bubbles.formats.annotations.genes import Transcript
    >>> exons = (1, 9), (20, 28), (40, 49)
    >>> transcripts = Transcript("a", "a", exons), Transcript("b", "b", exons[::2])
    >>> [event] = find_events(Gene("g", "g", "1", "+", transcripts))
    >>> event.code, event.label, event.suppa_ids
    ('0,1-2^', 'exon 2 skipped', ('g;SE:1:9-20:28-40:+',))
    """
    if len(gene.transcripts) < 2:
        return []
    splice, numbers = SpliceGraph(gene), ExonNumbers(gene)
    # A set of sites is the bits of one integer, so that two transcripts compare in a few steps.
    paths = [sum(1 << vertex for vertex in path) for path in splice.paths]
    patterns: dict[int, list[Pattern]] = defaultdict(list)
    for pattern in find_patterns(gene):
        patterns[pattern.witness].append(pattern)
    bubbles = _bubbles(paths)
    legs = {leg: _Leg.of(leg, splice, paths) for leg in set().union(*bubbles)}
    pairs = [(legs[one], legs[other]) for one, other in bubbles]
    pairs.sort(key=lambda pair: _place_in_list(*pair))
    events = []
    for number, pair in enumerate(pairs, 1):
        spend(100 * PYTHON_STEP)
        code = _code(splice, *pair)
        kind = TYPE_OF_CODE.get(code, COMPLEX)
        first, second = _in_order(kind, pair)
        forms = first.form, second.form
        events.append(
            Event(
                f"{gene.id};E{number}",
                gene,
                kind,
                code,
                label_of(forms, numbers),
                forms,
                names_of(kind, forms, numbers),
                Bubble(first.vertices, second.vertices),
                _held(patterns, first, second),
                frame_of(gene, forms),
            )
        )
    return events


class _Leg(NamedTuple):
    vertices: tuple[int, ...]
    followers: frozenset[int]
    form: Form

    @classmethod
    def of(cls, bits: int, splice: SpliceGraph, paths: list[int]) -> _Leg:
        source, target = (bits & -bits).bit_length() - 1, bits.bit_length() - 1
        stretch = (2 << target) - (1 << source)
        followers = [place for place, path in enumerate(paths) if path & stretch == bits]
        vertices = tuple(v for v in splice.paths[followers[0]] if source <= v <= target)
        sites = tuple(splice.sites[vertex] for vertex in vertices)
        transcripts = tuple(splice.gene.transcripts[place] for place in followers)
        return cls(vertices, frozenset(followers), Form(sites, transcripts))


def _bubbles(paths: list[int]) -> set[tuple[int, int]]:
    found: set[tuple[int, int]] = set()
    most = RESULTS.value
    for one, other in combinations(set(paths), 2):
        spend(10 * PYTHON_STEP)
        found.update(_partings(one, other))
        if len(found) > most:
            RESULTS.check(len(found), "the number of events in one gene")
    return found


def _partings(one: int, other: int) -> Iterator[tuple[int, int]]:
    """The legs of two transcripts, from each site where they part to the next that they share."""
    shared, differing = one & other, one ^ other
    while differing:
        below = (differing & -differing) - 1
        source = 1 << (shared & below).bit_length() - 1
        ahead = shared & ~below
        stretch = 2 * (ahead & -ahead) - source
        legs = one & stretch, other & stretch
        yield min(legs), max(legs)
        differing &= ~stretch


def _place_in_list(one: _Leg, other: _Leg) -> tuple[bool, int, int, list[tuple[int, ...]]]:
    is_new = one.form.is_new or other.form.is_new
    return is_new, one.vertices[0], one.vertices[-1], sorted([one.vertices, other.vertices])


def _code(splice: SpliceGraph, one: _Leg, other: _Leg) -> str:
    interiors = sorted([one.vertices[1:-1], other.vertices[1:-1]])
    rank = {vertex: n for n, vertex in enumerate(sorted(interiors[0] + interiors[1]), 1)}
    return ",".join(
        "".join(f"{rank[vertex]}{splice.sites[vertex].kind}" for vertex in interior) or "0"
        for interior in interiors
    )


def _in_order(kind: str, pair: tuple[_Leg, _Leg]) -> list[_Leg]:
    if kind in ("MX", "AF", "AL"):
        return sorted(pair, key=lambda leg: leg.form.exons)
    return sorted(pair, key=lambda leg: (-leg.form.length, leg.vertices))


def _held(patterns: dict[int, list[Pattern]], one: _Leg, other: _Leg) -> tuple[str, ...]:
    """The patterns by which a transcript on one leg differs, here, from one on the other."""
    held = []
    for site in (*one.form.sites[1:-1], *other.form.sites[1:-1]):
        for pattern in patterns.get(site.position, ()):
            for first, second in (one, other), (other, one):
                if not (
                    first.followers.isdisjoint(pattern.alternative)
                    or second.followers.isdisjoint(pattern.other)
                ):
                    held.append(pattern.id)
    return tuple(dict.fromkeys(held))
