"""Which files hold alignments, or the index of some."""

from __future__ import annotations

import re
import zlib

from bubbles.formats.source import Source

INDEX_SUFFIXES = {"BAM": (".bai", ".csi"), "CRAM": (".crai",)}
_MAGIC = {b"BAM\1": "BAM", b"BAI\1": "index", b"CSI\1": "index", b"TBI\1": "index"}
_SAM = re.compile(
    r"@(?:HD|SQ|RG|PG)\t[A-Za-z]\w:|@CO\t.*\n(?:@CO\t.*\n)*+@[A-Z]{2}\t"
    r"|(?:@CO\t.*\n)*+[^\t\n]++\t\d++\t[^\t\n]++\t\d++\t\d++\t(?:\*|(?:\d++[MIDNSHP=X])++)\t"
)


class DamageError(Exception):
    """Why the bytes of a BAM or CRAM file cannot be what they claim to be."""


def alignment_format(source: Source) -> str | None:
    """``BAM``, ``CRAM``, ``SAM`` or ``index``, or None for any other file."""
    with source.open() as stream:
        start = stream.read(1024)
    if re.match(rb"CRAM[\1-\4]", start):
        return "CRAM"
    if start.startswith(b"\x1f\x8b"):
        try:
            start = zlib.decompressobj(wbits=31).decompress(start, 4)
        except zlib.error:
            start = b""  # Reading it as text will say that it is damaged.
    if found := _MAGIC.get(start[:4]):
        return found
    if source.name.lower().endswith(".crai"):
        return "index"
    if source.compression != "workbook" and _SAM.match(source.head):
        return "SAM"
    return None
