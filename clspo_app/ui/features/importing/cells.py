"""The file's cells as they are, under the role of each column, with what is skipped or bad marked."""

from datetime import date

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from clspo_app.sheets.export.tables import shown
from clspo_app.sheets.importing.files.sheet import Cell, Shown, cell_at, text_of
from clspo_app.sheets.importing.read.result import Reading
from clspo_app.sheets.importing.report import role_text, unit_text
from clspo_app.text import number, tr
from clspo_app.ui.core.messages import plain_tooltip
from clspo_app.ui.core.theme import theme

Index = QModelIndex | QPersistentModelIndex
_ROLE = Qt.ItemDataRole
_DISPLAY, _TIP, _FONT = _ROLE.DisplayRole, _ROLE.ToolTipRole, _ROLE.FontRole
_INK, _FILL, _ALIGN = _ROLE.ForegroundRole, _ROLE.BackgroundRole, _ROLE.TextAlignmentRole
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_NONE = QModelIndex()
COLUMNS_FITTED = 120


def _text(cell: Cell, is_number: bool) -> str:
    if isinstance(cell, date):
        return shown(cell, "date")
    if is_number and isinstance(cell, float) and not isinstance(cell, Shown):
        return number(cell, 9 if abs(cell) < 0.01 else 6)
    return text_of(cell)[:200].replace("\n", " ")


class CellModel(QAbstractTableModel):
    """Its rows are the sheet's, up to the table's last."""

    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.reading: Reading | None = None
        self._bold, self._struck = QFont(parent.font()), QFont(parent.font())
        self._bold.setBold(True)
        self._struck.setStrikeOut(True)

    def show(self, reading: Reading | None) -> None:
        self.beginResetModel()
        self.reading = reading
        self.endResetModel()

    def rowCount(self, parent: Index = _NONE) -> int:
        return self.reading.table.body.stop if self.reading and not parent.isValid() else 0

    def columnCount(self, parent: Index = _NONE) -> int:
        return len(self.reading.table.columns) if self.reading and not parent.isValid() else 0

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> object:
        if self.reading is None or (orientation == Qt.Orientation.Horizontal and section >= self.columnCount()):
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1) if role == _DISPLAY else None
        table, column = self.reading.table, self.reading.table.columns[section]
        if role == _DISPLAY:
            return f"{column.letters}\n{role_text(table, column)}\n{unit_text(table, column)}"
        if role == _FONT and column.role != "ignore":
            return self._bold
        return plain_tooltip(column.why_unused) if role == _TIP else None

    def data(self, index: Index, role: int = _DISPLAY) -> object:
        if (reading := self.reading) is None:
            return None
        table, row, at = reading.table, index.row(), index.column()
        column, is_body = table.columns[at], row >= table.body.start
        if role == _DISPLAY:
            text = _text(cell_at(table.sheet.rows[row], at), column.is_number and is_body)
            return f"! {text}" if (row, at) in reading.bad_cells else text
        if role == _ALIGN:
            return _RIGHT if column.is_number else None
        is_header, fault = table.header_row <= row < table.body.start, reading.bad_cells.get((row, at))
        if role == _INK:
            is_unused = row < table.header_row or row in reading.skipped or column.role == "ignore"
            return theme.colours.bad if fault else theme.colours.muted if is_unused or not reading.is_used else None
        if role == _FILL:
            return theme.colours.bad_fill if fault else theme.colours.alternate if is_header else None
        if role == _FONT:
            return self._bold if is_header else self._struck if row in reading.skipped and not fault else None
        if role == _TIP and (fault or row in reading.skipped):
            return plain_tooltip(fault.cause if fault else tr("Skipped: {reason}").format(reason=reading.skipped[row]))
        return None


class CellView(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.cells = CellModel(self)
        self.setModel(self.cells)
        self.setAccessibleName(tr("The file's cells"))
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setCornerButtonEnabled(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setFixedHeight(3 * self.fontMetrics().lineSpacing() + 10)
        self.horizontalHeader().setResizeContentsPrecision(0)
        self.horizontalHeader().sectionClicked.connect(self.go_to_column)

    def show_reading(self, reading: Reading | None) -> None:
        """Keeps its place while it shows the same table."""
        before, current = self.cells.reading, self.currentIndex()
        place = (current.row(), current.column())
        scrolled = self.horizontalScrollBar().value(), self.verticalScrollBar().value()
        self.cells.show(reading)
        if reading is None:
            return
        self._fit_columns(reading)
        self.clearSpans()
        table = reading.table
        for row in range(max(table.header_row - 20, 0), table.header_row):
            if len(table.sheet.rows[row]) == 1 < len(table.columns):  # a title
                self.setSpan(row, 0, 1, len(table.columns))
        if before and before.table.key == reading.table.key and current.isValid():
            self.setCurrentIndex(self.cells.index(*place))
            self.horizontalScrollBar().setValue(scrolled[0])
            self.verticalScrollBar().setValue(scrolled[1])
        else:
            self.setCurrentIndex(self.cells.index(reading.table.header_row, 0))
            self.verticalScrollBar().setValue(max(reading.table.header_row - 4, 0))

    def _fit_columns(self, reading: Reading) -> None:
        table, measure = reading.table, self.fontMetrics().horizontalAdvance
        rows = table.sheet.rows[table.header_row : table.body.start] + table.sample_rows
        for column in table.columns[:COLUMNS_FITTED]:
            texts = [role_text(table, column), unit_text(table, column)]
            cells = {cell_at(row, column.index) for row in (rows if column.index < 12 else rows[:8])}
            longest = sorted(cells, key=lambda cell: len(text_of(cell)))[-3:]
            texts += [_text(cell, column.is_number)[:32] for cell in longest]
            self.setColumnWidth(column.index, round(1.15 * max(map(measure, texts))) + 18)

    def go_to(self, row: int, column: int) -> None:
        self.setCurrentIndex(self.cells.index(row, min(column, self.cells.columnCount() - 1)))
        self.scrollTo(self.currentIndex())

    def go_to_column(self, column: int) -> None:
        self.go_to(max(self.rowAt(0), self.currentIndex().row() if self.isVisible() else 0, 0), column)
