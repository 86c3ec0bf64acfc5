"""Sites as VCF, with the records that ``vg deconstruct -a`` gives where it need not guess.

A site has a record for each time that the reference crosses it, if some crossing spells something
else. Alleles are on the reference's strand, and are neither trimmed nor left-aligned.
"""

from __future__ import annotations

from typing import IO, NamedTuple

import numpy as np

from bubbles.core.arrays import Array, Flags, Ints, Longs, first_places, longs, offsets_of, spans
from bubbles.core.text_lines import Field, decimal_field, joined, number_texts
from bubbles.core.texts import Texts
from bubbles.core.words import counted
from bubbles.core.work import progress
from bubbles.variant_sites.alleles import REFERENCE, Alleles, find_alleles
from bubbles.variant_sites.carriers import batches
from bubbles.variant_sites.files.bed import position_order
from bubbles.variant_sites.files.genotypes import Genotypes, VcfSamples
from bubbles.variant_sites.files.names import encoded, site_ids, step_names
from bubbles.variant_sites.finder import Sites, nearest_marked
from bubbles.variant_sites.kinds import KINDS
from bubbles.variant_sites.path_names import path_name
from bubbles.variant_sites.reference import Reference
from bubbles.variant_sites.spelling import last_letters, letters_of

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


class _Records(NamedTuple):
    """One entry a record. Its site is a place in the table of alleles."""

    passage: Longs  #: the reference's crossing
    site: Ints
    piece: Ints
    position: Longs
    is_padded: Flags  #: whether each allele begins with the base before the site
    level: Longs
    parent: Longs  #: the first passage of the nearest site around that has a record, or −1
    is_repeated: Flags

    def take(self, chosen: Array | slice) -> _Records:
        columns: list[Array] = [column[chosen] for column in self]
        return _Records(*columns)


def write_vcf(sites: Sites, rows: Array, stream: IO[bytes]) -> list[str]:
    reference = sites.reference
    assert reference is not None
    crossed = np.sort(rows[sites.on_reference[rows]])
    alleles = find_alleles(sites, crossed, uncarried=not sites.graph.paths)
    chroms, offsets = _contigs(reference)
    records = _records(alleles, reference, offsets)
    records = records.take(position_order(chroms, records.piece, records.position))
    samples = VcfSamples.beside(reference)
    stream.write(_header(reference, chroms, offsets, samples).encode())
    lines = _Lines(alleles, samples, Texts.of(chroms))
    steps = offsets_of((alleles.passages.last - alleles.passages.first)[alleles.example])
    for batch in batches(np.diff(steps[alleles.bounds])[records.site] + samples.slot_count):
        progress("writing", batch.start, len(records.site))
        stream.write(lines.of(records.take(batch)).data.data)
    return _omissions(alleles, reference, len(rows), samples)


def _contigs(reference: Reference) -> tuple[list[str], Longs]:
    """Each piece's CHROM, and what its positions lose, since a range in a name is no offset."""
    chroms, offsets = [], longs(len(reference.pieces))
    for number, (path, chrom, offset) in enumerate(reference.pieces):
        if path is not None and path_name(reference.graph, path).keeps_range:
            chrom, offsets[number] = path, offset
        chroms.append(encoded(chrom))
    return chroms, offsets


def _records(alleles: Alleles, reference: Reference, offsets: Longs) -> _Records:
    sites, passages = alleles.sites, alleles.passages
    has_record = alleles.is_spelled & (np.diff(alleles.bounds) > 1)
    passage = np.flatnonzero(passages.path == REFERENCE)
    passage = passage[has_record[alleles.site_of[passage]]]
    passage = passage[reference.starts[passages.last[passage]] >= 0]
    site, piece = alleles.site_of[passage], reference.piece_of(passages.first[passage])

    lengths, owner = alleles.lengths(alleles.example), alleles.site_of[alleles.example]
    differs = lengths != lengths[alleles.bounds[owner]]
    is_padded = (np.bincount(owner[differs], minlength=len(has_record)) > 0)[site]
    position = reference.ends[passages.first[passage]] + 1 - is_padded - offsets[piece]

    row = alleles.rows[site]
    first_record = first_places(row, len(sites))
    is_recorded = first_record < len(row)
    nearest = np.append(nearest_marked(sites.parent, is_recorded), -1)[sites.parent[row]]
    parent = np.append(passage, -1)[np.append(first_record, len(row))[nearest]]
    # A site's level rises at the row after it, and falls again where the rows inside it end.
    rises = np.append(0, is_recorded) - np.bincount(
        sites.past[is_recorded], minlength=len(sites) + 1
    )
    is_repeated = np.bincount(site)[site] > 1
    return _Records(
        passage, site, piece, position, is_padded, rises.cumsum()[row], parent, is_repeated
    )


def _header(reference: Reference, chroms: list[str], offsets: Longs, samples: VcfSamples) -> str:
    lengths: dict[str, int] = {}
    for chrom, offset, covered in zip(chroms, offsets.tolist(), reference.covered, strict=True):
        lengths[chrom] = max(lengths.get(chrom, 0), covered.last - offset)
    columns = ["#CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO"]
    lines = ["##fileformat=VCFv4.2", "##source=bubbles"]
    lines += [
        f'##INFO=<ID={key},Number={number},Type={kind},Description="{meaning}">'
        for key, number, kind, meaning in _INFO
    ]
    lines += [f"##contig=<ID={chrom},length={length}>" for chrom, length in lengths.items()]
    if samples.names:
        lines.append('##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">')
        columns += ["FORMAT", *map(encoded, samples.names)]
    return "\n".join([*lines, "\t".join(columns), ""])


def _omissions(
    alleles: Alleles, reference: Reference, count: int, samples: VcfSamples
) -> list[str]:
    reasons: dict[str, int | np.integer] = {
        f"that {reference.name} does not cross": count - len(alleles.rows),
        "with a segment that has no sequence": np.count_nonzero(~alleles.is_spelled),
        "where nothing differs from the reference": np.count_nonzero(
            alleles.is_spelled & (np.diff(alleles.bounds) == 1)
        ),
    }
    sentences = [
        f"No record for {counted(int(n), 'site')} {why}." for why, n in reasons.items() if n
    ]
    if not reference.graph.paths:
        sentences.append(
            "There are no genotypes, since the graph has no paths. The alleles of a site are its "
            "longest walk and the shortest along each leg."
        )
    elif not samples.names:
        sentences.append("There are no genotypes, since every path is of the reference's sample.")
    return sentences


class _Lines:
    def __init__(self, alleles: Alleles, samples: VcfSamples, chroms: Texts) -> None:
        self._alleles, self._samples, self._chroms = alleles, samples, chroms
        self._steps = step_names(alleles.sites.graph)

    def of(self, records: _Records) -> Texts:
        alleles = self._alleles
        counts = np.diff(alleles.bounds)[records.site]
        bounds, record = offsets_of(counts), np.repeat(np.arange(len(counts)), counts)
        # The reference's allele moves to the front, and the others keep their order.
        own, place = alleles.allele[records.passage], np.arange(len(record)) - bounds[record]
        number = place - (place <= own[record])
        passages = alleles.example[alleles.bounds[records.site[record]] + number]
        passages[bounds[:-1]] = records.passage
        mirrored = alleles.passages.backwards[records.passage][record]

        texts = self._padded(records, record, alleles.texts(passages, mirrored))
        others = np.flatnonzero(place > 0)
        other_bounds = bounds - np.arange(len(bounds))
        walks = alleles.walks(passages, mirrored)
        genotypes = self._genotypes(records, own)
        kinds = alleles.sites.kind[alleles.rows[records.site]]
        nested = records.parent >= 0
        return joined(
            [
                *(Field(self._chroms, records.piece), "\t", number_texts(records.position), "\t"),
                *(self._ids(records.passage), "\t", Field(texts, bounds[:-1]), "\t"),
                *(Field(texts, others, other_bounds), "\t.\t.\t"),
                *self._counts(genotypes, bounds, others, other_bounds),
                *("AT=", Field(joined([Field(self._steps, *walks, "")]), None, bounds)),
                *(";LV=", number_texts(records.level), Field.choice(["", ";PS="], nested)),
                Field.where(nested, self._ids(records.parent[nested])),
                *(";KIND=", Field.choice(KINDS, kinds)),
                Field.choice(["", ";REPEATED"], records.is_repeated),
                *self._calls(genotypes),
                "\n",
            ]
        )

    def _ids(self, passages: Array) -> Texts:
        steps, (_, first, last, *_) = self._alleles.steps, self._alleles.passages
        return site_ids(self._steps, steps[first[passages]], steps[last[passages]])

    def _padded(self, records: _Records, record: Array, texts: Texts) -> Texts:
        letters = letters_of(self._alleles.sites.graph)
        assert letters is not None
        starts = self._alleles.steps[self._alleles.passages.first[records.passage]]
        padded = records.is_padded[record]
        return joined(
            [Field(last_letters(letters, starts), record[padded], offsets_of(padded)), texts]
        )

    def _genotypes(self, records: _Records, own: Ints) -> Genotypes:
        alleles, bounds = self._alleles, self._alleles.passages.bounds
        sizes = bounds[records.site + 1] - bounds[records.site]
        passages, record = spans(bounds[records.site], sizes), np.repeat(np.arange(len(own)), sizes)
        # The two added places take the passages that belong to no path.
        slots = np.append(self._samples.slot_of_path, [-1, -1])[alleles.passages.path[passages]]
        found, record, slots = (
            alleles.allele[passages[slots >= 0]],
            record[slots >= 0],
            slots[slots >= 0],
        )
        numbers = np.where(found == own[record], 0, found + (found < own[record]))
        return Genotypes.of((len(own), self._samples.slot_count), record, slots, numbers)

    def _counts(
        self, genotypes: Genotypes, bounds: Longs, others: Array, other_bounds: Longs
    ) -> list[Field | Texts | str]:
        if not self._samples.names:
            return []
        is_called = genotypes.allele >= 0
        called = is_called.sum(axis=1)
        taken = (bounds[:-1, None] + genotypes.allele)[is_called]
        counts = np.bincount(taken, minlength=bounds[-1])[others]
        with np.errstate(invalid="ignore"):
            shares = counts / np.repeat(called, np.diff(other_bounds))
        return [
            *("AC=", Field(number_texts(counts), None, other_bounds)),
            *(";AF=", decimal_field(shares, ".", other_bounds), ";AN=", number_texts(called)),
            *(";NS=", number_texts(self._samples.with_any(is_called).sum(axis=1)), ";"),
        ]

    def _calls(self, genotypes: Genotypes) -> list[Field | str]:
        samples = self._samples
        if not samples.names:
            return []
        conflicts = samples.with_any(genotypes.is_conflict)
        names = Texts.of(map(encoded, samples.names))
        return [
            Field.choice(["", ";CONFLICT="], conflicts.sum(axis=1) > 0),
            Field(names, np.nonzero(conflicts)[1], offsets_of(conflicts.sum(axis=1))),
            "\tGT",
            genotypes.field(samples),
        ]
