"""Reading text given in a test, and graphs as plain values."""

import io
import zipfile

import openpyxl

from bubbles import formats
from bubbles.formats import ReadOptions

#: The graph that most files in these tests hold.
DIAMOND = [("s", "b"), ("s", "a"), ("b", "t"), ("a", "t")]
SHEET = "xl/worksheets/sheet1.xml"


def read(content, name="upload", **options):
    data = content.encode() if isinstance(content, str) else content
    return formats.read_bytes(data, name, ReadOptions(**options))


def arcs(reading):
    """Pairs of names: by vertex, and for each in the order of its successors."""
    graph = getattr(reading, "graph", reading)
    return [(graph.names[tail], graph.names[head]) for tail, head in graph.arcs()]


def notes(reading):
    return [(note.kind.label, note.line) for note in reading.report.notes]


def warnings(reading):
    return " ".join(reading.report.notes.warnings())


def tabbed(text):
    """GFA, written with blanks and indented."""
    return "".join("\t".join(line.split()) + "\n" for line in text.strip().splitlines())


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def changed_workbook(book, part, content):
    """The workbook with one file of its archive replaced."""
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(book)) as old,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, content if name == part else old.read(name))
    return packed.getvalue()
