"""The kinds of site, and the words for them."""

from __future__ import annotations

from bubbles.core.words import size_words

#: What each kind means. A site has the first that fits.
MEANINGS = {
    "dead-end": "holds a segment that leads nowhere",
    "inversion": "holds a segment that can be read on either strand",
    "repeat": "holds a segment that can be taken again",
    "snp": "has alleles of one base",
    "insertion": "has one allele besides the reference's, which is empty",
    "deletion": "has the reference's allele and an empty one",
    "indel": "has an empty allele and one other, and is not on the reference",
    "substitution": "has no empty allele, and no site inside",
    "complex": "has sites inside, or an empty allele and several others",
}
KINDS = tuple(MEANINGS)
#: The usual least length of a structural variant.
STRUCTURAL = 50
# A length is negligible beside one that is so many times as great.
_MANY_TIMES = 10
_NOUNS = {"dead-end": "site with a dead end", "snp": "SNP", "complex": "complex site"}


def site_words(kind: str, shortest: int, longest: int, reference_length: int = -1) -> str:
    """A kind with its size. A length below 0 is unknown.

    >>> site_words("deletion", 0, 6367), site_words("repeat", 32_738, 98_211)
    ('6.4 kb deletion', 'repeat of 33 kb to 98 kb')

    A complex site whose alleles differ by nearly all of its length is named after that difference.

    >>> site_words("complex", 14, 6383, 6381), site_words("complex", 355, 417, 417)
    ('complex 6.4 kb deletion', 'complex site of 355 bp to 417 bp')
    """
    noun = _NOUNS.get(kind, kind)
    if kind == "snp" or longest < 0:
        return noun
    if kind == "complex" and (indel := _nearly_an_indel(shortest, longest, reference_length)):
        return f"complex {indel}"
    least = size_words(shortest)
    most = size_words(longest)
    sizes = most if least == most else f"{least} to {most}"
    if kind == "dead-end":
        return f"site of {sizes} with a dead end"
    if kind in ("insertion", "deletion", "indel") or least == most:
        return f"{most} {noun}"
    return f"{noun} of {sizes}"


def _nearly_an_indel(shortest: int, longest: int, reference_length: int) -> str | None:
    spread = longest - shortest
    if reference_length < 0 or spread < max(STRUCTURAL, _MANY_TIMES * shortest):
        return None
    most_gained = longest - reference_length
    most_lost = reference_length - shortest
    if _MANY_TIMES * most_gained <= spread:
        return f"{size_words(most_lost)} deletion"
    if _MANY_TIMES * most_lost <= spread:
        return f"{size_words(most_gained)} insertion"
    return None
