"""What an Excel number format makes of a number: a date, a duration, a percentage or a code."""

import re
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from functools import cache

from clspo_app.sheets.importing.files.sheet import Broken, Cell, Shown

Convert = Callable[[float], Cell]

_BUILT_IN = {9: "0%", 10: "0.00%", 17: "mmm-yy", 18: "h:mm", 19: "h:mm:ss", 20: "h:mm", 21: "h:mm:ss"}
_BUILT_IN |= {45: "mm:ss", 46: "[h]:mm:ss", 47: "mm:ss.0"}
_BUILT_IN |= dict.fromkeys([14, 15, 16, 22, *range(27, 32), 36, *range(50, 59)], "d-m-yy")
_DECORATION = re.compile(r'"[^"]*"|\\.|[_*].|\[(?![hms]+\])[^\]]*\]|general|standard|e[+-]')
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
"""By their number in the binary formats."""


def _day_zero(from_1904: bool) -> date:
    return date(1904, 1, 1) if from_1904 else date(1899, 12, 30)


def day_of_serial(serial: float, from_1904: bool = False) -> date:
    # Arithmetic can leave midnight a hair short. 23:59:59.999, which ERP systems write, is still the day before.
    return _day_zero(from_1904) + timedelta(days=int(serial + 5e-9))


def iso_moment(text: str, convert: Convert | None, from_1904: bool = False) -> Cell:
    """A date or time that the file spells out, as its number format shows it. A zone does not move the day."""
    try:
        if re.match(r"T?\d\d:", text):
            moment = datetime.combine(_day_zero(from_1904), time.fromisoformat(text))
        else:
            moment = datetime.fromisoformat(text)
    except ValueError:
        return text
    since_zero = moment.replace(tzinfo=None) - datetime.combine(_day_zero(from_1904), time())
    if convert:
        return convert(since_zero / timedelta(days=1))
    return moment.date() if since_zero.days > 1 else duration_text(since_zero.total_seconds())


def duration_text(seconds: float, with_seconds: bool = True) -> str:
    minutes, rest = divmod(round(abs(seconds), 4), 60)
    text = f"{'-' if seconds < 0 else ''}{minutes // 60:.0f}:{minutes % 60:02.0f}"
    if rest:
        return f"{text}:{rest:07.4f}".rstrip("0").rstrip(".")
    return f"{text}:00" if with_seconds else text


def converter(format_id: int, custom: dict[int, str], from_1904: bool) -> Convert | None:
    """None where the format leaves the number as it is."""
    return _converter(custom.get(format_id) or _BUILT_IN.get(format_id, ""), from_1904)


@cache
def _converter(code: str, from_1904: bool) -> Convert | None:
    first = code.split(";")[0]
    bare = _DECORATION.sub("", first.lower())
    if "d" in bare or "y" in bare or "mmm" in bare:
        is_month = "d" not in bare and "m" in bare

        def to_date(serial: float) -> Cell:
            if not 0 <= serial < (date.max - _day_zero(from_1904)).days + 1:
                return Broken("########")
            if serial < 1:
                return ""
            day = day_of_serial(serial, from_1904)
            return f"M {day.month:02}.{day.year}" if is_month else day

        return to_date
    if "h" in bare or "s" in bare or "[m" in bare:
        return lambda days: duration_text(days * 86400, "s" in bare or "h" not in bare)
    if "%" in bare:
        return lambda share: Shown(share, f"{share * 100:.12g}%")
    if unit := re.fullmatch(r'[#0.,]+ ?\\? ?" ?(h|min|s|sec|std|sek)\.?"', first.lower()):
        return lambda value: Shown(value, f"{value:.12g} {unit[1]}")
    mask = first.replace("\\", "").replace('"', "")
    if re.fullmatch(r"[A-Za-z]*[-/ ]?0[-0/ ]*0", mask):
        return lambda value: Shown(value, _masked(value, mask)) if value >= 0 and value % 1 == 0 else value
    return None


def _masked(value: float, mask: str) -> str:
    places = mask.count("0")
    digits = f"{value:0{places}.0f}"
    parts = iter([digits[: len(digits) - places + 1], *digits[len(digits) - places + 1 :]])
    return re.sub("0", lambda _: next(parts), mask)
