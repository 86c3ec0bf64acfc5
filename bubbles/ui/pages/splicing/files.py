"""A set of files that the Splicing page can look at: a sample, the server's, or a visitor's."""

from __future__ import annotations

import hashlib
import os
import tempfile
from collections.abc import Container, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from pathlib import Path
from typing import TypeAlias

from bubbles.core.errors import BubblesError, InputError
from bubbles.formats.htslib import has_pysam
from bubbles.formats.options import ReadOptions
from bubbles.formats.source import Source
from bubbles.splicing.inputs.roles import ROLES, Inputs
from bubbles.ui import samples, server
from bubbles.ui.server import visitors

#: An upload, or the place of a file that is too large to hold.
Content: TypeAlias = bytes | Path

SIMULATED_GENES = "Simulated genes"
SIMULATED_READS = "Simulated reads"
SAMPLES = SIMULATED_GENES, SIMULATED_READS
#: What the events come from if a file has this role. The first that applies counts.
_KIND_OF_ROLE = {"annotations": "genes", "graphs": "graph", "sequences": "reads"}
_AS_FOUND = ReadOptions()


@dataclass(frozen=True, eq=False)
class Files:
    contents: Mapping[str, Content] = field(default_factory=dict)
    #: What the user says that a file is, where its content misled: one of ``ROLES``.
    roles: Mapping[str, str] = field(default_factory=dict)
    #: The files that came last. A fault that names no file is taken to be theirs.
    latest: tuple[str, ...] = ()
    #: The files of the server or the sample, which alone may have companions beside them.
    given: frozenset[str] = frozenset()

    @cached_property
    def digest(self) -> str:
        """Keys the cache of results."""
        parts = [(name, _fingerprint(content)) for name, content in self.contents.items()]
        return hashlib.sha256(repr((parts, sorted(self.roles.items()))).encode()).hexdigest()

    def inputs(self, reading: ReadOptions = _AS_FOUND) -> Inputs:
        """With new sources, since a source gathers notes as it is read."""
        first_name = next(iter(self.contents), "")
        sources = [self.source(name, reading.encoding) for name in self.contents]
        for source in sources:
            source.table_options = reading
        return Inputs.of(sources, self._read_options(first_name).format, self.roles)

    def source(self, name: str, encoding: str | None = None) -> Source:
        content = self.contents[name]
        encoding = encoding or self._read_options(name).encoding
        if isinstance(content, bytes):
            held = {other: data for other, data in self.contents.items() if isinstance(data, bytes)}
            return Source.from_bytes(content, name, encoding, held)
        if name in self.given:
            file = Source.from_path(content)
            source = Source(name, file.open, file.size, file.beside, encoding)
            source.path = file.path
            return source
        try:
            source = Source(name, lambda: content.open("rb"), content.stat().st_size)
        except OSError:
            raise InputError("this upload is no longer kept", "Upload it again.", name) from None
        source.path = str(content)
        return source

    def _read_options(self, name: str) -> ReadOptions:
        """Those of the command line, for its own files."""
        is_servers = name in self.given and server.SPLICING_FILES.get(name) is self.contents[name]
        return server.READ_OPTIONS if is_servers else ReadOptions()

    @cached_property
    def role_of(self) -> dict[str, str]:
        """What each file is taken for. One that cannot be made out has no entry."""
        try:
            inputs = self.inputs()
        except BubblesError:  # Reading the files will say what is wrong.
            return self._roles_of_each_alone()
        return {source.name: role for role in ROLES for source in getattr(inputs, role)}

    def _roles_of_each_alone(self) -> dict[str, str]:
        roles: dict[str, str] = {}
        if len(self.contents) > 1:
            for name in self.contents:
                roles |= self.only([name]).role_of
        return roles

    def named_as(self, role: str) -> list[str]:
        return [name for name, own in self.role_of.items() if own == role]

    @cached_property
    def kind(self) -> str | None:
        """``genes``, ``graph`` or ``reads``: what the events would come from."""
        for role, kind in _KIND_OF_ROLE.items():
            if self.named_as(role):
                return kind
        return None

    @cached_property
    def annotation(self) -> Files | None:
        """The annotation by itself, if there is one among several files."""
        if self.kind != "genes" or len(self.contents) == 1:
            return None
        return self.only(self.named_as("annotations")[:1])

    def can_join(self, others: Files) -> bool:
        """Reads go with reads. With an annotation, a single file of sequences is its genome."""
        if self.kind == others.kind == "genes":
            # A BED file that is junctions beside an annotation would be genes by itself.
            together = others.joined(self.contents).named_as("annotations")
            return not self.contents.keys() & together
        if self.kind != "reads":
            return self.kind is None
        if others.kind == "genes":
            return len(self.named_as("sequences")) == 1
        return others.kind == "reads"

    def joined(self, added: Mapping[str, Content]) -> Files:
        """A new file takes the place of an old one of its name."""
        kept = self.without(added)
        return replace(kept, contents={**kept.contents, **added}, latest=tuple(added))

    def only(self, names: Iterable[str]) -> Files:
        return self.without(self.contents.keys() - names)

    def without(self, names: Container[str]) -> Files:
        contents = {name: each for name, each in self.contents.items() if name not in names}
        roles = {name: role for name, role in self.roles.items() if name in contents}
        latest = tuple(name for name in self.latest if name in contents)
        return Files(contents, roles, latest, self.given.intersection(contents))

    def with_role(self, name: str, role: str) -> Files:
        return replace(self, roles={**self.roles, name: role}, latest=(name,))

    @property
    def uploaded_bytes(self) -> int:
        return sum(_size(each) for name, each in self.contents.items() if name not in self.given)


@cache
def sample(title: str = SIMULATED_GENES) -> Files:
    """Where BAM files cannot be read, a table of counts stands in for them."""
    folder = samples.FOLDER / "splicing"
    if title == SIMULATED_READS:
        paths = [folder / "brain.fa", folder / "liver.fa"]
    else:
        alignments = sorted((samples.FOLDER / "alignments").glob("*.bam")) if has_pysam() else []
        reads = alignments or [folder / "junction_counts.tsv"]
        paths = [folder / "genes.gtf", *reads, folder / "groups.tsv", folder / "genome.fa"]
    contents = {path.name: path for path in paths}
    return Files(contents, given=frozenset(contents))


@cache
def of_server() -> Files:
    return Files(server.SPLICING_FILES, given=frozenset(server.SPLICING_FILES))


def _fingerprint(content: Content) -> object:
    return hashlib.sha256(content).digest() if isinstance(content, bytes) else os.fspath(content)


def _size(content: Content) -> int:
    if isinstance(content, bytes):
        return len(content)
    return content.stat().st_size if content.exists() else 0


class VisitorFolder:
    """Only the server's user can read it. It also goes when the server ends."""

    def __init__(self) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="bubbles-uploads-")
        self.path = Path(self._folder.name)
        visitors.current().on_leaving.append(self._remove)

    def keep(self, data: bytes | memoryview) -> Path:
        """The file gets a name of our own, so the upload's name never becomes a path."""
        descriptor, path = tempfile.mkstemp(dir=self.path)
        with os.fdopen(descriptor, "wb") as stream:
            stream.write(data)
        return Path(path)

    def keep_only(self, wanted: set[Path]) -> None:
        with suppress(OSError):
            for path in set(self.path.iterdir()) - wanted:
                # A cached study may hold the file open, which would keep its content on disk.
                os.truncate(path, 0)
                path.unlink()

    def _remove(self) -> None:
        self.keep_only(set())
        self._folder.cleanup()
