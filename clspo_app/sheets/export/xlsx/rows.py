"""A sheet's cells as SpreadsheetML.

openpyxl writes all else in the workbook. It is too slow for the cells, of which a large plan has over a million.
"""

import math
import zlib
from collections.abc import Iterable, Iterator
from datetime import date
from functools import lru_cache

from openpyxl.utils import get_column_letter

from clspo_app.sheets.export.tables import Kind, Mark, Row, Table, Value, decimals_of, lines_needed
from clspo_app.sheets.export.xlsx.formats import Formats, serial_day
from clspo_app.sheets.export.xlsx.text import for_a_cell

LINE_POINTS, HIGHEST_ROW = 13, 409

Cell = tuple[str, int]
"""What follows the address in a cell's XML, and how many lines of text it holds."""


class SheetRows:
    """Kept compressed until the workbook is put together: those of the largest plans would take a gigabyte."""

    def __init__(self, table: Table, formats: Formats, warning: str) -> None:
        self.count = 0
        self.page_breaks: list[int] = []
        self._table, self._formats = table, formats
        self._letters = [get_column_letter(index + 1) for index in range(len(table.columns))]
        self._cell = lru_cache(maxsize=2**16)(self._make_cell)
        self._chunks = [zlib.compress("".join(self._headers(warning)).encode())]

    @property
    def last_cell(self) -> str:
        return f"{self._letters[-1]}{self.count}" if self.count else "A1"

    def xml(self) -> Iterator[bytes]:
        return map(zlib.decompress, self._chunks)

    def add(self, rows: Iterable[Row]) -> None:
        self._chunks.append(zlib.compress("".join(map(self._body_row, rows)).encode(), 1))

    def _headers(self, warning: str) -> Iterator[str]:
        table, formats = self._table, self._formats
        if table.header_rows > 1:
            band = [_content(column.band, formats.header(column.kind, "text")) for column in table.columns]
            if warning:
                band[0] = _content(warning, formats.cell("text", "group", "bad", None))
            yield self._row([(cell, 1) for cell in band])
        titles = [
            (
                _content(column.title, formats.header(column.kind, column.title_kind, table.filtered)),
                lines_needed(column.title, column.width - 3 * table.filtered) if isinstance(column.title, str) else 1,
            )
            for column in table.columns
        ]
        if titles:
            yield self._row(titles)

    def _body_row(self, row: Row) -> str:
        cells, style, marks, kind, starts_page = row
        columns, cell, mark = self._table.columns, self._cell, (marks or {}).get
        if starts_page and self.count > self._table.header_rows:
            self.page_breaks.append(self.count)
        if style:
            cells = [*cells, *[None] * (len(columns) - len(cells))]
        return self._row(
            [
                cell(value, column.kind, kind, style, mark(index, ""), column.width)
                for index, (value, column) in enumerate(zip(cells, columns, strict=False))
            ]
        )

    def _row(self, cells: list[Cell]) -> str:
        self.count = number = self.count + 1
        lines = max([lines for _, lines in cells], default=1)
        # Not every program fits a row to its wrapped text.
        height = f' ht="{min(lines * LINE_POINTS + 2, HIGHEST_ROW)}" customHeight="1"' if lines > 1 else ""
        written = [
            f'<c r="{letter}{number}"{xml}' for letter, (xml, _) in zip(self._letters, cells, strict=False) if xml
        ]
        return f'<row r="{number}"{height}>{"".join(written)}</row>'

    def _make_cell(self, value: Value, kind: Kind, row_kind: Kind | None, style: str, mark: Mark, width: float) -> Cell:
        look = self._formats.cell
        if isinstance(value, date):
            return _content(value, look(row_kind or kind, style, mark, 0)), 1
        if isinstance(value, str) and value:
            lines = 1 if style == "group" else lines_needed(value, width)
            return _content(value, look(kind, style, mark, None, wraps=lines > 1)), lines
        if value is None or isinstance(value, str) or not math.isfinite(value):
            return _content("", look(kind, style, "", None)) if style else "", 1
        kind = row_kind or kind
        decimals = decimals_of(value, kind)
        if kind == "quantity" and round(value, decimals) % 1 == 0:
            decimals = 0
        return _content(value, look(kind, style, mark, decimals, hides_zero=self._table.hides_zeros)), 1


def _content(value: str | float | date, style: int) -> str:
    """Text is always written as text: never as a formula, a number or a link."""
    if not isinstance(value, str):
        return f' s="{style}"><v>{serial_day(value) if isinstance(value, date) else float(value)!r}</v></c>'
    if not value:
        return f' s="{style}"/>'
    return f' s="{style}" t="inlineStr"><is><t xml:space="preserve">{for_a_cell(value)}</t></is></c>'
