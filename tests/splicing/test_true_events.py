"""The paper's measure: an event is true if each leg occurs in some transcript."""

import json
import random
import re

import pytest

from bubbles.core.texts import reverse_complement
from bubbles.formats.reads import sequences
from bubbles.formats.source import Source
from bubbles.splicing.debruijn.known_transcripts import KnownTranscripts
from tests.splicing.known_reads import reads_with_errors
from tests.splicing.simulation import bases
from tests.splicing.studies import GENES


def occurs(leg, transcripts):
    strands = leg, reverse_complement(leg)
    return any(re.search(s.replace("N", "."), each) for s in strands for each in transcripts)


def test_a_leg_is_found_exactly_where_a_plain_search_finds_it():
    rng = random.Random(0)
    transcripts = [bases(rng, rng.randint(30, 120)) for _ in range(6)]
    known, joined, answers = KnownTranscripts(transcripts), "A".join(transcripts), set()
    for _ in range(1500):
        start = rng.randrange(len(joined) - 10)
        leg = list(joined[start : start + rng.randint(10, 70)])
        for at in rng.sample(range(len(leg)), rng.randint(0, 2)):
            leg[at] = rng.choice("NNAC")
        leg = rng.choice([str, reverse_complement])("".join(leg))
        assert known.holds(leg) == occurs(leg, transcripts)
        answers.add(known.holds(leg))
    assert answers == {True, False}


@pytest.mark.slow
def test_the_comparison_counts_the_true_events_of_reads_with_errors(cli, data, tmp_path):
    cdna = data / "sequences/cdna_chr9.fa.gz"
    (tmp_path / "reads.fa").write_text(reads_with_errors(Source.from_path(cdna)))

    def rows(*options):
        out = cli(
            "events", tmp_path / "reads.fa", "--transcripts", cdna, *options, "--format", "jsonl"
        ).out
        return list(map(json.loads, out.splitlines()))

    transcripts = [own.upper() for _, own in sequences(Source.from_path(cdna))]
    events, compared = rows("--method", "bfs"), {row["method"]: row for row in rows("--compare")}
    true = [all(occurs(leg, transcripts) for leg in event["sequences"]) for event in events]
    assert [event["true"] for event in events] == true
    assert 20 < compared["BFS"]["true"] == sum(true) < compared["BFS"]["events"] == len(events)


def test_transcripts_are_refused_beside_an_annotation(cli):
    assert "checks the events of reads" in cli("events", GENES[0], "--transcripts", GENES[3]).err
