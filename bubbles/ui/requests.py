"""Keeps the browser's requests and the server's answers in step, however slow either is.

Each request repeats the value of every widget. When the server has changed one, a request that was
sent before the change arrived repeats the old value, which Streamlit takes for the user's choice.
So each page and each live view sends a hidden widget last, its *receipt*, which counts the
server's changes. Requests repeat that too, and so tell which changes the browser had seen.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import NamedTuple, NoReturn

import streamlit as st

from bubbles.ui import state

#: A request may carry its number in this parameter. The browser tests wait for its answer.
_NUMBER_PARAMETER = "request"
_MOST_CHANGES = 20
_receipt_key = ContextVar("receipt_key", default="")


class _Change(NamedTuple):
    old_value: object
    receipt_key: str
    number: int


@dataclass
class _Exchange:
    #: What each widget shows, or soon will, by its key.
    values: dict[str, object] = field(default_factory=dict)
    #: For each widget, the server's last changes since the user's.
    changes: dict[str, deque[_Change]] = field(default_factory=dict)
    change_count: int = 0
    request_number: int = 0


class _PageEnded(BaseException):
    """Like Streamlit's own signals, it passes through ``except Exception``."""


def end_page() -> NoReturn:
    """Draw no more of this page or live view. Unlike ``st.stop``, it leaves room for a receipt."""
    raise _PageEnded


def number_in_address(name: str) -> int | None:
    """A parameter of the page's address, if it is a whole number of fewer than ten digits."""
    text = st.query_params.get(name, "")
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 10 else None


@contextmanager
def answering(name: str) -> Iterator[None]:
    """The page or live view of this name is drawn within this block."""
    exchange = state.visit_state(_Exchange)
    if (number := number_in_address(_NUMBER_PARAMETER)) is not None:
        exchange.request_number = number
    key = f"receipt-{name}"
    # It comes first, so that it keeps its place while the rest of the page changes.
    hidden = st.container(key=f"hidden-{name}")
    if exchange.request_number:
        hidden.html(f'<i data-answers="{exchange.request_number}"></i>')
    token = _receipt_key.set(key)
    try:
        with suppress(_PageEnded):
            yield
    finally:
        _receipt_key.reset(token)
    state.set_widget_value(key, str(exchange.change_count))
    hidden.text_input("Receipt", key=key)


def show_value(key: str, value: object) -> None:
    """Make the widget with this key show ``value``."""
    exchange = state.visit_state(_Exchange)
    old_value = exchange.values.get(key, value)
    if old_value != value:
        exchange.change_count += 1
        change = _Change(old_value, _receipt_key.get(), exchange.change_count)
        exchange.changes.setdefault(key, deque(maxlen=_MOST_CHANGES)).append(change)
    exchange.values[key] = value
    # Set at every run: a widget that the browser mounts late would start from its default.
    state.set_widget_value(key, value)


def accept_value(key: str) -> bool:
    """Take what the browser sent for this widget as the user's choice, unless it is outdated."""
    exchange = state.visit_state(_Exchange)
    value = state.widget_value(key)
    changes = exchange.changes.get(key, ())
    if any(change.old_value == value and not _is_seen(change) for change in changes):
        return False
    exchange.values[key] = value
    exchange.changes.pop(key, None)
    return True


def _is_seen(change: _Change) -> bool:
    receipt = state.widget_value(change.receipt_key) or ""
    return not receipt.isdecimal() or int(receipt) >= change.number
