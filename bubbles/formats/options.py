"""The choices that settle how a file is read."""

from __future__ import annotations

from typing import Literal, NamedTuple

#: The encodings that the app offers.
ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "mac-roman", "shift-jis", "gbk")


class ReadOptions(NamedTuple):
    """Whatever is left as ``None`` is found from the file."""

    format: str | None = None
    encoding: str | None = None
    #: One character, or ``tab``, ``space``, ``comma``, ``semicolon`` or ``arrow``.
    delimiter: str | None = None
    #: Whether the first row of a table names its columns.
    header: bool | None = None
    #: The columns of the tail, the head and perhaps the weight: names, or numbers from 1.
    columns: tuple[str, ...] | None = None
    skip_lines: int = 0
    sheet: str | None = None
    #: In an annotation, the one gene whose splice graph is wanted.
    gene: str | None = None
    #: What an undirected edge becomes: an arc each way, or one arc in the order written.
    undirected: Literal["both", "forward"] | None = None
    #: Read only names, arcs and strands: no sequences, paths, columns or line numbers.
    lean: bool = False
    #: Read what there is of a cut-off file and note the fault, rather than refuse the file.
    salvage: bool = False
    #: Whether repeats of an arc count once, or each get a vertex in their middle.
    parallel_arcs: Literal["merge", "split"] = "merge"
    #: Whether ``name+`` and ``name-`` are one segment's strands, in a format that cannot say so.
    doubled: bool | None = None
    #: Also note each line that breaks the format's specification, which takes a second pass.
    validate: bool = False
    #: Whether the graph must keep its tags, as for writing it again. An rGFA always keeps them.
    keeps_tags: bool = True

    def chosen(self) -> list[str]:
        """The names of the options that differ from their defaults."""
        defaults = self._field_defaults
        return [name for name, value in self._asdict().items() if value != defaults[name]]
