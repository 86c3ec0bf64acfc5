"""An event's contrast and caveats in words, for its figure and for the page."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from bubbles.splicing.statistics.inclusion import Inclusion, Samples


def caveats_of(samples: Samples, inclusion: Inclusion, names: Sequence[str]) -> list[str]:
    """``names`` are those of the two forms."""
    note = inclusion.note
    for ordinal, name in zip(("first", "second"), names, strict=True):
        note = note.replace(f"{ordinal} form", f"form “{name}”")
    if inclusion.samples and all(each.psi is None for each in inclusion.samples.values()):
        note = f"PSI is unknown. {note}".strip()
    return [caveat for caveat in (note, samples.contrast_note) if caveat]


def contrast_words(samples: Samples, inclusion: Inclusion, first_name: str) -> Iterator[str]:
    """The contrast, if any, and what its test rests on. ``first_name`` is that of PSI's form."""
    if inclusion.contrast is None:
        return
    baseline, compared = (name for name, _places in samples.sides)
    contrast = inclusion.contrast
    size = "unknown" if contrast.delta is None else f"{signed_percent(contrast.delta)} points"
    numbers = f"{size}{p_and_q_suffix(contrast.p, contrast.q)}"
    yield f"ΔPSI of “{first_name}”, {compared} less {baseline}: {numbers}"
    if samples.contrast_note and contrast.p is None:
        return  # That note, which is among the caveats, says why there is no test.
    yield f"The event was {contrast.note}."


def changing_form(first_name: str) -> str:
    """A word or two for the form whose share PSI is, from its name.

    >>> changing_form("exon 19 included"), changing_form("starts with exon 2")
    ('inclusion', 'starts with exon 2')
    """
    if first_name.endswith(" included"):
        return "inclusion"
    if first_name.endswith(" retained"):
        return "retention"
    if first_name.startswith("longer exon "):
        return "longer form"
    return first_name


def change_words(first_name: str, delta: float) -> str:
    """A ΔPSI beside the form that it is of, since a label such as "skipped" names the other.

    >>> change_words("exon 19 included", -0.34)
    'inclusion −34'
    >>> change_words("with exon 6", -0.56)
    'with exon 6: −56'
    """
    form = changing_form(first_name)
    separator = ": " if any(map(str.isdigit, form)) else " "
    return f"{form}{separator}{signed_percent(delta)}"


def signed_percent(delta: float) -> str:
    """A difference of two shares, in whole percentage points.

    >>> signed_percent(0.442), signed_percent(-0.05), signed_percent(-0.001)
    ('+44', '−5', '0')
    """
    whole = round(100 * delta)
    return f"{whole:+}".replace("-", "−") if whole else "0"


def probability_text(value: float) -> str:
    """
    >>> probability_text(0.0412), probability_text(0.00003141), probability_text(1)
    ('0.041', '3.1e-05', '1')
    """
    return f"{value:.2g}"


def p_and_q_suffix(p: float | None, q: float | None) -> str:
    known = ((name, value) for name, value in (("p", p), ("q", q)) if value is not None)
    # The spaces do not break, so a number stays on one line with its name.
    return "".join(f", {name}\xa0=\xa0{probability_text(value)}" for name, value in known)
