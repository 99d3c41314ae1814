"""A sheet's cells as SpreadsheetML.

openpyxl writes all else in the workbook. It is too slow for the cells, of which a large plan has over a million.
"""

import math
import zlib
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from functools import cache
from operator import getitem, itemgetter

from openpyxl.utils import get_column_letter

from clspo_app.sheets.export.tables import Kind, Mark, Row, Table, Value, decimals_of, lines_needed
from clspo_app.sheets.export.xlsx.formats import Formats, serial_day
from clspo_app.sheets.export.xlsx.page_breaks import PageBreaks
from clspo_app.sheets.export.xlsx.text import for_a_cell

LINE_POINTS, HIGHEST_ROW = 13, 409

Cell = tuple[str, int]
"""What follows the address in a cell's XML, and how many lines of text it holds."""


class _KnownCells(dict[Value, Cell]):
    """The cells of one look, by their value. Most values come many times."""

    MOST = 2**15

    def __init__(self, make: Callable[[Value], Cell]) -> None:
        self._make = make

    def __missing__(self, value: Value) -> Cell:
        if len(self) >= self.MOST:
            self.clear()
        cell = self[value] = self._make(value)
        return cell


class SheetRows:
    """Kept compressed until the workbook is put together: those of the largest plans would take a gigabyte."""

    def __init__(self, table: Table, formats: Formats, warning: str) -> None:
        self.count = 0
        self._points = 0.0
        """The height of the last row."""
        self.merged: list[str] = []
        self._table, self._formats = table, formats
        self._letters = [get_column_letter(index + 1) for index in range(len(table.columns))]
        self._known = cache(self._cells_like)
        self._by_column = cache(self._unmarked_cells)
        self._chunks = [zlib.compress("".join(self._headers(warning)).encode())]
        self.page_breaks = PageBreaks(table, self._points + LINE_POINTS * (table.header_rows > 1))

    @property
    def last_cell(self) -> str:
        return f"{self._letters[-1]}{self.count}" if self.count and self._letters else "A1"

    def xml(self) -> Iterator[bytes]:
        return map(zlib.decompress, self._chunks)

    def add(self, rows: Iterable[Row]) -> None:
        written = map(self._drawn_row if self._table.is_drawing else self._body_row, rows)
        self._chunks.append(zlib.compress("".join(written).encode(), 1))

    def _headers(self, warning: str) -> Iterator[str]:
        table, formats = self._table, self._formats
        if table.header_rows > 1:
            band = [_content(column.band, formats.header(column.kind, "text", False)) for column in table.columns]
            if warning:
                band[0] = _content(warning, formats.cell("text", "group", "bad", None))
            yield self._row([(cell, 1) for cell in band])
        titles = [
            (
                _content(column.title, formats.header(column.kind, column.title_kind, index == 0, table.filtered)),
                lines_needed(column.title, column.width - 3 * table.filtered) if isinstance(column.title, str) else 1,
            )
            for index, column in enumerate(table.columns)
        ]
        if table.header_rows:
            yield self._row(titles)

    def _body_row(self, row: Row) -> str:
        values, columns = row.cells, self._table.columns
        if row.style:
            values = [*values, *[None] * (len(columns) - len(values))]
        cells: list[Cell] = list(map(getitem, self._by_column(row.style, row.kind), values))
        for index, mark in (row.marks or {}).items():
            column = columns[index]
            cells[index] = self._known(column.kind, column.width, index == 0, row.style, row.kind, mark)[values[index]]
        xml = self._row(cells)
        self.page_breaks.add(row, self.count - 1, self._points)
        return xml

    def _unmarked_cells(self, style: str, row_kind: Kind | None) -> list[_KnownCells]:
        return [
            self._known(column.kind, column.width, index == 0, style, row_kind, "")
            for index, column in enumerate(self._table.columns)
        ]

    def _cells_like(
        self, kind: Kind, width: float, is_first: bool, style: str, row_kind: Kind | None, mark: Mark
    ) -> _KnownCells:
        return _KnownCells(lambda value: self._make_cell(value, kind, row_kind, style, mark, width, is_first))

    def _drawn_row(self, row: Row) -> str:
        self.page_breaks.add(row, self.count, row.height)
        self.count = number = self.count + 1
        cells = []
        for block in row.blocks:
            first, last = self._letters[block.first], self._letters[block.first + block.columns - 1]
            look = self._formats.block(
                block.colour, block.ink, block.points, block.bold, block.upright, "\n" in block.text
            )
            cells.append(f'<c r="{first}{number}"{_content(block.text, look)}')
            if block.columns > 1:
                self.merged.append(f"{first}{number}:{last}{number}")
        return f'<row r="{number}" ht="{row.height:g}" customHeight="1">{"".join(cells)}</row>'

    def _row(self, cells: list[Cell]) -> str:
        self.count += 1
        number = str(self.count)
        lines = max(map(itemgetter(1), cells), default=1)
        # Not every program fits a row to its wrapped text.
        self._points = min(lines * LINE_POINTS + 2, HIGHEST_ROW) if lines > 1 else LINE_POINTS
        height = f' ht="{self._points}" customHeight="1"' if lines > 1 else ""
        written = [
            f'<c r="{letter}{number}"{xml}' for letter, (xml, _) in zip(self._letters, cells, strict=False) if xml
        ]
        return f'<row r="{number}"{height}>{"".join(written)}</row>'

    def _make_cell(
        self, value: Value, kind: Kind, row_kind: Kind | None, style: str, mark: Mark, width: float, is_first: bool
    ) -> Cell:
        look = self._formats.cell
        if isinstance(value, date):
            return _content(value, look(row_kind or kind, style, mark, 0)), 1
        if isinstance(value, str) and value:
            lines = 1 if style == "group" else lines_needed(value, width)
            return _content(value, look(kind, style, mark, None, wraps=lines > 1, is_first=is_first)), lines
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
