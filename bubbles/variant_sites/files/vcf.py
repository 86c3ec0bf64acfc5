"""Sites as VCF. Alleles are on the reference's strand, and are neither trimmed nor left-aligned.

``vcf_records`` says which records there are, and ``genotypes`` who has which allele.
"""

from __future__ import annotations

from typing import IO, NamedTuple

import numpy as np

from bubbles.core.arrays import Array, Flags, Longs, offsets_of, spans
from bubbles.core.text_lines import Field, decimal_field, joined, number_texts
from bubbles.core.texts import Texts
from bubbles.core.words import counted
from bubbles.core.work import progress
from bubbles.variant_sites.alleles import Alleles, batches, find_alleles
from bubbles.variant_sites.files.bed import position_order
from bubbles.variant_sites.files.genotypes import NO_SLOT, NOT_CALLED, Genotypes, VcfSamples
from bubbles.variant_sites.files.names import encoded, site_ids, step_names
from bubbles.variant_sites.files.vcf_records import NO_PARENT, Contigs, Records, find_records
from bubbles.variant_sites.finder import Sites
from bubbles.variant_sites.kinds import KINDS
from bubbles.variant_sites.reference import Reference
from bubbles.variant_sites.spelling import last_letters, letters_of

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
    ("REPEATED", "0", "Flag", "The reference crosses the site again, and has a record each time"),
    (
        "CONFLICT",
        ".",
        "String",
        "Samples with a haplotype whose crossings differ, and is not called",
    ),
)

#: Some parts of each line, for ``joined``.
_Parts = list[Field | Texts | str]


def write_vcf(sites: Sites, rows: Array, stream: IO[bytes]) -> list[str]:
    reference = sites.reference
    assert reference is not None
    crossed = np.sort(rows[sites.on_reference[rows]])
    alleles = find_alleles(sites, crossed, uncarried=not sites.graph.paths)
    contigs = Contigs.of(reference)
    samples = VcfSamples.beside(reference)
    records = find_records(alleles, reference, contigs)
    records = records.take(position_order(contigs.chroms, records.piece, records.position))

    stream.write(_header(reference, contigs, samples).encode())
    writer = _LineWriter(alleles, contigs, samples)
    line_sizes = alleles.step_counts()[records.site] + samples.slot_count
    for batch in batches(line_sizes):
        progress("writing", batch.start, len(records.site))
        stream.write(writer.lines(records.take(batch)).data.data)
    return _omissions(alleles, reference, len(rows), samples)


def _header(reference: Reference, contigs: Contigs, samples: VcfSamples) -> str:
    lines = ["##fileformat=VCFv4.2", "##source=bubbles"]
    for key, number, kind, meaning in _INFO:
        lines.append(f'##INFO=<ID={key},Number={number},Type={kind},Description="{meaning}">')
    lengths: dict[str, int] = {}
    for piece, chrom in enumerate(contigs.chroms):
        last = reference.covered[piece].last - int(contigs.origins[piece])
        lengths[chrom] = max(lengths.get(chrom, 0), last)
    lines += [f"##contig=<ID={chrom},length={length}>" for chrom, length in lengths.items()]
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
    def __init__(self, alleles: Alleles, contigs: Contigs, samples: VcfSamples) -> None:
        self._alleles = alleles
        self._samples = samples
        self._chroms = Texts.of(contigs.chroms)
        self._step_names = step_names(alleles.sites.graph)

    def lines(self, records: Records) -> Texts:
        listed = _RecordAlleles.of(self._alleles, records)
        texts = self._allele_texts(records, listed)
        parts: _Parts = [Field(self._chroms, records.piece)]
        parts += ["\t", number_texts(records.position)]
        parts += ["\t", self._ids(records.crossing)]
        parts += ["\t", Field(texts, listed.refs)]
        parts += ["\t", Field(texts, listed.alts, listed.alt_bounds)]
        parts += ["\t.\t.\t"]  # QUAL and FILTER
        if self._samples.names:
            genotypes = self._genotypes(records)
            parts += self._count_info(genotypes, listed)
            parts += self._site_info(records, listed)
            parts += self._conflict_info(genotypes)
            parts += ["\tGT", genotypes.field(self._samples)]
        else:
            parts += self._site_info(records, listed)
        return joined([*parts, "\n"])

    def _ids(self, crossings: Array) -> Texts:
        alleles = self._alleles
        starts = alleles.steps[alleles.crossings.first[crossings]]
        ends = alleles.steps[alleles.crossings.last[crossings]]
        return site_ids(self._step_names, starts, ends)

    def _allele_texts(self, records: Records, listed: _RecordAlleles) -> Texts:
        """Each allele, after the base before its site if the record is padded."""
        alleles = self._alleles
        letters = letters_of(alleles.sites.graph)
        assert letters is not None
        starts = alleles.steps[alleles.crossings.first[records.crossing]]
        is_padded = records.is_padded[listed.record]
        pads = Field(last_letters(letters, starts), listed.record[is_padded], offsets_of(is_padded))
        return joined([pads, alleles.texts(listed.crossing, listed.is_mirrored)])

    def _genotypes(self, records: Records) -> Genotypes:
        alleles = self._alleles
        bounds = alleles.crossings.bounds
        counts = bounds[records.site + 1] - bounds[records.site]
        # For each record, every crossing of its site:
        crossing = spans(bounds[records.site], counts)
        record = np.repeat(np.arange(len(counts)), counts)
        path = alleles.crossings.path[crossing]
        slot = np.where(path >= 0, self._samples.slot_of_path[path.clip(0)], NO_SLOT)
        has_slot = slot != NO_SLOT
        record = record[has_slot]

        in_site = alleles.allele[crossing[has_slot]]
        own = alleles.allele[records.crossing][record]
        in_record = np.where(in_site < own, in_site + 1, in_site)
        in_record[in_site == own] = 0
        shape = len(counts), self._samples.slot_count
        return Genotypes.of(shape, record, slot[has_slot], in_record)

    def _count_info(self, genotypes: Genotypes, listed: _RecordAlleles) -> _Parts:
        is_called = genotypes.allele != NOT_CALLED  # (records, slots)
        called_haplotypes = is_called.sum(axis=1)
        called_samples = self._samples.with_any(is_called).sum(axis=1)
        called_alleles = (listed.refs[:, None] + genotypes.allele)[is_called]
        alts = listed.alts
        alt_counts = np.bincount(called_alleles, minlength=len(listed.record))[alts]
        with np.errstate(invalid="ignore"):
            alt_shares = alt_counts / called_haplotypes[listed.record[alts]]
        parts: _Parts = ["AC=", Field(number_texts(alt_counts), None, listed.alt_bounds)]
        parts += [";AF=", decimal_field(alt_shares, ".", listed.alt_bounds)]
        parts += [";AN=", number_texts(called_haplotypes)]
        parts += [";NS=", number_texts(called_samples), ";"]
        return parts

    def _site_info(self, records: Records, listed: _RecordAlleles) -> _Parts:
        alleles = self._alleles
        walks = alleles.walks(listed.crossing, listed.is_mirrored)
        walk_texts = joined([Field(self._step_names, walks.steps, walks.bounds, between="")])
        is_nested = records.parent != NO_PARENT
        parents = joined([";PS=", self._ids(records.parent[is_nested])])
        kinds = alleles.sites.kind[alleles.rows[records.site]]
        parts: _Parts = ["AT=", Field(walk_texts, None, listed.bounds)]
        parts += [";LV=", number_texts(records.level)]
        parts += [Field.where(is_nested, parents)]
        parts += [";KIND=", Field.choice(KINDS, kinds)]
        parts += [Field.choice(["", ";REPEATED"], records.is_repeated)]
        return parts

    def _conflict_info(self, genotypes: Genotypes) -> _Parts:
        is_conflict = self._samples.with_any(genotypes.is_conflict)  # (records, samples)
        counts = is_conflict.sum(axis=1)
        _, samples = np.nonzero(is_conflict)
        names = Texts.of(map(encoded, self._samples.names))
        return [
            Field.choice(["", ";CONFLICT="], counts > 0),
            Field(names, samples, offsets_of(counts)),
        ]
