"""How the cells of a workbook look. Excel fills in the reader's own decimal mark, grouping and month names."""

from datetime import date
from typing import Any

from clspo_app.sheets.tables import BAND, DECIMALS, FILLS, HEADER, NUMBER_KINDS, SIGNS, Kind, Mark

LOCAL_SHORT_DATE = 14
DATE_FORMATS: dict[Kind, str | int] = {"date": LOCAL_SHORT_DATE, "day": "d mmm", "month": "mmm yyyy"}
_DAY_ZERO = date(1899, 12, 30).toordinal()


def serial_day(day: date) -> int:
    return day.toordinal() - _DAY_ZERO


class Formats:
    def __init__(self, book: Any) -> None:
        self._book = book

    def header(self, kind: Kind, title_kind: Kind, *, beside_button: bool = False) -> Any:
        look = {"bold": True, "font_color": "#ffffff", "bg_color": HEADER, "text_wrap": title_kind == "text"}
        right = kind in NUMBER_KINDS or kind in DATE_FORMATS
        place = {"align": "right" if right else "left", "indent": 2 if right and beside_button else 0}
        return self._book.add_format(look | place | {"num_format": DATE_FORMATS.get(title_kind, "@")})

    def cell(
        self, kind: Kind, style: str, mark: Mark, decimals: int | None, wraps: bool = False, hides_zero: bool = False
    ) -> Any:
        """`decimals` is None for text."""
        look: dict[str, object] = {"valign": "top", "bold": bool(style) or "pinned" in mark}
        if decimals is None:
            # As text, a code stays one when its cell is edited.
            look |= {"num_format": "@" if kind == "code" else "General", "text_wrap": wraps, "quote_prefix": True}
            if (kind in NUMBER_KINDS or kind in DATE_FORMATS) and style != "group":
                look["align"] = "right"
        else:
            look["num_format"] = DATE_FORMATS.get(kind) or _number_format(kind, decimals, mark, hides_zero)
        if mark or style == "group":
            look["bg_color"] = FILLS.get(mark, BAND)
        if style == "total":
            look["top"] = 1
        return self._book.add_format(look)


def _number_format(kind: Kind, decimals: int, mark: Mark, hides_zero: bool) -> str:
    always = DECIMALS.get(kind, min(decimals, 1))
    digits = "0.0%" if kind == "percent" else f"#,##0.{'0' * always}{'#' * (decimals - always)}".rstrip(".")
    sign = f'"{SIGNS[mark]}"' if mark else ""
    return f"{digits};-{digits};" if hides_zero and not mark else digits + sign
