"""Reads with errors from some transcripts, for the paper's measure of true events.

``python -m tests.splicing.known_reads TRANSCRIPTS`` prints them as FASTA.
"""

import random
import sys

from bubbles.formats.reads import sequences
from bubbles.formats.source import Source
from tests.splicing.simulation import fasta, reads_of


def reads_with_errors(transcripts, coverage=20, errors=0.01):
    """100 bases each. Expression is log-normal, and an error draws the base anew."""
    rng = random.Random(0)
    long_enough = [bases for _, bases in sequences(transcripts) if len(bases) >= 100]
    shares = {bases: rng.lognormvariate(0, 1) for bases in long_enough}
    count = coverage * sum(map(len, shares)) // 100
    return fasta(enumerate(reads_of(rng, shares, count, errors=errors), 1))


if __name__ == "__main__":
    sys.stdout.write(reads_with_errors(Source.from_path(sys.argv[1])))
