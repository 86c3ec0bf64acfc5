"""BAM, CRAM and SAM, against a plain count."""

import gc
import gzip
import os
import random
import re
import sys
import tempfile
from collections import Counter
from pathlib import Path

import pytest

from bubbles.core.errors import InputError, LimitError
from bubbles.core.parallel import Workers
from bubbles.core.work import metered
from bubbles.formats import htslib
from bubbles.formats.source import Source
from bubbles.splicing.alignments import bam, by_gene, counting, coverage, records
from bubbles.splicing.alignments.files import AlignmentFile
from bubbles.splicing.genes import sample_checks
from tests.splicing.alignments import random_lines, sam, sam_line, written
from tests.splicing.studies import CASES, source, study_of

pysam = pytest.importorskip("pysam")

GENE = CASES / "se.gtf"
ABI1 = "annotations/gencode_ABI1.gtf.gz"


def plain_count(lines):
    """The fragments across each junction, over each base, and from each base on to the next."""
    fragments = {}
    for line in lines:
        name, flag, _, position, _, cigar, *rest = line.split("\t")
        if int(flag) & 0xB04 or any(re.fullmatch(r"NH:i:(?!1$).*", tag) for tag in rest[5:]):
            continue
        introns, bases, steps = fragments.setdefault(
            name if int(flag) & 1 else object(), (set(), set(), set())
        )
        at, own = int(position), set()
        for length, operation in re.findall(r"(\d+)([MDN=X])", cigar):
            if operation == "N":
                introns.add((at, at + int(length) - 1))
            else:
                own.update(range(at, at + int(length)))
            at += int(length)
        bases |= own
        steps |= {base for base in own if base + 1 in own}
    return [Counter(item for own in fragments.values() for item in own[part]) for part in range(3)]


@pytest.mark.parametrize(
    "kind", ["sam", "sorted.sam", "bam", "indexed.bam", "cram", "indexed.cram"]
)
@pytest.mark.parametrize("kernels", ["plain", "compiled"])
def test_every_way_of_reading_gives_the_plain_count(kind, kernels, tmp_path, monkeypatch):
    monkeypatch.setenv("BUBBLES_KERNELS", kernels)
    monkeypatch.setattr(counting, "_READS_A_BATCH", 40)
    monkeypatch.setattr(coverage, "_BLOCKS_IN_MEMORY", 100)
    monkeypatch.setattr(records, "_RECORDS_A_BATCH", 30)
    monkeypatch.setattr(bam, "_FIRST_BATCH_BYTES", 1)
    lines = list(random_lines(kind))
    random.Random(0).shuffle(lines)
    if kind == "sorted.sam":
        lines.sort(key=lambda line: int(line.split("\t")[3]))
    is_indexed = "indexed" in kind
    file = sam(*lines) if "sam" in kind else written(tmp_path / f"s.{kind}", lines, is_indexed)
    study = study_of(GENE, file)
    [gene], (introns, bases, steps) = study.genes, plain_count(lines)
    assert study.reads_on_demand == is_indexed
    assert study.reads(gene) == {intron: [reads] for intron, reads in introns.items()}
    assert study.coverage(gene).depth((101, 590)).tolist() == [
        [bases[at] for at in range(101, 591)]
    ]
    unspliced = study.locus(gene).evidence.unspliced
    assert unspliced == {at: [steps[at]] for at in (200, 300, 390, 500)}


def test_a_retained_intron_gets_its_planted_level():
    rng, lines = random.Random(0), []
    forms = [[*range(101, 201), *range(301, 401)]] * 3 + [list(range(101, 401))]
    for number in range(4000):
        form, start = rng.choice(forms), rng.randrange(250)
        if len(own := form[start : start + 50]) == 50:
            before = sum(at <= 200 for at in own)
            is_spliced = own[-1] - own[0] > 49
            cigar = f"{before}M100N{50 - before}M" if is_spliced else "50M"
            lines.append(sam_line(number, 0, own[0], cigar))
    table = source("chrom|start|end|t\nchr1|201|300|9\n")
    study = study_of(CASES / "ri_loose_ends.gtf", table, sam(*lines))
    [event] = study.events()
    assert event.inclusion.samples["s"].psi == pytest.approx(0.25, abs=0.03)
    assert event.inclusion.samples["t"].psi is None and "Alignments can" in event.inclusion.note
    assert list(study.unspliced(event)) == [200, 300]


@pytest.mark.parametrize(
    ("flag", "tag", "strandedness", "counts"),
    [
        (0, "XS:A:-", "unstranded", False),
        (0x10, "ts:A:-", "unstranded", True),
        (0x10, "ts:A:+", "unstranded", False),
        (0x51, "NM:i:0", "reverse", True),
        (0x91, "NM:i:0", "reverse", False),
        (0x91, "NM:i:0", "forward", True),
        (0x10, "NM:i:0", "forward", False),
    ],
)
def test_a_junctions_strand(flag, tag, strandedness, counts):
    file = sam(sam_line("r", flag, 181, "20M300N20M", tag))
    [event] = study_of(GENE, file, strandedness=strandedness).events()
    assert event.inclusion.support == counts and ("other strand" in event.inclusion.note) != counts


def test_with_an_index_only_the_gene_is_read_and_without_one_there_is_progress(tmp_path):
    lines = [
        sam_line(n, 0, position, "20M300N20M") for n, position in enumerate([181, *[900] * 99])
    ]

    class Meter:
        units, stages = 0, ()

        def spend(self, units):
            self.units += units

        def progress(self, stage, done, total):
            self.stages += (stage,)

    meters = {is_indexed: Meter() for is_indexed in (True, False)}
    for is_indexed, meter in meters.items():
        file = AlignmentFile(
            Source.from_path(written(tmp_path / f"{is_indexed}.bam", lines, is_indexed))
        )
        with metered(meter):
            file.count_within("chr1", (101, 590)) if file.index else file.count_all()
    assert 2 * meters[True].units < meters[False].units
    assert set(meters[False].stages) == {"reading False.bam"}


def test_an_upload_lies_in_a_private_folder_as_long_as_its_study(tmp_path, monkeypatch):
    path = written(tmp_path / "s.cram", random_lines(0))
    (folder := tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    # Taken for a path, this name would lead to the folder's parent.
    uploads = [
        Source.from_bytes(Path(f"{path}{end}").read_bytes(), f"../up.cram{end}")
        for end in ("", ".crai")
    ]
    study = study_of(GENE, *uploads)
    assert study.files[1].title == "CRAM, indexed" and next(study.events()).inclusion.support
    [private] = folder.iterdir()
    assert private.stat().st_mode & 0o077 == 0
    del study
    gc.collect()
    assert not list(folder.iterdir())


def test_a_name_that_htslib_would_follow_is_only_a_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    expected = next(study_of(GENE, written(tmp_path / "s.cram", random_lines(0))).events())
    for name in "data:,x.cram", "s.cram##idx##none.cram":
        (tmp_path / name).write_bytes((tmp_path / "s.cram").read_bytes())
        assert next(study_of(GENE, name).events()).inclusion.support == expected.inclusion.support


def test_a_crams_genome_is_never_looked_for(tmp_path, monkeypatch):
    """htslib would index the genome that the header names, as soon as it opened that."""
    monkeypatch.setenv("REF_PATH", str(tmp_path / "none"))
    monkeypatch.setenv("REF_CACHE", str(tmp_path / "none"))
    genome, path = tmp_path / "genome.fa", str(tmp_path / "s.cram")
    genome.write_text(f">chr1\n{'ACGT' * 500}\n")
    with (
        pysam.AlignmentFile(CASES / "tiny.sam") as reads,
        pysam.AlignmentFile(path, "wc", template=reads, reference_filename=str(genome)) as file,
    ):
        for read in reads:
            file.write(read)
    pysam.index(path)
    index = genome.with_suffix(".fa.fai")
    index.unlink()
    for file in path, Source.from_bytes(Path(path).read_bytes(), "s.cram"):
        assert next(study_of(GENE, file).events()).inclusion.samples["s"].psi == 0.75
    assert not index.exists()
    with pysam.AlignmentFile(path) as plainly:
        next(plainly)
    assert index.exists()


def test_faults_name_their_file_and_remedy(tmp_path, monkeypatch):
    data = written(tmp_path / "s.bam", random_lines(0)).read_bytes()
    with pytest.raises(InputError, match=r"cut\.bam: the BAM data is damaged or cut off"):
        study_of(GENE, Source.from_bytes(data[:-200], "cut.bam"))
    index = Source.from_bytes((tmp_path / "s.bam.bai").read_bytes()[:30], "up.bai")
    with pytest.raises(InputError, match=r"up\.bai: the index is damaged or cut off"):
        study_of(GENE, Source.from_bytes(data, "up.bam"), index)
    with pytest.raises(InputError, match="line 3: '20Q' is not a CIGAR"):
        study_of(GENE, sam(sam_line("r", 0, 1, "20Q")))
    elsewhere = source((CASES / "tiny.sam").read_text().replace("chr1", "chr9"), "s.sam")
    assert "aligned to chr9, and the genes are on chr1" in study_of(GENE, elsewhere).notes[0]
    monkeypatch.setenv("BUBBLES_MAX_JUNCTIONS", "2")
    with pytest.raises(LimitError, match="the number of junctions"):
        study_of(GENE, CASES / "tiny.sam")


def test_without_pysam_only_cram_cannot_be_read(tmp_path, monkeypatch):
    indexed, cram = (written(tmp_path / name, random_lines(0)) for name in ("s.bam", "s.cram"))
    expected = list(study_of(GENE, cram).events())
    monkeypatch.setattr(htslib, "find_spec", lambda name: None)
    monkeypatch.setitem(sys.modules, "pysam", None)
    assert next(study_of(GENE, CASES / "tiny.sam").events()).inclusion.support == 4
    assert list(study_of(GENE, indexed).events()) == expected
    with pytest.raises(InputError, match="reading CRAM needs pysam"):
        study_of(GENE, cram)


def test_an_indexed_file_finds_its_chromosome_by_shared_introns(tmp_path):
    study = study_of(CASES / "ncbi.gtf", written(tmp_path / "s.bam", random_lines(0)))
    assert next(study.events()).inclusion.support and "chr1 as NC_000001.11" in study.notes[0]


def test_a_csi_index_serves_too(tmp_path):
    path = written(tmp_path / "s.bam", random_lines(0))
    expected = list(study_of(GENE, path).events())
    (tmp_path / "s.bam.bai").unlink()
    pysam.index("-c", str(path))
    assert study_of(GENE, path).reads_on_demand and list(study_of(GENE, path).events()) == expected


def test_an_index_that_is_older_than_its_file_is_named(tmp_path):
    path = written(tmp_path / "s.bam", random_lines(0))
    assert study_of(GENE, path).notes == []
    os.utime(f"{path}.bai", (0, 0))
    assert "s.bam.bai is older" in study_of(GENE, path).notes[0]


@pytest.mark.parametrize(("name", "suffix"), [("s.bam", ".bai"), ("s.cram", ".crai")])
@pytest.mark.parametrize(("before", "after"), [(0, 900), (5, 900), (900, 5)])
def test_the_index_of_an_earlier_file_is_not_used(tmp_path, name, suffix, before, after):
    index = Path(f"{written(tmp_path / name, random_lines(0, before))}{suffix}")
    earlier = index.read_bytes()
    path = written(tmp_path / name, random_lines(1, after))
    right = study_of(GENE, path)
    events = list(right.events())
    index.write_bytes(earlier)
    study = study_of(GENE, path)
    assert right.notes == [] and f"{index.name} does not fit" in study.notes[0]
    assert list(study.events()) == events


@pytest.mark.parametrize(("name", "options"), [("s.bam", []), ("s.bam", ["-c"]), ("s.cram", [])])
def test_unmapped_reads_at_the_end_leave_an_index_fit(tmp_path, name, options):
    unmapped = [f"u{n}\t4\t*\t0\t0\t*\t*\t0\t0\tACGT\t*" for n in range(2000)]
    path = written(tmp_path / name, [sam_line("r", 0, 181, "20M300N20M"), *unmapped], False)
    pysam.index(*options, str(path))
    assert AlignmentFile(Source.from_path(path)).index and study_of(GENE, path).notes == []


@pytest.mark.parametrize("is_indexed", [True, False])
@pytest.mark.parametrize("lines", [[], [sam_line("r", 0, 181, "20M300N20M", "NH:i:3")]])
def test_a_file_with_nothing_to_count_is_named(tmp_path, lines, is_indexed):
    [note] = study_of(GENE, written(tmp_path / "s.bam", lines, is_indexed)).notes
    assert note.startswith("In s, 1 of 1 primary" if lines else "In s, no alignment is mapped")


def test_a_bam_of_no_bytes_is_no_sample():
    with pytest.raises(InputError, match=r"s\.bam: the file is empty"):
        study_of(GENE, Source.from_bytes(b"", "s.bam"))


def test_workers_read_the_same(tmp_path):
    path = written(tmp_path / "s.bam", random_lines(0))
    assert list(study_of(GENE, path).events(Workers(2))) == list(study_of(GENE, path).events())


@pytest.mark.parametrize("options", [[], ["-c"], ["-c", "-m", "9"]])
def test_an_index_gives_the_reads_that_htslib_finds(tmp_path, options):
    """Long introns put reads into bins of every level."""
    rng = random.Random(len(options))
    header = {"SQ": [{"SN": name, "LN": 90_000_000} for name in "abc"]}
    path = str(tmp_path / "s.bam")
    with pysam.AlignmentFile(path, "wb", header=header) as file:
        for name in "ac":
            for position in sorted(int(10 ** rng.uniform(0, 7.5)) for _ in range(1500)):
                cigar = rng.choice(["50M", f"20M{int(10 ** rng.uniform(1, 7))}N30M"])
                line = sam_line("r" * 200, 0, position, cigar).replace("chr1", name)
                file.write(pysam.AlignedSegment.fromstring(line, file.header))
    pysam.index(*options, path)
    ours = AlignmentFile(Source.from_path(path))
    assert ours.mapped_count == 3000
    with pysam.AlignmentFile(path) as theirs:
        for _ in range(25):
            name, first = rng.choice("aabcc"), int(10 ** rng.uniform(0, 7.7))
            last = first + int(10 ** rng.uniform(0, 5)) - 1
            expected = theirs.count(name, first - 1, last)
            assert ours.count_within(name, (first, last)).totals.mapped == expected


def test_a_long_list_of_genes_reads_the_file_whole_with_the_same_result(tmp_path, monkeypatch):
    text = "".join(GENE.read_text().replace('"G"', f'"G{number}"') for number in range(4))
    path = written(tmp_path / "s.bam", random_lines(0, 60))
    by_index = study_of(source(text, "g.gtf"), path)
    expected = list(by_index.events())
    monkeypatch.setattr(by_gene, "_PATIENCE", 2)
    monkeypatch.setattr(sample_checks, "_FEW_GENES", 0)
    study = study_of(source(text, "g.gtf"), path)
    assert len(expected) == 4 and list(study.events()) == expected
    assert (
        study.evidence.aligned.samples[0].whole and not by_index.evidence.aligned.samples[0].whole
    )


@pytest.mark.parametrize("name", ["cg.sam", "nhplus.sam"])
def test_sam_reads_the_tags_as_bam_does(tmp_path, name):
    lines = [line for line in (CASES / name).read_text().splitlines() if line[0] != "@"]
    for file in CASES / name, written(tmp_path / "s.bam", lines):
        [event] = study_of(GENE, file).events()
        assert [estimate.psi for estimate in event.inclusion.samples.values()] == [0.8]


def test_a_cigar_too_long_for_bam_is_read_from_its_tag(tmp_path):
    cigar = "1M1I" * 20 + "300N" + "1I1P" * 33_000 + "20M"
    [event] = study_of(GENE, written(tmp_path / "s.bam", [sam_line("r", 0, 181, cigar)])).events()
    assert event.inclusion.samples["s"].second == 1


@pytest.mark.parametrize(("name", "end_mark"), [("s.bam", 28), ("s.cram", 38)])
def test_a_file_without_its_end_mark_is_refused(tmp_path, name, end_mark):
    data = written(tmp_path / name, random_lines(0, 20), is_indexed=False).read_bytes()
    with pytest.raises(InputError, match=rf"{name}: the \w+ data is damaged or cut off"):
        study_of(GENE, Source.from_bytes(data[:-end_mark], name))


def test_a_bam_that_gzip_packed_anew_is_read(tmp_path):
    path = written(tmp_path / "s.bam", random_lines(0, 20))
    repacked = Source.from_bytes(gzip.compress(gzip.decompress(path.read_bytes())), "s.bam")
    assert list(study_of(GENE, repacked).events()) == list(study_of(GENE, path).events())


def test_fragments_that_share_a_name_pair_off_in_turn():
    flags = [0x41, 0x81, 0x41, 0x41, 0x81, 0x81]
    study = study_of(GENE, sam(*(sam_line("r", flag, 181, "20M300N20M") for flag in flags)))
    assert study.reads(study.genes[0]) == {(201, 500): [4]}


@pytest.mark.parametrize("kind", ["sam", "bam", "indexed.bam", "indexed.cram"])
def test_the_library_size_is_the_number_of_mapped_alignments(tmp_path, kind):
    lines = list(random_lines(0, 20))
    given = [*lines, sam_line("unmapped", 4, 150, "*")]
    file = sam(*given) if kind == "sam" else written(tmp_path / f"s.{kind}", given, "." in kind)
    assert study_of(GENE, file).evidence.library_sizes([[0]]) == [len(lines)]


def counted_plainly(path, gene):
    with pysam.AlignmentFile(path) as file:
        lines = [read.to_string() for read in file if "N" in (read.cigarstring or "")]
    start, end = gene.span
    return {i: reads for i, reads in plain_count(lines)[0].items() if start < i[0] and i[1] < end}


@pytest.mark.slow
def test_abi1_from_its_alignments(data):
    paths = sorted((data / "alignments/abi1").glob("*.bam"))
    study, table = (
        study_of(data / ABI1, *paths),
        study_of(data / ABI1, data / "junctions/abi1_counts.tsv"),
    )
    [gene], [event] = study.genes, [each for each in study.events() if each.number == 75]
    for place, path in enumerate(paths):
        ours = {intron: own[place] for intron, own in study.reads(gene).items() if own[place]}
        assert ours == counted_plainly(path, gene)
        column = table.samples.names.index(path.stem)
        first, second = (
            sum(table.reads(gene)[intron][column] for intron in form.introns) / len(form.introns)
            for form in event.forms
        )
        by_the_mean = first / (first + second)
        assert event.inclusion.samples[path.stem].psi == pytest.approx(by_the_mean, abs=0.07)


def test_a_real_cram_gives_its_bams_junctions(data, tmp_path, monkeypatch):
    monkeypatch.setenv("REF_PATH", str(tmp_path))
    folder = data / "alignments/cram"
    bam, cram = (
        study_of(folder / "genes.gtf", folder / f"sample1.{end}") for end in ("bam", "cram")
    )
    for gene in bam.genes:
        expected = {
            i: [reads] for i, reads in counted_plainly(folder / "sample1.bam", gene).items()
        }
        assert bam.reads(gene) == cram.reads(gene) == expected
    assert any(map(cram.reads, cram.genes)) and list(bam.events()) == list(cram.events())
