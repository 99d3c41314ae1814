"""A table painted over as many pages as it takes, with its headers and key columns on each."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, chain

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPen

from clspo_app.sheets.export.tables import (
    BAND,
    COLUMN_PADDING,
    FILLS,
    HEADER,
    INK,
    RULE,
    SIGNS,
    TEXT_KINDS,
    Row,
    Table,
    page_columns,
    shown,
)
from clspo_app.ui.features.export.pages import DIGIT, LEFT, RIGHT, Pages, font

ROW, PADDING = 150, 30
TEXT_POINTS = 9.5
WRAP = Qt.TextFlag.TextWordWrap.value
WRAP_ANYWHERE = Qt.TextFlag.TextWrapAnywhere.value


def paint_table(pages: Pages, table: Table) -> Iterator[int]:
    """Yields the number of cells on each page as it is finished."""
    painter = _TablePainter(pages, table)
    for rows in painter.rows_by_page():
        for part in painter.parts:
            painter.paint_page(rows, [*range(table.key_columns), *part])
            yield len(rows) * len(part)


class _TablePainter:
    def __init__(self, pages: Pages, table: Table) -> None:
        self._pages, self._table = pages, table
        self._widths = [(column.width + COLUMN_PADDING) * DIGIT for column in table.columns]
        self._sides = [LEFT if column.kind in TEXT_KINDS else RIGHT for column in table.columns]
        self._plain, self._bold = font(TEXT_POINTS), font(TEXT_POINTS, bold=True)
        self._metrics = QFontMetricsF(self._bold)
        self._measured = cache(self._measure)
        self.parts = page_columns(table)[0]
        widest = sum(self._widths[: table.key_columns]) + max(sum(self._widths[i] for i in part) for part in self.parts)
        size = pages.body_size(table)
        self._scale = min(size.width() / widest, 1)
        titles = Row([shown(column.title, column.title_kind) for column in table.columns])
        headers = [Row([column.band for column in table.columns]), titles][-table.header_rows :]
        self._headers = [(row, self._height(row)) for row in headers]
        self._room = size.height() / self._scale - sum(height for _, height in self._headers)

    def rows_by_page(self) -> Iterator[list[tuple[Row, float]]]:
        """A group's heading is never left alone at the foot of a page, and is repeated where its rows go on."""
        page: list[tuple[Row, float]] = []
        used, heading = 0.0, []
        for row in self._table.rows:
            entry = (row, min(self._height(row), self._room - ROW))
            is_group = row.style == "group"
            if is_group:
                heading = [entry]
            if page and (row.starts_page or used + entry[1] > self._room):
                if page[-1][0].style == "group":
                    page.pop()
                if page:
                    yield page
                page = [] if is_group else list(heading)
                used = ROW * len(page)
            page.append(entry)
            used += entry[1]
        yield page

    def _height(self, row: Row) -> float:
        texts = () if row.style == "group" else enumerate(row.cells)
        return max((self._measured(text, index)[0] for index, text in texts if isinstance(text, str)), default=ROW)

    def _measure(self, text: str, index: int) -> tuple[float, int]:
        """The height that a cell needs, and how to wrap it: between words, unless one is wider than the cell."""
        room = QRectF(0, 0, self._widths[index] - 2 * PADDING, 1e6)
        needed, wrap = self._metrics.boundingRect(room, WRAP, text), WRAP
        if needed.width() > room.width():
            needed, wrap = self._metrics.boundingRect(room, WRAP_ANYWHERE, text), WRAP_ANYWHERE
        return max(ROW, needed.height() + ROW - self._metrics.height()), wrap

    def paint_page(self, rows: Sequence[tuple[Row, float]], columns: Sequence[int]) -> None:
        self._pages.start_page(self._table)
        painter, top = self._pages.painter, 0.0
        painter.scale(self._scale, self._scale)
        edges = [0.0, *accumulate(self._widths[index] for index in columns)]
        rules: list[QLineF] = []
        for position, (row, height) in enumerate(chain(self._headers, rows)):
            area, is_header = QRectF(0, top, edges[-1], height), position < len(self._headers)
            if is_header or row.style == "group":
                painter.fillRect(area.adjusted(0, 0, 0, 2), QColor(HEADER if is_header else BAND))
            if row.style == "group":
                self._pages.write(area.adjusted(PADDING, 0, 0, 0), LEFT, str(row.cells[0]), self._bold)
            else:
                painter.setPen(QColor("white" if is_header else INK))
                self._paint_cells(row, columns, edges, area, bold=is_header or row.style == "total")
            if not is_header:
                rules.append(QLineF(area.bottomLeft(), area.bottomRight()))
            if not is_header and row.style != "group":
                rules += [QLineF(edge, top, edge, top + height) for edge in edges]
            top += height
        painter.setPen(QPen(QColor(RULE), 5))
        painter.drawLines(rules)

    def _paint_cells(self, row: Row, columns: Sequence[int], edges: list[float], area: QRectF, *, bold: bool) -> None:
        painter, table, top, height = self._pages.painter, self._table, area.top(), area.height()
        inset, usual = (ROW - self._metrics.height()) / 2, self._bold if bold else self._plain
        painter.setFont(usual)
        for index, left in zip(columns, edges, strict=False):
            value = row.cells[index] if index < len(row.cells) else None
            mark, width = row.marks.get(index, "") if row.marks else "", self._widths[index]
            if mark:
                painter.fillRect(QRectF(left, top, width, height), QColor(FILLS[mark]))
            elif not value and (value != 0 or table.hides_zeros):
                continue
            inside, flags = QRectF(left + PADDING, top + inset, width - 2 * PADDING, height - inset), self._sides[index]
            if isinstance(value, str):
                painter.drawText(inside, flags | self._measured(value, index)[1], value)
            else:
                text = shown(value, row.kind or table.columns[index].kind)
                painter.drawText(inside, flags, f"{text} {SIGNS[mark]}" if mark else text)
