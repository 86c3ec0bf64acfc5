"""Studies and sources from texts and paths."""

from pathlib import Path

from bubbles.biology.inputs import Inputs, open_study
from bubbles.biology.options import EventOptions
from bubbles.core.texts import reverse_complement
from bubbles.formats.source import Source
from tests.biology.simulation import SAMPLE

FILES = Path(__file__).with_name("files")
CASES = Path(__file__).with_name("cases")
GENES = [SAMPLE / name for name in ("genes.gtf", "junction_counts.tsv", "groups.tsv", "genome.fa")]
READS = [SAMPLE / "brain.fa", SAMPLE / "liver.fa"]
BAMS = [GENES[0], *sorted(SAMPLE.with_name("alignments").glob("*.bam")), GENES[2]]


def source(text, name="file"):
    """``|`` stands for a tab."""
    return Source.from_bytes(text.replace("|", "\t").encode(), name)


def study_of(*files, **options):
    sources = [file if isinstance(file, Source) else Source.from_path(file) for file in files]
    return open_study(Inputs.of(sources), EventOptions(**options))


def either_strand(*sequences):
    return min(tuple(sorted(sequences)), tuple(sorted(map(reverse_complement, sequences))))
