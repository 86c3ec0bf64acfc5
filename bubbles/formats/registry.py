"""Every format, and how a file is recognised as one of them.

A format is one module and one entry in ``FORMATS``. The module has
``read(source, options) -> Parsed``. To be written too, it has
``write(graph, format_name) -> Iterator[str]`` and ``losses(graph) -> list[str]``. It is imported
only when a file needs it.
"""

from __future__ import annotations

import os
import re
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, NamedTuple

from bubbles.core.errors import OptionError
from bubbles.formats.options import ReadOptions

if TYPE_CHECKING:
    from bubbles.formats.source import Source


class Format(NamedTuple):
    name: str
    title: str
    #: The module that reads it, within this package. A kind of file with no graph has none.
    reader: str = ""
    #: A pattern that matches from the first line that is neither empty nor a ``#`` comment.
    signature: str = ""
    #: The first is used for writing.
    suffixes: tuple[str, ...] = ()
    writer: str = ""
    #: A weaker pattern, which is enough for a file that also has one of the suffixes.
    hint: str = ""
    #: What to do with a file that has no reader.
    advice: str = ""
    #: A pattern that matches from the very first line, for a format that starts like a comment.
    opening: str = ""

    @property
    def holds_graph(self) -> bool:
        return bool(self.reader)

    def reader_module(self) -> ModuleType:
        return import_module(f"bubbles.formats.{self.reader}")

    def writer_module(self) -> ModuleType:
        return import_module(f"bubbles.formats.{self.writer}")


_EVENTS = "Give it to `bubbles events`, or to the Splicing page."
# More columns than an edge list has, even if a spreadsheet has changed what parts them.
_COLUMNS = r"(?s:.*?)^(?:(?:\S++[\t ]++){2}\S|(?:[^,;\n]*+[,;]){8})|\Z"
_TRACKS = r"(?:(?:track|browser) .*\n|#.*\n)*+"
_FEATURE = (
    _TRACKS
    + r"(?:(?:[^\t\n]*+\t){3}\d+\t\d+\t[^\t\n]*+\t[-+.?]\t[012.]\t"
    + r"|(?:\S++ ++){3}\d+ +\d+ +\S++ +[-+.?] +[012.] +)"
)
# AUGUSTUS starts with lines that have a bare name for their attributes.
_GTF = _FEATURE + r'(?:"?\w+ +[^= ]|[^=\n]*+\n(?s:.*?)transcript_id ")'
_BED = (
    _TRACKS
    + r'\S++\s+\d+\s+\d+\s.{0,200}?\s\S++\s+[-+.]\s+\d+\s+\d+\s+\S++\s+\d+\s+"?[\d,]+"?\s+"?\d'
)
# An edge list may have vertices named S or L, so one record must be beyond doubt.
_GFA = (
    r"(?:[^\S\n]*+(?:[A-Za-z](?:[\t ].*)?|#.*)?\n){0,500}?[^\S\n]*+"
    r"(?:H[\t ]+\w\w:[AifZJHB]:"
    r"|S[\t ]+\S++[\t ]+(?:\d+[\t ]+)?(?:\*\s|[ACGTNacgtn]{4,}+(?!\S)|\S++[\t ]+\w\w:[AifZJHB]:)"
    r"|S\t\S++\t(?:[ACGTN]+\t*\n(?=S\t|\Z)|[A-Za-z]{100})"
    r"|[LJC][\t ]+\S++[\t ]+[+-][\t ]+\S++[\t ]+[+-]"
    r"|[EG]\t\S++\t\S+[+-]\t\S+[+-]\t|W(?:\t\S++){5}\t[<>]"
    r"|P\t\S++\t(?:\S+[+-]\t[*\d]|(?:[^\s,]+[+-],){3}))"
)
_GAP = r"(?:\s++|//.*|#.*|/\*(?s:.*?)\*/)*+"
# "graph x {}" may also be an arc as networkx writes it.
_DOT = (
    _GAP
    + r'(?i:(?:strict\s+)?(?:di)?graph)\b\s*+(?:"[^"]*"|[^\s{]+)?'
    + _GAP
    + r"\{(?!\}\n\s*\S|')"
)
_JSON = _GAP + r'(?:\{\s*+(?:"(?:[^"\\\n]|\\.)*+"\s*:|\}\s*\Z)|\[\s*+(?:[\[{]|\]\s*\Z))'
# Twenty rows such as "s: a b", or as many as there are.
_LIST = r"(?:[^\s:][^:\n\t{>,;]*+:(?:[\t ].*)?(?:\n|\Z)(?:\s++|#.*)*+)"
_LISTS = rf"{_LIST}{{20}}|{_LIST}++\Z"
# A name that is listed as a neighbour has a list of its own further down.
_LGL = (
    r"(?=(?:(?:# \S+|\S+(?: [-+.\de]+)?) *\n){2,}+[^\n]*\Z)"
    r"# \S+ *\n(?:.*\n){0,50}?([^\s#]\S*)(?: .*)?\n(?:.*\n){0,500}?# \1 *\n"
)
_VCF = r"\S+\t\d+\t\S+\t[ACGTNacgtn]+\t[ACGTNacgtn.*<]\S*\t[\d.]\S*\t\S+\t\S"
# A length, an offset, and the bases and bytes of a line: a usual width, or the whole sequence.
_FAI = (
    r"\S+\t(\d{2,})\t[1-9]\d*\t(?:50\t5[12]|60\t6[12]|70\t7[12]|80\t8[12]|\1\t\d{2,})\n"
    r"(?:\S+(?:\t\d{2,}){4}\n|\Z)"
)
_BESIDE = (
    "Give the graph itself, such as its GFA file. To read two columns as arcs, give --columns."
)
_QUERY = r"[^\t\n]+(?:\t(?:\d+|\*)){3}\t[-+*]\t"
_TARGET = r"[^\t\n]+(?:\t(?:\d+|\*)){6}(?:\t|$)"
# The tables that lie beside graphs, whose first columns would pass for arcs.
_TABLES = (
    ("gaf", "a GAF file of alignments to a graph", f"{_QUERY}(?=[<>]){_TARGET}"),
    ("paf", "a PAF or GAF file of alignments", _QUERY + _TARGET),
    (
        "sam",
        "a SAM file of alignments",
        r"@(?:HD|SQ|RG|PG)\t\w\w:|\S+\t\d+\t\S+\t\d+\t\d+\t(?:\*|(?:\d+[MIDNSHPX=])+)\t\S+\t\d+\t",
    ),
    ("variants", "gfatools' BED file of bubbles", r"\S+(?:\t\d+){4}\t[01](?:\t-?\d+){5}\t\S+,"),
    ("agp", "an AGP file of scaffolds", r"\S+\t\d+\t\d+\t\d+\t[ADFGNOPUW]\t\S+\t\S+\t\S+\t"),
    ("regions", "a BED file of regions", _TRACKS + r"(?:chr\w+\t\d{3,}\t\d{3,}(?:\t.*)?\n){2}"),
    ("paths", "SPAdes' list of paths", r"NODE_\d+_length_\d+_cov_\S+\n\d+[+-](?:[,;]|$)"),
    ("contigs", "Flye's table of contigs", r"\S+\t\d+\t\d+\t[YN]\t[YN]\t\d+\t\S+\t\S+$"),
    ("sizes", "a table of the chromosomes' lengths", r"(?:chr\w+\t\d{4,}\n)++\Z"),
    ("colours", "a table of colours for Bandage", r"(?i:(?:name|node|segment)[,\t]colou?r\b)"),
)
_EDGE_SUFFIXES = ".txt", ".el", ".edges", ".edgelist", ".edge"

# The first signature that matches decides. What none matches is a table of some kind.
FORMATS = (
    Format(
        "gfa",
        "GFA",
        "sequence_graphs.gfa",
        _GFA,
        (".gfa", ".gfa1", ".rgfa", ".gfa2"),
        "sequence_graphs.gfa.writer",
        hint=r"(?s:.*?)^[HSL](?:\t|$)|\Z",
    ),
    Format(
        "bcalm",
        "BCALM unitigs",
        "sequence_graphs.bcalm",
        r"(?=>)(?s:.*?)^>\S++.*?[\t ](?:L:[+-]:|LN:i:\d)",
        (".unitigs",),
    ),
    # A read's name may end in a semicolon too, as in >r1;size=2;
    Format("fastg", "FASTG", "sequence_graphs.fastg", r">[^\s;]+; *$", (".fastg",), hint=">"),
    Format(
        "kissplice",
        "KisSplice graph",
        "sequence_graphs.kissplice",
        r"\d+[\t ]+\d+[\t ]+[FR][FR][\t ]*$",
    ),
    Format(
        "dot",
        "DOT",
        "documents.dot",
        _DOT,
        (".dot", ".gv"),
        "documents.dot",
        hint=r"(?is:.*?graph)",
    ),
    Format(
        "graphml",
        "GraphML",
        "documents.graphml",
        r"<(?:\?xml|!--|!DOCTYPE (?!(?i:html))|(?:\w+:)?graphml)",
        (".graphml", ".xml"),
        "documents.graphml",
        hint="<",
    ),
    Format(
        "gml",
        "GML",
        "documents.gml",
        r'(?:(?i:creator|version|comment|directed)\s++(?:"[^"]*"|\S++)\s++)*+graph\s*\[',
        (".gml",),
        hint=r"(?s:.*?)\[",
    ),
    Format(
        "workspace",
        "workspace",
        "workspace",
        r'\{(?s:.*?)"format"\s*:\s*"bubble-explorer workspace"',
    ),
    Format(
        "json",
        "node-link JSON",
        "documents.node_link",
        _JSON,
        (".json",),
        "documents.node_link",
        hint=r"[\[{]",
    ),
    Format("gtf", "GTF annotation", "annotations", _GTF, (".gtf",), hint=_COLUMNS),
    Format("gff3", "GFF3 annotation", "annotations", _FEATURE, (".gff3", ".gff"), hint=_COLUMNS),
    Format("bed", "BED annotation", "annotations", _BED, (".bed",), hint=_COLUMNS),
    Format("sif", "Cytoscape SIF", "sif", suffixes=(".sif",), hint=r"(?s:.*)"),
    Format(
        "tgf",
        "Trivial Graph Format",
        "tgf",
        r"(?:\d+ [^\d\s].*\n)++#\n\d+ \d+\b|(?:\d+\n){2,}+#\n\d+ \d+\b",
        (".tgf",),
        hint=r"(?s:.*)",
    ),
    Format("market", "Matrix Market", "tables.market", "(?i:%%MatrixMarket)", (".mtx",)),
    Format(
        "adjacency",
        "adjacency list",
        "tables.adjacency",
        _LISTS,
        (".adjlist", ".adj"),
        hint=r"(?![01,\s]*\Z)",  # .adj is used for matrices too.
    ),
    Format("matrix", "adjacency matrix", "tables.matrix"),
    Format("excel", "Excel workbook", "tables.excel", suffixes=(".xlsx", ".xlsm")),
    Format("edges", "edge list", "tables.edges", "", _EDGE_SUFFIXES, "tables.writer"),
    Format("tsv", "edge list with tabs", "tables.edges", "", (".tsv", ".tab"), "tables.writer"),
    Format("csv", "edge list with commas", "tables.edges", "", (".csv",), "tables.writer"),
    Format(
        "reads",
        "a file of sequences with no links",
        "",
        r">.*\n+[A-Za-z*-]+ *$|@.*\n[A-Za-z.]*\n\+",
        advice=_EVENTS,
    ),
    Format(
        "junctions",
        "a table of splice junctions",
        "",
        r"\S+\t\d{3,}\t\d{3,}\t[012]\t[0-6]\t[01](?:\t\d+){3}$",
        advice=_EVENTS,
    ),
    Format(
        "nodes",
        "KisSplice's list of unitigs",
        "",
        r"0\t[ACGTN]{15,}\n(?:1\t[ACGTN]{15,}|\Z)",
        advice="Give the .edges file that goes with it.",
    ),
    Format(
        "pajek",
        "a Pajek network",
        "",
        r"(?:%.*\n)*+\*(?i:vertices|network)\b",
        advice="Export it as an edge list, GML or GraphML.",
    ),
    Format(
        "asqg",
        "SGA's ASQG",
        signature=r"HT\t\w\w:[ifZ]:|VT\t\S+\t[ACGTNacgtn]{8}",
        advice="Convert it to GFA, as with `Bandage reduce IN OUT.gfa`.",
    ),
    Format(
        "lastgraph",
        "Velvet's LastGraph",
        signature=r"\d+(?:[\t ]+\d+){2,3}\nNODE[\t ]+\d+[\t ]+\d",
        advice="Convert it to GFA, as with `Bandage reduce IN OUT.gfa`.",
    ),
    Format(
        "lgl",
        "an LGL file of neighbour lists",
        suffixes=(".lgl",),
        hint=r"\S|\Z",
        opening=_LGL,
        advice="Export it as an edge list, such as NCOL, or as GML or GraphML.",
    ),
    Format(
        "dimacs",
        "a DIMACS file",
        signature=r"(?:c(?: .*)?\n)*+p (?:edges?|col|sp|max|min|cnf) \d+ \d+ *$",
        advice="Export it as an edge list, GML or GraphML.",
    ),
    *(Format(name, title, signature=pattern, advice=_BESIDE) for name, title, pattern in _TABLES),
    Format(
        "fai",
        "the index of a FASTA file",
        signature=_FAI,
        suffixes=(".fai",),
        hint=r"\S+(?:\t\d+){4}",
        advice=_BESIDE,
    ),
    Format("vcf", "a VCF file of variants", "", _VCF, opening="##fileformat=VCF", advice=_BESIDE),
    Format(
        "page",
        "a web page",
        "",
        r"<(?i:!doctype html|html)",
        advice="Download the raw file, not the page that shows it.",
    ),
    Format(
        "lesson",
        "a lesson file",
        "",
        r"(?:version *= *\d|(?:title|paper|credit) *= *[\"'])",
        advice="Open it on the Lessons page, or give it to `bubbles course`.",
    ),
    Format(
        "pointer",
        "a Git LFS pointer",
        "",
        r"version https://git-lfs",
        advice="Fetch the file itself with `git lfs pull`.",
    ),
)
READABLE = tuple(entry.name for entry in FORMATS if entry.reader)
WRITABLE = tuple(entry.name for entry in FORMATS if entry.writer)


def named(name: str, among: tuple[str, ...] = READABLE) -> Format:
    """The format with this name or, as in ``xlsx`` and ``edge-list``, with this suffix."""
    word = name.lower().replace("-", "").replace("_", "")
    for entry in FORMATS:
        if entry.name in among and (word == entry.name or f".{word}" in entry.suffixes):
            return entry
    raise OptionError(f"There is no format {name!r} here. Use one of: {', '.join(among)}.")


def by_suffix(name: str) -> Format | None:
    suffix = os.path.splitext(name)[1].lower()
    return next((entry for entry in FORMATS if suffix in entry.suffixes), None)


def detect(source: Source, options: ReadOptions | None = None) -> Format:
    """The format that the content shows. The file's name counts only where that leaves doubt."""
    if source.compression == "workbook":
        return named("excel")
    if source.head.startswith("#FASTG"):
        return named("fastg")
    body = re.sub(r"\A(?:\s+|#.*)*+", "", source.head)
    # Only tables have these comments, and their names may look like anything.
    is_table = source.head.startswith(("# vertex:", "# doubled:"))
    has_columns = bool(options and options.columns)
    if not is_table:
        for entry in FORMATS:
            if entry.advice is _BESIDE and has_columns:
                continue
            if entry.signature and re.match(entry.signature, body, re.MULTILINE):
                return entry
            if entry.opening and re.match(entry.opening, source.head):
                return entry
    suggested = by_suffix(source.plain_name)
    if suggested and suggested.advice is _BESIDE and has_columns:
        suggested = None
    if suggested and suggested.hint and re.match(suggested.hint, body, re.MULTILINE):
        return suggested
    from bubbles.formats.tables.detection import table_format

    return named(table_format(source, options or ReadOptions()))
