"""Small pieces of English that every layer's messages need."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bubbles.core.graph import Graph

OVERLINE = "\u0305"
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_MOST_DIGITS_READ = 12
_LONGEST_LIST = 10
_NAMED = 6
_LONGEST_NAME = 60
#: The units of a length and their bases, largest first.
BASE_UNITS = (("Gb", 10**9), ("Mb", 10**6), ("kb", 10**3))

_CONTROL = re.compile(r"[\x00-\x08\x0a-\x1f\x7f-\x9f\ud800-\udfff]")


def counted(count: int, noun: str, plural: str = "") -> str:
    """A number with its noun.

    >>> counted(1, "arc"), counted(1200, "vertex", "vertices")
    ('1 arc', '1,200 vertices')
    """
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def all_digits(number: int) -> str:
    """A whole number in decimal. ``str`` refuses one of more than 4,300 digits."""
    from decimal import Decimal

    return str(Decimal(number))


def readable_number(number: int, *, round_down: bool = False) -> str:
    """A count in full while it can be read, and then by its first two digits.

    >>> readable_number(20_855_778_916), readable_number(10**77 - 1)
    ('20,855,778,916', '1.0 × 10⁷⁷')
    >>> readable_number(10**77 - 1, round_down=True)
    '9.9 × 10⁷⁶'
    """
    if number < 10**_MOST_DIGITS_READ:
        return f"{number:,}"
    digits = all_digits(number)
    exponent = len(digits) - 1
    tenths = int(digits[:2]) if round_down else (int(digits[:3]) + 5) // 10
    if tenths == 100:
        tenths = 10
        exponent += 1
    return f"{tenths / 10} × 10{str(exponent).translate(_SUPERSCRIPTS)}"


def listed(items: Iterable[str], last: str = "and") -> str:
    """Items in a sentence. Of a long list, only the first few are named.

    >>> listed("abc"), listed("ab", "or"), listed("a")
    ('a, b and c', 'a or b', 'a')
    """
    words = list(items)
    if len(words) > _LONGEST_LIST:
        words[_NAMED:] = [f"{len(words) - _NAMED:,} more"]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def size_words(bases: int, *, is_round: bool = False) -> str:
    """A length as people say it. A round one, as on a scale bar, needs no decimal.

    >>> [size_words(bases) for bases in (999, 6367, 32_738, 999_900)]
    ['999 bp', '6.4 kb', '33 kb', '1.0 Mb']
    >>> size_words(2000, is_round=True)
    '2 kb'
    """
    for unit, size in BASE_UNITS:
        rounds_up_to_unit = size - size // 2000
        if bases >= rounds_up_to_unit:
            decimals = 1 if bases < 9.95 * size and not is_round else 0
            return f"{bases / size:.{decimals}f} {unit}"
    return f"{bases} bp"


def clipped(text: str, most: int, *, head: int | None = None, tail: int = 0) -> str:
    """The text, or if it has over ``most`` letters, its first ``head``, "…" and its last ``tail``.

    By default the head is as long as leaves ``most`` letters in all.

    >>> clipped("abcdefgh", 5), clipped("abcdefgh", 5, head=5), clipped("abcdefgh", 5, tail=2)
    ('abcd…', 'abcde…', 'ab…gh')
    """
    if len(text) <= most:
        return text
    if head is None:
        head = most - 1 - tail
    return f"{text[:head]}…{text[len(text) - tail :]}"


def vertex_name(graph: Graph, vertex: int) -> str:
    """A name for a sentence: clipped, and quoted if it holds a space or a hidden character."""
    text = clipped(graph.names[vertex], _LONGEST_NAME, head=_LONGEST_NAME)
    is_plain = text.isprintable() and text != "" and " " not in text
    return text if is_plain else repr(text)


def overlined(name: str) -> str:
    """The name of a twin."""
    return "".join(letter + OVERLINE for letter in name)


def subscript(number: int) -> str:
    return str(number).translate(_SUBSCRIPTS)


def quoted_cell(text: str, separators: str) -> str:
    """The text as a CSV reader expects it: in quotes only if it would otherwise be split."""
    if text.startswith('"') or any(map(text.__contains__, separators)):
        return '"' + text.replace('"', '""') + '"'
    return text


def as_one_line(text: str) -> str:
    r"""With escapes for what would end the line, steer a terminal, or fit no encoding.

    >>> print(as_one_line("é\n\x1b[2J"))
    é\n\x1b[2J
    """
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)
