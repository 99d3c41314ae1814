"""How the cells of a workbook look. Excel fills in the reader's own decimal mark, grouping and month names."""

from collections.abc import Mapping
from datetime import date
from functools import cache
from typing import Any

from clspo_app.sheets.export.tables import BAND, DECIMALS, FILLS, HEADER, RULE, SIGNS, TEXT_KINDS, Kind, Mark

FONT = {"font_name": "Arial", "font_size": 10, "font_scheme": "none"}
"""Column widths are counted in its digits. Every system has it or a twin, so the pages break alike everywhere."""
RULED = {"border": 1, "border_color": RULE}
LOCAL_SHORT_DATE = 14
DATE_FORMATS: dict[Kind, str | int] = {"date": LOCAL_SHORT_DATE, "day": "d mmm", "month": "mmm yyyy"}
_DAY_ZERO = date(1899, 12, 30).toordinal()


def serial_day(day: date) -> int:
    return day.toordinal() - _DAY_ZERO


class Formats:
    """Gives each look its number among the workbook's styles."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self.empty = book.add_format(RULED)
        self.empty_code = book.add_format(RULED | {"num_format": "@"})
        """A code typed into a new row keeps its leading zeros."""
        self.header, self.cell = cache(self._header), cache(self._cell)

    def _header(self, kind: Kind, title_kind: Kind, beside_button: bool = False) -> int:
        look = {"bold": True, "font_color": "#ffffff", "bg_color": HEADER, "text_wrap": title_kind == "text"}
        # A filter's button would hide the end of a title that is set to the right.
        place = _alignment(kind) | ({"indent": 2} if beside_button and kind not in TEXT_KINDS else {})
        return self._number(look | place | {"num_format": DATE_FORMATS.get(title_kind, "@")})

    def _cell(
        self, kind: Kind, style: str, mark: Mark, decimals: int | None, wraps: bool = False, hides_zero: bool = False
    ) -> int:
        """`decimals` is None for text."""
        look: dict[str, object] = {"valign": "top", "bold": bool(style) or "pinned" in mark}
        if style != "group":
            look |= RULED
        if decimals is None:
            # As text, a code stays one when its cell is edited.
            look |= {"num_format": "@" if kind == "code" else "General", "text_wrap": wraps, "quote_prefix": True}
            if style != "group":
                look |= _alignment(kind)
        else:
            look["num_format"] = DATE_FORMATS.get(kind) or _number_format(kind, decimals, mark, hides_zero)
        if mark or style == "group":
            look["bg_color"] = FILLS.get(mark, BAND)
        if style == "total":
            look |= {"top": 1, "top_color": HEADER}
        return self._number(look)

    def _number(self, look: Mapping[str, object]) -> int:
        # XlsxWriter has no public way to ask for it.
        return int(self._book.add_format(look)._get_xf_index())


def _alignment(kind: Kind) -> dict[str, object]:
    """The indent keeps text clear of a number to its left."""
    return {"align": "left", "indent": int(kind != "code")} if kind in TEXT_KINDS else {"align": "right"}


def _number_format(kind: Kind, decimals: int, mark: Mark, hides_zero: bool) -> str:
    always = DECIMALS.get(kind, min(decimals, 1))
    digits = "0.0%" if kind == "percent" else f"#,##0.{'0' * always}{'#' * (decimals - always)}".rstrip(".")
    sign = f'" {SIGNS[mark]}"' if mark else ""
    return f"{digits};-{digits};" if hides_zero and not mark else digits + sign
