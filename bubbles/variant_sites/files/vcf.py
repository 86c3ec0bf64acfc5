"""Sites as VCF. Alleles are on the reference's strand, and are neither trimmed nor left-aligned.

``vcf_records`` says which records there are, and ``genotypes`` who has which allele.
"""

from __future__ import annotations

from typing import IO, NamedTuple

import numpy as np

from bubbles.core.arrays import Array, Flags, Longs, offsets_of, spans
from bubbles.core.text_lines import Field, decimal_field, joined, number_texts
from bubbles.core.texts import Texts
from bubbles.core.version import VERSION
from bubbles.core.words import counted, listed
from bubbles.core.work import progress
from bubbles.variant_sites.alleles import Alleles, batches, find_alleles
from bubbles.variant_sites.files.bed import position_order
from bubbles.variant_sites.files.copies import UNMATCHED, matching_crossings
from bubbles.variant_sites.files.genotypes import NO_SLOT, NOT_CALLED, Genotypes, VcfSamples
from bubbles.variant_sites.files.names import encoded, site_ids, step_names
from bubbles.variant_sites.files.vcf_records import NO_PARENT, Contigs, Records, find_records
from bubbles.variant_sites.finder import Sites
from bubbles.variant_sites.kinds import KINDS
from bubbles.variant_sites.path_names import HAPLOID, path_names
from bubbles.variant_sites.reference import Reference
from bubbles.variant_sites.spelling import has_ambiguity_codes, last_letters

# The key, the number of values, their type and their meaning.
_INFO = (
    ("AC", "A", "Integer", "Haplotypes that have each alternate allele"),
    ("AF", "A", "Float", "Their share of the haplotypes that are called"),
    ("AN", "1", "Integer", "Haplotypes that are called"),
    ("NS", "1", "Integer", "Samples with a haplotype that is called"),
    ("AT", "R", "String", "A walk that spells each allele"),
    ("LV", "1", "Integer", "How many of the sites around this one have a record"),
    ("PS", "1", "String", "ID of the nearest of them"),
    ("KIND", "1", "String", "Kind of site"),
    ("SVLEN", "A", "Integer", "Bases that each alternate allele has more than REF"),
    ("REPEATED", "0", "Flag", "The reference crosses the site again, and has a record each time"),
    (
        "CONFLICT",
        ".",
        "String",
        "Samples with a haplotype whose copies differ and cannot be matched, and is not called",
    ),
)

#: Some parts of each line, for ``joined``.
_Parts = list[Field | Texts | str]


def write_vcf(
    sites: Sites, rows: Array, stream: IO[bytes], *, on_genome: bool = False
) -> list[str]:
    """With ``on_genome``, names and positions are those of the genome, and not of the paths."""
    reference = sites.reference
    assert reference is not None
    contigs = Contigs.of_genome(reference) if on_genome else Contigs.of_paths(reference)
    samples = VcfSamples.beside(reference, on_genome)
    crossed = np.sort(rows[sites.on_reference[rows]])
    alleles = find_alleles(sites, crossed, uncarried=not sites.graph.paths, plain=True)
    records = find_records(alleles, reference, contigs)
    records = records.take(position_order(contigs.chroms, records.piece, records.position))

    stream.write(_header(reference, contigs, samples, on_genome).encode())
    writer = _LineWriter(alleles, reference, contigs, samples)
    line_sizes = alleles.step_counts()[records.site] + samples.slot_count
    for batch in batches(line_sizes):
        progress("writing", batch.start, len(records.site))
        stream.write(writer.lines(records.take(batch)).data.data)
    remarks = _omissions(alleles, reference, len(rows), samples)
    return remarks + _assumptions(alleles, reference, on_genome)


def _header(reference: Reference, contigs: Contigs, samples: VcfSamples, on_genome: bool) -> str:
    lines = ["##fileformat=VCFv4.2", "##source=bubbles", f"##bubblesVersion={VERSION}"]
    for key, number, kind, meaning in _INFO:
        lines.append(f'##INFO=<ID={key},Number={number},Type={kind},Description="{meaning}">')
    lengths: dict[str, int] = {}
    for piece, chrom in enumerate(contigs.chroms):
        last = reference.covered[piece].last - int(contigs.origins[piece])
        lengths[chrom] = max(lengths.get(chrom, 0), last)
    for chrom, length in lengths.items():
        # The graph does not tell where a chromosome ends, and tools refuse a wrong length.
        known_length = "" if on_genome else f",length={length}"
        lines.append(f"##contig=<ID={chrom}{known_length}>")
    columns = ["#CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO"]
    if samples.names:
        lines.append('##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">')
        columns += ["FORMAT", *map(encoded, samples.names)]
    lines.append("\t".join(columns))
    return "\n".join(lines) + "\n"


def _omissions(
    alleles: Alleles, reference: Reference, site_count: int, samples: VcfSamples
) -> list[str]:
    is_uniform = alleles.is_spelled & (alleles.counts == 1)
    reasons = {
        f"that {reference.name} does not cross": site_count - len(alleles.rows),
        "with a segment that has no sequence": int(np.count_nonzero(~alleles.is_spelled)),
        "where nothing differs from the reference": int(np.count_nonzero(is_uniform)),
    }
    sentences = [
        f"No record for {counted(count, 'site')} {reason}."
        for reason, count in reasons.items()
        if count
    ]
    if not reference.graph.paths:
        sentences.append(
            "There are no genotypes, since the graph has no paths. The alleles of a site are its "
            "longest walk and the shortest along each leg."
        )
    elif not samples.names:
        sentences.append("There are no genotypes, since every path is of the reference's sample.")
    return sentences


def _assumptions(alleles: Alleles, reference: Reference, on_genome: bool) -> list[str]:
    """Sentences on what the file does that its reader could not know."""
    sentences = []
    if alleles.letters is not None and has_ambiguity_codes(alleles.letters):
        sentences.append("Ambiguity codes such as R are written as N, since VCF allows no other.")
    names = path_names(reference.graph)
    worded = [name for name in names.values() if name.haplotype_word and name.haplotype != HAPLOID]
    if worded:
        own = {name.haplotype: name.carrier for name in worded if name.sample == worded[0].sample}
        numbered = listed(f"{own[number]} is haplotype {number}" for number in sorted(own))
        sentences.append(f"Haplotypes that are named by a word are given numbers: {numbered}.")
    if not on_genome and any(
        names[piece.path].has_range for piece in reference.pieces if piece.path
    ):
        sentences.append(
            "POS counts along the reference's path. For a VCF that fits the genome's FASTA, "
            "give --on-genome."
        )
    return sentences


class _RecordAlleles(NamedTuple):
    """The alleles of some records, one after another. Each record has REF and then its ALTs."""

    bounds: Longs  #: record i has the alleles from ``bounds[i]`` up to ``bounds[i + 1]``
    record: Array  #: of each allele
    crossing: Array  #: for each allele, one that spells it
    is_mirrored: Flags  #: for each allele, whether the reference crosses its site backwards

    @classmethod
    def of(cls, alleles: Alleles, records: Records) -> _RecordAlleles:
        counts = alleles.counts[records.site]
        bounds = offsets_of(counts)
        record = np.repeat(np.arange(len(counts)), counts)
        # The reference's allele moves to the front, so those before it move back by one.
        in_record = np.arange(len(record)) - bounds[record]
        own = alleles.allele[records.crossing][record]
        in_site = np.where(in_record <= own, in_record - 1, in_record)
        crossing = alleles.example[alleles.bounds[records.site[record]] + in_site]
        crossing[bounds[:-1]] = records.crossing
        is_mirrored = alleles.crossings.backwards[records.crossing][record]
        return cls(bounds, record, crossing, is_mirrored)

    @property
    def refs(self) -> Longs:
        return self.bounds[:-1]

    @property
    def alts(self) -> Array:
        return np.delete(np.arange(len(self.record)), self.refs)

    @property
    def alt_bounds(self) -> Longs:
        """Where each record's begin in ``alts``."""
        return self.bounds - np.arange(len(self.bounds))


class _LineWriter:
    def __init__(
        self, alleles: Alleles, reference: Reference, contigs: Contigs, samples: VcfSamples
    ) -> None:
        self._alleles = alleles
        self._samples = samples
        self._matching = matching_crossings(alleles, reference, samples.slot_of_path)
        self._chroms = Texts.of(contigs.chroms)
        self._step_names = step_names(alleles.sites.graph)

    def lines(self, records: Records) -> Texts:
        by_record = _RecordAlleles.of(self._alleles, records)
        texts = self._allele_texts(records, by_record)
        parts: _Parts = [Field(self._chroms, records.piece)]
        parts += ["\t", number_texts(records.position)]
        parts += ["\t", self._ids(records.crossing)]
        parts += ["\t", Field(texts, by_record.refs)]
        parts += ["\t", Field(texts, by_record.alts, by_record.alt_bounds)]
        parts += ["\t.\t.\t"]  # QUAL and FILTER
        if self._samples.names:
            genotypes = self._genotypes(records)
            parts += self._count_info(genotypes, by_record)
            parts += self._site_info(records, by_record)
            parts += self._conflict_info(genotypes)
            parts += ["\tGT", genotypes.field(self._samples)]
        else:
            parts += self._site_info(records, by_record)
        return joined([*parts, "\n"])

    def _ids(self, crossings: Array) -> Texts:
        alleles = self._alleles
        starts = alleles.steps[alleles.crossings.first[crossings]]
        ends = alleles.steps[alleles.crossings.last[crossings]]
        return site_ids(self._step_names, starts, ends)

    def _allele_texts(self, records: Records, by_record: _RecordAlleles) -> Texts:
        """Each allele, after the base before its site if the record is padded."""
        alleles = self._alleles
        letters = alleles.letters
        assert letters is not None
        starts = alleles.steps[alleles.crossings.first[records.crossing]]
        is_padded = records.is_padded[by_record.record]
        pads = Field(
            last_letters(letters, starts), by_record.record[is_padded], offsets_of(is_padded)
        )
        return joined([pads, alleles.texts(by_record.crossing, by_record.is_mirrored)])

    def _genotypes(self, records: Records) -> Genotypes:
        alleles = self._alleles
        bounds = alleles.crossings.bounds
        counts = bounds[records.site + 1] - bounds[records.site]
        # For each record, every crossing of its site:
        crossing = spans(bounds[records.site], counts)
        record = np.repeat(np.arange(len(counts)), counts)
        path = alleles.crossings.path[crossing]
        slot = np.where(path >= 0, self._samples.slot_of_path[path.clip(0)], NO_SLOT)
        # A crossing that corresponds to one of the reference's counts only in that one's record.
        matching = self._matching[crossing]
        is_used = (matching == UNMATCHED) | (matching == records.crossing[record])
        is_used &= slot != NO_SLOT
        record = record[is_used]

        in_site = alleles.allele[crossing[is_used]]
        own = alleles.allele[records.crossing][record]
        in_record = np.where(in_site < own, in_site + 1, in_site)
        in_record[in_site == own] = 0
        shape = len(counts), self._samples.slot_count
        return Genotypes.of(shape, record, slot[is_used], in_record)

    def _count_info(self, genotypes: Genotypes, by_record: _RecordAlleles) -> _Parts:
        is_called = genotypes.allele != NOT_CALLED  # (records, slots)
        called_haplotypes = is_called.sum(axis=1)
        called_samples = self._samples.with_any(is_called).sum(axis=1)
        called_alleles = (by_record.refs[:, None] + genotypes.allele)[is_called]
        alts = by_record.alts
        alt_counts = np.bincount(called_alleles, minlength=len(by_record.record))[alts]
        with np.errstate(invalid="ignore"):
            alt_shares = alt_counts / called_haplotypes[by_record.record[alts]]
        parts: _Parts = ["AC=", Field(number_texts(alt_counts), None, by_record.alt_bounds)]
        parts += [";AF=", decimal_field(alt_shares, ".", by_record.alt_bounds)]
        parts += [";AN=", number_texts(called_haplotypes)]
        parts += [";NS=", number_texts(called_samples), ";"]
        return parts

    def _site_info(self, records: Records, by_record: _RecordAlleles) -> _Parts:
        alleles = self._alleles
        walks = alleles.walks(by_record.crossing, by_record.is_mirrored)
        walk_texts = joined([Field(self._step_names, walks.steps, walks.bounds, between="")])
        is_nested = records.parent != NO_PARENT
        parents = joined([";PS=", self._ids(records.parent[is_nested])])
        kinds = alleles.sites.kind[alleles.rows[records.site]]
        parts: _Parts = ["AT=", Field(walk_texts, None, by_record.bounds)]
        parts += [";LV=", number_texts(records.level)]
        parts += [Field.where(is_nested, parents)]
        parts += [";KIND=", Field.choice(KINDS, kinds)]
        parts += [Field.choice(["", ";REPEATED"], records.is_repeated)]
        parts += self._length_info(records, by_record)
        return parts

    def _length_info(self, records: Records, by_record: _RecordAlleles) -> _Parts:
        """The records whose alleles differ in length are the padded ones."""
        lengths = self._alleles.lengths(by_record.crossing)
        changes = lengths - lengths[by_record.refs][by_record.record]
        alts = by_record.alts
        alts = alts[records.is_padded[by_record.record[alts]]]
        counts = np.where(records.is_padded, np.diff(by_record.alt_bounds), 0)
        return [
            Field.choice(["", ";SVLEN="], records.is_padded),
            Field(number_texts(changes[alts]), None, offsets_of(counts)),
        ]

    def _conflict_info(self, genotypes: Genotypes) -> _Parts:
        is_conflict = self._samples.with_any(genotypes.is_conflict)  # (records, samples)
        counts = is_conflict.sum(axis=1)
        _, samples = np.nonzero(is_conflict)
        names = Texts.of(map(encoded, self._samples.names))
        return [
            Field.choice(["", ";CONFLICT="], counts > 0),
            Field(names, samples, offsets_of(counts)),
        ]
