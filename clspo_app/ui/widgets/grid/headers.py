"""The two-line column header and the row numbers. A click on either selects, as in Excel."""

from PySide6.QtCore import QEvent, QRect, QSize, Qt
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QHeaderView

from clspo_app.text import tr
from clspo_app.ui.core.theme import Colours, theme
from clspo_app.ui.widgets.grid.command_table import CommandTable
from clspo_app.ui.widgets.grid.frozen_table import PADDING
from clspo_app.ui.widgets.grid.painting import LEFT, RIGHT
from clspo_app.ui.widgets.grid.selection import Area, Selection

GRIP = 4


class _Header(QHeaderView):
    def __init__(self, orientation: Qt.Orientation, grid: CommandTable) -> None:
        super().__init__(orientation, grid)
        self._grid = grid

    def _select(self, event: QMouseEvent | QContextMenuEvent, extend: bool) -> None:
        grid, model = self._grid, self._grid.source
        if not (model.positions and model.columns and grid.commit()):
            return
        is_mouse = isinstance(event, QMouseEvent)
        position, column = grid.cell_near(event.position().toPoint() if isinstance(event, QMouseEvent) else event.pos())
        of_columns = self.orientation() == Qt.Orientation.Horizontal
        cell = (grid.verticalScrollBar().value(), column) if of_columns else (position, 0)
        selection = grid.selection
        if not extend:
            adds = event.modifiers() & Qt.KeyboardModifier.ControlModifier
            selection = selection.adding(cell) if adds else Selection.of(cell)
        reach = Area.between(selection.active, cell)
        if of_columns:
            area = Area(0, reach.left, max(0, len(model.shown) - 1), reach.right)
        else:
            area = Area(reach.top, 0, reach.bottom, len(model.columns) - 1)
        corners = (area.top, area.left), (area.bottom, area.right)
        if is_mouse or not all(corner in grid.selection.area for corner in corners):
            grid.select(selection.with_area(area))
        grid.bring_into_view(None if of_columns else position, column if of_columns else None)
        grid.setFocus()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._select(event, extend=bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            self._select(event, extend=True)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pass

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        pass

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self._select(event, extend=False)
        self._grid.open_menu(event.globalPos())

    def _box(self, painter: QPainter, rect: QRect, colours: Colours, chosen: bool) -> None:
        painter.fillRect(rect, colours.selection if chosen else colours.alternate)
        painter.setPen(QPen(colours.grid_line, 0))
        painter.drawLine(rect.topRight(), rect.bottomRight())
        painter.drawLine(rect.bottomLeft(), rect.bottomRight())


class ColumnHeader(_Header):
    def __init__(self, grid: CommandTable) -> None:
        super().__init__(Qt.Orientation.Horizontal, grid)
        self.setAccessibleName(tr("Column headings"))
        self.setMouseTracking(True)
        self._resizing: int | None = None

    def sizeHint(self) -> QSize:
        lines = 1 + any(column.subtitle for column in self._grid.source.columns)
        return QSize(0, lines * self._grid.fontMetrics().height() + 10)

    def paintEvent(self, event: QPaintEvent) -> None:
        grid, colours = self._grid, theme.colours
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.rect(), colours.alternate)
            for columns in grid.columns_in_view():
                for column in columns:
                    self._paint_column(painter, column, colours)
            painter.setPen(QPen(colours.border, 0))
            painter.drawLine(self.rect().bottomLeft(), self.rect().bottomRight())

    def _paint_column(self, painter: QPainter, column: int, colours: Colours) -> None:
        grid = self._grid
        kind, sorted_by = grid.source.columns[column], grid.source.sorted_by
        rect = QRect(grid.column_left(column), 0, grid.columnWidth(column), self.height())
        chosen = bool(grid.source.positions) and any(column in area.columns for area in grid.selection.areas)
        self._box(painter, rect, colours, chosen)
        title, font = kind.title, grid.font()
        if sorted_by and sorted_by[0] == column:
            title = f"{'↑' if sorted_by[1] == Qt.SortOrder.AscendingOrder else '↓'} {title}"
        line = QRect(rect.left() + PADDING, 5, rect.width() - 2 * PADDING, grid.fontMetrics().height())
        for text, colour, bold in ((title, colours.text, True), (kind.subtitle, colours.muted, False)):
            font.setBold(bold)
            painter.setFont(font)
            painter.setPen(colour)
            text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, line.width() + 2)
            painter.drawText(line, (RIGHT if kind.numeric else LEFT) | Qt.TextFlag.TextDontClip.value, text)
            line.translate(0, line.height())

    def _grip_at(self, event: QMouseEvent) -> int | None:
        x = round(event.position().x())
        column = self._grid.column_near(x - GRIP)
        return column if column >= 0 and abs(self._grid.cell_rect(0, column).right() - x) <= GRIP else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._resizing = self._grip_at(event)
        if self._resizing is None:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._resizing is not None:
            width = round(event.position().x()) - self._grid.column_left(self._resizing)
            self._grid.choose_width(self._resizing, width)
            return
        self.setCursor(Qt.CursorShape.ArrowCursor if self._grip_at(event) is None else Qt.CursorShape.SplitHCursor)
        super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._resizing = None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        model, column = self._grid.source, self._grid.column_near(round(event.position().x()))
        if (grip := self._grip_at(event)) is not None:
            self._grid.choose_width(grip, None)
        elif model.sortable and column >= 0:
            up = Qt.SortOrder.AscendingOrder
            model.sort(column, Qt.SortOrder.DescendingOrder if model.sorted_by == (column, up) else up)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and self._grid.source.columns:
            self._grid.show_tip(event, self._grid.source.columns[self._grid.column_near(event.x())].tip)
            return True
        return super().viewportEvent(event)


class RowHeader(_Header):
    def __init__(self, grid: CommandTable) -> None:
        super().__init__(Qt.Orientation.Vertical, grid)
        self.setAccessibleName(tr("Row numbers"))

    def sizeHint(self) -> QSize:
        digits = max(2, len(str(self._grid.source.positions)))
        return QSize(self._grid.fontMetrics().horizontalAdvance("0" * digits) + 2 * PADDING, 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        grid, colours = self._grid, theme.colours
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.rect(), colours.base)
            painter.setFont(grid.font())
            for position in grid.positions_in_view():
                rect = QRect(0, grid.row_top(position), self.width(), grid.row_height)
                self._box(painter, rect, colours, any(position in area.positions for area in grid.selection.areas))
                painter.setPen(colours.muted)
                text = str(position + 1) if position < len(grid.source.shown) else "+"
                painter.drawText(rect.adjusted(0, 0, -PADDING, -1), RIGHT, text)
            if grid.source.has_totals:
                painter.fillRect(0, grid.totals_top, self.width(), grid.row_height, colours.alternate)
                painter.setPen(QPen(colours.border, 0))
                painter.drawLine(0, grid.totals_top, self.width(), grid.totals_top)
