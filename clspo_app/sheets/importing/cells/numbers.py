"""Numbers as they are written in text, in any country."""

import math
import re
import unicodedata
from typing import NamedTuple

from clspo_app.plan.model.import_mapping import DecimalMark
from clspo_app.sheets.importing.cells.units import CURRENCY
from clspo_app.sheets.importing.files.sheet import Cell, text_of

_NOTHING = re.compile(rf"(?:{CURRENCY})?\s*[-–—−]{{0,2}}\s*(?:{CURRENCY})?")
_NUMBER = re.compile(
    rf"(?P<sign>[-+−–]|\()?\s*(?:{CURRENCY})?\s*(?P<inner_sign>-)?"
    r"(?P<digits>[.,]?\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*)(?P<exponent>e[-+]?\d{1,3})?"
    r"(?P<last_sign>-|\))?\s*(?P<suffix>[^\d\s.,:+-][^\d]{0,20})?",
    re.ASCII,
)
_CLOCK = re.compile(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*(?:h|hrs|std|min)?\.?", re.ASCII)
_SPELLED_CLOCK = re.compile(r"(\d{1,6}) ?(?:h|hrs?|std\.?) ?([0-5]?\d) ?(?:m|mn|mins?\.?)?", re.ASCII)
_FORMS = {
    mark: re.compile(
        rf"(?:\d*|[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+|[1-9]\d?(?:,\d\d)+{',' if mark == '.' else '(?!)'}\d{{3}})"
        rf"(?:[{mark}]\d*)?"
    )
    for mark, group in (".,", ",.")
}


class Written(NamedTuple):
    """A number under each decimal mark: None where it cannot have that mark."""

    with_point: float | None
    with_comma: float | None
    suffix: str = ""
    """A unit, a currency or a per cent sign."""

    @property
    def mark(self) -> DecimalMark:
        """The decimal mark that it proves."""
        return "," if self.with_point is None else "." if self.with_comma is None else ""

    @property
    def is_ambiguous(self) -> bool:
        return not self.mark and self.with_point != self.with_comma

    def under(self, mark: DecimalMark) -> float | None:
        return self.with_comma if mark == "," else self.with_point


def is_nothing(text: str) -> bool:
    """Empty, or the dash of Excel's accounting format."""
    return bool(_NOTHING.fullmatch(text.strip().lower()))


def written_number(text: str) -> Written | None:
    if text.isdigit() and text.isascii() and len(text) < 60:
        return Written(float(text), float(text))
    if len(text) >= 80:
        return None
    match = _NUMBER.fullmatch(unicodedata.normalize("NFKC", text).strip().lstrip("'").lower())
    if not match or (match["sign"] == "(") != (match["last_sign"] == ")"):
        return None
    with_point = _value_under(match, mark=".", group_mark=",")
    with_comma = _value_under(match, mark=",", group_mark=".")
    if with_point is None and with_comma is None:
        return None
    return Written(with_point, with_comma, (match["suffix"] or "").strip())


def _value_under(match: re.Match[str], mark: str, group_mark: str) -> float | None:
    digits, exponent = match["digits"], match["exponent"] or ""
    if not _FORMS[mark].fullmatch(digits) or (exponent and group_mark in digits):
        return None
    value = float(re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".") + exponent)
    is_negative = match["sign"] not in (None, "+") or match["inner_sign"] or match["last_sign"]
    return -value if is_negative else value


def clock_hours(text: str, in_minutes: bool = False) -> float | None:
    """1:45 and 1h45 are 1.75 hours. In a column of minutes, 1:45 is a minute and 45 seconds."""
    text = text.strip().lower()
    if spelled := _SPELLED_CLOCK.fullmatch(text):
        return int(spelled[1]) + int(spelled[2]) / 60
    if not (match := _CLOCK.fullmatch(text)):
        return None
    hours = int(match[1]) + int(match[2]) / 60 + float((match[3] or "0").replace(",", ".")) / 3600
    return hours / 60 if match[3] is None and (in_minutes or "min" in text) else hours


def denoised(value: float) -> float:
    """Without what floating point arithmetic left behind: 1949.000000000004 is 1949."""
    if abs(value) < 1e-11:
        return 0.0
    if value % 1 == 0:
        return value
    for short in (round(value, 0), float(f"{value:.9g}")):
        if abs(short - value) <= min(1e-12 * abs(value), 1e-4):
            return short
    return value


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and written_number(cell) is not None)


def rough_value(cell: Cell, mark: str = ".") -> float:
    """For judging a table before its decimal mark is settled. Not a number where the cell is none."""
    if isinstance(cell, float):
        return cell
    if not isinstance(cell, str) or (written := written_number(cell)) is None:
        return 0.0 if is_nothing(text_of(cell)) else math.nan
    return written.under(written.mark or ("," if mark == "," else ".")) or 0.0
