"""Small files of alignments on the gene of ``cases/se.gtf``."""

import random

from bubbles.formats.source import Source

HEADER = "@HD\tVN:1.6\n@SQ\tSN:chr1\tLN:2000\n"


def sam_line(name, flag, position, cigar, *tags):
    return "\t".join(
        map(str, [name, flag, "chr1", position, 60, cigar, "*", 0, 0, "*", "*", *tags])
    )


def sam(*lines, name="s.sam"):
    return Source.from_bytes((HEADER + "".join(f"{line}\n" for line in lines)).encode(), name)


def written(path, lines, is_indexed=True):
    """As BAM or CRAM, sorted if it gets an index."""
    import pysam

    header = pysam.AlignmentHeader.from_text(HEADER)
    reads = [pysam.AlignedSegment.fromstring(line, header) for line in lines]
    is_cram = path.suffix == ".cram"
    options = {"format_options": [b"no_ref=1"]} if is_cram else {}
    with pysam.AlignmentFile(path, "wc" if is_cram else "wb", header=header, **options) as file:
        for read in sorted(reads, key=lambda r: r.reference_start) if is_indexed else reads:
            file.write(read)
    if is_indexed:
        pysam.index(str(path))
    return path


def bgzf(data, folder):
    """Any bytes, packed as a BAM file or an index is."""
    import pysam

    with pysam.BGZFile(str(folder / "packed"), "wb") as file:
        file.write(data)
    return (folder / "packed").read_bytes()


def random_lines(seed, count=300):
    rng = random.Random(seed)
    for number in range(count):
        for mate in rng.choice([[0], [0x41, 0x81], [0x41, 0x81], [0x41]]):
            flag = mate | rng.choice([0, 0x10, 0x400] * 5 + [0x100, 0x200, 0x800])
            before = rng.randint(1, 60)
            position, cigar = rng.choice(
                [
                    (201 - before, f"3S{before}M100N{rng.randint(1, 50)}M"),
                    (201 - before, f"{before}=300N4M2I5M1D9X"),
                    (201 - before, f"{before}M100N90M110N{rng.randint(1, 50)}M"),
                    (rng.randint(101, 500), "70M"),
                ]
            )
            tags = rng.choice([[], ["NH:i:1"], ["NH:i:1", "XS:A:+"], ["XS:i:30"], ["NH:i:2"]])
            yield sam_line(f"r{number}", flag, position, cigar, *tags)
