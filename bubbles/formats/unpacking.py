"""Compression, found from a file's first bytes."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from importlib import import_module
from importlib.util import find_spec
from typing import IO, Any

from bubbles.core import limits
from bubbles.core.errors import InputError

_MAGIC = {
    "gzip": (b"\x1f\x8b",),
    "bzip2": tuple(b"BZh%d%s" % (n, mark) for n in range(10) for mark in (b"1AY&SY", b"\x17rE8P")),
    "xz": (b"\xfd7zXZ\x00",),
    # A zstd file may also start with a frame to skip, as those of pzstd do.
    "zstd": (b"\x28\xb5\x2f\xfd", *(bytes([0x50 + n]) + b"\x2a\x4d\x18" for n in range(16))),
    "zip": (b"PK\x03\x04",),
}
MODULES = {
    "gzip": "gzip",
    "bzip2": "bz2",
    "xz": "lzma",
    "zstd": "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd",
}
SUFFIXES = {
    ".gz": "gzip",
    ".bgz": "gzip",
    ".bz2": "bzip2",
    ".xz": "xz",
    ".zst": "zstd",
    ".zstd": "zstd",
    ".zip": "zip",
}
MAGIC_BYTES = 10


class CutOffError(InputError):
    """The compressed data ends before its end mark."""


def compression_of(start: bytes) -> str | None:
    return next((name for name, marks in _MAGIC.items() if start.startswith(marks)), None)


def is_workbook(stream: IO[bytes]) -> bool:
    """Whether a zip archive is an Excel workbook, which is read as it is."""
    import zipfile

    try:
        return any(name.startswith("xl/") for name in zipfile.ZipFile(stream).namelist())
    except Exception:
        return False  # Unpacking it will say what is wrong.


def blocks(
    stream: IO[bytes], compression: str | None, size: int, file: str, hurried: bool
) -> Iterator[bytes]:
    """The unpacked content, in pieces of about ``size`` bytes.

    When ``hurried``, gzip is unpacked several times as fast, but loses what is just before a cut.
    """
    if compression is None:
        yield from iter(lambda: stream.read(size), b"")
        return
    pieces: list[bytes] = []
    held = total = 0
    try:
        unpacked = _unpacked(stream, compression, file, hurried)
        # Unlike read, read1 loses nothing that came before a cut.
        while piece := unpacked.read1(size - held):
            pieces.append(piece)
            held += len(piece)
            total += len(piece)
            if held >= size:
                limits.UNPACKED_BYTES.check(total, "the unpacked file", file)
                yield b"".join(pieces)  # One piece is the rule, and is not copied.
                pieces = []
                held = 0
    except EOFError:
        yield b"".join(pieces)
        cause = f"the {compression} data is cut off"
        raise CutOffError(cause, "Copy or download the file again.", file) from None
    except (InputError, MemoryError):
        raise
    except Exception as error:  # Each library has its own errors, with no common base.
        cause = f"the {compression} data is damaged or cut off ({error})"
        raise InputError(cause, "Copy or download the file again.", file) from None
    limits.UNPACKED_BYTES.check(total, "the unpacked file", file)
    yield b"".join(pieces)


def _unpacked(stream: IO[bytes], compression: str, file: str, hurried: bool) -> Any:
    if hurried and compression == "gzip" and find_spec("isal"):  # Not every processor has a build.
        return import_module("isal.igzip").open(stream, "rb")
    if compression != "zip":
        return import_module(MODULES[compression]).open(stream, "rb")
    import zipfile

    archive = zipfile.ZipFile(stream)
    members = [
        member
        for member in archive.infolist()
        if not member.is_dir() and not member.filename.startswith("__MACOSX/")
    ]
    if len(members) != 1:
        remedy = "Unpack it and give one of them. Save a spreadsheet as .xlsx or CSV."
        raise InputError(f"this zip archive holds {len(members):,} files", remedy, file)
    if members[0].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # zipfile unpacks the other methods without a bound on memory.
        raise InputError("this zip archive uses an unusual method", "Unpack it first.", file)
    return archive.open(members[0])
