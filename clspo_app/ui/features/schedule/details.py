"""Below the schedule: the selected item and line by period, and the reasons for the selected cell."""

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSizePolicy,
    QSplitter,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from clspo_app.plan import Plan
from clspo_app.plan.analysis.arrays import evaluation_of
from clspo_app.plan.model.ways import ways_of
from clspo_app.text import tr
from clspo_app.ui.core.messages import plain_label, plain_tooltip
from clspo_app.ui.core.theme import theme
from clspo_app.ui.features.schedule.charts import HoursChart, StockChart
from clspo_app.ui.features.schedule.figures import ItemFigures
from clspo_app.ui.features.schedule.outline import Row
from clspo_app.ui.features.schedule.side_panel import SidePanel
from clspo_app.ui.widgets.choice_box import ElidingBox

REASONS_DELAY_MS = 30
"""The reasons wait for the cursor to rest, so that a held arrow key runs smoothly."""


class _Title(QLabel):
    """Ends in … where the room does."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self._whole = ""
        self.setProperty("role", "heading")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setMinimumWidth(12 * self.fontMetrics().horizontalAdvance("0"))

    def show_text(self, text: str) -> None:
        self._whole = " ".join(text.splitlines())
        self.setText(self.fontMetrics().elidedText(self._whole, Qt.TextElideMode.ElideRight, self.width()))
        self.setToolTip(plain_tooltip(text))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_text(self._whole)


class Details(QSplitter):
    lot_chosen = Signal(int, int)
    """A way and a period, picked here for the schedule to go to."""
    period_chosen = Signal(int)

    def __init__(self, plan: Plan, for_lines: bool = False) -> None:
        """With `for_lines`, it is only ever told a line, which then cannot be chosen here."""
        super().__init__(Qt.Orientation.Horizontal, childrenCollapsible=False)
        self._plan = plan
        self._entry: Row | None = None
        self._period = 0
        self.stock_chart, self.hours_chart = StockChart(), HoursChart()
        self.figures, self.side = ItemFigures(), SidePanel()
        self.title = _Title()
        self.as_table = QPushButton(tr("As table"))
        self.as_table.setCheckable(True)
        self.as_table.setAccessibleName(tr("Show the figures as a table"))
        self.as_table.setToolTip(tr("The figures of the chart, as a table"))
        self.lines = ElidingBox(minimumContentsLength=6)
        self.lines.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.lines.setMaximumWidth(32 * self.fontMetrics().horizontalAdvance("0"))
        self.lines.setAccessibleName(tr("Line whose hours are shown"))
        self._reasons = QTimer(self, singleShot=True, interval=REASONS_DELAY_MS)
        self._lay_out(for_lines)

        self._reasons.timeout.connect(self._show_reasons)
        self.side.currentChanged.connect(self._show_reasons)
        self.side.way_chosen.connect(self._choose_way)
        self.as_table.toggled.connect(self._redraw)
        self.lines.currentIndexChanged.connect(self._redraw)
        self.stock_chart.period_clicked.connect(self._choose_lot)
        self.hours_chart.period_clicked.connect(self._choose_hours)
        theme.changed.connect(self._redraw)

    def _lay_out(self, for_lines: bool) -> None:
        hours_heading = QHBoxLayout()
        hours_heading.setSpacing(6)
        if not for_lines:
            hours_heading.addWidget(plain_label(tr("Hours"), "heading"))
            hours_heading.addWidget(self.lines, 100)
            hours_heading.addStretch(1)
            hours_heading.addWidget(self.hours_chart.legend)
        self._hours, charts = QWidget(), QWidget()
        hours = _tight_column(self._hours)
        hours.addLayout(hours_heading)
        hours.addWidget(self.hours_chart, 1)
        both = _tight_column(charts)
        both.addWidget(self.stock_chart, 4)
        both.addSpacing(4)
        both.addWidget(self._hours, 6)
        self._pages = QStackedWidget()
        self._pages.addWidget(charts)
        self._pages.addWidget(self.figures)

        heading = QHBoxLayout()
        heading.setSpacing(10)
        heading.addWidget(self.title, 1)
        self._legend = (self.hours_chart if for_lines else self.stock_chart).legend
        heading.addWidget(self._legend)
        heading.addWidget(self.as_table)
        card = QFrame()
        card.setProperty("role", "card")
        layout = _tight_column(card)
        layout.setContentsMargins(8, 4, 6, 4)
        layout.addLayout(heading)
        layout.addWidget(self._pages, 1)
        self.addWidget(card)
        self.addWidget(self.side)
        self.setHandleWidth(8)
        self.setSizes([690, 340])

    @property
    def line(self) -> int | None:
        return self.lines.currentIndex() if self.lines.count() else None

    def show_cell(self, plan: Plan, entry: Row | None, period: int) -> None:
        """The hours follow a newly selected row to one of its lines, and an item to the line that makes its lot."""
        is_other_row = (entry and entry.key) != (self._entry and self._entry.key)
        is_other_lot = entry is not None and len(entry.ways) > 1 and period != self._period
        self._plan, self._entry, self._period = plan, entry, period
        self._list_lines()
        if entry is not None and (is_other_row or is_other_lot):
            lines = self._lines_of(entry)
            if lines and self.lines.currentData() not in lines:
                with QSignalBlocker(self.lines):
                    self.show_line(lines[0])
        self._redraw()

    def _lines_of(self, entry: Row) -> list[str]:
        if entry.line is not None:
            return [entry.line]
        schedule, ways = evaluation_of(self._plan), ways_of(self._plan)
        used = [way for way in entry.ways if schedule and schedule.schedule.lots[way, self._period]]
        return [line for way in used or entry.ways for line in ways[way].lines]

    def show_line(self, code: str) -> None:
        if (index := self.lines.findData(code)) >= 0:
            self.lines.setCurrentIndex(index)

    def _list_lines(self) -> None:
        entries = [(f"{line.code}  {line.name}".strip(), line.code) for line in self._plan.resources]
        if entries != [(self.lines.itemText(at), self.lines.itemData(at)) for at in range(self.lines.count())]:
            chosen = self.lines.currentData()
            with QSignalBlocker(self.lines):
                self.lines.clear()
                for text, code in entries:
                    self.lines.addItem(text, code)
                self.show_line(chosen)

    def _redraw(self) -> None:
        plan, as_table = self._plan, self.as_table.isChecked()
        row = self._entry.item if self._entry else None
        item = None if row is None else plan.items[row]
        unit = f"  ({item.unit})" if item and item.unit else ""
        self.title.show_text(
            f"{item.code}  {item.name}".strip() + unit if item else self._entry.title if self._entry else ""
        )
        self._pages.setCurrentIndex(as_table)
        self._legend.setVisible(not as_table)
        self.stock_chart.setVisible(row is not None or self.line is None)
        self._hours.setVisible(self.line is not None)
        if as_table:
            self.figures.show_row(plan, row, self.line)
            self.figures.show_period(self._period)
        else:
            self.stock_chart.show_row(plan, row)
            self.hours_chart.show_row(plan, self.line)
            self.stock_chart.getAxis("bottom").setStyle(showValues=self.line is None)
            width = max(self.stock_chart.axis_width(), self.hours_chart.axis_width())
            for chart in (self.stock_chart, self.hours_chart):
                chart.getAxis("left").setWidth(width)
                chart.show_period(self._period)
        self._reasons.start()

    def _show_reasons(self) -> None:
        self._reasons.stop()
        self.side.show_cell(self._plan, self._entry, self.line, self._period)

    def _choose_way(self, way: int) -> None:
        self.lot_chosen.emit(way, self._period)

    def _choose_lot(self, period: int) -> None:
        self._choose_period(period)
        self.side.setCurrentIndex(0)

    def _choose_hours(self, period: int) -> None:
        self._choose_period(period)
        self.side.setCurrentWidget(self.side.load)

    def _choose_period(self, period: int) -> None:
        if self._entry is None:
            self.show_cell(self._plan, None, period)
        else:
            self.period_chosen.emit(period)


def _tight_column(parent: QWidget) -> QVBoxLayout:
    layout = QVBoxLayout(parent)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    return layout
