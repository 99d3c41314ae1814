"""The tab that holds the schedule's grid, its tools and its details."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QHBoxLayout,
    QMenu,
    QSizePolicy,
    QSplitter,
    QStackedLayout,
    QVBoxLayout,
    QWidget,
)

from clspo_app.plan import InputError, Plan
from clspo_app.plan.analysis.arrays import evaluation_of, to_problem
from clspo_app.plan.edits.pins import frozen_periods, pin_count
from clspo_app.text import tr
from clspo_app.ui.core.document import Document
from clspo_app.ui.core.messages import plain_caption, plain_label, plain_tooltip, set_role
from clspo_app.ui.core.tab import LotTab
from clspo_app.ui.features.schedule.commands import freeze_first, freeze_periods, unpin_all_lots
from clspo_app.ui.features.schedule.details import Details
from clspo_app.ui.features.schedule.empty import NoSchedule
from clspo_app.ui.features.schedule.marks import key_text
from clspo_app.ui.features.schedule.model import ScheduleModel
from clspo_app.ui.features.schedule.tools import Tools
from clspo_app.ui.widgets.grid import Grid
from clspo_app.ui.widgets.grid.menu import add_command

LINES_FOR_DETAILS = 28
"""Of text. In a lower tab the charts would leave the grid a row or two, so they wait to be asked for."""


class ScheduleTab(LotTab):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._shown: Plan | None = None
        self._period = 0
        self._is_new = True
        self.model = ScheduleModel(document, self)
        self.grid = Grid(self.model, tr("Lots by item and period"))
        self.grid.empty_text = tr("No item passes the filter.")
        self.details, self.empty = Details(document.plan), NoSchedule()
        self.tools = Tools(self.grid)
        self.footer = plain_label(wrap=True)
        self.footer.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.details_box = QCheckBox(tr("Charts"))
        self.details_box.setToolTip(tr("Show the item's stock, the line's hours and the reasons below the schedule"))
        self.details_box.setChecked(True)
        self._details_by_height = True
        self._lay_out()

        self.details_box.toggled.connect(self.details.setVisible)
        self.details_box.clicked.connect(self._keep_details_choice)
        document.changed.connect(self._follow_document)
        document.replaced.connect(self._start_afresh)
        self.model.edited.connect(self._tell)
        self.model.modelReset.connect(self._follow_cursor)
        self.grid.current_changed.connect(self._follow_cursor)
        self.grid.menu_opening.connect(self._add_commands)
        self.tools.line_filter.changed.connect(self._filter)
        self.tools.trouble_only.toggled.connect(self._filter)
        self.tools.pin_button.clicked.connect(self.pin)
        self.tools.unpin_button.clicked.connect(self.unpin)
        self.tools.unpin_all_button.clicked.connect(self.unpin_all)
        self.tools.freeze_button.clicked.connect(self.freeze)
        self.tools.note_button.clicked.connect(self.edit_note)
        self.details.cell_chosen.connect(self._go_to_cell)
        self.empty.solve_button.clicked.connect(self.solve_requested)

    def _lay_out(self) -> None:
        lots = QWidget()
        above = QVBoxLayout(lots)
        above.setContentsMargins(0, 0, 0, 0)
        above.addWidget(self.tools)
        above.addWidget(self.grid, 1)
        foot = QHBoxLayout()
        foot.addWidget(self.footer, 1)
        foot.addWidget(self.details_box)
        above.addLayout(foot)
        self._splitter = QSplitter(Qt.Orientation.Vertical, handleWidth=6)
        self._splitter.addWidget(lots)
        self._splitter.addWidget(self.details)
        self._splitter.setChildrenCollapsible(False)
        self._splitter.setSizes([3000, 2700])
        self._splitter.setContentsMargins(9, 9, 9, 6)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.empty)
        self._pages.addWidget(self._splitter)

    def go_to(self, code: str | None, period: int | None, line: str | None = None) -> None:
        """Show an item's cell; or, given only a line, what fills it in that period."""
        self._refresh()
        if not self.model.keys:
            return
        self._follow_cursor()
        period = min(self._period if period is None else period, self.model.plan.calendar.periods - 1)
        if code in self.model.keys:
            self._go_to_cell(self.model.keys.index(code), period)
        elif (row := self._largest_on(line, period)) is not None:
            self._go_to_cell(row, period)
        if line is not None:
            self.details.show_line(line)
        is_about_hours = code is None and line is not None
        self.details.side.setCurrentIndex(is_about_hours)
        if is_about_hours:
            self.details_box.setChecked(True)
        self.grid.setFocus()

    def pin(self) -> None:
        self._change_pins(tr("Pin lots"), pinned=True)

    def unpin(self) -> None:
        self._change_pins(tr("Unpin"), pinned=False)

    def unpin_all(self) -> None:
        unpin_all_lots(self._document, self)

    def freeze(self) -> None:
        freeze_periods(self._document, self)

    def edit_note(self) -> None:
        self._refresh()
        if self.grid.commit() and (cell := self.grid.current()):
            self.grid.go_to(cell[0], len(self.model.columns) - 1)
            self.grid.setFocus()
            self.grid.edit_cell()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._details_by_height:
            self.details_box.setChecked(self.height() >= LINES_FOR_DETAILS * self.fontMetrics().height())

    def _keep_details_choice(self) -> None:
        self._details_by_height = False

    def _change_pins(self, label: str, pinned: bool) -> None:
        self._refresh()
        if not self.grid.commit():
            return
        areas = self.grid.selection.areas
        try:
            plan = self.grid.work_on(lambda: self.model.with_pins(self.model.lots_in(areas), pinned), areas, label)
        except InputError as error:
            self.grid.refuse(str(error))
        else:
            self.model.apply(plan, label)

    def _largest_on(self, line: str | None, period: int) -> int | None:
        schedule, codes = evaluation_of(self.model.plan), [each.code for each in self.model.plan.resources]
        if schedule is not None and line in codes:
            runs = schedule.runs
            span = runs.span(codes.index(line), period)
            if span.stop > span.start:
                return int(schedule.problem.item_of[runs.way[span][runs.run_hours[span].argmax()]])
        return next(iter(self.model.shown), None)

    def _follow_document(self) -> None:
        if self.isVisible():
            self._refresh()

    def _start_afresh(self) -> None:
        self._is_new = True

    def _refresh(self) -> None:
        plan = self._document.plan
        if plan is self._shown:
            return
        self._shown, had_rows = None, bool(self.model.keys)
        self.model.show_plan()
        self.tools.line_filter.show_lines(plan)
        if self.model.keys and (self._is_new or not had_rows):
            self._is_new = False
            self.tools.line_filter.setCurrentIndex(0)
            self.tools.trouble_only.setChecked(False)
            self.model.reset_view()
            self.grid.go_to(0, self.model.first_period_column)
        elif self.tools.trouble_only.isChecked():
            # Items that have just got into trouble join; those put right stay until the filter is set again.
            self.model.set_filter({*self.model.shown, *self._passing()}.__contains__)
        self._shown = plan
        had_focus = self.empty.solve_button.hasFocus()
        self._pages.setCurrentIndex(bool(self.model.keys))
        if had_focus and self.model.keys:
            self.grid.setFocus()
        self.setFocusProxy(self.grid if self.model.keys else self.empty.solve_button)
        self.empty.show_plan(plan)
        has_pins = bool(pin_count(plan))
        self.tools.unpin_button.setEnabled(has_pins)
        self.tools.unpin_all_button.setEnabled(has_pins)
        self._tell("")
        # In a turn of its own, so that an edit of a large plan does not hold the window for both.
        QTimer.singleShot(0, self, self._follow_cursor)

    def _passing(self) -> set[int]:
        rows = self.model.in_trouble() if self.tools.trouble_only.isChecked() else range(len(self.model.keys))
        return set(filter(self.tools.line_filter.test(self.model.plan) or (lambda _: True), rows))

    def _filter(self) -> None:
        self.model.set_filter(self._passing().__contains__)
        if self.tools.line_filter.line is not None:
            self.details.show_line(self.tools.line_filter.line)

    def _follow_cursor(self) -> None:
        plan, cell = self.model.plan, self.grid.current()
        if self._shown is not plan:
            return
        period = self.model.period_of(cell[1]) if cell else None
        self._period = min(self._period if period is None else period, plan.calendar.periods - 1)
        self.details.show_cell(plan, cell[0] if cell else None, self._period)

    def _go_to_cell(self, row: int, period: int) -> None:
        if self.grid.commit():
            self.grid.go_to(row, self.model.first_period_column + period)

    def _tell(self, effect: str) -> None:
        """Below the grid: what the last edit did, or else the key to the marks."""
        hint = tr("Type over a lot, or drag it, to pin it.")
        self.footer.setText(effect or f"{key_text()}        {hint}")
        self.footer.setToolTip(plain_tooltip(effect and f"{effect}\n{tr('Solve again to plan around the pins.')}"))
        set_role(self.footer, "" if effect else "muted")

    def _add_commands(self, menu: QMenu) -> None:
        plan, period = self.model.plan, self._period
        free = to_problem(plan).free
        cells = free[self.model.lots_in(self.grid.selection.areas)]
        add_command(menu, tr("P&in"), self.pin, enabled=bool(cells.any()))
        add_command(menu, tr("&Unpin"), self.unpin, enabled=not cells.all())
        add_command(menu, tr("Unpin &all…"), self.unpin_all, enabled=not free.all())
        freeze_here = tr("&Freeze up to {period}").format(period=plain_caption(plan.calendar.label(period)))
        already = frozen_periods(plan) == period + 1
        add_command(menu, freeze_here, lambda: freeze_first(self._document, self, period + 1), enabled=not already)
        add_command(menu, tr("&Write a note"), self.edit_note)
