"""How the cells of a workbook look. Excel fills in the reader's own decimal mark, grouping and month names."""

from datetime import date
from functools import cache

from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.styles.numbers import FORMAT_DATE_XLSX14, FORMAT_GENERAL, FORMAT_TEXT
from openpyxl.worksheet.worksheet import Worksheet

from clspo_app.sheets.export.tables import (
    BAND,
    DECIMALS,
    FILLS,
    FONT_NAME,
    HEADER,
    PAPER,
    RULE,
    SIGNS,
    TEXT_KINDS,
    Kind,
    Mark,
)

LOCAL_SHORT_DATE = FORMAT_DATE_XLSX14
"""Excel shows its built-in format 14 as the reader's regional settings write a date."""
DATE_FORMATS: dict[Kind, str] = {"date": LOCAL_SHORT_DATE, "day": "d mmm", "month": "mmm yyyy"}
_DAY_ZERO = date(1899, 12, 30).toordinal()


def serial_day(day: date) -> int:
    return day.toordinal() - _DAY_ZERO


def rgb(colour: str) -> str:
    return colour.removeprefix("#").upper()


def font(*, bold: bool = False, colour: str = "#000000", points: float = 10) -> Font:
    return Font(name=FONT_NAME, family=2, size=points, bold=bold, color="FF" + rgb(colour))


def _fill(colour: str) -> PatternFill:
    return PatternFill("solid", fgColor="FF" + rgb(colour))


def _side(colour: str) -> Side:
    return Side("thin", color="FF" + rgb(colour))


def ruled(top: str = RULE) -> Border:
    return Border(left=_side(RULE), right=_side(RULE), top=_side(top), bottom=_side(RULE))


class Formats:
    """Gives each look its number among the workbook's styles, by styling a cell that is on no sheet."""

    def __init__(self, any_sheet: Worksheet) -> None:
        self._any_sheet = any_sheet
        self.header = cache(self._header)
        self.cell = cache(self._cell)
        self.block = cache(self._block)

    def _header(self, kind: Kind, title_kind: Kind, is_first: bool, beside_button: bool = False) -> int:
        sample = self._sample()
        sample.font = font(bold=True, colour=PAPER)
        sample.fill = _fill(HEADER)
        sample.number_format = DATE_FORMATS.get(title_kind, FORMAT_TEXT)
        alignment = _alignment(kind, is_first=is_first, wraps=title_kind == "text", vertical="bottom")
        if beside_button and kind not in TEXT_KINDS:
            alignment.indent = 2  # a filter's button would hide the end of a title that is set to the right
        sample.alignment = alignment
        return sample.style_id

    def _cell(
        self,
        kind: Kind,
        style: str,
        mark: Mark,
        decimals: int | None,
        wraps: bool = False,
        hides_zero: bool = False,
        is_first: bool = False,
    ) -> int:
        """`decimals` is None for text."""
        sample = self._sample()
        sample.font = font(bold=bool(style) or "pinned" in mark)
        sample.alignment = Alignment(vertical="top")
        if decimals is None:
            # With these two, text stays text when its cell is edited.
            sample.number_format = FORMAT_TEXT if kind == "code" else FORMAT_GENERAL
            sample.quotePrefix = True
            if style != "group":
                sample.alignment = _alignment(kind, is_first=is_first, wraps=wraps, vertical="top")
        else:
            sample.number_format = DATE_FORMATS.get(kind) or _number_format(kind, decimals, mark, hides_zero)
        if style != "group":
            sample.border = ruled(top=HEADER if style == "total" else RULE)
        if mark or style == "group":
            sample.fill = _fill(FILLS.get(mark, BAND))
        return sample.style_id

    def _block(self, colour: str, ink: str, points: float, bold: bool, upright: bool, has_lines: bool) -> int:
        sample = self._sample()
        sample.font = font(bold=bold, colour=ink, points=points)
        sample.fill = _fill(colour)
        sample.border = Border(left=_side(PAPER))  # parts two lots of one family
        sample.quotePrefix = True
        sample.alignment = Alignment("center", "center", text_rotation=90 if upright else 0, wrap_text=has_lines)
        return sample.style_id

    def _sample(self) -> Cell:
        return Cell(self._any_sheet, row=1, column=1)


def _alignment(kind: Kind, *, is_first: bool, wraps: bool, vertical: str) -> Alignment:
    if kind not in TEXT_KINDS:
        return Alignment("right", vertical, wrap_text=wraps)
    # The indent keeps text clear of a number to its left.
    return Alignment("left", vertical, wrap_text=wraps, indent=0 if is_first else 1)


def _number_format(kind: Kind, decimals: int, mark: Mark, hides_zero: bool) -> str:
    always = DECIMALS.get(kind, min(decimals, 1))
    digits = "0.0%" if kind == "percent" else f"#,##0.{'0' * always}{'#' * (decimals - always)}".rstrip(".")
    if mark:
        return f'{digits}" {SIGNS[mark]}"'
    return f"{digits};-{digits};" if hides_zero else digits
