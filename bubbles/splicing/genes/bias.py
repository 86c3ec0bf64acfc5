"""How unevenly each sample's reads cover transcripts: their 3′ bias, and their local scatter.

Both show in the junctions that all of a gene's transcripts share, which even coverage would give
equal counts.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Array
from bubbles.formats.annotations.genes import Gene, Span, Transcript
from bubbles.splicing.genes.forms import holds, length_of, overlap
from bubbles.splicing.options import MODERATED
from bubbles.splicing.statistics.inclusion import Samples

#: For a sample with too few junctions to measure its own. It is that of the simulated reads.
USUAL_UNEVENNESS = 0.25
#: Groups whose slopes lie further apart than this get a warning.
WARNING_FROM = 0.2
#: So many genes with reads are enough, and the others are not looked at.
ENOUGH_GENES = 500

# A junction needs so many reads a sample on average.
_LEAST_MEAN_READS = 5
# With fewer reads a junction than this, a sample's coverage of a gene looks flatter than it is.
_LEAST_OWN_READS = 3
# A gene's slope needs so many junctions over so many kilobases, and a sample's so many genes.
_LEAST_JUNCTIONS = 3
_LEAST_KILOBASES = 0.5
_LEAST_GENES = 20
# Two neighbouring junctions need so many reads together, and a sample so many such pairs.
_LEAST_READS_OF_PAIR = 40
_LEAST_PAIRS = 50
# The median of χ² with one degree of freedom.
_CHI_SQUARED_MEDIAN = 0.455
# Added to each count, so that an empty junction has a logarithm.
_PSEUDOCOUNT = 0.5


class SampleBias(NamedTuple):
    #: The change in the natural logarithm of coverage with each kilobase from the 3′ end.
    slope: float | None = None
    #: The standard deviation of the logarithm of a junction's count, beyond that of sampling.
    measured_unevenness: float | None = None

    @property
    def unevenness(self) -> float:
        return USUAL_UNEVENNESS if self.measured_unevenness is None else self.measured_unevenness

    @property
    def words(self) -> str:
        """The 3′ bias, as the change in coverage with each kilobase from the 3′ end.

        >>> SampleBias(-0.33).words, SampleBias().words
        ('−28% per kb', 'unknown')
        """
        if self.slope is None:
            return "unknown"
        percent = round(100 * float(np.expm1(self.slope)))
        return f"{percent:+}% per kb".replace("-", "−") if percent else "0% per kb"


class Profile(NamedTuple):
    """The shared junctions of one gene, in their order along its best-covered transcript."""

    kilobases: Array
    #: Junctions × samples.
    reads: Array


def kilobases_from_end(gene: Gene, transcript: Transcript, position: int) -> float:
    """From just after this base of the genome to the transcript's 3′ end, along its exons."""
    below = sum(overlap(exon, (0, position)) for exon in transcript.exons)
    if gene.direction < 0:
        return below / 1000
    return (sum(map(length_of, transcript.exons)) - below) / 1000


def profile_of(gene: Gene, reads: Mapping[Span, Sequence[int]]) -> Profile | None:
    """None unless two of its shared junctions have reads enough."""
    deep = {intron: sum(own) for intron, own in reads.items() if fmean(own) >= _LEAST_MEAN_READS}
    if len(deep) < 2:
        return None
    introns = {transcript: transcript.introns for transcript in gene.transcripts}

    def coverage(transcript: Transcript) -> tuple[int, tuple[Span, ...]]:
        return sum(deep.get(intron, 0) for intron in introns[transcript]), transcript.exons

    def is_shared(intron: Span) -> bool:
        return all(
            intron in own or not holds((transcript.exons[0][0], transcript.exons[-1][1]), intron)
            for transcript, own in introns.items()
        )

    best = max(introns, key=coverage)
    shared = [intron for intron in introns[best] if intron in deep and is_shared(intron)]
    if len(shared) < 2:
        return None
    kilobases = [kilobases_from_end(gene, best, first) for first, _ in shared]
    return Profile(np.array(kilobases), np.array([reads[intron] for intron in shared], float))


def biases_of(names: Sequence[str], profiles: Sequence[Profile]) -> dict[str, SampleBias]:
    if not profiles:
        return dict.fromkeys(names, SampleBias())
    slopes = np.array(list(_slopes(profiles))).reshape(-1, len(names))  # Genes × samples.
    # Pairs of neighbours × samples.
    lefts = np.concatenate([profile.reads[:-1] for profile in profiles])
    rights = np.concatenate([profile.reads[1:] for profile in profiles])
    return {
        name: SampleBias(_median_slope(slopes[:, at]), _unevenness(lefts[:, at], rights[:, at]))
        for at, name in enumerate(names)
    }


def _slopes(profiles: Iterable[Profile]) -> Iterator[Array]:
    """For each gene that is long enough, each sample's. It is NaN where a sample is shallow."""
    for kilobases, reads in profiles:
        if len(kilobases) >= _LEAST_JUNCTIONS and np.ptp(kilobases) >= _LEAST_KILOBASES:
            centred = kilobases - kilobases.mean()
            slopes = centred @ np.log(reads + _PSEUDOCOUNT) / (centred @ centred)
            yield np.where(reads.mean(axis=0) >= _LEAST_OWN_READS, slopes, np.nan)


def _median_slope(slopes: Array) -> float | None:
    known = slopes[~np.isnan(slopes)]
    return float(np.median(known)) if len(known) >= _LEAST_GENES else None


def _unevenness(lefts: Array, rights: Array) -> float | None:
    """The u at which log²(x / y) / (1/x + 1/y + 2u²) has the median of χ², over neighbours x, y."""
    is_deep = lefts + rights >= _LEAST_READS_OF_PAIR
    if is_deep.sum() < _LEAST_PAIRS:
        return None
    x = lefts[is_deep] + _PSEUDOCOUNT
    y = rights[is_deep] + _PSEUDOCOUNT
    # Each pair's quotient falls as u grows, and equals that median at this u².
    squares = (np.log(x / y) ** 2 / _CHI_SQUARED_MEDIAN - 1 / x - 1 / y) / 2
    return float(np.sqrt(max(np.median(squares), 0)))


def _group_slopes(samples: Samples, biases: Mapping[str, SampleBias]) -> list[float]:
    """The mean slope of each side of the contrast, or nothing unless both are known."""
    means = []
    for _, places in samples.sides:
        slopes = [biases[samples.names[place]].slope for place in places]
        known = [slope for slope in slopes if slope is not None]
        if not known:
            return []
        means.append(fmean(known))
    return means


def slope_difference(samples: Samples, biases: Mapping[str, SampleBias]) -> float:
    """The second side's slope less the first's, or 0 where that is unknown."""
    slopes = _group_slopes(samples, biases)
    return slopes[1] - slopes[0] if slopes else 0


def bias_warning(samples: Samples, biases: Mapping[str, SampleBias]) -> str:
    """Nothing, unless the two sides of the contrast differ in their 3′ bias."""
    if abs(slope_difference(samples, biases)) <= WARNING_FROM:
        return ""
    slopes = _group_slopes(samples, biases)
    each_group = " and by ".join(
        f"{SampleBias(slope).words} in {name}"
        for (name, _), slope in zip(samples.sides, slopes, strict=True)
    )
    if samples.test == MODERATED:
        effect = "The test allows for it, and so finds less. PSI and ΔPSI are not corrected."
    else:
        effect = "The single test does not allow for it, so it may call false changes."
    return (
        "The groups differ in 3′ bias, as when one has degraded RNA. "
        f"Away from the 3′ end, coverage changes by {each_group}. {effect}"
    )
