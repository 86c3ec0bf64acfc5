"""What the name of an output file asks for: a format, and perhaps compression."""

from __future__ import annotations

import os
from contextlib import AbstractContextManager, nullcontext
from importlib import import_module
from typing import IO, Any

from bubbles.core.errors import OptionError
from bubbles.formats import registry, unpacking
from bubbles.formats.bgzf import bgzf_writer
from bubbles.formats.source import plain_name

# These are read, and promise something that is not written.
_READ_ONLY = ".gfa2", ".rgfa", ".zip"


def names_fasta(path: str) -> bool:
    """Whether the name asks for sequences, and not for a graph."""
    return plain_name(path).lower().endswith((".fasta", ".fa", ".fna", ".fas"))


def format_for(path: str) -> str:
    name = plain_name(path).lower()
    found = registry.named("edges") if path == "-" else registry.by_suffix(name)
    is_read_only = name.endswith(_READ_ONLY) or path.lower().endswith(_READ_ONLY)
    if found and found.writer and not is_read_only:
        return found.name
    known = ", ".join(entry.suffixes[0] for entry in registry.FORMATS if entry.writer)
    raise OptionError(f"{path}: its extension names no format that is written. Use one of {known}.")


def compressing(stream: IO[bytes], path: str) -> AbstractContextManager[Any]:
    compression = unpacking.SUFFIXES.get(os.path.splitext(path)[1].lower())
    if compression == "gzip":
        return bgzf_writer(stream)
    if compression in unpacking.MODULES:
        return import_module(unpacking.MODULES[compression]).open(stream, "wb")
    return nullcontext(stream)
