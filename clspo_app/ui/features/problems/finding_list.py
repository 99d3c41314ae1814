"""Sentences in a list, wrapped, each of which leads to its place."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QObject, QRect, QSize, Qt, Signal
from PySide6.QtGui import QFont, QFontMetrics, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from clspo_app.plan.explain import Finding
from clspo_app.plan.explain.finding import KIND_LABELS, Kind
from clspo_app.text import tr
from clspo_app.ui.core.messages import plain_tooltip
from clspo_app.ui.core.theme import Colours, Ink, theme
from clspo_app.ui.features.schedule.marks import SIGNS, Mark
from clspo_app.ui.widgets.grid.model import Index

PADDING = 7
NARROWEST_IN_LABELS = 3
MOST_MEASURED = 120
"""Measuring a row takes wording it, so in a longer list all rows are as high as the highest of a sample."""
SAMPLE = 40
WRAPPED = Qt.AlignmentFlag.AlignVCenter.value | Qt.TextFlag.TextWordWrap.value
LOOKS: dict[Kind, tuple[str, Ink]] = {
    "overload": (SIGNS[Mark.OVERLOADED], Colours.bad),
    "store": (SIGNS[Mark.OVERLOADED], Colours.bad),
    "lacking": (SIGNS[Mark.LACKS], Colours.bad),
    "rule": ("≠", Colours.bad),
    "purchase": (SIGNS[Mark.LATE], Colours.bad),
    "material": (SIGNS[Mark.LATE], Colours.bad),
    "shortage": (SIGNS[Mark.LATE], Colours.bad),
    "late": (SIGNS[Mark.LATE], Colours.bad),
    "dip": (SIGNS[Mark.DIP], Colours.warning),
    "waste": (SIGNS[Mark.EXPIRES], Colours.warning),
    "warning": ("?", Colours.warning),
    "permitted": ("✓", Colours.muted),
}
_ROOT = QModelIndex()


def _unbroken(text: str) -> str:
    """So that no line ends in the middle of 2027-W05, or of a code."""
    return text.replace("-", "-\N{WORD JOINER}")


def likely_longest(findings: Sequence[Finding]) -> list[Finding]:
    """Those that set the height of the rows: all of a short list; of a long one a sample, and the traced ones."""
    if len(findings) <= MOST_MEASURED:
        return list(findings)
    first_of_each_kind = {finding.kind: finding for finding in reversed(findings)}.values()
    traced = (finding for finding in findings if finding.is_slow)
    return [*findings[:: len(findings) // SAMPLE], *first_of_each_kind, *traced]


class _Findings(QAbstractListModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.findings: Sequence[Finding] = ()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.findings)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        finding = self.findings[index.row()]
        if role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.AccessibleTextRole):
            return f"{finding.label}: {finding.sentence}"
        return plain_tooltip(finding.sentence) if role == Qt.ItemDataRole.ToolTipRole else None


class _Painter(QStyledItemDelegate):
    def __init__(self, view: "FindingList") -> None:
        super().__init__(view)
        self._view = view

    def _bold(self) -> QFont:
        font = QFont(self._view.font())
        font.setBold(True)
        return font

    def _label_width(self) -> int:
        widest = max(QFontMetrics(self._bold()).horizontalAdvance(label) for label in self._view.labels)
        return widest + self._view.fontMetrics().height() + 3 * PADDING

    def _indent(self) -> tuple[int, int]:
        """Where the sentence begins: beside its label, or in a narrow list below it."""
        beside = self._label_width()
        if self._view.viewport().width() >= NARROWEST_IN_LABELS * beside:
            return beside, 0
        return PADDING, self._view.fontMetrics().height() + PADDING // 2

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        view, findings = self._view, self._view.findings
        left, top = self._indent()
        room = QRect(0, 0, max(80, view.viewport().width() - left - PADDING), 10_000)
        measured = [findings[index.row()]]
        if view.uniformItemSizes():
            measured = likely_longest(findings)
        text = max((finding.sentence for finding in measured), key=len)
        return QSize(80, view.fontMetrics().boundingRect(room, WRAPPED, _unbroken(text)).height() + top + 2 * PADDING)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        finding, colours, rect = self._view.findings[index.row()], theme.colours, option.rect
        sign, ink = LOOKS[finding.kind]
        painter.save()
        painter.setClipRect(rect)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(rect, colours.selection)
        elif option.state & QStyle.StateFlag.State_MouseOver:
            painter.fillRect(rect, colours.hover)
        painter.setPen(colours.accent if option.state & QStyle.StateFlag.State_HasFocus else colours.grid_line)
        painter.drawLine(rect.bottomLeft(), rect.bottomRight())
        painter.setPen(colours.text)
        left, top = self._indent()
        painter.drawText(rect.adjusted(left, top, -PADDING, 0), WRAPPED, _unbroken(finding.sentence))
        if top:
            rect = QRect(rect.left(), rect.top() + PADDING // 2, rect.width(), top)
        painter.setPen(ink.now)
        painter.setFont(self._bold())
        mark = QRect(rect.left() + PADDING, rect.top(), self._view.fontMetrics().height(), rect.height())
        painter.drawText(mark, Qt.AlignmentFlag.AlignCenter, sign)
        painter.drawText(rect.adjusted(mark.right() + PADDING // 2, 0, 0, 0), WRAPPED, finding.label)
        painter.restore()


class FindingList(QListView):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.empty_text = ""
        self.labels = [""]
        self._model = _Findings(self)
        self.setModel(self._model)
        self.setItemDelegate(_Painter(self))
        self.setAccessibleName(tr("Problems"))
        self.setAccessibleDescription(tr("Click a problem, or press Enter, to go to its cell."))
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setWordWrap(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setMouseTracking(True)
        self.clicked.connect(self._choose)

    @property
    def findings(self) -> Sequence[Finding]:
        return self._model.findings

    def show_findings(self, findings: Sequence[Finding]) -> None:
        """The cursor keeps its place, so that a planner who comes back from a cell goes on down the list."""
        row, scrolled = self.currentIndex().row(), self.verticalScrollBar().value()
        self._model.beginResetModel()
        self._model.findings = findings
        self.labels = [tr(KIND_LABELS[kind]) for kind in {finding.kind for finding in findings}] or [""]
        self.setUniformItemSizes(len(findings) > MOST_MEASURED)
        self._model.endResetModel()
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if findings else Qt.CursorShape.ArrowCursor)
        if row >= 0 and findings:
            self.setCurrentIndex(self._model.index(min(row, len(findings) - 1)))
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)

    def copy(self) -> None:
        if self.currentIndex().isValid():
            QApplication.clipboard().setText(self.findings[self.currentIndex().row()].sentence)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self._choose(self.currentIndex())
        elif event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def keyboardSearch(self, search: str) -> None:
        """Qt's would word every row at each key."""

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.findings:
            with QPainter(self.viewport()) as painter:
                painter.setPen(theme.colours.muted)
                flags = WRAPPED | Qt.AlignmentFlag.AlignHCenter.value
                painter.drawText(self.viewport().rect().adjusted(24, 0, -24, 0), flags, self.empty_text)

    def _choose(self, index: QModelIndex) -> None:
        self.chosen.emit(self.findings[index.row()])
