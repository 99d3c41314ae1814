"""A list of holidays and shutdowns."""

from collections.abc import Iterable
from datetime import date

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QListWidget, QPushButton, QWidget

from clspo_app.text import tr
from clspo_app.ui.core.messages import plain_label
from clspo_app.ui.features.inputs.dialogs.form_dialog import DayBox, day_text

Span = tuple[date, date]


class ClosedDays(QWidget):
    changed = Signal()

    def __init__(self, spans: Iterable[Span], near: date) -> None:
        super().__init__()
        self.spans = sorted(spans)
        self.first, self.last, self.list = DayBox(near), DayBox(near), QListWidget()
        self.add, self.remove = QPushButton(tr("&Add")), QPushButton(tr("&Remove"))
        self.first.setAccessibleName(tr("First day closed"))
        self.last.setAccessibleName(tr("Last day closed"))
        self.list.setAccessibleName(tr("Holidays and shutdowns"))
        self.list.setFixedHeight(4 * self.fontMetrics().height() + 12)
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for column, part in enumerate((self.first, plain_label(tr("to")), self.last, self.add)):
            layout.addWidget(part, 0, column)
            layout.setColumnStretch(column, isinstance(part, DayBox))
        layout.addWidget(self.list, 1, 0, 2, 3)
        layout.addWidget(self.remove, 1, 3)
        for button in (self.add, self.remove):
            button.setAutoDefault(False)
        self.setFocusProxy(self.first)
        self.first.dateChanged.connect(self.last.setDate)
        self.add.clicked.connect(self._add)
        self.remove.clicked.connect(self._remove)
        self._show(0)

    def _add(self) -> None:
        span = min(self.first.day, self.last.day), max(self.first.day, self.last.day)
        self.spans = sorted({*self.spans, span})
        self._show(self.spans.index(span))

    def _remove(self) -> None:
        row = self.list.currentRow()
        del self.spans[row]
        self._show(min(row, len(self.spans) - 1))

    def _show(self, current: int) -> None:
        self.list.clear()
        self.list.addItems([" – ".join(map(day_text, dict.fromkeys(span))) for span in self.spans])
        self.list.setCurrentRow(current)
        self.remove.setEnabled(bool(self.spans))
        self.changed.emit()
