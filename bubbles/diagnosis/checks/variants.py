"""Variants that no list of superbubbles shows."""

from __future__ import annotations

from collections.abc import Iterator

from bubbles.diagnosis.checks.findings import MOST_SHOWN, Case, Finding, Subject, Topic
from bubbles.variant_sites.accounts import inversions

INVERSION = Topic(
    "inversion",
    "info",
    "Inversions",
    "An inversion is no superbubble, since it holds both strands of a segment. It is listed among "
    "the sites.",
)


def inverted_segments(subject: Subject) -> Iterator[Finding]:
    total, accounts = inversions(subject.graph, subject.components)
    cases = (
        Case(
            account.message,
            subject.vertex_line(account.causes[0]),
            (*account.causes[: MOST_SHOWN - 2].tolist(), account.start, account.end),
            extent=account.causes,
        )
        for account in accounts
    )
    yield from subject.found(INVERSION, total, cases)
