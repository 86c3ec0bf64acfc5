import csv
import io

import pandas as pd

from bubbles.ui.text import file_name
from bubbles.ui.widgets.table import Rows, to_csv


def read(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def test_no_cell_of_a_download_is_a_formula():
    names = ["=1+1", "+a", "-a", "@a", " =a", "\t=a", "12-", 'a,"b"\n']
    rows = read(to_csv(pd.DataFrame({"=name": names, "number": -1, "unknown": float("nan")})))
    assert rows[0] == ["'=name", "number", "unknown"]
    expected = [f"'{name}" for name in names[:6]] + names[6:]
    assert rows[1:] == [[name, "-1", ""] for name in expected]


def test_a_download_holds_every_row_or_says_where_it_was_cut(monkeypatch):
    rows = Rows(25_000, lambda start, stop: pd.DataFrame({"n": range(start, stop)}))
    assert [int(n) for (n,) in read(to_csv(rows))[1:]] == list(range(25_000))
    monkeypatch.setenv("BUBBLES_MAX_RESULTS", "10")
    *kept, (last,) = read(to_csv(rows))[1:]
    assert len(kept) == 10 and last.startswith("Cut after 10 of 25,000 rows")


def test_file_names_are_harmless():
    assert file_name('..\\a/"<b>\r\n.txt', ".svg") == "a_b.svg"
    assert file_name("///", ".svg") == "graph.svg"
