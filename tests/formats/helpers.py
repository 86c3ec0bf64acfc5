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


#: Every kind of line and tag that the reader keeps.
RICH_GFA = tabbed("""
    H VN:Z:1.2 RS:Z:ref
    #comment
    S a ACGTAC SN:Z:chr1 SO:i:0 SR:i:0 CL:Z:<b>é
    A a 0 + read1 0 6 id:i:0
    S b G SN:Z:chr1 SO:i:6 SR:i:0
    S c * LN:i:1 xx:B:i,1,2
    A c 0 + read2 0 1
    A c 0 - read3 0 1
    S d CCATGA
    L a + b + 0M RC:i:9
    L b - a - 0M RC:i:8
    L a + c + 0M
    L a + c + 0M RC:i:1
    L d - b - *
    L c + d + 1=
    L d + d - 0M ID:Z:hairpin
    J a + c - 100 SC:i:1
    C a + b + 2 1M
    X free text
    W ref 0 chr1 0 13 >a>b>d xx:i:1
    W s2 1 ctg 100 113 <d<c<a
    W s3 1 ctg * * *
    P p a+,b+,d+ 0M,0M yy:Z:z
    P jumps b+,d+;a+,c+ 0M,.,0M
""")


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
