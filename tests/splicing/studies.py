"""Studies and sources from texts and paths."""

from pathlib import Path

from bubbles.core.texts import reverse_complement
from bubbles.formats.source import Source
from bubbles.splicing.inputs.opening import open_study
from bubbles.splicing.inputs.roles import Inputs
from bubbles.splicing.options import EventOptions
from tests.splicing.simulation import SAMPLE

FILES = Path(__file__).with_name("files")
CASES = Path(__file__).with_name("cases")
GENES = [SAMPLE / name for name in ("genes.gtf", "junction_counts.tsv", "groups.tsv", "genome.fa")]
READS = [SAMPLE / "brain.fa", SAMPLE / "liver.fa"]
BAMS = [GENES[0], *sorted(SAMPLE.with_name("alignments").glob("*.bam")), GENES[2]]
#: A file of each kind that can go with ``se.gtf`` and ``se.tsv``, by its name.
BESIDE_GENES = {
    path.name: path.read_bytes().replace(b"a b\n", b"c d\n").replace(b"\ta.bam", b"\tc.bam")
    for path in (
        *(CASES / name for name in ("regtools.junc", "old_leafcutter.junc", "star_header.tsv")),
        *(CASES / name for name in ("lc_perind_numers.counts", "tiny.sam", "groups_batch.tsv")),
        *(CASES / name for name in ("SE.MATS.JC.txt", "events.psi", "quant.sf")),
        CASES / "featurecounts.jcounts",
        FILES / "aliases.chromAlias.txt",
    )
} | {
    "x.dpsi": b"a-b_dPSI\ta-b_p-val\nG;SE:chr1:200-301:390-501:+\t-0.6\t0.01\n",
    "from_r.csv": b'"","chr","start","end","c"\n"1","chr1",201,300,8.0\n"2","chr1",201,500,NA\n',
    "matrix.tpm": b"c\td\ninc\t8.0\t1\nskip\t2\tNA\n",
    "assembly_report.txt": b"# Sequence-Name\n1\ta\t1\tC\tCM1\t=\tNC_1\tP\t9\tchr1\n",
}


def source(text, name="file"):
    """``|`` stands for a tab."""
    return Source.from_bytes(text.replace("|", "\t").encode(), name)


def study_of(*files, **options):
    sources = [file if isinstance(file, Source) else Source.from_path(file) for file in files]
    return open_study(Inputs.of(sources), EventOptions(**options))


def either_strand(*sequences):
    return min(tuple(sorted(sequences)), tuple(sorted(map(reverse_complement, sequences))))
